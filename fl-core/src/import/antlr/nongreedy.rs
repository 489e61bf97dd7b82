//! A pattern for longest match that finds what ANTLR finds with non-greedy loops and `EOF`.
//!
//! ANTLR follows all paths through a rule at once, in order of preference. When one reaches the end, those
//! after it that have been through a non-greedy loop are dropped. That depends only on the list of paths, so
//! a subset construction on ordered lists gives a DFA, and state elimination makes a pattern of it.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::quoted::{spell, spell_range};
use crate::theory::{Fa, Working};
use crate::{Limit, LimitExceeded, Limits};

/// From here on, characters stand for the classes that no set of the rule divides.
const FIRST_LETTER: u32 = 0x10000;
/// The state at the end of the rule.
const DONE: usize = 0;

enum State {
    Done,
    Read(ClassUnicode, usize),
    /// `EOF`.
    End(usize),
    /// The ways on, best first, and whether the choice is that of a non-greedy loop.
    Fork(Vec<usize>, bool),
}

/// A state, and whether a non-greedy loop came before it.
type Path = (usize, bool);

/// What a rule matches, other than the empty text.
pub(super) struct Rewritten {
    /// `None` if that is nothing.
    pub(super) pattern: Option<String>,
    /// Whether a match is lost that only the end of the input allows.
    pub(super) loses_end: bool,
}

/// Rewrites a rule whose only repetitions are `?`, `*` and `+`, and in which an assertion stands for `EOF`.
pub(super) fn rewrite(rule: &Hir, limits: &Limits) -> Result<Rewritten, LimitExceeded> {
    let mut states = vec![State::Done];
    let start = thompson(rule, DONE, &mut states);
    let classes = partition(&states);
    let mut fa = Fa::new();
    let names = (FIRST_LETTER..).filter_map(char::from_u32).take(classes.len());
    let letters: Vec<_> = names.map(|name| fa.letter(&name.to_string())).collect();
    // The first list is not among the known ones, so it alone never accepts.
    let mut pending = vec![(closure(&states, vec![(start, false)], false), fa.add_state(""))];
    fa.add_start(pending[0].1);
    let (mut known, mut loses_end, mut size) = (FxHashMap::default(), false, 0);
    while let Some((paths, from)) = pending.pop() {
        let mut always_goes_on = true;
        for (class, &letter) in classes.iter().zip(&letters) {
            let step = |&(state, lazy): &Path| match &states[state] {
                State::Read(set, next) if holds(set, class.ranges()[0].start()) => Some((*next, lazy)),
                _ => None,
            };
            let next = closure(&states, paths.iter().filter_map(step).collect(), false);
            if next.is_empty() {
                always_goes_on = false;
                continue;
            }
            let to = *known.entry(next).or_insert_with_key(|next| {
                size += next.len();
                pending.push((next.clone(), fa.add_state("")));
                pending[pending.len() - 1].1
            });
            fa.add_edge(from, Some(letter), to);
            limits.check(Limit::States, size)?;
        }
        let is_done = |paths: &[Path]| paths.iter().any(|path| path.0 == DONE);
        let (now, at_end) = (is_done(&paths), is_done(&closure(&states, paths, true)));
        // Where any character would lengthen the match, stopping is as good as a test for the end.
        fa.set_accepting(from, from != fa.starts()[0] && (now || at_end && always_goes_on));
        loses_end |= at_end && !now && !always_goes_on;
    }
    if !fa.states().any(|state| fa.is_accepting(state)) {
        return Ok(Rewritten { pattern: None, loses_end });
    }
    let minimal = fa.minimize(limits, &mut Working::off())?;
    let pattern = minimal.to_short_expression(limits, &mut Working::off())?.to_regex();
    Ok(Rewritten { pattern: pattern.map(|pattern| with_classes(&pattern, &classes)), loses_end })
}

