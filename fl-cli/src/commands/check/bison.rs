//! What Bison would say of a yacc file: the conflicts that its precedence leaves, beside `%expect`.

use fl_core::import::yacc::{self, Precedence};
use serde_json::json;

use super::Findings;
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::words::count;
use crate::output::{Table, Text, Tone};

/// The status is no if Bison would refuse the file for its count of conflicts.
pub(super) fn check(
    cx: &mut Context,
    operand: &Operand,
    precedence: &Precedence,
    findings: &mut Findings,
) -> Result<Status, Failure> {
    let bnf = yacc::in_file_order(operand.bnf(cx)?.reduced());
    findings.field("bison", ());
    if bnf.is_empty_language() {
        return Ok(Status::Yes);
    }
    let table = match precedence.table(&bnf, &operand.limits(cx)?) {
        Ok(table) => table,
        Err(exceeded) => {
            cx.diagnostics.push(exceeded.into());
            return Ok(Status::Undecided);
        }
    };
    let (counts, unmet) = (table.conflict_counts(), precedence.unmet_expectations(&table));
    let (expect, expect_rr) = precedence.expected().unzip();
    let mut details = Table::without_header();
    details.row(["LALR(1) table".to_owned(), count(table.state_count(), "state")]);
    for (kind, found, expected) in
        [("Shift/reduce", counts.shift_reduce, expect), ("Reduce/reduce", counts.reduce_reduce, expect_rr)]
    {
        let tone = if found == expected.unwrap_or(0) { Tone::Good } else { Tone::Bad };
        let expected = expected.map(|it| format!(", {it} expected")).unwrap_or_default();
        details.row([kind.into(), Text::new(count(found, "conflict") + &expected, tone)]);
    }
    findings.detail("With precedence, as Bison counts", details);
    let field = json!({
        "states": table.state_count(),
        "shift_reduce": counts.shift_reduce,
        "reduce_reduce": counts.reduce_reduce,
        "expect": expect,
        "expect_rr": expect_rr,
        "accepted": unmet.is_empty(),
    });
    findings.field("bison", field);
    let status = if unmet.is_empty() { Status::Yes } else { Status::No };
    cx.diagnostics.extend(unmet);
    Ok(status)
}
