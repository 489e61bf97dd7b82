//! The one place that reads an operand and decides what it is.

use std::path::{Path, PathBuf};

use fl_core::bnf::Bnf;
use fl_core::grammar::Grammar;
use fl_core::{FileId, Limit, read};

use super::decode;
use super::origin::Origin;
use crate::context::Context;
use crate::failure::Failure;

/// What a command works on.
#[derive(Debug, Clone, clap::Args)]
pub(crate) struct Operand {
    /// A .fl file, or `-` for standard input
    #[arg(id = "operand", value_name = "GRAMMAR")]
    path: PathBuf,
}

impl Operand {
    /// The operand as it was typed.
    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The name that messages show.
    pub(crate) fn name(&self) -> String {
        Origin::new(&self.path).name()
    }

    /// Reads the operand as a grammar, whose limits are the file's with the flags' on top.
    pub(crate) fn grammar(&self, cx: &mut Context) -> Result<Grammar, Failure> {
        let file = self.source(cx)?;
        read::fl(&mut cx.sources, file, &cx.limits, &mut cx.diagnostics).ok_or(Failure::Refused)
    }

    /// Reads the operand as a plain context-free grammar.
    pub(crate) fn bnf(&self, cx: &mut Context) -> Result<Bnf, Failure> {
        Ok(Bnf::from_grammar(&self.grammar(cx)?))
    }

    /// Adds the operand's text to the sources.
    fn source(&self, cx: &mut Context) -> Result<FileId, Failure> {
        let (name, limits) = (self.name(), cx.limits.clone());
        let check = |size| {
            let too_large = |exceeded| Failure::TooLarge { name: name.clone(), exceeded };
            limits.check(Limit::FileSize, size).map_err(too_large)
        };
        let bytes = Origin::new(&self.path).read(cx, limits.get(Limit::FileSize), check)?;
        let text = decode::operand_text(&name, &bytes)?;
        Ok(cx.sources.add(name, text))
    }
}
