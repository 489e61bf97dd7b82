//! An estimate of the stack that one level of a tree costs, and the limits that follow from it.
//!
//! The figures are bytes in an unoptimised x86-64 build, rounded up from measurement. An optimised
//! build needs a fraction of them. The tests walk the tallest trees that the limits let through.

use fl_core::grammar::{Grammar, Method};
use fl_core::sort::Sort;
use fl_core::{Limit, Limits};

use super::{Graph, Shape, Variant, Wrapper, back_edges, components};

/// A 2 MiB thread, less 128 KiB for the caller and the leaves.
const BUDGET: usize = (2 << 20) - (128 << 10);
/// To keep chains at their default, nesting gives way down to this.
const MODEST_DEPTH: usize = 128;
/// The steps spent on the heaviest path before its upper bound is taken.
const SEARCH: usize = 20_000;

/// The operations that can have the largest frames. Dropping, `==` and hashing need less than `cmp`.
#[derive(Clone, Copy)]
enum Walk {
    Clone,
    Compare,
    Print,
}

/// Lowers `max_chain` and `max_depth` until the tallest tree fits, unless the grammar sets them.
pub(crate) fn lower_limits(graph: &Graph, replaced: bool, grammar: &mut Grammar) {
    let costs = Costs::new(graph, replaced);
    let (mut chain, mut depth) = (Limit::Chain.default_value(), Limit::Depth.default_value());
    let level = costs.heaviest_path(|_| true);
    let link = graph.recursive().map(|index| costs.link(index)).max().unwrap_or(0).max(1);
    let mut surcharge = 0;
    if grammar.method == Method::Descent {
        let spare = BUDGET.saturating_sub(chain * link) / level;
        depth = depth.min(if spare >= MODEST_DEPTH { spare } else { BUDGET / 2 / level });
        chain = chain.min((BUDGET - depth * level) / link);
    } else {
        // A shift-reduce parser counts every alternative of several symbols as a link, and no nesting.
        // One that does not extend a chain may bring a run of unit rules, and counts for as many as it costs.
        let edges = graph.recursive().flat_map(|index| costs.edges(index, |_| true));
        let nested = edges.map(|edge| edge.1).max().unwrap_or(0) + costs.heaviest_path(|it| it.is_unit_rule);
        chain = chain.min(BUDGET / link).max(1);
        surcharge = nested.div_ceil(BUDGET / chain) - 1;
    }
    let mut limits = Limits::new();
    limits.set(Limit::Chain, chain);
    limits.set(Limit::Depth, depth);
    limits.override_with(&grammar.limits);
    grammar.nesting_surcharge = if limits.get(Limit::Chain) == chain { surcharge } else { 0 };
    grammar.limits = limits;
}

impl Graph {
    /// The likely bytes of each type. One is larger than any that it holds in place.
    pub(crate) fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.types.len()];
        for index in components(&super::edges(&self.types, Shape::nodes_in_place)).concat() {
            let size = |variant: &Variant| variant.fields.iter().map(|it| it.size(&sizes)).sum::<usize>();
            sizes[index] = (self.types[index].iter().map(size).max().unwrap_or(0) + 8).min(BUDGET);
        }
        sizes
    }
}

impl Shape {
    /// Its likely bytes, given those of the grammar's types.
    pub(crate) fn size(&self, sizes: &[usize]) -> usize {
        match self {
            Shape::Node(index) => sizes[*index],
            Shape::Leaf(size) => *size,
            Shape::Tuple(parts) => parts.iter().map(|part| part.size(sizes)).sum(),
            Shape::Wrapped(Wrapper::Box, _) => 8,
            Shape::Wrapped(Wrapper::Vec | Wrapper::Loop, _) => 24,
            Shape::Wrapped(Wrapper::Option, inner) => inner.size(sizes) + 8,
            Shape::Wrapped(Wrapper::Spanned, inner) => inner.size(sizes) + 16,
        }
    }
}

/// Whether the tallest tree fits with no limit lowered.
pub(crate) fn fits_default_limits(graph: &Graph, method: Method) -> bool {
    let mut probe = Grammar::new();
    probe.method = method;
    lower_limits(graph, true, &mut probe);
    [Limit::Chain, Limit::Depth].into_iter().all(|limit| probe.limits.get(limit) == limit.default_value())
}

