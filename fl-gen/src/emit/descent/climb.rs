//! A left-recursive rule as a loop: precedence climbing.
//!
//! The first operand and each operator get a function, so that in a debug build the frame that recurs
//! holds only the loop. An optimised build merges them again.
//!
//! Operators are hard for a processor to predict, so each should cost one jump. Where the next token
//! decides, a table of ranks says whether the loop goes on, and plain binary operators share the code
//! that reads their right operand. That operand is read in place, and costs a call only if a tighter
//! operator follows it.

use fl_core::Limit;
use fl_core::grammar::{Fixity, Operator, Rule, RuleId, TokenId};
use fl_core::plan::detail::{Body, Step, Tail};

use super::Parser;
use super::decision::{Case, Switch};
use super::inline::stands_alone;
use super::rule::Function;
use crate::emit::INLINE;
use crate::emit::action::{Actions, Wanted, type_of};
use crate::emit::state::take_operator;
use crate::emit::writer::{Writer, put};

/// The parameter that holds the lowest level of operator that a call takes in.
const LEAST: &str = ", __least: __rt::u32";

pub(super) fn emit<'a>(w: &mut Writer, parser: &'a Parser<'a>, id: RuleId, tail: &'a Tail) {
    let switch = Switch::new(parser, id, tail.decision);
    let rule = parser.plan.grammar().rule(id);
    let mut climb =
        Climb { parser, id, rule, name: &parser.functions[id.index()], tail, switch, shared: Vec::new() };
    if climb.is_ranked() {
        let shares = |case: &&Case| climb.can_share(case);
        climb.shared =
            climb.switch.cases.iter().filter(shares).filter_map(|it| Some((it.arm, it.known?))).collect();
    }
    climb.emit(Function::new(w, parser, id));
}

struct Climb<'a> {
    parser: &'a Parser<'a>,
    id: RuleId,
    rule: &'a Rule,
    name: &'a str,
    tail: &'a Tail,
    switch: Switch,
    /// The arms that share the reading of their operator and right operand, each with that operator.
    shared: Vec<(usize, TokenId)>,
}

impl<'a> Climb<'a> {
    fn operator(&self, case: &Case) -> Option<Operator> {
        self.tail.arms.get(case.arm)?.1
    }

    /// Whether the next token alone tells how tightly the next operator binds.
    fn is_ranked(&self) -> bool {
        self.switch.is_by_kind && self.switch.cases.iter().any(|case| self.operator(case).is_some())
    }

    /// Whether the arm is `left "op" right`, associates to the left and needs nothing of its operator.
    fn can_share(&self, case: &Case) -> bool {
        let Some((Body { alternatives, guard: None, steps, choice: None }, Some(operator))) =
            self.tail.arms.get(case.arm)
        else {
            return false;
        };
        let (&[index], &[Step::Token(_), Step::Call(_, site)]) = (&alternatives[..], &steps[..]) else {
            return false;
        };
        let (alternative, descent) = (&self.rule.alternatives[index], self.parser.descent);
        operator.fixity == Fixity::Left
            && descent.contexts(self.id) == 1
            && descent
                .operand(site)
                .is_some_and(|it| !it.nests && u32::from(it.least_level) == rank(Some(*operator)))
            && !self.parser.actions.needs(alternative, Wanted::Rule(self.rule))[1]
            && !Actions::spanned_items(alternative).contains(&true)
    }

    fn is_shared(&self, case: &Case) -> bool {
        self.shared.iter().any(|it| it.0 == case.arm)
    }

    /// Whether the values are links of a chain whose length is limited.
    fn is_chain(&self) -> bool {
        self.rule.has_value() && !self.rule.is_flat()
    }

