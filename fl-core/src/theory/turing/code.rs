//! A machine as a string c(M) of `a` and `b`, and a machine with its input w as c(M)`b`w.
//!
//! The rule (sᵢ, x, sⱼ, y, d) is aⁱ`b` x aʲ`b` y d, where `a`, `b`, the blank and `∇` are `aa`, `bb`, `ab` and
//! `ba`, and left and right are `a` and `b`. Every rule begins with `a`, so a `b` in its place ends the machine.
//! The machine starts in s₁, and its highest state accepts if no rule leaves it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::{Action, Move, Read, TapeSymbol, Tm};
use crate::theory::lines::Word;
use crate::{Diagnostic, FileId, Limit, LimitExceeded, Limits, Span};

/// The symbols and their codes. The blank is the first, whatever a machine calls it.
const SYMBOLS: [(&str, &str); 4] = [("_", "ab"), ("a", "aa"), ("b", "bb"), ("∇", "ba")];

/// Why a machine has no code.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncodeError {
    /// It has more than one tape.
    Tapes,
    /// It uses this symbol, which is not `a`, `b`, `∇` or the blank.
    Symbol(String),
    /// Its input has this symbol, which is not `a` or `b`.
    Input(String),
    /// The code would be too long to read back.
    Limit(LimitExceeded),
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tapes => f.write_str("a machine with several tapes has no code"),
            Self::Symbol(name) => write!(f, "the symbol `{name}` has no code"),
            Self::Input(name) => write!(f, "an encoded input cannot have `{name}`"),
            Self::Limit(exceeded) => exceeded.fmt(f),
        }
    }
}

impl std::error::Error for EncodeError {}

/// A rule whose states are numbers from 1 and whose symbols are indices of [`SYMBOLS`].
struct Rule {
    from: usize,
    read: usize,
    to: usize,
    write: usize,
    movement: Move,
}

/// The state that accepts in the machine that these rules encode.
fn accepting(rules: &[Rule]) -> Option<usize> {
    let highest = rules.iter().map(|rule| rule.to).max()?;
    rules.iter().all(|rule| rule.from < highest).then_some(highest)
}

impl Tm {
    /// The string c(M), or c(M)`b`w if the machine has an [input](Tm::input) w. [`Tm::read`] reads it back as
    /// a machine that accepts the same words of `a` and `b`, an [input alphabet](Tm::input_alphabet) aside.
    ///
    /// # Errors
    /// If the code cannot hold the machine.
    pub fn encode(&self, limits: &Limits) -> Result<String, EncodeError> {
        let rules = self.numbered_rules()?;
        let length = rules.iter().map(|rule| rule.from + rule.to + 7).sum();
        limits.check(Limit::FileSize, length).map_err(EncodeError::Limit)?;
        let mut code = String::with_capacity(length);
        for rule in rules {
            for (state, symbol) in [(rule.from, rule.read), (rule.to, rule.write)] {
                code.extend([&"a".repeat(state), "b", SYMBOLS[symbol].1]);
            }
            code.push(if rule.movement == Move::Left { 'a' } else { 'b' });
        }
        if let Some(input) = self.input() {
            code.push('b');
            for &symbol in input {
                match self.symbol_name(symbol) {
                    name @ ("a" | "b") if symbol != TapeSymbol::BLANK => code.push_str(name),
                    name => return Err(EncodeError::Input(name.to_owned())),
                }
            }
        }
        Ok(code)
    }

    /// The rules with no wildcards, with the states numbered from 1 in the machine's order.
    fn plain_rules(&self) -> Result<Vec<Rule>, EncodeError> {
        if self.tape_count > 1 {
            return Err(EncodeError::Tapes);
        }
        let index = |symbol: TapeSymbol| match self.symbol_name(symbol) {
            _ if symbol == TapeSymbol::BLANK => Ok(0),
            name => (1..SYMBOLS.len())
                .find(|&at| SYMBOLS[at].0 == name)
                .ok_or_else(|| EncodeError::Symbol(name.to_owned())),
        };
        let mut rules = Vec::new();
        for transition in self.transitions.iter().filter(|transition| !self.is_accepting(transition.from)) {
            let Action { read, write, movement } = transition.actions[0];
            let (from, to, write) =
                (transition.from.index() + 1, transition.to.index() + 1, write.map(index).transpose()?);
            let (named, is_wanted) = match read {
                Read::Symbol(symbol) => (Some(index(symbol)?), true),
                Read::Not(symbol) => (Some(index(symbol)?), false),
                Read::Any => (None, false),
            };
            let reads = (0..SYMBOLS.len()).filter(|&read| (Some(read) == named) == is_wanted);
            rules.extend(reads.map(|read| Rule { from, read, to, write: write.unwrap_or(read), movement }));
        }
        Ok(rules)
    }

    /// The numbers in the names of the states, if they are `s1`, `s2` and so on and mean what the code would.
    fn own_numbers(&self, rules: &[Rule]) -> Option<Vec<usize>> {
        let number = |name: &String| {
            name.strip_prefix('s').filter(|digits| !digits.starts_with(['0', '+']))?.parse::<u16>().ok()
        };
        let numbers =
            self.names.iter().map(|name| number(name).map(usize::from)).collect::<Option<Vec<_>>>()?;
        let highest =
            rules.iter().flat_map(|rule| [rule.from, rule.to]).max_by_key(|state| numbers[state - 1])?;
        let halts = rules.iter().all(|rule| rule.from != highest) && numbers[highest - 1] > 1;
        let agrees =
            self.states().all(|state| self.is_accepting(state) == (halts && state.index() + 1 == highest));
        let stays = rules.iter().any(|rule| rule.movement == Move::Stay);
        (agrees && !stays && numbers[self.start.index()] == 1).then_some(numbers)
    }

