//! The way from the user's tokens to the spans and source text of fl, and back.
//!
//! A macro cannot know byte offsets, so there a [`Span`] is a range of rows in a table of the
//! compiler's spans. The emitter writes text, so the user's tokens cross it as placeholders, and the
//! compiler's own errors still land on them. For a file, spans are its bytes and text is just text.

extern crate proc_macro;

use fl_core::{Diagnostic, Diagnostics, FileId, Severity, Span};
use proc_macro2::{Group, Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

const PLACEHOLDER: &str = "__fl_tokens_";

/// Where the spans and placeholders of one grammar come from.
#[derive(Debug, Default)]
pub struct Origins {
    /// The file that is read, outside a macro.
    file: Option<FileId>,
    spans: Vec<proc_macro2::Span>,
    quoted: Vec<TokenStream>,
}

impl Origins {
    /// An empty table, for a macro.
    pub fn new() -> Self {
        Self::default()
    }

    /// For tokens that were parsed from the whole text of `file`.
    #[cfg(feature = "rust-files")]
    pub fn in_file(file: FileId) -> Self {
        Self { file: Some(file), ..Self::default() }
    }

    /// The span that stands for `span`. In a macro, spans are ordered as they were asked for.
    pub fn span(&mut self, span: proc_macro2::Span) -> Span {
        #[cfg(feature = "rust-files")]
        if let Some(file) = self.file {
            return Span::new(file, span.byte_range());
        }
        self.spans.push(span);
        Span::new(FileId::new(0), self.spans.len() - 1..self.spans.len())
    }

    /// The span from the first of `tokens` to the last.
    pub fn span_of(&mut self, tokens: impl ToTokens) -> Span {
        let mut spans = tokens.into_token_stream().into_iter().map(|token| token.span());
        let first = self.span(spans.next().unwrap_or_else(proc_macro2::Span::call_site));
        spans.last().map_or(first, |last| first.to(self.span(last)))
    }

    /// The compiler's spans of the first and the last token of `span`.
    pub fn ends(&self, span: Span) -> (proc_macro2::Span, proc_macro2::Span) {
        let row = |row: usize| self.spans.get(row).copied().unwrap_or_else(proc_macro2::Span::call_site);
        let range = span.range();
        (row(range.start), row(range.end.saturating_sub(1).max(range.start)))
    }

    /// An error of `syn` as diagnostics with the given code.
    pub fn report(&mut self, code: &'static str, error: syn::Error, diagnostics: &mut Diagnostics) {
        for error in error {
            let span = match self.file {
                Some(_) => self.span(error.span()),
                None => self.span_of(error.to_compile_error()),
            };
            diagnostics.push(Diagnostic::error(code, error.to_string()).with_label(span, ""));
        }
    }

    /// Source text that [`Origins::splice`] turns back into `tokens`, with their spans.
    pub fn quote(&mut self, tokens: impl ToTokens) -> String {
        if self.file.is_some() {
            return tokens.into_token_stream().to_string();
        }
        self.quoted.push(tokens.into_token_stream());
        format!("{PLACEHOLDER}{}", self.quoted.len() - 1)
    }

    /// The tokens of `source`, with the user's own in place of each placeholder.
    pub fn splice(&self, source: &str) -> TokenStream {
        match source.parse() {
            Ok(tokens) => self.replace(tokens),
            Err(_) => quote!(::core::compile_error! { "fl generated code that is not made of Rust tokens" }),
        }
    }

    fn replace(&self, tokens: TokenStream) -> TokenStream {
        let mut output = Vec::new();
        for token in tokens {
            match token {
                TokenTree::Group(group) => {
                    output.push(Group::new(group.delimiter(), self.replace(group.stream())).into());
                }
                TokenTree::Ident(ident) => {
                    let row = ident.to_string().strip_prefix(PLACEHOLDER).and_then(|row| row.parse().ok());
                    match row.and_then(|row: usize| self.quoted.get(row)) {
                        Some(quoted) => output.extend(quoted.clone()),
                        None => output.push(ident.into()),
                    }
                }
                other => output.push(other),
            }
        }
        output.into_iter().collect()
    }

    /// Items that make the compiler show `diagnostics` at the user's tokens.
    ///
    /// A message on stable Rust has one place. A conflict is shown at each of its two sides, and the
    /// further places of any other fault are named by their lines.
    pub fn messages(&self, diagnostics: &[Diagnostic]) -> TokenStream {
        let mut output = TokenStream::new();
        for diagnostic in diagnostics {
            let sides = if diagnostic.code == "conflict" { diagnostic.labels.len().clamp(1, 2) } else { 1 };
            for side in 0..sides {
                let span = diagnostic.labels.get(side).map(|label| label.span);
                if side > 0 && span == diagnostic.span() {
                    continue;
                }
                let call_site = proc_macro2::Span::call_site();
                let (first, last) = span.map_or((call_site, call_site), |span| self.ends(span));
                let text = self.text(diagnostic, side);
                output.extend(match diagnostic.severity {
                    Severity::Error => error(first, last, &text),
                    _ => warning(first, &text),
                });
            }
        }
        output
    }

    /// The message for the place of the label with the index `shown`.
    fn text(&self, diagnostic: &Diagnostic, shown: usize) -> String {
        let mut lines = vec![diagnostic.message.clone()];
        for (index, label) in diagnostic.labels.iter().enumerate().filter(|it| !it.1.message.is_empty()) {
            let place = match index == shown {
                true => "here".to_owned(),
                false if proc_macro::is_available() => {
                    format!("line {}", self.ends(label.span).0.unwrap().line())
                }
                false => "elsewhere".to_owned(),
            };
            lines.push(format!("{place}: {}", label.message));
        }
        lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
        lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
        lines.join("\n")
    }
}

/// The compiler underlines a macro call from its first token to its last.
fn error(first: proc_macro2::Span, last: proc_macro2::Span, message: &str) -> TokenStream {
    let mut message = Literal::string(message);
    message.set_span(last);
    let mut call = quote_spanned!(first=> ::core::compile_error!);
    call.extend(quote_spanned!(last=> { #message }));
    call
}

/// An item that warns at `span`, by the lint `deprecated`: the only way on stable Rust.
pub fn warning(span: proc_macro2::Span, message: &str) -> TokenStream {
    // The use must have the user's span: the compiler does not lint uses within a derive.
    let used = quote_spanned!(span=> grammar_warning);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const fn #used() {}
            #used();
        };
    }
}
