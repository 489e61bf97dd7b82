//! The XML that JFLAP 7 opens, with the states laid out.
//!
//! A state's column is its distance from the start, found breadth first. Odd columns are set half a row
//! lower, so that an arrow that skips a column seldom crosses a state.

use std::collections::VecDeque;

use super::names::is_xml;

const MARGIN: usize = 90;
const COLUMN: usize = 170;
const ROW: usize = 130;

/// `text` as the content of an element or attribute. What XML cannot hold becomes U+FFFD.
fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            _ if !is_xml(c) => out.push(char::REPLACEMENT_CHARACTER),
            _ if c.is_control() => out.push_str(&format!("&#{};", u32::from(c))),
            _ => out.push(c),
        }
    }
    out
}

/// An element that holds text. `tag` may have attributes after its name.
pub(super) fn field(tag: &str, text: &str) -> String {
    let name = tag.split(' ').next().unwrap_or(tag);
    if text.is_empty() { format!("<{tag}/>") } else { format!("<{tag}>{}</{name}>", escaped(text)) }
}

/// A file of the given type, with a line for each element.
pub(super) fn document(kind: &str, lines: impl IntoIterator<Item = String>) -> String {
    let mut out = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n  <type>{kind}</type>\n");
    out.extend(lines.into_iter().map(|line| format!("  {line}\n")));
    out + "</structure>\n"
}

/// A machine on its way to a file. Its states are numbered from 0 in the order added.
#[derive(Default)]
pub(super) struct Sheet {
    pub(super) start: usize,
    /// Each state's name and further elements.
    states: Vec<(String, String)>,
    transitions: Vec<(usize, usize, String)>,
}

impl Sheet {
    pub(super) fn add_state(&mut self, name: &str, is_final: bool) -> usize {
        self.add_state_with(name, if is_final { field("final", "") } else { String::new() })
    }

    pub(super) fn add_state_with(&mut self, name: &str, fields: String) -> usize {
        self.states.push((escaped(name), fields));
        self.states.len() - 1
    }

    pub(super) fn add_transition(&mut self, from: usize, to: usize, fields: String) {
        self.transitions.push((from, to, fields));
    }

    /// The file, with `header` before the machine.
    pub(super) fn finish(self, kind: &str, header: Option<String>) -> String {
        let states =
            self.states.iter().zip(self.layout()).enumerate().map(|(id, ((name, fields), (x, y)))| {
                let initial = if id == self.start { "<initial/>" } else { "" };
                format!(
                    "  <state id=\"{id}\" name=\"{name}\"><x>{x}.0</x><y>{y}.0</y>{initial}{fields}</state>"
                )
            });
        let transitions = self.transitions.iter().map(|(from, to, fields)| {
            format!("  <transition><from>{from}</from><to>{to}</to>{fields}</transition>")
        });
        let (open, close) = ("<automaton>".to_owned(), "</automaton>".to_owned());
        document(kind, header.into_iter().chain([open]).chain(states).chain(transitions).chain([close]))
    }

    /// A point for each state, no two alike. What the start does not reach lies below the rest.
    fn layout(&self) -> Vec<(usize, usize)> {
        let count = self.states.len();
        let mut successors = vec![Vec::new(); count];
        self.transitions.iter().for_each(|&(from, to, _)| successors[from].push(to));
        let (mut points, mut heights) = (vec![None; count], vec![0; count]);
        for root in std::iter::once(self.start).chain(0..count) {
            let mut queue = VecDeque::from([(root, 0)]);
            while let Some((state, column)) = queue.pop_front() {
                if points[state].is_none() {
                    let y = MARGIN + heights[column] * ROW + column % 2 * ROW / 2;
                    points[state] = Some((MARGIN + column * COLUMN, y));
                    heights[column] += 1;
                    queue.extend(successors[state].iter().map(|&next| (next, column + 1)));
                }
            }
        }
        points.into_iter().flatten().collect()
    }
}
