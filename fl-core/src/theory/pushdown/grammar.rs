//! From a context-free grammar to a pushdown automaton, and back.
//!
//! The way back is the triple construction, as a product. A sequence of moves is a run if it suits
//! both the stack and the states. Those that suit the stack are a context-free language, with a rule
//! `X -> m Y Z` for each move m that replaces X by Y Z, and those that suit the states are a regular
//! one. Their product has just the useful triples, and each move then gives way to what it reads.

use super::normal::{Normal, Top};
use super::{Acceptance, Pda, PdaMove};
use crate::automata::StateId;
use crate::bnf::{Bnf, NonterminalId, Symbol};
use crate::theory::combine::triples::{Keep, product};
use crate::theory::primed;
use crate::theory::{Fa, Step, Working, spelled_out};
use crate::{Limit, LimitExceeded, Limits, Span};

impl Pda {
    /// The automaton that follows the leftmost derivations of `bnf` on its stack.
    pub fn from_grammar(bnf: &Bnf, working: &mut Working) -> Self {
        let mut pda = Pda::new("q0");
        let main = pda.add_state("q1");
        pda.set_accepting(main, true);
        pda.set_acceptance(Acceptance::Both);
        let terminals: Vec<_> = bnf.terminals().map(|id| pda.stack_symbol(bnf.name(id))).collect();
        let mut nonterminals = Vec::new();
        for id in bnf.nonterminals() {
            let name = primed(bnf.name(id), |name| pda.stack_alphabet.has(name));
            nonterminals.push(pda.stack_symbol(&name));
        }
        let on_stack = |symbol: &Symbol| match symbol {
            Symbol::Terminal(id) => terminals[id.index()],
            Symbol::Nonterminal(id) => nonterminals[id.index()],
        };
        let looping = |read, pop, push| PdaMove { from: main, read, pop, push, to: main };
        let push = vec![nonterminals[bnf.start().index()]];
        pda.add_move(PdaMove { from: pda.start, ..looping(Vec::new(), Vec::new(), push) });
        for production in bnf.productions() {
            let push = production.rhs.iter().map(on_stack).collect();
            pda.add_move(looping(Vec::new(), vec![nonterminals[production.lhs.index()]], push));
        }
        for (id, &symbol) in bnf.terminals().zip(&terminals) {
            let letter = pda.letter(bnf.name(id));
            pda.add_move(looping(vec![letter], vec![symbol], Vec::new()));
        }
        working.add(|| Step::Stage("Pushdown automaton".to_owned()));
        for note in [
            "The first move pushes the start symbol.",
            "For each rule, a move replaces its left side on the stack by its right side.",
            "For each terminal, a move reads it and pops it.",
        ] {
            working.add(|| Step::Note(note.to_owned()));
        }
        pda
    }

    /// A grammar of its language, with a leftmost derivation for each accepting run. The nonterminal
    /// `X_p_q` derives what can be read from state p to state q while X is popped. None is useless.
    ///
    /// # Errors
    /// A limit on the size of the grammar.
    pub fn to_grammar(&self, limits: &Limits, working: &mut Working) -> Result<Bnf, LimitExceeded> {
        let normal = Normal::of(self);
        let (stack, states) = (self.stack_grammar(&normal, limits)?, self.state_automaton(&normal));
        working.add(|| Step::Stage("Stack symbols as nonterminals".to_owned()));
        working.add(|| Step::Note("A stack symbol derives what is read until it is popped.".to_owned()));
        if normal.bottom.is_some() {
            working
                .add(|| Step::Note("Some moves pop nothing, so `Bottom` lies under the stack.".to_owned()));
        }
        if normal.rules.iter().any(|rule| rule.to == normal.end) {
            working.add(|| Step::Note("To accept, the new state `end` empties the stack.".to_owned()));
        }
        let runs = product(&stack, &states, Keep::Accepted, &limits.for_automata(), working)?;

        let start = primed("S", |name| self.find_letter(name).is_some());
        let mut bnf = Bnf::new(&start);
        let letters: Vec<Symbol> = self.alphabet().iter().map(|name| bnf.terminal(name).into()).collect();
        let copy = |id| if id == runs.start() { bnf.start() } else { bnf.fresh_nonterminal(runs.name(id)) };
        let nonterminals: Vec<_> = runs.nonterminals().map(copy).collect();
        let mut size = 0;
        for production in runs.productions() {
            let mut rhs = Vec::new();
            for symbol in &production.rhs {
                match symbol {
                    Symbol::Nonterminal(id) => rhs.push(nonterminals[id.index()].into()),
                    Symbol::Terminal(id) => {
                        rhs.extend(
                            normal.rules[id.index()].read.iter().map(|letter| letters[letter.index()]),
                        );
                    }
                }
            }
            size += rhs.len();
            limits.check(Limit::GrammarSize, size)?;
            bnf.add_production(nonterminals[production.lhs.index()], rhs, Span::default());
        }
        Ok(bnf)
    }

    /// The sequences of rules that empty the stack. Terminal i is rule i.
    fn stack_grammar(&self, normal: &Normal, limits: &Limits) -> Result<Bnf, LimitExceeded> {
        let names = self.stack_alphabet.iter().map(|name| spelled_out(name));
        let names: Vec<String> = names.chain(normal.bottom.map(|_| "Bottom".to_owned())).collect();
        let only = (normal.stack.len() == 1).then(|| normal.stack[0].index());
        let mut bnf = Bnf::new(only.map_or("Stack", |symbol| &names[symbol]));
        let name = |(index, name): (usize, &String)| {
            if Some(index) == only { bnf.start() } else { bnf.fresh_nonterminal(name) }
        };
        let symbols: Vec<NonterminalId> = names.iter().enumerate().map(name).collect();
        if only.is_none() {
            let stack: Vec<Symbol> = normal.stack.iter().map(|it| symbols[it.index()].into()).collect();
            bnf.add_production(bnf.start(), stack, Span::default());
        }
        let mut size = 0;
        for (index, rule) in normal.rules.iter().enumerate() {
            let terminal = Symbol::from(bnf.terminal(&rule_name(index)));
            let tops = match rule.top {
                Top::Pop(symbol) => &symbols[symbol.index()..=symbol.index()],
                Top::Drop | Top::Keep => &symbols[..],
            };
            size += tops.len() * (1 + rule.push.len());
            limits.check(Limit::GrammarSize, size)?;
            for &top in tops {
                let pushed = rule.push.iter().map(|it| symbols[it.index()]);
                let pushed = pushed.chain((rule.top == Top::Keep).then_some(top)).map(Symbol::from);
                let rhs: Vec<Symbol> = std::iter::once(terminal).chain(pushed).collect();
                bnf.add_production(top, rhs, Span::default());
            }
        }
        Ok(bnf)
    }

    /// The sequences of rules that lead from the start to a goal.
    fn state_automaton(&self, normal: &Normal) -> Fa {
        let (mut fa, names) = (Fa::new(), self.control.distinct_names());
        for (index, &is_goal) in normal.is_goal.iter().enumerate() {
            let state = fa.add_state(match names.get(index) {
                Some(name) => name.to_string(),
                None if index == normal.end => "end".to_owned(),
                None => format!("pop{}", index - normal.end),
            });
            fa.set_accepting(state, is_goal);
        }
        fa.add_start(self.start);
        for (index, rule) in normal.rules.iter().enumerate() {
            let letter = fa.letter(&rule_name(index));
            fa.add_edge(StateId::new(rule.from), Some(letter), StateId::new(rule.to));
        }
        fa
    }
}

fn rule_name(index: usize) -> String {
    format!("#{}", index + 1)
}