struct Costs<'a> {
    graph: &'a Graph,
    /// Whether each variant has functions of its own, and printing takes no stack.
    replaced: bool,
    sizes: Vec<usize>,
}

impl<'a> Costs<'a> {
    fn new(graph: &'a Graph, replaced: bool) -> Self {
        Costs { graph, replaced, sizes: graph.sizes() }
    }

    fn size(&self, shape: &Shape) -> usize {
        shape.size(&self.sizes)
    }

    /// The frames of a type's own impl, on the way into `variant`.
    fn frame(&self, walk: Walk, owner: usize, variant: &Variant) -> usize {
        let shared = if self.replaced { std::slice::from_ref(variant) } else { &self.graph.types[owner] };
        let fields = shared.iter().flat_map(|variant| &variant.fields);
        let dispatch = if self.replaced { 48 } else { 0 };
        match walk {
            Walk::Clone => dispatch + 80 + fields.map(|field| self.size(field) + 16).sum::<usize>(),
            Walk::Compare => dispatch + 80 + 34 * fields.count(),
            Walk::Print => 490 + 8 * fields.count(),
        }
    }

    /// The frames between a field and the dearest value of type `target` in it, if it has one.
    fn way_down(&self, walk: Walk, shape: &Shape, target: usize) -> Option<usize> {
        let (wrapper, size, below) = match shape {
            Shape::Node(index) => return (*index == target).then_some(0),
            Shape::Leaf(_) => return None,
            Shape::Tuple(parts) => {
                let below = parts.iter().filter_map(|part| self.way_down(walk, part, target)).max()?;
                (Wrapper::Spanned, self.size(shape) + 32 * parts.len(), below)
            }
            Shape::Wrapped(wrapper, inner) => {
                (*wrapper, self.size(inner), self.way_down(walk, inner, target)?)
            }
        };
        let own = match (walk, wrapper) {
            (Walk::Clone, Wrapper::Box) => 112 + size,
            (Walk::Clone, Wrapper::Option | Wrapper::Spanned) => 80 + size,
            (Walk::Clone, Wrapper::Vec) => 480 + 5 * size,
            (Walk::Clone, Wrapper::Loop) => 160 + size,
            (Walk::Compare, Wrapper::Loop) => 128,
            (Walk::Compare, Wrapper::Box) => 32,
            (Walk::Compare, Wrapper::Option | Wrapper::Spanned) => 96,
            (Walk::Print, Wrapper::Box) => 0,
            (Walk::Compare | Walk::Print, _) => 560,
        };
        Some(own + below)
    }

    /// The most that any walk spends between a value and the `target` in one of its fields.
    fn step(&self, owner: usize, variant: &Variant, field: &Shape, target: usize) -> usize {
        let walks = [Walk::Clone, Walk::Compare].into_iter().chain((!self.replaced).then_some(Walk::Print));
        let cost = |walk| Some(self.frame(walk, owner, variant) + self.way_down(walk, field, target)?);
        walks.filter_map(cost).max().unwrap_or(0)
    }

    /// The cost of a link in a chain. A left operand is one symbol, so never in a list or an option.
    fn link(&self, owner: usize) -> usize {
        fn is_one(shape: &Shape) -> bool {
            match shape {
                Shape::Wrapped(wrapper, inner) => {
                    !matches!(wrapper, Wrapper::Option | Wrapper::Vec | Wrapper::Loop) && is_one(inner)
                }
                _ => matches!(shape, Shape::Node(_)),
            }
        }
        let fields =
            self.graph.types[owner].iter().flat_map(|it| it.fields.iter().map(move |field| (it, field)));
        let operands = fields.filter(|(_, field)| is_one(field));
        operands.map(|(variant, field)| self.step(owner, variant, field, owner)).max().unwrap_or(0)
    }

