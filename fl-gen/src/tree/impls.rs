//! `Clone`, `PartialEq`, `Eq` and `Debug` for the types that the standard derives do not suit.
//!
//! A recursive type needs small frames: a function for each variant, and printing from the heap. A type
//! that holds one of the user's has each trait only if that one does. Its bounds are written with
//! `for<'__any>`, as otherwise one that does not hold is an error.

use super::ALLOW;
use super::model::{Case, Kind, Node, Shape, Tree};
use crate::deep::Graph;
use crate::emit::writer::{Writer, put};

pub(super) struct Impls<'a> {
    tree: &'a Tree,
    /// For each node that gets these impls, the user's types at or below it.
    bounds: Vec<Option<Vec<&'a str>>>,
}

impl<'a> Impls<'a> {
    pub(super) fn new(tree: &'a Tree, graph: &Graph) -> Self {
        // A bound on a type that holds a node would depend on itself.
        let user_type = |leaf: &'a Shape| match leaf {
            Shape::Other { text, holds_nodes: false } if !text.starts_with('&') => Some(&**text),
            _ => None,
        };
        // The types above these get impls too: a derived `Eq` would ask it of those below, which may lack it.
        let bounds = graph.gather(|index| {
            let node = &tree.nodes[index];
            let is_opaque = node.leaves().any(|leaf| matches!(leaf, Shape::Other { .. }));
            (is_opaque || graph.is_recursive(index)).then(|| node.leaves().filter_map(user_type).collect())
        });
        Self { tree, bounds }
    }

    /// Whether a node gets these impls, and so no derives.
    pub(super) fn covers(&self, node: usize) -> bool {
        self.bounds[node].is_some()
    }

    pub(super) fn source(&self) -> String {
        let mut w = Writer::default();
        for (node, types) in self.tree.nodes.iter().zip(&self.bounds) {
            let Some(types) = types else { continue };
            let mut subject = Subject { w: &mut w, node, types };
            subject.clone_impl();
            subject.eq_impl();
            subject.debug_impl(self);
        }
        w.finish()
    }

    /// The `View` of what the variable `value` refers to.
    fn view(&self, shape: &Shape, value: &str) -> String {
        let is_viewed = |leaf: &&Shape| matches!(leaf, Shape::Node(index) if self.covers(*index));
        match shape {
            _ if !shape.leaves().iter().any(is_viewed) => format!("__rt::View::Leaf({value})"),
            Shape::Box(inner) => format!("{{ let __it = &**{value}; {} }}", self.view(inner, "__it")),
            Shape::Option(inner) => {
                format!("__rt::View::option({value}, |__it| {})", self.view(inner, "__it"))
            }
            Shape::Vec(inner) => format!("__rt::View::list({value}, |__it| {})", self.view(inner, "__it")),
            Shape::Tuple(parts) => {
                let part = |(index, part)| {
                    format!("{{ let __it = &{value}.{index}; {} }},", self.view(part, "__it"))
                };
                let parts: String = parts.iter().enumerate().map(part).collect();
                format!("__rt::View::Tuple(\"\", __rt::Vec::from([{parts}]))")
            }
            _ => format!("__rt::View::Node({value})"),
        }
    }
}

struct Subject<'a> {
    w: &'a mut Writer,
    node: &'a Node,
    types: &'a [&'a str],
}

/// The name and shape of each field of a case, with its span.
fn members<'a>(node: &Node, case: &'a Case) -> Vec<(&'a str, &'a Shape)> {
    let span = node.has_span(case).then_some(("span", &Shape::Count));
    case.fields.iter().map(|field| (&*field.name, &field.shape)).chain(span).collect()
}

/// A pattern that binds the members of a case to `{prefix}0`, `{prefix}1` and so on.
fn pattern(node: &Node, case: &Case, prefix: &str) -> String {
    let members = members(node, case).into_iter().enumerate();
    let bindings: String = members.map(|(index, (name, _))| format!("{name}: {prefix}{index}, ")).collect();
    format!("{} {{ {bindings}}}", node.path(case))
}

