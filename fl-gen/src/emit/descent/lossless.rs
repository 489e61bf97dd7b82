//! The direct code of a lossless parser: a function for each rule, which makes its node and no value.
//!
//! It takes the decisions of the plain parser, over leaves that were all read before. So it serves any
//! lexer, and where it gives `None` the machine starts afresh with nothing to scan again.

use fl_core::grammar::{Fixity, RuleId, TokenId};
use fl_core::plan::detail::{Body, DecisionId, Loop, SiteId, Step, Tail};

use super::Parser;
use super::decision::{Switch, emit_lookaheads};
use super::inline::stands_alone;
use crate::emit::writer::{Writer, put};
use crate::emit::{ALLOW, INLINE};

impl Parser<'_> {
    /// Writes the struct `__Lossless`, whose function `entry_N` is the direct code of an entry point.
    pub(in crate::emit) fn emit_lossless(self, w: &mut Writer) {
        let grammar = self.plan.grammar();
        put!(
            w,
            "
            {ALLOW}
            struct __Lossless<'leaves> {{
                cursor: __rt::lossless::Cursor<'leaves>,
            }}

            {ALLOW}
            impl __Lossless<'_> {{
                {INLINE}
                fn deeper(&mut self, __depth: __rt::usize) -> __rt::Option<__rt::usize> {{
                    if __depth + 1 > {} {{
                        self.cursor.descend(__depth)?;
                    }}
                    __rt::Some(__depth + 1)
                }}",
            self.unchecked_levels()
        );
        for (index, &rule) in grammar.entries.iter().enumerate() {
            put!(
                w,
                "
                fn entry_{index}(__cursor: __rt::lossless::Cursor<'_>) -> (__rt::lossless::Cursor<'_>, __rt::bool) {{
                    let mut __parser = __Lossless {{ cursor: __cursor }};
                    let __p = &mut __parser;
                    let __has_matched = __Lossless::{}.is_some();
                    (__parser.cursor, __has_matched)
                }}",
                self.invocation(rule, "0", &self.descent.entry_context(index).to_string(), 0)
            );
        }
        for rule in (0..grammar.rules.len()).map(RuleId::new) {
            Function { w, parser: &self, rule, set_aside: Vec::new() }.emit();
        }
        emit_lookaheads(w, &self);
        // Guards do not run, and only the machine can try both ways.
        for (guard, _) in self.descent.guards() {
            put!(w, "\nfn guard_{}(__p: &mut Self) -> __rt::bool {{", guard.index());
            w.line("__p.cursor.give_up();\ntrue\n}");
        }
        w.line("}");
    }
}

/// Writes the functions of one rule. Where a method takes `known`, that is the next token if a decision
/// has just seen it.
struct Function<'a, 'w> {
    w: &'w mut Writer,
    parser: &'a Parser<'a>,
    rule: RuleId,
    /// Arms whose functions are still to be written.
    set_aside: Vec<(String, &'a Body, Option<TokenId>)>,
}

impl<'a> Function<'a, '_> {
    fn emit(mut self) {
        let (parser, rule) = (self.parser, self.rule);
        let (tail, merges) = (parser.descent.tail(rule), parser.inlining.merges(rule));
        let least = if tail.is_some() { ", __least: __rt::u16" } else { "" };
        self.open(&parser.functions[rule.index()], if merges { INLINE } else { "" }, least);
        if parser.descent.contexts(rule) == 0 {
            return self.w.line("__rt::None\n}");
        }
        self.w.line("let __node = __p.cursor.enter();");
        match parser.descent.body(rule) {
            Body { steps, choice: Some((decision, arms)), .. } if merges && steps.is_empty() => {
                self.choice(*decision, arms, true);
            }
            body => self.body(body, None),
        }
        if let Some(tail) = tail {
            self.operators(tail);
        }
        put!(self.w, "__p.cursor.leave(__node, {});\n__rt::Some(())\n}}", rule.index());
        for (name, arm, known) in std::mem::take(&mut self.set_aside) {
            self.open(&name, "#[inline(never)]", "");
            self.body(arm, known);
            self.w.line("__rt::Some(())\n}");
        }
    }

    fn has_context(&self) -> bool {
        self.parser.descent.contexts(self.rule) > 1
    }

    fn open(&mut self, name: &str, attribute: &str, more: &str) {
        let context = if self.has_context() { ", __context: __rt::usize" } else { "" };
        self.w.line(format!("\n{attribute}").trim_end());
        put!(self.w, "fn {name}(__p: &mut Self, __depth: __rt::usize{context}{more}) -> __rt::Option<()> {{");
    }

