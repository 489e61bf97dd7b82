//! The `.tm` format: lines that give `tapes`, `blank`, `alphabet`, `states`, `start`, `accept` and `input`,
//! and moves `q0 a -> q1 b R`. A file of one word holds a machine in a [compact](super::compact) notation.

use std::borrow::Cow;
use std::fmt;

use super::{Action, Move, Read, TapeSymbol, Tm, Transition, code, compact};
use crate::automata::StateId;
use crate::theory::Diagram;
use crate::theory::lines::{self, States, Word, line_span, lines, no_start, quote};
use crate::{Diagnostic, FileId, Limits};

const KEYWORDS: [&str; 7] = ["tapes", "blank", "alphabet", "states", "start", "accept", "input"];
const MOST_TAPES: usize = 64;

/// The keyword of a line that is not a move.
fn keyword<'a>(words: &'a [Word]) -> Option<&'a str> {
    lines::keyword(words).filter(|keyword| KEYWORDS.contains(keyword))
}

fn movement(word: &Word) -> Option<Move> {
    match word.bare()? {
        "L" | "left" => Some(Move::Left),
        "R" | "right" => Some(Move::Right),
        "S" | "N" | "stay" => Some(Move::Stay),
        _ => None,
    }
}

impl Tm {
    /// Whether a text is a table such as `1RB1LB_1LA1RZ`, or has a `start` line and moves that all end in
    /// a state and a direction.
    pub fn looks_like(text: &str) -> bool {
        let lines: Vec<_> = lines(text, FileId::default()).flatten().collect();
        if let [line] = &lines[..] {
            return matches!(&line[..], [word] if compact::read(word).is_ok());
        }
        let has = |wanted: &[&str]| {
            lines.iter().any(|words| keyword(words).is_some_and(|word| wanted.contains(&word)))
        };
        let mut moves = lines.iter().filter(|words| keyword(words).is_none()).peekable();
        let is_move = |words: &Vec<Word>| matches!(&words[..], [_, _, _, .., before, last] if !before.is_arrow() && movement(last).is_some());
        has(&["start"]) && (has(&["blank", "tapes"]) || (moves.peek().is_some() && moves.all(is_move)))
    }

    /// Reads `text`, the content of a `.tm` file: lines, a table such as `1RB1LB_1LA1RZ`, or a [code](Tm::encode).
    ///
    /// # Errors
    /// The first fault in it, or a limit.
    pub fn read(text: &str, file: FileId, limits: &Limits) -> Result<Self, Diagnostic> {
        let lines = lines(text, file).collect::<Result<Vec<_>, _>>()?;
        let words = || lines.iter().flatten();
        if !lines.is_empty()
            && words().all(|word| !word.is_quoted && word.text.chars().all(|c| c == 'a' || c == 'b'))
        {
            return code::decode(words(), file, limits);
        }
        match &lines[..] {
            [line]
                if line.len() == 1 && line[0].text.starts_with(|c: char| c.is_ascii_digit() || c == '-') =>
            {
                return compact::read(&line[0]);
            }
            _ => {}
        }
        let mut reader = Reader { tm: empty_machine(&lines)?, states: States::new(limits), start: None };
        for words in &lines {
            match keyword(words) {
                Some(keyword) => reader.list(keyword, &words[1..])?,
                None => reader.moves(words)?,
            }
        }
        reader.tm.set_start(reader.start.ok_or_else(|| no_start("machine", file))?);
        Ok(reader.tm)
    }
}

/// A machine with the tapes and the blank that the lines give, wherever they do.
fn empty_machine(lines: &[Vec<Word>]) -> Result<Tm, Diagnostic> {
    let setting = |name: &str, example: &str| {
        let mut value = None;
        for words in lines.iter().filter(|words| keyword(words) == Some(name)) {
            if words.len() != 2 || value.replace(&words[1]).is_some() {
                return Err(Diagnostic::syntax(
                    line_span(words),
                    format!("`{name}` is given once, with one value"),
                    format!("write it as {example}"),
                ));
            }
        }
        Ok(value)
    };
    let tapes = setting("tapes", "`tapes 2`")?.map_or(Ok(1), |word| {
        let count = word.text.parse().ok().filter(|count| (1..=MOST_TAPES).contains(count));
        count.ok_or_else(|| {
            Diagnostic::syntax(
                word.span,
                "expected the number of tapes",
                format!("give one from 1 to {MOST_TAPES}"),
            )
        })
    })?;
    Ok(Tm::new(tapes, setting("blank", "`blank 0` or `blank \"#\"`")?.map_or("_", |word| &word.text)))
}

