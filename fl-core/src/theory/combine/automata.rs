//! The operations that regular languages are closed under, on finite automata.
//!
//! The alphabet of a result has the letters of all its operands.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::StateId;
use crate::theory::primed;
use crate::theory::{Edge, Fa, Step, Working};
use crate::{Limit, LimitExceeded, Limits};

/// An operand with ε-moves is minimised if that takes no more states than this.
const SMALL: usize = 4096;
/// A product of up to this many states names them after their pairs.
const MOST_NAMED: usize = 200;
/// How many moves count as one state against [`Limit::States`].
const MOVES_PER_STATE: usize = 16;

/// Automata side by side, with their names kept apart.
#[derive(Default)]
struct Assembly {
    fa: Fa,
    names: FxHashSet<String>,
}

impl Assembly {
    fn state(&mut self, name: &str) -> StateId {
        self.fa.add_state(primed(name, |name| !self.names.insert(name.to_owned())))
    }

    /// Copies states and moves, and gives the copies of the start states and of the accepting states.
    /// The two change places, and the moves turn round, if `backwards`.
    fn copy(&mut self, fa: &Fa, backwards: bool) -> (Vec<StateId>, Vec<StateId>) {
        let letters: Vec<_> = fa.alphabet().iter().map(|name| self.fa.letter(name)).collect();
        let states: Vec<_> = fa.states().map(|state| self.state(&fa.state_name(state))).collect();
        for edge in fa.edges() {
            let (from, to) = if backwards { (edge.to, edge.from) } else { (edge.from, edge.to) };
            self.fa.add_edge(
                states[from.index()],
                edge.letter.map(|it| letters[it.index()]),
                states[to.index()],
            );
        }
        let starts = fa.starts().iter().map(|state| states[state.index()]).collect();
        let ends = fa.states().filter(|&state| fa.is_accepting(state)).map(|it| states[it.index()]).collect();
        if backwards { (ends, starts) } else { (starts, ends) }
    }

    /// A state from which ε-moves lead to just `states`: a new one, unless there is only one of them.
    fn before(&mut self, states: &[StateId], name: &str) -> StateId {
        if let [only] = states {
            return *only;
        }
        let state = self.state(name);
        states.iter().for_each(|&to| self.fa.add_edge(state, None, to));
        state
    }

    fn finish(
        mut self,
        start: StateId,
        ends: &[StateId],
        [stage, note]: [&str; 2],
        working: &mut Working,
    ) -> Fa {
        self.fa.add_start(start);
        ends.iter().for_each(|&state| self.fa.set_accepting(state, true));
        explain(&self.fa, stage, note, working);
        self.fa
    }
}

fn explain(fa: &Fa, stage: &str, note: &str, working: &mut Working) {
    working.add(|| Step::Stage(stage.to_owned()));
    working.add(|| Step::Note(note.to_owned()));
    working.add(|| fa.table_step());
}

/// An automaton for the words of either.
pub fn union(left: &Fa, right: &Fa, working: &mut Working) -> Fa {
    let mut all = Assembly::default();
    let (left, right) = (all.copy(left, false), all.copy(right, false));
    let start = all.before(&[left.0, right.0].concat(), "s");
    let note = "A new start state has an ε-move to each old one.";
    all.finish(start, &[left.1, right.1].concat(), ["Union", note], working)
}

/// An automaton for a word of `left` followed by one of `right`.
pub fn concat(left: &Fa, right: &Fa, working: &mut Working) -> Fa {
    let mut all = Assembly::default();
    let (left, right) = (all.copy(left, false), all.copy(right, false));
    let (start, middle) = (all.before(&left.0, "s"), all.before(&right.0, "m"));
    left.1.iter().for_each(|&end| all.fa.add_edge(end, None, middle));
    let note = "The accepting states of the first now reject, and have an ε-move to the start of the second.";
    all.finish(start, &right.1, ["Concatenation", note], working)
}

/// An automaton for any number of words in a row.
pub fn star(fa: &Fa, working: &mut Working) -> Fa {
    let mut all = Assembly::default();
    let (starts, ends) = all.copy(fa, false);
    let hub = all.state("s");
    starts.iter().for_each(|&start| all.fa.add_edge(hub, None, start));
    ends.iter().for_each(|&end| all.fa.add_edge(end, None, hub));
    let note = "A new state starts and accepts. ε-moves lead from it to the old start, and back from the old accepting states.";
    all.finish(hub, &[hub], ["Star", note], working)
}

/// An automaton for the words read backwards.
pub fn reverse(fa: &Fa, working: &mut Working) -> Fa {
    let mut all = Assembly::default();
    let (starts, ends) = all.copy(fa, true);
    let start = all.before(&starts, "s");
    let note = "Every move is turned round, and start and accepting states change places.";
    all.finish(start, &ends, ["Reversal", note], working)
}

