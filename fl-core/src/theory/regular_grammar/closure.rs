//! Union, concatenation and star of linear grammars, with a regular grammar as the result.
//!
//! A derivation has one nonterminal at a time, and a rule with none ends it. To go on with another
//! sentence, such a rule only has to name the start symbol of that sentence's grammar.

use super::Error;
use super::linear::{Linear, Rule};
use crate::Limits;
use crate::bnf::{Bnf, NonterminalId, Side};
use crate::theory::Working;

/// A regular grammar for the sentences of either, on the side of the first.
pub fn union(first: &Bnf, second: &Bnf, limits: &Limits, working: &mut Working) -> Result<Bnf, Error> {
    let (mut both, other, others) = side_by_side(first, second, limits, working)?;
    both.rules.extend(others);
    let old = both.start();
    let new = both.primed(old);
    both.symbols.set_start(new);
    both.copy_rules(old, new);
    both.copy_rules(other, new);
    let [new, old, other] = [new, old, other].map(|id| both.symbols.name(id));
    let note = format!("The new start symbol {new} has the rules of {old} and of {other}.");
    Ok(both.shown("Union", &note, working).regular(limits, working)?.to_bnf())
}

/// A regular grammar for a sentence of the first and then one of the second, on the side of the first.
pub fn concat(first: &Bnf, second: &Bnf, limits: &Limits, working: &mut Working) -> Result<Bnf, Error> {
    let (mut both, mut later, mut later_rules) = side_by_side(first, second, limits, working)?;
    let mut which = "first";
    // A left-linear grammar derives its sentence from the end.
    if both.side == Side::Left {
        let start = std::mem::replace(&mut later, both.symbols.start());
        both.symbols.set_start(start);
        std::mem::swap(&mut both.rules, &mut later_rules);
        which = "second";
    }
    both.rules.iter_mut().for_each(|rule| rule.next = rule.next.or(Some(later)));
    both.rules.extend(later_rules);
    let form = both.form("x", both.symbols.name(later));
    let note = format!("Each A -> x of the {which} grammar that has no nonterminal becomes A -> {form}.");
    Ok(both.shown("Concatenation", &note, working).regular(limits, working)?.to_bnf())
}

/// A regular grammar for any number of sentences in a row, on the same side.
pub fn star(bnf: &Bnf, limits: &Limits, working: &mut Working) -> Result<Bnf, Error> {
    let mut grammar = Linear::read(bnf, Side::Right)?;
    let old = grammar.start();
    let new = grammar.primed(old);
    grammar.symbols.set_start(new);
    let ending = grammar.rules.iter().filter(|rule| rule.next.is_none());
    let again: Vec<Rule> = ending.map(|rule| Rule::new(rule.lhs, &rule.word, Some(old))).collect();
    grammar.rules.extend(again);
    grammar.copy_rules(old, new);
    grammar.rules.push(Rule::new(new, &[], None));
    let [old, new] = [old, new].map(|id| grammar.symbols.name(id));
    let note = format!(
        "Each A -> x that has no nonterminal gets A -> {} beside it. \
         The new start symbol {new} has the rules of {old}, and {new} -> ε.",
        grammar.form("x", old)
    );
    Ok(grammar.shown("Star", &note, working).regular(limits, working)?.to_bnf())
}

/// The first grammar, and the start symbol and rules of the second on its side and in its symbols.
fn side_by_side(
    first: &Bnf,
    second: &Bnf,
    limits: &Limits,
    working: &mut Working,
) -> Result<(Linear, NonterminalId, Vec<Rule>), Error> {
    let mut first = Linear::read(first, Linear::read(second, Side::Right)?.side)?;
    let mut second = Linear::read(second, first.side)?;
    if second.side != first.side {
        second = second.regular(limits, working)?.turned_to(first.side, working);
    }
    let (from, to) = (&second.symbols, &mut first.symbols);
    let letters: Vec<_> = from.terminals().map(|id| to.terminal(from.name(id))).collect();
    let names: Vec<_> = from.nonterminals().map(|id| to.fresh_nonterminal(from.name(id))).collect();
    let rules = second.rules.iter().map(|rule| Rule {
        lhs: names[rule.lhs.index()],
        word: rule.word.iter().map(|letter| letters[letter.index()]).collect(),
        next: rule.next.map(|next| names[next.index()]),
    });
    Ok((first, names[second.start().index()], rules.collect()))
}
