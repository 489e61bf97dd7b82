//! Finds the blocks and loops that express a graph without `goto`.
//!
//! This is the dominator-tree method of Ramsey's "Beyond Relooper". In reverse postorder, a node with
//! one forward edge into it is written at that edge. A node with several follows a labelled block
//! inside its immediate dominator, and `break` reaches it. A backward edge is a `continue`, which is
//! possible if its target dominates its source. The other backward edges are left to the table, which
//! makes every graph reducible.

use fl_core::grammar::TokenId;

use super::graph::Node;

/// A node with its place in the code.
#[derive(Debug)]
pub(super) struct Block {
    /// The node, whose edges now hold indices of blocks.
    pub(super) node: Node,
    /// Whether backward edges lead here.
    pub(super) is_loop: bool,
    /// Whether several forward edges lead here, so that it is among some block's `joins`.
    pub(super) is_join: bool,
    /// The joins that this block immediately dominates, in order.
    pub(super) joins: Vec<usize>,
    /// The longest match so far and how many bytes ago it ended, if that is the same on every path.
    pub(super) matched: Option<(TokenId, usize)>,
}

/// The blocks of the nodes that `root` reaches, in reverse postorder. The first is the root's.
pub(super) fn blocks(root: &Node, nodes: &[Node]) -> Vec<Block> {
    let mut blocks: Vec<Block> = reverse_postorder(root, nodes)
        .into_iter()
        .map(|node| Block { node, is_loop: false, is_join: false, joins: Vec::new(), matched: None })
        .collect();
    let mut sources = vec![Vec::new(); blocks.len()];
    let mut dominators = vec![0; blocks.len()];
    for index in 0..blocks.len() {
        let common = |a, b| common_dominator(&dominators, a, b);
        dominators[index] = sources[index].iter().copied().reduce(common).unwrap_or(0);
        // A leaf is one `return`, which is shorter than a jump to it.
        if sources[index].len() > 1 && !blocks[index].node.is_leaf() {
            blocks[index].is_join = true;
            blocks[dominators[index]].joins.push(index);
        }
        for (bytes, target) in std::mem::take(&mut blocks[index].node.edges) {
            if target > index {
                sources[target].push(index);
            } else if common_dominator(&dominators, index, target) == target {
                blocks[target].is_loop = true;
            } else {
                blocks[index].node.to_table |= bytes;
                continue;
            }
            blocks[index].node.edges.push((bytes, target));
        }
    }
    for (index, sources) in sources.iter().enumerate().skip(1) {
        let block = &blocks[index];
        let before = blocks[sources[0]].matched;
        let is_fixed = !block.is_loop
            && block.node.stay.is_empty()
            && sources.iter().all(|&source| blocks[source].matched == before);
        blocks[index].matched = match block.node.accept {
            Some(token) => Some((token, 0)),
            None => before.filter(|_| is_fixed).map(|(token, distance)| (token, distance + 1)),
        };
    }
    blocks
}

fn common_dominator(dominators: &[usize], mut a: usize, mut b: usize) -> usize {
    while a != b {
        (a, b) = (a.min(b), dominators[a.max(b)]);
    }
    a
}

/// Copies of the nodes that `root` reaches, with their edges renumbered to match.
fn reverse_postorder(root: &Node, nodes: &[Node]) -> Vec<Node> {
    let node = |index: usize| nodes.get(index).unwrap_or(root);
    let mut seen = vec![false; nodes.len()];
    let mut order = Vec::new();
    let mut stack = vec![(nodes.len(), root.edges.iter())];
    while let Some((index, edges)) = stack.last_mut() {
        match edges.find(|&&(_, target)| !seen[target]) {
            Some(&(_, target)) => {
                seen[target] = true;
                stack.push((target, nodes[target].edges.iter()));
            }
            None => {
                order.push(*index);
                stack.pop();
            }
        }
    }
    order.reverse();
    let mut positions = vec![0; nodes.len() + 1];
    for (position, &index) in order.iter().enumerate() {
        positions[index] = position;
    }
    let renumbered = |&index: &usize| {
        let mut copy = node(index).clone();
        copy.edges.iter_mut().for_each(|(_, target)| *target = positions[*target]);
        copy
    };
    order.iter().map(renumbered).collect()
}
