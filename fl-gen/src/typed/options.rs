//! The options of a grammar, in `#[grammar(...)]` on a module or `#[parse(...)]` on a lone type.

use fl_core::classify::{Class, Classifier, Verdict};
use fl_core::grammar::{Code, Grammar, Name, Token};
use fl_core::{Diagnostic, Diagnostics, Limit, Span};
use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Ident, LitInt, LitStr};

use super::{Origins, node};

#[derive(Default)]
pub(super) struct Options {
    /// The method and the limits, which are checked as those of a `.fl` file are.
    pub(super) settings: Vec<(Name, Code)>,
    pub(super) skips: Vec<Token>,
    classes: Vec<(Class, Span)>,
}

impl Options {
    /// Adds the options in `tokens`: `key = value, ...`.
    pub(super) fn read(&mut self, tokens: TokenStream, origins: &mut Origins, diagnostics: &mut Diagnostics) {
        let all = |input: ParseStream<'_>| {
            while !input.is_empty() {
                self.option(input, origins)?;
                if !input.is_empty() {
                    input.parse::<syn::Token![,]>()?;
                }
            }
            Ok(())
        };
        if let Err(error) = all.parse2(tokens) {
            origins.report("attribute", error, diagnostics);
        }
    }

    fn option(&mut self, input: ParseStream<'_>, origins: &mut Origins) -> syn::Result<()> {
        let key = Ident::parse_any(input)?;
        let example = match key.to_string().as_str() {
            "class" => "\"ll(1)\"",
            "method" => "\"precedence\"",
            "skip" => r#"r"\s+""#,
            name if Limit::ALL.iter().any(|limit| limit.name() == name) => "8",
            name => {
                let known = "`class`, `method`, `skip` and limits such as `max_k` and `max_depth`";
                return Err(syn::Error::new(
                    key.span(),
                    format!("unknown option `{name}`; there are {known}"),
                ));
            }
        };
        let usage = |_| syn::Error::new(key.span(), format!("`{key}` is written as in `{key} = {example}`"));
        input.parse::<syn::Token![=]>().map_err(usage)?;
        let (text, span) = if key == "skip" {
            self.skips.push(node::skip(&input.parse().map_err(usage)?, origins));
            return Ok(());
        } else if key != "class" && key != "method" {
            let number: LitInt = input.parse().map_err(usage)?;
            (number.base10_digits().to_owned(), number.span())
        } else if key == "method" && input.peek(Ident) {
            let word: Ident = input.parse()?;
            (word.to_string(), word.span())
        } else {
            let string: LitStr = input.parse().map_err(usage)?;
            (string.value(), string.span())
        };
        if key == "class" {
            self.classes
                .push((class(&text).map_err(|error| syn::Error::new(span, error))?, origins.span(span)));
        } else {
            self.settings.push((node::name_of(&key, origins), Code::new(text, origins.span(span))));
        }
        Ok(())
    }

    pub(super) fn asserts_class(&self) -> bool {
        !self.classes.is_empty()
    }

    /// Reports each `class` that the grammar is not shown to be in, at the place that keeps it out.
    pub(super) fn check_classes(&self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        let classifier = Classifier::from_grammar(grammar);
        for &(class, span) in &self.classes {
            let (verb, mut reason) = match classifier.verdict(class) {
                Verdict::Yes { .. } => continue,
                Verdict::No(reason) => ("is not", reason),
                Verdict::Unknown(reason) => ("could not be shown to be", reason),
            };
            // Attributes that settle conflicts and more lookahead do not change the class.
            reason.help.retain(|_| reason.limit.is_some());
            reason.labels.retain(|label| label.span != Span::default());
            let mut error =
                Diagnostic::error("class", format!("the grammar {verb} `{class}`: {}", reason.message));
            (error.labels, error.notes, error.help) = (reason.labels, reason.notes, reason.help);
            error.limit = reason.limit;
            diagnostics.push(error.with_label(span, "the class is asked for"));
        }
    }
}

/// The class that `text` names. Only those of a parsing method are taken: the others would add their
/// analyses to every user's build.
fn class(text: &str) -> Result<Class, String> {
    match text.parse::<Class>() {
        Ok(class) if class.is_parsing() => Ok(class),
        Ok(class) => Err(format!(
            "`class` takes only the LL, precedence and LR classes; for `{class}`, run `fl check --class {class}` on this file"
        )),
        Err(_) => {
            let names: Vec<_> = Class::PARSING.iter().map(Class::to_string).collect();
            let (names, most) = (names.join(", "), Limit::K.ceiling());
            Err(format!(
                "`{text}` is no class; there are {names}, and ll(K) and strong-ll(K) for K from 1 to {most}"
            ))
        }
    }
}
