//! The matrices that a hand calculation of the relations and the functions goes through.

use super::functions::purdom;
use super::relations::End;
use super::{Matrix, Relations};
use crate::bit_matrix::BitMatrix;
use crate::bnf::Bnf;
use crate::{Limit, LimitExceeded, Limits};

/// One intermediate matrix. It is square, with a row for each symbol: the nonterminals, then the
/// terminals. A block matrix has those rows twice, for `f` and then for `g`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Its formula, such as `F+`.
    pub name: String,
    /// Its entries.
    pub matrix: BitMatrix,
}

struct Working<'a> {
    steps: Vec<Step>,
    entries: usize,
    limits: &'a Limits,
}

impl<'a> Working<'a> {
    fn new(limits: &'a Limits) -> Self {
        Self { steps: Vec::new(), entries: 0, limits }
    }

    fn add(&mut self, name: &str, matrix: &BitMatrix) -> Result<(), LimitExceeded> {
        self.entries = self.entries.saturating_add(matrix.rows().saturating_mul(matrix.rows()));
        self.limits.check(Limit::SetSize, self.entries)?;
        self.steps.push(Step { name: name.to_owned(), matrix: matrix.clone() });
        Ok(())
    }

    /// The powers from the square on, up to the first that adds nothing to their sum.
    fn add_powers(&mut self, name: &str, base: &BitMatrix) -> Result<(), LimitExceeded> {
        let (mut power, mut sum) = (base.clone(), base.clone());
        for exponent in 2.. {
            power = power.product(base);
            self.add(&format!("{name}^{exponent}"), &power)?;
            let grown = sum.union(&power);
            if grown == sum {
                break;
            }
            sum = grown;
        }
        Ok(())
    }
}

impl Relations {
    /// How the relations follow from `bnf`, the grammar that they were made from.
    pub fn steps(&self, bnf: &Bnf, limits: &Limits) -> Result<Vec<Step>, LimitExceeded> {
        let mut working = Working::new(limits);
        let Matrix { less, equal, greater } = &self.matrix;
        working.add("EQ", equal)?;
        if self.floyd {
            working.add("LEADING", &self.first)?;
            working.add("TRAILING", &self.last)?;
            working.add("<", less)?;
            working.add(">", greater)?;
            return Ok(working.steps);
        }
        let [first, last] =
            [End::First, End::Last].map(|end| self.numbering.corners(bnf, |rhs| end.symbol(rhs)));
        working.add("F", &first)?;
        working.add("L", &last)?;
        working.add_powers("F", &first)?;
        working.add("F+", &self.first)?;
        working.add_powers("L", &last)?;
        working.add("L+", &self.last)?;
        working.add("< = EQ · F+", less)?;
        let transpose = self.last.transpose();
        working.add("(L+)^T", &transpose)?;
        working.add("(L+)^T · EQ", &transpose.product(equal))?;
        working.add("I + F+", &self.first.reflexive())?;
        working.add("> = (L+)^T · EQ · (I + F+)", greater)?;
        Ok(working.steps)
    }
}

impl Matrix {
    /// How the [`functions`](Self::functions) follow from the relations.
    pub fn steps(&self, limits: &Limits) -> Result<Vec<Step>, LimitExceeded> {
        let mut working = Working::new(limits);
        working.add("LE", &self.less.union(&self.equal))?;
        working.add("GE", &self.greater.union(&self.equal))?;
        let block = self.block();
        working.add("B = [0, GE; LE^T, 0]", &block)?;
        working.add_powers("B", &block)?;
        working.add("B* = I + B+", &purdom(&block))?;
        Ok(working.steps)
    }
}
