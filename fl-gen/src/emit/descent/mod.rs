//! A recursive-descent parser: a function for each rule.
//!
//! A function gives `None` on any failure and records nothing about it, so the hot path pays for no
//! error. The entry point then has the runtime replay the input on the same parser as a table.

mod climb;
mod decision;
mod inline;
mod lists;
mod lossless;
mod rule;

use std::cell::RefCell;

use fl_core::Limit;
use fl_core::grammar::{RuleId, TokenId};
use fl_core::plan::Plan;
use fl_core::plan::detail::{Descent, LookaheadId, SiteId};

use self::inline::Inlining;
use self::lists::Stacks;
use super::action::Actions;
use super::ident::{Namespace, snake_case};
use super::lexer::Takes;
use super::state::{Kinds, emit_into_error, new_parser, open_parser};
use super::writer::{Writer, put};
use super::{ALLOW, INLINE};

/// How many frames may pile up before the use of the stack is first measured.
const UNCHECKED_FRAMES: usize = 512;
/// The most levels of nesting that go unchecked.
const UNCHECKED_LEVELS: usize = 16;

pub(super) struct Parser<'a> {
    pub(super) plan: &'a Plan,
    pub(super) actions: &'a Actions<'a>,
    descent: &'a Descent,
    kinds: Kinds<'a>,
    /// The function of each rule.
    functions: Vec<String>,
    inlining: Inlining,
    /// Whether the end of the last token is kept, for spans.
    tracks_end: bool,
    used: RefCell<Used>,
}

/// What the functions written so far refer to.
#[derive(Default)]
struct Used {
    takes: Takes,
    stacks: Stacks,
    lookaheads: Vec<LookaheadId>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(plan: &'a Plan, actions: &'a Actions<'a>) -> Self {
        let grammar = plan.grammar();
        let mut names = Namespace::default();
        Self {
            plan,
            actions,
            descent: plan.descent(),
            kinds: Kinds::new(grammar),
            functions: grammar
                .rules
                .iter()
                .map(|it| names.claim(&format!("rule_{}", snake_case(&it.name.text))))
                .collect(),
            inlining: Inlining::new(plan),
            tracks_end: grammar.rules.iter().any(|rule| rule.any_alternative(Actions::needs_span)),
            used: RefCell::new(Used { takes: Takes::new(grammar), ..Used::default() }),
        }
    }

    /// Writes the body of the entry point with this index.
    pub(super) fn emit_entry(&self, w: &mut Writer, index: usize) {
        let call = self.call(
            self.plan.grammar().entries[index],
            "0",
            &self.descent.entry_context(index).to_string(),
            0,
        );
        new_parser(w, self.plan.grammar());
        put!(
            w,
            "let __p = &mut parser;
            match {call} {{
                __rt::Some(value) if __p.cursor.kind == __kind::__END => __rt::Ok(value),
                _ => __rt::Err(parser.into_error({})),
            }}",
            self.descent.entry_address(index)
        );
    }

    /// Writes the parser, and returns how it takes tokens.
    pub(super) fn emit(self, w: &mut Writer) -> Takes {
        self.emit_state(w);
        for rule in (0..self.functions.len()).map(RuleId::new) {
            if w.is_full() {
                break;
            }
            match self.descent.tail(rule) {
                Some(tail) => climb::emit(w, &self, rule, tail),
                None => rule::emit(w, &self, rule),
            }
        }
        decision::emit_lookaheads(w, &self);
        decision::emit_guards(w, &self);
        w.line("}");
        self.used.borrow().stacks.emit(w);
        self.emit_tables(w);
        self.used.into_inner().takes
    }

    /// The call of a rule's function, which is to take in no operator below the level `least`.
    fn call(&self, rule: RuleId, depth: &str, context: &str, least: u16) -> String {
        format!("__Parser::{}", self.invocation(rule, depth, context, least))
    }

    /// The same, without the type that has the function.
    fn invocation(&self, rule: RuleId, depth: &str, context: &str, least: u16) -> String {
        let context = if self.descent.contexts(rule) > 1 { format!(", {context}") } else { String::new() };
        let least = if self.descent.tail(rule).is_some() { format!(", {least}") } else { String::new() };
        format!("{}(__p, {depth}{context}{least})", self.functions[rule.index()])
    }

    /// Writes the check of the depth if the call at `site` nests, and returns its [`invocation`](Self::invocation).
    fn enter_site(&self, w: &mut Writer, caller: RuleId, callee: RuleId, site: SiteId) -> String {
        let descent = self.descent;
        let contexts =
            (0..descent.contexts(caller)).map(|context| descent.callee_context(site, context).to_string());
        let context = decision::by_context(&contexts.collect::<Vec<_>>());
        if descent.nests(site) {
            w.line("let __below = __p.deeper(__depth)?;");
        }
        let depth = if descent.nests(site) { "__below" } else { "__depth" };
        self.invocation(
            callee,
            depth,
            &context,
            descent.operand(site).map_or(0, |operand| operand.least_level),
        )
    }

    /// The constant for a token's kind.
    fn kind(&self, token: TokenId) -> String {
        self.kinds.path(token)
    }

    /// A pattern for the kinds of these tokens.
    fn pattern(&self, tokens: &[TokenId]) -> String {
        tokens.iter().map(|&token| self.kind(token)).collect::<Vec<_>>().join(" | ")
    }

    /// How many levels of nesting need no look at the stack.
    fn unchecked_levels(&self) -> usize {
        let max_depth = self.plan.grammar().limits.get(Limit::Depth);
        (UNCHECKED_FRAMES / self.functions.len().max(1)).min(UNCHECKED_LEVELS).min(max_depth)
    }

    /// Writes the parser's struct and opens its `impl`.
    fn emit_state(&self, w: &mut Writer) {
        let unchecked = self.unchecked_levels();
        open_parser(w, self.plan.grammar(), "__Lists<'input>");
        put!(
            w,
            "
                /// The depth one level below `__depth`, if that is allowed.
                {INLINE}
                fn deeper(&mut self, __depth: __rt::usize) -> __rt::Option<__rt::usize> {{
                    if __depth + 1 > {unchecked} {{
                        self.guard.descend(__depth, self.cursor.start)?;
                    }}
                    __rt::Some(__depth + 1)
                }}"
        );
        let explain = "into_error(__bytes, &__table::PROGRAM, __entry, __table::NAMES";
        emit_into_error(w, self.plan.grammar(), "__rt::machine::Address", explain);
    }

    fn emit_tables(&self, w: &mut Writer) {
        let program = self.descent.program();
        self.kinds.emit_constants(w);
        put!(
            w,
            "
            /// The same parser as data, which explains errors.
            {ALLOW}
            mod __table {{
                use ::fl_runtime::__private::machine::{{Op::*, Program}};\n"
        );
        self.kinds.emit_names(w);
        put!(w, "\npub(super) static PROGRAM: Program<'static> = Program {{\nops: &[");
        w.values(program.ops.iter().map(|op| format!("{op:?}")));
        w.line("],\ncases: &[");
        w.values(program.cases.iter().map(|case| format!("{case:?}")));
        put!(w, "],\nend: {},\nlookahead: {},\n}};\n}}", program.end, program.lookahead);
    }
}
