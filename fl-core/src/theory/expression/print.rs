//! Textbook syntax, with as few brackets as the binding of the operators allows.

use std::fmt::{self, Write};

use super::{Expression, Node, NodeId};

/// How tightly the surroundings of a node bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Concat,
    Star,
}

enum Piece {
    Node(NodeId, Binding),
    Text(&'static str),
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(self.root, f)
    }
}

impl Expression {
    /// The text of the part under `node`.
    pub(crate) fn text(&self, node: NodeId) -> String {
        let mut text = String::new();
        self.write(node, &mut text).expect("a string takes any text");
        text
    }

    fn write(&self, node: NodeId, out: &mut impl Write) -> fmt::Result {
        let mut pending = vec![Piece::Node(node, Binding::Union)];
        while let Some(piece) = pending.pop() {
            let (node, around) = match piece {
                Piece::Node(node, around) => (self.node(node), around),
                Piece::Text(text) => {
                    out.write_str(text)?;
                    continue;
                }
            };
            match (node, node.children()) {
                (Node::Letter(letter), _) => write_letter(letter, out)?,
                (Node::Empty | Node::Union(_), []) => out.write_char('∅')?,
                (_, []) => out.write_char('ε')?,
                (&Node::Star(child), _) => {
                    pending.extend([Piece::Text("*"), Piece::Node(child, Binding::Star)])
                }
                (_, &[only]) => pending.push(Piece::Node(only, around)),
                (_, children) => {
                    let is_union = matches!(node, Node::Union(_));
                    let (own, between) =
                        if is_union { (Binding::Union, " ∨ ") } else { (Binding::Concat, "") };
                    if own < around {
                        out.write_char('(')?;
                        pending.push(Piece::Text(")"));
                    }
                    pending.extend(
                        children
                            .iter()
                            .rev()
                            .flat_map(|&child| [Piece::Node(child, own), Piece::Text(between)]),
                    );
                    pending.pop();
                }
            }
        }
        Ok(())
    }
}

fn write_letter(letter: &str, out: &mut impl Write) -> fmt::Result {
    let is_plain = |c: char| c.is_alphanumeric() && !"εϵλ".contains(c);
    if letter.chars().count() == 1 && letter.chars().all(is_plain) {
        out.write_str(letter)
    } else {
        write!(out, "{letter:?}")
    }
}