    fn emit(&self, mut function: Function<'a, '_>) {
        let name = self.name;
        if self.is_ranked() {
            self.emit_ranks(function.w);
        }
        self.emit_operand(&mut function, name, "");
        if !self.shared.is_empty() {
            self.emit_operand(&mut function, &format!("operand_{name}"), INLINE);
        }
        self.emit_loop(&mut function);
        let left = format!(", __start: __rt::usize, __left: {}", type_of(self.rule).text);
        for case in &self.switch.cases {
            let Some((arm, _)) = self.tail.arms.get(case.arm) else { continue };
            let name = format!("tail{}_{name}", case.arm + 1);
            if self.is_shared(case) {
                function.open(&name, INLINE, &format!("{left}, __right: {}", type_of(self.rule).text));
                function.join_operands(arm);
            } else {
                function.open(&name, if stands_alone(arm) { "#[inline(never)]" } else { INLINE }, &left);
                function.continue_from_left(arm, case.known);
            }
        }
        function.open(&format!("first_{name}"), INLINE, "");
        function.whole_body(!self.shared.is_empty());
    }

    /// Writes the function that gives the next token's [`rank`], or 0 if the rule ends before it.
    fn emit_ranks(&self, w: &mut Writer) {
        let rank = |case: &Case| self.tail.arms.get(case.arm).map_or(0, |arm| rank(arm.1));
        let default = self.switch.cases.iter().find(|case| case.tokens.is_empty()).map_or(0, rank);
        // With the end of the input and invalid text, and so many more that the index needs no test.
        let kinds = (self.parser.plan.grammar().tokens.len() + 2).next_power_of_two();
        put!(w, "\n{INLINE}\nfn rank_{}(&self) -> __rt::u32 {{", self.name);
        put!(w, "static RANKS: [__rt::u32; {kinds}] = {{\nlet mut __ranks = [{default}; {kinds}];");
        for case in &self.switch.cases {
            for &token in &case.tokens {
                put!(w, "__ranks[{} as __rt::usize] = {};", self.parser.kind(token), rank(case));
            }
        }
        put!(w, "__ranks\n}};\nRANKS[self.cursor.kind as __rt::usize % {kinds}]\n}}");
    }

    /// Writes a function for the whole rule: a first value, and the loop if an operator follows.
    fn emit_operand(&self, function: &mut Function<'a, '_>, called: &str, attribute: &str) {
        let (name, arguments) = (self.name, function.arguments());
        function.open(called, attribute, LEAST);
        let w = &mut *function.w;
        let has_span = self.rule.alternatives.iter().any(Actions::needs_span);
        put!(w, "let __start = {};", if has_span { "__p.cursor.start" } else { "0" });
        if self.is_chain() {
            self.parser.actions.quote(
                w,
                &type_of(self.rule),
                "let __outer = __p.guard.begin_chain::<",
                ">();",
            );
        } else {
            w.line("let __outer = 0;");
        }
        put!(w, "let __first = Self::first_{name}({arguments});");
        if self.is_ranked() {
            put!(w, "if __p.rank_{name}() <= __least {{");
            self.end_chain(w);
            w.line("return __first;\n}");
        }
        put!(w, "Self::climb_{name}({arguments}, __least, __start, __outer, __first)\n}}");
    }

    fn end_chain(&self, w: &mut Writer) {
        if self.is_chain() {
            self.parser.actions.quote(w, &type_of(self.rule), "__p.guard.end_chain::<", ">(__outer);");
        }
    }

