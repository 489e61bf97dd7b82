//! The expansion of `#[derive(Parser)]`: the parser, or the diagnostics of its grammar.

use std::path::{Path, PathBuf};

use fl_core::{Limits, Severity};
use fl_gen::__private::{
    Imports, Target, compile, parser_functions, read_error, read_text, render, report_parts, warning,
};
use fl_gen::{Report, Style};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::LitStr;

use crate::input::{Input, Origin};

pub(crate) fn parser(input: &Input) -> TokenStream {
    let span = input.literal.span();
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let (name, text, mut tracking) = match input.origin {
        Origin::Inline => {
            let (name, text) = inline_source(&input.literal);
            (name, text, TokenStream::new())
        }
        Origin::File => {
            let name = input.literal.value();
            let path = root.join(&name);
            match read_text(&path, &Limits::new()) {
                Ok(text) => (name, text, track(&path)),
                Err(source) => {
                    return error(span, &read_error(name.into(), source).to_string());
                }
            }
        }
    };
    let visibility = input.visibility.to_token_stream().to_string();
    let target = Target::Impl { self_type: input.name.to_string(), visibility };
    let mut imports = Imports::new(&root, matches!(input.origin, Origin::File).then(|| Path::new(&name)));
    let output = match compile(name, text, &mut imports, &Limits::new(), &target) {
        Ok(generated) => {
            let code = generated.code.parse().unwrap_or_else(|_| {
                error(span, "an action or type of the grammar is not made of Rust tokens")
            });
            let warnings = messages(&generated.warnings, span);
            quote!(#code #warnings)
        }
        Err(report) => {
            let text = report_parts(&report).0.files().first().map_or("", |file| file.text());
            let (functions, errors) = (parser_functions(&input.name, text), messages(&report, span));
            quote!(#functions #errors)
        }
    };
    tracking.extend(imports.paths().iter().filter(|(_, read)| *read).map(|(path, _)| track(path)));
    quote!(#tracking #output)
}

/// Makes the compiler record the file at `path` as one that the crate depends on.
fn track(path: &Path) -> TokenStream {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let path = path.to_string_lossy();
    quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
    )
}

/// A name and text for an inline grammar. A raw string is moved to its line and column of the Rust
/// file, so that the places in messages are places in that file.
fn inline_source(literal: &LitStr) -> (String, String) {
    let written = literal.token().to_string();
    match written.find('"').filter(|_| written.starts_with('r')) {
        Some(quote) => {
            let start = literal.span().unwrap();
            let lines = "\n".repeat(start.line().saturating_sub(1));
            (start.file(), lines + &" ".repeat(start.column() + quote) + &literal.value())
        }
        None => ("inline".to_owned(), literal.value()),
    }
}

/// One compiler message for each diagnostic.
fn messages(report: &Report, span: Span) -> TokenStream {
    /// Of more than this many, the rest share one message.
    const SEPARATE: usize = 20;

    let (sources, diagnostics) = report_parts(report);
    let (first, rest) = diagnostics.split_at(diagnostics.len().min(SEPARATE));
    let batches = first.chunks(1).chain((!rest.is_empty()).then_some(rest));
    batches
        .map(|batch| {
            let text = render(sources, batch, Style::Plain);
            // The compiler says "error" or "warning" itself.
            let text = text.split_once("]: ").map_or(&*text, |(_, text)| text).trim_end();
            let fatal = batch.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
            if fatal { error(span, text) } else { warning(span, text) }
        })
        .collect()
}

fn error(span: Span, message: &str) -> TokenStream {
    syn::Error::new(span, message).into_compile_error()
}
