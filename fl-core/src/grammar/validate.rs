//! Checks that hold for a grammar from any front end: useless symbols, and values.
//!
//! A rule is useful if it is productive (derives some sentence) and an entry reaches it. Both are
//! found with a work list, in linear time; only the brackets within one rule are recursed into.

use super::rule::each_expr;
use super::{Alternative, Count, Expr, ExprKind, Grammar, Rule, RuleId};
use crate::components;
use crate::{Diagnostic, Diagnostics, FileId, Span};

/// How many rules of a cycle a message lists.
const CYCLE_SHOWN: usize = 8;

impl Grammar {
    /// Reports an entry with an empty language and alternatives with no clear value as errors,
    /// and unused tokens and useless rules as warnings.
    pub fn validate(&self, diagnostics: &mut Diagnostics) {
        if self.rules.is_empty() {
            // Tokens alone make a lexer, and none of them is unused.
            if self.tokens.is_empty() {
                diagnostics.push(
                    Diagnostic::error("empty-language", "the grammar has no rules")
                        .with_label(Span::new(FileId::new(0), 0..0), "")
                        .with_help("start with one such as `pub Greeting = \"hello\";`"),
                );
            }
            return;
        }
        let mut found = Diagnostics::new();
        self.check_useless_rules(&mut found);
        self.check_unused_tokens(&mut found);
        for index in 0..self.rules.len() {
            self.check_values(RuleId::new(index), &mut found);
            self.check_operators(RuleId::new(index), &mut found);
            let rule = &self.rules[index];
            if self.method != super::Method::Descent && rule.any_alternative(|it| it.guard.is_some()) {
                let error = Diagnostic::error("guard", "a shift-reduce parser has no guards");
                found.push(
                    error
                        .with_label(rule.name.span, "this rule has one")
                        .with_help("remove it, or the `method`"),
                );
            }
        }
        found.sort();
        diagnostics.extend(found);
    }

    /// For each rule, whether it derives any sentence.
    pub fn productive_rules(&self) -> Vec<bool> {
        let mut circuit = Circuit { gates: Vec::new() };
        circuit.gates.resize_with(self.rules.len(), || Gate { missing: 1, outputs: Vec::new() });
        for (index, rule) in self.rules.iter().enumerate() {
            circuit.connect_alternatives(&rule.alternatives, index);
        }
        circuit.propagate();
        circuit.gates[..self.rules.len()].iter().map(|gate| gate.missing == 0).collect()
    }

    /// For each rule, whether an entry mentions it, directly or through other rules.
    fn reachable_rules(&self) -> Vec<bool> {
        components::reachable(self.rules.len(), self.entries.iter().map(|rule| rule.index()), |rule| {
            let mut uses = Vec::new();
            each_expr(&self.rules[rule].alternatives, &mut |expr| {
                if let ExprKind::Rule(used) = expr.kind {
                    uses.push(used.index());
                }
            });
            uses
        })
    }

    fn check_useless_rules(&self, diagnostics: &mut Diagnostics) {
        let (productive, reachable) = (self.productive_rules(), self.reachable_rules());
        let mut explained = vec![false; self.rules.len()];
        for &entry in self.entries.iter().filter(|entry| !productive[entry.index()]) {
            let message = format!("`{}` matches no input: its language is empty", self.rule(entry).name.text);
            let error = Diagnostic::error("empty-language", message);
            diagnostics.push(self.explain_unproductive(entry, &productive, &mut explained, error));
        }
        for (index, rule) in self.rules.iter().enumerate() {
            let name = &rule.name.text;
            if !reachable[index] {
                diagnostics.push(
                    Diagnostic::warning("unreachable-rule", format!("the rule `{name}` is never used"))
                        .with_label(rule.name.span, "no entry point leads here")
                        .with_help("use it, remove it, or make it an entry point with `pub`"),
                );
            } else if !productive[index] && !explained[index] {
                let warning =
                    Diagnostic::warning("unproductive-rule", format!("the rule `{name}` matches no input"));
                diagnostics.push(self.explain_unproductive(
                    RuleId::new(index),
                    &productive,
                    &mut explained,
                    warning,
                ));
            }
        }
    }

    /// Follows from `start` what each rule lacks, up to a cycle or a rule explained before.
    fn explain_unproductive(
        &self,
        start: RuleId,
        productive: &[bool],
        explained: &mut [bool],
        diagnostic: Diagnostic,
    ) -> Diagnostic {
        let diagnostic = diagnostic.with_label(self.rule(start).name.span, "no derivation of it ever ends");
        let name = |rule: RuleId| self.rule(rule).name.text.as_str();
        let mut path = vec![start];
        explained[start.index()] = true;
        let (last, span) = loop {
            let rule = self.rule(path[path.len() - 1]);
            let Some((next, span)) = obstacle(&rule.alternatives, productive) else {
                return diagnostic
                    .with_note(format!("`{}` has no alternative that can match", rule.name.text));
            };
            if std::mem::replace(&mut explained[next.index()], true) {
                break (next, span);
            }
            path.push(next);
        };
        let Some(cycle_start) = path.iter().position(|&rule| rule == last) else {
            return diagnostic
                .with_label(span, format!("this needs `{}`, which matches no input", name(last)));
        };
        let mut cycle: Vec<&str> = path[cycle_start..].iter().map(|&rule| name(rule)).collect();
        if cycle.len() > CYCLE_SHOWN {
            cycle = [&cycle[..CYCLE_SHOWN - 1], &["..."], &cycle[cycle.len() - 1..]].concat();
        }
        diagnostic
            .with_label(span, format!("this needs `{}` again", name(last)))
            .with_note(format!("there is no way out of the cycle {} -> {}", cycle.join(" -> "), name(last)))
            .with_help(format!("give `{}` an alternative that does not lead back to it", name(last)))
    }

