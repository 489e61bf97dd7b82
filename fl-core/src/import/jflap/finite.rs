//! Finite automata. A transition that reads a string becomes a chain of new states.

use super::graph::Graph;
use super::names;
use super::sheet::{Sheet, field};
use super::xml::Reader;
use crate::theory::Fa;
use crate::{Diagnostic, Limit};

pub(super) fn read(reader: &mut Reader) -> Result<Fa, Diagnostic> {
    let (graph, alphabet) = (Graph::read(reader)?, reader.alphabet(&["input_alph"]));
    let mut fa = Fa::over(&alphabet.symbols);
    for state in &graph.states {
        let id = fa.add_state(&state.name);
        fa.set_accepting(id, state.is_final);
    }
    fa.add_start(graph.start);
    for arrow in &graph.arrows {
        if let Some(label) = arrow.element.child("read")
            && let ['[', first, '-', last, ']'] = label.text().chars().collect::<Vec<_>>()[..]
        {
            if first > last {
                reader.warn(
                    label,
                    format!("the range `[{first}-{last}]` is empty"),
                    "put the lesser end first",
                );
            }
            let size = reader.limits.check(Limit::SetSize, fa.edges().len() + (first..=last).count());
            size.map_err(|exceeded| Diagnostic::from(exceeded).with_label(label.span(), ""))?;
            for c in first..=last {
                let letter = fa.letter(&c.to_string());
                fa.add_edge(arrow.from, Some(letter), arrow.to);
            }
            continue;
        }
        let (mut word, mut from) = (reader.string(arrow.element, graph.input_tag, &alphabet), arrow.from);
        let last = word.pop();
        for name in word {
            let (letter, next) = (fa.letter(&name), fa.add_state(""));
            fa.add_edge(from, Some(letter), next);
            from = next;
        }
        let letter = last.map(|name| fa.letter(&name));
        fa.add_edge(from, letter, arrow.to);
    }
    // The order of JFLAP's transitions is that of a hash table.
    let mut letters = fa.alphabet().to_vec();
    letters.sort_unstable();
    Ok(fa.with_alphabet(letters))
}

pub(super) fn write(fa: &Fa) -> Result<String, Diagnostic> {
    let (fa, mut sheet) = (fa.clone().with_one_start(), Sheet::default());
    for (state, name) in fa.states().zip(fa.distinct_names()) {
        sheet.add_state(&name, fa.is_accepting(state));
    }
    sheet.start = fa.starts()[0].index();
    for edge in fa.edges() {
        let label = match edge.letter.map(|letter| names::letter(fa.letter_name(letter))).transpose()? {
            // To JFLAP 7 every `[` begins a range.
            Some('[') => "[[-[]".to_owned(),
            letter => letter.into_iter().collect(),
        };
        sheet.add_transition(edge.from.index(), edge.to.index(), field("read", &label));
    }
    Ok(sheet.finish("fa", None))
}