struct Reader<'a> {
    tm: Tm,
    states: States<'a>,
    start: Option<StateId>,
}

impl<'a> Reader<'a> {
    fn list(&mut self, keyword: &str, words: &'a [Word]) -> Result<(), Diagnostic> {
        match keyword {
            "tapes" | "blank" => {}
            "alphabet" | "input" => {
                let words = words.iter().filter(|word| keyword == "alphabet" || !word.is_epsilon());
                let symbols = words.map(|word| self.symbol(word)).collect::<Result<Vec<_>, _>>()?;
                let list = if keyword == "input" { &mut self.tm.input } else { &mut self.tm.input_alphabet };
                list.get_or_insert_default().extend(symbols);
            }
            _ => {
                self.states.is_closed &= keyword != "states";
                for word in words {
                    let state = self.state(word)?;
                    match keyword {
                        "accept" => self.tm.set_accepting(state, true),
                        "start" if self.start.replace(state).is_some() => {
                            return Err(Diagnostic::syntax(
                                word.span,
                                "a machine has one start state",
                                "leave this one out",
                            ));
                        }
                        _ => {}
                    }
                }
                self.states.is_closed |= keyword == "states";
            }
        }
        Ok(())
    }

    fn moves(&mut self, words: &'a [Word]) -> Result<(), Diagnostic> {
        let tapes = self.tm.tape_count;
        let malformed = || {
            let help = match tapes {
                1 => "write a move as `q0 a -> q1 b R`; `#` begins a comment unless it is in quotes, and several tapes need a line such as `tapes 2`".to_owned(),
                _ => format!("give {tapes} of each, as `q0 a _ -> q1 a b R S` does for two tapes"),
            };
            Diagnostic::syntax(
                line_span(words),
                "expected a state, what is read, `->`, a state, what is written and a direction",
                help,
            )
        };
        let (from, reads, to, rest) = match words.split(Word::is_arrow).collect::<Vec<_>>()[..] {
            [[from, reads @ ..], [to, rest @ ..]] => (from, reads, to, rest),
            [[from, _, to, _, _]] => (from, &words[1..2], to, &words[3..]),
            _ => return Err(malformed()),
        };
        let (from, reads, to) = (self.state(from)?, self.reads(reads)?, self.state(to)?);
        if reads.is_empty()
            || (tapes > 1 && reads.len() != tapes)
            || ![tapes, 2 * tapes].contains(&rest.len())
        {
            return Err(malformed());
        }
        let (writes, movements) = rest.split_at(rest.len() - tapes);
        let mut effects = Vec::new();
        for (tape, word) in movements.iter().enumerate() {
            let unknown = || {
                Diagnostic::syntax(
                    word.span,
                    format!("`{}` is not a direction", word.text),
                    "write `L`, `R`, or `S` to stay",
                )
            };
            let write = writes.get(tape).filter(|word| word.bare() != Some("~"));
            effects.push((
                write.map(|word| self.symbol(word)).transpose()?,
                movement(word).ok_or_else(unknown)?,
            ));
        }
        for reads in reads.chunks(tapes) {
            let actions = reads.iter().zip(&effects).map(|(&read, &(write, movement))| Action {
                read,
                write,
                movement,
            });
            self.tm.add_transition(from, actions.collect::<Vec<_>>(), to);
        }
        Ok(())
    }

    fn reads(&mut self, words: &[Word]) -> Result<Vec<Read>, Diagnostic> {
        let (mut words, mut reads) = (words.iter(), Vec::new());
        while let Some(word) = words.next() {
            let lacking = || {
                Diagnostic::syntax(
                    word.span,
                    "expected a symbol after `!`",
                    "write `!a`, or with a space before quotes, `! \"a\"`",
                )
            };
            reads.push(match word.bare().and_then(|text| text.strip_prefix('!')) {
                Some("") => Read::Not(self.symbol(words.next().ok_or_else(lacking)?)?),
                Some(name) if name.starts_with('"') => return Err(lacking()),
                Some(name) => Read::Not(self.tm.symbol(name)),
                None if word.bare() == Some("~") => Read::Any,
                None => Read::Symbol(self.symbol(word)?),
            });
        }
        Ok(reads)
    }

