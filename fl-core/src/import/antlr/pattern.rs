//! Lexer rules as patterns, with their fragments written out and their non-greedy loops rewritten.

use rustc_hash::FxHashMap;

use super::syntax::{Branch, Definition, Form, Node, is_token, spell};
use super::{left_out, unsupported, within};
use crate::grammar::Count;
use crate::{Diagnostic, Diagnostics, Limit, Limits, Span};

pub(super) struct Patterns<'a> {
    pub(super) rules: FxHashMap<&'a str, &'a Definition>,
    pub(super) limits: &'a Limits,
    pub(super) warnings: &'a mut Diagnostics,
    /// The rules being written out.
    pub(super) open: Vec<&'a str>,
    pub(super) size: usize,
}

impl<'a> Patterns<'a> {
    /// With `stop`, an alternative that is one character of a set does not match that character.
    pub(super) fn choice(
        &mut self,
        branches: &'a [Branch],
        depth: usize,
        stop: Option<&str>,
    ) -> Result<String, Diagnostic> {
        let mut parts = vec![];
        for branch in branches {
            parts.push(match &branch.nodes[..] {
                [only] => self.node(only, depth, stop)?,
                nodes => self.sequence(nodes, depth)?,
            });
        }
        Ok(if parts.len() == 1 { parts.concat() } else { format!("(?:{})", parts.join("|")) })
    }

    fn sequence(&mut self, nodes: &'a [Node], depth: usize) -> Result<String, Diagnostic> {
        let mut out = String::new();
        for (at, node) in nodes.iter().enumerate() {
            let Form::Repeat { item, count: count @ (Count::ZeroOrMore | Count::OneOrMore), lazy: true } =
                &node.form
            else {
                out += &self.node(node, depth, None)?;
                continue;
            };
            let is_any = matches!(item.form, Form::Any);
            let is_optional = |node: &Node| matches!(node.form, Form::Repeat { count: Count::Optional, .. });
            let end = match &nodes[at + 1..] {
                // The dot covers whatever is optional before the end.
                [between @ .., end] if between.iter().all(|it| is_any && is_optional(it)) => self.text(end),
                _ => None,
            };
            if *count == Count::OneOrMore {
                out += &self.node(item, depth, None)?;
            }
            return Ok(out
                + &match end {
                    Some(end) if is_any => self.through(end, node.span)?,
                    Some(end) if end.chars().count() == 1 => {
                        self.warnings
                            .push(left_out("the order of the choices in a non-greedy loop", node.span));
                        format!("(?:{})*{}", self.node(item, depth, Some(&spell(end)))?, spell(end))
                    }
                    _ => return Err(unsupported("this non-greedy loop", node.span)),
                });
        }
        Ok(out)
    }

