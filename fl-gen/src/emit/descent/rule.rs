//! The function of one rule. It follows the plan's control flow, beside the grammar's items, and makes
//! only the values that something uses.

use fl_core::grammar::{Alternative, Code, Count, Expr, ExprKind, Repeat, RuleId, TokenId};
use fl_core::plan::detail::{Body, DecisionId, Loop, SiteId, Step};

use super::Parser;
use super::decision::{Case, Switch};
use super::inline::{nests, stands_alone};
use super::lists::value_type;
use crate::emit::INLINE;
use crate::emit::action::{Actions, Matched, Wanted, type_of};
use crate::emit::state::take;
use crate::emit::writer::{Writer, put};

pub(super) fn emit(w: &mut Writer, parser: &Parser<'_>, id: RuleId) {
    let mut function = Function::new(w, parser, id);
    function.open(&parser.functions[id.index()], if parser.inlining.merges(id) { INLINE } else { "" }, "");
    function.whole_body(false);
}

/// A point inside some alternatives.
#[derive(Clone)]
struct Place<'a> {
    alternatives: &'a [Alternative],
    wanted: Wanted<'a>,
    /// The items so far.
    values: Vec<Matched>,
    /// The variable that holds the offset at which the alternatives begin.
    start: Option<String>,
}

/// Writes the functions of one rule.
pub(super) struct Function<'a, 'w> {
    pub(super) w: &'w mut Writer,
    parser: &'a Parser<'a>,
    rule: RuleId,
    variables: usize,
    /// The next token, where a decision has just seen it.
    known: Option<TokenId>,
    /// Whether the open function is copied into a loop, so that arms that nest are kept out of it.
    is_copied: bool,
    /// Arms whose functions are still to be written.
    set_aside: Vec<Arm<'a>>,
}

/// An arm of a rule's opening choice that has a function of its own.
struct Arm<'a> {
    name: String,
    body: &'a Body,
    known: Option<TokenId>,
    /// The index and type of the item that the function gives, if it leaves the action to its caller.
    list: Option<(usize, Code)>,
}

impl<'a, 'w> Function<'a, 'w> {
    pub(super) fn new(w: &'w mut Writer, parser: &'a Parser<'a>, rule: RuleId) -> Self {
        Self { w, parser, rule, variables: 0, known: None, is_copied: false, set_aside: Vec::new() }
    }

    fn has_context(&self) -> bool {
        self.parser.descent.contexts(self.rule) > 1
    }

