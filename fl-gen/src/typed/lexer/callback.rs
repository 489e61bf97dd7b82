//! The Rust that gives a token its value, in a lexer and in a parser.
//!
//! A parser has chosen its way by a token's kind before it asks for the value. So there a callback may
//! only convert or fail. What else shows in its tokens is refused here, a result that filters is a type
//! error, and a `bump` hidden in a function is an error at that token when it runs.

use fl_core::{Diagnostic, Diagnostics};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Type;

use super::{Matcher, TokenEnum, Variant};
use crate::typed::Origins;

/// The types, besides references, that are made from the token by `From` and not by `FromStr`.
const CONTAINERS: [&str; 6] = ["Arc", "Box", "Cow", "Rc", "String", "Vec"];

impl Variant {
    /// What runs on a match of `matcher`: its callback, or else the conversion to the variant's value.
    pub(super) fn callback(&self, matcher: &Matcher) -> Option<TokenStream> {
        matcher.callback.clone().or_else(|| self.value.as_ref().map(conversion))
    }
}

fn conversion(value: &Type) -> TokenStream {
    let is_container = match value {
        Type::Group(group) => return conversion(&group.elem),
        Type::Paren(paren) => return conversion(&paren.elem),
        Type::Reference(_) => true,
        Type::Path(path) => {
            path.path.segments.last().is_some_and(|last| CONTAINERS.iter().any(|name| last.ident == name))
        }
        _ => false,
    };
    let tokens = value.to_token_stream();
    let span = first_span(&tokens);
    match (is_container, find(tokens, "u8")) {
        (true, Some(_)) => quote_spanned!(span=> ::fl_runtime::__private::from_bytes::<_, #value>),
        (true, None) => quote_spanned!(span=> ::fl_runtime::__private::from_text::<_, #value>),
        // As a path, this would have a missing `FromStr` reported twice.
        (false, _) => {
            quote_spanned!(span=> |__lexeme| ::fl_runtime::__private::from_str::<_, #value>(__lexeme))
        }
    }
}

/// Where the compiler should report a callback or a type that does not fit.
pub(super) fn first_span(tokens: &TokenStream) -> Span {
    let place = tokens.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span());
    Span::call_site().located_at(place)
}

/// An identifier `name`, at any depth of `tokens`.
fn find(tokens: TokenStream, name: &str) -> Option<Ident> {
    let mut pending: Vec<TokenTree> = tokens.into_iter().collect();
    while let Some(token) = pending.pop() {
        match token {
            TokenTree::Ident(ident) if ident == name => return Some(ident),
            TokenTree::Group(group) => pending.extend(group.stream()),
            _ => {}
        }
    }
    None
}

impl TokenEnum {
    /// Reports each callback that a parser cannot honour.
    pub(crate) fn check_for_parser(&self, origins: &mut Origins, diagnostics: &mut Diagnostics) {
        let mut refuse = |place: &dyn ToTokens, message: &str, help: &str| {
            let error = Diagnostic::error("parser-callback", message).with_label(origins.span_of(place), "");
            diagnostics.push(error.with_help(help).with_help("or lex apart, and give the parser the tokens"));
        };
        if let Some(extras) = &self.extras {
            refuse(extras, "a lexer in a grammar cannot have extras", "keep the state out of the lexer");
        }
        for callback in self.skips.iter().filter_map(|skip| skip.callback.as_ref()) {
            refuse(callback, "a skip in a grammar cannot have a callback", "remove it");
        }
        for variant in &self.variants {
            for callback in variant.matchers.iter().filter_map(|matcher| matcher.callback.as_ref()) {
                if variant.value.is_none() {
                    let message = "in a grammar, only a token that holds a value can have a callback";
                    refuse(callback, message, "remove it, and use `#[skip]` for text to pass over");
                } else if let Some(bump) = find(callback.clone(), "bump") {
                    refuse(
                        &bump,
                        "a callback in a grammar cannot `bump`",
                        "match all of the token by its pattern",
                    );
                }
            }
        }
    }

    /// An expression for the value of a match of `matcher` in a parser, as a `Result<_, String>`. `input`
    /// is all that is parsed and `text` the part of it that matched. A variant with no value has none.
    pub(crate) fn convert(
        &self,
        variant: &Variant,
        matcher: &Matcher,
        input: &TokenStream,
        text: &TokenStream,
    ) -> Option<TokenStream> {
        let (name, value, callback) = (&self.name, variant.value.as_ref()?, variant.callback(matcher)?);
        let (callback, value) = (self.without_lifetimes(callback), self.without_lifetimes(quote!(#value)));
        Some(quote_spanned! {first_span(&callback)=>
            ::fl_runtime::__private::call_in_parser::<#name, #value, _>(#input, #text, #callback)
        })
    }

    /// `tokens` with `'_` for the lifetimes of the enum, which a parser does not know by name.
    fn without_lifetimes(&self, tokens: TokenStream) -> TokenStream {
        let mut follows_quote = false;
        let is_ours = |name: &Ident| self.generics.lifetimes().any(|it| it.lifetime.ident == *name);
        let replace = |token: TokenTree| {
            let is_quote = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
            match (std::mem::replace(&mut follows_quote, is_quote), token) {
                (true, TokenTree::Ident(name)) if is_ours(&name) => Ident::new("_", name.span()).into(),
                (_, TokenTree::Group(old)) => {
                    let mut new =
                        proc_macro2::Group::new(old.delimiter(), self.without_lifetimes(old.stream()));
                    new.set_span(old.span());
                    new.into()
                }
                (_, other) => other,
            }
        };
        tokens.into_iter().map(replace).collect()
    }
}