impl Subject<'_> {
    fn clause(&self, bound: &str) -> String {
        let bounds: String = self.types.iter().map(|ty| format!(" for<'__any> {ty}: {bound},")).collect();
        if bounds.is_empty() { bounds } else { format!(" where{bounds}") }
    }

    /// Opens the impl of the trait `name`, which asks `bound` of the user's types.
    fn open(&mut self, name: &str, bound: &str) {
        let (generics, ty, clause) =
            (self.node.generics("'input"), self.node.ty("'input"), self.clause(bound));
        put!(self.w, "\n#[automatically_derived]\n#[{ALLOW}]\nimpl{generics} {name} for {ty}{clause} {{");
    }

    /// Writes a function for each case and the `match` that calls them, and closes the method and impl.
    /// `values` are the parameters that refer to a node, with their arguments.
    fn dispatch(
        &mut self,
        bound: &str,
        values: &[(&str, &str)],
        result: &str,
        body: impl Fn(&Case) -> String,
    ) {
        let (node, clause) = (self.node, self.clause(bound));
        let parameters: String =
            values.iter().map(|it| format!("{}: &{}, ", it.0, node.ty("'input"))).collect();
        let arguments = values.iter().map(|it| it.1).collect::<Vec<_>>().join(", ");
        if let (Kind::Struct, [only]) = (node.kind, &node.cases[..]) {
            values
                .iter()
                .for_each(|(name, value)| put!(self.w, "let {} = {value};", pattern(node, only, name)));
            return put!(self.w, "{}\n}}\n}}", body(only));
        }
        for (index, case) in node.cases.iter().enumerate() {
            let generics = node.generics("'input");
            put!(self.w, "#[inline]\nfn __variant{index}{generics}({parameters}) -> {result}{clause} {{");
            for (name, _) in values {
                put!(self.w, "let {} = {name} else {{ ::core::unreachable!() }};", pattern(node, case, name));
            }
            put!(self.w, "{}\n}}", body(case));
        }
        put!(self.w, "match {} {{", node.subject("self"));
        for (index, case) in node.cases.iter().enumerate() {
            put!(self.w, "{} {{ .. }} => __variant{index}({arguments}),", node.path(case));
        }
        self.w.line("}\n}\n}");
    }

    fn clone_impl(&mut self) {
        let (node, name) = (self.node, "::core::clone::Clone");
        self.open(name, name);
        self.w.line("fn clone(&self) -> Self {");
        self.dispatch(name, &[("__a", "self")], &node.ty("'input"), |case| {
            let value = |(index, (member, shape)): (usize, (&str, &Shape))| match shape.is_node_list() {
                true => format!("{member}: __rt::clone_list(__a{index}), "),
                false => format!("{member}: {name}::clone(__a{index}), "),
            };
            let values: String = members(node, case).into_iter().enumerate().map(value).collect();
            format!("{} {{ {values}}}", node.path(case))
        });
    }

    fn eq_impl(&mut self) {
        let (node, name) = (self.node, "::core::cmp::PartialEq");
        self.open(name, name);
        self.w.line("fn eq(&self, __b: &Self) -> bool {");
        if node.cases.len() > 1 {
            self.w.line(
                "if ::core::mem::discriminant(self) != ::core::mem::discriminant(__b) {\nreturn false;\n}",
            );
        }
        self.dispatch(name, &[("__a", "self"), ("__b", "__b")], "bool", |case| {
            let test = |(index, (_, shape)): (usize, (&str, &Shape))| match shape.is_node_list() {
                true => format!("__rt::equal_lists(__a{index}, __b{index})"),
                false => format!("*__a{index} == *__b{index}"),
            };
            members(node, case).into_iter().enumerate().map(test).collect::<Vec<_>>().join(" && ")
        });
        self.open("::core::cmp::Eq", "::core::cmp::Eq");
        self.w.line("}");
    }

    fn debug_impl(&mut self, impls: &Impls<'_>) {
        let (node, name) = (self.node, "::core::fmt::Debug");
        self.open("__rt::Node", name);
        put!(self.w, "fn view(&self) -> __rt::View<'_> {{\nmatch {} {{", node.subject("self"));
        for case in &node.cases {
            let (mut labels, mut parts) = (String::new(), String::new());
            for (index, (member, shape)) in members(node, case).into_iter().enumerate() {
                labels += &format!("{:?}, ", member.trim_start_matches("r#"));
                parts += &format!("{}, ", impls.view(shape, &format!("__a{index}")));
            }
            let shown =
                if node.kind == Kind::Struct { &node.name } else { case.name.trim_start_matches("r#") };
            let head = if case.is_wrapper {
                format!("Tuple({shown:?}")
            } else {
                format!("Struct({shown:?}, &[{labels}]")
            };
            put!(
                self.w,
                "{} => __rt::View::{head}, __rt::Vec::from([{parts}])),",
                pattern(node, case, "__a")
            );
        }
        self.w.line("}\n}\n}");
        self.open(name, name);
        self.w.line(
            "fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __rt::print_tree(self, __f)
            }
            }",
        );
    }
}
