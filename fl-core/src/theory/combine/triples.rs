//! The product of a grammar and a finite automaton, after Bar-Hillel, Perles and Shamir.
//!
//! The triple (p, A, q) derives the sentences of A that lead the automaton from p to q. Earley's
//! algorithm, with states in the place of positions, finds the triples that are productive and can
//! follow a prefix of a sentence. Walking its links back from the accepting states then meets
//! exactly the useful ones. A rule of length n can have |Q|ⁿ copies, so a prefix that can be read in
//! many ways becomes a nonterminal, and the result stays cubic in |Q|.

use rustc_hash::FxHashMap;

use crate::bnf::{Bnf, NonterminalId, ProductionId, Symbol};
use crate::theory::fa::lazy::LazyDfa;
use crate::theory::{Fa, Step, Working};
use crate::{Limit, LimitExceeded, Limits, Span};

/// A prefix of a rule that has more copies than this is not written out.
const MOST_COPIES: usize = 16;

/// Which sentences of the grammar stay.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    Accepted,
    Rejected,
}

/// The first `dot` symbols of a production lead from one state to another.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: ProductionId,
    dot: usize,
    from: usize,
    to: usize,
}

type Triple = (usize, NonterminalId, usize);

/// A nonterminal that is expected in a state.
#[derive(Default)]
struct Call {
    waiting: Vec<usize>,
    ends: Vec<usize>,
}

#[derive(Default)]
struct Chart {
    items: Vec<Item>,
    ids: FxHashMap<Item, usize>,
    /// For each item, the items that are one symbol shorter and lead to it.
    links: Vec<Vec<usize>>,
    calls: FxHashMap<(usize, NonterminalId), Call>,
    /// The complete items of each productive triple.
    complete: FxHashMap<Triple, Vec<usize>>,
    size: usize,
}

impl Chart {
    fn build(bnf: &Bnf, dfa: &mut LazyDfa, keep: Keep, limits: &Limits) -> Result<Self, LimitExceeded> {
        let mut chart = Self::default();
        chart.predict(bnf, LazyDfa::START, bnf.start());
        let mut id = 0;
        while let Some(&item) = chart.items.get(id) {
            let production = bnf.production(item.production);
            match production.rhs.get(item.dot) {
                Some(&Symbol::Terminal(terminal)) => {
                    let next = dfa.next(item.to, terminal.index(), limits)?;
                    if keep == Keep::Rejected || !dfa.is_dead(next) {
                        chart.advance(id, next);
                    }
                }
                Some(&Symbol::Nonterminal(callee)) => {
                    let call = chart.predict(bnf, item.to, callee);
                    call.waiting.push(id);
                    call.ends.clone().into_iter().for_each(|end| chart.advance(id, end));
                }
                None => {
                    let complete = chart.complete.entry((item.from, production.lhs, item.to)).or_default();
                    complete.push(id);
                    if complete.len() == 1 {
                        let call = chart.predict(bnf, item.from, production.lhs);
                        call.ends.push(item.to);
                        call.waiting.clone().into_iter().for_each(|caller| chart.advance(caller, item.to));
                    }
                }
            }
            limits.check(Limit::SetSize, chart.size)?;
            id += 1;
        }
        Ok(chart)
    }

    fn add(&mut self, item: Item) -> usize {
        self.size += 1;
        *self.ids.entry(item).or_insert_with(|| {
            self.items.push(item);
            self.links.push(Vec::new());
            self.items.len() - 1
        })
    }

    fn predict(&mut self, bnf: &Bnf, state: usize, callee: NonterminalId) -> &mut Call {
        if !self.calls.contains_key(&(state, callee)) {
            for &production in bnf.productions_of(callee) {
                self.add(Item { production, dot: 0, from: state, to: state });
            }
        }
        self.calls.entry((state, callee)).or_default()
    }

    fn advance(&mut self, id: usize, to: usize) {
        let item = self.items[id];
        let longer = self.add(Item { dot: item.dot + 1, to, ..item });
        self.links[longer].push(id);
    }

    /// For each item, how many sequences of states it stands for.
    fn copies(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.items.len()).collect();
        order.sort_by_key(|&id| self.items[id].dot);
        let mut copies = vec![1; order.len()];
        for id in order {
            copies[id] =
                self.links[id].iter().map(|&link| copies[link]).fold(0, usize::saturating_add).max(1);
        }
        copies
    }
}

/// What a nonterminal of the product stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Triple(Triple),
    Prefix(usize),
}

struct Product<'a> {
    bnf: &'a Bnf,
    dfa: &'a LazyDfa<'a>,
    chart: &'a Chart,
    copies: Vec<usize>,
    result: Bnf,
    parts: Vec<(Part, NonterminalId)>,
    ids: FxHashMap<Part, NonterminalId>,
    size: usize,
}