    fn text(&self, node: &'a Node) -> Option<&'a str> {
        match &node.form {
            Form::Text(text) => Some(text.as_str()).filter(|text| !text.is_empty()),
            Form::Name(name) => literal(&self.rules.get(name.as_str())?.branches),
            _ => None,
        }
    }

    fn node(&mut self, node: &'a Node, depth: usize, stop: Option<&str>) -> Result<String, Diagnostic> {
        let less = |class: String| stop.map_or(class.clone(), |stop| format!("[{class}--{stop}]"));
        self.spend(1, depth, node.span)?;
        Ok(match &node.form {
            Form::Text(text) => {
                self.spend(text.len(), depth, node.span)?;
                spell(text)
            }
            Form::Class(_) | Form::Not(_) | Form::Any => less(self.class(node, depth)?),
            Form::Group(branches) => self.choice(branches, depth + 1, stop)?,
            Form::Name(name) if name == "EOF" => {
                self.warnings.push(left_out("the choice of `EOF` in a lexer rule", node.span));
                r"[^\s\S]".to_owned()
            }
            Form::Name(name) => {
                let rule = self.rule(name, node.span)?;
                let differs =
                    self.open.last().is_some_and(|outer| self.rules[outer].ignore_case != rule.ignore_case);
                self.open.push(name);
                let inside = self.choice(&rule.branches, depth + 1, stop)?;
                self.open.pop();
                if differs {
                    format!("(?{}i:{inside})", if rule.ignore_case { "" } else { "-" })
                } else {
                    inside
                }
            }
            Form::Repeat { lazy: true, .. } => return Err(unsupported("this non-greedy loop", node.span)),
            Form::Repeat { item, count, .. } => {
                let mark = match count {
                    Count::Optional => '?',
                    Count::ZeroOrMore => '*',
                    Count::OneOrMore => '+',
                };
                format!("(?:{}){mark}", self.node(item, depth, None)?)
            }
        })
    }

    fn class(&mut self, node: &'a Node, depth: usize) -> Result<String, Diagnostic> {
        self.spend(if let Form::Class(class) = &node.form { class.len() } else { 1 }, depth, node.span)?;
        let refused = || unsupported("`~` of more than single characters", node.span);
        let branches = match &node.form {
            Form::Any => return Ok(r"[\s\S]".to_owned()),
            Form::Class(class) => return Ok(class.clone()),
            Form::Text(text) if text.chars().count() == 1 => return Ok(spell(text)),
            Form::Not(inner) => return Ok(format!("[^{}]", self.class(inner, depth + 1)?)),
            Form::Group(branches) => branches,
            Form::Name(name) => &self.rule(name, node.span)?.branches,
            _ => return Err(refused()),
        };
        let member = |branch: &'a Branch| match &branch.nodes[..] {
            [only] => self.class(only, depth + 1),
            _ => Err(refused()),
        };
        branches.iter().map(member).collect()
    }

    fn rule(&self, name: &str, span: Span) -> Result<&'a Definition, Diagnostic> {
        if self.open.contains(&name) {
            return Err(unsupported(&format!("the recursive lexer rule `{name}`"), span));
        }
        self.rules.get(name).copied().filter(|_| is_token(name)).ok_or_else(|| undefined(name, span))
    }

    fn spend(&mut self, size: usize, depth: usize, span: Span) -> Result<(), Diagnostic> {
        self.size += size;
        within(self.limits, Limit::Nesting, depth, span)?;
        within(self.limits, Limit::FragmentSize, self.size, span)
    }

    /// Any text up to and with the first `end`: state elimination on the automaton of Knuth, Morris and Pratt.
    fn through(&mut self, end: &str, span: Span) -> Result<String, Diagnostic> {
        let end: Vec<char> = end.chars().collect();
        let last = end.len();
        self.spend(last.saturating_pow(3).min(u32::MAX as usize / 2), 0, span)?;
        let mut edges = vec![vec![Vec::<String>::new(); last + 1]; last];
        for (from, row) in edges.iter_mut().enumerate() {
            let mut onward = String::new();
            for to in (1..=from + 1).rev() {
                let next = spell(&end[to - 1].to_string());
                if end[..from].ends_with(&end[..to - 1]) && !row.iter().flatten().any(|it| *it == next) {
                    onward += &next;
                    row[to].push(next);
                }
            }
            row[0].push(format!("[^{onward}]"));
        }
        let any = |paths: &[String]| format!("(?:{})", paths.join("|"));
        let star = |paths: &[String]| if paths.is_empty() { String::new() } else { any(paths) + "*" };
        for gone in (1..last).rev() {
            let row = std::mem::take(&mut edges[gone]);
            let into = any(&edges[gone - 1][gone]) + &star(&row[gone]);
            for to in (0..gone).chain([last]).filter(|&to| !row[to].is_empty()) {
                let path = into.clone() + &any(&row[to]);
                self.spend(path.len(), 0, span)?;
                edges[gone - 1][to].push(path);
            }
        }
        Ok(star(&edges[0][0]) + &any(&edges[0][last]))
    }
}

/// The text of a rule that is one literal.
pub(super) fn literal(branches: &[Branch]) -> Option<&str> {
    let [branch] = branches else { return None };
    let [Node { form: Form::Text(text), .. }] = &branch.nodes[..] else { return None };
    Some(text.as_str()).filter(|text| !text.is_empty())
}

pub(super) fn undefined(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error("undefined-name", format!("no rule that can stand here defines `{name}`"))
        .with_label(span, "")
}
