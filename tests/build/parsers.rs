//! Generates parsers for the first random grammars of each kind that the planner accepts.

use std::fs;
use std::path::Path;

use fl_core::grammar::Method;
use fl_core::plan::Plan;
use fl_core::{Diagnostics, Limits, Sources};

use crate::{random, trees};

/// How many are compiled of each kind: LL(1), strong LL(k) with k > 1, and full LL(k).
const EACH: usize = 12;
/// A grammar with fewer decisions tests too little for its compile time.
const FEWEST_DECISIONS: usize = 3;

pub(crate) fn write(out: &Path) {
    let (mut modules, mut table) = (String::new(), String::new());
    let mut counts = [0; 3];
    for seed in 0..100_000 {
        let actions = seed % 4 != 0;
        let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
        let file = sources.add(format!("seed{seed}.fl"), random::grammar(seed, actions));
        let grammar = fl_core::read::fl(&mut sources, file, &Limits::new(), &mut diagnostics).unwrap();
        let Some(plan) = Plan::build(grammar, &mut diagnostics) else { continue };
        let kind =
            plan.decisions().iter().map(|it| if it.needs_context { 2 } else { usize::from(it.k > 1) }).max();
        let count = &mut counts[kind.unwrap_or(0)];
        if *count == EACH || plan.decisions().len() < FEWEST_DECISIONS {
            continue;
        }
        *count += 1;
        let (code, parse) = if seed % 4 == 1 {
            (trees::source(seed, Method::Descent), format!("seed{seed}::outline"))
        } else {
            let code = fl_gen::__private::module_source(&plan, &sources, &mut diagnostics).unwrap();
            (code, format!("|input| seed{seed}::parse_r0(input).map(|value| value.outline())"))
        };
        modules += &format!("mod seed{seed} {{\n{code}}}\n");
        table += &format!("    Compiled {{ seed: {seed}, actions: {actions}, parse: {parse} }},\n");
        if counts == [EACH; 3] {
            let table =
                format!("/// Every compiled parser.\npub static PARSERS: &[Compiled] = &[\n{table}];\n");
            return fs::write(out.join("random.rs"), modules + &table).unwrap();
        }
    }
    panic!("too few random grammars of some kind: {counts:?}");
}
