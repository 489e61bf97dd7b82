//! Reports of moves that go round with no token: left recursion, and loops over something empty.

use super::network::{Network, Node, NodeId};
use super::shape::{ForkKind, GO_ON, Shape};
use crate::grammar::Grammar;
use crate::{Diagnostic, Span};

/// The most places that one report marks.
const MOST_LABELS: usize = 12;

/// One diagnostic for each cycle that shares nothing with an earlier one.
pub(super) fn report(
    grammar: &Grammar,
    shape: &Shape,
    network: &Network,
    cycles: &[Vec<NodeId>],
) -> Vec<Diagnostic> {
    let mut reported = vec![false; network.nodes.len()];
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let mut causes = Vec::new();
    for cycle in cycles {
        if cycle.iter().any(|node| reported[node.index()]) {
            continue;
        }
        cycle.iter().for_each(|node| reported[node.index()] = true);
        let moves = || cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1));
        let calls = moves().filter_map(|(node, next)| match *network.node(node) {
            Node::Call(site) if network.target(site) == next => {
                Some((network.site(site), shape.sites[site.index()]))
            }
            _ => None,
        });
        let calls: Vec<_> =
            calls.map(|(site, span)| (&*grammar.rules[site.caller].name.text, span)).collect();
        if !calls.is_empty() {
            diagnostics.push(left_recursion(&calls));
            continue;
        }
        if let Some(span) = moves().find_map(|(node, next)| empty_tail(shape, network, node, next)) {
            let error =
                Diagnostic::error("left-recursion", "this alternative derives its own rule and nothing more");
            let help = "remove it, or make it take at least one token after the rule";
            diagnostics.push(error.with_label(span, "so every sentence has endless trees").with_help(help));
            continue;
        }
        let mut empty: Vec<Span> = Vec::new();
        for (node, next) in moves() {
            empty.extend(empty_parts(shape, network, node, next));
        }
        if empty.is_empty() || empty.iter().any(|span| !causes.contains(span)) {
            diagnostics.extend(empty_loop(shape, network, cycle, &empty));
        }
        causes.extend(empty);
    }
    diagnostics
}

/// The left-recursive alternative that the move from `node` to `next` enters, if any.
fn empty_tail(shape: &Shape, network: &Network, node: NodeId, next: NodeId) -> Option<Span> {
    let Node::Split(decision, arms) = network.node(node) else { return None };
    let ForkKind::Tail(spans) = &shape.forks[decision.index()].kind else { return None };
    spans.get(arms.iter().position(|&arm| arm == Some(next))?).copied()
}

fn left_recursion(calls: &[(&str, Span)]) -> Diagnostic {
    let rule = calls[0].0;
    let names: Vec<&str> = calls.iter().map(|call| call.0).chain([rule]).collect();
    let mut diagnostic =
        Diagnostic::error("left-recursion", format!("`{rule}` is left-recursive: {}", names.join(" → ")));
    for (&(caller, span), callee) in calls.iter().zip(&names[1..]).take(MOST_LABELS) {
        diagnostic = diagnostic.with_label(span, format!("`{caller}` can begin with `{callee}`"));
    }
    diagnostic
        .with_note("a top-down parser would go round this cycle for ever without reading a token")
        .with_help("let an alternative begin with its own rule, as in `Sum = Sum \"+\" Term | Term`, or write a list")
}

fn empty_loop(shape: &Shape, network: &Network, cycle: &[NodeId], empty: &[Span]) -> Option<Diagnostic> {
    let forks = cycle.iter().filter_map(|&node| match network.node(node) {
        Node::Split(decision, arms) if arms.first()?.is_some_and(|arm| cycle.contains(&arm)) => {
            Some(&shape.forks[decision.index()])
        }
        _ => None,
    });
    let list = forks
        .filter(|fork| matches!(fork.kind, ForkKind::Repeat(_)))
        .max_by_key(|fork| fork.span.range().len())?;
    let mut diagnostic = Diagnostic::error("conflict", "this list repeats something that can be empty")
        .with_label(list.span, "any number of empty items fit here");
    for &span in empty.iter().filter(|&&span| span != list.span).take(MOST_LABELS) {
        diagnostic = diagnostic.with_label(span, "this can match nothing");
    }
    Some(diagnostic.with_help("make the item take at least one token; the list itself allows for none"))
}

/// The options, lists and alternatives by which the move from `node` to `next` consumes nothing.
fn empty_parts(shape: &Shape, network: &Network, node: NodeId, next: NodeId) -> Vec<Span> {
    let mut parts = Vec::new();
    let mut pending = vec![(node, Some(next))];
    // A rule that derives itself leads back to a node that was seen.
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some((node, next)) = pending.pop().filter(|_| parts.len() < MOST_LABELS) {
        if !seen.insert((node, next)) {
            continue;
        }
        match *network.node(node) {
            Node::Call(site) => {
                pending.extend(next.is_none().then(|| (network.site(site).next, None)));
                pending.push((network.target(site), None));
            }
            Node::Split(decision, _) => {
                let fork = &shape.forks[decision.index()];
                let fits = |arm: &(usize, NodeId)| next.map_or(network.nullable(arm.1), |next| next == arm.1);
                let Some((arm, onward)) = network.arms(decision).filter(fits).last() else { continue };
                match &fork.kind {
                    ForkKind::Repeat(_) if arm != GO_ON => parts.push(fork.span),
                    ForkKind::Choice(spans) if matches!(network.node(onward), Node::Return(_)) => {
                        parts.push(spans[arm])
                    }
                    _ => {}
                }
                // Inside a callee, the first empty part found is enough.
                if next.is_none() && parts.is_empty() {
                    pending.push((onward, None));
                } else if next.is_none() {
                    break;
                }
            }
            Node::Token(..) | Node::Return(_) => break,
        }
    }
    parts
}
