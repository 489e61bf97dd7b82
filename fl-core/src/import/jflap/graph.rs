//! The states and transitions of a machine of any kind, from either of JFLAP's schemas.

use rustc_hash::FxHashMap;

use super::xml::{Element, Reader, SAVE_AGAIN};
use crate::Diagnostic;
use crate::automata::StateId;

pub(super) struct State<'a> {
    pub(super) name: String,
    pub(super) is_final: bool,
    pub(super) element: Element<'a>,
}

pub(super) struct Arrow<'a> {
    pub(super) from: StateId,
    pub(super) to: StateId,
    pub(super) element: Element<'a>,
}

/// States are numbered in the order of the file, and there is at least one.
pub(super) struct Graph<'a> {
    pub(super) states: Vec<State<'a>>,
    pub(super) start: StateId,
    pub(super) arrows: Vec<Arrow<'a>>,
    /// The tag of what a transition reads from the input.
    pub(super) input_tag: &'static str,
    ids: FxHashMap<String, StateId>,
}

impl<'a> Graph<'a> {
    pub(super) fn read(reader: &mut Reader<'a>) -> Result<Self, Diagnostic> {
        let (body, is_version_8) = (reader.body, reader.is_version_8);
        let mut graph = Self {
            states: Vec::new(),
            start: StateId::new(0),
            arrows: Vec::new(),
            input_tag: if is_version_8 { "input" } else { "read" },
            ids: FxHashMap::default(),
        };
        let mut starts = Vec::new();
        let transitions: Vec<_> = if is_version_8 {
            for element in body.members("state_set") {
                let name = element.child("name").map(Element::text).unwrap_or_default();
                graph.add_state(element, &element.required("id")?.text(), &name)?;
            }
            for element in body.members("final_states") {
                let state = graph.state(element)?;
                graph.states[state.index()].is_final = true;
            }
            for element in body.members("start_state").filter(|it| it.child("id").is_some()) {
                starts.push(graph.state(element)?);
            }
            body.members("transition_set").collect()
        } else {
            // JFLAP 4 has no wrapper, and JFLAP 6.4 calls a Turing machine's states blocks.
            let automaton = body.child("automaton").unwrap_or(body);
            for element in automaton.children().filter(|it| matches!(it.name(), "state" | "block")) {
                let id = element
                    .attribute("id")
                    .ok_or_else(|| element.error("the state has no id", SAVE_AGAIN))?;
                let state = graph.add_state(element, id, element.attribute("name").unwrap_or(""))?;
                starts.extend(element.child("initial").map(|_| state));
            }
            automaton.all("transition").collect()
        };
        for element in transitions {
            let (from, to) = (graph.state(element.required("from")?)?, graph.state(element.required("to")?)?);
            graph.arrows.push(Arrow { from, to, element });
        }
        graph.choose_start(&starts, reader);
        Ok(graph)
    }

    fn add_state(&mut self, element: Element<'a>, id: &str, name: &str) -> Result<StateId, Diagnostic> {
        let (state, id) = (StateId::new(self.states.len()), id.trim());
        if self.ids.insert(id.to_owned(), state).is_some() {
            return Err(element.error(format!("two states have the id `{id}`"), SAVE_AGAIN));
        }
        let name = if name.trim().is_empty() { format!("q{id}") } else { name.trim().to_owned() };
        self.states.push(State { name, is_final: element.child("final").is_some(), element });
        Ok(state)
    }

    /// The state that an element refers to.
    pub(super) fn state(&self, reference: Element) -> Result<StateId, Diagnostic> {
        let element = reference.child("id").unwrap_or(reference);
        let id = element.text();
        let unknown = || element.error(format!("no state has the id `{}`", id.trim()), SAVE_AGAIN);
        self.ids.get(id.trim()).copied().ok_or_else(unknown)
    }

    fn choose_start(&mut self, starts: &[StateId], reader: &mut Reader<'a>) {
        let help = "mark one state as initial";
        if let Some(&last) = starts.last() {
            self.start = last;
            if starts.len() > 1 {
                let message = "several states are initial, and JFLAP takes the last";
                reader.warn(self.states[last.index()].element, message, help);
            }
        } else {
            reader.warn(reader.body, "no state is initial, so fl starts in a new state with no moves", help);
            self.start = StateId::new(self.states.len());
            self.states.push(State { name: "start".to_owned(), is_final: false, element: reader.body });
        }
    }
}
