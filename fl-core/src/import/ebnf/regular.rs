//! Elements that lead to no recursion, and so are regular: written out with no rule in them, and as patterns.

use super::difference::difference;
use super::syntax::Rules;
use crate::grammar::Pattern;
use crate::import::scannerless::{Form, Node, bracketed, characters, only_character};
use crate::{Diagnostic, Limit, LimitExceeded, Limits};

/// Why an element cannot be written out.
pub(super) enum Obstacle {
    /// This rule leads back to itself.
    Recursion(String),
    /// This token stands among words, which are not compared with its text.
    Token(String),
    Limit(Box<Diagnostic>),
}

impl From<LimitExceeded> for Obstacle {
    fn from(exceeded: LimitExceeded) -> Self {
        Obstacle::Limit(Box::new(exceeded.into()))
    }
}

impl Obstacle {
    /// `diagnostic`, with this as its reason.
    pub(super) fn explain(self, mut diagnostic: Diagnostic) -> Diagnostic {
        match self {
            Obstacle::Recursion(name) => diagnostic
                .with_note(format!("`{name}` is recursive"))
                .with_help("write its recursion as a repetition, if it can be"),
            Obstacle::Token(name) => diagnostic
                .with_note(format!("`{name}` is a token"))
                .with_help("give the exception a rule of its own"),
            Obstacle::Limit(limit) => {
                diagnostic.help.extend(limit.help);
                diagnostic.with_note(limit.message)
            }
        }
    }
}

/// Puts the right sides of rules in place of their names, and works out exceptions.
pub(super) struct Inliner<'a> {
    rules: &'a Rules,
    limits: &'a Limits,
    /// The rules that are being written out.
    open: Vec<usize>,
    /// How many elements have been written, for the whole file.
    size: usize,
}

impl<'a> Inliner<'a> {
    pub(super) fn new(rules: &'a Rules, limits: &'a Limits) -> Self {
        Self { rules, limits, open: Vec::new(), size: 0 }
    }

    /// `node` with no rule or exception in it. With `is_token`, which tells the rules that are tokens,
    /// strings are words; without, they are characters.
    pub(super) fn inline(&mut self, node: &Node, is_token: Option<&[bool]>) -> Result<Node, Obstacle> {
        let mut node = node.clone();
        self.open.clear();
        self.rewrite(&mut node, is_token, 0).map(|()| node)
    }

    fn rewrite(
        &mut self,
        node: &mut Node,
        is_token: Option<&[bool]>,
        mut depth: usize,
    ) -> Result<(), Obstacle> {
        let open = self.open.len();
        match &node.form {
            Form::Text(text) if is_token.is_some() => node.form = Form::Word(text.clone()),
            Form::Text(text) => node.form = Form::Characters(characters(text)),
            Form::Rule(name) => {
                let number = self.rules.numbers[name];
                if is_token.is_some_and(|it| it[number]) {
                    return Err(Obstacle::Token(name.clone()));
                }
                if self.open.contains(&number) {
                    return Err(Obstacle::Recursion(name.clone()));
                }
                self.open.push(number);
                node.form = Form::Group(self.rules.definitions[number].alternatives.clone());
            }
            _ => {}
        }
        self.size += if let Form::Characters(sets) = &node.form {
            1 + sets.iter().map(Vec::len).sum::<usize>()
        } else {
            1
        };
        self.limits.check(Limit::GrammarSize, self.size)?;
        depth += usize::from(matches!(node.form, Form::Group(_)));
        self.limits.check(Limit::Nesting, depth)?;
        for child in node.children_mut() {
            self.rewrite(child, is_token, depth)?;
        }
        self.open.truncate(open);
        if let Form::Except(sides) = &node.form {
            *node = difference(sides, node.span, self.limits)?;
            self.size += node.nodes().len();
        }
        Ok(())
    }
}

/// Whether an element that has been written out matches the empty text.
pub(super) fn is_nullable(node: &Node) -> bool {
    match &node.form {
        Form::Characters(sets) => sets.is_empty(),
        Form::Group(alternatives) => alternatives.iter().any(|items| items.iter().all(is_nullable)),
        Form::Repeat { min, item, .. } => *min == 0 || is_nullable(item),
        _ => false,
    }
}

/// The pattern of an element that has been written out.
pub(super) fn pattern(node: &Node) -> Pattern {
    literal(node).map_or_else(|| Pattern::Regex(regex(node).0), Pattern::Literal)
}

fn literal(node: &Node) -> Option<String> {
    match &node.form {
        Form::Characters(sets) => sets.iter().map(only_character).collect(),
        Form::Word(text) => Some(text.clone()),
        Form::Group(alternatives) if alternatives.len() == 1 => alternatives[0].iter().map(literal).collect(),
        _ => None,
    }
}

/// How tightly a piece of a pattern or of EBNF holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Choice,
    Sequence,
    Atom,
}

/// A piece, in brackets unless it binds as tightly as is `needed`.
pub(super) fn bound((text, binding): (String, Binding), needed: Binding) -> String {
    if binding < needed { format!("({text})") } else { text }
}

/// `pieces` with `between` between them, which then bind as `binding` says. One piece stays as it is.
pub(super) fn joined(
    mut pieces: Vec<(String, Binding)>,
    between: &str,
    binding: Binding,
) -> (String, Binding) {
    if pieces.len() == 1 {
        return pieces.remove(0);
    }
    (pieces.into_iter().map(|it| bound(it, binding)).collect::<Vec<_>>().join(between), binding)
}

fn regex(node: &Node) -> (String, Binding) {
    let set = |set| match only_character(set).filter(|c| c.is_ascii_graphic() && !"{}".contains(*c)) {
        Some(c) => (regex_syntax::escape(&c.to_string()), Binding::Atom),
        None => (bracketed(set), Binding::Atom),
    };
    match &node.form {
        Form::Characters(sets) => joined(sets.iter().map(set).collect(), "", Binding::Sequence),
        Form::Word(text) => (regex_syntax::escape(text), Binding::Sequence),
        Form::Group(alternatives) if !alternatives.is_empty() => {
            let sequence =
                |items: &Vec<Node>| joined(items.iter().map(regex).collect(), "", Binding::Sequence);
            joined(alternatives.iter().map(sequence).collect(), "|", Binding::Choice)
        }
        Form::Repeat { min, max, item } => {
            let count = match (min, max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (0, Some(1)) => "?".to_owned(),
                _ => format!("{{{min},{}}}", max.map(|max| max.to_string()).unwrap_or_default()),
            };
            (bound(regex(item), Binding::Atom) + &count, Binding::Sequence)
        }
        _ => (r"[^\s\S]".to_owned(), Binding::Atom),
    }
}
