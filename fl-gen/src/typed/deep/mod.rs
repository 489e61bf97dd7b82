//! Keeps the tallest tree that a parser can return within the stack of whatever walks it.
//!
//! A tree is at most `max_chain` links and `max_depth` levels of nesting tall. Unoptimised, the standard
//! derives have one frame with room for every variant: 3.6 KiB a level for an enum of 40 variants,
//! where a 2 MiB thread has 900 bytes. So in a module [`impls`] replaces them, and everywhere
//! [`stack`] estimates what is left and lowers the default limits until it fits.

mod impls;
mod stack;

use fl_core::grammar::Grammar;
use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields, Ident, Type};

use super::items::{self, Item};
use super::shape::{Aliases, DEEPEST, Shape as Layer};

/// The bytes that a type from outside the grammar is taken to have.
const UNKNOWN_SIZE: usize = 64;

/// Lowers the limits that `grammar` does not set. The other derives of a lone type are out of sight,
/// so it is taken to have them all.
pub(super) fn lower_limits(
    types: &[&DeriveInput],
    aliases: &Aliases,
    in_module: bool,
    grammar: &mut Grammar,
) {
    let graph = Graph::new(types, aliases);
    let replaced = in_module && graph.recursive().all(|index| impls::can_replace(types[index]));
    stack::lower_limits(&graph, replaced, grammar);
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
    let graph = Graph::new(&types.iter().map(|it| &**it).collect::<Vec<_>>(), aliases);
    let can_replace = graph.recursive().all(|index| impls::can_replace(types[index]));
    if can_replace { impls::replace(&graph, types) } else { TokenStream::new() }
}

/// The type of a field, as far as its name tells.
enum Shape {
    /// One of the grammar's types.
    Node(usize),
    /// Anything else, with its likely size in bytes.
    Leaf(usize),
    Wrapped(Wrapper, Box<Shape>),
    Tuple(Vec<Shape>),
}

#[derive(Clone, Copy)]
enum Wrapper {
    /// Also `Rc` and `Arc`.
    Box,
    Option,
    Spanned,
    Vec,
}

impl Shape {
    /// `fuel` is the layers that may still be looked through, which ends a cycle of aliases.
    fn new(ty: &Type, own: usize, names: &[&Ident], aliases: &Aliases, fuel: &mut usize) -> Shape {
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
                match (names.iter().position(|it| it.unraw() == name), name.as_str()) {
                    (Some(index), _) if !is_foreign => Shape::Node(index),
                    (_, "Self") => Shape::Node(own),
                    (_, "String") => Shape::Leaf(24),
                    (_, "i128" | "u128" | "Range") => Shape::Leaf(16),
                    _ if name.starts_with(char::is_lowercase) => Shape::Leaf(8),
                    _ => Shape::Leaf(UNKNOWN_SIZE),
                }
            }
        }
    }

    /// Each of the grammar's types in it.
    fn nodes(&self) -> Vec<usize> {
        match self {
            Shape::Node(index) => vec![*index],
            Shape::Leaf(_) => Vec::new(),
            Shape::Wrapped(_, inner) => inner.nodes(),
            Shape::Tuple(parts) => parts.iter().flat_map(Shape::nodes).collect(),
        }
    }
}

/// A variant, or all of a struct.
struct Variant {
    fields: Vec<Shape>,
    /// Whether its syntax is a lone symbol.
    is_unit_rule: bool,
}

/// Which types hold which.
struct Graph {
    types: Vec<Vec<Variant>>,
    /// Whether a value of the first type can have one of the second somewhere below it.
    holds: Vec<Vec<bool>>,
}

impl Graph {
    fn new(items: &[&DeriveInput], aliases: &Aliases) -> Graph {
        let names: Vec<_> = items.iter().map(|item| &item.ident).collect();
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
        let types: Vec<_> = items.iter().enumerate().map(read).collect();
        let below = |variants: &Vec<Variant>| -> Vec<usize> {
            variants.iter().flat_map(|it| &it.fields).flat_map(Shape::nodes).collect()
        };
        let edges: Vec<_> = types.iter().map(below).collect();
        let reach = |first: &Vec<usize>| {
            let (mut seen, mut pending) = (vec![false; types.len()], first.clone());
            while let Some(next) = pending.pop() {
                if !std::mem::replace(&mut seen[next], true) {
                    pending.extend(&edges[next]);
                }
            }
            seen
        };
        let holds = edges.iter().map(reach).collect();
        Graph { types, holds }
    }

    fn recursive(&self) -> impl Iterator<Item = usize> {
        (0..self.types.len()).filter(|&index| self.holds[index][index])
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
