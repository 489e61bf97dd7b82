//! Linear grammars to automata and back: a nonterminal is a state, and a rule is a move.
//!
//! On the right side a nonterminal derives the words that lead from its state to acceptance. On the
//! left side it derives those that lead from the start to its state.

use super::linear::{Linear, Rule};
use crate::Span;
use crate::automata::StateId;
use crate::bnf::{Bnf, NonterminalId, Side, Symbol};
use crate::theory::primed;
use crate::theory::{Fa, Working};

impl Fa {
    /// The automaton of a grammar whose useful rules are all right-linear or all left-linear.
    ///
    /// Its states are named after the nonterminals. One more, `F` on the right side and `I` on the
    /// left, is where rules with no nonterminal end or begin.
    pub fn from_grammar(bnf: &Bnf) -> Option<Fa> {
        let grammar = match bnf.linear_side() {
            Some(side) => Linear::on_side(bnf, side),
            None => Linear::read(bnf, Side::Right).ok()?,
        };
        let Linear { mut symbols, side, rules } = grammar.split(&mut Working::off());
        let is_right = side == Side::Right;
        let accepts = |rule: &Rule| is_right && rule.is_epsilon();
        let needs_end = !is_right || rules.iter().any(|rule| rule.next.is_none() && !accepts(rule));
        let end = needs_end.then(|| symbols.fresh_nonterminal(if is_right { "F" } else { "I" }));

        let mut fa = Fa::new();
        let letters: Vec<_> = symbols.terminals().map(|id| fa.letter(symbols.name(id))).collect();
        let states: Vec<_> = symbols.nonterminals().map(|id| fa.add_state(symbols.name(id))).collect();
        let state = |id: NonterminalId| states[id.index()];
        let (start, end) = (Some(state(symbols.start())), end.map(state));
        let (first, last) = if is_right { (start, end) } else { (end, start) };
        first.into_iter().for_each(|first| fa.add_start(first));
        last.into_iter().for_each(|last| fa.set_accepting(last, true));
        for rule in &rules {
            let (lhs, letter) = (state(rule.lhs), rule.word.first().map(|id| letters[id.index()]));
            match rule.next.map(state).or(end).filter(|_| !accepts(rule)) {
                Some(next) if is_right => fa.add_edge(lhs, letter, next),
                Some(next) => fa.add_edge(next, letter, lhs),
                None => fa.set_accepting(lhs, true),
            }
        }
        Some(fa)
    }

    /// The right-linear grammar with `A -> a B` for each move and `A -> ε` for each accepting state.
    pub fn to_right_grammar(&self) -> Bnf {
        self.to_grammar(Side::Right)
    }

    /// The left-linear grammar with `B -> A a` for each move and `A -> ε` for each start state.
    pub fn to_left_grammar(&self) -> Bnf {
        self.to_grammar(Side::Left)
    }

    fn to_grammar(&self, side: Side) -> Bnf {
        let accepting: Vec<StateId> = self.states().filter(|&state| self.is_accepting(state)).collect();
        let (roots, ends) =
            if side == Side::Right { (self.starts(), &*accepting) } else { (&*accepting, self.starts()) };
        let root = if let [root] = *roots { Some(root) } else { None };
        let wanted = root.map_or_else(|| "S".to_owned(), |root| self.nonterminal_name(root));
        let start = primed(&wanted, |name| self.find_letter(name).is_some());
        let mut bnf = Bnf::new(&start);
        let letters: Vec<_> = self.alphabet().iter().map(|name| bnf.terminal(name)).collect();
        let mut names = Vec::new();
        for state in self.states() {
            let is_root = Some(state) == root;
            names.push(if is_root {
                bnf.start()
            } else {
                bnf.fresh_nonterminal(&self.nonterminal_name(state))
            });
        }
        let name = |state: StateId| names[state.index()];
        for &state in roots.iter().filter(|_| root.is_none()) {
            bnf.add_production(bnf.start(), vec![name(state).into()], Span::default());
        }
        let mut edges = self.edges().to_vec();
        edges.sort_unstable();
        edges.dedup();
        for edge in edges {
            let letter = edge.letter.map(|letter| Symbol::from(letters[letter.index()]));
            let (lhs, rhs) = match side {
                Side::Right => (edge.from, [letter, Some(name(edge.to).into())]),
                Side::Left => (edge.to, [Some(name(edge.from).into()), letter]),
            };
            bnf.add_production(name(lhs), rhs.into_iter().flatten().collect(), Span::default());
        }
        for &state in ends {
            bnf.add_production(name(state), Vec::new(), Span::default());
        }
        bnf
    }

    /// A state's name as a capitalised word: `Q0` for `q0` and for `0`, and `Q_A_B` for `{A,B}`.
    fn nonterminal_name(&self, state: StateId) -> String {
        let name = self.state_name(state);
        let words = name.split(|c: char| !c.is_alphanumeric() && c != '\'').filter(|word| !word.is_empty());
        let word = words.collect::<Vec<_>>().join("_");
        match name.chars().next() {
            Some(first) if first.is_alphabetic() => {
                first.to_uppercase().chain(word.chars().skip(1)).collect()
            }
            Some(first) if first.is_numeric() => format!("Q{word}"),
            _ if word.is_empty() => "Q".to_owned(),
            _ => format!("Q_{word}"),
        }
    }
}
