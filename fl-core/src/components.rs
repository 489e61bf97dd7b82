//! Reachability, and strongly connected components by Tarjan's algorithm with its calls on the heap.
//!
//! A node that is left without having reached anything lower on the stack of open nodes is the root
//! of a component, which is all that lies above it.

/// The components of a graph on `0..nodes`, each after all that it reaches.
pub fn tarjan<I: Iterator<Item = usize>>(nodes: usize, edges: impl Fn(usize) -> I) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For a node on `open`: the lowest height of `open` that it is known to reach.
    let mut low = vec![UNSEEN; nodes];
    let (mut components, mut open, mut calls) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..nodes {
        let mut entered = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entered.take() {
                open.push(node);
                low[node] = open.len();
                calls.push((node, open.len(), edges(node)));
            }
            let Some(&mut (node, height, ref mut successors)) = calls.last_mut() else { break };
            match successors.next() {
                Some(next) if low[next] == UNSEEN => entered = Some(next),
                Some(next) => low[node] = low[node].min(low[next]),
                None => {
                    calls.pop();
                    if low[node] == height {
                        let members = open.split_off(height - 1);
                        members.iter().for_each(|&member| low[member] = DONE);
                        components.push(members);
                    } else if let Some(&(caller, ..)) = calls.last() {
                        low[caller] = low[caller].min(low[node]);
                    }
                }
            }
        }
    }
    components
}

/// For each node of a graph on `0..nodes`, whether a path leads to it from one of `roots`.
pub(crate) fn reachable<I: IntoIterator<Item = usize>>(
    nodes: usize,
    roots: impl IntoIterator<Item = usize>,
    edges: impl Fn(usize) -> I,
) -> Vec<bool> {
    let (mut is_reached, mut pending) = (vec![false; nodes], Vec::from_iter(roots));
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_reached[node], true) {
            pending.extend(edges(node));
        }
    }
    is_reached
}
