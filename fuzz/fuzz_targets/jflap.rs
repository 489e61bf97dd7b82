//! A JFLAP file is read and printed.
#![no_main]

use fl_core::import::jflap;
use fl_fuzz::{limits, read, theory};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = &*String::from_utf8_lossy(data);
    jflap::looks_like(text);
    if let Some(structure) = read(text, |file, warnings| jflap::read(text, file, &limits(), warnings)) {
        theory::prints(&structure);
    }
});
