//! The search for a shortest ambiguous sentence.
//!
//! Ambiguity is undecidable, so the search is bounded by [`Limit::Length`] and
//! [`Limit::AmbiguityWork`]. It goes by length, and so knows how far it came. If the work runs out, a
//! second search looks for any short ambiguous phrase, which finds those that lie deep in a grammar.
//! Earley's parser replays each sentence and gives its trees.
//!
//! For a right- or left-linear grammar the question is decidable, and no length bounds the answer.
//!
//! [`Classifier::ambiguity`](crate::classify::Classifier::ambiguity) also draws on the deterministic classes.

mod context;
mod linear;
mod search;
mod sets;
mod trees;

use self::context::Contexts;
use self::search::{Order, Outcome, Search};
use crate::bnf::{Bnf, Derivation, NonterminalId, Symbol, TerminalId};
use crate::classify::Class;
use crate::earley::{self, Earley};
use crate::{Diagnostic, Limit, LimitExceeded, Limits};

/// Whether some sentence has two trees. Two entries that share a sentence do not count.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Ambiguity {
    /// One has.
    Ambiguous(Witness),
    /// None has.
    Unambiguous(Proof),
    /// The search stopped.
    Unknown {
        /// No sentence of at most this length has; `None` if not even ε was covered.
        up_to: Option<usize>,
        /// What stopped it.
        limit: LimitExceeded,
    },
}

/// Why a grammar is unambiguous.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// It is in this deterministic class.
    Class(Class),
    /// Every way for two trees to differ was followed to its end, as it can be in a finite language.
    Exhaustion,
    /// It is right- or left-linear, and no two paths through its rules spell one sentence.
    Regular,
}

/// A sentence with two trees.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The sentence.
    pub sentence: Vec<TerminalId>,
    /// Two leftmost derivations of it.
    pub derivations: [Derivation; 2],
    /// Where they part.
    pub nonterminal: NonterminalId,
    /// Whether it is proved that no shorter sentence is ambiguous.
    pub shortest: bool,
}

impl Witness {
    /// The two trees in one line each, as in `S(S(a) "+" S(a))`. A subtree that both have is
    /// shortened to its root and its terminals.
    pub fn trees(&self, bnf: &Bnf) -> [String; 2] {
        trees::bracketed(bnf, &self.derivations)
    }

    pub(crate) fn diagnostic(&self, bnf: &Bnf) -> Diagnostic {
        let [first, second] = self.trees(bnf);
        let message = format!("`{}` has two trees", bnf.string_text(&self.sentence));
        let mut diagnostic = Diagnostic::error("ambiguous", message)
            .with_note(format!("first tree:  {first}"))
            .with_note(format!("second tree: {second}"));
        let [one, other] = self.derivations.each_ref().map(Derivation::productions);
        if let Some((&one, &other)) = one.iter().zip(other).find(|(one, other)| one != other) {
            for (id, ordinal) in [(one, "first"), (other, "second")] {
                let remark = format!("the {ordinal} tree takes `{}`", bnf.production_text(id));
                diagnostic = diagnostic.with_label(bnf.production(id).span, remark);
            }
        }
        diagnostic
    }
}

/// Searches a reduced grammar.
pub(crate) fn search(bnf: &Bnf, limits: &Limits) -> Ambiguity {
    if bnf.is_empty_language() {
        return Ambiguity::Unambiguous(Proof::Exhaustion);
    }
    let contexts = Contexts::new(bnf);
    match bnf.linear_side().map(|side| linear::shortest_ambiguous(bnf, side, limits)) {
        Some(Ok(None)) => return Ambiguity::Unambiguous(Proof::Regular),
        Some(Ok(Some((entry, sentence)))) => {
            let form: Vec<Symbol> = sentence.iter().map(|&id| id.into()).collect();
            return match replay(bnf, &contexts, entry, &form, limits) {
                Ok(witness) => Ambiguity::Ambiguous(Witness { shortest: true, ..witness }),
                Err(limit) => Ambiguity::Unknown { up_to: form.len().checked_sub(1), limit },
            };
        }
        Some(Err(_)) | None => {}
    }
    let run = |order| Search::new(bnf, &contexts, limits).run(order);
    let (entry, form, least) = match run(Order::Sentence) {
        Outcome::Exhausted => return Ambiguity::Unambiguous(Proof::Exhaustion),
        Outcome::Found(entry, form) => {
            let length = form.iter().map(|&symbol| contexts.length(symbol)).sum();
            (entry, form, length)
        }
        Outcome::Stopped(least, limit) => match (limit.limit != Limit::Length).then(|| run(Order::Phrase)) {
            Some(Outcome::Found(entry, form)) => (entry, form, least),
            _ => return Ambiguity::Unknown { up_to: least.checked_sub(1), limit },
        },
    };
    match replay(bnf, &contexts, entry, &form, limits) {
        Ok(witness) => Ambiguity::Ambiguous(Witness { shortest: witness.sentence.len() <= least, ..witness }),
        Err(limit) => Ambiguity::Unknown { up_to: least.checked_sub(1), limit },
    }
}

fn replay(
    bnf: &Bnf,
    contexts: &Contexts<'_>,
    entry: NonterminalId,
    form: &[Symbol],
    limits: &Limits,
) -> Result<Witness, LimitExceeded> {
    let mut sentence = Vec::new();
    for &symbol in form {
        match symbol {
            Symbol::Terminal(id) => sentence.push(id),
            Symbol::Nonterminal(id) => {
                sentence.extend(contexts.shortest.sentence(id, limits)?.unwrap_or_default())
            }
        }
    }
    let earley::Outcome::Accepted(earley::Parse { derivation, ambiguity: Some(second), .. }) =
        Earley::with_start(bnf, entry).parse(&sentence, limits)?
    else {
        unreachable!("the search derived `{}` in two ways", bnf.string_text(&sentence))
    };
    let derivations = [derivation, second.derivation];
    Ok(Witness { sentence, derivations, nonterminal: second.nonterminal, shortest: false })
}