impl Product<'_> {
    fn nonterminal(&mut self, part: Part) -> NonterminalId {
        *self.ids.entry(part).or_insert_with(|| {
            let ((from, stem, to), suffix) = match part {
                Part::Triple(triple) => (triple, String::new()),
                Part::Prefix(id) => {
                    let Item { production, dot, from, to } = self.chart.items[id];
                    ((from, self.bnf.production(production).lhs, to), format!("_first{dot}"))
                }
            };
            let (from, to) = (self.dfa.word(from), self.dfa.word(to));
            let id = self.result.fresh_nonterminal(&format!("{}_{from}_{to}{suffix}", self.bnf.name(stem)));
            self.parts.push((part, id));
            id
        })
    }

    /// Adds a production of `lhs` for each way through the links of the item `last`.
    fn write_out(&mut self, lhs: NonterminalId, last: usize, limits: &Limits) -> Result<(), LimitExceeded> {
        let chart = self.chart;
        let Item { production, dot: length, .. } = chart.items[last];
        let production = self.bnf.production(production);
        let mut reversed: Vec<Symbol> = Vec::new();
        // An item, and the state after the symbol that follows it.
        let mut pending = vec![(last, None)];
        while let Some((id, after)) = pending.pop() {
            let item = chart.items[id];
            if let Some(after) = after {
                reversed.truncate(length - item.dot - 1);
                reversed.push(match production.rhs[item.dot] {
                    Symbol::Nonterminal(it) => self.nonterminal(Part::Triple((item.to, it, after))).into(),
                    terminal => terminal,
                });
            }
            let is_shared = id != last && self.copies[id] > MOST_COPIES;
            if is_shared || item.dot == 0 {
                let prefix = is_shared.then(|| self.nonterminal(Part::Prefix(id)).into());
                let rhs: Vec<Symbol> = prefix.into_iter().chain(reversed.iter().rev().copied()).collect();
                self.size += rhs.len();
                limits.check(Limit::SetSize, self.size)?;
                self.result.add_production(lhs, rhs, production.span);
            } else {
                pending.extend(chart.links[id].iter().rev().map(|&link| (link, Some(item.to))));
            }
        }
        Ok(())
    }

    fn table(&self) -> Step {
        let mut rows = vec![["nonterminal", "from", "derives from", "to"].map(String::from).to_vec()];
        for &(part, id) in &self.parts {
            let (from, what, to) = match part {
                Part::Triple((from, it, to)) => (from, self.bnf.name(it).to_owned(), to),
                Part::Prefix(item) => {
                    let Item { production, dot, from, to } = self.chart.items[item];
                    (from, self.bnf.string_text(&self.bnf.production(production).rhs[..dot]), to)
                }
            };
            rows.push(vec![self.result.name(id).to_owned(), self.dfa.name(from), what, self.dfa.name(to)]);
        }
        Step::Table(rows)
    }
}

/// A grammar with no useless nonterminal for the sentences of `bnf` that `fa` accepts, or rejects.
/// Terminals keep their ids.
pub(crate) fn product(
    bnf: &Bnf,
    fa: &Fa,
    keep: Keep,
    limits: &Limits,
    working: &mut Working,
) -> Result<Bnf, LimitExceeded> {
    let letters: Vec<&str> = bnf.terminals().map(|id| bnf.name(id)).collect();
    let mut dfa = LazyDfa::new(fa, &letters);
    let chart = Chart::build(bnf, &mut dfa, keep, limits)?;
    let mut result = Bnf::new(bnf.name(bnf.start()));
    for letter in letters {
        result.terminal(letter);
    }
    let (copies, parts, ids) = (chart.copies(), Vec::new(), FxHashMap::default());
    let mut product = Product { bnf, dfa: &dfa, chart: &chart, copies, result, parts, ids, size: 0 };
    for &end in &chart.calls[&(LazyDfa::START, bnf.start())].ends {
        if dfa.accepts(end) == (keep == Keep::Accepted) {
            let whole = product.nonterminal(Part::Triple((LazyDfa::START, bnf.start(), end)));
            product.result.add_production(product.result.start(), vec![whole.into()], Span::default());
        }
    }
    let mut done = 0;
    while let Some(&(part, lhs)) = product.parts.get(done) {
        let mut items = match part {
            Part::Triple(triple) => chart.complete[&triple].clone(),
            Part::Prefix(item) => vec![item],
        };
        items.sort_by_key(|&item| chart.items[item].production);
        for item in items {
            product.write_out(lhs, item, limits)?;
        }
        done += 1;
    }
    working.add(|| Step::Stage("Triples".to_owned()));
    working.add(|| {
        let (start, verb) = (bnf.name(bnf.start()), if keep == Keep::Accepted { "accepts" } else { "rejects" });
        Step::Note(format!(
            "A_p_q derives the sentences of A that lead from state p to state q. {start} must end in a state that {verb}."
        ))
    });
    working.add(|| if done == 0 { Step::Note("No triple is useful.".to_owned()) } else { product.table() });
    Ok(product.result)
}
