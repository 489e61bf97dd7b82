//! FIRST₁ of every node, and the order that makes such facts a single pass.
//!
//! What can come first at a node depends on the nodes that it reaches with no token. A cycle of such
//! moves is left recursion or a loop over something empty, and no top-down parser has either. With
//! none, the nodes can be sorted so that each comes after all that it depends on.

use super::network::{Network, Node, NodeId};
use crate::bit_matrix::BitMatrix;

/// Cycles past this many go unreported, so that listing them stays linear.
const MOST_CYCLES: usize = 64;

pub(super) struct First {
    /// The live nodes, each after those that it reaches with no token.
    pub(super) order: Vec<NodeId>,
    /// For each node, the tokens that can come first before its procedure ends.
    pub(super) sets: BitMatrix,
}

impl First {
    /// The sets, or else cycles of moves that consume nothing.
    pub(super) fn new(network: &Network) -> Result<Self, Vec<Vec<NodeId>>> {
        let order = topological_order(network)?;
        let mut sets = BitMatrix::new(network.nodes.len(), network.end.index() + 1);
        for &node in &order {
            if let Node::Token(token, _) = network.node(node) {
                sets.set(node.index(), token.index());
            }
            for next in empty_moves(network, node) {
                sets.add_row(node.index(), next.index());
            }
        }
        Ok(Self { order, sets })
    }
}

/// The nodes that a node reaches with no token.
pub(super) fn empty_moves(network: &Network, node: NodeId) -> Vec<NodeId> {
    match *network.node(node) {
        Node::Call(site) if network.nullable(network.target(site)) => {
            vec![network.target(site), network.site(site).next]
        }
        Node::Call(site) => vec![network.target(site)],
        Node::Split(_, ref arms) => arms.iter().flatten().copied().collect(),
        Node::Token(..) | Node::Return(_) => Vec::new(),
    }
}

fn topological_order(network: &Network) -> Result<Vec<NodeId>, Vec<Vec<NodeId>>> {
    #[derive(Clone, Copy)]
    enum Mark {
        New,
        OpenAt(usize),
        Done,
    }
    let mut marks = vec![Mark::New; network.nodes.len()];
    let (mut order, mut cycles) = (Vec::new(), Vec::new());
    let mut stack = Vec::new();
    let entries = network.procedures.iter().map(|procedure| procedure.entry);
    for start in entries.chain((0..network.nodes.len()).map(NodeId::new)) {
        let mut next = network.live[start.index()].then_some(start);
        loop {
            match next.map(|node| (node, marks[node.index()])) {
                Some((node, Mark::New)) => {
                    marks[node.index()] = Mark::OpenAt(stack.len());
                    stack.push((node, empty_moves(network, node).into_iter()));
                }
                Some((_, Mark::OpenAt(at))) if cycles.len() < MOST_CYCLES => {
                    cycles.push(stack[at..].iter().map(|open| open.0).collect());
                }
                Some(_) => {}
                None => {
                    if let Some((node, _)) = stack.pop() {
                        marks[node.index()] = Mark::Done;
                        order.push(node);
                    }
                }
            }
            let Some((_, moves)) = stack.last_mut() else { break };
            next = moves.next();
        }
    }
    if cycles.is_empty() { Ok(order) } else { Err(cycles) }
}
