//! The plan of a shift-reduce parser, driven by precedence relations or by precedence functions.
//!
//! The parser shifts while the top symbol is `<` or `=` to the next token, and else reduces by the
//! longest right side that is on the stack. That is the handle in a weak precedence grammar, and so in
//! a simple one. The bottom of the stack is `<` every symbol, and every symbol is `>` the end.

mod lower;
mod recogniser;
#[cfg(feature = "theory")]
mod trace;

pub use lower::{List, Lowered, Origin, Recipe};
#[cfg(feature = "theory")]
pub use trace::{Move, Trace, TraceStep};

use std::cmp::{Ordering, Reverse};

use fl_runtime::__private::lr;

use self::recogniser::Recogniser;
use crate::bnf::{Bnf, ProductionId, Symbol, TerminalId};
use crate::grammar::{ExprKind, Grammar, Method, TokenId, each_expr};
use crate::precedence::{self, Functions, Relations, Signs, Violation};
use crate::sort::Sort;
use crate::{Diagnostic, Diagnostics};

/// Nonterminals are numbered from this far past the last token. The lexer has kinds of its own between.
const RESERVED_KINDS: usize = 8;

/// What tells a shift from a reduction.
#[derive(Debug, Clone)]
enum Driver {
    Matrix(Box<Relations>),
    Functions(Functions),
}

/// Every decision of a shift-reduce parser.
#[derive(Debug, Clone)]
pub struct ShiftReduce {
    lowered: Lowered,
    driver: Driver,
    /// The terminal of each token but the skips.
    terminals: Vec<Option<TerminalId>>,
    /// By the code of their last symbol, the longest first.
    handles: Vec<Vec<ProductionId>>,
    recogniser: Recogniser,
}

impl ShiftReduce {
    pub(super) fn new(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Self> {
        if !check_attributes(grammar, diagnostics) {
            return None;
        }
        Self::plan(grammar).map_err(|error| diagnostics.push(*error)).ok()
    }

    fn plan(grammar: &Grammar) -> Result<Self, Box<Diagnostic>> {
        let lowered = Lowered::new(grammar)?;
        let driver = driver(grammar, &lowered)?;
        let (bnf, tokens) = (&lowered.bnf, grammar.tokens.len());
        let mut terminals = vec![None; tokens];
        for terminal in bnf.terminals() {
            terminals[code(bnf, tokens, terminal.into())] = Some(terminal);
        }
        let mut handles = vec![Vec::new(); tokens + RESERVED_KINDS + bnf.nonterminals().len()];
        for (index, production) in bnf.productions()[..lowered.recipes.len()].iter().enumerate() {
            if let Some(&last) = production.rhs.last() {
                handles[code(bnf, tokens, last)].push(ProductionId::new(index));
            }
        }
        handles.iter_mut().for_each(|it| it.arrange_by_key(|&id| Reverse(bnf.production(id).rhs.len())));
        let recogniser = Recogniser::new(grammar, bnf)?;
        Ok(Self { lowered, driver, terminals, handles, recogniser })
    }

    /// The plain productions.
    pub fn lowered(&self) -> &Lowered {
        &self.lowered
    }

    /// The number of a symbol on the parser's stack. That of a terminal is its token's kind.
    pub fn code(&self, symbol: Symbol) -> usize {
        code(&self.lowered.bnf, self.terminals.len(), symbol)
    }

    /// The productions that end with `top`, in the order in which they are tried.
    pub fn handles(&self, top: Symbol) -> &[ProductionId] {
        &self.handles[self.code(top)]
    }

    /// How the symbol on top stands to the next token, which has this kind.
    fn relation(&self, top: Option<Symbol>, kind: usize) -> Signs {
        match (top, self.terminals.get(kind), &self.driver) {
            (Some(_), None, _) if kind == self.terminals.len() => Signs::GREATER,
            (_, None | Some(None), _) => Signs::NONE,
            (None, ..) => Signs::LESS,
            (Some(top), Some(&Some(next)), Driver::Matrix(relations)) => relations.get(top, next.into()),
            (Some(top), Some(&Some(next)), Driver::Functions(functions)) => {
                match functions.f(top).cmp(&functions.g(next.into())) {
                    Ordering::Less => Signs::LESS,
                    Ordering::Equal => Signs::EQUAL,
                    Ordering::Greater => Signs::GREATER,
                }
            }
        }
    }

    /// The tokens that are shifted over `top`, if the matrix drives the parser.
    pub fn shifted_over(&self, top: Symbol) -> impl Iterator<Item = TokenId> {
        self.tokens_after(top, Signs::LESS | Signs::EQUAL)
    }

    /// The tokens before which `top` ends a handle, if the matrix drives the parser.
    pub fn ending(&self, top: Symbol) -> impl Iterator<Item = TokenId> {
        self.tokens_after(top, Signs::GREATER).chain([TokenId::new(self.terminals.len())])
    }

    fn tokens_after(&self, top: Symbol, signs: Signs) -> impl Iterator<Item = TokenId> {
        let Driver::Matrix(relations) = &self.driver else { panic!("functions drive the parser") };
        relations.terminals_after(top, signs).filter_map(|terminal| self.lowered.bnf.token(terminal))
    }

    /// The value of f, if functions drive the parser.
    pub fn f(&self, top: Symbol) -> Option<u32> {
        let Driver::Functions(functions) = &self.driver else { return None };
        Some(functions.f(top))
    }

    /// The value of g for each kind up to the end of the input, if functions drive the parser.
    pub fn g(&self) -> Option<impl Iterator<Item = u32>> {
        let Driver::Functions(functions) = &self.driver else { return None };
        Some(self.terminals.iter().map(|it| it.map_or(0, |terminal| functions.g(terminal.into()))).chain([0]))
    }

    /// The table that explains errors.
    pub fn lr_table(&self) -> lr::Table<'_> {
        self.recogniser.table()
    }

