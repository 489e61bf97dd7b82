//! The conflicts of a report, each with an example and a tree for each of its readings.

use std::collections::BTreeMap;

use fl_core::ambiguity::Witness;
use fl_core::bnf::{Bnf, ProductionId, Symbol};
use fl_core::import::yacc::Precedence;
use fl_core::lr::{self, Item, Lookahead};
use fl_core::precedence::Relations;
use fl_core::theory::{Reading, ReadingPart, Readings};
use fl_core::{Diagnostic, Limits, Sources, Span};

use crate::failure::Failure;
use crate::output::words::{count, location};
use crate::output::{Document, Table, Text, Tone, html};
use crate::picture::{Forest, Role};

/// The conflicts of one kind are drawn until they take this many bytes.
const MOST_BYTES: usize = 800_000;
/// How many of them start open.
const MOST_OPEN: usize = 3;
const MOST_TREES: usize = 4;
/// A tree with more parts is not drawn.
const MOST_PARTS: usize = 4_000;
/// Trees with more parts lose the context that they share.
const LARGEST_WHOLE: usize = 30;
const MOST_LOOKAHEADS: usize = 8;

/// A reduced grammar whose conflicts are wanted.
pub(super) struct Conflicts<'a> {
    bnf: &'a Bnf,
    limits: &'a Limits,
    sources: &'a Sources,
    readings: Readings<'a>,
    /// The operand, for the commands that the page suggests.
    name: String,
}

/// One conflict: its title, the facts about it, and its trees under their captions.
struct Card {
    title: String,
    facts: Table,
    trees: Vec<(String, Reading)>,
}

impl Card {
    fn new(title: String) -> Self {
        Self { title, facts: Table::without_header(), trees: Vec::new() }
    }

    fn html(self, bnf: &Bnf, is_open: bool) -> String {
        let whole: Vec<_> = self.trees.iter().map(|it| it.1.parts()).collect();
        let figure = |((caption, reading), parts): (&(String, Reading), &[ReadingPart])| {
            let body = match parts.len() {
                ..=MOST_PARTS => forest(bnf, parts, parts.len() < reading.parts().len()).svg(),
                _ => super::note("This tree is too large to draw."),
            };
            html::figure(None, caption, &body)
        };
        let trees = html::side_by_side(&self.trees.iter().zip(focus(&whole)).map(figure).collect::<String>());
        html::fold(&self.title, &(html::render(&Document::new().table(self.facts), "") + &trees), is_open)
    }
}

/// A sentence of `bnf` with its two trees.
pub(super) fn ambiguity(bnf: &Bnf, witness: &Witness) -> String {
    let mut card = Card::new(format!("`{}` has two trees", bnf.string_text(&witness.sentence)));
    card.facts.row(["They part at", bnf.name(witness.nonterminal)]);
    for (caption, derivation) in ["First tree", "Second tree"].into_iter().zip(&witness.derivations) {
        card.trees.push((caption.to_owned(), Reading::of_derivation(bnf, derivation)));
    }
    card.html(bnf, true)
}

impl<'a> Conflicts<'a> {
    pub(super) fn new(bnf: &'a Bnf, limits: &'a Limits, sources: &'a Sources, name: String) -> Self {
        Self { bnf, limits, sources, readings: Readings::new(bnf, limits), name }
    }

    /// The cells of a row that hold the same productions are shown as one.
    pub(super) fn ll(&self) -> Result<String, Failure> {
        let (bnf, table) = (self.bnf, self.bnf.strong_ll_table(1, self.limits)?);
        let mut groups: BTreeMap<&[ProductionId], Vec<Lookahead>> = BTreeMap::new();
        for (row, next) in table.conflicts() {
            groups.entry(&table.rows[row].cells[next]).or_default().push(next.first().copied().into());
        }
        let card = |(&productions, lookaheads): (&&[ProductionId], &Vec<Lookahead>)| {
            let mut on: Vec<_> =
                lookaheads.iter().take(MOST_LOOKAHEADS).map(|it| format!("`{}`", it.text(bnf))).collect();
            if lookaheads.len() > on.len() {
                on.push(format!("and {} more", lookaheads.len() - on.len()));
            }
            let rule = bnf.name(bnf.production(productions[0]).lhs);
            let mut card = Card::new(format!(
                "`{rule}` has {} on {}",
                count(productions.len(), "choice"),
                on.join(", ")
            ));
            let drawn = &productions[..productions.len().min(MOST_TREES)];
            let readings = self.readings.ll(drawn, lookaheads[0]).unwrap_or_default();
            if let Some(input) = readings.first().and_then(|it| self.shortest(&it.form()[0])) {
                card.facts.row(["Example".to_owned(), self.dotted(&input, &lookaheads[0].text(bnf))]);
            }
            for &id in drawn {
                card.facts.row([
                    "Choice".to_owned(),
                    self.placed(bnf.production_text(id), bnf.production(id).span),
                ]);
            }
            if productions.len() > drawn.len() {
                card.facts.row([String::new(), format!("and {} more", productions.len() - drawn.len())]);
            }
            card.trees.extend(drawn.iter().map(|&id| bnf.production_text(id)).zip(readings));
            card
        };
        let cells = table.conflicts().count();
        Ok(self.list("The LL(1) table", cells, groups.len(), groups.iter().map(card), "ll-table"))
    }

