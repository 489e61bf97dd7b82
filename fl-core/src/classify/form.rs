//! The classes that the form of the rules decides.

use super::{Class, Verdict};
use crate::Diagnostic;
use crate::bnf::Symbol;
use crate::phrase::{ChomskyType, Obstacle, PhraseGrammar};

/// Judges any grammar by the form of its rules alone.
///
/// That settles the classes of the Chomsky hierarchy, and the [parsing](Class::PARSING) classes of a
/// grammar that is not context-free. All else is unknown.
pub fn by_form(grammar: &PhraseGrammar, class: Class) -> Verdict {
    let below = |kind| {
        let chomsky = grammar.chomsky();
        chomsky.obstacle.filter(|_| chomsky.kind < kind)
    };
    let not_free = grammar.context_free_obstacle();
    let obstacle = match class {
        Class::ContextSensitive => below(ChomskyType::ContextSensitive),
        Class::ContextFree => not_free,
        Class::Regular => not_free.or_else(|| below(ChomskyType::Regular)),
        Class::RightLinear => not_free.or_else(|| stray(grammar, "before", |rhs| rhs.split_last())),
        Class::LeftLinear => not_free.or_else(|| stray(grammar, "after", |rhs| rhs.split_first())),
        _ if not_free.is_some() && !matches!(class, Class::Finite | Class::Unambiguous) => not_free,
        _ => {
            let message = "the form of the rules does not tell, and only context-free grammars are analysed";
            return Verdict::Unknown(Diagnostic::error("undecided", message));
        }
    };
    let Some(Obstacle { productions, reason, .. }) = obstacle else { return Verdict::YES };
    let spans = productions.into_iter().map(|index| grammar.productions()[index].span);
    Verdict::No(spans.fold(Diagnostic::error("chomsky-type", reason), |it, span| it.with_label(span, "")))
}

/// A rule with a nonterminal in what `split` leaves of its right side.
fn stray(
    grammar: &PhraseGrammar,
    side: &str,
    split: impl Fn(&[Symbol]) -> Option<(&Symbol, &[Symbol])>,
) -> Option<Obstacle> {
    grammar.productions().iter().enumerate().find_map(|(index, production)| {
        let stray = split(&production.rhs)?.1.iter().find_map(|symbol| symbol.nonterminal())?;
        let (rule, name) = (grammar.production_text(index), grammar.symbols().name(stray));
        let reason = format!("`{rule}` has `{name}` {side} another symbol");
        Some(Obstacle { productions: vec![index], reason })
    })
}
