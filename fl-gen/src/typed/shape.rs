//! The types of fields, as far as their spelling tells: a macro cannot ask the compiler.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use rustc_hash::FxHashMap;
use syn::ext::IdentExt;
use syn::{GenericArgument, Path, PathArguments, Type};

/// How many aliases and wrappers are looked through. It ends a cycle of aliases.
pub(super) const DEEPEST: usize = 64;

/// The outermost layer of a type.
pub(super) enum Shape<'a> {
    /// `Box`, `Rc` or `Arc`, with its path.
    Pointer(&'a Path, &'a Type),
    Spanned(&'a Type),
    Option(&'a Type),
    Vec(&'a Type),
    Tuple(Vec<&'a Type>),
    /// `&str`.
    Str,
    /// What is made from a `&str` with no way to fail: `String`, `Cow<str>`, `Box<str>` and their like.
    Text,
    /// Any other path, by its last name.
    Named(String),
    Other,
}

/// The `type` items of a module.
#[derive(Default)]
pub(super) struct Aliases(pub(super) FxHashMap<String, Type>);

/// What is put around a value once it is made.
pub(super) enum Wrapper {
    /// The path of a `Box`, `Rc` or `Arc`, with no arguments.
    Pointer(Path),
    Spanned,
}

impl Aliases {
    /// The wrappers of `ty`, outermost first, and what is inside. A type that is spelt `whole` stays so.
    pub(super) fn peel<'a>(&'a self, mut ty: &'a Type, whole: Option<&str>) -> (Vec<Wrapper>, &'a Type) {
        let mut wrappers = Vec::new();
        while wrappers.len() < DEEPEST && whole.is_none_or(|whole| whole != spell(ty)) {
            let wrapper;
            (wrapper, ty) = match self.shape(ty) {
                Shape::Pointer(path, inner) => (Wrapper::Pointer(bare(path)), inner),
                Shape::Spanned(inner) => (Wrapper::Spanned, inner),
                _ => break,
            };
            wrappers.push(wrapper);
        }
        (wrappers, ty)
    }

    pub(super) fn shape<'a>(&'a self, mut ty: &'a Type) -> Shape<'a> {
        for _ in 0..DEEPEST {
            ty = match ty {
                Type::Group(group) => &group.elem,
                Type::Paren(paren) => &paren.elem,
                Type::Tuple(tuple) => return Shape::Tuple(tuple.elems.iter().collect()),
                Type::Reference(reference) if is_str(&reference.elem) => return Shape::Str,
                Type::Path(named) if named.qself.is_none() => {
                    let only = named.path.segments.first().filter(|_| named.path.segments.len() == 1);
                    match only.and_then(|only| self.0.get(&only.ident.to_string())) {
                        Some(aliased) => aliased,
                        None => return shape_of_path(&named.path),
                    }
                }
                _ => break,
            };
        }
        Shape::Other
    }
}

fn is_str(ty: &Type) -> bool {
    matches!(ty, Type::Path(ty) if ty.path.segments.last().is_some_and(|last| last.ident == "str"))
}

fn shape_of_path(path: &Path) -> Shape<'_> {
    let Some(last) = path.segments.last() else { return Shape::Other };
    let inner = match &last.arguments {
        PathArguments::AngleBracketed(arguments) => {
            arguments.args.iter().find_map(|argument| match argument {
                GenericArgument::Type(ty) => Some(ty),
                _ => None,
            })
        }
        _ => None,
    };
    let name = last.ident.unraw().to_string();
    match (name.as_str(), inner) {
        ("Box" | "Rc" | "Arc" | "Cow", Some(inner)) if is_str(inner) => Shape::Text,
        ("Box" | "Rc" | "Arc", Some(inner)) => Shape::Pointer(path, inner),
        ("Spanned", Some(inner)) => Shape::Spanned(inner),
        ("Option", Some(inner)) => Shape::Option(inner),
        ("Vec", Some(inner)) => Shape::Vec(inner),
        _ => Shape::Named(name),
    }
}

/// `path` with no generic arguments at its end.
fn bare(path: &Path) -> Path {
    let mut path = path.clone();
    path.segments.last_mut().into_iter().for_each(|last| last.arguments = PathArguments::None);
    path
}

/// `ty` for the inside of a parser, where its lifetimes are inferred and `Self` is called `owner`.
pub(super) fn in_parser(ty: &Type, owner: &Ident) -> TokenStream {
    fn rewrite(tokens: TokenStream, owner: &Ident) -> TokenStream {
        let mut in_lifetime = false;
        let each = |token: TokenTree| {
            let is_tick = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '\'');
            match (std::mem::replace(&mut in_lifetime, is_tick), token) {
                (true, TokenTree::Ident(name)) => Ident::new("_", name.span()).into(),
                (_, TokenTree::Ident(name)) if name == "Self" => owner.clone().into(),
                (_, TokenTree::Group(group)) => {
                    let mut new = Group::new(group.delimiter(), rewrite(group.stream(), owner));
                    new.set_span(group.span());
                    new.into()
                }
                (_, other) => other,
            }
        };
        tokens.into_iter().map(each).collect()
    }
    rewrite(ty.to_token_stream(), owner)
}

/// `ty` as people write it.
pub(super) fn spell(ty: &Type) -> String {
    let tight =
        [(" <", "<"), ("< ", "<"), (" >", ">"), (" ,", ","), ("& ", "&"), (" ::", "::"), (":: ", "::")];
    tight.iter().fold(ty.to_token_stream().to_string(), |text, (loose, tight)| text.replace(loose, tight))
}
