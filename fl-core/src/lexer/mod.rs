//! From tokens to a longest-match lexer.
//!
//! Each pattern is parsed (`pattern`) and compiled to an NFA over bytes (`thompson`). One subset
//! construction over all of them finds which tokens match the same texts, and `ranking` says who wins there.
//! That DFA is minimised only on demand, with or without its keywords, so a build pays for what it uses.

mod automaton;
pub(crate) mod bounds;
mod lazy;
pub(crate) mod pattern;
mod ranking;
mod rules;
mod scan;
mod thompson;

use std::sync::OnceLock;

pub use automaton::Automaton;
use regex_syntax::hir::Hir;
#[doc(hidden)]
pub use rules::rules;
#[cfg(feature = "theory")]
#[cfg(feature = "theory")]
pub use scan::{Lexeme, Scan};

use self::ranking::Matches;
use self::scan::Layers;
use self::thompson::TooLarge;
use crate::automata::{Dfa, Nfa, StateId};
use crate::grammar::{Grammar, ModeId, TokenId};
use crate::{Diagnostic, Diagnostics, Limit, LimitExceeded};

/// The tokens and skips of a grammar, ready to be run or emitted.
///
/// The longest match wins. On a tie the higher priority wins, and then a literal beats a pattern.
#[derive(Debug, Clone)]
pub struct Lexer {
    /// Not minimal. Each state is labelled with the token that wins there.
    dfa: Dfa<TokenId>,
    /// The symbol of `dfa` for each byte.
    classes: Vec<usize>,
    /// Each keyword, its host and the one state that accepts it, by ascending keyword.
    keywords: Vec<(TokenId, TokenId, StateId)>,
    examples: Vec<Option<String>>,
    /// The other modes. The fields above are those of `main`.
    modes: Vec<Lexer>,
    layers: Layers,
    minimal: OnceLock<Automaton>,
}

/// A smaller automaton that leaves keywords to be looked up by their text.
///
/// Where it matches a host, and the text is that of one of the host's keywords, the token is the keyword.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Keywords {
    /// The minimal automaton without the keywords.
    pub automaton: Automaton,
    /// Each keyword, ascending, with its host: the pattern that wins on its text in `automaton`.
    /// Neither is a skip.
    pub words: Vec<(TokenId, TokenId)>,
}

impl Lexer {
    /// Builds the lexer and reports every fault of the tokens. Gives `None` if one of those is an error.
    pub fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Lexer> {
        let mut found = Diagnostics::new();
        let mut modes = Vec::new();
        for (mode, _) in grammar.modes() {
            let mut of_mode = Diagnostics::new();
            modes.push(Self::build_mode(grammar, mode, &mut of_mode));
            // A token may be in several modes, with the same fault in each.
            let is_new = |it: &Diagnostic| !found.iter().any(|known| known == it);
            let new: Vec<_> = of_mode.into_iter().filter(is_new).collect();
            found.extend(new);
        }
        let lexer = modes.into_iter().collect::<Option<Vec<_>>>().filter(|_| !found.has_errors());
        let lexer = lexer.map(|mut modes| {
            let main = modes.remove(0);
            Lexer { modes, layers: Layers::new(grammar), ..main }
        });
        found.sort();
        diagnostics.extend(found);
        lexer
    }

    fn build_mode(grammar: &Grammar, mode: ModeId, diagnostics: &mut Diagnostics) -> Option<Lexer> {
        let (nfa, patterns) = compile_tokens(grammar, mode, diagnostics);
        let matches = match Matches::new(grammar, nfa) {
            Ok(matches) => matches,
            Err(exceeded) => {
                diagnostics.push(blame(grammar, &patterns, exceeded));
                return None;
            }
        };
        let examples = matches.check(grammar, patterns.iter().map(|(id, _)| *id), diagnostics);
        let keywords = matches.keywords(grammar);
        let (dfa, classes) = matches.into_winners();
        let (modes, layers) = (Vec::new(), Layers::plain(grammar));
        Some(Lexer { dfa, classes, keywords, examples, modes, layers, minimal: OnceLock::new() })
    }

    /// The lexer of one mode's tokens, for its [`automaton`](Self::automaton) and [`keywords`](Self::keywords).
    ///
    /// # Panics
    /// If the grammar has no such mode.
    pub fn mode(&self, mode: ModeId) -> &Lexer {
        mode.index().checked_sub(1).map_or(self, |index| &self.modes[index])
    }

    /// The minimal automaton of all tokens and skips of the mode `main`.
    pub fn automaton(&self) -> &Automaton {
        self.minimal.get_or_init(|| Automaton::minimal(&self.dfa, &self.classes))
    }