/// Thompson's construction, from the back. Gives the state that reads `hir` and goes on to `next`.
fn thompson(hir: &Hir, next: usize, states: &mut Vec<State>) -> usize {
    fn add(state: State, states: &mut Vec<State>) -> usize {
        states.push(state);
        states.len() - 1
    }
    match hir.kind() {
        HirKind::Empty => next,
        HirKind::Literal(text) => String::from_utf8_lossy(&text.0).chars().rfold(next, |next, c| {
            add(State::Read(ClassUnicode::new([ClassUnicodeRange::new(c, c)]), next), states)
        }),
        HirKind::Class(Class::Unicode(set)) => add(State::Read(set.clone(), next), states),
        HirKind::Class(Class::Bytes(set)) => {
            add(State::Read(set.to_unicode_class().unwrap_or_else(ClassUnicode::empty), next), states)
        }
        HirKind::Look(_) => add(State::End(next), states),
        HirKind::Capture(group) => thompson(&group.sub, next, states),
        HirKind::Concat(parts) => parts.iter().rfold(next, |next, part| thompson(part, next, states)),
        HirKind::Alternation(parts) => {
            let ways = parts.iter().map(|part| thompson(part, next, states)).collect();
            add(State::Fork(ways, false), states)
        }
        HirKind::Repetition(repeat) => {
            let fork = add(State::Done, states);
            let body = thompson(&repeat.sub, if repeat.max.is_none() { fork } else { next }, states);
            let ways = if repeat.greedy { vec![body, next] } else { vec![next, body] };
            states[fork] = State::Fork(ways, !repeat.greedy);
            if repeat.min == 0 { fork } else { body }
        }
    }
}

/// The paths that `paths` lead to with no character read, best first.
fn closure(states: &[State], mut paths: Vec<Path>, is_at_end: bool) -> Vec<Path> {
    let (mut found, mut seen, mut is_done) = (vec![], FxHashSet::default(), false);
    paths.reverse();
    while let Some(path @ (state, lazy)) = paths.pop() {
        if !seen.insert(path) || is_done && lazy {
            continue;
        }
        match &states[state] {
            State::Fork(ways, is_lazy) => paths.extend(ways.iter().rev().map(|&way| (way, lazy || *is_lazy))),
            State::End(next) if is_at_end => paths.push((*next, lazy)),
            _ => found.push(path),
        }
        is_done |= state == DONE;
    }
    found
}

fn holds(set: &ClassUnicode, c: char) -> bool {
    let ranges = set.ranges();
    ranges.get(ranges.partition_point(|range| range.end() < c)).is_some_and(|range| range.start() <= c)
}

/// The coarsest classes of all characters that no set divides.
fn partition(states: &[State]) -> Vec<ClassUnicode> {
    let mut classes = vec![ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)])];
    for state in states {
        let State::Read(set, _) = state else { continue };
        let split = |mut outside: ClassUnicode| {
            let mut inside = outside.clone();
            inside.intersect(set);
            outside.difference(set);
            [inside, outside]
        };
        classes = classes.into_iter().flat_map(split).filter(|class| !class.ranges().is_empty()).collect();
    }
    classes
}

/// Writes the classes in place of the letters that stand for them.
fn with_classes(pattern: &str, classes: &[ClassUnicode]) -> String {
    let index = |letter: char| u32::from(letter).checked_sub(FIRST_LETTER).map(|index| index as usize);
    let (mut out, mut chars) = (String::new(), pattern.chars());
    while let Some(c) = chars.next() {
        if c != '[' {
            out += &index(c).map_or_else(|| c.to_string(), |at| spell_class(classes[at].clone()));
            continue;
        }
        let (mut union, mut run_start, mut last) = (ClassUnicode::empty(), None, 0);
        for member in chars.by_ref().take_while(|&c| c != ']') {
            match index(member) {
                Some(at) => {
                    classes[run_start.take().unwrap_or(at)..=at].iter().for_each(|class| union.union(class));
                    last = at;
                }
                None => run_start = Some(last),
            }
        }
        out += &spell_class(union);
    }
    out
}

fn spell_class(mut class: ClassUnicode) -> String {
    let is_negated = holds(&class, char::MAX);
    if is_negated {
        class.negate();
    }
    let inside: String = class.iter().map(|range| spell_range(range.start(), range.end())).collect();
    match class.ranges() {
        [] => r"[\s\S]".to_owned(),
        _ if is_negated => format!("[^{inside}]"),
        [only] if only.start() == only.end() => spell(only.start()),
        _ => format!("[{inside}]"),
    }
}
