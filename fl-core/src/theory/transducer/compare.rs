//! Whether two machines write the same, by a breadth-first search of pairs of states.
//!
//! Machines that agree on a word agree on one letter more just if that letter's moves write the same, so
//! the first pair of moves that differ ends a shortest witness.

use rustc_hash::FxHashSet;

use super::Transducer;
use crate::theory::{LetterId, Working};
use crate::{Limit, LimitExceeded, Limits};

/// An input on which two machines differ.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutputDifference {
    /// Its letters.
    pub input: Vec<String>,
    /// All that each machine writes for it; none if the machine rejects it.
    pub outputs: [Option<String>; 2],
}

impl Transducer {
    /// A shortest input on which the machines differ. Against a Mealy machine, a Moore machine's first
    /// output does not count.
    ///
    /// # Errors
    /// If there are too many pairs of states.
    pub fn difference(
        &self,
        other: &Self,
        limits: &Limits,
    ) -> Result<Option<OutputDifference>, LimitExceeded> {
        let witness = |input: Vec<String>| {
            Some(OutputDifference { outputs: [self, other].map(|machine| machine.output_for(&input)), input })
        };
        if self.kind == other.kind && self.state_output(self.start) != other.state_output(other.start) {
            return Ok(witness(Vec::new()));
        }
        // Each pair, with the index of the pair and the letter that led to it.
        let mut pairs = vec![((self.start, other.start), 0, "")];
        let (mut seen, mut at) = (FxHashSet::from_iter([pairs[0].0]), 0);
        while let Some(&((left, right), ..)) = pairs.get(at) {
            let own = self.moves(left).map(|(letter, ..)| &*self.alphabet[letter.index()]);
            let others = other.moves(right).map(|(letter, ..)| &*other.alphabet[letter.index()]);
            for name in own.chain(others) {
                let steps =
                    [(self, left), (other, right)].map(|(it, state)| it.step(state, it.find_letter(name)?));
                match steps {
                    [Some((left, written)), Some((right, expected))] if written == expected => {
                        if seen.insert((left, right)) {
                            pairs.push(((left, right), at, name));
                            limits.check(Limit::WitnessWork, pairs.len())?;
                        }
                    }
                    _ => {
                        let mut input = vec![name.to_owned()];
                        while at > 0 {
                            input.push(pairs[at].2.to_owned());
                            at = pairs[at].1;
                        }
                        input.reverse();
                        return Ok(witness(input));
                    }
                }
            }
            at += 1;
        }
        Ok(None)
    }

    fn output_for(&self, input: &[String]) -> Option<String> {
        let word: Vec<LetterId> = input.iter().map(|name| self.find_letter(name)).collect::<Option<_>>()?;
        let translation = self.translate(&word, &mut Working::off());
        (translation.read == word.len()).then_some(translation.output)
    }
}
