//! The expansions of `#[derive(Parse)]` and `#[grammar]`.
//!
//! After an error the types are still there, and each start type has a `Parse` that is never run, so the
//! code that uses them gives no further errors.

use fl_core::plan::Plan;
use fl_core::{Diagnostic, Diagnostics, Limits, Sources};
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;
use syn::parse::Parser;
use syn::{DeriveInput, parse_quote};

use super::boxes::Unboxed;
use super::items::{self, Item, Module};
use super::lower::{Lowered, Source};
use super::{Origins, lexer, node, stand_in, wording};
use crate::emit::{self, Target};

/// The expansion of `#[derive(Parse)]` on a type outside a `#[grammar]` module.
pub fn derive_parse(item: &DeriveInput) -> TokenStream {
    let (mut origins, mut found) = (Origins::new(), Diagnostics::new());
    let source = Source::lone(item);
    let lowered = source.lower(&Limits::new(), &mut origins, &mut found);
    let parser = parser(&source, lowered, &origins, &mut found);
    // A derive cannot change its type, so the compiler reports a missing `Box` in any case.
    let mut found = wording::reword(found, source.extent).to_vec();
    found.retain(|diagnostic| diagnostic.code != "missing-box");
    let messages = origins.messages(&found);
    quote!(#parser #messages)
}

/// The expansion of `#[grammar(arguments)]` on `item`.
pub fn grammar(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let Some(module) =
        Module::parse.parse2(item.clone()).ok().filter(|it| it.body.delimiter() == Delimiter::Brace)
    else {
        let message =
            "`#[grammar]` goes on a module with its items in braces; a lone type takes `#[parse(...)]`";
        let error = syn::Error::new(proc_macro2::Span::call_site(), message).into_compile_error();
        return quote!(#error #item);
    };
    let (mut origins, mut found) = (Origins::new(), Diagnostics::new());
    let mut items = items::split(module.body.stream());
    let source = Source::module(arguments, &items);
    let lowered = source.lower(&Limits::new(), &mut origins, &mut found);
    if source.types.is_empty() {
        let error = Diagnostic::error("empty-language", "no type of this module derives `Parse`");
        found.push(error.with_label(origins.span(module.name.span()), ""));
    }
    // The parser's own lexer gives the same warnings.
    let mut about_lexers = Diagnostics::new();
    let lexers: Vec<_> =
        lowered.lexers.iter().map(|tokens| lexer::expand(tokens, &mut about_lexers)).collect();
    found.extend(about_lexers.errors().cloned());
    let unboxed = lowered.unboxed.clone();
    let parser = parser(&source, lowered, &origins, &mut found);
    let messages = origins.messages(&wording::reword(found, source.extent));

    // With a `Box` missing, the fields are about to change under the impls.
    let impls = unboxed.is_empty().then(|| super::deep::replace_derives(&mut items));
    make_plain(&mut items, &unboxed);
    let Module { attributes, visibility, keyword, name, body } = module;
    let mut new_body = Group::new(Delimiter::Brace, quote!(#(#items)* #impls #(#lexers)* #parser #messages));
    new_body.set_span(body.span());
    quote!(#(#attributes)* #visibility #keyword #name #new_body)
}

fn parser(
    source: &Source<'_>,
    mut lowered: Lowered,
    origins: &Origins,
    found: &mut Diagnostics,
) -> TokenStream {
    let is_sound = !found.has_errors();
    let mut generate = || {
        let plan = Plan::build(std::mem::take(&mut lowered.grammar), found)?;
        lowered.check_classes(found);
        emit::module(&plan, &Sources::new(), &Target::Parse, found)
    };
    let code = if is_sound { generate() } else { None };
    code.map_or_else(
        || source.starts().into_iter().map(stand_in::parse_impl).collect(),
        |code| origins.splice(&code),
    )
}

/// Takes our derives and attributes off the types, and adds each `Box` that was reported as missing.
fn make_plain(items: &mut [Item], unboxed: &[Unboxed]) {
    let mut index = 0;
    for item in items {
        let Item::Derived(item) = item else { continue };
        let (is_node, is_lexer) =
            (items::derives(&item.attrs, "Parse"), items::derives(&item.attrs, "Lexer"));
        for missing in unboxed.iter().filter(|it| is_node && it.node == index) {
            let fields = items::fields_mut(item).into_iter().nth(missing.form);
            if let Some(syn::Field { ty, .. }) = fields.and_then(|it| it.iter_mut().nth(missing.field)) {
                *ty = parse_quote!(::fl_runtime::__private::convert::Box<#ty>);
            }
        }
        index += usize::from(is_node);
        if is_lexer {
            // The parser uses its tokens and not the enum itself.
            item.attrs.push(parse_quote!(#[allow(dead_code)]));
        }
        items::remove_derives(item);
        items::each_attribute_list(item, |attributes| {
            attributes.retain(|it| !(is_node && node::is_helper(it) || is_lexer && lexer::is_helper(it)));
        });
    }
}
