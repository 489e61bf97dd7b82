//! A plain grammar with just the trees that precedence climbing builds.
//!
//! Climbing builds a tree exactly if, for each operator, no operator on the left edge of its last operand
//! is too loose to be taken in, and none on the right edge of its first operand would have taken it in.
//! So each operand becomes a nonterminal that carries these bounds. Along either edge, infix operators only
//! get tighter, so for them a bound on the root is enough.

use rustc_hash::FxHashMap;

use crate::bnf::{Bnf, NonterminalId, Production, Symbol};
use crate::grammar::{Fixity, Grammar, Operator, RuleId};
use crate::{Limit, LimitExceeded};

/// The lowest levels that an operand allows: of an infix operator at its root, of the postfix operators on
/// its left edge, and of the prefix operators on its right edge.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Bounds {
    infix: u16,
    postfix: u16,
    prefix: u16,
}

/// The layered grammar, and the rule of each nonterminal that makes a node. The terminals, and the
/// nonterminals of rules, are those of [`Bnf::from_grammar`].
pub(super) fn layered(grammar: &Grammar) -> Result<(Bnf, Vec<Option<RuleId>>), LimitExceeded> {
    let bare = Bnf::from_grammar(grammar);
    let (mut bnf, mut nodes) = (bare.without_productions(), FxHashMap::default());
    for lhs in bare.nonterminals() {
        let operator = |at: usize| grammar.rule(bare.rule(lhs)?).alternatives.get(at)?.operator;
        let productions = bare.productions_of(lhs).iter().map(|&id| bare.production(id));
        let (mut operators, mut others) = (vec![], vec![]);
        for (at, production) in productions.enumerate() {
            match operator(at).filter(|_| production.rhs.len() > 1) {
                Some(operator) => operators.push((operator, production)),
                None => others.push(production),
            }
        }
        let primary = if operators.is_empty() { lhs } else { bnf.fresh_nonterminal(bare.name(lhs)) };
        for production in others {
            bnf.add_production(primary, production.rhs.clone(), production.span);
        }
        if operators.is_empty() {
            continue;
        }
        let (known, pending) = Default::default();
        let mut layers = Layers { bnf: &mut bnf, lhs, primary, operators: &operators, known, pending };
        layers.declare(primary);
        let whole = layers.layer(Bounds { infix: 0, postfix: 0, prefix: 0 }).0;
        layers.add(lhs, vec![whole.into()]);
        while let Some(bounds) = layers.pending.pop() {
            layers.define(bounds);
            grammar.limits.check(Limit::GrammarSize, layers.bnf.productions().len())?;
        }
        nodes.extend(layers.known.values().map(|&(_, node)| (node, bare.rule(lhs))));
    }
    let rules =
        bnf.nonterminals().map(|it| nodes.get(&it).copied().unwrap_or_else(|| bnf.rule(it))).collect();
    Ok((bnf, rules))
}

/// The layers of one rule.
struct Layers<'a> {
    bnf: &'a mut Bnf,
    lhs: NonterminalId,
    /// Derives the alternatives that are no operators.
    primary: NonterminalId,
    operators: &'a [(Operator, &'a Production)],
    /// Each layer, and the nonterminal that makes a node of it.
    known: FxHashMap<Bounds, (NonterminalId, NonterminalId)>,
    pending: Vec<Bounds>,
}

impl Layers<'_> {
    fn declare(&mut self, id: NonterminalId) {
        self.bnf.declare_at(id, self.bnf.span(self.lhs).unwrap_or_default());
    }

    fn add(&mut self, lhs: NonterminalId, rhs: Vec<Symbol>) {
        self.bnf.add_production(lhs, rhs, self.bnf.span(self.lhs).unwrap_or_default());
    }

    /// Bounds are raised to levels that occur, so that layers with the same trees are one.
    fn layer(&mut self, bounds: Bounds) -> (NonterminalId, NonterminalId) {
        let raise = |bound: u16, form: (bool, bool)| {
            let alike = self.operators.iter().filter(|it| it.0.fixity.operands() == form);
            alike.map(|it| it.0.level).filter(|&level| level >= bound).min().unwrap_or(u16::MAX)
        };
        let bounds = Bounds {
            infix: raise(bounds.infix, (true, true)),
            postfix: raise(bounds.postfix, (true, false)),
            prefix: raise(bounds.prefix, (false, true)),
        };
        if let Some(&known) = self.known.get(&bounds) {
            return known;
        }
        let name = format!("{}_{}", self.bnf.name(self.lhs), self.known.len());
        let (layer, node) = (self.bnf.fresh_nonterminal(&name), self.bnf.fresh_nonterminal(&name));
        self.declare(layer);
        self.declare(node);
        self.add(node, vec![layer.into()]);
        self.known.insert(bounds, (layer, node));
        self.pending.push(bounds);
        (layer, node)
    }

    /// A layer has its loosest infix operators and the next layer. The last has all the other forms.
    fn define(&mut self, bounds: Bounds) {
        let (layer, is_last) = (self.known[&bounds].0, bounds.infix == u16::MAX);
        let rest =
            if is_last { self.primary } else { self.layer(Bounds { infix: bounds.infix + 1, ..bounds }).0 };
        self.add(layer, vec![rest.into()]);
        for &(Operator { fixity, level, .. }, production) in self.operators {
            let belongs = match fixity {
                Fixity::Prefix => is_last && level >= bounds.prefix,
                Fixity::Postfix => is_last && level >= bounds.postfix,
                _ => level == bounds.infix,
            };
            if !belongs {
                continue;
            }
            let has = |fixity| self.operators.iter().any(|it| (it.0.level, it.0.fixity) == (level, fixity));
            let (right, lone) = (has(Fixity::Right), fixity == Fixity::NonAssoc);
            let (mut rhs, (first, last)) = (production.rhs.clone(), fixity.operands());
            if first {
                let (infix, prefix) = (level + u16::from(right || lone), level + u16::from(right));
                rhs[0] = self.layer(Bounds { infix, prefix, ..bounds }).1.into();
            }
            if last {
                let least = level + u16::from(!right);
                rhs[production.rhs.len() - 1] =
                    self.layer(Bounds { infix: least, postfix: least, ..bounds }).1.into();
            }
            self.bnf.add_production(layer, rhs, production.span);
        }
    }
}
