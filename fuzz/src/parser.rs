//! The comparison of a generated parser with the interpreter.

use std::ops::Range;

use fl_core::plan::Plan;
use fl_core::{Limits, read};
use fl_runtime::Error;

use crate::Reading;

/// The plan of a grammar that has no fault, under its own limits.
pub fn plan(text: &str) -> Plan {
    let Reading { mut sources, file, mut diagnostics } = Reading::new(text);
    let grammar = read::fl(&mut sources, file, &Limits::new(), &mut diagnostics).unwrap();
    Plan::build(grammar, &mut diagnostics).unwrap()
}

/// What a generated parser has made of an input.
pub struct Generated<'a> {
    /// The error of the typed parser.
    pub error: Option<Error>,
    /// The errors of the lossless one.
    pub errors: &'a [Error],
    /// The nodes of the lossless tree, in preorder.
    pub nodes: Vec<Range<usize>>,
    /// The text of its leaves.
    pub text: Vec<u8>,
}

impl Generated<'_> {
    /// The interpreter has the same verdict, errors and tree, and the tree's text is the input.
    pub fn compare(&self, plan: &Plan, input: &[u8]) {
        let entry = plan.grammar().entries[0];
        assert_eq!(self.text, input);
        assert_eq!(self.error, plan.parse(entry, input).err());
        assert_eq!(self.error.is_none(), self.errors.is_empty());
        let interpreted = plan.parse_lossless(entry, input).unwrap();
        assert_eq!(self.errors, interpreted.errors);
        assert_eq!(self.nodes, interpreted.tree.root().descendants().map(|it| it.span()).collect::<Vec<_>>());
        for error in self.errors.iter().take(3) {
            assert!(input.get(error.span()).is_some() && !error.to_string().is_empty());
        }
    }
}

/// The spans follow one another from 0 to `length`.
pub fn assert_covers(spans: impl Iterator<Item = Range<usize>>, length: usize) {
    let end = spans.fold(0, |end, span| {
        assert_eq!(span.start, end, "a gap or an overlap between leaves");
        span.end
    });
    assert_eq!(end, length);
}
