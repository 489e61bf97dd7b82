//! A left-recursive rule as a loop: precedence climbing.
//!
//! The first operand and each operator get a function, so that in a debug build the frame that recurs
//! holds only the loop. An optimised build merges them again.

use fl_core::Limit;
use fl_core::grammar::{Fixity, RuleId};
use fl_core::plan::detail::Tail;

use super::Parser;
use super::decision::Switch;
use super::inline::stands_alone;
use super::rule::Function;
use crate::emit::INLINE;
use crate::emit::action::{Actions, type_of};
use crate::emit::writer::{Writer, put};

pub(super) fn emit<'a>(w: &mut Writer, parser: &'a Parser<'a>, id: RuleId, tail: &'a Tail) {
    let (grammar, name) = (parser.plan.grammar(), &parser.functions[id.index()]);
    let rule = grammar.rule(id);
    let switch = Switch::new(parser, id, tail.decision);
    let mut function = Function::new(w, parser, id);
    let arguments = function.arguments();
    let has_span = rule.alternatives.iter().any(Actions::needs_span);
    let has_bars = tail.arms.iter().any(|arm| arm.1.is_some_and(|it| it.fixity == Fixity::NonAssoc));
    let is_chain = rule.has_value() && !rule.is_flat();

    function.open(name, "", ", __least: __rt::u16");
    let w = &mut *function.w;
    put!(w, "let __start = {};", if has_span { "__p.cursor.start" } else { "0" });
    if is_chain {
        parser.actions.quote(w, &type_of(rule), "let __outer = __p.guard.begin_chain::<", ">();");
    }
    put!(w, "let __rt::Some(mut __left) = Self::first_{name}({arguments}) else {{ return __rt::None }};");
    if has_bars {
        w.line("let mut __barred = __rt::None;");
    }
    put!(w, "loop {{\nlet __longer = match {} {{", switch.subject);
    for case in &switch.cases {
        let Some((_, operator)) = tail.arms.get(case.arm) else {
            put!(w, "{} => break,", case.pattern);
            continue;
        };
        put!(w, "{} => {{", case.pattern);
        if let Some(operator) = operator {
            put!(w, "if __least > {} {{\nbreak;\n}}", operator.level);
        }
        match operator.filter(|operator| operator.fixity == Fixity::NonAssoc).map(|operator| operator.level) {
            Some(level) => {
                put!(w, "if __barred.replace({level}u16) == __rt::Some({level}) {{\nreturn __rt::None;\n}}")
            }
            None if has_bars => w.line("__barred = __rt::None;"),
            None => {}
        }
        put!(w, "Self::tail{}_{name}({arguments}, __start, __left)\n}}", case.arm + 1);
    }
    w.line(if switch.is_total { "};" } else { "_ => return __rt::None,\n};" });
    w.line("let __rt::Some(__longer) = __longer else { return __rt::None };\n__left = __longer;");
    if is_chain {
        let limit = grammar.limits.get(Limit::Chain);
        put!(
            w,
            "__p.guard.extend_chain(&__left, __p.cursor.start, {limit})?;\n}}\n__p.guard.end_chain(__outer);"
        );
    } else {
        w.line("}");
    }
    w.line("__rt::Some(__left)\n}");

    for case in &switch.cases {
        let Some((arm, _)) = tail.arms.get(case.arm) else { continue };
        let attribute = if stands_alone(arm) { "#[inline(never)]" } else { INLINE };
        let parameters = format!(", __start: __rt::usize, __left: {}", type_of(rule).text);
        function.open(&format!("tail{}_{name}", case.arm + 1), attribute, &parameters);
        function.continue_from_left(arm, case.known);
    }
    function.open(&format!("first_{name}"), INLINE, "");
    function.whole_body();
}
