//! From the syntax of an enum to a [`TokenEnum`]. Every fault is reported, and the rest is kept.

use fl_core::grammar::Token;
use fl_core::{Diagnostic, Diagnostics};
use quote::ToTokens;
use syn::ext::IdentExt as _;
use syn::{Attribute, Data, DeriveInput, Fields};

use super::attribute::{Arguments, Settings};
use super::{Matcher, TokenEnum, Variant};
use crate::typed::Origins;

const CODE: &str = "bad-lexer";

/// The attributes that `#[derive(Lexer)]` reads.
const ATTRIBUTES: [&str; 4] = ["lexer", "regex", "skip", "token"];

/// Reads the tokens of `item`. Their patterns are not checked until a lexer is built of them.
pub(crate) fn read(item: &DeriveInput, origins: &mut Origins, diagnostics: &mut Diagnostics) -> TokenEnum {
    let mut reader = Reader { origins, errors: Diagnostics::new() };
    let (mut settings, mut skips, mut variants) = (Settings::default(), Vec::new(), Vec::new());
    for (name, attribute) in ours(&item.attrs) {
        match name {
            "skip" => skips.extend(reader.matcher(attribute, None)),
            "lexer" => drop(reader.keep(settings.add(attribute))),
            _ => reader.error(&attribute.meta, format!("`#[{name}]` belongs on a variant"), "move it there"),
        }
    }
    if let Data::Enum(data) = &item.data {
        variants.extend(data.variants.iter().map(|variant| reader.variant(variant)));
    } else {
        reader.error(&item.ident, "only an enum can derive `Lexer`", "give it a variant for each token");
    }
    let is_sound = !reader.errors.has_errors();
    diagnostics.extend(reader.errors);
    let (name, generics) = (item.ident.clone(), item.generics.clone());
    let (input, extras) = (settings.input.unwrap_or_default(), settings.extras);
    TokenEnum { name, generics, input, extras, variants, skips, is_sound }
}

/// Whether the attribute is one of those of `#[derive(Lexer)]`.
pub(crate) fn is_helper(attribute: &Attribute) -> bool {
    ATTRIBUTES.iter().any(|name| attribute.path().is_ident(name))
}

fn ours(attributes: &[Attribute]) -> impl Iterator<Item = (&'static str, &Attribute)> {
    attributes.iter().filter_map(|attribute| {
        Some((ATTRIBUTES.into_iter().find(|name| attribute.path().is_ident(name))?, attribute))
    })
}

struct Reader<'a> {
    origins: &'a mut Origins,
    errors: Diagnostics,
}

impl Reader<'_> {
    fn variant(&mut self, variant: &syn::Variant) -> Variant {
        let mut matchers = Vec::new();
        for (name, attribute) in ours(&variant.attrs) {
            match name {
                "token" | "regex" => matchers.extend(self.matcher(attribute, Some(&variant.ident))),
                _ => self.error(&attribute.meta, format!("`#[{name}]` belongs on the enum"), "move it there"),
            }
        }
        for (name, attribute) in variant.fields.iter().flat_map(|field| ours(&field.attrs)) {
            self.error(
                &attribute.meta,
                format!("`#[{name}]` cannot be on a field"),
                "move it to the variant",
            );
        }
        let value = match &variant.fields {
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Some(fields.unnamed[0].ty.clone()),
            fields => {
                if !matches!(fields, Fields::Unit) && !matchers.is_empty() {
                    let help = "for more, hold a tuple or a struct, and make it in a callback";
                    self.error(fields, "a token holds nothing, or one value with no name", help);
                }
                None
            }
        };
        Variant { name: variant.ident.clone(), value, matchers }
    }

    /// Reads an attribute of `variant`, or else a skip.
    fn matcher(&mut self, attribute: &Attribute, variant: Option<&syn::Ident>) -> Option<Matcher> {
        let arguments = self.keep(Arguments::parse(attribute))?;
        let pattern =
            if attribute.path().is_ident("token") { arguments.literal() } else { arguments.regex() };
        let mut token = Token::new(pattern, self.origins.span(arguments.span));
        token.name = variant.map(|name| name.unraw().to_string());
        token.skip = variant.is_none();
        token.priority = arguments.priority.unwrap_or(0);
        token.display = arguments.display;
        token.ignore_case = arguments.ignore_case;
        Some(Matcher { token, callback: arguments.callback })
    }

    fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.origins.report(CODE, error, &mut self.errors)).ok()
    }

    fn error(&mut self, place: impl ToTokens, message: impl Into<String>, help: &str) {
        let span = self.origins.span_of(place);
        self.errors.push(Diagnostic::error(CODE, message).with_label(span, "").with_help(help));
    }
}
