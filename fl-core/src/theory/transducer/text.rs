//! The `.mealy` and `.moore` formats: those of `.fa`, with outputs after a slash.
//!
//! A Mealy machine's move is `q0 a -> q1 / 0` or `q0 a/0 -> q1`. A Moore machine's state is `q0 / 1`.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::FxHashSet;

use super::{Transducer, TransducerKind};
use crate::automata::StateId;
use crate::theory::lines::{States, Word, keyword, line_span, lines, no_start, not_in_alphabet, quote};
use crate::theory::{LetterId, primed};
use crate::{Diagnostic, FileId, Limits, Span};

fn error<T>(span: Span, message: impl Into<String>, help: impl Into<String>) -> Result<T, Diagnostic> {
    Err(Diagnostic::syntax(span, message, help))
}

fn is_slash(word: &Word) -> bool {
    word.bare() == Some("/")
}

/// The kind that a line names, if it does nothing else.
fn title(words: &[Word]) -> Option<TransducerKind> {
    let [word] = words else { return None };
    let kinds = [TransducerKind::Mealy, TransducerKind::Moore];
    kinds.into_iter().find(|kind| word.bare().is_some_and(|it| it.eq_ignore_ascii_case(kind.name())))
}

/// The words of a line, with each unquoted slash as a word of its own.
fn part_at_slashes(line: Vec<Word<'_>>) -> Result<Vec<Word<'_>>, Diagnostic> {
    let mut words = Vec::new();
    for word in line {
        if word.is_quoted || !word.text.contains('/') {
            words.push(word);
            continue;
        }
        if word.text.contains("/\"") {
            return error(word.span, "a quote follows a slash directly", "put a space between them");
        }
        let mut at = word.span.range().start;
        for piece in word.text.split('/').flat_map(|piece| ["/", piece]).skip(1).filter(|it| !it.is_empty()) {
            let span = Span::new(word.span.file(), at..at + piece.len());
            words.push(Word { text: piece.to_owned().into(), is_quoted: false, span });
            at += piece.len();
        }
    }
    Ok(words)
}

/// The words before a closing `/ OUTPUT`, and that output.
fn with_output<'w, 'a>(words: &'w [Word<'a>]) -> (&'w [Word<'a>], Option<&'w str>) {
    match words {
        [rest @ .., slash, output] if is_slash(slash) && !is_slash(output) && !output.is_arrow() => {
            (rest, Some(if output.is_epsilon() { "" } else { &output.text }))
        }
        _ => (words, None),
    }
}

impl Transducer {
    /// The kind that a text names in its first line.
    pub fn kind_of(text: &str) -> Option<TransducerKind> {
        title(&lines(text, FileId::default()).next()?.ok()?)
    }

    /// Reads `text`, the content of a `.mealy` or `.moore` file.
    ///
    /// # Errors
    /// The first fault in it, or a limit.
    pub fn read(kind: TransducerKind, text: &str, file: FileId, limits: &Limits) -> Result<Self, Diagnostic> {
        let (machine, states) = (Self::new(kind), States::new(limits));
        let mut reader =
            Reader { machine, states, unwritten: Vec::new(), has_start: false, has_alphabet: false };
        for words in lines(text, file) {
            reader.line(&part_at_slashes(words?)?)?;
        }
        if !reader.has_start {
            return Err(no_start("machine", file));
        }
        let mut unwritten = reader.unwritten.iter().zip(&reader.machine.names);
        match unwritten.find_map(|(span, name)| Some(((*span)?, name))) {
            Some((span, name)) if kind == TransducerKind::Moore => {
                let help = format!("add a line such as `{} / 0`, with `ε` for no output", word(name));
                error(span, format!("the state `{name}` has no output"), help)
            }
            _ => Ok(reader.machine),
        }
    }
}

struct Reader<'a> {
    machine: Transducer,
    states: States<'a>,
    /// For each state that has no output yet, where it was first named.
    unwritten: Vec<Option<Span>>,
    has_start: bool,
    /// After an `alphabet` line nothing else is a letter.
    has_alphabet: bool,
}

