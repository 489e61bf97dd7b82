//! The cases, each a workload, an input and a peer, and their timing.
use std::hint::black_box;
use std::time::Duration;

use cpu_time::ThreadTime;

use crate::inputs::{Input, Language};
use crate::{expr, json, lex};

pub struct Case<'a> {
    pub workload: &'static str,
    pub input: &'a Input,
    pub peer: &'static str,
    /// Returns whether the input was accepted.
    run: Box<dyn Fn(&str) -> bool>,
}

pub fn cases(inputs: &[Input]) -> Vec<Case<'_>> {
    let mut all = Vec::new();
    for input in inputs {
        let mut add = |workload, peer, run| all.push(Case { workload, input, peer, run });
        for &(peer, f) in lex::peers(input.language) {
            add(
                if input.language == Language::Rust { "lex-rust" } else { "lex" },
                peer,
                Box::new(move |s| black_box(f(s)).is_some()),
            );
        }
        for &(peer, f) in json::PEERS.iter().filter(|_| input.language == Language::Json) {
            add("json", peer, Box::new(move |s| f(s, &mut |tree| _ = black_box(tree)).is_ok()));
        }
        for &(peer, f) in expr::PEERS.iter().filter(|_| input.language == Language::Expr) {
            add("expr", peer, Box::new(move |s| black_box(f(s)).is_some()));
        }
    }
    all
}

impl Case<'_> {
    /// `workload/input/peer`.
    pub fn name(&self) -> String {
        format!("{}/{}/{}", self.workload, self.input.name, self.peer)
    }

    /// The median speed in MB/s of processor time: after one warm-up, of at least three runs and as
    /// many as fit in `budget`.
    pub fn speed(&self, src: &str, budget: Duration) -> Result<f64, String> {
        if !(self.run)(src) {
            return Err(format!("{} rejects {}", self.peer, self.input.name));
        }
        let (begin, mut speeds) = (ThreadTime::now(), Vec::with_capacity(4096));
        while speeds.len() < 3 || begin.elapsed() < budget {
            let start = ThreadTime::now();
            (self.run)(black_box(src));
            speeds.push(src.len() as f64 / start.elapsed().as_secs_f64() / 1e6);
        }
        Ok(crate::report::median(&speeds))
    }
}
