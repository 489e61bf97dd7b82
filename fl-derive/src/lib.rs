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
