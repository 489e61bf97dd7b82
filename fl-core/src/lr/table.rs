//! ACTION and GOTO: an automaton, and a lookahead set for each of its reductions.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::augmented::{Augmented, Closure};
use super::automaton::Automaton;
use super::example::Paths;
use super::lookahead::lookaheads;
use super::{Item, Lookahead, StateId};
use crate::bit_matrix::{BitMatrix, ones};
use crate::bnf::{Bnf, NonterminalId, ProductionId};
use crate::sort::Sort;
use crate::{LimitExceeded, Limits};

/// A way to make a [`Table`], and the class of grammars for which it gives no conflict.
/// Each class contains those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Reduces whatever comes next.
    Lr0,
    /// Reduces on the FOLLOW set of the left side.
    Slr1,
    /// Reduces on what can follow in that state of the LR(0) automaton.
    Lalr1,
    /// Canonical LR(1), whose states are also told apart by their lookaheads.
    Lr1,
}

impl Method {
    /// Every method, the weakest first.
    pub const ALL: &'static [Method] = &[Method::Lr0, Method::Slr1, Method::Lalr1, Method::Lr1];

    /// Its name on the command line and in JSON, such as `lalr1`.
    pub fn name(self) -> &'static str {
        ["lr0", "slr1", "lalr1", "lr1"][self as usize]
    }
}

/// The textbook's name, such as `LALR(1)`.
impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][*self as usize])
    }
}

/// An entry of the ACTION table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    /// Read the lookahead and push this state. `$` is shifted too, and stays the lookahead.
    Shift(StateId),
    /// Pop a state for each symbol of the right side, then push the [goto](Table::goto) of the left.
    Reduce(ProductionId),
    /// The input is a sentence.
    Accept,
}

/// An item as it stands in a state.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct StateItem {
    /// The item.
    pub item: Item,
    /// Whether it came with the transition, and not by closure.
    pub is_kernel: bool,
    /// Its lookaheads. LR(1) gives them to every item of the grammar's own productions, SLR(1) and
    /// LALR(1) to complete ones, and LR(0) to none.
    pub lookaheads: Vec<Lookahead>,
}

/// The LR table of a grammar, with any conflicts left in it.
#[derive(Debug, Clone)]
pub struct Table<'g> {
    pub(super) grammar: Arc<Augmented<'g>>,
    pub(super) automaton: Arc<Automaton>,
    pub(super) method: Method,
    /// A row for each reduction of the automaton.
    pub(super) lookaheads: BitMatrix,
    /// The cells that [`Resolution::Error`](super::Resolution::Error) has emptied, in order.
    pub(super) errors: Vec<(StateId, Lookahead)>,
    pub(super) paths: Arc<OnceLock<Paths>>,
}

impl<'g> Table<'g> {
    /// Builds the table of a reduced grammar, within [`Limit::States`](crate::Limit::States) and
    /// [`Limit::LrSize`](crate::Limit::LrSize).
    pub fn new(bnf: &'g Bnf, method: Method, limits: &Limits) -> Result<Self, LimitExceeded> {
        let grammar = Arc::new(Augmented::new(bnf, limits)?);
        let automaton =
            if method == Method::Lr1 { Automaton::lr1(&grammar) } else { Automaton::lr0(&grammar) }?;
        let lookaheads = lookaheads(&grammar, &automaton, method)?;
        let (errors, paths) = Default::default();
        Ok(Self { grammar, automaton: Arc::new(automaton), method, lookaheads, errors, paths })
    }

    /// The table of another method on the same LR(0) automaton.
    pub(super) fn with_method(&self, method: Method) -> Result<Self, LimitExceeded> {
        Ok(Self { method, lookaheads: lookaheads(&self.grammar, &self.automaton, method)?, ..self.clone() })
    }

