//! Regular expressions. JFLAP has `+`, `*`, brackets and `!` for ε; any other character is a letter.

use super::sheet::{document, field};
use super::xml::Reader;
use super::{finite, names};
use crate::theory::{Expression, Node, NodeId, Working};
use crate::{Diagnostic, Diagnostics, Limit, Limits};

/// The characters that are not letters. JFLAP's own conversions write `λ`, `ε`, `∅` and `ø`.
const SIGNS: &str = "+*()!λε∅ø";

/// What stands between two brackets, so far.
#[derive(Default)]
struct Group {
    alternatives: Vec<NodeId>,
    factors: Vec<NodeId>,
}

impl Group {
    fn end_alternative(&mut self, expression: &mut Expression) -> Result<(), &'static str> {
        if self.factors.is_empty() {
            return Err("an operand is missing");
        }
        self.alternatives.push(expression.join(Node::Concat, std::mem::take(&mut self.factors)));
        Ok(())
    }

    fn end(mut self, expression: &mut Expression) -> Result<NodeId, &'static str> {
        if self.alternatives.is_empty() && self.factors.is_empty() {
            return Ok(expression.add(Node::Epsilon));
        }
        self.end_alternative(expression)?;
        Ok(expression.join(Node::Union, self.alternatives))
    }
}

pub(super) fn read(reader: &mut Reader) -> Result<Expression, Diagnostic> {
    let element = match reader.body.part("exp") {
        Some(part) => part.required("exp")?,
        None => reader.body.required("expression")?,
    };
    let symbols = reader.alphabet(&["input_alph"]).split(&element.text());
    if let Some(sign) = symbols.iter().find(|symbol| matches!(symbol.as_str(), "|" | " ")) {
        reader.warn(
            element,
            format!("`{sign}` is a letter to JFLAP"),
            "write a union as `a+b`, with no spaces",
        );
    }
    parse(symbols).map_err(|fault| {
        element
            .error(format!("{fault} in the expression"), "to JFLAP `+` is union, and `!` is the empty word")
    })
}

fn parse(symbols: Vec<String>) -> Result<Expression, &'static str> {
    let (mut expression, mut group, mut outer) = (Expression::new(), Group::default(), Vec::new());
    for symbol in symbols {
        let factor = match symbol.as_str() {
            "(" => {
                outer.push(std::mem::take(&mut group));
                continue;
            }
            "+" => {
                group.end_alternative(&mut expression)?;
                continue;
            }
            ")" => std::mem::replace(&mut group, outer.pop().ok_or("a `)` closes nothing")?)
                .end(&mut expression)?,
            "*" => expression.add(Node::Star(group.factors.pop().ok_or("a `*` follows nothing")?)),
            "!" | "λ" | "ε" => expression.add(Node::Epsilon),
            "∅" | "ø" => expression.add(Node::Empty),
            _ => expression.add(Node::Letter(symbol)),
        };
        group.factors.push(factor);
    }
    if !outer.is_empty() {
        return Err("a `(` is not closed");
    }
    let root = group.end(&mut expression)?;
    expression.set_root(root);
    Ok(expression)
}

/// The expression, or its automaton if JFLAP's syntax cannot say it.
pub(super) fn write(
    expression: &Expression,
    limits: &Limits,
    warnings: &mut Diagnostics,
) -> Result<String, Diagnostic> {
    limits.check(Limit::ExpressionSize, expression.size())?;
    expression.letters().into_iter().try_for_each(|name| names::letter(name).map(drop))?;
    match text(expression) {
        Ok(text) => Ok(document("re", [field("expression", &text)])),
        Err(sign) => {
            let message = format!("JFLAP's expressions cannot hold `{sign}`, so the file has an automaton");
            warnings.push(Diagnostic::warning("jflap", message));
            finite::write(&expression.thompson(limits, &mut Working::off())?)
        }
    }
}

/// The expression in JFLAP's syntax, or the symbol that stands in the way.
fn text(expression: &Expression) -> Result<String, &str> {
    enum Task {
        Sign(char),
        /// A node, and how tightly its place binds.
        Node(NodeId, u8),
    }
    let (mut out, mut tasks) = (String::new(), vec![Task::Node(expression.root(), 0)]);
    while let Some(task) = tasks.pop() {
        let (node, place) = match task {
            Task::Node(id, place) => (expression.node(id), place),
            Task::Sign(sign) => {
                out.push(sign);
                continue;
            }
        };
        // JFLAP refuses a `!` that touches another factor.
        let binding = match node {
            Node::Union(_) | Node::Epsilon => 0,
            Node::Concat(factors) => u8::from(!factors.is_empty()),
            Node::Star(_) => 2,
            Node::Letter(_) | Node::Empty => 3,
        };
        if binding < place {
            out.push('(');
            tasks.push(Task::Sign(')'));
        }
        match node {
            Node::Empty => return Err("∅"),
            Node::Union(children) if children.is_empty() => return Err("∅"),
            // A `[` would begin a range in the automaton that JFLAP makes.
            Node::Letter(name) if SIGNS.contains(name.as_str()) || name == "[" => return Err(name),
            Node::Letter(name) => out.push_str(name),
            Node::Epsilon => out.push('!'),
            Node::Concat(children) if children.is_empty() => out.push('!'),
            Node::Concat(children) => tasks.extend(children.iter().rev().map(|&child| Task::Node(child, 1))),
            Node::Union(children) => {
                tasks
                    .extend(children.iter().rev().flat_map(|&child| [Task::Node(child, 0), Task::Sign('+')]));
                tasks.pop();
            }
            Node::Star(child) => tasks.extend([Task::Sign('*'), Task::Node(*child, 3)]),
        }
    }
    Ok(out)
}
