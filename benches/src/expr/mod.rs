//! Evaluating `;`-terminated integer expressions without building a tree.
//! Five left-associative levels (`|`, `^`, `&`, `+ -`, `* /`), unary minus and parentheses.
pub mod hand;
#[cfg(feature = "lalrpop")]
pub mod lalrpop;
pub mod logos_pratt;
pub mod token;
pub mod winnow;

mod operators {
    include!(concat!(env!("OUT_DIR"), "/expr.rs"));
}

mod shift_reduce {
    include!(concat!(env!("OUT_DIR"), "/expr_precedence.rs"));
}

pub type Peer = fn(&str) -> Option<i64>;

pub const PEERS: &[(&str, Peer)] = &[
    ("fl", |text| operators::parse_program(text).ok()),
    ("fl-shift-reduce", |text| shift_reduce::parse_program(text).ok()),
    ("hand-pratt", hand::eval),
    ("logos+pratt", logos_pratt::eval),
    #[cfg(feature = "lalrpop")]
    ("logos+lalrpop-table", lalrpop::eval_table),
    #[cfg(feature = "lalrpop")]
    ("logos+lalrpop-ascent", lalrpop::eval_ascent),
    ("winnow-layered", winnow::eval_layered),
    ("winnow-expression", winnow::eval_expression),
];

#[inline(always)]
pub fn div(a: i64, b: i64) -> i64 {
    a.checked_div(b).unwrap_or(0)
}

/// Combines the values of the statements.
#[inline(always)]
pub fn fold(total: i64, value: i64) -> i64 {
    total.wrapping_mul(31).wrapping_add(value)
}

#[inline(always)]
pub fn int(digits: &[u8]) -> i64 {
    digits.iter().fold(0i64, |n, d| n.wrapping_mul(10).wrapping_add((d - b'0') as i64))
}
