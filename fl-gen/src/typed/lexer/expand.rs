//! The implementation of `fl_runtime::Lexer` for a token enum.

use fl_core::grammar::{Grammar, Input, TokenId};
use fl_core::lexer::Lexer;
use fl_core::{Diagnostic, Diagnostics};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{GenericParam, Lifetime, LifetimeParam};

use super::callback::first_span;
use super::{Matcher, TokenEnum, Variant};
use crate::emit;
use crate::typed::Origins;

/// The implementation for `tokens`, with the faults of its patterns added to `diagnostics`. After any
/// error it is one that finds no tokens, so that the code which uses it gives no further errors.
pub(crate) fn expand(tokens: &TokenEnum, diagnostics: &mut Diagnostics) -> TokenStream {
    let mut matchers = Vec::new();
    for variant in &tokens.variants {
        variant.matchers.iter().for_each(|matcher| matchers.push((Some(variant), matcher)));
    }
    tokens.skips.iter().for_each(|skip| matchers.push((None, skip)));
    let mut grammar = Grammar::new();
    grammar.input = tokens.input;
    for (_, matcher) in &matchers {
        let mut token = matcher.token.clone();
        // The automaton must report a skip for its callback to run.
        token.skip &= matcher.callback.is_none();
        grammar.add_token(token);
    }
    let mut found = Diagnostics::new();
    let lexer = if tokens.is_sound { Lexer::build(&grammar, &mut found) } else { None };
    diagnostics.extend(found.into_iter().map(reword));
    let Some(lexer) = lexer else {
        let next = quote!((__rt::Found::End, __position, __position));
        return implementation(tokens, &quote!(), &quote!(()), &next, &quote!(__rt::Outcome::Skip));
    };

    let (module, names) = emit::lexer::module(&grammar, &lexer);
    let seen = matchers.iter().enumerate().filter(|&(index, _)| !grammar.tokens[index].skip);
    let (mut called, mut plain) = (Vec::new(), Vec::new());
    for (index, &(variant, matcher)) in seen {
        let kind = Ident::new(names.get(TokenId::new(index)), Span::call_site());
        match call(variant, matcher) {
            Some(call) => called.push((kind, call)),
            None => plain.extend(variant.map(|variant| (kind, &variant.name))),
        }
    }
    let called = called.iter().map(|(kind, call)| quote!(__lexer::Token::#kind => #call,));
    // A match whose arms are all constants becomes a copy or a lookup, and not a jump.
    let plain = plain.split_last().map(|((_, last), others)| {
        let arms = others.iter().map(|(kind, name)| quote!(__lexer::Token::#kind => Self::#name,));
        quote!(_ => __rt::Outcome::Token(match __kind { #(#arms)* _ => Self::#last }),)
    });
    let next = quote!(<__lexer::Token as __rt::Lexer<'_>>::__next(__input, __position, __memo));
    let token = quote!(match __kind { #(#called)* #plain });
    implementation(tokens, &Origins::new().splice(&module), &quote!(__lexer::Token), &next, &token)
}

/// The call that says what a match of `matcher` becomes, unless that is always a variant with no value.
fn call(variant: Option<&Variant>, matcher: &Matcher) -> Option<TokenStream> {
    let Some(variant) = variant else {
        let callback = matcher.callback.as_ref()?;
        return Some(quote_spanned!(first_span(callback)=> __rt::call_on_skip(__lexeme, #callback)));
    };
    let (name, callback) = (&variant.name, variant.callback(matcher)?);
    let make = if variant.value.is_some() { quote!(Self::#name) } else { quote!(|()| Self::#name) };
    Some(quote_spanned!(first_span(&callback)=> __rt::call(__lexeme, #make, #callback)))
}

fn implementation(
    tokens: &TokenEnum,
    module: &TokenStream,
    kind: &TokenStream,
    next: &TokenStream,
    token: &TokenStream,
) -> TokenStream {
    let mut generics = tokens.generics.clone();
    let declared = generics.lifetimes().next().map(|first| first.lifetime.clone());
    let lifetime = declared.unwrap_or_else(|| {
        let lifetime = Lifetime::new("'input", Span::call_site());
        generics.params.insert(0, GenericParam::Lifetime(LifetimeParam::new(lifetime.clone())));
        lifetime
    });
    let (parameters, _, bounds) = generics.split_for_impl();
    let (name, arguments) = (&tokens.name, tokens.generics.split_for_impl().1);
    let extras = tokens.extras.as_ref().map_or_else(|| quote!(()), |extras| quote!(#extras));
    let input = match tokens.input {
        Input::Text => quote!(__rt::str),
        Input::Bytes => quote!([::core::primitive::u8]),
    };
    quote! {
        const _: () = {
            use ::fl_runtime::__private as __rt;

            #module

            #[automatically_derived]
            impl #parameters __rt::Lexer<#lifetime> for #name #arguments #bounds {
                type Input = #input;
                type Extras = #extras;
                type __Kind = #kind;

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn __next(
                    __input: &#lifetime #input,
                    __position: __rt::usize,
                    __memo: &mut __rt::Memo,
                ) -> (__rt::Found<#kind>, __rt::usize, __rt::usize) {
                    #next
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn __token(__kind: #kind, __lexeme: &mut __rt::Lexeme<#lifetime, Self>) -> __rt::Outcome<Self> {
                    #token
                }
            }
        };
    }
}

/// Puts the advice that is meant for a `.fl` file in the words of the attributes.
fn reword(mut diagnostic: Diagnostic) -> Diagnostic {
    for help in &mut diagnostic.help {
        *help = help
            .replace("`#[priority(n)]`", "`priority = n`")
            .replace("write \"...\" with no `r`", "use `#[token]`")
            .replace("to match nothing in a rule, leave the alternative empty", "give it some text");
    }
    if diagnostic.message.ends_with("invalid UTF-8") {
        diagnostic.help.push("or, to read bytes, put `#[lexer(input = [u8])]` on the enum".to_owned());
    }
    diagnostic
}
