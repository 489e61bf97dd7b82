//! The `.mealy` and `.moore` formats: those of `.fa`, with outputs after a slash.
//!
//! A Mealy machine's move is `q0 a -> q1 / 0` or `q0 a/0 -> q1`. A Moore machine's state is `q0 / 1`.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Transducer, TransducerKind};
use crate::automata::StateId;
use crate::theory::lines::{Word, lines, quote};
use crate::{Diagnostic, FileId, Limit, Limits, Span};

fn error<T>(span: Span, message: impl Into<String>, help: impl Into<String>) -> Result<T, Diagnostic> {
    Err(Diagnostic::error("syntax", message).with_label(span, "").with_help(help))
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
    #[allow(clippy::result_large_err, reason = "it is returned once")]
    pub fn read(kind: TransducerKind, text: &str, file: FileId, limits: &Limits) -> Result<Self, Diagnostic> {
        let (states, unwritten, has_start, has_alphabet, has_states) = Default::default();
        let (machine, limits) = (Self::new(kind), limits.for_automata());
        let mut reader = Reader { machine, states, unwritten, has_start, has_alphabet, has_states, limits };
        for words in lines(text, file) {
            reader.line(&part_at_slashes(words?)?)?;
        }
        if !reader.has_start {
            return error(
                Span::new(file, 0..0),
                "the machine has no start state",
                "add a line such as `start q0`",
            );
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

struct Reader {
    machine: Transducer,
    states: FxHashMap<String, StateId>,
    /// For each state that has no output yet, where it was first named.
    unwritten: Vec<Option<Span>>,
    has_start: bool,
    /// After an `alphabet` line nothing else is a letter, and likewise for `states`.
    has_alphabet: bool,
    has_states: bool,
    limits: Limits,
}

impl Reader {
    fn line(&mut self, words: &[Word]) -> Result<(), Diagnostic> {
        let (span, kind) = (words[0].span.to(words[words.len() - 1].span), self.machine.kind);
        if let Some(named) = title(words) {
            let help = format!("read it with `--from {}`", named.name());
            return if named == kind {
                Ok(())
            } else {
                error(span, format!("expected `{}`", kind.name()), help)
            };
        }
        let is_list = !words.iter().any(|word| word.is_arrow() || is_slash(word));
        match (words[0].bare().filter(|_| is_list).map(|it| it.trim_end_matches(':')), &words[1..]) {
            (Some("alphabet"), letters) => {
                self.has_alphabet = false;
                letters.iter().try_for_each(|letter| self.letter(letter).map(drop))?;
                self.has_alphabet = true;
            }
            (Some("states"), states) => {
                self.has_states = false;
                states.iter().try_for_each(|state| self.state(state).map(drop))?;
                self.has_states = true;
            }
            (Some("start" | "initial"), [state]) if !self.has_start => {
                (self.machine.start, self.has_start) = (self.state(state)?, true);
            }
            (Some("start" | "initial"), _) => {
                return error(span, "the machine must have one start state", "name just one");
            }
            (Some("accept" | "final"), _) => {
                return error(span, "a machine with outputs has no accepting states", "leave the line out");
            }
            _ => self.outputs_or_moves(words, span)?,
        }
        Ok(())
    }

    fn outputs_or_moves(&mut self, words: &[Word], span: Span) -> Result<(), Diagnostic> {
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

    fn output(&mut self, word: &Word, output: &str) -> Result<(), Diagnostic> {
        let state = self.state(word)?.index();
        if self.unwritten[state].take().is_none() && self.machine.outputs[state] != output {
            return error(word.span, format!("`{}` already has another output", word.text), "keep one");
        }
        output.clone_into(&mut self.machine.outputs[state]);
        Ok(())
    }

    fn letter(&mut self, word: &Word) -> Result<crate::theory::LetterId, Diagnostic> {
        if word.is_epsilon() {
            return error(
                word.span,
                "the empty word is not a letter",
                "every move of this machine reads a letter",
            );
        }
        if self.has_alphabet && self.machine.find_letter(&word.text).is_none() {
            let message = format!("`{}` is not in the alphabet", word.text);
            return error(word.span, message, "add it to the `alphabet` line");
        }
        Ok(self.machine.letter(&word.text))
    }

    fn state(&mut self, word: &Word) -> Result<StateId, Diagnostic> {
        if let Some(&state) = self.states.get(&*word.text) {
            return Ok(state);
        }
        if self.has_states {
            return error(
                word.span,
                format!("`{}` is not a state", word.text),
                "add it to the `states` line",
            );
        }
        self.limits.check(Limit::States, self.machine.state_count() + 1)?;
        let state = self.machine.add_state(&*word.text, "");
        self.states.insert(word.text.to_string(), state);
        self.unwritten.push(Some(word.span));
        Ok(state)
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
        let (mut names, mut taken) = (self.names.clone(), FxHashSet::default());
        for name in &mut names {
            while name.is_empty() || !taken.insert(name.clone()) {
                name.push('\'');
            }
        }
        names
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
