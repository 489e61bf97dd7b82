//! Removing useless symbols, ε-rules and unit rules.
//!
//! A rule with n nullable symbols has 2ⁿ versions without some of them. A long one is therefore first
//! cut into a chain of rules with at most two each, which keeps the result linear in size.

use rustc_hash::FxHashSet;

use super::draft::{Draft, Sides, conclude, leader, set_text, sides_of};
use crate::bnf::{Bnf, NonterminalId, NonterminalSet, Symbol};
use crate::theory::{Step, Working};
use crate::{LimitExceeded, Limits};

/// A rule with more nullable symbols than this is cut up and not multiplied out.
const MOST_NULLABLES: usize = 5;

/// The grammar less the symbols that derive no string of terminals, and then less those that the
/// start symbol does not lead to.
pub fn without_useless_symbols(bnf: &Bnf, working: &mut Working) -> Bnf {
    let reduced = bnf.reduced();
    if working.is_on() {
        let productive = bnf.productive();
        let barren = bnf.nonterminals().filter(|&id| !productive.contains(id));
        let unreached = bnf.useless().into_iter().filter(|&id| productive.contains(id));
        working.add(|| Step::Stage("Useless symbols".to_owned()));
        let (kept, barren) = (set_text(bnf, productive.iter()), set_text(bnf, barren));
        working.add(|| Step::Note(format!("Productive: {kept}. Left out with their rules: {barren}.")));
        working.add(|| Step::Note(format!("Then unreachable, and left out: {}.", set_text(bnf, unreached))));
        if bnf.is_empty_language() {
            working
                .add(|| Step::Note("The start symbol is not productive: the language is empty.".to_owned()));
        }
        working.add(|| Step::Listing(reduced.to_string()));
    }
    reduced
}

/// The reduced grammar, with a stage in the working only if there is something to remove.
pub(super) fn tidy(bnf: &Bnf, working: &mut Working) -> Bnf {
    if bnf.useless().is_empty() { bnf.reduced() } else { without_useless_symbols(bnf, working) }
}

/// A grammar with no ε-rule, but for `S -> ε` where the language holds ε. Then the start symbol `S`
/// is on no right side.
pub fn without_epsilon_rules(
    bnf: &Bnf,
    limits: &Limits,
    working: &mut Working,
) -> Result<Bnf, LimitExceeded> {
    let bnf = tidy(bnf, working);
    working.add(|| Step::Stage("ε-rules".to_owned()));
    let nullable = bnf.nullable();
    if nullable.iter().next().is_none() {
        working.add(|| Step::Note("There are none.".to_owned()));
        return Ok(bnf);
    }
    working.add(|| Step::Note(format!("Nullable: {}.", set_text(&bnf, nullable.iter()))));
    let bnf = cut_long_rules(&bnf, &nullable, limits, working);
    let nullable = bnf.nullable();
    working.add(|| Step::Note("Each rule is written with and without each nullable symbol.".to_owned()));
    let mut draft = Draft::blank(&bnf, limits);
    for id in bnf.nonterminals() {
        let mut sides = Sides::new();
        for side in sides_of(&bnf, id) {
            let versions = versions(side, &nullable);
            draft.spend(versions.iter().map(|version| 1 + version.len()).sum())?;
            sides.extend(versions.into_iter().filter(|it| !it.is_empty() && *it != [id.into()]));
        }
        draft.set(id, sides);
    }
    let start = bnf.start();
    if nullable.contains(start) {
        let is_used = bnf.nonterminals().flat_map(|id| draft.sides(id)).any(|it| it.contains(&start.into()));
        let (top, mut sides) = match is_used {
            true => (draft.primed(start), vec![vec![start.into()]]),
            false => (start, draft.sides(start).clone()),
        };
        sides.push(Vec::new());
        draft.set(top, sides);
        draft.symbols.set_start(top);
        draft.show(&[top], working, || {
            "The language holds ε, so a start symbol on no right side has it:".into()
        });
    }
    Ok(conclude(&draft.finish(), working))
}

fn is_nullable(symbol: Symbol, nullable: &NonterminalSet) -> bool {
    symbol.nonterminal().is_some_and(|id| nullable.contains(id))
}

/// `side` less each subset of its nullable symbols, the whole first.
fn versions(side: &[Symbol], nullable: &NonterminalSet) -> Sides {
    let mut versions = vec![Vec::new()];
    for &symbol in side {
        let without = if is_nullable(symbol, nullable) { versions.clone() } else { Vec::new() };
        versions.iter_mut().for_each(|version| version.push(symbol));
        versions.extend(without);
    }
    versions
}

fn cut_long_rules(bnf: &Bnf, nullable: &NonterminalSet, limits: &Limits, working: &mut Working) -> Bnf {
    let mut draft = Draft::of(bnf, limits);
    for id in bnf.nonterminals() {
        let (mut sides, mut changed) = (draft.sides(id).clone(), vec![id]);
        for side in &mut sides {
            let places: Vec<usize> = (0..side.len()).filter(|&at| is_nullable(side[at], nullable)).collect();
            if places.len() > MOST_NULLABLES {
                let cuts = &places[1..places.len() - 1];
                let links: Vec<_> = cuts.iter().map(|_| draft.numbered(id)).collect();
                for (&cut, &link) in cuts.iter().zip(&links).rev() {
                    draft.set(link, vec![side.split_off(cut)]);
                    side.push(link.into());
                }
                changed.extend(links);
            }
        }
        if changed.len() > 1 {
            draft.set(id, sides);
            draft.show(&changed, working, || "A rule with many nullable symbols is first cut up:".to_owned());
        }
    }
    draft.finish()
}

/// A grammar with no rule `A -> B`: each nonterminal gets the other rules of all that it reaches by
/// such rules. ε-rules stay.
pub fn without_unit_rules(bnf: &Bnf, limits: &Limits, working: &mut Working) -> Result<Bnf, LimitExceeded> {
    let bnf = tidy(bnf, working);
    working.add(|| Step::Stage("Unit rules".to_owned()));
    let unit = |side: &[Symbol]| leader(side).filter(|_| side.len() == 1);
    if bnf.productions().iter().all(|production| unit(&production.rhs).is_none()) {
        working.add(|| Step::Note("There are none.".to_owned()));
        return Ok(bnf);
    }
    // The others become unreachable, and a long chain of them would cost quadratic time.
    let others = bnf.productions().iter().filter(|production| unit(&production.rhs).is_none());
    let needed: FxHashSet<NonterminalId> =
        others.flat_map(|it| it.nonterminals()).chain([bnf.start()]).collect();
    let mut draft = Draft::blank(&bnf, limits);
    let mut table = vec![vec!["Nonterminal".to_owned(), "Reaches by unit rules".to_owned()]];
    for id in bnf.nonterminals().filter(|id| needed.contains(id)) {
        let (mut reached, mut seen, mut sides) = (vec![id], FxHashSet::from_iter([id]), Sides::new());
        let mut next = 0;
        while let Some(&source) = reached.get(next) {
            next += 1;
            for side in sides_of(&bnf, source) {
                draft.spend(1 + side.len())?;
                match unit(side) {
                    Some(target) => reached.extend(seen.insert(target).then_some(target)),
                    None => sides.push(side.to_vec()),
                }
            }
        }
        draft.set(id, sides);
        if working.is_on() {
            table.push(vec![bnf.symbol_text(id).into_owned(), set_text(&bnf, reached)]);
        }
    }
    working.add(|| Step::Table(table));
    Ok(conclude(&draft.finish(), working))
}
