//! The `.fa` format: lines that list `alphabet`, `states`, `start` and `accept`, and moves `q0 a b -> q1 q2`.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::FxHashMap;

use super::{Fa, check_moves};
use crate::automata::StateId;
use crate::suggest::nearest;
use crate::theory::lines::{States, Word, keyword, line_span, lines, no_start, not_in_alphabet, quote};
use crate::{Diagnostic, Diagnostics, FileId, Limits};

const KEYWORDS: [&str; 6] = ["alphabet", "states", "start", "initial", "accept", "final"];

impl Fa {
    /// Whether a text has the `start` and `accept` lines of a `.fa` file.
    pub fn looks_like(text: &str) -> bool {
        let has =
            |wanted| lines(text, FileId::default()).flatten().any(|words| keyword(&words) == Some(wanted));
        has("start") && has("accept")
    }

    /// Warns of each line of `text`, from which this was read, that is a move with no arrow but may be
    /// a misspelt list: its first word is near a keyword, and is a state that nothing leads to.
    pub fn warn_of_near_keywords(&self, text: &str, file: FileId, diagnostics: &mut Diagnostics) {
        let mut is_entered = vec![false; self.state_count()];
        let entered = self.edges.iter().map(|edge| edge.to).chain(self.starts.iter().copied());
        entered.for_each(|state| is_entered[state.index()] = true);
        let suspects: FxHashMap<_, _> = self
            .states()
            .filter(|state| !is_entered[state.index()])
            .filter_map(|state| {
                let name = self.state_name(state);
                let keyword = nearest(name.trim_end_matches(':'), KEYWORDS)?;
                Some((name, keyword))
            })
            .collect();
        if suspects.is_empty() {
            return;
        }
        for words in lines(text, file).flatten() {
            let is_bare_move = words.len() == 3 && keyword(&words).is_some_and(|it| !KEYWORDS.contains(&it));
            if let Some(keyword) = words[0].bare().filter(|_| is_bare_move).and_then(|it| suspects.get(it)) {
                let message = format!("this line is read as a move from the state `{}`", words[0].text);
                let warning = Diagnostic::warning("near-keyword", message).with_label(words[0].span, "");
                diagnostics.push(
                    warning
                        .with_help(format!("did you mean `{keyword}`? If it is a move, write it with `->`")),
                );
            }
        }
    }

    /// Reads `text`, the content of a `.fa` file.
    ///
    /// # Errors
    /// The first fault in it, or a limit.
    pub fn read(text: &str, file: FileId, limits: &Limits) -> Result<Self, Diagnostic> {
        let limits = limits.for_automata();
        let mut reader = Reader { fa: Fa::new(), states: States::new(&limits), has_alphabet: false, limits };
        for words in lines(text, file) {
            let words = words?;
            match keyword(&words) {
                Some("alphabet") => reader.alphabet(&words[1..])?,
                Some(keyword @ ("states" | "start" | "accept")) => reader.list(keyword, &words[1..])?,
                _ => reader.moves(&words)?,
            }
        }
        if reader.fa.starts.is_empty() {
            return Err(no_start("automaton", file));
        }
        Ok(reader.fa)
    }
}

struct Reader<'a> {
    fa: Fa,
    states: States<'a>,
    /// After an `alphabet` line nothing else is a letter.
    has_alphabet: bool,
    limits: Limits,
}

impl<'a> Reader<'a> {
    fn alphabet(&mut self, words: &[Word]) -> Result<(), Diagnostic> {
        for word in words {
            if word.is_epsilon() {
                let help = "leave it out, or put it in quotes";
                return Err(Diagnostic::syntax(word.span, "the empty word is not a letter", help));
            }
            self.fa.letter(&word.text);
        }
        self.has_alphabet = true;
        Ok(())
    }