    /// The types that the chosen variants of `owner` hold and that hold it in turn, each with its cost.
    fn edges(&self, owner: usize, chosen: fn(&Variant) -> bool) -> Vec<(usize, usize)> {
        let mut edges = Vec::new();
        for variant in self.graph.types[owner].iter().filter(|variant| chosen(variant)) {
            for field in &variant.fields {
                let targets =
                    field.nodes().into_iter().filter(|&target| self.graph.leads_back(owner, target));
                edges.extend(targets.map(|target| (target, self.step(owner, variant, field, target))));
            }
        }
        edges.arrange_by_key(|&(target, cost)| (target, std::cmp::Reverse(cost)));
        edges.dedup_by_key(|edge| edge.0);
        edges
    }

    /// The cost of the dearest way down that leaves no type twice, and at least 1. Every cycle of rules
    /// counts as nesting, so this bounds the cost of a level.
    fn heaviest_path(&self, chosen: fn(&Variant) -> bool) -> usize {
        let edges: Vec<_> = (0..self.sizes.len()).map(|index| self.edges(index, chosen)).collect();
        let (mut best, mut steps, mut on_path) = (1, 0, vec![false; edges.len()]);
        for first in self.graph.recursive() {
            let mut path = vec![(first, 0, edges[first].iter())];
            on_path[first] = true;
            while let Some((node, so_far, rest)) = path.last_mut() {
                let Some(&(next, cost)) = rest.next() else {
                    on_path[*node] = false;
                    path.pop();
                    continue;
                };
                steps += 1;
                if steps > SEARCH {
                    return path_bound(&edges);
                }
                let total = *so_far + cost;
                best = best.max(total);
                if !std::mem::replace(&mut on_path[next], true) {
                    path.push((next, total, edges[next].iter()));
                }
            }
        }
        best
    }
}

/// An upper bound on the cost of a path that leaves no node twice, in a graph of targets and costs.
///
/// Every cycle has a hub, which is the target of a back edge. The hubs cut a path into runs, and all but
/// the first begin at a hub of their own. That is close where many types meet in a few, as in statements.
fn path_bound(edges: &[Vec<(usize, usize)>]) -> usize {
    let mut is_hub = vec![false; edges.len()];
    let hubs = back_edges(edges.len(), |node| edges[node].iter().map(|edge| (edge.0, edge.0)).collect());
    hubs.into_iter().for_each(|hub| is_hub[hub] = true);
    let onward =
        |edges: &Vec<(usize, usize)>| edges.iter().map(|edge| edge.0).filter(|&it| !is_hub[it]).collect();
    // The dearest run from each node.
    let mut runs = vec![0; edges.len()];
    for node in components(&edges.iter().map(onward).collect::<Vec<_>>()).concat() {
        let run = |&(next, cost): &(usize, usize)| if is_hub[next] { cost } else { cost + runs[next] };
        runs[node] = edges[node].iter().map(run).max().unwrap_or(0);
    }
    let from = |hub: bool| runs.iter().zip(&is_hub).filter(move |it| *it.1 == hub).map(|it| *it.0);
    let by_hubs = from(false).max().unwrap_or(0) + from(true).sum::<usize>();
    by_hubs.min(edges.iter().filter_map(|it| it.iter().map(|edge| edge.1).max()).sum())
}

#[cfg(test)]
mod tests {
    use super::path_bound;

    fn heaviest(edges: &[Vec<(usize, usize)>], node: usize, left: u32) -> usize {
        let left = left | 1 << node;
        let onward = |next: usize| if left >> next & 1 == 0 { heaviest(edges, next, left) } else { 0 };
        edges[node].iter().map(|&(next, cost)| cost + onward(next)).max().unwrap_or(0)
    }

    #[test]
    fn the_bound_holds_for_every_graph_of_three_nodes() {
        for code in 0..1 << 9 {
            let row = |from: usize| {
                let targets = (0..3).filter(|to| code >> (3 * from + to) & 1 == 1);
                targets.map(|to| (to, 1 + (5 * from + 3 * to) % 7)).collect()
            };
            let edges: Vec<_> = (0..3).map(row).collect();
            assert!((0..3).all(|node| heaviest(&edges, node, 0) <= path_bound(&edges)), "{edges:?}");
        }
    }

    #[test]
    fn many_kinds_of_statement_cost_no_more_than_two() {
        let mut edges = vec![(1..=1000).map(|kind| (kind, 10)).collect::<Vec<_>>()];
        edges.resize(1001, vec![(0, 10)]);
        assert_eq!(path_bound(&edges), 30);
    }
}
