//! Thompson's construction, with the states numbered from left to right as in the dragon book.
//!
//! Each part is built from the state where the part before it ended. No move enters the state where a part
//! begins, and none leaves the one where it ends, so parts can share those states.

use super::{Expression, Node, NodeId};
use crate::automata::StateId;
use crate::theory::{Fa, Step, Working};
use crate::{Limit, LimitExceeded, Limits};

/// The parts of a larger expression are not listed in the working.
pub(super) const MOST_SHOWN: usize = 200;

enum Task {
    Build(NodeId),
    /// Begin an alternative of a union that began at this state.
    Branch(StateId),
    EndBranch,
    /// End a union of this many alternatives.
    Join(usize),
    EndStar {
        before: StateId,
        body: StateId,
    },
    /// Add a row to the working, for a part that began at this state.
    Show(NodeId, StateId),
}

impl Expression {
    /// An automaton with ε-moves, by Thompson's construction. Its alphabet is the letters used, sorted.
    ///
    /// # Errors
    /// If it has too many states.
    pub fn thompson(&self, limits: &Limits, working: &mut Working) -> Result<Fa, LimitExceeded> {
        let (limits, size) = (limits.for_automata(), self.size());
        limits.check(Limit::States, size / 2)?;
        let is_shown = working.is_on() && size <= MOST_SHOWN;
        let mut rows = vec![["part", "from", "to"].map(str::to_owned).to_vec()];
        let mut fa = Fa::over(self.letters());
        let mut at = fa.add_state("");
        fa.add_start(at);
        let (mut tasks, mut ends) = (vec![Task::Build(self.root)], Vec::new());
        while let Some(task) = tasks.pop() {
            limits.check(Limit::States, fa.state_count())?;
            match task {
                Task::Build(node) => {
                    tasks.extend(is_shown.then_some(Task::Show(node, at)));
                    match self.node(node) {
                        Node::Empty => at = fa.add_state(""),
                        Node::Epsilon => at = step(&mut fa, &[at], None),
                        Node::Letter(letter) => at = step(&mut fa, &[at], Some(letter)),
                        Node::Concat(parts) => {
                            tasks.extend(parts.iter().rev().map(|&part| Task::Build(part)))
                        }
                        Node::Union(parts) => {
                            tasks.push(Task::Join(parts.len()));
                            tasks.extend(
                                parts
                                    .iter()
                                    .rev()
                                    .flat_map(|&part| [Task::EndBranch, Task::Build(part), Task::Branch(at)]),
                            );
                        }
                        &Node::Star(part) => {
                            let body = step(&mut fa, &[at], None);
                            tasks.extend([Task::EndStar { before: at, body }, Task::Build(part)]);
                            at = body;
                        }
                    }
                }
                Task::Branch(fork) => at = step(&mut fa, &[fork], None),
                Task::EndBranch => ends.push(at),
                Task::Join(count) => at = step(&mut fa, &ends.split_off(ends.len() - count), None),
                Task::EndStar { before, body } => {
                    fa.add_edge(at, None, body);
                    at = step(&mut fa, &[before, at], None);
                }
                Task::Show(node, from) => {
                    rows.push(vec![self.text(node), fa.state_name(from).into(), fa.state_name(at).into()])
                }
            }
        }
        fa.set_accepting(at, true);
        working.add(|| Step::Stage("Thompson's construction".into()));
        if is_shown {
            working.add(|| Step::Table(rows));
        }
        working.add(|| fa.table_step());
        Ok(fa)
    }
}

/// A new state, which each of `sources` moves to on `letter`.
fn step(fa: &mut Fa, sources: &[StateId], letter: Option<&str>) -> StateId {
    let (letter, to) = (letter.map(|letter| fa.letter(letter)), fa.add_state(""));
    sources.iter().for_each(|&from| fa.add_edge(from, letter, to));
    to
}
