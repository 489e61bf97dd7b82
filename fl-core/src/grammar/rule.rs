//! Rules and their right sides.

use super::{Operator, TokenId};
use crate::Span;

id! {
    /// A rule of a [`Grammar`](super::Grammar).
    pub RuleId
}

impl RuleId {
    /// With a rule's index after it, what stands in a written type for the type generated for that rule.
    #[doc(hidden)]
    pub const PLACEHOLDER: &'static str = "__TypeOfRule";
}

/// A piece of the user's Rust, carried along unread.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Code {
    /// The source text.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

impl Code {
    /// The code `text`, written at `span`.
    pub fn new(text: impl Into<String>, span: Span) -> Self {
        Self { text: text.into(), span }
    }
}

/// A name and where it stands.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Name {
    /// The name, with no `r#`.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

impl Name {
    /// The name `text`, written at `span`.
    pub fn new(text: impl Into<String>, span: Span) -> Self {
        Self { text: text.into(), span }
    }
}

/// A nonterminal with all its alternatives.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Rule {
    /// Its name, where it is defined.
    pub name: Name,
    /// The type of its value, if the author gave one.
    pub ty: Option<Code>,
    /// Its doc comment, without the comment marks.
    pub doc: String,
    /// If it was written out from a rule with parameters, its first use. Its name is then like `List<Expr>`.
    pub instance: Option<Span>,
    /// Its right sides.
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    /// A rule with no type.
    pub(crate) fn new(name: Name, alternatives: Vec<Alternative>) -> Self {
        Self { name, ty: None, doc: String::new(), instance: None, alternatives }
    }

    /// Whether it has a type other than `()`.
    pub fn has_value(&self) -> bool {
        self.ty.as_ref().is_some_and(|ty| ty.text.chars().filter(|c| !c.is_whitespace()).ne("()".chars()))
    }

    /// Whether its type is a standard collection, which gets no deeper as left recursion adds to it.
    pub fn is_flat(&self) -> bool {
        const FLAT: [&str; 8] =
            ["Vec", "VecDeque", "String", "HashMap", "HashSet", "BTreeMap", "BTreeSet", "BinaryHeap"];
        let outermost = self.ty.as_ref().and_then(|ty| ty.text.split('<').next()?.rsplit("::").next());
        outermost.is_some_and(|name| FLAT.contains(&name.trim()))
    }

    /// Whether `test` holds for one of its alternatives, or of those of its groups.
    pub fn any_alternative(&self, test: impl Fn(&Alternative) -> bool) -> bool {
        let mut found = self.alternatives.iter().any(&test);
        each_expr(&self.alternatives, &mut |expr| {
            found |= matches!(&expr.kind, ExprKind::Group(alternatives) if alternatives.iter().any(&test));
        });
        found
    }
}

/// One right side of a rule or group.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Alternative {
    /// Its symbols in order.
    pub items: Vec<Item>,
    /// What makes its value.
    pub action: Option<Action>,
    /// The `#[name(...)]` of its variant in a generated syntax tree.
    pub name: Option<Name>,
    /// The `#[prefer]` that lets it win conflicts.
    pub prefer: Option<Span>,
    /// The condition in `#[guard(...)]`, without which it is not taken.
    pub(crate) guard: Option<Code>,
    /// Its precedence, if it is an operator.
    pub operator: Option<Operator>,
    /// Its symbols, without the action. For an empty alternative, the mark nearest to it.
    pub span: Span,
}

impl Alternative {
    /// An alternative with no action.
    pub fn new(items: Vec<Item>, span: Span) -> Self {
        Self { items, action: None, name: None, prefer: None, guard: None, operator: None, span }
    }
}

/// `=> { ... }` or `=>? { ... }`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Action {
    /// The block, with its braces.
    pub code: Code,
    /// Whether the block gives a `Result`.
    pub fallible: bool,
}

impl Action {
    /// An action that runs `code`.
    pub fn new(code: Code, fallible: bool) -> Self {
        Self { code, fallible }
    }
}

/// A symbol of an alternative, perhaps with a label.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Item {
    /// The name by which the action knows its value.
    pub label: Option<Name>,
    /// What it matches.
    pub expr: Expr,
}

impl From<Expr> for Item {
    fn from(expr: Expr) -> Self {
        Self { label: None, expr }
    }
}

/// An EBNF expression.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Expr {
    /// Its form.
    pub kind: ExprKind,
    /// Where it stands.
    pub span: Span,
}

impl Expr {
    /// The expression `kind`, written at `span`.
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind, span }
    }
}

/// The forms of an [`Expr`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum ExprKind {
    /// A token.
    Token(TokenId),
    /// A rule.
    Rule(RuleId),
    /// `(x y | z)`.
    Group(Vec<Alternative>),
    /// `x?`, `x*` or `x+`.
    Repeat(Box<Repeat>),
}

/// How often a [`Repeat`] matches.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Count {
    /// `?`
    Optional,
    /// `*`
    ZeroOrMore,
    /// `+`
    OneOrMore,
}

/// An option or a list.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Repeat {
    /// What is repeated.
    pub item: Expr,
    /// How often.
    pub count: Count,
    /// What stands between the items of a list.
    pub separator: Option<Separator>,
    /// The `#[greedy]` that lets going on win conflicts.
    pub greedy: Option<Span>,
}

impl Repeat {
    /// A repetition with no separator.
    pub(crate) fn new(item: Expr, count: Count) -> Self {
        Self { item, count, separator: None, greedy: None }
    }
}

/// `% x` or `%% x`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Separator {
    /// What it matches.
    pub expr: Expr,
    /// Whether one may also follow the last item.
    pub trailing: bool,
}

impl Separator {
    /// The separator `expr`.
    pub(crate) fn new(expr: Expr, trailing: bool) -> Self {
        Self { expr, trailing }
    }
}

/// Visits every expression of `alternatives`, outer ones first.
pub(crate) fn each_expr(alternatives: &[Alternative], visit: &mut dyn FnMut(&Expr)) {
    fn walk(expr: &Expr, visit: &mut dyn FnMut(&Expr)) {
        visit(expr);
        match &expr.kind {
            ExprKind::Token(_) | ExprKind::Rule(_) => {}
            ExprKind::Group(alternatives) => each_expr(alternatives, visit),
            ExprKind::Repeat(repeat) => {
                walk(&repeat.item, visit);
                repeat.separator.iter().for_each(|separator| walk(&separator.expr, visit));
            }
        }
    }
    alternatives.iter().flat_map(|alternative| &alternative.items).for_each(|item| walk(&item.expr, visit));
}
