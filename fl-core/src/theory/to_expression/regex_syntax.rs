//! An expression in the syntax of the `regex` crate, with `?`, `+` and classes where they are shorter.

use crate::theory::{Expression, Node, NodeId};

/// How tightly the surroundings of a node bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Concat,
    Repeat,
    Atom,
}

enum Piece {
    Node(NodeId, Binding),
    Text(String),
}

impl Expression {
    /// Its text in `regex` syntax, which has no way to write a letter of several characters.
    pub fn to_regex(&self) -> Option<String> {
        let mut text = String::new();
        let mut pending = vec![Piece::Node(self.root(), Binding::Union)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(piece) => text.push_str(&piece),
                Piece::Node(node, around) => {
                    let (own, pieces) = self.pieces(node)?;
                    pending.extend(bracketed(own < around, pieces).into_iter().rev());
                }
            }
        }
        Some(text)
    }

    fn pieces(&self, id: NodeId) -> Option<(Binding, Vec<Piece>)> {
        let node = self.node(id);
        Some(match (node, node.children()) {
            (Node::Letter(_), _) => (Binding::Atom, vec![Piece::Text(escaped(self.character(id)?))]),
            (Node::Empty | Node::Union(_), []) => (Binding::Atom, vec![text(r"[a&&b]")]),
            (_, []) => (Binding::Atom, vec![text("()")]),
            (&Node::Star(body), _) => (Binding::Repeat, vec![Piece::Node(body, Binding::Atom), text("*")]),
            (Node::Union(_), alternatives) => self.union_pieces(alternatives),
            (_, factors) => self.concat_pieces(factors),
        })
    }

    fn union_pieces(&self, alternatives: &[NodeId]) -> (Binding, Vec<Piece>) {
        let is_epsilon = |id: NodeId| *self.node(id) == Node::Epsilon;
        let mut letters: Vec<char> = alternatives.iter().filter_map(|&id| self.character(id)).collect();
        letters.sort_unstable();
        letters.dedup();
        let others: Vec<NodeId> = alternatives
            .iter()
            .copied()
            .filter(|&id| !is_epsilon(id) && self.character(id).is_none())
            .collect();
        let is_single = usize::from(!letters.is_empty()) + others.len() == 1;
        let is_optional = alternatives.iter().any(|&id| is_epsilon(id));
        let around = if is_single && is_optional { Binding::Atom } else { Binding::Union };
        let class = (!letters.is_empty()).then(|| Piece::Text(class(&letters)));
        let parts = class.into_iter().chain(others.iter().map(|&id| Piece::Node(id, around)));
        let pieces: Vec<Piece> = parts.flat_map(|part| [text("|"), part]).skip(1).collect();
        if is_optional {
            (Binding::Repeat, bracketed(!is_single, pieces).into_iter().chain([text("?")]).collect())
        } else {
            (if others.is_empty() { Binding::Atom } else { Binding::Union }, pieces)
        }
    }

    fn concat_pieces(&self, factors: &[NodeId]) -> (Binding, Vec<Piece>) {
        let mut pieces = Vec::new();
        // The factors from `plain` on are not yet written.
        let (mut plain, mut at) = (0, 0);
        let write = |factors: &[NodeId], pieces: &mut Vec<Piece>| {
            pieces.extend(factors.iter().map(|&id| Piece::Node(id, Binding::Concat)));
        };
        while let Some(&factor) = factors.get(at) {
            at += 1;
            let Node::Star(body) = self.node(factor) else { continue };
            let once =
                if let Node::Concat(parts) = self.node(*body) { parts } else { std::slice::from_ref(body) };
            if let Some(before) = factors[plain..at - 1].strip_suffix(once) {
                write(before, &mut pieces);
            } else if factors[at..].starts_with(once) {
                write(&factors[plain..at - 1], &mut pieces);
                at += once.len();
            } else {
                continue;
            }
            pieces.extend([Piece::Node(*body, Binding::Atom), text("+")]);
            plain = at;
        }
        write(&factors[plain..], &mut pieces);
        (Binding::Concat, pieces)
    }

    fn character(&self, id: NodeId) -> Option<char> {
        let Node::Letter(letter) = self.node(id) else { return None };
        letter.parse().ok()
    }
}

fn text(text: &str) -> Piece {
    Piece::Text(text.to_owned())
}

fn bracketed(is_needed: bool, pieces: Vec<Piece>) -> Vec<Piece> {
    if is_needed { [text("(")].into_iter().chain(pieces).chain([text(")")]).collect() } else { pieces }
}

/// One of some ascending characters, as in `[a-dx]`.
fn class(letters: &[char]) -> String {
    let runs = letters.chunk_by(|&one, &next| u32::from(one) + 1 == u32::from(next));
    let runs = runs.map(|run| match *run {
        [first, _, .., last] => format!("{}-{}", escaped(first), escaped(last)),
        _ => run.iter().map(|&letter| escaped(letter)).collect(),
    });
    let inside: String = runs.collect();
    if letters.len() == 1 { inside } else { format!("[{inside}]") }
}

fn escaped(letter: char) -> String {
    if letter.is_whitespace() || letter.is_control() {
        format!("\\x{{{:x}}}", u32::from(letter))
    } else {
        ::regex_syntax::escape(letter.encode_utf8(&mut [0; 4]))
    }
}
