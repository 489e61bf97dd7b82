//! Membership for grammars of type 0 and 1.
//!
//! Rules are applied to the start symbol and undone in the word until the two searches meet. A form is
//! dropped if it has more of something than the word has, and no rule takes any of that away. For a
//! grammar of type 1 that holds of the length, so the forms are finitely many and the search decides.

use super::two_way_search::{Direction, shortest_path};
use super::{Step, Working};
use crate::bnf::{Symbol, TerminalId};
use crate::phrase::{ChomskyType, PhraseGrammar};
use crate::{LimitExceeded, Limits};

/// One step of a derivation in a [`PhraseGrammar`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rewriting {
    /// An index into [`PhraseGrammar::productions`].
    pub production: usize,
    /// The sentential form after the step.
    pub form: Vec<Symbol>,
}

impl PhraseGrammar {
    /// A shortest derivation of `word`, or none if there is provably none.
    /// [`Limit::SearchWork`](crate::Limit::SearchWork) bounds the search.
    pub fn derivation(
        &self,
        word: &[TerminalId],
        limits: &Limits,
        working: &mut Working,
    ) -> Result<Option<Vec<Rewriting>>, LimitExceeded> {
        let bnf = self.symbols();
        let terminals = bnf.terminals().len();
        let code = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(id) => id.index() as u32,
            Symbol::Nonterminal(id) => (terminals + id.index()) as u32,
        };
        let encode = |symbols: &[Symbol]| symbols.iter().map(code).collect::<Vec<_>>();
        let rules: Vec<_> = self.productions().iter().map(|it| [encode(&it.lhs), encode(&it.rhs)]).collect();
        let target: Vec<_> = word.iter().map(|&id| code(&id.into())).collect();
        let is_type_1 = self.chomsky().kind == ChomskyType::ContextSensitive;
        let longest = if is_type_1 { word.len().max(1) } else { usize::MAX };
        let caps = terminal_caps(&rules, &target, terminals);

        let mut next = Vec::new();
        let sources = [(0, vec![code(&bnf.start().into())])];
        let path = shortest_path(&sources, &target, limits, |search, direction, form| {
            let is_forward = direction == Direction::Forward;
            for (index, [lhs, rhs]) in rules.iter().enumerate() {
                let (old, new) = if is_forward { (lhs, rhs) } else { (rhs, lhs) };
                search.spend(1 + form.len() / 4)?;
                // In type 1 an erasing rule is `S -> ε`, and then S only ever stands alone.
                let is_idle = is_type_1 && old.is_empty() && !form.is_empty();
                if is_idle || old.len() > form.len() || form.len() - old.len() + new.len() > longest {
                    continue;
                }
                for at in (0..=form.len() - old.len()).filter(|&at| form[at..].starts_with(old)) {
                    next.clear();
                    for part in [&form[..at], new, &form[at + old.len()..]] {
                        next.extend_from_slice(part);
                    }
                    let is_over =
                        |&it: &u32| caps.get(it as usize).is_some_and(|&cap| count(&next, it) > cap);
                    if is_forward && new.iter().any(is_over) {
                        break;
                    }
                    search.reach(index, &next)?;
                }
            }
            Ok(())
        })?;
        let Some(path) = path else { return Ok(None) };

        let symbols: Vec<Symbol> =
            bnf.terminals().map(Symbol::from).chain(bnf.nonterminals().map(Symbol::from)).collect();
        let steps = path[1..].iter().map(|(production, form)| Rewriting {
            production: *production,
            form: form.iter().map(|&it| symbols[it as usize]).collect(),
        });
        let steps: Vec<_> = steps.collect();
        working.add(|| Step::Stage("A shortest derivation".to_owned()));
        working.add(|| self.derivation_table(&steps));
        Ok(Some(steps))
    }

    fn derivation_table(&self, steps: &[Rewriting]) -> Step {
        let bnf = self.symbols();
        let mut rows = vec![
            vec!["Form".to_owned(), "By".to_owned()],
            vec![bnf.symbol_text(bnf.start()).into_owned(), String::new()],
        ];
        rows.extend(
            steps.iter().map(|it| vec![bnf.string_text(&it.form), self.production_text(it.production)]),
        );
        Step::Table(rows)
    }
}

fn count(form: &[u32], symbol: u32) -> usize {
    form.iter().filter(|&&it| it == symbol).count()
}

/// How often each terminal can stand in a form that derives `word`.
fn terminal_caps(rules: &[[Vec<u32>; 2]], word: &[u32], terminals: usize) -> Vec<usize> {
    let mut caps = vec![0; terminals];
    word.iter().for_each(|&it| caps[it as usize] += 1);
    for [lhs, rhs] in rules {
        for &symbol in lhs {
            if (symbol as usize) < terminals && count(lhs, symbol) > count(rhs, symbol) {
                caps[symbol as usize] = usize::MAX;
            }
        }
    }
    caps
}
