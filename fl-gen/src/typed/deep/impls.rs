//! The standard derives with small frames: a function for each variant, and `Debug` from the heap.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Fields, Ident, Member, Path, Token};

use super::{Graph, Shape, Wrapper, variants};

const TRAITS: [&str; 6] = ["Clone", "PartialEq", "PartialOrd", "Ord", "Hash", "Debug"];

/// Whether the impls here would mean what the standard ones do.
pub(super) fn can_replace(item: &DeriveInput) -> bool {
    let is_numbered =
        matches!(&item.data, Data::Enum(it) if it.variants.iter().any(|it| it.discriminant.is_some()));
    let derives_conditionally = item.attrs.iter().any(|attribute| {
        let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"));
        let text = list.map(|list| list.tokens.to_string()).unwrap_or_default();
        text.split(|c: char| !c.is_alphanumeric()).any(|word| TRAITS.contains(&word))
    });
    item.generics.lifetimes().count() == item.generics.params.len() && !is_numbered && !derives_conditionally
}

/// Takes the standard derives off the recursive types, and returns the impls in their place.
pub(super) fn replace(graph: &Graph, types: &mut [&mut DeriveInput]) -> TokenStream {
    let mut taken = vec![Vec::new(); types.len()];
    for index in graph.recursive() {
        taken[index] = take_derives(&mut types[index].attrs);
    }
    let viewed: Vec<bool> = taken.iter().map(|names| names.iter().any(|name| name == "Debug")).collect();
    let mut code = TokenStream::new();
    for (index, names) in taken.iter().enumerate() {
        let subject = Subject::new(types[index]);
        code.extend(names.iter().map(|name| match name.to_string().as_str() {
            "Clone" => subject.clone_impl(),
            "PartialEq" => subject.eq_impl(),
            "PartialOrd" => subject.order_impl(false),
            "Ord" => subject.order_impl(true),
            "Hash" => subject.hash_impl(),
            _ => subject.debug_impl(&graph.types[index], &viewed),
        }));
    }
    code
}

fn take_derives(attributes: &mut [Attribute]) -> Vec<Ident> {
    let mut taken = Vec::new();
    for attribute in attributes.iter_mut().filter(|attribute| attribute.path().is_ident("derive")) {
        let Ok(paths) = attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated) else {
            continue;
        };
        let syn::Meta::List(list) = &mut attribute.meta else { continue };
        let mut kept = Vec::new();
        for path in paths {
            let (first, last) = (&path.segments[0].ident, &path.segments[path.segments.len() - 1].ident);
            let is_standard = path.segments.len() == 1 || first == "std" || first == "core";
            if is_standard && TRAITS.iter().any(|name| last == name) {
                taken.push(last.clone());
            } else {
                kept.push(path);
            }
        }
        list.tokens = quote!(#(#kept),*);
    }
    taken
}

/// A variant, or all of a struct.
struct Case<'a> {
    name: String,
    path: TokenStream,
    fields: &'a Fields,
    members: Vec<Member>,
    function: Ident,
}

impl Case<'_> {
    /// A statement that binds the fields of `value`, and their names.
    fn bind(&self, value: &str) -> (TokenStream, Vec<Ident>) {
        let (path, members, subject) = (&self.path, &self.members, Ident::new(value, Span::call_site()));
        // With the field's place, a type that lacks the trait is reported there.
        let name = |(index, field): (usize, &syn::Field)| {
            format_ident!("{value}_{index}", span = Span::call_site().located_at(field.ty.span()))
        };
        let names: Vec<_> = self.fields.iter().enumerate().map(name).collect();
        (quote!(let #path { #(#members: #names),* } = #subject else { ::core::unreachable!() };), names)
    }
}

struct Subject<'a> {
    item: &'a DeriveInput,
    ty: TokenStream,
    cases: Vec<Case<'a>>,
}