/// A complete deterministic automaton for the other words over the [alphabet](Fa::alphabet).
pub fn complement(fa: &Fa, limits: &Limits, working: &mut Working) -> Result<Fa, LimitExceeded> {
    let mut result = if fa.has_epsilon() {
        let minimal = fa.minimize(limits, &mut Working::off())?;
        explain(&minimal, "The automaton to complement", "This is its minimal form.", working);
        minimal.complete(limits, &mut Working::off())?
    } else {
        fa.complete(limits, working)?
    };
    result.states().for_each(|state| result.set_accepting(state, !result.is_accepting(state)));
    let note =
        "Once the automaton is deterministic and complete, accepting and rejecting states change places.";
    explain(&result, "Complement", note, working);
    Ok(result)
}

/// The reachable part of the product, which accepts the words of both.
pub fn intersect(left: &Fa, right: &Fa, limits: &Limits, working: &mut Working) -> Result<Fa, LimitExceeded> {
    let left = prepared(left, "The first automaton", limits, working)?;
    product(left, prepared(right, "The second automaton", limits, working)?, limits, working)
}

/// An automaton for the words of `left` that `right` rejects.
pub fn difference(
    left: &Fa,
    right: &Fa,
    limits: &Limits,
    working: &mut Working,
) -> Result<Fa, LimitExceeded> {
    let left = prepared(left, "The first automaton", limits, working)?;
    let others = complement(&right.clone().with_alphabet(left.alphabet()), limits, working)?;
    product(left, others, limits, working)
}

/// The automaton with no ε-move: as it is, or else minimal, or else nondeterministic.
pub(super) fn prepared(
    fa: &Fa,
    title: &str,
    limits: &Limits,
    working: &mut Working,
) -> Result<Fa, LimitExceeded> {
    let mut small = limits.clone();
    small.set(Limit::States, SMALL.min(limits.get(Limit::States)));
    let off = &mut Working::off();
    let (fa, note) = match fa.has_epsilon().then(|| fa.minimize(&small, off)) {
        None => (fa.clone(), "It has no ε-move."),
        Some(Ok(minimal)) => (minimal, "This is its minimal form."),
        Some(Err(_)) => (fa.remove_epsilon(limits, off)?.trim(off), "Its ε-moves are removed."),
    };
    explain(&fa, title, note, working);
    Ok(fa)
}

fn product(left: Fa, right: Fa, limits: &Limits, working: &mut Working) -> Result<Fa, LimitExceeded> {
    // From here on a letter has the same id in all three.
    let right = right.with_alphabet(left.alphabet());
    let [left_moves, right_moves] = [&left, &right].map(|fa| {
        let mut edges = fa.edges().to_vec();
        edges.sort_unstable();
        edges.dedup();
        edges
    });
    let (mut pairs, mut ids, mut edges) = (Vec::new(), FxHashMap::default(), Vec::new());
    let mut id = |pair: (StateId, StateId), pairs: &mut Vec<_>, moves: usize| {
        let id = *ids.entry(pair).or_insert(pairs.len());
        if id == pairs.len() {
            pairs.push(pair);
        }
        limits.check(Limit::States, pairs.len().max(moves / MOVES_PER_STATE)).map(|()| StateId::new(id))
    };
    for &p in left.starts() {
        for &q in right.starts() {
            id((p, q), &mut pairs, 0)?;
        }
    }
    let (starts, mut done) = (pairs.len(), 0);
    while let Some(&(p, q)) = pairs.get(done) {
        for first in with_key(&left_moves, p, |edge| edge.from) {
            for second in with_key(&right_moves, (q, first.letter), |edge| (edge.from, edge.letter)) {
                let to = id((first.to, second.to), &mut pairs, edges.len())?;
                edges.push((StateId::new(done), first.letter, to));
            }
        }
        done += 1;
    }
    let mut all = Assembly { fa: Fa::over(right.alphabet()), ..Assembly::default() };
    let mut ends = Vec::new();
    for &(p, q) in &pairs {
        let state = match pairs.len() {
            ..=MOST_NAMED => all.state(&format!("({},{})", left.state_name(p), right.state_name(q))),
            _ => all.fa.add_state(""),
        };
        ends.extend((left.is_accepting(p) && right.is_accepting(q)).then_some(state));
    }
    edges.into_iter().for_each(|(from, letter, to)| all.fa.add_edge(from, letter, to));
    let start = all.before(&(0..starts).map(StateId::new).collect::<Vec<_>>(), "s");
    let note = "Each state is a pair of states that one word leads to. It accepts if both do.";
    Ok(all.finish(start, &ends, ["Product", note], working))
}

/// The moves that have a key, from moves that are sorted by it.
fn with_key<K: Ord>(edges: &[Edge], wanted: K, key: impl Fn(&Edge) -> K) -> &[Edge] {
    let rest = &edges[edges.partition_point(|edge| key(edge) < wanted)..];
    &rest[..rest.partition_point(|edge| key(edge) == wanted)]
}
