//! The function of one rule. It follows the plan's control flow, beside the grammar's items, and makes
//! only the values that something uses.

use fl_core::grammar::{Alternative, Count, Expr, ExprKind, Repeat, RuleId, TokenId};
use fl_core::plan::detail::{Body, DecisionId, Loop, SiteId, Step};

use super::Parser;
use super::decision::{Switch, by_context};
use super::inline::{nests, stands_alone};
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
    is_copied: bool,
    /// Arms whose functions are still to be written.
    set_aside: Vec<(String, (&'a Body, Option<TokenId>))>,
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
        let context = if self.has_context() { ", __context: __rt::usize" } else { "" };
        self.w.line(format!("\n{attribute}").trim_end());
        let head = format!("fn {name}(__p: &mut Self, __depth: __rt::usize{context}{more}) -> __rt::Option<");
        self.parser.actions.quote(self.w, &type_of(self.parser.plan.grammar().rule(self.rule)), &head, ">");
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

    /// Ends the open function with all the alternatives that are not left-recursive. If it is
    /// `copied` into a loop, those that nest are kept out of it.
    pub(super) fn whole_body(mut self, copied: bool) {
        self.is_copied = copied;
        if self.parser.descent.contexts(self.rule) == 0 {
            self.w.line("__rt::None");
        } else {
            self.body(self.parser.descent.body(self.rule), self.beginning());
        }
        self.w.line("}");
        self.is_copied = false;
        for (name, (arm, known)) in std::mem::take(&mut self.set_aside) {
            self.open(&name, "#[inline(never)]", "");
            self.known = known;
            self.body(arm, self.beginning());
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
        let Some(alternative) = here().next() else { return self.w.line("return __rt::None;") };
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
        match &body.choice {
            Some((decision, arms)) => self.choice(*decision, arms, &place),
            None => {
                let span = format!("__rt::span({}, __p.end)", place.start.as_deref().unwrap_or("0"));
                actions.value(self.w, alternative, place.wanted, &place.values, &span);
            }
        }
        self.known = None;
    }

    fn choice(&mut self, decision: DecisionId, arms: &'a [Body], place: &Place<'a>) {
        let switch = Switch::new(self.parser, self.rule, decision);
        let opens_rule = place.values.is_empty() && matches!(place.wanted, Wanted::Rule(_));
        put!(self.w, "match {} {{", switch.subject);
        for case in &switch.cases {
            let arm = &arms[case.arm];
            if opens_rule && (stands_alone(arm) || self.is_copied && nests(self.parser.descent, arm)) {
                let name = format!("arm{}_{}", case.arm + 1, self.parser.functions[self.rule.index()]);
                put!(self.w, "{} => Self::{name}({}),", case.pattern, self.arguments());
                self.set_aside.push((name, (arm, case.known)));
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
        let descent = self.parser.descent;
        let contexts =
            (0..descent.contexts(self.rule)).map(|context| descent.callee_context(site, context).to_string());
        let context = by_context(&contexts.collect::<Vec<_>>());
        if descent.nests(site) {
            self.w.line("let __below = __p.deeper(__depth)?;");
        }
        let least = descent.operand(site).map_or(0, |operand| operand.least_level);
        let depth = if descent.nests(site) { "__below" } else { "__depth" };
        // In a debug build `?` would take room in the frame for two more copies of the value.
        let (call, value) =
            (self.parser.call(rule, depth, &context, least), if value.is_empty() { "_" } else { value });
        put!(self.w, "let __rt::Some({value}) = {call} else {{ return __rt::None }};");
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
