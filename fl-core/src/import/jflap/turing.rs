//! Turing machines. An empty field is the blank, `~` reads anything or writes nothing, and `!x` reads all but x.

use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::names;
use super::sheet::{Sheet, field};
use super::xml::{Element, Reader, SAVE_AGAIN};
use crate::theory::turing::{Action, Move, Read, TapeSymbol, Tm, Transition};
use crate::{Diagnostic, Diagnostics, Limit, Limits};

const BLANK: &str = "□";
const MAX_TAPES: usize = 5;

pub(super) fn building_blocks(place: Element) -> Diagnostic {
    place.unsupported("building blocks", "draw the states of each block in the machine itself")
}

pub(super) fn read(reader: &mut Reader) -> Result<Tm, Diagnostic> {
    let body = reader.body;
    // A block's machine lies beside the states, and is empty for a plain state.
    let has_states =
        |it: &Element| it.children().any(|child| matches!(child.name(), "state" | "block" | "automaton"));
    if !reader.is_version_8
        && let Some(inner) = body.child("automaton").unwrap_or(body).children().find(has_states)
    {
        return Err(building_blocks(inner));
    }
    let graph = Graph::read(reader)?;
    let count = body.child("tapes").or_else(|| graph.arrows.first()?.element.child("tapes"));
    let tapes = count.map_or(Ok(1), |count| {
        let tapes = count.text().trim().parse().ok().filter(|tapes| (1..=MAX_TAPES).contains(tapes));
        tapes.ok_or_else(|| count.error(format!("JFLAP's machines have 1 to {MAX_TAPES} tapes"), SAVE_AGAIN))
    })?;
    let blank = body.members("blank_symbol").map(Element::text).find(|name| !name.is_empty());
    let mut tm = Tm::new(tapes, blank.as_deref().unwrap_or(BLANK));
    for state in &graph.states {
        let id = tm.add_state(&state.name);
        tm.set_accepting(id, state.is_final);
    }
    tm.set_start(graph.start);
    for arrow in &graph.arrows {
        if arrow.element.children().filter(|it| it.name().starts_with("move")).count() != tapes {
            return Err(arrow
                .element
                .error("the transition does not have one move for each tape", SAVE_AGAIN));
        }
        let actions = (0..tapes).map(|tape| action(arrow.element, tape, reader.is_version_8, &mut tm));
        let actions = actions.collect::<Result<Vec<_>, _>>()?;
        tm.add_transition(arrow.from, actions, arrow.to);
    }
    if let Some(index) = contested(&tm).iter().position(|&is_contested| is_contested) {
        let feature = "`!x` beside another transition that reads the same symbol";
        return Err(graph.arrows[index]
            .element
            .unsupported(feature, "make a transition for each symbol instead"));
    }
    let reader_of = |symbol| {
        tm.transitions().iter().position(|it| it.actions.iter().any(|it| it.read == Read::Symbol(symbol)))
    };
    if let (None, Some(index)) = (reader_of(TapeSymbol::BLANK), tm.find_symbol("#").and_then(reader_of)) {
        let message = "the machine reads `#` and never a blank, but `#` is no blank to JFLAP";
        reader.warn(graph.arrows[index].element, message, "for a blank, leave the field empty");
    }
    Ok(tm)
}

/// For each transition, whether it reads `!x` while another of its state reads something other than x.
/// JFLAP then prefers one of them, where fl would follow both.
fn contested(tm: &Tm) -> Vec<bool> {
    let (mut leaving, mut reading) = (vec![0; tm.state_count()], FxHashMap::default());
    for transition in tm.transitions() {
        leaving[transition.from.index()] += 1;
        *reading.entry((transition.from, transition.actions[0].read)).or_insert(0) += 1;
    }
    let is_contested = |it: &Transition| match it.actions[0].read {
        Read::Not(symbol) => {
            leaving[it.from.index()] > 1 + reading.get(&(it.from, Read::Symbol(symbol))).unwrap_or(&0)
        }
        _ => false,
    };
    tm.transitions().iter().map(is_contested).collect()
}

