//! The working of a construction, as a textbook would show it.

/// Steps past this many are left out.
const MOST_STEPS: usize = 2_000;

/// One piece of the working.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The title of a stage.
    Stage(String),
    /// A sentence.
    Note(String),
    /// Rules, equations or the like, whose lines are kept.
    Listing(String),
    /// A table, whose first row is its head.
    Table(Vec<Vec<String>>),
}

/// Collects the steps of constructions. One that is off costs nothing.
#[derive(Debug, Clone, Default)]
pub struct Working {
    is_on: bool,
    steps: Vec<Step>,
}

impl Working {
    /// A working that keeps its steps if `is_on`.
    pub fn new(is_on: bool) -> Self {
        Self { is_on, steps: Vec::new() }
    }

    /// A working that keeps nothing.
    pub fn off() -> Self {
        Self::default()
    }

    /// Whether another step would be kept.
    pub fn is_on(&self) -> bool {
        self.is_on
    }

    /// Adds a step, which is made only if it will be kept.
    pub fn add(&mut self, step: impl FnOnce() -> Step) {
        if self.is_on {
            self.is_on = self.steps.len() < MOST_STEPS;
            let cut = || Step::Note(format!("The steps after the first {MOST_STEPS} are left out."));
            self.steps.push(if self.is_on { step() } else { cut() });
        }
    }

    /// The steps so far.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}
