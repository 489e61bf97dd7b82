//! Equality and inclusion of languages, with shortest sentences that refute them.
//!
//! Inclusion in a regular language is decidable: the difference is a regular or context-free
//! language, which is empty or has a shortest sentence. Inclusion in a context-free language is not.
//! There the sentences are parsed one by one, shortest first, which proves inclusion only if they end.

mod regular;
mod renaming;

use super::combine::triples::{Keep, product};
use super::{Fa, Sentences, Step, Working};
use crate::bnf::{Bnf, TerminalId};
use crate::earley::{Earley, Outcome};
use crate::{Limit, LimitExceeded, Limits};

/// A language to compare. Its symbols are known by their names.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Language<'a> {
    /// The words of an automaton.
    Regular(&'a Fa),
    /// The sentences of a grammar.
    ContextFree(&'a Bnf),
}

/// Whether one language is within another.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Inclusion {
    /// It is.
    Holds,
    /// It is not, and this is a shortest sentence that shows it.
    Fails(Vec<String>),
    /// A limit ended the search.
    Unknown {
        /// It holds for the sentences that are shorter than this.
        shorter_than: usize,
        /// The limit.
        limit: LimitExceeded,
    },
}

impl Inclusion {
    /// The sentence that refutes it.
    pub fn witness(&self) -> Option<&[String]> {
        if let Inclusion::Fails(witness) = self { Some(witness) } else { None }
    }
}

/// How the left language stands to the right.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// They are the same.
    Equal,
    /// It is a proper subset.
    Subset,
    /// It is a proper superset.
    Superset,
    /// They are not the same, and neither is known to be within the other.
    Different,
    /// They may or may not be the same.
    Unknown,
}

/// The result of [`compare`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether the left language is within the right.
    pub left_in_right: Inclusion,
    /// Whether the right language is within the left.
    pub right_in_left: Inclusion,
}

impl Comparison {
    /// What the two inclusions prove together.
    pub fn relation(&self) -> Relation {
        match (&self.left_in_right, &self.right_in_left) {
            (Inclusion::Holds, Inclusion::Holds) => Relation::Equal,
            (Inclusion::Holds, Inclusion::Fails(_)) => Relation::Subset,
            (Inclusion::Fails(_), Inclusion::Holds) => Relation::Superset,
            (Inclusion::Fails(_), _) | (_, Inclusion::Fails(_)) => Relation::Different,
            _ => Relation::Unknown,
        }
    }
}

/// Tests inclusion both ways.
pub fn compare(left: Language, right: Language, limits: &Limits, working: &mut Working) -> Comparison {
    let [left_in_right, right_in_left] = [(left, right, "first", "second"), (right, left, "second", "first")]
        .map(|(inner, outer, one, other)| {
            working.add(|| Step::Stage(format!("Is the {one} within the {other}?")));
            inclusion(inner, outer, limits, working)
        });
    Comparison { left_in_right, right_in_left }
}

/// Whether `inner` is within `outer`. [`Limit::Length`] bounds the search only if both are infinite
/// and `outer` is a grammar.
pub fn inclusion(inner: Language, outer: Language, limits: &Limits, working: &mut Working) -> Inclusion {
    let mut shorter_than = 0;
    let witness = match (inner, outer) {
        (Language::Regular(inner), Language::Regular(outer)) => {
            regular::witness(inner, outer, limits, working)
        }
        (Language::ContextFree(inner), Language::Regular(outer)) => rejected(inner, outer, limits, working),
        (Language::Regular(inner), Language::ContextFree(outer)) => {
            search(&inner.to_right_grammar(), outer, &mut shorter_than, limits, working)
        }
        (Language::ContextFree(inner), Language::ContextFree(outer)) => {
            search(inner, outer, &mut shorter_than, limits, working)
        }
    };
    let inclusion = match witness {
        Ok(witness) => witness.map_or(Inclusion::Holds, Inclusion::Fails),
        Err(limit) => Inclusion::Unknown { shorter_than, limit },
    };
    working.add(|| {
        Step::Note(match &inclusion {
            Inclusion::Holds => "Yes.".to_owned(),
            Inclusion::Fails(witness) => format!("No: {} is not.", sentence_text(witness)),
            Inclusion::Unknown { .. } => "A limit leaves it open.".to_owned(),
        })
    });
    inclusion
}

/// Symbols with spaces between them, or `ε` for none. A symbol that could be misread is in quotes.
pub fn sentence_text(symbols: &[String]) -> String {
    let mut bnf = Bnf::new("");
    let symbols: Vec<TerminalId> = symbols.iter().map(|name| bnf.terminal(name)).collect();
    bnf.string_text(&symbols)
}

fn names(bnf: &Bnf, sentence: &[TerminalId]) -> Vec<String> {
    sentence.iter().map(|&id| bnf.name(id).to_owned()).collect()
}

/// A shortest sentence that the automaton rejects.
fn rejected(
    bnf: &Bnf,
    fa: &Fa,
    limits: &Limits,
    working: &mut Working,
) -> Result<Option<Vec<String>>, LimitExceeded> {
    let difference = product(&bnf.reduced(), fa, Keep::Rejected, limits, working)?;
    let sentence = difference.shortest_sentences().sentence(difference.start(), limits)?;
    Ok(sentence.map(|sentence| names(&difference, &sentence)))
}

/// The least sentence of `inner` that `outer` lacks. All that are `shorter_than` some length were tried.
fn search(
    inner: &Bnf,
    outer: &Bnf,
    shorter_than: &mut usize,
    limits: &Limits,
    working: &mut Working,
) -> Result<Option<Vec<String>>, LimitExceeded> {
    let (inner, outer) = (inner.reduced(), outer.reduced());
    if renaming::is_renaming([&inner, &outer], limits) {
        working
            .add(|| Step::Note("The useful rules are the same, up to the names of nonterminals.".to_owned()));
        return Ok(None);
    }
    // If either is finite, the sentences end or one of them is a witness.
    let must_end = inner.is_finite_language() || outer.is_finite_language();
    let longest = if must_end { usize::MAX } else { limits.get(Limit::Length) };
    working.add(|| Step::Note("Its sentences are parsed with the other grammar, shortest first.".to_owned()));
    let terminals: Vec<_> = inner.terminals().map(|id| outer.find_terminal(inner.name(id))).collect();
    let (parser, mut work) = (Earley::new(&outer), 0);
    for sentence in Sentences::new(&inner, limits).up_to(longest) {
        let sentence = sentence?;
        if work > 0 && sentence.len() > *shorter_than {
            working.add(|| Step::Note(format!("All that are shorter than {} parse.", sentence.len())));
        }
        *shorter_than = sentence.len();
        work += 1 + sentence.len();
        limits.check(Limit::CompareWork, work)?;
        let input: Option<Vec<_>> = sentence.iter().map(|id| terminals[id.index()]).collect();
        let outcome = input.map(|input| parser.parse(&input, limits)).transpose()?;
        if !matches!(outcome, Some(Outcome::Accepted(_))) {
            return Ok(Some(names(&inner, &sentence)));
        }
    }
    if must_end {
        return Ok(None);
    }
    *shorter_than = longest + 1;
    Err(LimitExceeded { limit: Limit::Length, value: longest })
}
