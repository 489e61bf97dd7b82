//! The text is read as a `book:` and as a `re:` expression, and printed.
#![no_main]

use fl_core::import::jflap::Structure;
use fl_core::theory::Expression;
use fl_fuzz::{limits, read, theory};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = &*String::from_utf8_lossy(data);
    Expression::looks_like(text);
    let alphabet = ["a", "b", "é", "if"].map(String::from);
    let regex = |alphabet| read(text, |file, _| Expression::read_regex(text, file, alphabet, &limits()));
    let book = read(text, |file, _| Expression::read(text, file));
    for expression in [book, regex(None).or_else(|| regex(Some(&alphabet)))].into_iter().flatten() {
        theory::prints(&Structure::Expression(expression));
    }
});