    /// Writes the function that extends a first value by the operators of `__least` and above.
    fn emit_loop(&self, function: &mut Function<'a, '_>) {
        let (name, arguments) = (self.name, function.arguments());
        let value = format!("mut __value: __rt::Option<{}>", type_of(self.rule).text);
        function.open(
            &format!("climb_{name}"),
            if self.shared.is_empty() { "#[inline]" } else { "#[inline(never)]" },
            &format!("{LEAST}, __start: __rt::usize, __outer: __rt::usize, {value}"),
        );
        let w = &mut *function.w;
        let has_bars = self.tail.arms.iter().any(|arm| arm.1.is_some_and(|it| it.fixity == Fixity::NonAssoc));
        if has_bars {
            w.line("let mut __barred = __rt::None;");
        }
        let finish = |w: &mut Writer| {
            self.end_chain(w);
            w.line("return __rt::Some(__left);");
        };
        w.line("loop {\nlet __rt::Some(__left) = __value else { return __rt::None };");
        if self.is_ranked() {
            put!(w, "let __rank = __p.rank_{name}();\nif __rank <= __least {{");
            finish(w);
            w.line("}");
        }
        put!(w, "__value = match {} {{", self.switch.subject);
        if !self.shared.is_empty() {
            let tokens: Vec<TokenId> = self.shared.iter().map(|it| it.1).collect();
            put!(w, "{} => {{", self.parser.pattern(&tokens));
            if has_bars {
                w.line("__barred = __rt::None;");
            }
            put!(w, "Self::binary_{name}({arguments}, __start, __left, __rank)\n}}");
        }
        for case in self.switch.cases.iter().filter(|case| !self.is_shared(case)) {
            put!(w, "{} => {{", case.pattern);
            if case.arm >= self.tail.arms.len() {
                finish(w);
                w.line("}");
                continue;
            }
            let operator = self.operator(case);
            if let Some(operator) = operator.filter(|_| !self.is_ranked()) {
                put!(w, "if __least > {} {{", operator.level);
                finish(w);
                w.line("}");
            }
            match operator.filter(|it| it.fixity == Fixity::NonAssoc).map(|it| it.level) {
                Some(level) => {
                    put!(
                        w,
                        "if __barred.replace({level}u16) == __rt::Some({level}) {{\nreturn __rt::None;\n}}"
                    )
                }
                None if has_bars => w.line("__barred = __rt::None;"),
                None => {}
            }
            put!(w, "Self::tail{}_{name}({arguments}, __start, __left)\n}}", case.arm + 1);
        }
        w.line(if self.switch.is_total { "};" } else { "_ => return __rt::None,\n};" });
        if self.is_chain() {
            let limit = self.parser.plan.grammar().limits.get(Limit::Chain);
            put!(w, "__p.guard.extend_chain(&__value, __p.cursor.start, {limit})?;");
        }
        w.line("}\n}");
        if !self.shared.is_empty() {
            self.emit_binary(function);
        }
    }

    /// Writes the function that reads any shared operator and its right operand, and only then asks which it was.
    fn emit_binary(&self, function: &mut Function<'a, '_>) {
        let (name, arguments, grammar) = (self.name, function.arguments(), self.parser.plan.grammar());
        let more = format!(", __start: __rt::usize, __left: {}, __rank: __rt::u32", type_of(self.rule).text);
        function.open(&format!("binary_{name}"), INLINE, &more);
        let w = &mut *function.w;
        self.parser.used.borrow_mut().takes.operators.extend(self.shared.iter().map(|it| it.1));
        w.line("let __operator = __p.cursor.kind;");
        take_operator(w, grammar);
        if self.parser.tracks_end {
            w.line("__p.end = __to;");
        }
        put!(
            w,
            "let __rt::Some(__right) = Self::operand_{name}({arguments}, __rank) else {{ return __rt::None }};"
        );
        w.line("match __operator {");
        for (index, &(arm, token)) in self.shared.iter().enumerate() {
            let pattern =
                if index + 1 == self.shared.len() { "_".to_string() } else { self.parser.kind(token) };
            put!(w, "{pattern} => Self::tail{}_{name}({arguments}, __start, __left, __right),", arm + 1);
        }
        w.line("}\n}");
    }
}

/// One more than the level of an operator. A left-recursive alternative with none is always taken in.
fn rank(operator: Option<Operator>) -> u32 {
    operator.map_or(u32::MAX, |it| u32::from(it.level) + 1)
}
