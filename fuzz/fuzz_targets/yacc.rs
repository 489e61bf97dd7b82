//! A yacc file is read, given its LALR(1) parser for what follows a NUL, and printed as yacc and as `.fl`.
#![no_main]

use fl_core::bnf::Bnf;
use fl_core::import::yacc::{self, Yacc};
use fl_fuzz::{Reading, grammar, limits, read, read_back, split};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let (text, sentence) = split(&text);
    yacc::looks_like(text);
    let file = read(text, |file, warnings| yacc::read(text, file, warnings));
    let Some(Yacc { mut grammar, precedence, .. }) = file else { return };
    grammar.limits.override_with(&limits());

    let mut reading = Reading::new(text);
    let parser = yacc::Parser::build(grammar.clone(), &precedence, &mut reading.diagnostics);
    let Some(parser) = reading.finish(parser) else { return };
    let _verdict = parser.parse(grammar.entries[0], sentence.as_bytes());

    let printed = yacc::write(&grammar, &yacc::in_file_order(Bnf::from_grammar(&grammar)), &precedence);
    read_back(&printed, |file, warnings| yacc::read(&printed, file, warnings));
    if precedence.add_operators(&mut grammar, &mut reading.diagnostics).is_ok() {
        grammar::imported(Some(grammar), reading);
    }
});
