//! `fl show monoid`.

use fl_core::Limit;
use fl_core::automata::StateId;
use fl_core::theory::{Fa, Monoid, RegularLanguage};
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::words::count;
use crate::output::{Answer, Document, Object, Table};

/// The most elements whose multiplication table is shown unasked.
const SMALL: usize = 32;

/// The syntactic monoid of a regular language, and whether the language is star-free
#[derive(Debug, clap::Args)]
pub(crate) struct MonoidView {
    #[command(flatten)]
    operand: Operand,
    /// Show the transition monoid of the automaton as it is given, made deterministic if it is not
    #[arg(long)]
    transition: bool,
    /// Show the multiplication table however large it is
    #[arg(long)]
    table: bool,
}

impl MonoidView {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let (fa, limits) = (self.operand.automaton(cx)?, self.operand.limits(cx)?);
        let mut working = cx.working();
        let language = RegularLanguage::of(&fa, &limits, &mut working)?;
        let (kind, fa, monoid, own) = if self.transition {
            let fa = fa.determinize(&limits, &mut working)?;
            fa.check_table(&limits)?;
            let (dfa, own) = fa.dense().expect("the subset construction leaves no choice");
            ("Transition", fa, Monoid::of_automaton(&dfa, &limits)?, own)
        } else {
            let fa = Fa::from_dfa(language.dfa(), language.letters());
            let own = fa.states().take(language.state_count()).collect();
            ("Syntactic", fa, language.syntactic_monoid(&limits)?, own)
        };
        let counter = if self.transition { language.counter(&limits)? } else { monoid.counter() };
        monoid.explain(|word| language.spell(word), &mut working);
        let size = monoid.size();
        let has_table = self.table || size <= SMALL;
        limits.check(Limit::SetSize, if has_table { size.saturating_mul(size) } else { 0 })?;

        let name = |element| language.spell(&monoid.representative(element));
        let is_accepted = |element| language.contains(&monoid.representative(element));
        let state = |state: StateId| fa.state_name(own[state.index()]).into_owned();
        let states = || own.iter().map(|&state| fa.state_name(state).into_owned());
        let json = || {
            let letters = |word: &[usize]| word.iter().map(|&it| &*language.letters()[it]).collect::<Value>();
            let elements = (0..size).map(|element| {
                json!({
                    "word": letters(&monoid.representative(element)),
                    "map": monoid.images(element).map(|it| it.map(state)).collect::<Value>(),
                    "accepted": is_accepted(element),
                    "idempotent": monoid.is_idempotent(element),
                })
            });
            let counter =
                counter.as_ref().map(|it| json!({ "word": letters(&it.word), "period": it.cycle.len() }));
            Object::new()
                .with("size", size)
                .with("states", states().collect::<Value>())
                .with_list("elements", elements)
                .with("table", has_table.then(|| (0..size).map(|it| monoid.products(it)).collect::<Value>()))
                .with("star_free", counter.is_none())
                .with("counter", counter)
        };
        let document = || {
            let mut maps =
                Table::new(["Element".to_owned()].into_iter().chain(states()).chain([String::new()]));
            for element in 0..size {
                let images = monoid.images(element).map(|it| it.map_or("-".to_owned(), state));
                let marks =
                    [(is_accepted(element), "accepted"), (monoid.is_idempotent(element), "idempotent")];
                let marks: Vec<_> = marks.into_iter().filter(|it| it.0).map(|it| it.1).collect();
                maps.row([name(element)].into_iter().chain(images).chain([marks.join(", ")]));
            }
            let title = format!("{kind} monoid: {}", count(size, "element"));
            let document = Document::new().heading(title).table(maps);
            let document = if has_table {
                document.heading("Row times column").table(products(&monoid, (0..size).map(name).collect()))
            } else {
                document.paragraph("Add `--table` for the multiplication table.")
            };
            document.paragraph(match &counter {
                None => "The language is star-free: its syntactic monoid is aperiodic.".to_owned(),
                Some(counter) => format!(
                    "The language is not star-free: `{}` moves {} states of the minimal automaton round a cycle.",
                    language.spell(&counter.word),
                    counter.cycle.len()
                ),
            })
        };
        Ok(cx.answer(Status::Yes, json, document).with_working(&working))
    }
}

fn products(monoid: &Monoid, names: Vec<String>) -> Table {
    let mut table = Table::new(["·"].into_iter().chain(names.iter().map(String::as_str)));
    for left in 0..monoid.size() {
        table.row([left].into_iter().chain(monoid.products(left)).map(|element| &*names[element]));
    }
    table
}
