//! Rules with parameters, and the rules of imported files: those that are written out on demand.
//!
//! A use with new arguments reserves an ordinary rule, named as the use is written. Its body is
//! resolved later, with each parameter standing for its argument, and may reserve more. Uses whose
//! arguments are written alike share one rule, which ends any recursion that does not grow them.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::resolve::{Resolver, defined_twice};
use super::{substitute, syntax};
use crate::grammar::{Alternative, Expr, ExprKind, Name, RuleId};
use crate::{Diagnostic, Limit, LimitExceeded, Span};

/// The rules that are written out on demand.
#[derive(Default)]
pub(super) struct Instances<'a> {
    /// How many other rules there are. These come after them.
    first: usize,
    names: Vec<String>,
    ids: FxHashMap<String, RuleId>,
    pending: VecDeque<Instance<'a>>,
    /// The rule that is being written out.
    current: Option<Instance<'a>>,
    /// How many bytes have been written out.
    bytes: usize,
    /// Whether a limit has ended the expansion.
    stopped: bool,
}

#[derive(Clone)]
struct Instance<'a> {
    source: &'a syntax::Rule,
    arguments: Vec<Expr>,
    first_use: Span,
    /// How many rules with parameters lead to it, itself included.
    generation: usize,
}

impl<'a> Resolver<'a> {
    /// Resolves every rule that is needed, and gives those that are intact.
    pub(super) fn rules(&mut self, file: &'a syntax::File) -> Vec<RuleId> {
        let (lazy, plain): (Vec<_>, Vec<_>) = file.rules.iter().partition(|rule| file.is_on_demand(rule));
        self.instances.first = plain.len();
        let mut intact = Vec::new();
        for rule in plain {
            let id = self.rule(rule);
            intact.extend(self.intact.then_some(id));
        }
        let mut typed = Vec::new();
        let mut used = rustc_hash::FxHashSet::default();
        while let Some(instance) = self.instances.pending.pop_front() {
            self.instances.current = Some(instance.clone());
            used.insert(instance.source.name.span);
            let id = self.rule(instance.source);
            intact.extend(self.intact.then_some(id));
            if !instance.arguments.is_empty() {
                let rule = &mut self.grammar.rules[id.index()];
                rule.name.text.clone_from(&self.instances.names[id.index() - self.instances.first]);
                rule.instance = Some(instance.first_use);
                typed.push((id, instance));
            }
        }
        self.instances.current = None;
        // The rules among the arguments of an instance were reserved before it, so their types are known.
        for (id, Instance { source, arguments, .. }) in typed {
            match substitute::rule_type(&self.grammar, source, &arguments) {
                Ok(ty) => self.grammar.rules[id.index()].ty = ty,
                Err(error) => self.diagnostics.push(*error),
            }
        }
        for rule in lazy {
            self.check_parameters(rule);
            if !used.contains(&rule.name.span) {
                self.check_unused(rule, file);
            }
        }
        intact
    }

    /// What the parameter `name` stands for, if the current rule has one of this name.
    pub(super) fn argument(&self, name: &str, span: Span) -> Option<ExprKind> {
        let Instance { source, arguments, .. } = self.instances.current.as_ref()?;
        let argument = &arguments[source.parameters.iter().position(|parameter| parameter.text == name)?];
        let kind = argument.kind.clone();
        // A literal has a value only in a group of its own.
        let needs_value = source.ty.as_ref().is_some_and(|ty| ty.mentions(name));
        Some(match needs_value && self.grammar.is_literal(argument) {
            true => ExprKind::Group(vec![Alternative::new(vec![Expr::new(kind, span).into()], span)]),
            false => kind,
        })
    }

    /// The rule for `name<arguments>`, written at `span`.
    pub(super) fn call(&mut self, call: &'a syntax::Call, span: Span, depth: usize) -> Option<ExprKind> {
        self.check_depth(depth + 1, span)?;
        let intact = std::mem::replace(&mut self.intact, true);
        let arguments =
            call.arguments.iter().map(|item| self.item(item, Vec::new(), depth + 1).expr).collect();
        let sound = std::mem::replace(&mut self.intact, intact);
        let name = call.name.text.as_str();
        let is_parameter = self.argument(name, span).is_some();
        match self.on_demand(name).filter(|_| !is_parameter) {
            Some(source) if sound => self.instantiate(source, arguments, span),
            Some(_) => None,
            None if is_parameter || self.is_declared(name) => {
                self.diagnostics.push(
                    Diagnostic::error("arguments", format!("`{name}` takes no arguments"))
                        .with_label(span, "")
                        .with_help("only a rule declared like `Parens<T> = ...;` does"),
                );
                None
            }
            None => {
                self.undefined.entry(name).or_default().push(call.name.span);
                None
            }
        }
    }

