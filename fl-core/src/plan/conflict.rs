//! Conflicts in the author's words: the place, an example, the two readings and a way out.
//!
//! One mistake often makes several decisions conflict: a stray `?` on a `";"` lets every expression
//! run into the next statement. Conflicts whose examples leave out the same optional part become one
//! report.

use super::Strength;
use super::decide::Undecided;
use super::first::First;
use super::network::Network;
use super::shape::{DecisionId, ForkKind, GO_ON, Shape};
use super::witness::{Event, Paths, reading};
use super::word::WordTest;
use crate::grammar::{Count, Grammar, TokenId};
use crate::lexer::Lexer;
use crate::{Diagnostic, Limit, Span};

/// The most conflicts that get an example; each costs a pass over the grammar.
pub(super) const MOST_CONFLICTS: usize = 50;
/// The most words shown on each side of the conflict.
const MOST_WORDS: usize = 60;

pub(super) struct Reporter<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) shape: &'a Shape,
    pub(super) network: &'a Network,
    pub(super) first: &'a First,
    /// Gives real text for the examples.
    pub(super) lexer: Option<&'a Lexer>,
    pub(super) strength: Strength,
}

struct Report {
    diagnostic: Diagnostic,
    span: Span,
    /// The options and empty alternatives that the conflict is at or passes over.
    optional: Vec<Span>,
    /// The other conflicts that it stands for.
    others: Vec<Span>,
}

