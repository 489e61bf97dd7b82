//! The `.pda` format: the lists of a `.fa` file, `stack` and `acceptance`, and moves `q0 a Z -> q1 A Z`.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;

use rustc_hash::FxHashSet;

use super::{Acceptance, Pda, PdaMove, StackSymbolId};
use crate::automata::StateId;
use crate::theory::lines::{States, Word, keyword, line_span, lines, no_start, not_in_alphabet, quote};
use crate::theory::{Fa, LetterId};
use crate::{Diagnostic, FileId, Limits};

const MOVE_HELP: &str = "write a move as `q0 a Z -> q1 A Z`, with `ε` for nothing and `a b / X Y` to read or pop \
    several; other lines begin with `start`, `accept`, `acceptance`, `stack`, `alphabet` or `states`";

#[derive(Clone, Copy, PartialEq)]
enum List {
    Alphabet,
    States,
    Start,
    Accept,
    Acceptance,
    Stack,
}

/// The list that a line gives, if it is not a move.
fn list(words: &[Word]) -> Option<List> {
    Some(match keyword(words)? {
        "alphabet" => List::Alphabet,
        "states" => List::States,
        "start" => List::Start,
        "accept" if words.len() > 2 && words[1].bare() == Some("by") => List::Acceptance,
        "accept" => List::Accept,
        "acceptance" => List::Acceptance,
        "stack" => List::Stack,
        _ => return None,
    })
}

/// The words that are not `ε`.
fn string<'w, 'a>(words: &'w [Word<'a>]) -> impl Iterator<Item = &'w Word<'a>> {
    words.iter().filter(|word| !word.is_epsilon())
}

impl Pda {
    /// Whether a text has a `start` line and a line that only a `.pda` file has.
    pub fn looks_like(text: &str) -> bool {
        let has = |wanted| lines(text, FileId::default()).flatten().any(|words| list(&words) == Some(wanted));
        has(List::Start) && (has(List::Stack) || has(List::Acceptance))
    }

    /// Reads `text`, the content of a `.pda` file.
    ///
    /// # Errors
    /// The first fault in it, or a limit.
    pub fn read(text: &str, file: FileId, limits: &Limits) -> Result<Self, Diagnostic> {
        let pda = Pda { control: Fa::new(), ..Pda::new("") };
        let mut reader = Reader { pda, states: States::new(limits), given: Vec::new(), pushes: Vec::new() };
        for words in lines(text, file) {
            let words = words?;
            match list(&words) {
                Some(list) => reader.list(list, &words)?,
                None => reader.step(&words)?,
            }
        }
        let Reader { mut pda, given, pushes, .. } = reader;
        if !given.contains(&List::Start) {
            return Err(no_start("automaton", file));
        }
        if !given.contains(&List::Accept) && !given.contains(&List::Acceptance) {
            pda.acceptance = Acceptance::EmptyStack;
        }
        let known = pda.stack_alphabet.to_vec();
        let lengths = known.iter().map(String::len).collect();
        let known = known.iter().map(String::as_str).collect();
        for (index, words) in pushes.iter().enumerate() {
            let names = string(words).flat_map(|word| pushed_symbols(word, &known, &lengths));
            pda.moves[index].push = names.map(|name| pda.stack_symbol(name)).collect();
        }
        Ok(pda)
    }

    /// Stack symbols as in `A Z`, or `ε`.
    pub fn stack_text(&self, symbols: &[StackSymbolId]) -> String {
        joined(symbols.iter().map(|&symbol| word(self.stack_symbol_name(symbol))))
    }

    /// Letters as in `a b`, or `ε`.
    pub fn word_text(&self, letters: &[LetterId]) -> String {
        joined(letters.iter().map(|&letter| word(self.letter_name(letter))))
    }

    /// A move as in `q0 a Z -> q1 A Z`.
    pub fn move_text(&self, step: &PdaMove) -> String {
        self.line(step, &self.state_name(step.from), &self.state_name(step.to), &self.stack_text(&step.push))
    }

    fn line(&self, step: &PdaMove, from: &str, to: &str, push: &str) -> String {
        let between = if step.read.len() > 1 || step.pop.len() > 1 { " / " } else { " " };
        let (read, pop) = (self.word_text(&step.read), self.stack_text(&step.pop));
        format!("{} {read}{between}{pop} -> {} {push}", word(from), word(to))
    }
}

/// The symbols that a pushed word stands for. One that ends in a `known` symbol, such as `AZ`, is
/// cut from the right into the longest known symbols, or else into characters.
fn pushed_symbols<'a>(word: &'a Word, known: &FxHashSet<&str>, lengths: &BTreeSet<usize>) -> Vec<&'a str> {
    let known_end = |text: &str| {
        let mut starts = lengths.range(..=text.len()).rev().map(|length| text.len() - length);
        starts.find(|&start| text.get(start..).is_some_and(|end| known.contains(end)))
    };
    let (mut rest, mut symbols) = (&*word.text, Vec::new());
    if word.is_quoted || known_end(rest).is_none() {
        return vec![rest];
    }
    while let Some((last, _)) = rest.char_indices().next_back() {
        let (before, symbol) = rest.split_at(known_end(rest).unwrap_or(last));
        symbols.push(symbol);
        rest = before;
    }
    symbols.reverse();
    symbols
}

struct Reader<'a> {
    pda: Pda,
    states: States<'a>,
    /// The lists so far. After `alphabet`, nothing else is a letter.
    given: Vec<List>,
    /// What each move pushes, which is read once all that is popped is known.
    pushes: Vec<Vec<Word<'a>>>,
}

