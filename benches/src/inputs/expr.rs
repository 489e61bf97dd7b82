//! Random expressions. Operators are unpredictable, so branch misses dominate.
use std::fmt::Write;

use super::Rng;

pub fn program(min_bytes: usize) -> String {
    let (mut out, mut rng) = (String::new(), Rng(1));
    while out.len() < min_bytes {
        expr(&mut out, &mut rng, 6);
        out.push_str(";\n");
    }
    out
}

fn expr(out: &mut String, rng: &mut Rng, depth: u32) {
    for n in 0..2 + rng.below(5) {
        if n > 0 {
            write!(out, " {} ", b"+++--***/&|^"[rng.below(12) as usize] as char).unwrap();
        }
        if rng.below(16) == 0 {
            out.push('-');
        }
        if depth > 0 && rng.below(5) == 0 {
            out.push('(');
            expr(out, rng, depth - 1);
            out.push(')');
        } else {
            let limit = 10u64.pow(1 + rng.below(5) as u32);
            write!(out, "{}", rng.below(limit)).unwrap();
        }
    }
}