    /// The rule that `source` becomes with `arguments`, which is reserved if it is new.
    pub(super) fn instantiate(
        &mut self,
        source: &'a syntax::Rule,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Option<ExprKind> {
        if arguments.len() != source.parameters.len() {
            self.diagnostics.push(wrong_arity(source, arguments.len(), span));
            return None;
        }
        let Instances { first, names, .. } = &self.instances;
        let rule_name = |id: RuleId| match id.index().checked_sub(*first) {
            Some(index) => names[index].as_str(),
            None => self.plain_rules[id.index()],
        };
        let name = substitute::instance_name(&self.grammar, &rule_name, &source.name.text, &arguments);
        if let Some(&id) = self.instances.ids.get(&name) {
            return Some(ExprKind::Rule(id));
        }
        let generation = match (&self.instances.current, arguments.is_empty()) {
            (_, true) => 0,
            (outer, false) => 1 + outer.as_ref().map_or(0, |outer| outer.generation),
        };
        let instance = Instance { source, arguments, first_use: span, generation };
        if generation > 0 {
            if self.instances.stopped {
                return None;
            }
            self.spend(&instance, &name).map_err(|exceeded| self.stop(exceeded, &instance)).ok()?;
        }
        let id = RuleId::new(self.instances.first + self.instances.names.len());
        self.instances.ids.insert(name.clone(), id);
        self.instances.names.push(name);
        self.instances.pending.push_back(instance);
        Some(ExprKind::Rule(id))
    }

    fn spend(&mut self, instance: &Instance<'_>, name: &str) -> Result<(), LimitExceeded> {
        let mut bytes = name.len();
        each_name(&instance.source.alternatives, &mut |used, _| {
            let is_parameter = instance.source.parameters.iter().any(|parameter| parameter.text == used);
            bytes += if is_parameter { name.len() } else { used.len() };
        });
        self.instances.bytes += bytes;
        let depth = instance.arguments.iter().map(substitute::depth).fold(instance.generation, usize::max);
        self.grammar.limits.check(Limit::Nesting, depth)?;
        self.grammar.limits.check(Limit::InstanceSize, self.instances.bytes)
    }

    fn stop(&mut self, exceeded: LimitExceeded, instance: &Instance<'_>) {
        self.instances.stopped = true;
        let name = &instance.source.name.text;
        self.diagnostics.push(
            Diagnostic::from(exceeded)
                .with_label(
                    instance.first_use,
                    format!("reached while writing out `{name}` for these arguments"),
                )
                .with_note(
                    "a rule that uses itself with a larger argument, as in `A<T> = A<(T T)>`, never ends",
                )
                .with_help("or, where a rule uses itself, pass its parameters on unchanged"),
        );
    }

    fn check_parameters(&mut self, rule: &syntax::Rule) {
        let mut seen = FxHashMap::default();
        for parameter in &rule.parameters {
            if let Some(first) = seen.insert(&parameter.text, parameter.span) {
                self.diagnostics.push(defined_twice(parameter, first).with_help("rename one of them"));
            }
        }
        if rule.public {
            self.diagnostics.push(
                Diagnostic::error("arguments", "a rule with parameters cannot be an entry point")
                    .with_label(rule.name.span, "")
                    .with_help(format!("add one that uses it: `pub Start = {}<...>;`", rule.name.text)),
            );
        }
    }

    /// Looks up the names of a rule that is never written out.
    fn check_unused(&mut self, rule: &'a syntax::Rule, file: &syntax::File) {
        each_name(&rule.alternatives, &mut |name, span| {
            if !self.is_declared(name) && rule.parameters.iter().all(|parameter| parameter.text != name) {
                self.undefined.entry(name).or_default().push(span);
            }
        });
        let Name { text, span } = &rule.name;
        if !file.is_imported(*span) && !self.diagnostics.has_errors() && self.undefined.is_empty() {
            self.diagnostics.push(
                Diagnostic::warning("unreachable-rule", format!("the rule `{text}` is never used"))
                    .with_label(*span, "no entry point leads here")
                    .with_help("use it or remove it"),
            );
        }
    }
}

fn wrong_arity(source: &syntax::Rule, given: usize, span: Span) -> Diagnostic {
    let (name, parameters) = (&source.name.text, &source.parameters);
    let (takes, form) = match &parameters[..] {
        [] => ("no arguments".to_owned(), name.clone()),
        [only] => ("1 argument".to_owned(), format!("{name}<{}>", only.text)),
        _ => {
            let names: Vec<&str> = parameters.iter().map(|parameter| parameter.text.as_str()).collect();
            (format!("{} arguments", names.len()), format!("{name}<{}>", names.join(", ")))
        }
    };
    Diagnostic::error("arguments", format!("`{name}` takes {takes}"))
        .with_label(span, if given == 0 { "none given".to_owned() } else { format!("{given} given") })
        .with_label(source.name.span, "declared here")
        .with_help(format!("write it as `{form}`, with no space before a `<`"))
}

/// Visits every name that `alternatives` use.
fn each_name<'a>(alternatives: &'a [syntax::Alternative], visit: &mut dyn FnMut(&'a str, Span)) {
    fn walk<'a>(expr: &'a syntax::Expr, visit: &mut dyn FnMut(&'a str, Span)) {
        match &expr.kind {
            syntax::ExprKind::Name(name) => visit(name, expr.span),
            syntax::ExprKind::Call(call) => {
                visit(&call.name.text, call.name.span);
                call.arguments.iter().for_each(|argument| walk(&argument.expr, visit));
            }
            syntax::ExprKind::Group(alternatives) => each_name(alternatives, visit),
            syntax::ExprKind::Repeat(repeat) => {
                walk(&repeat.item, visit);
                repeat.separator.iter().for_each(|(separator, _)| walk(separator, visit));
            }
            _ => {}
        }
    }
    alternatives.iter().flat_map(|alternative| &alternative.items).for_each(|item| walk(&item.expr, visit));
}
