//! The syntax tree of a `.fl` file: names and attributes are still as they were written.

use crate::Span;
use crate::grammar::{Action, Code, Count, Foreign, Name, Pattern};

#[derive(Default)]
pub(super) struct File {
    /// The `#![...]` attributes.
    pub(super) attributes: Vec<Attribute>,
    /// The path of each `import`.
    pub(super) imports: Vec<(String, Span)>,
    /// The files that were imported, whose declarations are here too.
    pub(super) imported: Vec<crate::FileId>,
    pub(super) uses: Vec<Code>,
    pub(super) tokens: Vec<Token>,
    /// Tokens that another front end has read. Several may have one name.
    pub(super) built_tokens: Vec<crate::grammar::Token>,
    pub(super) fragments: Vec<(Name, Quoted)>,
    pub(super) rules: Vec<Rule>,
    /// Names whose declarations could not be read. Using one is no further error.
    pub(super) unreadable: Vec<Name>,
    /// Whether the end of the file could not be read, so that any name may be declared there.
    pub(super) truncated: bool,
}

impl File {
    pub(super) fn is_imported(&self, span: Span) -> bool {
        self.imported.contains(&span.file())
    }

    /// Whether `rule` is part of the grammar only where it is used.
    pub(super) fn is_on_demand(&self, rule: &Rule) -> bool {
        !rule.parameters.is_empty() || self.is_imported(rule.name.span)
    }
}

/// `#[name]` or `#[name(argument)]`.
#[derive(Clone)]
pub(super) struct Attribute {
    pub(super) name: Name,
    /// The text between the parentheses.
    pub(super) argument: Option<Code>,
    pub(super) span: Span,
}

/// `token Name = ...;`, or with no name `skip ...;`.
pub(super) struct Token {
    pub(super) attributes: Vec<Attribute>,
    pub(super) name: Option<Name>,
    pub(super) quoted: Quoted,
    pub(super) foreign: Option<Foreign>,
}

/// A literal or a pattern.
pub(super) struct Quoted {
    pub(super) pattern: Pattern,
    pub(super) span: Span,
    /// The inside of the quotes, if it holds no escape.
    pub(super) text_span: Option<Span>,
}

impl Quoted {
    /// The unnamed token that matches it.
    pub(super) fn token(&self) -> crate::grammar::Token {
        let token = crate::grammar::Token::new(self.pattern.clone(), self.span);
        crate::grammar::Token { text_span: self.text_span, ..token }
    }
}

pub(super) struct Rule {
    pub(super) attributes: Vec<Attribute>,
    pub(super) doc: String,
    pub(super) public: bool,
    pub(super) name: Name,
    pub(super) parameters: Vec<Name>,
    pub(super) ty: Option<Code>,
    pub(super) alternatives: Vec<Alternative>,
    /// Whether it was read with no error.
    pub(super) intact: bool,
}

pub(super) struct Alternative {
    pub(super) attributes: Vec<Attribute>,
    pub(super) items: Vec<Item>,
    pub(super) action: Option<Action>,
    pub(super) span: Span,
}

pub(super) struct Item {
    pub(super) attributes: Vec<Attribute>,
    pub(super) label: Option<Name>,
    pub(super) expr: Expr,
}

pub(super) struct Expr {
    pub(super) kind: ExprKind,
    pub(super) span: Span,
}

pub(super) enum ExprKind {
    Name(String),
    Call(Box<Call>),
    Quoted(Quoted),
    Group(Vec<Alternative>),
    Repeat(Box<Repeat>),
    /// Nested deeper than any limit allows, and not read.
    TooDeep,
    /// Something that has been reported already.
    Invalid,
}

/// `Name<a, b>`.
pub(super) struct Call {
    pub(super) name: Name,
    pub(super) arguments: Vec<Item>,
}

pub(super) struct Repeat {
    pub(super) item: Expr,
    pub(super) count: Count,
    /// The separator, and whether it may trail.
    pub(super) separator: Option<(Expr, bool)>,
}