    /// Takes out the literals that win over a pattern, as keywords do over identifiers. Gives `None` if there
    /// are none. Each call minimises anew.
    pub fn keywords(&self) -> Option<Keywords> {
        if self.keywords.is_empty() {
            return None;
        }
        let mut dfa = self.dfa.clone();
        for &(_, host, state) in &self.keywords {
            dfa.set_label(state, Some(host));
        }
        let words = self.keywords.iter().map(|&(keyword, host, _)| (keyword, host)).collect();
        Some(Keywords { automaton: Automaton::minimal(&dfa, &self.classes), words })
    }

    /// Splits `input` into tokens, skips and errors, in linear time.
    ///
    /// A byte-order mark at the start of text is passed over, unless a token matches there.
    #[cfg(feature = "theory")]
    #[cfg(feature = "theory")]
    pub fn scan<'a>(&'a self, input: &'a [u8]) -> Scan<'a> {
        Scan::new(std::iter::once(self).chain(&self.modes).map(Lexer::automaton), &self.layers, input)
    }

    /// A shortest text that lexes as exactly this token, as readable as can be. There is none for a token
    /// that never wins, or for the end of the input. Bytes that are not UTF-8 are written `\xNN`.
    pub fn example(&self, token: TokenId) -> Option<String> {
        std::iter::once(self).chain(&self.modes).find_map(|mode| mode.examples.get(token.index())?.clone())
    }
}

/// One NFA for the tokens that are well formed and fit, and their patterns.
fn compile_tokens(
    grammar: &Grammar,
    mode: ModeId,
    diagnostics: &mut Diagnostics,
) -> (Nfa<TokenId>, Vec<(TokenId, Hir)>) {
    let (mut nfa, mut patterns, mut full) = (thompson::empty(), Vec::new(), false);
    let exceeded = LimitExceeded { limit: Limit::States, value: grammar.limits.get(Limit::States) };
    for (index, token) in grammar.tokens.iter().enumerate().filter(|(_, token)| token.modes.contains(&mode)) {
        let Some(hir) = pattern::parse(token, grammar, diagnostics) else { continue };
        let too_large = |remark| Diagnostic::from(exceeded).with_label(token.pattern_span, remark);
        match thompson::add_token(&mut nfa, TokenId::new(index), &hir, exceeded.value) {
            Ok(()) => patterns.push((TokenId::new(index), hir)),
            Err(TooLarge::Alone) => diagnostics.push(too_large(TOO_LARGE)),
            Err(TooLarge::Together) if full => {}
            Err(TooLarge::Together) => {
                full = true;
                diagnostics.push(too_large("the tokens up to this one are too large together"));
            }
        }
    }
    (nfa, patterns)
}

/// For each of the literals `keywords`, the pattern token that would win on its text without it.
pub(crate) fn hosts(grammar: &Grammar, keywords: &[TokenId]) -> Vec<Option<TokenId>> {
    let text = |&keyword: &TokenId| grammar.token(keyword).literal().unwrap_or_default().as_bytes();
    let host = |matching: Vec<TokenId>| {
        let patterns =
            matching.into_iter().filter(|&id| !grammar.token(id).is_literal() && !grammar.token(id).skip);
        patterns.min_by_key(|&id| (std::cmp::Reverse(grammar.token(id).priority), id))
    };
    let texts: Vec<_> = keywords.iter().map(text).collect();
    let mut by_mode = vec![None; grammar.modes().count()];
    let in_its_mode = |(index, &keyword): (usize, &TokenId)| {
        let mode = *grammar.token(keyword).modes.first()?;
        let matching = by_mode[mode.index()].get_or_insert_with(|| {
            compile_tokens(grammar, mode, &mut Diagnostics::new()).0.labels_after(&texts)
        });
        host(matching[index].clone())
    };
    keywords.iter().enumerate().map(in_its_mode).collect()
}

const TOO_LARGE: &str = "this alone needs too large an automaton";

/// The error for a DFA over the limit, placed at a pattern that is over it alone if there is one.
fn blame(grammar: &Grammar, patterns: &[(TokenId, Hir)], exceeded: LimitExceeded) -> Diagnostic {
    let mut suspects = patterns.iter().filter(|(id, _)| !grammar.token(*id).is_literal());
    let last = suspects.clone().next_back().or(patterns.last());
    let culprit = suspects.find(|(id, hir)| {
        let mut alone = thompson::empty();
        patterns.len() == 1
            || thompson::add_token(&mut alone, *id, hir, exceeded.value).is_err()
            || Matches::new(grammar, alone).is_err()
    });
    let remark =
        if culprit.is_some() { TOO_LARGE } else { "this and the other tokens are too large together" };
    match culprit.or(last) {
        Some((id, _)) => Diagnostic::from(exceeded).with_label(grammar.token(*id).pattern_span, remark),
        None => exceeded.into(),
    }
}
