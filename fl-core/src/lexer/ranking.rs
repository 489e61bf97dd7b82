//! Which tokens match the same texts, and who wins there.
//!
//! All texts that lead to one state of the subset construction are matched by the same tokens. So looking at
//! each state once finds every tie and every token that never wins, and doing so breadth first finds a
//! shortest text that shows it.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::automata::{Dfa, Nfa, ShortestWords, StateId, SubsetKind};
use crate::grammar::{Grammar, Token, TokenId};
use crate::sort::Sort;
use crate::{Diagnostic, Diagnostics, LimitExceeded};

/// The most tokens that a warning names as beating another.
const MAX_RIVALS: usize = 5;

/// The DFA of some tokens, with all that match in each state.
pub(super) struct Matches {
    dfa: Dfa<TokenId>,
    classes: Vec<usize>,
    /// For each state, the tokens that match, strongest first. Those that match the empty text are left out.
    tokens: Vec<Vec<TokenId>>,
    /// Whether each token matches the empty text.
    nullable: Vec<bool>,
    words: ShortestWords,
    /// The most readable byte of each class.
    spelling: Vec<u8>,
}

/// Of two tokens that match the same text, the stronger wins.
fn strength(token: &Token) -> (i32, bool) {
    (token.priority, token.is_literal())
}

/// Whether it makes no difference which of two tokens a text is.
fn are_alike(a: &Token, b: &Token) -> bool {
    [a, b].iter().all(|token| token.skip && token.extension.is_none()) && (a.pop, a.push) == (b.pop, b.push)
}

/// Every byte, those that make better examples first.
fn bytes_by_readability() -> impl Iterator<Item = u8> {
    let plain = [b'a'..=b'z', b'1'..=b'9', b'0'..=b'0', b'A'..=b'Z', b'!'..=b'~', b' '..=b' ', b'\n'..=b'\n'];
    plain.into_iter().chain([0xA1..=0xFF, 0..=0xA0]).flatten()
}

impl Matches {
    pub(super) fn new(grammar: &Grammar, mut nfa: Nfa<TokenId>) -> Result<Self, LimitExceeded> {
        let classes = nfa.merge_symbols();
        let subsets = nfa.determinize(SubsetKind::Important, &grammar.limits)?;
        let matching = |state| subsets.subset(state).into_iter().filter_map(|member| nfa.label(member));
        let mut nullable = vec![false; grammar.tokens.len()];
        matching(subsets.dfa().start()).for_each(|id| nullable[id.index()] = true);
        let ranked = |state| {
            let mut tokens = Vec::new();
            if subsets.dfa().label(state).is_some() {
                tokens.extend(matching(state).filter(|id| !nullable[id.index()]));
                tokens.arrange_by_key(|&id| (Reverse(strength(grammar.token(id))), id));
            }
            tokens
        };
        let tokens = subsets.dfa().states().map(ranked).collect();
        let dfa = subsets.into_dfa();

        let (mut order, mut spelling) = (Vec::new(), vec![None; dfa.symbol_count()]);
        for byte in bytes_by_readability() {
            let class = classes[usize::from(byte)];
            if spelling[class].is_none() {
                spelling[class] = Some(byte);
                order.push(class);
            }
        }
        let (words, spelling) = (dfa.shortest_words(&order), spelling.into_iter().flatten().collect());
        Ok(Self { dfa, classes, tokens, nullable, words, spelling })
    }

    /// The DFA labelled with the winners, and the class of each byte.
    pub(super) fn into_winners(mut self) -> (Dfa<TokenId>, Vec<usize>) {
        for (state, tokens) in self.tokens.iter().enumerate() {
            self.dfa.set_label(StateId::new(state), tokens.first().copied());
        }
        (self.dfa, self.classes)
    }

    /// Each literal that wins over a pattern, that pattern, and the state, which no other text leads to.
    pub(super) fn keywords(&self, grammar: &Grammar) -> Vec<(TokenId, TokenId, StateId)> {
        let is_one_text = |token: &Token| token.literal().is_some() && !token.ignore_case;
        let keyword_at = |state: StateId| {
            let tokens = &self.tokens[state.index()];
            let &winner = tokens.first()?;
            let &host = tokens.iter().find(|&&id| !is_one_text(grammar.token(id)))?;
            let seen = [winner, host]
                .iter()
                .all(|&id| !grammar.token(id).skip && grammar.token(id).extension.is_none());
            (winner != host && seen).then_some((winner, host, state))
        };
        let mut keywords: Vec<_> = self.dfa.states().filter_map(keyword_at).collect();
        keywords.arrange();
        keywords
    }

