//! Derive macros of the fl parser generator.

mod expand;
mod input;

use proc_macro::TokenStream;

/// Gives a type one `parse_*` function for each `pub` rule of a grammar.
///
/// The grammar is named by `#[parser(file = "src/json.fl")]`, with a path from the crate's root, or
/// written out in `#[parser(inline = r#"..."#)]`. Its actions see what the type's module sees. The
/// crate must also depend on `fl-runtime`.
///
/// Errors in the grammar are compile errors. Its warnings come as the lint `deprecated`, the only
/// way for a macro to warn on stable Rust.
#[proc_macro_derive(Parser, attributes(parser))]
pub fn derive_parser(item: TokenStream) -> TokenStream {
    let input = syn::parse(item).and_then(|item| input::Input::read(&item));
    input.map_or_else(syn::Error::into_compile_error, |input| expand::parser(&input)).into()
}

/// Implements `fl_runtime::Lexer` for an enum of tokens.
///
/// A variant has any number of `#[token("text")]` and `#[regex("pattern")]`, and the enum any number
/// of `#[skip("pattern")]`. After the string may come a callback, `priority = n` and `ignore(case)`.
/// `#[lexer(input = [u8])]` reads bytes, and `#[lexer(extras = Type)]` gives callbacks a shared state.
/// `docs/lexer.md` has the details.
#[proc_macro_derive(Lexer, attributes(lexer, regex, skip, token))]
pub fn derive_lexer(item: TokenStream) -> TokenStream {
    let derive = |item| fl_gen::__private::derive_lexer(&item);
    syn::parse(item).map_or_else(syn::Error::into_compile_error, derive).into()
}