    /// What one function of the rule hands on to another.
    pub(super) fn arguments(&self) -> &'static str {
        if self.has_context() { "__p, __depth, __context" } else { "__p, __depth" }
    }

    /// Begins a function that takes those arguments, and then `more`.
    pub(super) fn open(&mut self, name: &str, attribute: &str, more: &str) {
        self.open_for(&type_of(self.parser.plan.grammar().rule(self.rule)), name, attribute, more);
    }

    fn open_for(&mut self, result: &Code, name: &str, attribute: &str, more: &str) {
        let context = if self.has_context() { ", __context: __rt::usize" } else { "" };
        self.w.line(format!("\n{attribute}").trim_end());
        let head = format!("fn {name}(__p: &mut Self, __depth: __rt::usize{context}{more}) -> __rt::Option<");
        self.parser.actions.quote(self.w, result, &head, ">");
        self.w.line("{");
    }

    fn beginning(&self) -> Place<'a> {
        let rule = self.parser.plan.grammar().rule(self.rule);
        Place {
            alternatives: &rule.alternatives,
            wanted: Wanted::Rule(rule),
            values: Vec::new(),
            start: None,
        }
    }

    /// Ends the open function with all the alternatives that are not left-recursive.
    pub(super) fn whole_body(mut self, copied: bool) {
        self.is_copied = copied;
        if self.parser.descent.contexts(self.rule) == 0 {
            self.w.line("__rt::None");
        } else {
            self.body(self.parser.descent.body(self.rule), self.beginning());
        }
        self.w.line("}");
        self.is_copied = false;
        for Arm { name, body, known, list } in std::mem::take(&mut self.set_aside) {
            let mut place = self.beginning();
            self.known = known;
            if let Some((index, ty)) = list {
                self.open_for(&ty, &name, "#[inline(never)]", "");
                self.steps(body, &mut place);
                put!(self.w, "__rt::Some({})", place.values[index].value);
            } else {
                self.open(&name, "#[inline(never)]", "");
                self.body(body, place);
            }
            self.w.line("}");
        }
    }

    /// Ends the open function with an alternative whose first item is `__left` and began at `__start`.
    pub(super) fn continue_from_left(&mut self, arm: &'a Body, known: Option<TokenId>) {
        self.known = known;
        if self.parser.tracks_end {
            self.w.line("let __left_end = __p.end;");
        }
        let left = Matched { value: "__left".into(), span: "__rt::span(__start, __left_end)".into() };
        self.body(arm, Place { values: vec![left], start: Some("__start".into()), ..self.beginning() });
        self.w.line("}");
    }

    /// Ends the open function with the value of a binary operator between `__left` and `__right`.
    pub(super) fn join_operands(&mut self, arm: &Body) {
        let rule = self.parser.plan.grammar().rule(self.rule);
        let values =
            ["__left", "", "__right"].map(|value| Matched { value: value.into(), span: String::new() });
        let alternative = &rule.alternatives[arm.alternatives[0]];
        self.parser.actions.value(
            self.w,
            alternative,
            Wanted::Rule(rule),
            &values,
            "__rt::span(__start, __p.end)",
        );
        self.w.line("}");
    }

    fn variable(&mut self) -> String {
        self.variables += 1;
        format!("__{}", self.variables)
    }

    /// Writes the rest of a block, whose value is that of the alternative.
    fn body(&mut self, body: &'a Body, mut place: Place<'a>) {
        let Some(&first) = body.alternatives.first() else { return self.w.line("return __rt::None;") };
        self.steps(body, &mut place);
        match &body.choice {
            Some((decision, arms)) => self.choice(*decision, arms, &place),
            None => {
                let span = format!("__rt::span({}, __p.end)", place.start.as_deref().unwrap_or("0"));
                self.parser.actions.value(
                    self.w,
                    &place.alternatives[first],
                    place.wanted,
                    &place.values,
                    &span,
                );
            }
        }
        self.known = None;
    }

    /// Writes the statements for the items that the alternatives of `body` share.
    fn steps(&mut self, body: &'a Body, place: &mut Place<'a>) {
        let actions = self.parser.actions;
        let here = || body.alternatives.iter().map(|&index| &place.alternatives[index]);
        let is_opening = place.values.is_empty() && body.steps.is_empty() && body.choice.is_some();
        if place.start.is_none() && !is_opening && here().any(Actions::needs_span) {
            let start = self.variable();
            put!(self.w, "let {start} = __p.cursor.start;");
            place.start = Some(start);
        }
        let needs: Vec<Vec<bool>> =
            here().map(|alternative| actions.needs(alternative, place.wanted)).collect();
        let Some(alternative) = here().next() else { return };
        let spanned: Vec<Vec<bool>> = here().map(Actions::spanned_items).collect();
        if let Some(guard) = body.guard {
            put!(self.w, "if !Self::guard_{}(__p) {{\nreturn __rt::None;\n}}", guard.index());
        }
        for step in &body.steps {
            let index = place.values.len();
            let edges =
                spanned.iter().any(|spanned| spanned[index]).then(|| (self.variable(), self.variable()));
            if let Some((start, _)) = &edges {
                put!(self.w, "let {start} = __p.cursor.start;");
            }
            let value =
                self.step(step, &alternative.items[index].expr, needs.iter().any(|needs| needs[index]));
            let span = edges.map(|(start, end)| {
                put!(self.w, "let {end} = __p.end;");
                format!("__rt::span({start}, {end})")
            });
            place.values.push(Matched { value, span: span.unwrap_or_default() });
        }
    }

    /// The index and type of a list that is all that the action of an arm needs.
    ///
    /// In a rule that is merged into its callers, such an action runs there, beside those of the leaves. Were
    /// one arm's value returned through memory, the optimiser would pass those of the leaves through it too.
    fn sole_list(&self, arm: &Body) -> Option<(usize, Code)> {
        let (rule, actions) = (self.parser.plan.grammar().rule(self.rule), self.parser.actions);
        let (&[index], None, true) =
            (&arm.alternatives[..], &arm.choice, self.parser.inlining.merges(self.rule))
        else {
            return None;
        };
        let alternative = Some(&rule.alternatives[index]).filter(|it| !Actions::needs_span(it))?;
        let needs = actions.needs(alternative, Wanted::Rule(rule));
        let mut needed = alternative.items.iter().enumerate().filter(|it| needs[it.0]);
        let (Some((index, item)), None) = (needed.next(), needed.next()) else { return None };
        let is_list = matches!(&item.expr.kind, ExprKind::Repeat(repeat) if repeat.count != Count::Optional);
        Some((index, Code::new(value_type(actions, &item.expr).filter(|_| is_list)?, alternative.span)))
    }

    /// Writes the call of an arm that gets a function of its own.
    fn call_arm(&mut self, case: &Case, body: &'a Body, place: &Place<'a>) {
        let name = format!("arm{}_{}", case.arm + 1, self.parser.functions[self.rule.index()]);
        let (call, list) = (format!("Self::{name}({})", self.arguments()), self.sole_list(body));
        if let Some((index, _)) = list {
            let mut values = vec![Matched::default(); body.steps.len()];
            values[index].value = "__list".to_string();
            put!(
                self.w,
                "{} => {{\nlet __rt::Some(__list) = {call} else {{ return __rt::None }};",
                case.pattern
            );
            self.parser.actions.value(
                self.w,
                &place.alternatives[body.alternatives[0]],
                place.wanted,
                &values,
                "",
            );
            self.w.line("}");
        } else {
            put!(self.w, "{} => {call},", case.pattern);
        }
        self.set_aside.push(Arm { name, body, known: case.known, list });
    }

    fn choice(&mut self, decision: DecisionId, arms: &'a [Body], place: &Place<'a>) {
        let switch = Switch::new(self.parser, self.rule, decision);
        let opens_rule = place.values.is_empty() && matches!(place.wanted, Wanted::Rule(_));
        put!(self.w, "match {} {{", switch.subject);
        for case in &switch.cases {
            let arm = &arms[case.arm];
            if opens_rule && (stands_alone(arm) || self.is_copied && nests(self.parser.descent, arm)) {
                self.call_arm(case, arm, place);
            } else {
                put!(self.w, "{} => {{", case.pattern);
                self.known = case.known;
                self.body(arm, place.clone());
                self.w.line("}");
            }
        }
        self.w.line(if switch.is_total { "}" } else { "_ => return __rt::None,\n}" });
    }

    /// Writes the statements that match an item, and returns the variable with its value if `needed`.
    fn step(&mut self, step: &'a Step, expr: &'a Expr, needed: bool) -> String {
        let value = if needed { self.variable() } else { String::new() };
        let binding = if needed { format!("let {value} = ") } else { String::new() };
        match (step, &expr.kind) {
            (Step::Token(token), _) => self.token(*token, &value),
            (Step::Call(rule, site), _) => self.call(*rule, *site, &value),
            (Step::Group(body), ExprKind::Group(alternatives)) => {
                let wanted = if needed { Wanted::Group } else { Wanted::Nothing };
                put!(self.w, "{binding}{{");
                self.body(body, Place { alternatives, wanted, values: Vec::new(), start: None });
                self.w.line("};");
            }
            (Step::Repeat(plan), ExprKind::Repeat(repeat)) => self.repeat(plan, repeat, &binding),
            _ => unreachable!("a plan has the form of its grammar"),
        }
        self.known = None;
        value
    }

    fn token(&mut self, token: TokenId, value: &str) {
        self.parser.used.borrow_mut().takes.sites[token.index()] += 1;
        if self.known != Some(token) {
            put!(self.w, "if __p.cursor.kind != {} {{\nreturn __rt::None;\n}}", self.parser.kind(token));
        }
        take(self.w, self.parser.actions, token, value);
        if self.parser.tracks_end {
            self.w.line("__p.end = __to;");
        }
    }

    fn call(&mut self, rule: RuleId, site: SiteId, value: &str) {
        let invocation = self.parser.enter_site(self.w, self.rule, rule, site);
        let value = if value.is_empty() { "_" } else { value };
        // In a debug build `?` would take room in the frame for two more copies of the value.
        put!(self.w, "let __rt::Some({value}) = __Parser::{invocation} else {{ return __rt::None }};");
    }

    /// A condition that holds if the repetition goes on.
    fn goes_on(&mut self, decision: DecisionId) -> String {
        let condition;
        (condition, self.known) = Switch::new(self.parser, self.rule, decision).goes_on();
        condition
    }

    fn repeat(&mut self, plan: &'a Loop, repeat: &'a Repeat, binding: &str) {
        let needed = !binding.is_empty();
        let condition = plan.enter.map(|enter| format!("if {} ", self.goes_on(enter)));
        put!(self.w, "{binding}{}{{", condition.as_deref().unwrap_or(""));
        let (full, empty) = if repeat.count == Count::Optional {
            (format!("__rt::Some({})", self.step(&plan.item, &repeat.item, needed)), "__rt::None")
        } else {
            (self.list(plan, repeat, needed), "__rt::Vec::new()")
        };
        match (needed, condition) {
            (false, _) => self.w.line("};"),
            (true, None) => put!(self.w, "{full}\n}};"),
            (true, Some(_)) => put!(self.w, "{full}\n}} else {{\n{empty}\n}};"),
        }
    }

    /// Writes the loop of a list that has an item, and returns an expression for the list.
    fn list(&mut self, plan: &'a Loop, repeat: &'a Repeat, needed: bool) -> String {
        let list = self.variable();
        let stack =
            needed.then(|| self.parser.used.borrow_mut().stacks.for_item(self.parser.actions, &repeat.item));
        match &stack {
            Some(Some(stack)) => put!(self.w, "let {list} = {stack}.len();"),
            Some(None) => put!(self.w, "let mut {list} = __rt::Vec::new();"),
            None => {}
        }
        self.w.line("loop {");
        // Each round is entered by the same decision, or else nothing is known of its first token.
        if plan.enter.is_none() || plan.enter != plan.resume.or(plan.again) {
            self.known = None;
        }
        let item = self.step(&plan.item, &repeat.item, needed);
        if let Some(stack) = &stack {
            put!(self.w, "__rt::push(&mut {}, {item});", stack.as_ref().unwrap_or(&list));
        }
        let more = plan.again.map_or("false".to_string(), |again| self.goes_on(again));
        put!(self.w, "let __more = {more};\nif !__more {{\nbreak;\n}}");
        if let (Some(step), Some(separator)) = (&plan.separator, &repeat.separator) {
            self.step(step, &separator.expr, false);
        }
        if let Some(resume) = plan.resume {
            let more = self.goes_on(resume);
            put!(self.w, "let __more = {more};\nif !__more {{\nbreak;\n}}");
        }
        self.w.line("}");
        stack.flatten().map_or(list.clone(), |stack| format!("__rt::end_list(&mut {stack}, {list})"))
    }
}
