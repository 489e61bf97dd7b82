//! Guards that settle a decision made before them.
//!
//! In `Statement = Type Name ";" | Expr ";"`, the guard that tells a type's name from a variable's stands
//! in `Type`. Where every way for an arm to begin with a token passes a guard first, those guards can
//! be asked at the decision itself, since no input is consumed in between.

use rustc_hash::FxHashSet;

use super::first::{First, empty_moves};
use super::network::{Network, Node, NodeId};
use super::shape::DecisionId;
use crate::grammar::TokenId;

/// The first guard on each way from `start` to a first `token`; `None` if some way has no guard.
pub(super) fn guards_before(
    network: &Network,
    first: &First,
    start: NodeId,
    token: TokenId,
) -> Option<Vec<DecisionId>> {
    let (mut pending, mut seen, mut guards) = (vec![start], FxHashSet::default(), Vec::new());
    while let Some(node) = pending.pop() {
        match *network.node(node) {
            _ if !first.sets.get(node.index(), token.index()) || !seen.insert(node.index()) => {}
            Node::Token(..) => return None,
            Node::Split(decision, _) if network.guards.contains(&decision) => guards.push(decision),
            _ => pending.extend(empty_moves(network, node).into_iter().rev()),
        }
    }
    (!guards.is_empty()).then_some(guards)
}
