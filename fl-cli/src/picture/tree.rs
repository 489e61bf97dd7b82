//! Trees as pictures, in Reingold and Tilford's tidy layout.
//!
//! From the leaves up, each subtree is put as near to its left siblings as their outlines allow,
//! and a parent is centred over its children. Joining two outlines costs the height of the lower
//! one, so the whole takes linear time. Nodes are kept in preorder, and nothing recurses.

use super::svg::{Canvas, Ink, text_width};
use super::visible;

const LEVEL: f64 = 44.0;
const GAP: f64 = 12.0;
/// Half the height of a node.
const HALF: f64 = 11.0;
/// A longer label is cut in SVG.
const LONGEST_LABEL: usize = 48;

/// What a node stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Rule,
    /// Drawn in a box.
    Token,
    /// The place of a choice: no line leads to it.
    Mark,
}

#[derive(Debug)]
pub(super) struct Node {
    pub(super) label: String,
    pub(super) role: Role,
    pub(super) parent: Option<usize>,
    /// Whether it and the lines to its children stand out.
    pub(super) is_marked: bool,
}

/// Trees side by side, built in preorder.
#[derive(Debug, Default)]
pub(crate) struct Forest {
    pub(super) nodes: Vec<Node>,
    open: Option<usize>,
}

impl Forest {
    /// Begins a node, as the next child of the open one.
    pub(crate) fn open(&mut self, label: &str, role: Role) {
        self.nodes.push(Node { label: visible(label), role, parent: self.open, is_marked: false });
        self.open = Some(self.nodes.len() - 1);
    }

    /// Makes the open node stand out.
    pub(crate) fn mark(&mut self) {
        self.open.into_iter().for_each(|open| self.nodes[open].is_marked = true);
    }

    pub(crate) fn close(&mut self) {
        self.open = self.open.and_then(|open| self.nodes[open].parent);
    }

    pub(crate) fn leaf(&mut self, label: &str, role: Role) {
        self.open(label, role);
        self.close();
    }

    /// Whether the open node has no child yet.
    pub(crate) fn is_childless(&self) -> bool {
        self.nodes[self.open.map_or(0, |open| open + 1)..].iter().all(|node| node.role == Role::Mark)
    }

    pub(crate) fn svg(&self) -> String {
        let shorten = |node: &Node| match node.label.char_indices().nth(LONGEST_LABEL) {
            Some((end, _)) => format!("{}…", &node.label[..end]),
            None => node.label.clone(),
        };
        let labels: Vec<_> = self.nodes.iter().map(shorten).collect();
        let padding = |node: &Node| if node.role == Role::Token { 12.0 } else { 0.0 };
        let widths: Vec<_> =
            labels.iter().zip(&self.nodes).map(|it| text_width(it.0) + padding(it.1)).collect();
        let parents: Vec<_> = self.nodes.iter().map(|node| node.parent).collect();
        let (centres, mut canvas) = (layout(&parents, &widths), Canvas::default());
        for (index, node) in self.nodes.iter().enumerate() {
            let (x, y) = centres[index];
            if let Some(parent) = node.parent.filter(|_| node.role != Role::Mark) {
                canvas.ink = if self.nodes[parent].is_marked { Ink::Marked } else { Ink::Faint };
                canvas.path('L', &[(centres[parent].0, centres[parent].1 + HALF), (x, y - HALF)]);
            }
            canvas.ink = if node.is_marked || node.role == Role::Mark { Ink::Marked } else { Ink::Plain };
            if node.role == Role::Token {
                canvas.shade((x, y), (widths[index] / 2.0, HALF));
            }
            canvas.text((x, y), &labels[index]);
        }
        canvas.finish()
    }
}

/// How far a subtree reaches to the left and right on each level, the deepest first.
#[derive(Default)]
struct Outline {
    levels: Vec<(f64, f64)>,
    /// What is to be added to them all.
    shift: f64,
}

impl Outline {
    /// Adds `right` with `gap` between them, and gives how far it was moved.
    fn join(&mut self, mut right: Outline, gap: f64) -> f64 {
        let facing = self.levels.iter().rev().zip(right.levels.iter().rev());
        let overlap = facing.map(|(left, right)| left.1 - right.0).reduce(f64::max);
        let distance = overlap.map_or(0.0, |overlap| overlap + self.shift - right.shift + gap);
        right.shift += distance;
        if right.levels.len() > self.levels.len() {
            std::mem::swap(self, &mut right);
        }
        let change = right.shift - self.shift;
        for (kept, other) in self.levels.iter_mut().rev().zip(right.levels.iter().rev()) {
            *kept = (kept.0.min(other.0 + change), kept.1.max(other.1 + change));
        }
        distance
    }
}

