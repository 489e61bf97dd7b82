//! `fl show lr`.

use std::collections::HashMap;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use fl_core::bnf::{Bnf, ProductionId};
use fl_core::lr::{self, Action, Conflict, Example, Item, Lookahead, Method, StateId};
use fl_core::{Limit, LimitExceeded, Limits, Sources};
use serde_json::{Value, json};

use super::lookahead::string_json;
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::words::{count, location};
use crate::output::{Answer, Document, Object, Table, Text, Tone, grammar_json};

/// With more symbols than this, ACTION and GOTO are a list and not a grid.
const GRID_COLUMNS: usize = 30;
/// How many conflicts get an example.
const EXAMPLES: usize = 500;

/// The LR states with their items, the ACTION and GOTO table, and its conflicts
#[derive(Debug, clap::Args)]
pub(crate) struct LrView {
    #[command(flatten)]
    operand: Operand,
    /// How the table is made
    #[arg(long, default_value = "lalr1", value_parser = methods())]
    method: Method,
    /// Print only the conflicts and the counts
    #[arg(long)]
    conflicts: bool,
}

fn methods() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name())).try_map(|name| {
        Method::ALL.iter().copied().find(|method| method.name() == name).ok_or("no such method")
    })
}

impl LrView {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let precedence = self.operand.precedence(cx)?;
        let (bnf, limits) = (self.operand.reduced(cx)?, self.operand.limits(cx)?);
        let (mut table, mut status) = (lr::Table::new(&bnf, self.method, &limits)?, Status::Yes);
        if let Some(precedence) = precedence {
            table = table.resolved(|production, next| precedence.choose(&bnf, production, next));
            if self.method == Method::Lalr1 {
                let unmet = precedence.unmet_expectations(&table);
                status = if unmet.is_empty() { Status::Yes } else { Status::No };
                cx.diagnostics.extend(unmet);
            }
        }
        let (mut conflicts, mut explains) = (Vec::new(), true);
        for conflict in table.conflicts() {
            let example =
                (explains && conflicts.len() < EXAMPLES).then(|| table.example(&conflict).ok()).flatten();
            // One search that runs into its limit is long enough to wait for.
            explains = example.is_some();
            conflicts.push((conflict, example));
            limits.check(Limit::SetSize, conflicts.len())?;
        }
        let lookaheads = Lookahead::all(&bnf).map(|next| next.text(&bnf)).collect();
        let shown = Shown { bnf: &bnf, table: &table, conflicts, lookaheads, steps: cx.steps };
        let lists_states = if cx.json { cx.steps } else { !self.conflicts };
        if lists_states {
            shown.check_size(&limits)?;
        }
        let document = || {
            let document = if self.conflicts { Document::new() } else { shown.automaton() };
            shown.add_conflicts(document, &cx.sources)
        };
        Ok(cx.answer(status, || shown.json(), document))
    }
}

struct Shown<'a> {
    bnf: &'a Bnf,
    table: &'a lr::Table<'a>,
    conflicts: Vec<(Conflict, Option<Example>)>,
    /// The text of each terminal, and then of the end.
    lookaheads: Vec<String>,
    steps: bool,
}

