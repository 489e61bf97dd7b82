//! Generates shift-reduce parsers for the first random grammars of each kind that the planner accepts.

use std::fs;
use std::path::Path;

use fl_core::plan::Plan;
use fl_core::{Diagnostics, Limits, Sources};

use crate::random_precedence::{METHODS, grammar};

/// How many are compiled for each method, of the EBNF grammars and of the stratified ones.
const EACH: usize = 4;
/// A smaller grammar tests too little for its compile time, and a larger one takes too long.
const PRODUCTIONS: std::ops::Range<usize> = 8..24;

pub(crate) fn write(out: &Path) {
    let (mut modules, mut table) = (String::new(), String::new());
    for (method, parity) in METHODS.into_iter().flat_map(|method| [(method, 0), (method, 1)]) {
        let first = 100_000 * method as u64 + parity;
        let parsers = (first..first + 100_000).step_by(2).filter_map(|seed| {
            let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
            let file = sources.add(format!("seed{seed}.fl"), grammar(seed, method));
            let grammar = fl_core::read::fl(&mut sources, file, &Limits::new(), &mut diagnostics)?;
            let plan = Plan::build(grammar, &mut diagnostics)?;
            PRODUCTIONS
                .contains(&plan.trace(plan.grammar().entries[0], b"")?.bnf().productions().len())
                .then_some(())?;
            Some((seed, fl_gen::__private::module_source(&plan, &sources, &mut diagnostics).unwrap()))
        });
        let parsers: Vec<_> = parsers.take(EACH).collect();
        assert_eq!(parsers.len(), EACH, "too few random grammars for {method:?}");
        for (seed, code) in parsers {
            let (code, parse) = if seed % 4 == 0 {
                (crate::trees::source(seed, method), "outline")
            } else {
                (code, "parse_r0")
            };
            modules += &format!("mod shift{seed} {{\n{code}}}\n");
            let compiled = format!("Compiled {{ seed: {seed}, actions: true, parse: shift{seed}::{parse} }}");
            table += &format!("    (Method::{method:?}, {compiled}),\n");
        }
    }
    let doc =
        "/// The compiled parsers of [`random_precedence::grammar`](crate::random_precedence::grammar).";
    let table = format!("{doc}\npub static SHIFT_REDUCE: &[(Method, Compiled)] = &[\n{table}];\n");
    fs::write(out.join("shift_reduce.rs"), modules + &table).unwrap();
}
