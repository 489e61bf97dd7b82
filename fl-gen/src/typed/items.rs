//! The items of a module, read no further than a grammar needs. All others stay tokens.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, Data, DeriveInput, Generics, Ident, Meta, Path, Token, Type, Visibility};

use super::shape::Aliases;

pub(super) enum Item {
    /// A type that derives `Parse` or `Lexer`.
    Derived(Box<DeriveInput>),
    Other(TokenStream),
}

/// `mod name { ... }`.
pub(super) struct Module {
    pub(super) attributes: Vec<Attribute>,
    pub(super) visibility: Visibility,
    pub(super) keyword: Token![mod],
    pub(super) name: Ident,
    pub(super) body: Group,
}

impl Module {
    pub(super) fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        Ok(Self {
            attributes: Attribute::parse_outer(input)?,
            visibility: input.parse()?,
            keyword: input.parse()?,
            name: input.parse()?,
            body: input.parse()?,
        })
    }
}

/// Whether `path` ends in `name`, as `fl_derive::Parse` and `Parse` do.
pub(super) fn ends_in(path: &Path, name: &str) -> bool {
    path.segments.last().is_some_and(|last| last.ident == name)
}

fn derive_list(attribute: &Attribute) -> Option<Punctuated<Path, Token![,]>> {
    attribute
        .path()
        .is_ident("derive")
        .then(|| attribute.parse_args_with(Punctuated::parse_terminated).ok())?
}

pub(super) fn derives(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().filter_map(derive_list).flatten().any(|path| ends_in(&path, name))
}

/// Splits `tokens` after each `;` and `{...}`, which is where an item can end.
pub(super) fn split(tokens: TokenStream) -> Vec<Item> {
    let (mut items, mut current) = (Vec::new(), Vec::new());
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_mark = |token: &TokenTree, mark| matches!(token, TokenTree::Punct(it) if it.as_char() == mark);
        let ends = match &token {
            TokenTree::Group(group) => match group.delimiter() {
                Delimiter::Brace => true,
                Delimiter::Bracket => matches!(&current[..], [a, b] if is_mark(a, '#') && is_mark(b, '!')),
                // A `macro_rules` fragment that holds a whole item.
                Delimiter::None if current.is_empty() && !group.stream().is_empty() => {
                    let last = group.stream().into_iter().last();
                    let braces =
                        matches!(&last, Some(TokenTree::Group(it)) if it.delimiter() == Delimiter::Brace);
                    braces || last.is_some_and(|last| is_mark(&last, ';'))
                }
                _ => false,
            },
            other => is_mark(other, ';'),
        };
        current.push(token);
        if ends || tokens.peek().is_none() {
            items.push(item(current.drain(..).collect()));
        }
    }
    items
}

fn item(tokens: TokenStream) -> Item {
    let is_ours = |input: ParseStream<'_>| {
        let attributes = Attribute::parse_outer(input)?;
        input.parse::<TokenStream>()?;
        Ok(derives(&attributes, "Parse") || derives(&attributes, "Lexer"))
    };
    let derived = is_ours.parse2(tokens.clone()).unwrap_or(false).then(|| syn::parse2(tokens.clone()));
    derived.and_then(Result::ok).map_or(Item::Other(tokens), Item::Derived)
}

/// The `type` items that have no type parameters.
pub(super) fn aliases(items: &[Item]) -> Aliases {
    let alias = |input: ParseStream<'_>| {
        Attribute::parse_outer(input)?;
        input.parse::<Visibility>()?;
        input.parse::<Token![type]>()?;
        let (name, generics): (Ident, Generics) = (input.parse()?, input.parse()?);
        input.parse::<Token![=]>()?;
        let ty: Type = input.parse()?;
        input.parse::<Token![;]>()?;
        Ok(generics.type_params().next().is_none().then(|| (name.to_string(), ty)))
    };
    let read = |item: &Item| match item {
        Item::Other(tokens) => alias.parse2(tokens.clone()).ok()?,
        Item::Derived(_) => None,
    };
    Aliases(items.iter().filter_map(read).collect())
}

/// The fields of a struct, or of each variant.
pub(super) fn fields_mut(item: &mut DeriveInput) -> Vec<&mut syn::Fields> {
    match &mut item.data {
        Data::Struct(data) => vec![&mut data.fields],
        Data::Enum(data) => data.variants.iter_mut().map(|variant| &mut variant.fields).collect(),
        Data::Union(_) => Vec::new(),
    }
}

/// Visits the attributes of a type, of its variants and of its fields.
pub(super) fn each_attribute_list(item: &mut DeriveInput, mut visit: impl FnMut(&mut Vec<Attribute>)) {
    visit(&mut item.attrs);
    if let Data::Enum(data) = &mut item.data {
        data.variants.iter_mut().for_each(|variant| visit(&mut variant.attrs));
    }
    fields_mut(item).into_iter().flatten().for_each(|field| visit(&mut field.attrs));
}

/// Takes `Parse` and `Lexer` out of the type's derives.
pub(super) fn remove_derives(item: &mut DeriveInput) {
    for attribute in &mut item.attrs {
        if let (Some(paths), Meta::List(list)) = (derive_list(attribute), &mut attribute.meta) {
            let kept = paths.iter().filter(|path| !ends_in(path, "Parse") && !ends_in(path, "Lexer"));
            list.tokens = quote!(#(#kept),*);
        }
    }
}

impl ToTokens for Item {
    fn to_tokens(&self, output: &mut TokenStream) {
        match self {
            Item::Derived(item) => item.to_tokens(output),
            Item::Other(tokens) => tokens.to_tokens(output),
        }
    }
}
