//! An exception between regular elements, as an element with no exception.
//!
//! Both sides go into one automaton, whose letters are the words and the classes of characters. The subset
//! construction tells for each text which sides match it. The states where only the first does are made to
//! accept, and state elimination turns the minimal automaton into an expression. As the automaton is
//! deterministic, the expression is unambiguous.

use std::collections::{BTreeMap, BTreeSet};

use super::regular::Obstacle;
use crate::automata::{Dfa, Nfa, StateId, SubsetKind};
use crate::import::scannerless::{Form, Node, Set, merged, partition};
use crate::{Limit, LimitExceeded, Limits, Span};

/// The label of a text that both sides match is the lesser.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Side {
    Excepted,
    Wanted,
}

/// What the first of `sides` matches and the second does not. They have been written out.
pub(super) fn difference(sides: &[Node; 2], span: Span, limits: &Limits) -> Result<Node, Obstacle> {
    let nodes: Vec<&Node> = sides.iter().flat_map(Node::nodes).collect();
    let partition = partition(&nodes, limits).map_err(|it| Obstacle::Limit(Box::new(it)))?;
    let words =
        nodes.iter().filter_map(|node| if let Form::Word(text) = &node.form { Some(&**text) } else { None });
    let words: Vec<&str> = words.collect::<BTreeSet<_>>().into_iter().collect();
    let nfa = Nfa::new((words.len() + partition.classes.len()).max(1));
    let mut builder = Thompson { nfa, words: &words, members: &partition.members, limits };
    for (node, side) in sides.iter().zip([Side::Wanted, Side::Excepted]) {
        let start = builder.nfa.add_state(None);
        builder.nfa.add_start(start);
        let (end, accepting) = (builder.add(node, start)?, builder.nfa.add_state(Some(side)));
        builder.nfa.add_epsilon(end, accepting);
    }
    let mut dfa = builder.nfa.determinize(SubsetKind::Important, limits)?.into_dfa();
    for state in dfa.states() {
        dfa.set_label(state, dfa.label(state).filter(|&side| side == Side::Wanted));
    }
    let letters = |letters: &[usize]| {
        let (spelt, classes) = letters.split_at(letters.partition_point(|&it| it < words.len()));
        let set: Set = classes.iter().flat_map(|&it| partition.classes[it - words.len()].0.clone()).collect();
        let set = (!set.is_empty()).then(|| Form::Characters(vec![merged(set)]));
        let forms = spelt.iter().map(|&it| Form::Word(words[it].to_owned())).chain(set);
        Path {
            size: spelt.len() + 1,
            depth: 0,
            alternatives: forms.map(|form| vec![Node { form, span }]).collect(),
        }
    };
    Ok(eliminate(dfa.minimize().dfa(), letters, span, limits)?)
}

/// Thompson's construction. The words are the first letters, and the classes follow.
struct Thompson<'a> {
    nfa: Nfa<Side>,
    words: &'a [&'a str],
    members: &'a BTreeMap<Set, Vec<usize>>,
    limits: &'a Limits,
}

impl Thompson<'_> {
    fn state(&mut self) -> Result<StateId, LimitExceeded> {
        self.limits.check(Limit::States, self.nfa.state_count())?;
        Ok(self.nfa.add_state(None))
    }

    /// Adds the paths of `node` from `from`, to which none leads back, and gives the state where they end.
    fn add(&mut self, node: &Node, mut from: StateId) -> Result<StateId, LimitExceeded> {
        let end = self.state()?;
        match &node.form {
            Form::Word(text) => {
                let letter = self.words.partition_point(|&word| word < &**text);
                self.nfa.add_edge(from, letter..=letter, end);
            }
            Form::Characters(sets) => {
                for set in sets {
                    let (to, first) = (self.state()?, self.words.len());
                    self.members[set]
                        .iter()
                        .for_each(|it| self.nfa.add_edge(from, first + it..=first + it, to));
                    from = to;
                }
                self.nfa.add_epsilon(from, end);
            }
            Form::Group(alternatives) => {
                for items in alternatives {
                    let last = items.iter().try_fold(from, |at, item| self.add(item, at))?;
                    self.nfa.add_epsilon(last, end);
                }
            }
            Form::Repeat { min, max, item } => {
                for count in 0..max.unwrap_or(*min) {
                    if count >= *min {
                        self.nfa.add_epsilon(from, end);
                    }
                    from = self.add(item, from)?;
                }
                self.nfa.add_epsilon(from, end);
                if max.is_none() {
                    let last = self.add(item, end)?;
                    self.nfa.add_epsilon(last, end);
                }
            }
            Form::Rule(_) | Form::Text(_) | Form::Token(_) | Form::Except(_) => {}
        }
        Ok(end)
    }
}