    /// Those that a yacc file's precedence leaves.
    pub(super) fn lr(&self, precedence: Option<&Precedence>) -> Result<String, Failure> {
        let (bnf, mut subject) = (self.bnf, "The LALR(1) table");
        let mut table = lr::Table::new(bnf, lr::Method::Lalr1, self.limits)?;
        if let Some(precedence) = precedence {
            table = table.resolved(|production, next| precedence.choose(bnf, production, next));
            subject = "With the declared precedence, the LALR(1) table";
        }
        let mut explains = true;
        let card = |conflict: lr::Conflict| {
            // One search that runs into its limit is long enough to wait for.
            let example = explains.then(|| table.example(&conflict).ok()).flatten();
            explains = example.is_some();
            let (next, mut diagnostic) = (conflict.lookahead, conflict.diagnostic(bnf, example.as_ref()));
            diagnostic.notes.retain(|note| !note.starts_with("stack: ") && !note.starts_with("input: "));
            let mut card = Card::new(diagnostic.message.clone());
            let Some(example) = example else {
                card.facts.row(["Example", "none was found within the limits"]);
                return self.explained(card, diagnostic);
            };
            let input: Vec<Symbol> = example.input.iter().map(|&id| id.into()).collect();
            card.facts.row(["Example".to_owned(), self.dotted(&input, &next.text(bnf))]);
            card.facts.row(["Stack".to_owned(), self.dotted(&example.prefix, &next.text(bnf))]);
            let shift = conflict.shifts.first().map(|&item| ("shift", item));
            let complete =
                |&id: &ProductionId| ("reduce", Item::Production(id, bnf.production(id).rhs.len()));
            for (action, item) in
                shift.into_iter().chain(example.reductions.iter().map(complete)).take(MOST_TREES)
            {
                let caption = format!("{action}: {}", item.text(bnf));
                card.trees.extend(self.readings.lr(&example, item, next).map(|it| (caption, it)));
            }
            self.explained(card, diagnostic)
        };
        let total = table.conflicts().count();
        Ok(self.list(subject, total, total, table.conflicts().map(card), "lr --conflicts"))
    }

    pub(super) fn precedence(&self) -> Result<String, Failure> {
        let (bnf, relations) = (self.bnf, Relations::new(self.bnf, self.limits)?);
        let card = |(left, right)| {
            let conflict = relations.explain(bnf, left, right);
            let diagnostic = conflict.diagnostic(bnf);
            let mut card = Card::new(diagnostic.message.clone());
            for reason in &conflict.reasons {
                let Some(reading) = self.readings.precedence(reason) else { continue };
                let caption = format!("{} {} {}", bnf.symbol_text(left), reason.sign, bnf.symbol_text(right));
                let [before, after] = reading.form();
                card.facts.row([
                    format!("Example of {}", reason.sign),
                    self.dotted(&before, &bnf.string_text(&after)),
                ]);
                card.trees.push((caption, reading));
            }
            self.explained(card, diagnostic)
        };
        let total = relations.conflicts().count();
        Ok(self.list(
            "The simple precedence matrix",
            total,
            total,
            relations.conflicts().map(card),
            "precedence",
        ))
    }

    /// A verdict on `conflicts` conflicts, and then as many of their `total` cards as there is room for.
    fn list(
        &self,
        subject: &str,
        conflicts: usize,
        total: usize,
        cards: impl Iterator<Item = Card>,
        view: &str,
    ) -> String {
        let verdict = match conflicts {
            0 => Text::new(format!("{subject} has no conflict."), Tone::Good),
            _ => Text::new(format!("{subject} has {}.", count(conflicts, "conflict")), Tone::Bad),
        };
        let verdict = html::render(&Document::new().paragraph(verdict), "");
        let (mut first, mut others, mut shown) = (String::new(), String::new(), 0);
        for card in cards {
            *if shown < MOST_OPEN { &mut first } else { &mut others } +=
                &card.html(self.bnf, shown < MOST_OPEN);
            shown += 1;
            if first.len() + others.len() > MOST_BYTES {
                break;
            }
        }
        if shown > 4 * MOST_OPEN {
            others = html::fold(&format!("{} more", shown - MOST_OPEN), &others, false);
        }
        if shown < total {
            let rest = total - shown;
            others +=
                &super::note(&format!("{rest} are left out. `fl show {view} {}` has them all.", self.name));
        }
        verdict + &first + &others
    }

