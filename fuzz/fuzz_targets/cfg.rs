//! Textbook rules are read and printed. The input's length picks the way of splitting symbols.
#![no_main]

use fl_core::import::jflap::Structure;
use fl_core::read::{self, Symbols};
use fl_fuzz::{Reading, theory};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let symbols = [Symbols::Auto, Symbols::Chars, Symbols::Auto, Symbols::Words][data.len() % 4];
    let mut reading = Reading::new(&text);
    let rules = read::cfg(&reading.sources, reading.file, symbols, &mut reading.diagnostics);
    if let Some(rules) = reading.finish(rules) {
        theory::prints(&Structure::Grammar(rules));
    }
});