/// The texts that lead from one state to another. An empty sequence is the empty text.
#[derive(Clone, Default)]
struct Path {
    alternatives: Vec<Vec<Node>>,
    size: usize,
    /// How deep its brackets nest.
    depth: usize,
}

impl Path {
    /// It as one sequence, and the depth of that.
    fn sequence(mut self, span: Span) -> (Vec<Node>, usize) {
        if self.alternatives.len() == 1 {
            return (self.alternatives.remove(0), self.depth);
        }
        let is_optional = self.alternatives.iter().any(Vec::is_empty);
        self.alternatives.retain(|items| !items.is_empty());
        let group = Node { form: Form::Group(self.alternatives), span };
        (vec![if is_optional { group.repeated(0, Some(1)) } else { group }], self.depth + 1)
    }
}

/// State elimination, from the states farthest from the start.
fn eliminate(
    dfa: &Dfa<Side>,
    letters: impl Fn(&[usize]) -> Path,
    span: Span,
    limits: &Limits,
) -> Result<Node, LimitExceeded> {
    let (start, end) = (dfa.state_count(), dfa.state_count() + 1);
    let empty = Path { alternatives: vec![Vec::new()], ..Path::default() };
    let (mut paths, mut sources) = (vec![BTreeMap::new(); end], vec![BTreeSet::new(); end + 1]);
    paths[start].insert(dfa.start().index(), empty.clone());
    for state in dfa.states() {
        let mut moves: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (letter, to) in (0..dfa.symbol_count()).filter_map(|it| Some((it, dfa.next(state, it)?))) {
            moves.entry(to.index()).or_default().push(letter);
        }
        paths[state.index()].extend(moves.iter().map(|(&to, on)| (to, letters(on))));
        paths[state.index()].extend(dfa.label(state).map(|_| (end, empty.clone())));
    }
    for (from, paths) in paths.iter().enumerate() {
        for &to in paths.keys() {
            sources[to].insert(from);
        }
    }
    let mut written = 0;
    for state in (0..start).rev() {
        let mut onward = std::mem::take(&mut paths[state]);
        let (turn, turn_size, turn_depth) = onward.remove(&state).map_or((None, 0, 0), |it| {
            (Some(Node { form: Form::Group(it.alternatives), span }.repeated(0, None)), it.size, it.depth + 1)
        });
        for from in std::mem::take(&mut sources[state]) {
            let Some(inward) = paths[from].remove(&state) else { continue };
            let size = inward.size + turn_size;
            let (before, depth) = inward.sequence(span);
            for (&to, outward) in &onward {
                written += size + outward.size;
                limits.check(Limit::ExpressionSize, written)?;
                let (after, after_depth) = outward.clone().sequence(span);
                let path: &mut Path = paths[from].entry(to).or_default();
                path.alternatives.push(before.iter().chain(&turn).cloned().chain(after).collect());
                path.size += size + outward.size;
                path.depth = path.depth.max(depth).max(turn_depth).max(after_depth);
                limits.check(Limit::Nesting, path.depth)?;
                sources[to].insert(from);
            }
        }
    }
    let mut alternatives = paths[start].remove(&end).unwrap_or_default().alternatives;
    for items in alternatives.iter_mut().filter(|items| items.is_empty()) {
        items.push(Node { form: Form::Characters(Vec::new()), span });
    }
    Ok(match &mut alternatives[..] {
        [only] if only.len() == 1 => only.remove(0),
        _ => Node { form: Form::Group(alternatives), span },
    })
}
