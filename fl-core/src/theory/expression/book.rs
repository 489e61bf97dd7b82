//! The reader of textbook syntax. Open brackets wait on a stack in the heap, so any depth will do.

use super::{Expression, Node, NodeId};
use crate::theory::lines::unquote;
use crate::{Diagnostic, FileId, Span};

/// The whole text, or what follows an open bracket.
#[derive(Default)]
struct Group {
    bracket: Option<(char, Span)>,
    alternatives: Vec<NodeId>,
    factors: Vec<NodeId>,
}

impl Expression {
    /// Whether a text is one line of letters and operators, apart from comments, as a printed expression is.
    pub fn looks_like(text: &str) -> bool {
        let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line));
        let (Some(mut rest), None) = (lines.next(), lines.next()) else { return false };
        while let Some(c) = rest.chars().next() {
            let length = match c {
                '"' => unquote(rest, FileId::default(), 0).map_or(0, |(_, length)| length),
                _ if c.is_alphanumeric()
                    && rest[c.len_utf8()..]
                        .strip_prefix(' ')
                        .is_some_and(|it| it.starts_with(char::is_alphanumeric)) =>
                {
                    0
                }
                _ if c.is_alphanumeric() || "∨|∪*+?(){}∅· ".contains(c) => c.len_utf8(),
                _ => 0,
            };
            if length == 0 {
                return false;
            }
            rest = &rest[length..];
        }
        true
    }

    /// Reads textbook syntax: `∨` or `|`, `*` or `{...}`, `ε` or `λ`, `∅`. `text` is the content of `file`.
    ///
    /// # Errors
    /// The first fault in it.
    pub fn read(text: &str, file: FileId) -> Result<Self, Diagnostic> {
        let (mut tree, mut group, mut outer) = (Self::new(), Group::default(), Vec::new());
        let mut at = 0;
        while let Some(c) = text[at..].chars().next() {
            let (span, rest) = (Span::new(file, at..at + c.len_utf8()), &text[at..]);
            let mut length = c.len_utf8();
            match c {
                '#' if (at == 0 || text[..at].ends_with('\n')) && is_comment(rest) => {
                    length = rest.find('\n').unwrap_or(rest.len())
                }
                _ if c.is_whitespace() || c == '·' => {}
                '∨' | '|' | '∪' => tree.end_alternative(&mut group, span)?,
                '(' | '{' => outer.push(std::mem::replace(
                    &mut group,
                    Group { bracket: Some((c, span)), ..Group::default() },
                )),
                ')' | '}' => {
                    let opening = if c == ')' { '(' } else { '{' };
                    if group.bracket.is_none_or(|(bracket, _)| bracket != opening) {
                        return Err(Diagnostic::syntax(
                            span,
                            format!("`{c}` closes no `{opening}`"),
                            format!("as a letter, write it `\"{c}\"`"),
                        ));
                    }
                    let inner =
                        tree.end_group(std::mem::replace(&mut group, outer.pop().unwrap_or_default()), span)?;
                    group.factors.push(if c == '}' { tree.add(Node::Star(inner)) } else { inner });
                }
                '+' if !rest[1..].trim_start().chars().next().is_none_or(|next| "∨|∪)}".contains(next)) =>
                {
                    let help =
                        "write `|` for a union, `⁺` or `(a+)` for one or more, or `\"+\"` for the letter";
                    return Err(Diagnostic::syntax(
                        span,
                        "`+` here is a union in some books and a repetition in others",
                        help,
                    ));
                }
                '*' | '∗' | '+' | '⁺' | '?' => {
                    let missing = || {
                        Diagnostic::syntax(
                            span,
                            format!("nothing stands before `{c}`"),
                            format!("as a letter, write it `\"{c}\"`"),
                        )
                    };
                    let operand = group.factors.pop().ok_or_else(missing)?;
                    group.factors.push(match c {
                        '?' => tree.optional(operand),
                        '+' | '⁺' => {
                            let star = tree.add(Node::Star(operand));
                            tree.add(Node::Concat(vec![operand, star]))
                        }
                        _ => tree.add(Node::Star(operand)),
                    });
                }
                'ε' | 'λ' | 'ϵ' => group.factors.push(tree.add(Node::Epsilon)),
                '∅' => group.factors.push(tree.add(Node::Empty)),
                '"' | '\'' => {
                    let letter;
                    (letter, length) = unquote(rest, file, at)?;
                    group.factors.push(tree.add(Node::Letter(letter)));
                }
                _ => group.factors.push(tree.add(Node::Letter(c.into()))),
            }
            at += length;
        }
        if let Some((bracket, span)) = group.bracket {
            return Err(Diagnostic::syntax(
                span,
                format!("`{bracket}` is not closed"),
                format!("close it, or write the letter as `\"{bracket}\"`"),
            ));
        }
        tree.root = tree.end_group(group, Span::new(file, at..at))?;
        Ok(tree)
    }

    fn end_alternative(&mut self, group: &mut Group, span: Span) -> Result<(), Diagnostic> {
        if group.factors.is_empty() {
            return Err(Diagnostic::syntax(
                span,
                "expected an expression",
                "write `ε` for the empty word, or `∅` for the empty language",
            ));
        }
        group.alternatives.push(self.join(Node::Concat, std::mem::take(&mut group.factors)));
        Ok(())
    }

    fn end_group(&mut self, mut group: Group, span: Span) -> Result<NodeId, Diagnostic> {
        self.end_alternative(&mut group, span)?;
        Ok(self.join(Node::Union, group.alternatives))
    }

    /// The operator on the operands, or the only operand.
    pub(crate) fn join(&mut self, operator: fn(Vec<NodeId>) -> Node, operands: Vec<NodeId>) -> NodeId {
        if let [only] = operands[..] { only } else { self.add(operator(operands)) }
    }

    pub(super) fn optional(&mut self, operand: NodeId) -> NodeId {
        let epsilon = self.add(Node::Epsilon);
        self.add(Node::Union(vec![operand, epsilon]))
    }
}

fn is_comment(line: &str) -> bool {
    line.strip_prefix('#').is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace))
}