    fn explained(&self, mut card: Card, diagnostic: Diagnostic) -> Card {
        for label in diagnostic.labels {
            card.facts.row(["Rule".to_owned(), self.placed(label.message, label.span)]);
        }
        diagnostic.notes.into_iter().for_each(|note| card.facts.row(["Why".to_owned(), note]));
        diagnostic.help.into_iter().for_each(|help| card.facts.row(["Help".to_owned(), help]));
        card
    }

    fn placed(&self, text: String, span: Span) -> String {
        format!("{text} ({})", location(self.sources, span))
    }

    fn dotted(&self, before: &[Symbol], after: &str) -> String {
        if before.is_empty() {
            format!("• {after}")
        } else {
            format!("{} • {after}", self.bnf.string_text(before))
        }
    }

    /// A shortest input that `symbols` derive.
    fn shortest(&self, symbols: &[Symbol]) -> Option<Vec<Symbol>> {
        let (shortest, mut input) = (self.bnf.shortest_sentences(), Vec::new());
        for &symbol in symbols {
            match symbol.nonterminal() {
                Some(id) => {
                    input.extend(shortest.sentence(id, self.limits).ok()??.into_iter().map(Symbol::from))
                }
                None => input.push(symbol),
            }
        }
        Some(input)
    }
}

/// Of large trees, the least subtrees that hold all their differences, the dot and what comes next.
fn focus<'t>(trees: &[&'t [ReadingPart]]) -> Vec<&'t [ReadingPart]> {
    let [first, others @ ..] = trees else { return Vec::new() };
    if others.is_empty() || trees.iter().all(|tree| tree.len() <= LARGEST_WHOLE) {
        return trees.to_vec();
    }
    let mut open = Vec::new();
    for (at, part) in first.iter().enumerate() {
        match part {
            _ if others.iter().any(|tree| tree.get(at) != Some(part)) => {
                // Two productions for one node: it is the same node in every tree.
                let opens = trees.iter().all(|tree| matches!(tree.get(at), Some(ReadingPart::Open(_))));
                open.extend(opens.then_some(at));
                break;
            }
            ReadingPart::Open(_) => open.push(at),
            ReadingPart::Close => drop(open.pop()),
            _ => {}
        }
    }
    let cut = |start: usize| {
        let halves: Vec<_> = trees.iter().map(|tree| split_subtree(&tree[start..])).collect();
        let is_whole = |(tree, (inner, rest)): (&&[ReadingPart], &(&[ReadingPart], &[ReadingPart]))| {
            let after_dot = inner.iter().skip_while(|&&part| part != ReadingPart::Dot);
            let shows_next = after_dot.copied().any(|part| matches!(part, ReadingPart::Leaf(_)));
            *rest == halves[0].1 && (shows_next || !tree.contains(&ReadingPart::Dot))
        };
        trees.iter().zip(&halves).all(is_whole).then(|| halves.iter().map(|it| it.0).collect())
    };
    open.into_iter().rev().find_map(cut).unwrap_or_else(|| trees.to_vec())
}

/// The subtree that `parts` begin with, and the rest.
fn split_subtree(parts: &[ReadingPart]) -> (&[ReadingPart], &[ReadingPart]) {
    let mut depth = 0;
    let last = parts.iter().position(|part| {
        depth += i32::from(matches!(part, ReadingPart::Open(_))) - i32::from(*part == ReadingPart::Close);
        depth == 0
    });
    parts.split_at(last.map_or(parts.len(), |last| last + 1))
}

fn forest(bnf: &Bnf, parts: &[ReadingPart], is_subtree: bool) -> Forest {
    let mut forest = Forest::default();
    if is_subtree {
        forest.open("…", Role::Rule);
    }
    for &part in parts {
        match part {
            ReadingPart::Open(id) => forest.open(bnf.name(bnf.production(id).lhs), Role::Rule),
            ReadingPart::Leaf(Symbol::Terminal(id)) => forest.leaf(&bnf.symbol_text(id), Role::Token),
            ReadingPart::Leaf(symbol) => forest.leaf(bnf.name(symbol), Role::Rule),
            ReadingPart::Dot => {
                forest.mark();
                forest.leaf("•", Role::Mark);
            }
            ReadingPart::Close => {
                if forest.is_childless() {
                    forest.leaf("ε", Role::Rule);
                }
                forest.close();
            }
        }
    }
    forest
}