    fn check_unused_tokens(&self, diagnostics: &mut Diagnostics) {
        let mut used = vec![false; self.tokens.len()];
        for rule in &self.rules {
            each_expr(&rule.alternatives, &mut |expr| {
                if let ExprKind::Token(token) = expr.kind {
                    used[token.index()] = true;
                }
            });
        }
        let is_own = |token: &super::Token| !token.skip && !self.imported.contains(&token.span.file());
        for (token, _) in self.tokens.iter().zip(used).filter(|(token, used)| is_own(token) && !used) {
            diagnostics.push(
                Diagnostic::warning("unused-token", format!("the token `{}` is never used", token.symbol()))
                    .with_label(token.span, "the lexer finds it, but no rule accepts it")
                    .with_help("use it, remove it, or make it trivia with `skip`"),
            );
        }
    }

    /// Checks that every alternative of a rule has a value, if and only if the rule has a type.
    pub(crate) fn check_values(&self, rule: RuleId, diagnostics: &mut Diagnostics) {
        let rule = self.rule(rule);
        let Some(ty) = &rule.ty else { return diagnostics.extend(action_without_type(rule)) };
        if !rule.has_value() {
            return;
        }
        for alternative in rule.alternatives.iter().filter(|alternative| alternative.action.is_none()) {
            let values = alternative.items.iter().filter(|item| !self.is_literal(&item.expr)).count();
            let (has, help) = match values {
                1 => continue,
                0 => ("no value".to_owned(), "add an action: `=> { ... }`"),
                _ => (format!("{values} values"), "label them and add an action: `a:X b:Y => { ... }`"),
            };
            diagnostics.push(
                Diagnostic::error("value", format!("this alternative of `{}` has {has}", rule.name.text))
                    .with_label(alternative.span, "")
                    .with_label(ty.span, "it must give one value of this type")
                    .with_note("with no action, the value is that of the one symbol that is not a literal")
                    .with_help(help),
            );
        }
    }
}

fn action_without_type(rule: &Rule) -> Option<Diagnostic> {
    let first_action = |alternatives: &[Alternative]| {
        alternatives.iter().find_map(|alternative| Some(alternative.action.as_ref()?.code.span))
    };
    let mut action = first_action(&rule.alternatives);
    each_expr(&rule.alternatives, &mut |expr| {
        if let ExprKind::Group(alternatives) = &expr.kind {
            action = action.or_else(|| first_action(alternatives));
        }
    });
    let name = &rule.name.text;
    Some(
        Diagnostic::error("value", format!("`{name}` has an action but no type"))
            .with_label(rule.name.span, "")
            .with_label(action?, "the action")
            .with_help(format!("add the type of its value: `{name} -> Type = ...`")),
    )
}

/// What must match for `expr` to match: nothing for `x?` and `x*`, and `x` for `x+`.
fn required(mut expr: &Expr) -> Option<&Expr> {
    while let ExprKind::Repeat(repeat) = &expr.kind {
        expr = Some(&repeat.item).filter(|_| repeat.count == Count::OneOrMore)?;
    }
    Some(expr)
}

/// If every alternative needs an unproductive rule, the use of one in the first.
fn obstacle(alternatives: &[Alternative], productive: &[bool]) -> Option<(RuleId, Span)> {
    let mut first = None;
    for alternative in alternatives {
        let mut needed = alternative.items.iter().filter_map(|item| required(&item.expr));
        let found = needed.find_map(|expr| match &expr.kind {
            ExprKind::Rule(rule) if !productive[rule.index()] => Some((*rule, expr.span)),
            ExprKind::Group(inner) => obstacle(inner, productive),
            _ => None,
        })?;
        first.get_or_insert(found);
    }
    first
}

/// Productivity as Horn clauses, solved by counting (Dowling and Gallier). A rule or group waits
/// for one of its alternatives, and an alternative for all the rules and groups that it requires.
struct Circuit {
    /// The rules come first.
    gates: Vec<Gate>,
}

struct Gate {
    /// How many more inputs must be productive.
    missing: usize,
    outputs: Vec<usize>,
}

impl Circuit {
    fn add(&mut self, missing: usize, output: usize) -> usize {
        self.gates.push(Gate { missing, outputs: vec![output] });
        self.gates.len() - 1
    }

    fn connect_alternatives(&mut self, alternatives: &[Alternative], choice: usize) {
        for alternative in alternatives {
            let sequence = self.add(0, choice);
            for expr in alternative.items.iter().filter_map(|item| required(&item.expr)) {
                match &expr.kind {
                    ExprKind::Rule(rule) => self.gates[rule.index()].outputs.push(sequence),
                    ExprKind::Group(inner) => {
                        let group = self.add(1, sequence);
                        self.connect_alternatives(inner, group);
                    }
                    ExprKind::Token(_) | ExprKind::Repeat(_) => continue,
                }
                self.gates[sequence].missing += 1;
            }
        }
    }

    fn propagate(&mut self) {
        let mut work: Vec<usize> =
            (0..self.gates.len()).filter(|&gate| self.gates[gate].missing == 0).collect();
        while let Some(gate) = work.pop() {
            for output in std::mem::take(&mut self.gates[gate].outputs) {
                let missing = &mut self.gates[output].missing;
                if *missing == 1 {
                    work.push(output);
                }
                *missing = missing.saturating_sub(1);
            }
        }
    }
}
