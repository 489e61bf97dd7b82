//! Messages about rules with parameters: one for a fault in the text, however often it is written out.

use rustc_hash::FxHashSet;

use super::{Grammar, Rule};
use crate::{Diagnostic, Diagnostics, Span};

impl Grammar {
    /// Keeps the first of the messages that say the same of one place in a rule with parameters, and
    /// shows it a use of that rule.
    pub(crate) fn merge_instance_messages(&self, diagnostics: &mut Diagnostics) {
        let instances: Vec<&Rule> = self.rules.iter().filter(|rule| rule.instance.is_some()).collect();
        if instances.is_empty() {
            return;
        }
        let mut seen = FxHashSet::default();
        for mut diagnostic in std::mem::take(diagnostics) {
            let place = diagnostic.span().unwrap_or_default();
            let mut holders = instances.iter().filter(|rule| holds(rule, place)).peekable();
            if holders.peek().is_some() && !seen.insert((diagnostic.code, place)) {
                continue;
            }
            if let Some(rule) = holders.find(|rule| names(&diagnostic, rule)) {
                let span = rule.instance.filter(|&span| diagnostic.labels.iter().all(|it| it.span != span));
                diagnostic = span.into_iter().fold(diagnostic, |it, span| it.with_label(span, "used here"));
            }
            diagnostics.push(diagnostic);
        }
    }
}

fn holds(rule: &Rule, place: Span) -> bool {
    let ends =
        rule.alternatives.iter().map(|it| it.action.as_ref().map_or(it.span, |action| action.code.span));
    let whole = ends.fold(rule.name.span, Span::to);
    whole.file() == place.file() && whole.to(place) == whole
}

fn names(diagnostic: &Diagnostic, rule: &Rule) -> bool {
    diagnostic.message.contains(&format!("`{}`", rule.name.text))
}