    /// The grammar.
    pub fn bnf(&self) -> &'g Bnf {
        self.grammar.bnf
    }

    /// How the table was made.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.automaton.state_count()
    }

    /// Every state.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    /// Where the parse of one of the grammar's [entries](Bnf::entries) begins.
    pub fn start(&self, entry: NonterminalId) -> Option<StateId> {
        self.bnf().entries().iter().position(|&other| other == entry).map(StateId::new)
    }

    /// What to do, or none for an error. A conflict is settled as yacc does: for the shift, or else
    /// for the earliest production.
    pub fn action(&self, state: StateId, lookahead: impl Into<Lookahead>) -> Option<Action> {
        self.actions(state, lookahead.into()).next()
    }

    /// A whole cell of the ACTION table: the shift first, then reductions in the grammar's order.
    pub fn actions(&self, state: StateId, lookahead: Lookahead) -> impl Iterator<Item = Action> + '_ {
        let column = self.grammar.column(lookahead);
        let is_final =
            matches!(self.grammar.item(self.automaton.kernels.get(state.index())[0].0), Item::Start(_, 2));
        let accept = (is_final && lookahead == Lookahead::End).then_some(Action::Accept);
        let shift = self.automaton.target(state, column).map(Action::Shift);
        let is_error = self.errors.binary_search(&(state, lookahead)).is_ok();
        let reductions = self.reductions(state, column as usize).filter(move |_| !is_error);
        accept.or(shift).into_iter().chain(reductions.map(Action::Reduce))
    }

    /// A whole row of the ACTION table: the [cells](Self::actions) in the order of their lookaheads.
    #[cfg(feature = "theory")]
    pub fn action_row(&self, state: StateId) -> Vec<(Lookahead, Action)> {
        let shifts = self.shift_row(state).filter(|it| it.0 != Lookahead::End);
        let mut row: Vec<_> = shifts.map(|(next, to)| (next, Action::Shift(to))).collect();
        for reduction in self.automaton.reductions.range(state.index()) {
            let action = Action::Reduce(self.automaton.reductions.all[reduction].0);
            let lookaheads =
                ones(self.lookaheads.row(reduction)).map(|column| self.grammar.lookahead(column));
            let allowed = lookaheads
                .filter(|&next| next != Lookahead::End && self.errors.binary_search(&(state, next)).is_err());
            row.extend(allowed.map(|next| (next, action)));
        }
        row.arrange_by_key(|entry| entry.0);
        row.extend(self.actions(state, Lookahead::End).map(|action| (Lookahead::End, action)));
        row
    }

    /// The shifts of a state, in the order of their lookaheads.
    pub(crate) fn shift_row(&self, state: StateId) -> impl Iterator<Item = (Lookahead, StateId)> + '_ {
        let shifts =
            self.automaton.transitions.get(state.index()).iter().take_while(|it| it.0 <= self.grammar.end);
        shifts.map(|&(symbol, to)| (self.grammar.lookahead(symbol as usize), to))
    }

    /// The reductions of a state whose conflicts were not resolved, each with how many lookaheads it has, and which.
    pub(crate) fn reduction_row(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (ProductionId, u32, impl Iterator<Item = Lookahead>)> {
        self.automaton.reductions.range(state.index()).map(|row| {
            let lookaheads = ones(self.lookaheads.row(row)).map(|column| self.grammar.lookahead(column));
            (self.automaton.reductions.all[row].0, self.lookaheads.row_sum(row), lookaheads)
        })
    }

    /// A whole row of the GOTO table, in the order of the nonterminals.
    pub fn goto_row(&self, state: StateId) -> impl Iterator<Item = (NonterminalId, StateId)> + '_ {
        let transitions = self.automaton.transitions.get(state.index()).iter();
        transitions.filter_map(|&(symbol, target)| Some((self.grammar.nonterminal(symbol)?, target)))
    }

    pub(super) fn reductions(
        &self,
        state: StateId,
        column: usize,
    ) -> impl Iterator<Item = ProductionId> + '_ {
        let rows = self.automaton.reductions.range(state.index());
        rows.filter(move |&row| self.lookaheads.get(row, column))
            .map(|row| self.automaton.reductions.all[row].0)
    }

    /// The state to push when a reduction to `nonterminal` has uncovered `state`.
    pub fn goto(&self, state: StateId, nonterminal: NonterminalId) -> Option<StateId> {
        self.automaton.target(state, self.grammar.number(nonterminal))
    }

    /// Where moving the dot of one of a state's items leads; none for a complete item.
    #[cfg(feature = "theory")]
    pub fn successor(&self, state: StateId, item: Item) -> Option<StateId> {
        let symbol = match item {
            Item::Start(entry, dot) => *[self.grammar.number(entry), self.grammar.end].get(dot)?,
            Item::Production(id, dot) => self.grammar.number(*self.bnf().production(id).rhs.get(dot)?),
        };
        self.automaton.target(state, symbol)
    }

    /// The items of a state: its kernel, then the rest in the order that the closure adds them.
    #[cfg(feature = "theory")]
    pub fn items(&self, state: StateId) -> Vec<StateItem> {
        let (grammar, automaton) = (&*self.grammar, &*self.automaton);
        let (mut closure, kernel) = (Closure::new(grammar), automaton.kernels.get(state.index()));
        automaton.close(grammar, state, &mut closure);
        let sets = (self.method == Method::Lr1)
            .then(|| closure.lookaheads(grammar, kernel.iter().map(|k| automaton.sets.get(k.1 as usize))));
        let items = closure.items.iter().map(|&(item, row)| {
            let mut reductions = automaton.reductions.range(state.index());
            let reduction =
                reductions.find(|&row| grammar.last_item(automaton.reductions.all[row].0) == item);
            let set = match (reduction, &sets) {
                (Some(reduction), _) if self.method != Method::Lr0 => self.lookaheads.row(reduction),
                (_, Some(sets)) => sets.row(row as usize),
                _ => &[],
            };
            let lookaheads = ones(set).map(|column| grammar.lookahead(column)).collect();
            StateItem { item: grammar.item(item), is_kernel: (row as usize) < kernel.len(), lookaheads }
        });
        items.collect()
    }
}