impl<'a> Subject<'a> {
    fn new(item: &'a DeriveInput) -> Self {
        let (name, arguments) = (&item.ident, item.generics.split_for_impl().1);
        let case = |(index, (variant, _, fields)): (usize, (Option<&Ident>, _, &'a Fields))| Case {
            name: variant.unwrap_or(name).unraw().to_string(),
            path: variant.map_or_else(|| quote!(#name), |variant| quote!(#name::#variant)),
            fields,
            members: fields.members().collect(),
            function: format_ident!("__variant{index}"),
        };
        Subject {
            item,
            ty: quote!(#name #arguments),
            cases: variants(item).into_iter().enumerate().map(case).collect(),
        }
    }

    fn implement(&self, name: TokenStream, method: TokenStream) -> TokenStream {
        let (ty, (generics, _, clause)) = (&self.ty, self.item.generics.split_for_impl());
        quote! {
            #[automatically_derived]
            #[allow(irrefutable_let_patterns, unreachable_patterns, deprecated, clippy::all)]
            impl #generics #name for #ty #clause { #method }
        }
    }

    /// A function for each case, with `__a` as its first parameter, and the `match` that calls them.
    fn dispatch(
        &self,
        [generic, parameter, argument, result]: [TokenStream; 4],
        body: impl Fn(&Case) -> TokenStream,
    ) -> TokenStream {
        let (ty, clause) = (&self.ty, &self.item.generics.where_clause);
        let functions = self.cases.iter().map(|case| {
            let (function, body, lifetimes) = (&case.function, body(case), self.item.generics.lifetimes());
            quote!(#[inline] fn #function<#(#lifetimes,)* #generic>(__a: &#ty, #parameter) -> #result #clause { #body })
        });
        let arms = self
            .cases
            .iter()
            .map(|Case { path, function, .. }| quote!(#path { .. } => #function(self, #argument),));
        quote!(#(#functions)* match self { #(#arms)* })
    }

    fn clone_impl(&self) -> TokenStream {
        let body = self.dispatch([quote!(), quote!(), quote!(), self.ty.clone()], |case| {
            let ((bind, names), path, members) = (case.bind("__a"), &case.path, &case.members);
            let values = names.iter().map(|a| quote_spanned!(a.span()=> ::core::clone::Clone::clone(#a)));
            quote!(#bind #path { #(#members: #values),* })
        });
        self.implement(quote!(::core::clone::Clone), quote!(fn clone(&self) -> Self { #body }))
    }

    fn eq_impl(&self) -> TokenStream {
        let (ty, bool) = (&self.ty, quote!(::core::primitive::bool));
        let body = self.dispatch([quote!(), quote!(__b: &#ty), quote!(__b), bool.clone()], |case| {
            let ((bind_a, a), (bind_b, b)) = (case.bind("__a"), case.bind("__b"));
            let tests = a.iter().zip(b).map(|(a, b)| quote_spanned!(a.span()=> *#a == *#b));
            quote!(#bind_a #bind_b true #(&& #tests)*)
        });
        let differ = (self.cases.len() > 1).then(|| {
            quote!(if ::core::mem::discriminant(self) != ::core::mem::discriminant(__b) {
                return false;
            })
        });
        self.implement(
            quote!(::core::cmp::PartialEq),
            quote!(fn eq(&self, __b: &Self) -> #bool { #differ #body }),
        )
    }

    fn order_impl(&self, is_total: bool) -> TokenStream {
        let (ty, order, option) = (&self.ty, quote!(::core::cmp::Ordering), quote!(::core::option::Option));
        let (name, method, result, equal) = match is_total {
            true => (quote!(::core::cmp::Ord), quote!(cmp), order.clone(), quote!(#order::Equal)),
            false => (
                quote!(::core::cmp::PartialOrd),
                quote!(partial_cmp),
                quote!(#option<#order>),
                quote!(#option::Some(#order::Equal)),
            ),
        };
        let compare = |a: &Ident, b: &Ident| quote_spanned!(a.span()=> match #name::#method(#a, #b) { #equal => {} __order => return __order });
        let body = self.dispatch([quote!(), quote!(__b: &#ty), quote!(__b), result.clone()], |case| {
            let ((bind_a, a), (bind_b, b)) = (case.bind("__a"), case.bind("__b"));
            let tests = a.iter().zip(&b).map(|(a, b)| compare(a, b));
            quote!(#bind_a #bind_b #(#tests)* #equal)
        });
        let arms =
            self.cases.iter().enumerate().map(|(rank, Case { path, .. })| quote!(#path { .. } => #rank,));
        let method = quote! {
            fn #method(&self, __b: &Self) -> #result {
                let __rank = |__a: &Self| match __a { #(#arms)* };
                if __rank(self) != __rank(__b) {
                    return #name::#method(&__rank(self), &__rank(__b));
                }
                #body
            }
        };
        self.implement(name, method)
    }

    fn hash_impl(&self) -> TokenStream {
        let generic = quote!(__H: ::core::hash::Hasher);
        let body = self.dispatch(
            [generic.clone(), quote!(__state: &mut __H), quote!(__state), quote!(())],
            |case| {
                let (bind, names) = case.bind("__a");
                let steps =
                    names.iter().map(|a| quote_spanned!(a.span()=> ::core::hash::Hash::hash(#a, __state);));
                quote!(#bind #(#steps)*)
            },
        );
        let tag = (self.cases.len() > 1)
            .then(|| quote!(::core::hash::Hash::hash(&::core::mem::discriminant(self), __state);));
        self.implement(
            quote!(::core::hash::Hash),
            quote!(fn hash<#generic>(&self, __state: &mut __H) { #tag #body }),
        )
    }

    fn debug_impl(&self, shapes: &[super::Variant], viewed: &[bool]) -> TokenStream {
        let rt = quote!(::fl_runtime::__private);
        let arms = self.cases.iter().zip(shapes).map(|(case, variant)| {
            let (Case { name, path, members, .. }, names) = (case, case.bind("__a").1);
            let views = variant.fields.iter().zip(&names).map(|(shape, name)| view(shape, name, viewed));
            let parts = quote!(#rt::Vec::from([#(#views),*]));
            let labels =
                case.fields.iter().filter_map(|field| Some(field.ident.as_ref()?.unraw().to_string()));
            let whole = match case.fields {
                Fields::Named(_) => quote!(#rt::View::Struct(#name, &[#(#labels),*], #parts)),
                _ => quote!(#rt::View::Tuple(#name, #parts)),
            };
            quote!(#path { #(#members: #names),* } => #whole,)
        });
        let view = quote!(fn view(&self) -> #rt::View<'_> { match self { #(#arms)* } });
        let fmt = quote! {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                #rt::print_tree(self, __f)
            }
        };
        [self.implement(quote!(#rt::Node), view), self.implement(quote!(::core::fmt::Debug), fmt)]
            .into_iter()
            .collect()
    }
}

/// The `View` of what the reference `value` points to. `viewed` says which types are a `Node`.
fn view(shape: &Shape, value: &Ident, viewed: &[bool]) -> TokenStream {
    let rt = quote!(::fl_runtime::__private);
    let leaf = quote_spanned!(value.span()=> #rt::View::Leaf(#value));
    if !shape.nodes().into_iter().any(|index| viewed[index]) {
        return leaf;
    }
    match shape {
        Shape::Leaf(_) => leaf,
        Shape::Node(_) => quote!(#rt::View::Node(#value)),
        Shape::Tuple(parts) => {
            let names: Vec<_> = (0..parts.len()).map(|index| format_ident!("{value}_{index}")).collect();
            let views = parts.iter().zip(&names).map(|(part, name)| view(part, name, viewed));
            quote!({ let (#(#names,)*) = #value; #rt::View::Tuple("", #rt::Vec::from([#(#views),*])) })
        }
        Shape::Wrapped(wrapper, inner) => {
            let inner = view(inner, value, viewed);
            match wrapper {
                Wrapper::Box => quote!({ let #value = &**#value; #inner }),
                Wrapper::Vec | Wrapper::Loop => quote!(#rt::View::list(#value, |#value| #inner)),
                Wrapper::Option => quote!(#rt::View::option(#value, |#value| #inner)),
                Wrapper::Spanned => quote!(#rt::View::spanned(#value, |#value| #inner)),
            }
        }
    }
}
