//! A `.fl` file is read, planned, emitted and printed. What follows a NUL is parsed, and can be imported.
#![no_main]

use fl_core::read::{self, LoadError, Loader};
use fl_core::{FileId, Limits, Sources};
use fl_fuzz::{Reading, grammar, limits, split};

/// Every path names the same file.
struct OneFile(FileId);

impl Loader for OneFile {
    fn load(&mut self, _: &mut Sources, _: FileId, _: &str, _: &Limits) -> Result<FileId, LoadError> {
        Ok(self.0)
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let (text, rest) = split(&text);
    let mut reading = Reading::new(text);
    let Reading { sources, file, diagnostics } = &mut reading;
    let mut loader = OneFile(sources.add("imported", rest));
    let read = read::fl_with_imports(sources, *file, &mut loader, &limits(), diagnostics);
    let code = read.as_ref().and_then(|it| grammar::generate(it, &mut reading, rest));
    reading.finish(code);
    if let Some(read) = read {
        grammar::prints_as_fl(&read);
        grammar::prints_as_ebnf(&read);
    }
});