impl<'a> Reader<'a> {
    fn line(&mut self, words: &[Word<'a>]) -> Result<(), Diagnostic> {
        let (span, kind) = (line_span(words), self.machine.kind);
        if let Some(named) = title(words) {
            let help = format!("read it with `--from {}`", named.name());
            return if named == kind {
                Ok(())
            } else {
                error(span, format!("expected `{}`", kind.name()), help)
            };
        }
        match (keyword(words).filter(|_| !words.iter().any(is_slash)), &words[1..]) {
            (Some("alphabet"), letters) => {
                self.has_alphabet = false;
                letters.iter().try_for_each(|letter| self.letter(letter).map(drop))?;
                self.has_alphabet = true;
            }
            (Some("states"), states) => {
                self.states.is_closed = false;
                states.iter().try_for_each(|state| self.state(state).map(drop))?;
                self.states.is_closed = true;
            }
            (Some("start"), [state]) if !self.has_start => {
                (self.machine.start, self.has_start) = (self.state(state)?, true);
            }
            (Some("start"), _) => {
                return error(span, "the machine must have one start state", "name just one");
            }
            (Some("accept"), _) => {
                return error(span, "a machine with outputs has no accepting states", "leave the line out");
            }
            _ => self.outputs_or_moves(words, span)?,
        }
        Ok(())
    }

    fn outputs_or_moves(&mut self, words: &[Word<'a>], span: Span) -> Result<(), Diagnostic> {
        let is_mealy = self.machine.kind == TransducerKind::Mealy;
        let parts: Vec<_> = words.split(Word::is_arrow).map(with_output).collect();
        let has_stray_slash = parts.iter().any(|(words, _)| words.iter().any(is_slash));
        let (from, letters, to, output) = match parts[..] {
            [(states @ [_, ..], Some(output))] if !is_mealy && !has_stray_slash => {
                return states.iter().try_for_each(|state| self.output(state, output));
            }
            [([from, letters @ ..], before), ([to], after)]
                if !letters.is_empty()
                    && !has_stray_slash
                    && before.iter().chain(&after).count() == usize::from(is_mealy) =>
            {
                (from, letters, to, before.or(after).unwrap_or_default())
            }
            _ if is_mealy => {
                let help = "write a move as `q0 a -> q1 / 0`; other lines begin with `start`, `alphabet` or `states`";
                return error(span, "expected a state, letters, `->`, a state, `/` and an output", help);
            }
            _ => {
                let help = "write a move as `q0 a -> q1` and an output as `q0 / 1`; other lines begin with `start`, `alphabet` or `states`";
                return error(span, "expected a move or a state's output", help);
            }
        };
        let (source, target) = (self.state(from)?, self.state(to)?);
        for word in letters {
            let letter = self.letter(word)?;
            if !self.machine.add_move(source, letter, target, output) {
                let message = format!("`{}` already has another move on `{}`", from.text, word.text);
                return error(word.span, message, "keep one: the machine must be deterministic");
            }
        }
        Ok(())
    }

    fn output(&mut self, word: &Word<'a>, output: &str) -> Result<(), Diagnostic> {
        let state = self.state(word)?.index();
        if self.unwritten[state].take().is_none() && self.machine.outputs[state] != output {
            return error(word.span, format!("`{}` already has another output", word.text), "keep one");
        }
        output.clone_into(&mut self.machine.outputs[state]);
        Ok(())
    }

    fn letter(&mut self, word: &Word) -> Result<LetterId, Diagnostic> {
        if word.is_epsilon() {
            return error(
                word.span,
                "the empty word is not a letter",
                "every move of this machine reads a letter",
            );
        }
        if self.has_alphabet && self.machine.find_letter(&word.text).is_none() {
            return Err(not_in_alphabet(word));
        }
        Ok(self.machine.letter(&word.text))
    }

    fn state(&mut self, word: &Word<'a>) -> Result<StateId, Diagnostic> {
        self.states.get(word, |name| {
            self.unwritten.push(Some(word.span));
            self.machine.add_state(name, "")
        })
    }
}

/// A name or an output as a word that reads back.
fn word(text: &str) -> Cow<'_, str> {
    match text {
        "" => "ε".into(),
        _ if text.contains('/') => format!("{text:?}").into(),
        _ => quote(text),
    }
}

impl Transducer {
    /// The name of each state, with primes added where two would be alike.
    pub fn distinct_names(&self) -> Vec<String> {
        let mut taken = FxHashSet::default();
        let mut is_taken = |name: &str| name.is_empty() || !taken.insert(name.to_owned());
        self.names.iter().map(|name| primed(name, &mut is_taken)).collect()
    }
}

/// The text of a `.mealy` or `.moore` file.
impl fmt::Display for Transducer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_mealy = self.kind == TransducerKind::Mealy;
        let names: Vec<_> = self.distinct_names().iter().map(|name| word(name).into_owned()).collect();
        let letters: Vec<_> = self.alphabet.iter().map(|letter| word(letter)).collect();
        write!(f, "{}\nalphabet", self.kind.name())?;
        letters.iter().try_for_each(|letter| write!(f, " {letter}"))?;
        if is_mealy && self.states().any(|state| self.moves(state).next().is_none()) {
            write!(f, "\nstates {}", names.join(" "))?;
        }
        writeln!(f, "\nstart {}", names[self.start.index()])?;
        for (state, name) in self.states().zip(&names) {
            if !is_mealy {
                writeln!(f, "{name} / {}", word(self.state_output(state)))?;
            }
            for (letter, to, output) in self.moves(state) {
                write!(f, "{name} {} -> {}", letters[letter.index()], names[to.index()])?;
                if is_mealy { writeln!(f, " / {}", word(output)) } else { writeln!(f) }?;
            }
        }
        Ok(())
    }
}
