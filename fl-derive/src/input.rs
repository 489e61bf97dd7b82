//! What `#[derive(Parser)]` is given: a type, and the `#[parser(...)]` that names its grammar.

use syn::{DeriveInput, Error, Ident, LitStr, Visibility};

const USAGE: &str = "write `#[parser(file = \"src/grammar.fl\")]` or `#[parser(inline = r#\"...\"#)]`";

pub(crate) struct Input {
    pub(crate) name: Ident,
    pub(crate) visibility: Visibility,
    pub(crate) origin: Origin,
    /// The path or the grammar itself. Messages about the grammar point here.
    pub(crate) literal: LitStr,
}

#[derive(Clone, Copy)]
pub(crate) enum Origin {
    File,
    Inline,
}

impl Input {
    pub(crate) fn read(item: &DeriveInput) -> syn::Result<Self> {
        if !item.generics.params.is_empty() {
            let message = "a parser type only names its functions, so it takes no generic parameters";
            return Err(Error::new_spanned(&item.generics, message));
        }
        let mut grammar = None;
        for attribute in item.attrs.iter().filter(|attribute| attribute.path().is_ident("parser")) {
            if attribute.meta.require_list().is_err() {
                return Err(Error::new_spanned(attribute, USAGE));
            }
            attribute.parse_nested_meta(|key| {
                let origin = match key.path.get_ident() {
                    Some(name) if name == "file" => Origin::File,
                    Some(name) if name == "inline" => Origin::Inline,
                    _ => return Err(key.error(format!("unknown key; {USAGE}"))),
                };
                match grammar.replace((origin, key.value()?.parse::<LitStr>()?)) {
                    Some(_) => Err(key.error("a parser has one grammar: give one `file` or one `inline`")),
                    None => Ok(()),
                }
            })?;
        }
        let missing = || Error::new(item.ident.span(), format!("the parser has no grammar; {USAGE}"));
        let (origin, literal) = grammar.ok_or_else(missing)?;
        Ok(Self { name: item.ident.clone(), visibility: item.vis.clone(), origin, literal })
    }
}