    /// Rules that never stay, start in state 1, and accept in the highest state or not at all.
    fn numbered_rules(&self) -> Result<Vec<Rule>, EncodeError> {
        let mut rules = self.plain_rules()?;
        let pass = |from, to, movement| {
            (0..SYMBOLS.len()).map(move |read| Rule { from, read, to, write: read, movement })
        };
        if self.is_accepting(self.start) {
            return Ok(pass(1, 2, Move::Right).collect());
        }
        if let Some(numbers) = self.own_numbers(&rules) {
            let renumbered =
                |rule: Rule| Rule { from: numbers[rule.from - 1], to: numbers[rule.to - 1], ..rule };
            return Ok(rules.into_iter().map(renumbered).collect());
        }
        // To stay is to go right, to a state that comes back.
        let stays = |rule: &Rule| rule.movement == Move::Stay && !self.accepting[rule.to - 1];
        let stayed_in: BTreeSet<_> = rules.iter().filter(|rule| stays(rule)).map(|rule| rule.to).collect();
        let others = self.states().filter(|&state| state != self.start && !self.is_accepting(state));
        let order: Vec<_> = [self.start].into_iter().chain(others).collect();
        let returns: BTreeMap<_, _> = stayed_in.into_iter().zip(order.len() + 1..).collect();
        let last = order.len() + returns.len() + 1;
        let mut numbers = vec![last; self.state_count()];
        order.iter().zip(1..).for_each(|(state, number)| numbers[state.index()] = number);
        for rule in &mut rules {
            let to = if stays(rule) { returns[&rule.to] } else { numbers[rule.to - 1] };
            let movement = if rule.movement == Move::Left { Move::Left } else { Move::Right };
            *rule = Rule { from: numbers[rule.from - 1], to, movement, ..*rule };
        }
        rules.extend(returns.iter().flat_map(|(&to, &from)| pass(from, numbers[to - 1], Move::Left)));
        if rules.is_empty() || accepting(&rules).is_some_and(|state| state != last) {
            // Nothing accepts, which a rule that leaves the highest state says.
            rules.extend(pass(last, last, Move::Right).take(1));
        }
        Ok(rules)
    }
}

/// The rule that `rest` begins with, which it moves past, or what is lacking.
fn rule(rest: &mut &str) -> Result<Rule, &'static str> {
    let mut half = || {
        let state = rest.find('b').filter(|&count| count > 0).ok_or("a state: one or more `a`, then `b`")?;
        *rest = &rest[state + 1..];
        let symbol =
            SYMBOLS.iter().position(|(_, code)| rest.starts_with(code)).ok_or("two letters for a symbol")?;
        *rest = &rest[2..];
        Ok::<_, &str>((state, symbol))
    };
    let ((from, read), (to, write)) = (half()?, half()?);
    let (way, after) = rest.split_at_checked(1).ok_or("a letter for the direction")?;
    *rest = after;
    Ok(Rule { from, read, to, write, movement: if way == "a" { Move::Left } else { Move::Right } })
}

/// The machine whose code is these words of `a` and `b`, one after the other.
pub(super) fn decode<'a>(
    words: impl Iterator<Item = &'a Word<'a>> + Clone,
    file: FileId,
    limits: &Limits,
) -> Result<Tm, Diagnostic> {
    let code: String = words.clone().map(|word| &*word.text).collect();
    let (mut rest, mut rules) = (&*code, Vec::new());
    while rest.starts_with('a') {
        match rule(&mut rest) {
            Ok(rule) => rules.push(rule),
            Err(lacking) => {
                let at = words
                    .flat_map(|word| word.span.range())
                    .take(code.len() - rest.len() + 1)
                    .last()
                    .unwrap_or(0);
                let help =
                    "a rule is a state, a symbol, a state, a symbol and a direction, as in `ab aa aab bb b`";
                return Err(Diagnostic::syntax(
                    Span::new(file, at..at + 1),
                    format!("rule {} of the code lacks {lacking}", rules.len() + 1),
                    help,
                ));
            }
        }
    }
    let mut tm = Tm::new(1, SYMBOLS[0].0);
    let numbers: BTreeSet<_> = rules.iter().flat_map(|rule| [rule.from, rule.to]).chain([1]).collect();
    limits.for_automata().check(Limit::States, numbers.len())?;
    let states: BTreeMap<_, _> =
        numbers.into_iter().map(|number| (number, tm.add_state(format!("s{number}")))).collect();
    for rule in &rules {
        let action =
            Action::new(tm.symbol(SYMBOLS[rule.read].0), tm.symbol(SYMBOLS[rule.write].0), rule.movement);
        tm.add_transition(states[&rule.from], [action], states[&rule.to]);
    }
    if let Some(number) = accepting(&rules) {
        tm.set_accepting(states[&number], true);
    }
    tm.input =
        rest.strip_prefix('b').map(|word| word.matches(['a', 'b']).map(|letter| tm.symbol(letter)).collect());
    Ok(tm)
}
