//! The text is read as EBNF and as ABNF, planned, and printed as `.fl` and as EBNF.
#![no_main]

use fl_core::import::{abnf, ebnf};
use fl_fuzz::{Reading, grammar, limits};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = &*String::from_utf8_lossy(data);
    let _guesses = (abnf::looks_like(text), ebnf::looks_like(text));
    for reader in [abnf::read, ebnf::read] {
        let mut reading = Reading::new(text);
        let read = reader(text, reading.file, &limits(), &mut reading.diagnostics);
        grammar::imported(read, reading).inspect(grammar::prints_as_ebnf);
    }
});
