//! The working of a parse: a leftmost derivation, or the moves of a shift-reduce parser.
//!
//! In full either is quadratic in the input, so only the first steps are shown, and of each only the
//! symbols near the place where it acts.

use fl_core::grammar::{Grammar, RuleId};
use fl_core::plan::{Move, Plan, TraceStep};
use fl_core::tree::{Node, NodeKind, Tree};
use serde_json::{Map, Value};

use crate::output::{Document, Object, Table};

const MOST_STEPS: usize = 500;
/// The most symbols shown on each side of the place where a step acts.
const MOST_SYMBOLS: usize = 20;

/// Rows of text under titles, which are also the fields of a step in JSON.
#[derive(Debug)]
pub(super) struct Steps {
    heading: &'static str,
    titles: &'static [&'static str],
    rows: Vec<Vec<String>>,
    /// Whether more steps follow.
    is_cut: bool,
}

impl Steps {
    fn new(heading: &'static str, titles: &'static [&'static str], mut rows: Vec<Vec<String>>) -> Self {
        let is_cut = rows.len() > MOST_STEPS;
        rows.truncate(MOST_STEPS);
        Self { heading, titles, rows, is_cut }
    }

    /// The leftmost derivation of a tree. A rule with EBNF is replaced at once by all that it matched.
    pub(super) fn derivation(tree: &Tree, grammar: &Grammar) -> Self {
        let name = |node: Node<'_>| match node.kind() {
            NodeKind::Rule(rule) => grammar.rule(rule).name.text.as_str(),
            NodeKind::Token(token) => grammar.token(token).symbol(),
            _ => "?",
        };
        // A form is `done` and then `rest` backwards.
        let (mut done, mut rest) = (Vec::new(), vec![tree.root()]);
        let mut rows = vec![vec![String::new(), name(tree.root()).to_owned()]];
        while let Some(node) = rest.pop().filter(|_| rows.len() <= MOST_STEPS) {
            if !matches!(node.kind(), NodeKind::Rule(_)) {
                done.push(name(node));
                continue;
            }
            let below = rest.len();
            rest.extend(node.children());
            rest[below..].reverse();
            let rule = format!("{} -> {}", name(node), spell(head(node.children().map(name))));
            let form = [tail(done.iter().copied()), head(rest.iter().rev().map(|&node| name(node)))].concat();
            rows.push(vec![rule, spell(form)]);
        }
        Self::new("Leftmost derivation", &["rule", "form"], rows)
    }

    /// The moves of a shift-reduce parser, with `$` for the end marker. A descent plan has none.
    pub(super) fn trace(plan: &Plan, entry: RuleId, input: &[u8]) -> Option<Self> {
        let (trace, grammar) = (plan.trace(entry, input)?, plan.grammar());
        let bnf = trace.bnf();
        let names =
            plan.lexer().scan(input).filter_map(|lexeme| match lexeme.token.map(|id| grammar.token(id)) {
                Some(token) => (!token.skip).then(|| token.symbol()),
                None => Some(str::from_utf8(&input[lexeme.span]).unwrap_or("\u{FFFD}")),
            });
        let mut unread =
            names.chain(["$"]).take(MOST_STEPS + MOST_SYMBOLS + 1).collect::<Vec<_>>().into_iter();
        let row = |step: TraceStep| {
            let stack = tail(["$"].into_iter().chain(step.stack.iter().map(|&symbol| bnf.name(symbol))));
            let input = head(unread.clone());
            let action = match step.action {
                Move::Shift => {
                    unread.next();
                    "shift".to_owned()
                }
                Move::Reduce(id) => {
                    let production = bnf.production(id);
                    let rhs = head(production.rhs.iter().map(|&symbol| bnf.name(symbol)));
                    format!("reduce {} -> {}", bnf.name(production.lhs), spell(rhs))
                }
                Move::Accept => "accept".to_owned(),
                Move::Reject => "error".to_owned(),
            };
            vec![spell(stack), step.relation.to_string(), spell(input), action]
        };
        let rows = trace.take(MOST_STEPS + 1).map(row).collect();
        Some(Self::new("Shift-reduce trace", &["stack", "relation", "input", "action"], rows))
    }

    pub(super) fn document(&self) -> Document {
        let mut table = Table::new(self.titles.iter().copied());
        self.rows.iter().for_each(|row| table.row(row));
        let document = Document::new().heading(self.heading).table(table);
        if self.is_cut {
            document.paragraph(format!("Only the first {MOST_STEPS} steps are shown."))
        } else {
            document
        }
    }

    pub(super) fn add_fields(&self, object: Object) -> Object {
        let step = |row: &Vec<String>| {
            let fields =
                self.titles.iter().zip(row).map(|(&title, cell)| (title.to_owned(), cell.as_str().into()));
            Value::Object(fields.collect::<Map<_, _>>())
        };
        object.with_list("steps", self.rows.iter().map(step)).with("steps_cut", self.is_cut)
    }
}

/// The first few symbols, and an ellipsis for any others.
fn head<'a>(mut symbols: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut shown: Vec<_> = symbols.by_ref().take(MOST_SYMBOLS).collect();
    shown.extend(symbols.next().map(|_| "…"));
    shown
}

/// The last few symbols, after an ellipsis for any others.
fn tail<'a>(symbols: impl DoubleEndedIterator<Item = &'a str>) -> Vec<&'a str> {
    head(symbols.rev()).into_iter().rev().collect()
}

/// The symbols on one line. One that would not be seen there is quoted.
fn spell(symbols: Vec<&str>) -> String {
    let visible = |symbol: &str| match symbol.contains(|c: char| c.is_whitespace() || c.is_control()) {
        true => format!("{symbol:?}"),
        false => symbol.to_owned(),
    };
    if symbols.is_empty() {
        "ε".to_owned()
    } else {
        symbols.into_iter().map(visible).collect::<Vec<_>>().join(" ")
    }
}