impl Shown<'_> {
    /// Fails if the lookaheads to be listed, which can be the states times the terminals, are too long.
    fn check_size(&self, limits: &Limits) -> Result<(), LimitExceeded> {
        let mut bytes = 0;
        for state in self.table.states() {
            let items =
                self.table.items(state).into_iter().filter(|it| self.is_listed(it.item, it.is_kernel));
            let actions = self.table.action_row(state).into_iter().map(|entry| entry.0);
            let lookaheads = items.flat_map(|it| it.lookaheads).chain(actions);
            bytes += lookaheads.map(|next| self.lookahead_text(next).len() + 1).sum::<usize>();
            limits.check(Limit::ListingSize, bytes)?;
        }
        Ok(())
    }

    fn is_listed(&self, item: Item, is_kernel: bool) -> bool {
        self.steps || is_kernel || item.production().is_some_and(|id| self.bnf.production(id).rhs.is_empty())
    }

    fn lookahead_text(&self, lookahead: Lookahead) -> &str {
        match lookahead {
            Lookahead::Terminal(id) => &self.lookaheads[id.index()],
            Lookahead::End => &self.lookaheads[self.lookaheads.len() - 1],
        }
    }

    /// The terminal's name, or null for the end of the input.
    fn lookahead_json(&self, lookahead: Lookahead) -> Value {
        match lookahead {
            Lookahead::Terminal(terminal) => self.bnf.name(terminal).into(),
            Lookahead::End => Value::Null,
        }
    }

    fn json(&self) -> Object {
        let conflicts = self.conflicts.iter().map(|(conflict, example)| {
            let example = example.as_ref().map(|example| {
                json!({
                    "prefix": example.prefix.iter().map(|&symbol| self.bnf.name(symbol)).collect::<Value>(),
                    "input": string_json(self.bnf, &example.input),
                    "inherent": conflict.is_inherent(example),
                })
            });
            json!({
                "state": conflict.state.index(),
                "lookahead": self.lookahead_json(conflict.lookahead),
                "shifts": conflict.shifts.iter().map(|&item| item_json(item)).collect::<Value>(),
                "reductions": conflict.reductions.iter().map(|id| id.index()).collect::<Value>(),
                "example": example,
            })
        });
        let counts = self.table.conflict_counts();
        let object = grammar_json(self.bnf)
            .with("method", self.table.method().name())
            .with("states", self.table.state_count())
            .with("shift_reduce", counts.shift_reduce)
            .with("reduce_reduce", counts.reduce_reduce)
            .with_list("conflicts", conflicts);
        if self.steps {
            object.with_list("table", self.table.states().map(|s| self.state_json(s)))
        } else {
            object
        }
    }

    fn state_json(&self, state: StateId) -> Value {
        let items = self.table.items(state).into_iter().map(|it| {
            let mut item = item_json(it.item);
            item["kernel"] = it.is_kernel.into();
            item["lookaheads"] = it.lookaheads.iter().map(|&next| self.lookahead_json(next)).collect();
            item
        });
        let actions = self.table.action_row(state).into_iter().map(|(next, action)| {
            let next = self.lookahead_json(next);
            match action {
                Action::Shift(target) => json!([next, "shift", target.index()]),
                Action::Reduce(id) => json!([next, "reduce", id.index()]),
                Action::Accept => json!([next, "accept", null]),
            }
        });
        let gotos = self.table.goto_row(state).map(|(id, target)| json!([self.bnf.name(id), target.index()]));
        json!({
            "items": items.collect::<Value>(),
            "actions": actions.collect::<Value>(),
            "gotos": gotos.collect::<Value>(),
        })
    }

    fn lookaheads_text(&self, lookaheads: impl IntoIterator<Item = Lookahead>) -> String {
        let mut joined = String::new();
        for next in lookaheads {
            joined.extend((!joined.is_empty()).then_some(' '));
            joined += self.lookahead_text(next);
        }
        joined
    }

    fn automaton(&self) -> Document {
        let mut productions = Table::new(["Rule", "Production"]);
        for id in (0..self.bnf.productions().len()).map(ProductionId::new) {
            productions.row([(id.index() + 1).to_string(), self.bnf.production_text(id)]);
        }
        let is_narrow = self.bnf.terminals().len() + self.bnf.nonterminals().len() <= GRID_COLUMNS;
        Document::new().table(productions).table(self.items()).table(if is_narrow {
            self.grid()
        } else {
            self.list()
        })
    }

    /// The kernels and the reductions, or with `--steps` whole closures and where each item leads.
    fn items(&self) -> Table {
        let has_lookaheads = self.table.method() != Method::Lr0;
        let optional = [(self.steps, "From"), (self.steps, "Goes to"), (has_lookaheads, "Lookahead")];
        let optional = optional.into_iter().filter_map(|(is_shown, title)| is_shown.then_some(title));
        let mut table = Table::new(["State", "Item"].into_iter().chain(optional));
        // An item can be in thousands of states.
        let mut texts = HashMap::new();
        for state in self.table.states() {
            let mut name = state.index().to_string();
            for it in self.table.items(state) {
                if !self.is_listed(it.item, it.is_kernel) {
                    continue;
                }
                let text = texts.entry(it.item).or_insert_with(|| it.item.text(self.bnf));
                let mut row = vec![std::mem::take(&mut name), text.clone()];
                if self.steps {
                    let target = self.table.successor(state, it.item);
                    row.push(if it.is_kernel { "kernel" } else { "closure" }.to_owned());
                    row.push(target.map_or_else(String::new, |target| target.index().to_string()));
                }
                row.extend(has_lookaheads.then(|| self.lookaheads_text(it.lookaheads)));
                table.row(row);
            }
        }
        table
    }

    fn grid(&self) -> Table {
        let terminals = Lookahead::all(self.bnf).map(|next| next.text(self.bnf));
        let nonterminals = self.bnf.nonterminals().map(|id| self.bnf.name(id).to_owned());
        let mut grid = Table::new(["State".to_owned()].into_iter().chain(terminals).chain(nonterminals));
        for state in self.table.states() {
            let actions = Lookahead::all(self.bnf).map(|next| {
                let cell: Vec<String> = self.table.actions(state, next).map(action_text).collect();
                Text::new(cell.join("/"), if cell.len() > 1 { Tone::Bad } else { Tone::Plain })
            });
            let gotos = self.bnf.nonterminals().map(|id| self.table.goto(state, id));
            let gotos =
                gotos.map(|target| target.map_or_else(String::new, |to| to.index().to_string()).into());
            grid.row([state.index().to_string().into()].into_iter().chain(actions).chain(gotos));
        }
        grid
    }

    fn list(&self) -> Table {
        let mut list = Table::new(["State", "Action", "On"]);
        for state in self.table.states() {
            let mut row = self.table.action_row(state);
            row.sort_by_key(|entry| entry.1);
            let actions = row
                .chunk_by(|one, other| one.1 == other.1)
                .map(|same| (action_text(same[0].1), self.lookaheads_text(same.iter().map(|entry| entry.0))));
            let gotos = self
                .table
                .goto_row(state)
                .map(|(id, to)| (to.index().to_string(), self.bnf.name(id).to_owned()));
            let mut name = state.index().to_string();
            actions.chain(gotos).for_each(|(action, on)| list.row([std::mem::take(&mut name), action, on]));
        }
        list
    }

    fn add_conflicts(&self, mut document: Document, sources: &Sources) -> Document {
        for (conflict, example) in &self.conflicts {
            let error = conflict.diagnostic(self.bnf, example.as_ref());
            let mut details = Table::without_header();
            error
                .labels
                .into_iter()
                .for_each(|label| details.row([label.message, location(sources, label.span)]));
            let (facts, remarks): (Vec<_>, Vec<_>) =
                error.notes.into_iter().partition(|note| note.contains('•'));
            facts.into_iter().for_each(|fact| details.row([fact]));
            document = document.heading(error.message).table(details);
            document = remarks.into_iter().fold(document, Document::paragraph);
        }
        let counts = self.table.conflict_counts();
        let (conflicts, tone) = match (counts.shift_reduce, counts.reduce_reduce) {
            (0, 0) => (" and no conflict".to_owned(), Tone::Good),
            (shift, reduce) => {
                (format!(", {shift} shift/reduce and {reduce} reduce/reduce conflicts"), Tone::Bad)
            }
        };
        let states = count(self.table.state_count(), "state");
        document
            .paragraph(Text::new(format!("The {} table has {states}{conflicts}.", self.table.method()), tone))
    }
}

/// The rule is null for `S' -> S $`.
fn item_json(item: Item) -> Value {
    let (Item::Start(_, dot) | Item::Production(_, dot)) = item;
    json!({ "rule": item.production().map(|id| id.index()), "dot": dot })
}

/// Rules are numbered from 1, as in textbooks.
fn action_text(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{}", state.index()),
        Action::Reduce(id) => format!("r{}", id.index() + 1),
        Action::Accept => "acc".to_owned(),
    }
}