    /// A guard that has no rival is taken to hold, as the machine takes it.
    fn body(&mut self, body: &'a Body, mut known: Option<TokenId>) {
        if body.alternatives.is_empty() {
            return self.w.line("return __rt::None;");
        }
        for step in &body.steps {
            self.step(step, known.take());
        }
        if let Some((decision, arms)) = &body.choice {
            self.choice(*decision, arms, false);
        }
    }

    /// In a rule that is merged into its callers, large arms are `set_aside` in functions of their own.
    fn choice(&mut self, decision: DecisionId, arms: &'a [Body], set_aside: bool) {
        let switch = Switch::new(self.parser, self.rule, decision);
        put!(self.w, "match {} {{", switch.subject);
        for case in &switch.cases {
            let arm = &arms[case.arm];
            if set_aside && stands_alone(arm) {
                let name = format!("arm{}_{}", case.arm + 1, self.parser.functions[self.rule.index()]);
                let context = if self.has_context() { ", __context" } else { "" };
                put!(self.w, "{} => Self::{name}(__p, __depth{context})?,", case.pattern);
                self.set_aside.push((name, arm, case.known));
            } else {
                put!(self.w, "{} => {{", case.pattern);
                self.body(arm, case.known);
                self.w.line("}");
            }
        }
        self.end_match(&switch);
    }

    fn end_match(&mut self, switch: &Switch) {
        self.w.line(if switch.is_total { "}" } else { "_ => return __rt::None,\n}" });
    }

    /// Writes the loop of precedence climbing.
    fn operators(&mut self, tail: &'a Tail) {
        let switch = Switch::new(self.parser, self.rule, tail.decision);
        let has_bars = tail.arms.iter().any(|arm| arm.1.is_some_and(|it| it.fixity == Fixity::NonAssoc));
        if has_bars {
            self.w.line("let mut __barred = __rt::None;");
        }
        put!(self.w, "loop {{\nmatch {} {{", switch.subject);
        for case in &switch.cases {
            let Some((arm, operator)) = tail.arms.get(case.arm) else {
                put!(self.w, "{} => break,", case.pattern);
                continue;
            };
            let level = operator.map_or(0, |operator| operator.level);
            put!(self.w, "{} => {{\nif __least > {level} {{\nbreak;\n}}", case.pattern);
            if operator.is_some_and(|operator| operator.fixity == Fixity::NonAssoc) {
                put!(
                    self.w,
                    "if __barred.replace({level}u16) == __rt::Some({level}) {{\nreturn __rt::None;\n}}"
                );
            } else if has_bars {
                self.w.line("__barred = __rt::None;");
            }
            put!(self.w, "__p.cursor.wrap(__node, {});", self.rule.index());
            self.body(arm, case.known);
            self.w.line("}");
        }
        self.end_match(&switch);
        self.w.line("}");
    }

    fn step(&mut self, step: &'a Step, known: Option<TokenId>) {
        match step {
            Step::Token(token) if known == Some(*token) => self.w.line("__p.cursor.take();"),
            Step::Token(token) => put!(self.w, "__p.cursor.expect({})?;", self.parser.kind(*token)),
            Step::Call(rule, site) => self.call(*rule, *site),
            Step::Group(body) => self.body(body, known),
            Step::Repeat(repeat) => self.repeat(repeat),
        }
    }

    fn call(&mut self, rule: RuleId, site: SiteId) {
        let invocation = self.parser.enter_site(self.w, self.rule, rule, site);
        put!(self.w, "Self::{invocation}?;");
    }

    fn repeat(&mut self, repeat: &'a Loop) {
        let known = repeat.enter.and_then(|enter| {
            let (goes_on, known) = Switch::new(self.parser, self.rule, enter).goes_on();
            put!(self.w, "if {goes_on} {{");
            known
        });
        if let Some(again) = repeat.again {
            self.w.line("loop {");
            self.step(&repeat.item, None);
            let known = self.break_unless(again);
            if let Some(separator) = &repeat.separator {
                self.step(separator, known);
            }
            if let Some(resume) = repeat.resume {
                self.break_unless(resume);
            }
            self.w.line("}");
        } else {
            self.step(&repeat.item, known);
        }
        if repeat.enter.is_some() {
            self.w.line("}");
        }
    }

    /// Leaves a loop unless it goes on, and returns what is then known.
    fn break_unless(&mut self, decision: DecisionId) -> Option<TokenId> {
        let (goes_on, known) = Switch::new(self.parser, self.rule, decision).goes_on();
        put!(self.w, "if !({goes_on}) {{\nbreak;\n}}");
        known
    }
}