impl Reporter<'_> {
    pub(super) fn report(&self, conflicts: &[(DecisionId, Undecided)]) -> Vec<Diagnostic> {
        let paths = Paths::new(self.network);
        let mut reports: Vec<Report> = Vec::new();
        for (decision, undecided) in conflicts {
            let new = self.explain(&paths, *decision, undecided);
            let related = |old: &&mut Report| {
                old.span == new.span || old.optional.iter().any(|span| new.optional.contains(span))
            };
            match reports.iter_mut().find(related) {
                Some(old) if old.span == new.span => {}
                Some(old) => {
                    old.optional.retain(|span| new.optional.contains(span));
                    old.others.push(new.span);
                }
                None => reports.push(new),
            }
        }
        reports.into_iter().map(finish).collect()
    }

    fn explain(&self, paths: &Paths<'_>, decision: DecisionId, undecided: &Undecided) -> Report {
        let (fork, word) = (&self.shape.forks[decision.index()], &undecided.word);
        let test = WordTest::new(self.network, self.first, (fork.rule.index(), decision), word);
        let clash = test.find_clash(|node| paths.lead_in(node));
        let arms: Vec<_> = match &clash {
            Some(clash) => clash.arms.iter().copied().take(2).collect(),
            None => self.network.arms(decision).filter(|arm| test.reach(arm.1, 0) != 0).take(2).collect(),
        };
        let ambiguous = clash.is_some() && word.last() == Some(&self.network.end);
        let numbers: Vec<usize> = arms.iter().map(|arm| arm.0).collect();
        let mut diagnostic = self.headline(decision, &numbers, ambiguous, undecided);
        let mut optional = Vec::from_iter(numbers.iter().filter_map(|&arm| self.left_out(decision, arm)));
        match &clash {
            Some(clash) if !word.is_empty() => {
                let prefix = paths.prefix(&clash.calls, decision);
                diagnostic.notes.push(self.example(&prefix, word));
                let read = |arm: &(usize, _)| reading(self.network, &test, clash, word, arm.1);
                let readings: Vec<Vec<Event>> = arms.iter().filter_map(read).collect();
                for ((label, &arm), events) in diagnostic.labels.iter_mut().zip(&numbers).zip(&readings) {
                    label.span = self.factored_alternative((decision, arm), events).unwrap_or(label.span);
                }
                let outermost = readings.iter().map(|events| self.levels_left(events)).max().unwrap_or(0);
                for (ordinal, events) in ["first reading: ", "second reading:"].iter().zip(&readings) {
                    diagnostic.notes.push(format!("{ordinal} {}", self.tree(&prefix, outermost, events)));
                    let until_token = events.iter().take_while(|event| !matches!(event, Event::Token(_)));
                    optional.extend(until_token.filter_map(|event| match *event {
                        Event::Take(decision, arm) => self.left_out(decision, arm),
                        _ => None,
                    }));
                }
            }
            None if self.strength == Strength::Strong => {
                let word = self.words(word.iter().map(|&token| Event::Token(token)));
                diagnostic
                    .notes
                    .push(format!("both can be followed by `{word}`, though in different places"));
            }
            _ => {}
        }
        Report { diagnostic, span: fork.span, optional, others: Vec::new() }
    }

    fn headline(&self, at: DecisionId, arms: &[usize], ambiguous: bool, undecided: &Undecided) -> Diagnostic {
        let fork = &self.shape.forks[at.index()];
        let rule = &self.grammar.rule(fork.rule).name.text;
        let k = self.grammar.limits.get(Limit::K);
        let question = match fork.kind {
            ForkKind::Choice(_) => "which alternative to take",
            ForkKind::Repeat(Count::Optional) => "whether the optional part is there",
            ForkKind::Repeat(_) => "where the list ends",
            ForkKind::Tail(ref spans) if arms.contains(&spans.len()) => "where it ends",
            ForkKind::Tail(_) | ForkKind::Guard(_) => "which alternative to take",
        };
        let tokens = if k == 1 { "1 token".to_string() } else { format!("{k} tokens") };
        let mut diagnostic = match undecided.limit {
            Some(limit) => {
                Diagnostic::from(limit).with_note(format!("while working out {question} in `{rule}`"))
            }
            None if ambiguous => Diagnostic::error(
                "conflict",
                format!("`{rule}` is ambiguous: no lookahead can tell {question}"),
            ),
            None => Diagnostic::error(
                "conflict",
                format!("conflict in `{rule}`: {tokens} cannot tell {question}"),
            ),
        };
        diagnostic = match &fork.kind {
            ForkKind::Tail(spans) if arms.get(1) == Some(&spans.len()) => diagnostic
                .with_label(spans[arms[0]], format!("the first reading goes on with this, the second ends `{rule}`"))
                .with_help(format!(
                    "give each alternative that begins or ends with `{rule}` a precedence, such as `#[left(1)]` or `#[prefix(2)]`"
                ))
                .with_help("if what follows the rule is at fault, put a token between, or `#[prefer]` on this alternative"),
            ForkKind::Choice(spans) | ForkKind::Tail(spans) => {
                for (&span, ordinal) in arms.iter().filter_map(|&arm| spans.get(arm)).zip(["first", "second"]) {
                    diagnostic =
                        diagnostic.with_label(span, format!("the {ordinal} reading takes this"));
                }
                diagnostic.with_help(if ambiguous {
                    "change one alternative so that they differ, or put `#[prefer]` on the one that should win"
                } else {
                    "begin both with the same symbols, which are then read only once, or put `#[prefer]` on the one that should win"
                })
            }
            ForkKind::Repeat(_) | ForkKind::Guard(_) => diagnostic
                .with_label(fork.span, "the first reading goes on with this, the second does not")
                .with_help(
                    "put a closing token after it, or `#[greedy]` before it to go on whenever possible",
                ),
        };
        if !ambiguous && undecided.limit.is_none() && k < Limit::K.ceiling() {
            diagnostic.help.push(
                "if a few more tokens would tell, allow them with `#![max_k(N)]` or `--max-k N`".into(),
            );
        }
        diagnostic
    }

    /// Of the alternatives that share an arm, the one that a reading goes on to take.
    fn factored_alternative(&self, mut taken: (DecisionId, usize), events: &[Event]) -> Option<Span> {
        let mut span = None;
        for event in events {
            let Event::Take(decision, arm) = *event else { continue };
            let fork = &self.shape.forks[decision.index()];
            if let (ForkKind::Choice(spans), true) = (&fork.kind, fork.within == Some(taken)) {
                (span, taken) = (Some(spans[arm]), (decision, arm));
            }
        }
        span
    }

    /// The option or empty alternative, if taking this arm leaves one out.
    fn left_out(&self, decision: DecisionId, arm: usize) -> Option<Span> {
        let fork = &self.shape.forks[decision.index()];
        match &fork.kind {
            ForkKind::Repeat(Count::Optional) if arm != GO_ON => Some(fork.span),
            ForkKind::Repeat(_) | ForkKind::Tail(_) | ForkKind::Guard(_) => None,
            ForkKind::Choice(spans) => {
                let mut alternatives = self.grammar.rule(fork.rule).alternatives.iter();
                alternatives.any(|it| it.span == spans[arm] && it.items.is_empty()).then(|| spans[arm])
            }
        }
    }

    fn example(&self, prefix: &[Event], word: &[TokenId]) -> String {
        let text = self.words(prefix.iter().copied().chain(word.iter().map(|&token| Event::Token(token))));
        let more = if word.last() == Some(&self.network.end) { "" } else { " ..." };
        format!("a shortest input, with • at the choice: {text}{more}")
    }

    /// The tokens among the events, as input text.
    fn words(&self, events: impl Iterator<Item = Event>) -> String {
        let word = |event| match event {
            Event::Token(token) if token != self.network.end => {
                let text = self.lexer.and_then(|lexer| lexer.example(token));
                let text = text.unwrap_or_else(|| self.grammar.token(token).symbol().to_string());
                Some(if text.trim().is_empty() || text.contains(char::is_control) {
                    format!("{text:?}")
                } else {
                    text
                })
            }
            Event::Gap => Some("...".to_string()),
            Event::Here => Some("•".to_string()),
            _ => None,
        };
        shorten(events.filter_map(word).collect()).join(" ")
    }

    /// How many of the rules open at the conflict a reading closes before its last token.
    fn levels_left(&self, events: &[Event]) -> usize {
        let (mut level, mut lowest, mut needed) = (0isize, 0, 0);
        for event in events {
            match *event {
                Event::Enter(_) => level += 1,
                Event::Leave => (level, lowest) = (level - 1, lowest.min(level - 1)),
                Event::Token(token) if token != self.network.end => needed = lowest.unsigned_abs(),
                _ => {}
            }
        }
        needed
    }

    /// A reading in brackets, from the rule that lies `outer` calls above the conflict's own.
    fn tree(&self, prefix: &[Event], outer: usize, events: &[Event]) -> String {
        let entries = prefix.iter().enumerate().filter(|(_, event)| matches!(event, Event::Enter(_)));
        let start = entries.rev().nth(outer).map_or(0, |(at, _)| at);
        let events = prefix[start..].iter().chain(events).filter(|event| !matches!(event, Event::Take(..)));
        let events: Vec<Event> = events.copied().collect();
        let (mut words, mut open) = (Vec::<String>::new(), Vec::new());
        for (at, event) in events.iter().enumerate() {
            match *event {
                Event::Enter(rule) => {
                    // Of a run of rules that begin together, the first and the last say enough.
                    let enters = |at: usize| matches!(events.get(at), Some(Event::Enter(_)));
                    let shown = !(at > 0 && enters(at - 1) && enters(at + 1));
                    open.push(shown);
                    words.extend(shown.then(|| format!("{}(", self.grammar.rules[rule].name.text)));
                }
                Event::Leave => words.extend((open.pop() == Some(true)).then(|| ")".to_string())),
                Event::Token(token) => words.push(self.grammar.token(token).notation()),
                Event::Here => words.push("•".to_string()),
                Event::Gap | Event::Take(..) => words.push("...".to_string()),
            }
            if open.is_empty() {
                break;
            }
        }
        if !open.is_empty() {
            words.push("...".to_string());
        }
        let mut text = String::new();
        for word in shorten(words) {
            if !text.is_empty() && !text.ends_with('(') && word != ")" {
                text.push(' ');
            }
            text.push_str(&word);
        }
        text
    }
}

/// Keeps the words near the `•`.
fn shorten(mut words: Vec<String>) -> Vec<String> {
    let here = words.iter().position(|word| word == "•").unwrap_or(0);
    if words.len() > here + MOST_WORDS {
        words.truncate(here + MOST_WORDS);
        words.push("...".to_string());
    }
    if here > MOST_WORDS {
        words.drain(1..here - MOST_WORDS);
        words[0] = "...".to_string();
    }
    words
}

fn finish(report: Report) -> Diagnostic {
    let Report { mut diagnostic, span, optional, others } = report;
    if let Some(&cause) =
        optional.last().filter(|&&cause| diagnostic.labels.iter().all(|it| it.span != cause))
    {
        diagnostic = diagnostic.with_label(cause, "the conflict arises because this can be left out");
    }
    if diagnostic.labels.is_empty() {
        diagnostic = diagnostic.with_label(span, "");
    }
    for other in others {
        if diagnostic.labels.iter().all(|label| label.span != other) {
            diagnostic = diagnostic.with_label(other, "this conflicts for the same reason");
        }
    }
    diagnostic
}
