//! What stands in for a parser whose grammar is refused, so that its callers give no further errors.
//! None of it ever runs, as it comes with a compile error.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashSet;
use syn::{DeriveInput, Type, parse_quote};

use crate::emit::ident::snake_case;

/// The `Parse` of a start type.
pub(super) fn parse_impl(item: &DeriveInput) -> TokenStream {
    let mut generics = item.generics.clone();
    generics.params.insert(0, parse_quote!('__input));
    let (name, parameters) = (&item.ident, generics.split_for_impl().0);
    let (_, arguments, bounds) = item.generics.split_for_impl();
    quote! {
        impl #parameters ::fl_runtime::Parse<'__input> for #name #arguments #bounds {
            fn parse(_: &'__input ::core::primitive::str) -> ::core::result::Result<Self, ::fl_runtime::Error> {
                ::core::unreachable!()
            }
        }
    }
}

/// The functions that `#[derive(Parser)]` would give the type `name`, as far as the grammar `text` tells.
pub fn parser_functions(name: &Ident, text: &str) -> TokenStream {
    let grammar = fl_core::read::outline(text);
    let uses = grammar.uses.iter().filter_map(|item| item.text.parse::<TokenStream>().ok());
    let mut taken = FxHashSet::default();
    let functions = grammar.entries.iter().rev().filter_map(|&id| {
        let rule = grammar.rule(id);
        let function = format!("parse_{}", snake_case(&rule.name.text));
        if !taken.insert(function.clone()) {
            return None;
        }
        let ty = rule.ty.as_ref().map_or("()", |ty| &ty.text);
        let (function, ty) = (syn::parse_str::<Ident>(&function).ok()?, syn::parse_str::<Type>(ty).ok()?);
        Some(quote! {
            pub fn #function<'input>(_: &'input ::core::primitive::str) -> ::core::result::Result<#ty, ::fl_runtime::Error> {
                ::core::unreachable!()
            }
        })
    });
    quote! {
        #[allow(unused)]
        const _: () = {
            #(#uses)*
            impl #name { #(#functions)* }
        };
    }
}
