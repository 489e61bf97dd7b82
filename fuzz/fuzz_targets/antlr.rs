//! An ANTLR grammar is read, planned and printed. What follows a NUL is any grammar that it names.
#![no_main]

use fl_core::import::antlr;
use fl_fuzz::{Reading, grammar, limits, split};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let (text, rest) = split(&text);
    let mut reading = Reading::new(text);
    let Reading { sources, file, diagnostics } = &mut reading;
    let mut load = |_: &_| Ok((sources.add("imported", rest), rest.to_owned()));
    let read = antlr::read(text, *file, &mut load, &limits(), diagnostics);
    grammar::imported(reading.keep(read), reading);
});
