//! One automaton as a table, for everything that its direct code leaves out.

use fl_core::automata::StateId;
use fl_core::grammar::Input;
use fl_core::sort::Sort;

use super::{INLINE, Scanner};
use crate::emit::writer::{Writer, put};

/// Writes `scan_by_table` and the `rt::Table` that it runs.
pub(super) fn emit(w: &mut Writer, scanner: &Scanner<'_>) {
    put!(
        w,
        "\n{INLINE}\nfn scan_by_table(bytes: &[u8], start: usize, memo: &mut rt::Memo) -> (Found, usize) {{"
    );
    w.line(match scanner.keywords {
        None => "TABLE.longest_match(bytes, start, memo)\n}",
        Some(_) => {
            "match TABLE.longest_match(bytes, start, memo) {
                (Found::Token(token), end) => (Found::Token(KEYWORDS.get(bytes, start, end, token)), end),
                other => other,
            }
            }"
        }
    });

    // The runtime wants the dead state first and the start state second.
    let automaton = scanner.automaton;
    let start = automaton.start();
    let others = (0..automaton.state_count()).map(StateId::new).filter(|&state| state != start);
    let states: Vec<StateId> = std::iter::once(start).chain(others).collect();
    let number =
        |state: StateId| if state == start { 1 } else { state.index() + 1 + usize::from(state < start) };

    let classes: Vec<usize> = (0..=u8::MAX).map(|byte| automaton.byte_class(byte)).collect();
    let mut members = vec![0; automaton.class_count()];
    (0..=u8::MAX).zip(&classes).for_each(|(byte, &class)| members[class] = byte);

    const EMPTY_ROW: &str = "(0, 1, 0)";
    let (mut rows, mut targets) = (vec![EMPTY_ROW.to_string()], Vec::new());
    for &state in &states {
        let row: Vec<usize> =
            members.iter().map(|&byte| automaton.next(state, byte).map_or(0, number)).collect();
        match (row.iter().position(|&target| target != 0), row.iter().rposition(|&target| target != 0)) {
            (Some(first), Some(last)) => {
                rows.push(format!("({}, {first}, {last})", targets.len()));
                targets.extend_from_slice(&row[first..=last]);
            }
            _ => rows.push(EMPTY_ROW.to_string()),
        }
    }
    let mut results: Vec<_> = states.iter().filter_map(|&state| automaton.accept(state)).collect();
    results.arrange();
    results.dedup();
    let accept = |&state: &StateId| {
        automaton.accept(state).map_or(0, |token| results.partition_point(|&other| other <= token))
    };

    let width = [8, 16].into_iter().find(|bits| states.len() < 1 << bits).unwrap_or(32);
    put!(w, "\nstatic TABLE: rt::Table<Token, u{width}> = rt::Table {{");
    put!(w, "is_text: {},\nclasses: [", scanner.grammar.input == Input::Text);
    w.values(classes);
    w.line("],\nrows: &[");
    w.values(rows);
    w.line("],\ntargets: &[");
    w.values(targets);
    w.line("],\naccepts: &[");
    w.values(std::iter::once(0).chain(states.iter().map(accept)));
    w.line("],\nresults: &[");
    w.values(results.iter().map(|&token| scanner.constant(token)));
    w.line("],\n};");
}
