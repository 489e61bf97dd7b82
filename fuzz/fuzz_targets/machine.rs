//! The text is read as a `.fa`, `.pda`, `.tm`, `.mealy` and `.moore` file and as Post's pairs, and printed.
#![no_main]

use fl_core::import::jflap::Structure;
use fl_core::theory::{Fa, Pda, PostInstance, Tm, Transducer, TransducerKind};
use fl_fuzz::{limits, read, theory};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (text, limits) = (&*String::from_utf8_lossy(data), &limits());
    let _guesses =
        (Fa::looks_like(text), Pda::looks_like(text), Tm::looks_like(text), Transducer::kind_of(text));
    let transducer = |kind| read(text, |file, _| Transducer::read(kind, text, file, limits));
    let machines = [
        read(text, |file, _| Fa::read(text, file, limits)).map(Structure::Automaton),
        read(text, |file, _| Pda::read(text, file, limits)).map(Structure::Pushdown),
        read(text, |file, _| Tm::read(text, file, limits)).map(Structure::Turing),
        transducer(TransducerKind::Mealy).map(Structure::Transducer),
        transducer(TransducerKind::Moore).map(Structure::Transducer),
    ];
    machines.iter().flatten().for_each(theory::prints);
    if let Ok(instance) = text.parse::<PostInstance>() {
        assert_eq!(instance.to_string().parse::<PostInstance>().unwrap().pairs(), instance.pairs());
    }
});