    /// Reports the faults of the tokens `compiled`, and gives for each token a shortest text on which it wins.
    pub(super) fn check(
        &self,
        grammar: &Grammar,
        compiled: impl Iterator<Item = TokenId>,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Option<String>> {
        let mut records = vec![Record::default(); grammar.tokens.len()];
        let mut ties = FxHashSet::default();
        let is_implied = |token: &Token| grammar.indentation.as_ref().is_some_and(|it| it.span == token.span);
        for &state in self.words.states() {
            let Some((&winner, losers)) = self.tokens[state.index()].split_first() else { continue };
            records[winner.index()].win.get_or_insert(state);
            for &loser in losers {
                let (a, b, record) =
                    (grammar.token(winner), grammar.token(loser), &mut records[loser.index()]);
                if strength(a) != strength(b) {
                    record.loss.get_or_insert(state);
                    record.rivals.push(winner);
                } else {
                    record.tied = true;
                    if !are_alike(a, b) && ties.insert((winner, loser)) {
                        diagnostics.push(tie(a, b, &self.text(state)));
                    }
                }
            }
        }
        for id in compiled {
            let (token, record) = (grammar.token(id), &records[id.index()]);
            if self.nullable[id.index()] {
                diagnostics.push(matches_empty(token));
            } else if record.win.is_none() && !record.tied && !is_implied(token) {
                diagnostics.push(match record.loss {
                    Some(state) => never_wins(grammar, token, &record.rivals, &self.text(state)),
                    None => matches_nothing(token),
                });
            }
        }
        records.iter().map(|record| record.win.map(|state| self.text(state))).collect()
    }

    /// A shortest text that leads to an accepting state. Bytes that are not UTF-8 are written `\xNN`.
    fn text(&self, state: StateId) -> String {
        let word = self.words.word(state).unwrap_or_default();
        let bytes: Vec<u8> = word.iter().map(|&class| self.spelling[class]).collect();
        bytes
            .utf8_chunks()
            .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
            .collect()
    }
}

/// How a token fares against the others.
#[derive(Clone, Default)]
struct Record {
    /// The first states in which it wins and loses.
    win: Option<StateId>,
    loss: Option<StateId>,
    tied: bool,
    /// The tokens that it loses to, once for each state.
    rivals: Vec<TokenId>,
}

fn tie(first: &Token, second: &Token, text: &str) -> Diagnostic {
    let message = format!("{} and {} both match {text:?}", first.describe(), second.describe());
    Diagnostic::error("token-tie", message)
        .with_label(second.pattern_span, format!("this matches {text:?}"))
        .with_label(first.pattern_span, "and so does this")
        .with_help("put `#[priority(n)]` on the one that should win (higher wins, and the default is 0)")
}

fn matches_empty(token: &Token) -> Diagnostic {
    let help = match token.literal() {
        Some(_) => "to match nothing in a rule, leave the alternative empty",
        None => "make it match at least one character, as with `+` in place of `*`",
    };
    Diagnostic::error("empty-token", format!("{} matches the empty string", token.describe()))
        .with_label(token.pattern_span, "the lexer would never get past this")
        .with_help(help)
}

fn matches_nothing(token: &Token) -> Diagnostic {
    Diagnostic::error("impossible-token", format!("{} matches no text at all", token.describe()))
        .with_label(token.pattern_span, "this needs a character from an empty class")
        .with_help("correct the class, or remove the token")
}

fn never_wins(grammar: &Grammar, token: &Token, rivals: &[TokenId], text: &str) -> Diagnostic {
    let mut rivals = rivals.to_vec();
    rivals.arrange();
    rivals.dedup();
    let named: Vec<_> = rivals.iter().take(MAX_RIVALS).map(|&id| grammar.token(id)).collect();
    let mut names = named.iter().map(|rival| rival.describe()).collect::<Vec<_>>().join(" or ");
    if rivals.len() > named.len() {
        names += &format!(" or one of {} more", rivals.len() - named.len());
    }
    let message = format!("{} can never win: it always loses to {names}", token.describe());
    let warning = Diagnostic::warning("shadowed-token", message)
        .with_label(token.span, format!("this loses on every text that it matches, such as {text:?}"))
        .with_help("remove it, or give it a higher `#[priority(n)]`");
    named.iter().fold(warning, |warning, rival| warning.with_label(rival.span, "this beats it"))
}
