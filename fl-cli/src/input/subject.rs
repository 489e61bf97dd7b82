//! The text that a grammar is run on.

use std::ffi::OsString;
use std::ops::Range;
use std::path::PathBuf;

use fl_core::{FileId, Limit, Span};

use super::decode;
use super::origin::Origin;
use crate::context::Context;
use crate::failure::Failure;

/// `[FILE] [--text S]`.
#[derive(Debug, Clone, clap::Args)]
pub(crate) struct SubjectArgs {
    /// The input [default: standard input]
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// Take the input from this string
    #[arg(long, value_name = "S", conflicts_with = "file", allow_hyphen_values = true)]
    text: Option<OsString>,
}

impl SubjectArgs {
    /// Reads the input, for which `default` stands in if there is neither a file nor `--text`.
    pub(crate) fn read_or(&self, cx: &mut Context, default: Option<String>) -> Result<Subject, Failure> {
        match default.filter(|_| self.file.is_none() && self.text.is_none()) {
            Some(text) => Ok(Subject { name: "<input>".to_owned(), bytes: text.into_bytes(), file: None }),
            None => self.read(cx),
        }
    }

    /// As if `--text` had given this.
    pub(crate) fn of_text(text: &str) -> Self {
        Self { file: None, text: Some(text.into()) }
    }

    /// Reads the input. It is not decoded, so every offset is one into the user's own bytes.
    pub(crate) fn read(&self, cx: &mut Context) -> Result<Subject, Failure> {
        if let Some(text) = &self.text {
            return Ok(Subject::of_text(text.as_encoded_bytes()));
        }
        let origin = self.file.as_deref().map_or(Origin::Stdin, Origin::new);
        let limits = cx.limits.clone();
        let check = |size| {
            limits
                .check(Limit::InputSize, size)
                .map_err(|exceeded| Failure::TooLarge { name: origin.name(), exceeded })
        };
        let mut bytes = origin.read(cx, limits.get(Limit::InputSize), check)?;
        bytes.shrink_to_fit();
        Ok(Subject { name: origin.name(), bytes, file: None })
    }
}

/// An input that has been read.
#[derive(Debug)]
pub(crate) struct Subject {
    name: String,
    bytes: Vec<u8>,
    /// Its copy among the sources, made when a message first needs it.
    file: Option<FileId>,
}

impl Subject {
    /// An input that comes from no file.
    pub(crate) fn of_text(bytes: &[u8]) -> Self {
        Self { name: "<text>".to_owned(), bytes: bytes.to_vec(), file: None }
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Fails if a machine, which holds each letter as a token, cannot take so many characters.
    pub(crate) fn check_letters(&self, cx: &Context) -> Result<(), Failure> {
        let letters = self.bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().chars().count());
        let checked = cx.limits.check(Limit::Tokens, letters);
        checked.map_err(|exceeded| Failure::TooLarge { name: self.name.clone(), exceeded })
    }

    /// The place of some bytes, for a message that shows them.
    pub(crate) fn span(&mut self, cx: &mut Context, range: Range<usize>) -> Span {
        let add = || cx.sources.add(&self.name, decode::text_with_same_offsets(&self.bytes));
        Span::new(*self.file.get_or_insert_with(add), range)
    }
}