    /// Where the entry point with this index starts in that table.
    pub fn entry_state(&self, entry: usize) -> lr::State {
        self.recogniser.entries[entry]
    }
}

fn code(bnf: &Bnf, tokens: usize, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Terminal(id) => bnf.token(id).expect("each terminal was made from a token").index(),
        Symbol::Nonterminal(id) => tokens + RESERVED_KINDS + id.index(),
    }
}

/// Proves the grammar to be in the class that its method needs.
fn driver(grammar: &Grammar, lowered: &Lowered) -> Result<Driver, Box<Diagnostic>> {
    let (bnf, limits) = (&lowered.bnf, &grammar.limits);
    let by_functions = grammar.method == Method::Functions;
    let class = if by_functions { precedence::simple } else { precedence::weak };
    let matrix_would_do = "`#![method(precedence)]` parses this grammar as it is, from the matrix";
    if let Err(violation) = class(bnf, limits).map_err(Diagnostic::from)? {
        let mut error = violation.diagnostic(bnf).with_note(format!(
            "`#![method({})]` needs a {} precedence grammar",
            grammar.method.name(),
            if by_functions { "simple" } else { "simple or weak" }
        ));
        if !lowered.lists.is_empty() || lowered.recipes.iter().any(|recipe| !recipe.choices.is_empty()) {
            error =
                error.with_note("groups, `?` and `*` are multiplied out, and `x+` is a rule `L -> x | L x`");
        }
        if matches!(violation, Violation::EmptyRule(_)) {
            error = error.with_help("make it match at least one token, and put `?` where it is used");
        } else if by_functions && matches!(precedence::weak(bnf, limits), Ok(Ok(()))) {
            error = error.with_help(matrix_would_do);
        }
        return Err(error.into());
    }
    let relations = Relations::new(bnf, limits).map_err(Diagnostic::from)?;
    if !by_functions {
        return Ok(Driver::Matrix(Box::new(relations)));
    }
    let functions = relations.functions();
    Ok(Driver::Functions(
        functions.map_err(|cycle| cycle.diagnostic(bnf, &relations).with_help(matrix_would_do))?,
    ))
}

/// Reports the attributes that only recursive descent obeys. False if one changes what the grammar means.
fn check_attributes(grammar: &Grammar, diagnostics: &mut Diagnostics) -> bool {
    let method = format!("`#![method({})]`", grammar.method.name());
    let mut is_plain = true;
    for rule in &grammar.rules {
        if let Some(operator) = rule.alternatives.iter().find_map(|it| it.operator.as_ref()) {
            is_plain = false;
            diagnostics.push(
                Diagnostic::error(
                    "attribute",
                    format!("`{}` does not apply under {method}", operator.fixity.name()),
                )
                .with_label(operator.span, "only recursive descent has operator attributes")
                .with_help(format!(
                    "write a rule for each level, as in `Sum = Sum \"+\" Term | Term;`, or remove {method}"
                )),
            );
        }
        let mut settling: Vec<_> = rule.alternatives.iter().filter_map(|it| it.prefer).collect();
        each_expr(&rule.alternatives, &mut |expr| match &expr.kind {
            ExprKind::Group(alternatives) => settling.extend(alternatives.iter().filter_map(|it| it.prefer)),
            ExprKind::Repeat(repeat) => settling.extend(repeat.greedy),
            _ => {}
        });
        for span in settling {
            let warning = Diagnostic::warning(
                "needless-attribute",
                format!("this attribute settles no conflict under {method}"),
            );
            diagnostics
                .push(warning.with_label(span, "only recursive descent obeys it").with_help("remove it"));
        }
    }
    is_plain
}
