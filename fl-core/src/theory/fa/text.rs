//! The `.fa` format: lines that list `alphabet`, `states`, `start` and `accept`, and moves `q0 a b -> q1 q2`.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::FxHashMap;

use super::{Fa, check_moves};
use crate::automata::StateId;
use crate::theory::lines::{Word, lines, quote};
use crate::{Diagnostic, FileId, Limit, Limits, Span};

#[derive(Clone, Copy, PartialEq)]
enum List {
    Alphabet,
    States,
    Start,
    Accept,
}

/// The list that a line gives, if it is not a move.
fn list(words: &[Word]) -> Option<List> {
    let list = match words[0].bare()?.trim_end_matches(':') {
        "alphabet" => List::Alphabet,
        "states" => List::States,
        "start" | "initial" => List::Start,
        "accept" | "final" => List::Accept,
        _ => return None,
    };
    (!words.iter().any(Word::is_arrow)).then_some(list)
}

fn error(span: Span, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
    Diagnostic::error("syntax", message).with_label(span, "").with_help(help)
}

impl Fa {
    /// Whether a text has the `start` and `accept` lines of a `.fa` file.
    pub fn looks_like(text: &str) -> bool {
        let has = |wanted| lines(text, FileId::default()).flatten().any(|words| list(&words) == Some(wanted));
        has(List::Start) && has(List::Accept)
    }

    /// Reads `text`, the content of a `.fa` file.
    ///
    /// # Errors
    /// The first fault in it, or a limit.
    #[allow(clippy::result_large_err, reason = "it is returned once")]
    pub fn read(text: &str, file: FileId, limits: &Limits) -> Result<Self, Diagnostic> {
        let limits = limits.for_automata();
        let mut reader = Reader { fa: Fa::new(), states: FxHashMap::default(), given: Vec::new(), limits };
        for words in lines(text, file) {
            let words = words?;
            match list(&words) {
                Some(list) => reader.list(list, &words[1..])?,
                None => reader.moves(&words)?,
            }
        }
        if reader.fa.starts.is_empty() {
            return Err(error(
                Span::new(file, 0..0),
                "the automaton has no start state",
                "add a line such as `start q0`",
            ));
        }
        Ok(reader.fa)
    }
}

struct Reader<'a> {
    fa: Fa,
    states: FxHashMap<Cow<'a, str>, StateId>,
    /// The lists so far. After `alphabet` or `states`, nothing else is a letter or a state.
    given: Vec<List>,
    limits: Limits,
}

impl<'a> Reader<'a> {
    fn list(&mut self, list: List, words: &[Word<'a>]) -> Result<(), Diagnostic> {
        self.given.retain(|&given| given != list);
        for word in words {
            if list == List::Alphabet {
                if word.is_epsilon() {
                    return Err(error(
                        word.span,
                        "the empty word is not a letter",
                        "leave it out, or put it in quotes",
                    ));
                }
                self.fa.letter(&word.text);
                continue;
            }
            let state = self.state(word)?;
            match list {
                List::Start => self.fa.add_start(state),
                List::Accept => self.fa.set_accepting(state, true),
                List::Alphabet | List::States => {}
            }
        }
        self.given.push(list);
        Ok(())
    }

    fn moves(&mut self, words: &[Word<'a>]) -> Result<(), Diagnostic> {
        let (from, letters, targets) = match words.split(Word::is_arrow).collect::<Vec<_>>()[..] {
            [[from, letters @ ..], targets] if !letters.is_empty() && !targets.is_empty() => {
                (from, letters, targets)
            }
            [[from, _, _]] => (from, &words[1..2], &words[2..]),
            _ => {
                let span = words[0].span.to(words[words.len() - 1].span);
                let help = "write a move as `q0 a -> q1` or `q0 ε -> q1`; other lines begin with `start`, `accept`, `alphabet` or `states`";
                return Err(error(span, "expected a state, letters, `->` and states", help));
            }
        };
        check_moves(self.fa.edges.len() + letters.len().saturating_mul(targets.len()), &self.limits)?;
        let from = self.state(from)?;
        for word in letters {
            let is_new = !word.is_epsilon() && self.fa.find_letter(&word.text).is_none();
            if is_new && self.given.contains(&List::Alphabet) {
                return Err(error(
                    word.span,
                    format!("`{}` is not in the alphabet", word.text),
                    "add it to the `alphabet` line",
                ));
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
        if let Some(&state) = self.states.get(&word.text) {
            return Ok(state);
        }
        if self.given.contains(&List::States) {
            return Err(error(
                word.span,
                format!("`{}` is not a state", word.text),
                "add it to the `states` line",
            ));
        }
        self.limits.check(Limit::States, self.fa.state_count() + 1)?;
        let state = self.fa.add_state(&*word.text);
        self.states.insert(word.text.clone(), state);
        Ok(state)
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