/// The centre of each node. A parent comes before its children.
fn layout(parents: &[Option<usize>], widths: &[f64]) -> Vec<(f64, f64)> {
    let mut centres = vec![(0.0, 0.0); parents.len()];
    // The subtrees that wait for their parent, the leftmost on top.
    let mut done: Vec<(usize, Outline)> = Vec::new();
    let mut gather = |done: &mut Vec<(usize, Outline)>, parent, gap| {
        let (mut outline, mut children) = (Outline::default(), Vec::new());
        while let Some((child, own)) = done.pop_if(|it| parents[it.0] == parent) {
            children.push((child, outline.join(own, gap)));
        }
        if parent.is_some() {
            spread_leaves(&mut children, parents, widths);
        }
        let middle = children.last().map_or(0.0, |last| last.1 / 2.0);
        children.into_iter().for_each(|(child, x)| centres[child].0 = x - middle);
        outline.shift -= middle;
        outline
    };
    for node in (0..parents.len()).rev() {
        let mut outline = gather(&mut done, Some(node), GAP);
        outline.levels.push((-widths[node] / 2.0 - outline.shift, widths[node] / 2.0 - outline.shift));
        done.push((node, outline));
    }
    // Whole trees keep out of each other's columns.
    for (_, outline) in &mut done {
        let reach = outline.levels.iter().fold((f64::MAX, f64::MIN), |a, b| (a.0.min(b.0), a.1.max(b.1)));
        outline.levels.fill(reach);
    }
    gather(&mut done, None, 4.0 * GAP);
    // Each level lies further below the last, the wider its lines fan out.
    let (mut depths, mut drops) = (vec![0; parents.len()], vec![0.0f64; parents.len()]);
    for (node, parent) in parents.iter().enumerate().filter_map(|(node, parent)| Some((node, (*parent)?))) {
        depths[node] = depths[parent] + 1;
        let drop = (LEVEL / 2.0 + centres[node].0.abs() / 6.0).clamp(LEVEL, 3.0 * LEVEL);
        drops[depths[node]] = drops[depths[node]].max(drop);
    }
    for (node, parent) in parents.iter().enumerate() {
        if let Some((x, y)) = parent.map(|parent| centres[parent]) {
            centres[node] = (centres[node].0 + x, y + drops[depths[node]]);
        }
    }
    centres
}

/// Shares the free space between two siblings evenly among the leaves that stand between them.
fn spread_leaves(children: &mut [(usize, f64)], parents: &[Option<usize>], widths: &[f64]) {
    let mut fixed = 0;
    for index in 1..children.len() {
        let ((before, before_x), (node, x)) = (children[index - 1], children[index]);
        if index + 1 == children.len() || parents.get(node + 1) == Some(&Some(node)) {
            let share = (x - before_x - (widths[before] + widths[node]) / 2.0 - GAP) / (index - fixed) as f64;
            (fixed + 1..index)
                .for_each(|leaf| children[leaf].1 += (share * (leaf - fixed) as f64).floor().max(0.0));
            fixed = index;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every forest of up to 9 nodes, as each node's depth.
    #[test]
    fn nodes_keep_their_order_and_distance_and_parents_are_centred() {
        let mut pending = vec![vec![0usize]];
        while let Some(depths) = pending.pop() {
            let count = depths.len();
            let parents: Vec<_> = (0..count).map(|i| (0..i).rfind(|&j| depths[j] < depths[i])).collect();
            let widths: Vec<_> = (0..count).map(|i| (8 + (i * 37 + count * 11) % 90) as f64).collect();
            let at = layout(&parents, &widths);
            for i in 0..count {
                if let Some(j) = (0..i).rfind(|&j| depths[j] == depths[i]) {
                    assert!(at[i].0 - at[j].0 >= (widths[i] + widths[j]) / 2.0 + GAP, "{depths:?}");
                }
                let children: Vec<_> = (0..count).filter(|&j| parents[j] == Some(i)).collect();
                if let Some((&first, &last)) = children.first().zip(children.last()) {
                    assert_eq!(at[first].0 + at[last].0, 2.0 * at[i].0, "{depths:?}");
                }
            }
            if count < 9 {
                pending.extend((0..=depths[count - 1] + 1).map(|depth| [&depths[..], &[depth]].concat()));
            }
        }
    }
}
