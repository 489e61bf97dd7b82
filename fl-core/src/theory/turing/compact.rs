//! The notation of busy beavers, such as `1RB1LB_1LA1RZ`.
//!
//! It has a row for each of the states `A`, `B` and so on, and in it a cell for each of the symbols `0`, `1`
//! and so on: what is written, the direction and the next state. A state with no row accepts, and `---` is no move.

use super::{Action, Move, TapeSymbol, Tm};
use crate::Diagnostic;
use crate::automata::StateId;
use crate::theory::lines::Word;

pub(super) fn read(word: &Word) -> Result<Tm, Diagnostic> {
    let fault = |message: String| {
        let help = "write a row of equal length for each state, as in `1RB1LB_1LA1RZ`: a digit, `L` or `R` and a capital for each symbol, or `---`";
        Diagnostic::syntax(word.span, message, help)
    };
    let rows: Vec<_> = word.text.split('_').map(str::as_bytes).collect();
    let width = rows[0].len() / 3;
    if rows.len() > 26 || !(1..=10).contains(&width) || rows.iter().any(|row| row.len() != 3 * width) {
        return Err(fault("expected up to 26 rows that have the same number of moves, up to 10".into()));
    }
    let mut tm = Tm::new(1, "0");
    for digit in 1..width {
        tm.symbol(&digit.to_string());
    }
    let mut states = [None; 26];
    for (state, name) in states.iter_mut().zip('A'..='Z').take(rows.len()) {
        *state = Some(tm.add_state(name));
    }
    for (from, row) in rows.iter().enumerate() {
        for (read, cell) in row.chunks(3).enumerate().filter(|&(_, cell)| cell != b"---") {
            let (write, movement, to) = match *cell {
                [write @ b'0'..=b'9', way @ (b'L' | b'R'), to @ b'A'..=b'Z']
                    if usize::from(write - b'0') < width =>
                {
                    (usize::from(write - b'0'), if way == b'L' { Move::Left } else { Move::Right }, to)
                }
                _ => {
                    return Err(fault(format!(
                        "`{}` is not a move of this machine",
                        String::from_utf8_lossy(cell)
                    )));
                }
            };
            let to = *states[usize::from(to - b'A')].get_or_insert_with(|| tm.add_state(char::from(to)));
            tm.set_accepting(to, to.index() >= rows.len());
            tm.add_transition(
                StateId::new(from),
                [Action::new(TapeSymbol::new(read), TapeSymbol::new(write), movement)],
                to,
            );
        }
    }
    Ok(tm)
}