impl<'a> Reader<'a> {
    fn list(&mut self, list: List, line: &[Word<'a>]) -> Result<(), Diagnostic> {
        let (words, span) = (&line[1..], line_span(line));
        if matches!(list, List::Start | List::Stack | List::Acceptance) && self.given.contains(&list) {
            return Err(Diagnostic::syntax(
                span,
                format!("there is a second `{}` line", line[0].text),
                "keep one of them",
            ));
        }
        self.states.is_closed &= list != List::States;
        match list {
            List::Alphabet => string(words).for_each(|word| _ = self.pda.letter(&word.text)),
            List::Stack => self.pda.initial_stack = self.symbols(words),
            List::Start => {
                let [state] = words else {
                    return Err(Diagnostic::syntax(
                        span,
                        "expected one start state",
                        "write a line such as `start q0`",
                    ));
                };
                self.pda.start = self.state(state)?;
            }
            List::States | List::Accept => {
                for word in words {
                    let state = self.state(word)?;
                    if list == List::Accept {
                        self.pda.set_accepting(state, true);
                    }
                }
            }
            List::Acceptance => {
                let words: Vec<_> = words.iter().map(|word| &*word.text).collect();
                self.pda.acceptance = match words.join("-").trim_start_matches("by-") {
                    "final-state" | "final" => Acceptance::FinalState,
                    "empty-stack" | "empty" => Acceptance::EmptyStack,
                    "both" => Acceptance::Both,
                    _ => {
                        let help =
                            "write `acceptance final-state`, `acceptance empty-stack` or `acceptance both`";
                        return Err(Diagnostic::syntax(span, "unknown way to accept", help));
                    }
                };
            }
        }
        self.states.is_closed |= list == List::States;
        self.given.push(list);
        Ok(())
    }

    fn step(&mut self, words: &[Word<'a>]) -> Result<(), Diagnostic> {
        let message = "expected a state, what is read and popped, `->`, a state and what is pushed";
        let malformed = || Diagnostic::syntax(line_span(words), message, MOVE_HELP);
        let [[from, taken @ ..], [to, push @ ..]] = words.split(Word::is_arrow).collect::<Vec<_>>()[..]
        else {
            return Err(malformed());
        };
        let (letters, pop) = match taken.split(|word| word.bare() == Some("/")).collect::<Vec<_>>()[..] {
            _ if taken.len() == 2 => taken.split_at(1),
            [letters, pop] => (letters, pop),
            _ => return Err(malformed()),
        };
        let mut read = Vec::new();
        for word in string(letters) {
            if self.given.contains(&List::Alphabet) && self.pda.find_letter(&word.text).is_none() {
                return Err(not_in_alphabet(word));
            }
            read.push(self.pda.letter(&word.text));
        }
        let (from, to, pop) = (self.state(from)?, self.state(to)?, self.symbols(pop));
        self.pda.add_move(PdaMove { from, read, pop, push: Vec::new(), to });
        self.pushes.push(push.to_vec());
        Ok(())
    }

    fn symbols(&mut self, words: &[Word]) -> Vec<StackSymbolId> {
        string(words).map(|word| self.pda.stack_symbol(&word.text)).collect()
    }

    fn state(&mut self, word: &Word<'a>) -> Result<StateId, Diagnostic> {
        if word.is_epsilon() && !self.states.has(word) {
            return Err(Diagnostic::syntax(word.span, "expected a state", MOVE_HELP));
        }
        self.states.get(word, |name| self.pda.add_state(name))
    }
}

/// A name as a word that reads back.
fn word(name: &str) -> Cow<'_, str> {
    if name == "/" || name == "by" { format!("{name:?}").into() } else { quote(name) }
}

fn joined<'a>(words: impl Iterator<Item = Cow<'a, str>>) -> String {
    let words: Vec<_> = words.collect();
    if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
}

/// As in a `.pda` file, such as `empty-stack`.
impl fmt::Display for Acceptance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FinalState => "final-state",
            Self::EmptyStack => "empty-stack",
            Self::Both => "both",
        })
    }
}

/// The text of a `.pda` file.
impl fmt::Display for Pda {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.control.distinct_names();
        let name = |state: StateId| &*names[state.index()];
        let mut list = |keyword, words: &mut dyn Iterator<Item = &str>| {
            writeln!(f, "{keyword}{}", words.flat_map(|name| [" ".into(), word(name)]).collect::<String>())
        };
        let ends = self.moves.iter().flat_map(|step| [step.from, step.to]);
        let mentioned: FxHashSet<_> = ends.chain([self.start]).collect();
        list("alphabet", &mut self.alphabet().iter().map(String::as_str))?;
        if mentioned.len() < self.state_count() {
            list("states", &mut self.states().map(name))?;
        }
        list("start", &mut std::iter::once(name(self.start)))?;
        let mut accepting = self.states().filter(|&state| self.is_accepting(state)).map(name).peekable();
        if accepting.peek().is_some() {
            list("accept", &mut accepting)?;
        }
        writeln!(f, "acceptance {}", self.acceptance)?;
        if !self.initial_stack.is_empty() {
            writeln!(f, "stack {}", self.stack_text(&self.initial_stack))?;
        }
        let popped = self.moves.iter().flat_map(|step| &step.pop);
        let known: FxHashSet<_> = popped.chain(&self.initial_stack).collect();
        for step in &self.moves {
            let push = joined(step.push.iter().map(|symbol| {
                let name = self.stack_symbol_name(*symbol);
                if known.contains(symbol) || name.chars().count() == 1 {
                    word(name)
                } else {
                    format!("{name:?}").into()
                }
            }));
            writeln!(f, "{}", self.line(step, name(step.from), name(step.to), &push))?;
        }
        Ok(())
    }
}
