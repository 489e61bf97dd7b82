//! The classes that no parsing method defines: the Chomsky hierarchy, finiteness and ambiguity.

use std::cell::OnceCell;

use super::{Class, Classifier, Verdict, by_form};
use crate::Diagnostic;
use crate::ambiguity::{self, Ambiguity, Proof};
use crate::bnf::Bnf;
use crate::phrase::{Chomsky, PhraseGrammar};

/// The classes whose members are unambiguous. Operator precedence, which cannot tell one nonterminal
/// from another, is not among them.
const DETERMINISTIC: [Class; 7] = [
    Class::Ll(None),
    Class::Lr0,
    Class::Slr1,
    Class::Lalr1,
    Class::Lr1,
    Class::SimplePrecedence,
    Class::WeakPrecedence,
];

/// What a [`Classifier`] keeps for these classes.
#[derive(Debug)]
pub(super) struct Findings {
    ambiguity: OnceCell<Ambiguity>,
    /// A grammar with no sentence, all of whose rules are useless but still have a form.
    barren: Option<PhraseGrammar>,
}

impl Findings {
    pub(super) fn new(bnf: &Bnf) -> Self {
        Self { ambiguity: OnceCell::new(), barren: bnf.is_empty_language().then(|| bnf.into()) }
    }
}

impl Classifier<'_> {
    /// Its place in the Chomsky hierarchy. A grammar with no sentence keeps its rules for this.
    pub fn chomsky(&self) -> Chomsky {
        self.phrases().chomsky()
    }

    /// Whether it is ambiguous: by a deterministic class, or else by a [search](crate::ambiguity).
    pub fn ambiguity(&self) -> &Ambiguity {
        let proof = |verdict: &dyn Fn(Class) -> Option<Verdict>| {
            DETERMINISTIC.into_iter().find_map(|class| match (class, verdict(class)?) {
                (Class::Ll(_), Verdict::Yes { k }) => Some(Class::Ll(k)),
                (_, Verdict::Yes { .. }) => Some(class),
                _ => None,
            })
        };
        let proved = |class| Ambiguity::Unambiguous(Proof::Class(class));
        self.language.ambiguity.get_or_init(|| {
            let automaton = OnceCell::new();
            // LALR(1) is cheap and settles most grammars. The dearer classes wait for the search to fail.
            let cheap = |class| {
                if class == Class::Lalr1 {
                    Some(self.remembered(class, &automaton))
                } else {
                    self.known(class)
                }
            };
            proof(&cheap).map(proved).unwrap_or_else(|| match ambiguity::search(&self.bnf, &self.limits) {
                unknown @ Ambiguity::Unknown { .. } => {
                    proof(&|it| Some(self.remembered(it, &automaton))).map_or(unknown, proved)
                }
                settled => settled,
            })
        })
    }

    pub(super) fn judge_language(&self, class: Class) -> Verdict {
        match class {
            Class::Finite => Verdict::unless(self.infinite()),
            Class::Unambiguous => Verdict::unless(self.ambiguous()),
            _ => by_form(&self.phrases(), class),
        }
    }

    fn phrases(&self) -> PhraseGrammar {
        self.language.barren.clone().unwrap_or_else(|| (&self.bnf).into())
    }

    fn infinite(&self) -> Option<Diagnostic> {
        let recursion = self.bnf.pumping_recursion()?;
        let name = self.bnf.name(recursion.nonterminal);
        let message = format!("`{name}` repeats by {}", recursion.text(&self.bnf));
        let span = self.bnf.production(recursion.productions[0]).span;
        Some(Diagnostic::error("infinite", message).with_label(span, "each round makes the sentence longer"))
    }

    fn ambiguous(&self) -> Option<Diagnostic> {
        match self.ambiguity() {
            Ambiguity::Unambiguous(_) => None,
            Ambiguity::Ambiguous(witness) => Some(witness.diagnostic(&self.bnf)),
            Ambiguity::Unknown { up_to, limit } => {
                let mut diagnostic = Diagnostic::from(*limit);
                diagnostic.notes.extend(up_to.map(|n| format!("no sentence up to length {n} has two trees")));
                Some(diagnostic)
            }
        }
    }
}
