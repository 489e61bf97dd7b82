//! Keeps the tallest tree that a parser can return within the stack of whatever walks it.
//!
//! A tree is at most `max_chain` links and `max_depth` levels of nesting tall. Unoptimised, the standard
//! derives have one frame with room for every variant: 3.6 KiB a level for an enum of 40 variants,
//! where a 2 MiB thread has 900 bytes. So in a module [`impls`] replaces them, and everywhere
//! [`crate::deep`] estimates what is left and lowers the default limits until it fits.

mod impls;

use fl_core::grammar::Grammar;
use proc_macro2::TokenStream;
use rustc_hash::FxHashMap;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields, Ident, Type};

use super::items::{self, Item};
use super::shape::{Aliases, DEEPEST, Shape as Layer};
use crate::deep::{Graph, Shape, UNKNOWN_SIZE, Variant, Wrapper};

/// Lowers the limits that `grammar` does not set. The other derives of a lone type are out of sight,
/// so it is taken to have them all.
pub(super) fn lower_limits(
    types: &[&DeriveInput],
    aliases: &Aliases,
    in_module: bool,
    grammar: &mut Grammar,
) {
    let graph = Graph::read(types, aliases);
    let replaced = in_module && graph.recursive().all(|index| impls::can_replace(types[index]));
    crate::deep::lower_limits(&graph, replaced, grammar);
}

/// Takes the standard derives off the recursive ones among the types of a module, and returns
/// equivalent impls.
pub(super) fn replace_derives(items: &mut [Item]) -> TokenStream {
    let aliases = &items::aliases(items);
    let nodes = items.iter_mut().filter_map(|item| match item {
        Item::Derived(item) if items::derives(&item.attrs, "Parse") => Some(&mut **item),
        _ => None,
    });
    let types = &mut nodes.collect::<Vec<_>>();
    let graph = Graph::read(&types.iter().map(|it| &**it).collect::<Vec<_>>(), aliases);
    let can_replace = graph.recursive().all(|index| impls::can_replace(types[index]));
    if can_replace { impls::replace(&graph, types) } else { TokenStream::new() }
}

impl Shape {
    /// `fuel` is the layers that may still be looked through, which ends a cycle of aliases.
    fn new(
        ty: &Type,
        own: usize,
        names: &FxHashMap<String, usize>,
        aliases: &Aliases,
        fuel: &mut usize,
    ) -> Shape {
        let Some(rest) = fuel.checked_sub(1) else { return Shape::Leaf(UNKNOWN_SIZE) };
        *fuel = rest;
        let mut inner = |ty| Shape::new(ty, own, names, aliases, fuel);
        match aliases.shape(ty) {
            Layer::Pointer(_, ty) => Shape::Wrapped(Wrapper::Box, inner(ty).into()),
            Layer::Spanned(ty) => Shape::Wrapped(Wrapper::Spanned, inner(ty).into()),
            Layer::Option(ty) => Shape::Wrapped(Wrapper::Option, inner(ty).into()),
            Layer::Vec(ty) => Shape::Wrapped(Wrapper::Vec, inner(ty).into()),
            Layer::Tuple(parts) => Shape::Tuple(parts.into_iter().map(inner).collect()),
            Layer::Str => Shape::Leaf(16),
            Layer::Text => Shape::Leaf(24),
            Layer::Other => Shape::Leaf(UNKNOWN_SIZE),
            Layer::Named(name) => {
                // A path from elsewhere may end in the name of one of ours.
                let is_foreign = matches!(ty, Type::Path(it) if it.path.segments.len() > 1 && it.path.segments[0].ident != "self");
                match (names.get(&name).copied(), name.as_str()) {
                    (Some(index), _) if !is_foreign => Shape::Node(index),
                    (_, "Self") => Shape::Node(own),
                    _ => Shape::named(&name),
                }
            }
        }
    }
}

impl Graph {
    fn read(items: &[&DeriveInput], aliases: &Aliases) -> Graph {
        let names = items
            .iter()
            .enumerate()
            .rev()
            .map(|(index, item)| (item.ident.unraw().to_string(), index))
            .collect();
        let read = |(own, item): (usize, &&DeriveInput)| {
            let variant = |(_, attributes, fields): (_, &[syn::Attribute], &Fields)| Variant {
                fields: fields
                    .iter()
                    .map(|field| Shape::new(&field.ty, own, &names, aliases, &mut { DEEPEST }))
                    .collect(),
                is_unit_rule: !attributes.iter().any(has_literal),
            };
            variants(item).into_iter().map(variant).collect::<Vec<_>>()
        };
        Graph::new(items.iter().enumerate().map(read).collect())
    }
}

/// Whether this is a `#[syntax]` with a literal that is outside all brackets and always there.
fn has_literal(attribute: &syn::Attribute) -> bool {
    let Ok(list) = attribute.meta.require_list() else { return false };
    let mut tokens = list.tokens.clone().into_iter().peekable();
    while let Some(token) = tokens.next() {
        match token {
            proc_macro2::TokenTree::Punct(punct) if punct.as_char() == '%' => return false,
            proc_macro2::TokenTree::Literal(_)
                if list.path.is_ident("syntax")
                    && !matches!(tokens.peek(), Some(proc_macro2::TokenTree::Punct(_))) =>
            {
                return true;
            }
            _ => {}
        }
    }
    false
}

/// The name, attributes and fields of each variant. A struct has one, with no name.
fn variants(item: &DeriveInput) -> Vec<(Option<&Ident>, &[syn::Attribute], &Fields)> {
    match &item.data {
        Data::Struct(data) => vec![(None, &item.attrs, &data.fields)],
        Data::Enum(data) => {
            data.variants.iter().map(|it| (Some(&it.ident), &*it.attrs, &it.fields)).collect()
        }
        Data::Union(_) => Vec::new(),
    }
}