    fn symbol(&mut self, word: &Word) -> Result<TapeSymbol, Diagnostic> {
        if word.is_epsilon() && self.tm.symbols[0] != word.text {
            let help =
                format!("the blank is `{}`, and `~` reads any symbol or writes none", self.tm.symbols[0]);
            return Err(Diagnostic::syntax(word.span, "the empty word is not a symbol of the tape", help));
        }
        Ok(self.tm.symbol(&word.text))
    }

    fn state(&mut self, word: &'a Word) -> Result<StateId, Diagnostic> {
        self.states.get(word, |name| self.tm.add_state(name))
    }
}

impl Tm {
    fn symbol_word(&self, symbol: TapeSymbol) -> Cow<'_, str> {
        let name = self.symbol_name(symbol);
        if name == "~" || name.starts_with('!') { format!("{name:?}").into() } else { quote(name) }
    }

    /// What a transition reads, and what it writes followed by its directions.
    fn sides(&self, transition: &Transition) -> (String, String) {
        let actions = &transition.actions;
        let reads = actions.iter().map(|action| match action.read {
            Read::Symbol(symbol) => self.symbol_word(symbol),
            Read::Any => "~".into(),
            Read::Not(symbol) => {
                let word = self.symbol_word(symbol);
                format!("!{}{word}", if word.starts_with('"') { " " } else { "" }).into()
            }
        });
        let writes =
            actions.iter().map(|action| action.write.map_or("~".into(), |symbol| self.symbol_word(symbol)));
        let movements = actions.iter().map(|action| action.movement.letter().into());
        (reads.collect::<Vec<_>>().join(" "), writes.chain(movements).collect::<Vec<_>>().join(" "))
    }

    /// A transition as a line of a `.tm` file, without the line break.
    pub fn transition_line(&self, transition: &Transition) -> String {
        let ((reads, effects), name) = (self.sides(transition), |state| quote(self.state_name(state)));
        format!("{} {reads} -> {} {effects}", name(transition.from), name(transition.to))
    }

    /// Its state diagram, with labels such as `a → b R`.
    pub fn diagram(&self) -> Diagram {
        let mut diagram = Diagram::new();
        for state in self.states() {
            diagram.add_state(self.state_name(state), state == self.start, self.is_accepting(state));
        }
        for transition in &self.transitions {
            let (reads, effects) = self.sides(transition);
            diagram.add_move(transition.from.index(), transition.to.index(), format!("{reads} → {effects}"));
        }
        diagram
    }
}

/// The text of a `.tm` file, with a line for each transition.
impl fmt::Display for Tm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbols =
            |list: &[TapeSymbol]| list.iter().map(|&symbol| self.symbol_word(symbol)).collect::<Vec<_>>();
        let name = |state| quote(self.state_name(state));
        let mut is_mentioned = self.accepting.clone();
        let ends = self.transitions.iter().flat_map(|transition| [transition.from, transition.to]);
        ends.chain([self.start]).for_each(|state| is_mentioned[state.index()] = true);
        let lists = [
            ("tapes", (self.tape_count > 1).then(|| vec![self.tape_count.to_string().into()])),
            ("blank", Some(symbols(&[TapeSymbol::BLANK]))),
            ("alphabet", self.input_alphabet().map(symbols)),
            ("states", is_mentioned.contains(&false).then(|| self.states().map(name).collect())),
            ("start", Some(vec![name(self.start)])),
            ("accept", Some(self.states().filter(|&state| self.is_accepting(state)).map(name).collect())),
            ("input", self.input().map(symbols)),
        ];
        for (keyword, words) in lists {
            if let Some(words) = words {
                writeln!(f, "{keyword}{}{}", if words.is_empty() { "" } else { " " }, words.join(" "))?;
            }
        }
        self.transitions.iter().try_for_each(|transition| writeln!(f, "{}", self.transition_line(transition)))
    }
}