/// What a transition does on a tape, counted from 0.
fn action(transition: Element, tape: usize, is_version_8: bool, tm: &mut Tm) -> Result<Action, Diagnostic> {
    let part = |tag: &str| match is_version_8 {
        true => transition.child(&format!("{tag}{tape}")),
        false => transition.all(tag).find(|it| it.attribute("tape").unwrap_or("1").parse() == Ok(tape + 1)),
    };
    let [read, write, movement] = ["read", "write", "move"]
        .map(|tag| part(tag).map_or((String::new(), transition), |element| (element.text(), element)));
    let has_one_tape = tm.tape_count() == 1;
    let mut symbol = |text: &str, place: Element| match text.chars().count() {
        0 => Ok(TapeSymbol::BLANK),
        length if length == 1 || is_version_8 => Ok(tm.symbol(text)),
        _ if text.contains('}') => {
            Err(place.unsupported("variables, as in `a,b}w`", "make a transition for each symbol"))
        }
        _ => Err(place.error(format!("`{text}` is not one symbol"), "make a transition for each symbol")),
    };
    Ok(Action {
        read: match read.0.strip_prefix('!') {
            Some(other) if !is_version_8 && has_one_tape => Read::Not(symbol(other, read.1)?),
            _ if read.0 == "~" && !is_version_8 => Read::Any,
            _ => Read::Symbol(symbol(&read.0, read.1)?),
        },
        write: if write.0 == "~" && !is_version_8 { None } else { Some(symbol(&write.0, write.1)?) },
        movement: match movement.0.trim() {
            "L" => Move::Left,
            "R" => Move::Right,
            "S" => Move::Stay,
            _ => return Err(movement.1.error("a move is `L`, `R` or `S`", SAVE_AGAIN)),
        },
    })
}

pub(super) fn write(tm: &Tm, limits: &Limits, warnings: &mut Diagnostics) -> Result<String, Diagnostic> {
    let tapes = tm.tape_count();
    if tapes > MAX_TAPES {
        return Err(names::cannot_hold(
            &format!("{tapes} tapes"),
            &format!("it has at most {MAX_TAPES}"),
            "use fewer",
        ));
    }
    let fits = |c| !"~!}□".contains(c);
    for name in tm.input_alphabet().unwrap_or_default().iter().map(|&symbol| tm.symbol_name(symbol)) {
        if !fits(names::letter(name)?) {
            return Err(names::bad_letter(name, "it has a meaning of its own on a tape"));
        }
    }
    let names: Vec<_> = tm.symbols()[1..].iter().map(String::as_str).collect();
    let characters = names::characters(&names, fits, "tape symbols", warnings)?;
    let texts: Vec<_> = [String::new()].into_iter().chain(characters.into_iter().map(String::from)).collect();

    let (mut sheet, mut count) = (Sheet::default(), 0usize);
    for state in tm.states() {
        sheet.add_state(tm.state_name(state), tm.is_accepting(state));
    }
    if tm.state_count() == 0 {
        sheet.add_state("q0", false);
    }
    sheet.start = tm.start().index();
    for (transition, is_contested) in tm.transitions().iter().zip(contested(tm)) {
        // JFLAP has `!` only on machines of one tape.
        let has_negation = tapes == 1 && !is_contested;
        let mut labels = vec![String::new()];
        for (tape, action) in transition.actions.iter().enumerate() {
            let reads = match action.read {
                Read::Symbol(symbol) => vec![texts[symbol.index()].clone()],
                Read::Any => vec!["~".to_owned()],
                Read::Not(TapeSymbol::BLANK) if has_negation => vec![format!("!{BLANK}")],
                Read::Not(symbol) if has_negation => vec![format!("!{}", texts[symbol.index()])],
                Read::Not(symbol) => {
                    texts.iter().filter(|&text| *text != texts[symbol.index()]).cloned().collect()
                }
            };
            let on_tape = |tag: &str, text: &str| match tapes {
                1 => field(tag, text),
                _ => field(&format!("{tag} tape=\"{}\"", tape + 1), text),
            };
            let movement = match action.movement {
                Move::Left => "L",
                Move::Right => "R",
                Move::Stay => "S",
            };
            let rest = on_tape("write", action.write.map_or("~", |it| &texts[it.index()]))
                + &on_tape("move", movement);
            limits.check(Limit::SetSize, count.saturating_add(labels.len().saturating_mul(reads.len())))?;
            let fields: Vec<_> = reads.iter().map(|read| on_tape("read", read) + &rest).collect();
            labels =
                labels.iter().flat_map(|label| fields.iter().map(move |it| format!("{label}{it}"))).collect();
        }
        count += labels.len();
        labels
            .into_iter()
            .for_each(|label| sheet.add_transition(transition.from.index(), transition.to.index(), label));
    }
    Ok(sheet.finish("turing", (tapes > 1).then(|| field("tapes", &tapes.to_string()))))
}
