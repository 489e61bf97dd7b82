//! A grammar as its author wrote it: EBNF, labels, actions and spans, with names resolved.

mod instance;
mod lexing;
mod operator;
mod rule;
mod token;
mod validate;

pub use lexing::{Extension, Indentation, ModeId};
pub use operator::{Fixity, Operator};
pub(crate) use rule::each_expr;
pub use rule::{
    Action, Alternative, Code, Count, Expr, ExprKind, Item, Name, Repeat, Rule, RuleId, Separator,
};
pub use token::{Foreign, Input, Pattern, Token, TokenId};

use fl_runtime::__private::STANDS_FOR;

use crate::{Diagnostic, Diagnostics};
use crate::{Limits, Span};

/// How the parser of a grammar works.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Recursive descent, for LL(k) grammars.
    #[default]
    Descent,
    /// Shift and reduce by the matrix of relations, for simple and weak precedence grammars.
    Precedence,
    /// Shift and reduce by the precedence functions f and g.
    Functions,
}

impl Method {
    /// Every method.
    pub const ALL: &'static [Method] = &[Method::Descent, Method::Precedence, Method::Functions];

    /// Its name in `#![method(...)]`.
    pub fn name(self) -> &'static str {
        match self {
            Method::Descent => "descent",
            Method::Precedence => "precedence",
            Method::Functions => "functions",
        }
    }
}

/// Tokens, rules and entry points.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Grammar {
    /// Tokens and skips, indexed by [`TokenId`].
    pub tokens: Vec<Token>,
    /// Rules, indexed by [`RuleId`].
    pub rules: Vec<Rule>,
    /// The rules that parse a whole input. The first is the start symbol.
    pub entries: Vec<RuleId>,
    /// The type of the tokens, if they come from another lexer.
    pub token_type: Option<Code>,
    /// The type of the user's state, which actions can change and guards can read.
    pub state_type: Option<Code>,
    /// Whole `use ...;` items for the actions.
    pub uses: Vec<Code>,
    /// The files that it imports, directly or not.
    pub(crate) imported: Vec<crate::FileId>,
    /// The limits in force for this grammar.
    pub limits: Limits,
    /// How many more links than one a shift-reduce parser counts for a level of nesting.
    #[doc(hidden)]
    pub nesting_surcharge: usize,
    /// How its parser works.
    pub method: Method,
    /// What its lexer reads.
    pub input: Input,
    /// The modes of its lexer other than `main`, from [`ModeId`] 1 on.
    pub other_modes: Vec<Name>,
    /// The tokens that its lexer makes of the layout of lines.
    pub(crate) indentation: Option<Indentation>,
    /// The place that asks for lossless trees with recovery, if any does.
    pub lossless: Option<Span>,
}

impl Grammar {
    /// A grammar with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a token or skip.
    pub fn add_token(&mut self, token: Token) -> TokenId {
        self.tokens.push(token);
        TokenId::new(self.tokens.len() - 1)
    }

    /// Takes the tokens, all of which must be [`Foreign`], from another lexer. The interpreter then
    /// reads their names, with white space between.
    pub(crate) fn set_token_type(&mut self, ty: Code, diagnostics: &mut Diagnostics) {
        for token in self.tokens.iter().filter(|token| token.foreign.is_none()) {
            let help = match token.skip {
                true => "let that lexer skip it".to_string(),
                false => {
                    format!("say which token it is, as in `token {} = Token::Variant;`", token.notation())
                }
            };
            let error =
                Diagnostic::error("foreign-token", format!("the other lexer has no {}", token.describe()));
            diagnostics.push(
                error
                    .with_label(token.span, "")
                    .with_label(ty.span, "the tokens are of this type")
                    .with_help(help),
            );
        }
        self.add_token(Token {
            skip: true,
            priority: -1,
            ..Token::new(Pattern::Regex(r"[ \t\r\n]".into()), ty.span)
        });
        self.token_type = Some(ty);
    }

    /// Adds a rule.
    pub(crate) fn add_rule(&mut self, rule: Rule) -> RuleId {
        self.rules.push(rule);
        RuleId::new(self.rules.len() - 1)
    }

    /// The token with this id.
    pub fn token(&self, id: TokenId) -> &Token {
        &self.tokens[id.index()]
    }

    /// The rule with this id.
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// Whether the expression is a literal token, whose text says nothing new.
    pub fn is_literal(&self, expr: &Expr) -> bool {
        matches!(expr.kind, ExprKind::Token(id) if self.token(id).has_no_value())
    }

    /// The first attribute that chooses among trees: `#[prefer]`, `#[greedy]` or that of an operator.
    pub fn settling_attribute(&self) -> Option<Span> {
        let on = |alternative: &Alternative| alternative.prefer.or(alternative.operator.map(|it| it.span));
        let mut found = Vec::new();
        for rule in &self.rules {
            found.extend(rule.alternatives.iter().filter_map(on));
            rule::each_expr(&rule.alternatives, &mut |expr| match &expr.kind {
                ExprKind::Group(alternatives) => found.extend(alternatives.iter().filter_map(on)),
                ExprKind::Repeat(repeat) => found.extend(repeat.greedy),
                ExprKind::Token(_) | ExprKind::Rule(_) => {}
            });
        }
        found.into_iter().min()
    }

    /// How messages name a token or the end of the input.
    pub fn describe(&self, id: TokenId) -> String {
        self.tokens.get(id.index()).map_or_else(|| "end of input".to_string(), Token::describe)
    }

    /// How a list of expected tokens gets a token: a soft keyword comes with the name of its host.
    #[doc(hidden)]
    pub fn describe_expected(&self, id: TokenId) -> String {
        match self.tokens.get(id.index()).and_then(|token| token.soft) {
            Some(host) => format!("{}{STANDS_FOR}{}", self.describe(id), self.describe(host)),
            None => self.describe(id),
        }
    }

    /// The token that `expr` is, if it is one or the group of one and its soft keywords.
    pub fn as_token(&self, expr: &Expr) -> Option<TokenId> {
        let only = |alternative: &Alternative| match &alternative.items[..] {
            [Item { expr: Expr { kind: ExprKind::Token(id), span }, .. }] if *span == expr.span => Some(*id),
            _ => None,
        };
        match &expr.kind {
            ExprKind::Token(id) => Some(*id),
            ExprKind::Group(alternatives) => {
                let host = self.token(only(alternatives.get(1)?)?).soft?;
                only(&alternatives[0]).filter(|&first| first == host)
            }
            _ => None,
        }
    }

    /// The id that stands for the end of the input: one past the last token.
    pub fn end_of_input(&self) -> TokenId {
        TokenId::new(self.tokens.len())
    }
}