    fn list(&mut self, keyword: &str, words: &[Word<'a>]) -> Result<(), Diagnostic> {
        self.states.is_closed &= keyword != "states";
        for word in words {
            let state = self.state(word)?;
            match keyword {
                "start" => self.fa.add_start(state),
                "accept" => self.fa.set_accepting(state, true),
                _ => {}
            }
        }
        self.states.is_closed |= keyword == "states";
        Ok(())
    }

    fn moves(&mut self, words: &[Word<'a>]) -> Result<(), Diagnostic> {
        let (from, letters, targets) = match words.split(Word::is_arrow).collect::<Vec<_>>()[..] {
            [[from, letters @ ..], targets] if !letters.is_empty() && !targets.is_empty() => {
                (from, letters, targets)
            }
            [[from, _, _]] => (from, &words[1..2], &words[2..]),
            _ => {
                let span = line_span(words);
                let help = "write a move as `q0 a -> q1` or `q0 ε -> q1`; other lines begin with `start`, `accept`, `alphabet` or `states`";
                return Err(Diagnostic::syntax(span, "expected a state, letters, `->` and states", help));
            }
        };
        check_moves(self.fa.edges.len() + letters.len().saturating_mul(targets.len()), &self.limits)?;
        let from = self.state(from)?;
        for word in letters {
            let is_new = !word.is_epsilon() && self.fa.find_letter(&word.text).is_none();
            if is_new && self.has_alphabet {
                return Err(not_in_alphabet(word));
            }
            let letter = (!word.is_epsilon()).then(|| self.fa.letter(&word.text));
            for target in targets {
                let to = self.state(target)?;
                self.fa.add_edge(from, letter, to);
            }
        }
        Ok(())
    }

    fn state(&mut self, word: &Word<'a>) -> Result<StateId, Diagnostic> {
        self.states.get(word, |name| self.fa.add_state(name))
    }
}

impl Fa {
    /// The name of each state, with primes added where two would be alike.
    pub fn distinct_names(&self) -> Vec<Cow<'_, str>> {
        let mut names: Vec<_> = self.states().map(|state| self.state_name(state)).collect();
        if !self.names.is_empty() {
            let mut taken = rustc_hash::FxHashSet::default();
            for name in &mut names {
                while !taken.insert(name.clone()) {
                    name.to_mut().push('\'');
                }
            }
        }
        names
    }
}

/// The text of a `.fa` file, with a line for each state and letter.
impl fmt::Display for Fa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names = self.distinct_names();
        for name in names.iter_mut().take(self.names.len()) {
            *name = quote(name).into_owned().into();
        }
        let letters: Vec<_> = self.alphabet.iter().map(|letter| quote(letter)).collect();
        let name = |state: StateId| &*names[state.index()];
        let mut list = |keyword, words: &mut dyn Iterator<Item = &str>| {
            f.write_str(keyword)?;
            for word in words {
                f.write_str(" ")?;
                f.write_str(word)?;
            }
            f.write_str("\n")
        };
        let mut is_mentioned = self.accepting.clone();
        let ends = self.edges.iter().flat_map(|edge| [edge.from, edge.to]);
        ends.chain(self.starts.iter().copied()).for_each(|state| is_mentioned[state.index()] = true);
        list("alphabet", &mut letters.iter().map(|letter| &**letter))?;
        if self.starts.is_empty() {
            return f.write_str("start q0\naccept\n");
        }
        if is_mentioned.contains(&false) {
            list("states", &mut self.states().map(name))?;
        }
        list("start", &mut self.starts.iter().copied().map(name))?;
        list("accept", &mut self.states().filter(|&state| self.is_accepting(state)).map(name))?;
        for edges in self.moves().edges.chunk_by(|a, b| (a.from, a.letter) == (b.from, b.letter)) {
            let letter = edges[0].letter.map_or("ε", |letter| &letters[letter.index()]);
            list(
                name(edges[0].from),
                &mut [letter, "->"].into_iter().chain(edges.iter().map(|edge| name(edge.to))),
            )?;
        }
        Ok(())
    }
}
