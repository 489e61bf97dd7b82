//! What a grammar derives, worked out slowly from the definition and with no lookahead.
//!
//! For a word of n tokens, positions 0 to n lie between its tokens, and position n + 1 stands for
//! all that lies beyond it. The positions at which a rule can end, from each position at which it
//! starts, are the least solution of the equations that the rules spell out. The word is a sentence
//! if the entry can go from 0 to n, and the start of one if it can go to n or n + 1.

use fl_core::grammar::{Alternative, Count, Expr, ExprKind, Grammar, Repeat, RuleId, TokenId};

/// A set of positions.
type Positions = u64;

/// How a word stands to the language of a rule.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Verdict {
    /// The word is a sentence.
    pub sentence: bool,
    /// Some sentence starts with the word.
    pub prefix: bool,
}

/// Judges a word of at most 62 tokens.
pub fn judge(grammar: &Grammar, entry: RuleId, word: &[TokenId]) -> Verdict {
    assert!(word.len() + 2 <= Positions::BITS as usize);
    let mut table = Table { word, ends: vec![vec![0; word.len() + 2]; grammar.rules.len()] };
    // No derivation goes backwards, so each start needs only itself and the later ones.
    for start in (0..word.len() + 2).rev() {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, rule) in grammar.rules.iter().enumerate().rev() {
                let ends = table.choice(&rule.alternatives, 1 << start);
                changed |= std::mem::replace(&mut table.ends[index][start], ends) != ends;
            }
        }
    }
    let ends = table.ends[entry.index()][0] >> word.len();
    Verdict { sentence: ends & 1 != 0, prefix: ends != 0 }
}

/// The tokens that can follow `prefix` in a sentence, in the grammar's order.
pub fn continuations(grammar: &Grammar, entry: RuleId, prefix: &[TokenId]) -> Vec<TokenId> {
    let tokens = (0..grammar.tokens.len()).map(TokenId::new).filter(|&token| !grammar.token(token).skip);
    tokens.filter(|&token| judge(grammar, entry, &[prefix, &[token]].concat()).prefix).collect()
}

struct Table<'a> {
    word: &'a [TokenId],
    /// By rule and start.
    ends: Vec<Vec<Positions>>,
}

impl Table<'_> {
    fn choice(&self, alternatives: &[Alternative], from: Positions) -> Positions {
        let mut ends = 0;
        for alternative in alternatives {
            ends |= alternative.items.iter().fold(from, |at, item| self.expr(&item.expr, at));
        }
        ends
    }

    fn expr(&self, expr: &Expr, from: Positions) -> Positions {
        match &expr.kind {
            _ if from == 0 => 0,
            ExprKind::Token(token) => union(from, |at| match self.word.get(at) {
                Some(found) => Positions::from(found == token) << (at + 1),
                None => 1 << (self.word.len() + 1),
            }),
            ExprKind::Rule(rule) => union(from, |at| self.ends[rule.index()][at]),
            ExprKind::Group(alternatives) => self.choice(alternatives, from),
            ExprKind::Repeat(repeat) => self.repeat(repeat, from),
            other => unimplemented!("the oracle does not know {other:?}"),
        }
    }

    fn repeat(&self, repeat: &Repeat, from: Positions) -> Positions {
        let separated = |at| repeat.separator.as_ref().map_or(at, |separator| self.expr(&separator.expr, at));
        let mut ends = self.expr(&repeat.item, from);
        if repeat.count != Count::Optional {
            let mut new = ends;
            while new != 0 {
                new = self.expr(&repeat.item, separated(new)) & !ends;
                ends |= new;
            }
        }
        if repeat.separator.as_ref().is_some_and(|separator| separator.trailing) {
            ends |= separated(ends);
        }
        if repeat.count == Count::OneOrMore { ends } else { ends | from }
    }
}

fn union(mut from: Positions, step: impl Fn(usize) -> Positions) -> Positions {
    let mut to = 0;
    while from != 0 {
        to |= step(from.trailing_zeros() as usize);
        from &= from - 1;
    }
    to
}
