//! Lexer rules as patterns, with the rules that they use written out.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use super::quoted::{NOTHING, spell};
use super::syntax::{Branch, Definition, Form, Node};
use super::{left_out, nongreedy, too_large, undefined, unsupported, within};
use crate::grammar::{Count, Extension, Pattern, Token};
use crate::{Diagnostic, Diagnostics, Limit, Limits, Span};

/// How many times a recursive rule is written out inside itself, where it is no nested token.
const UNROLLED: usize = 4;
/// Such a rule may use up one part in so many of a limit.
const SHARES: usize = 40;

pub(super) struct Patterns<'a> {
    rules: FxHashMap<&'a str, &'a Definition>,
    limits: &'a Limits,
    /// Whether rules that do not say ignore case.
    ignore_case: bool,
    /// The rules being written out, outermost first.
    open: Vec<&'a Definition>,
    size: usize,
    /// Whether the current token has a non-greedy loop or `EOF`.
    is_ordered: bool,
    /// Where its recursion is cut off.
    cut: Option<Span>,
    /// How deep that may go.
    unrolled: usize,
}

/// How tightly a piece of a pattern binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Atom,
}

struct Piece(String, Binding);

impl Piece {
    fn at_least(self, binding: Binding) -> String {
        if self.1 < binding { format!("({})", self.0) } else { self.0 }
    }
}

impl<'a> Patterns<'a> {
    pub(super) fn new(rules: &[&'a Definition], ignore_case: bool, limits: &'a Limits) -> Self {
        let rules = rules.iter().map(|&rule| (&*rule.name.text, rule)).collect();
        Self {
            rules,
            limits,
            ignore_case,
            open: vec![],
            size: 0,
            is_ordered: false,
            cut: None,
            unrolled: UNROLLED,
        }
    }

    fn ignores_case(&self, rule: &Definition) -> bool {
        rule.ignore_case.unwrap_or(self.ignore_case)
    }

    /// A token that matches what `rule` does, unless that is no character at all.
    pub(super) fn token(
        &mut self,
        rule: &'a Definition,
        warnings: &mut Diagnostics,
    ) -> Result<Option<Token>, Diagnostic> {
        let span = rule.name.span;
        let literal =
            |text: &str| with_case(Pattern::Literal(text.to_owned()), self.ignores_case(rule), span);
        if let Some(text) = only_text(&rule.branches) {
            return Ok(Some(literal(text)));
        }
        if let Some((opener, closer)) = self.nested(rule) {
            return Ok(Some(Token {
                extension: Some(Extension::Nested(closer.to_owned())),
                ..literal(opener)
            }));
        }
        let (size, mut found) = (self.size, Diagnostics::new());
        self.unrolled = UNROLLED;
        let token = loop {
            match self.written_out(rule, &mut found) {
                // What is too large may fit with less recursion.
                Err(error) if error.code == "limit" && self.cut.is_some() && self.unrolled > 0 => {
                    (self.size, self.unrolled) = (size, self.unrolled / 2);
                }
                token => break token?,
            }
        };
        if let Some(cut) = self.cut {
            let what = format!("in `{}`, recursion more than {} deep", rule.name.text, self.unrolled);
            warnings.push(left_out(&what, cut).with_help("in a .fl file, a `#[callback]` can match it all"));
        }
        warnings.extend(found);
        Ok(token)
    }

    fn written_out(
        &mut self,
        rule: &'a Definition,
        warnings: &mut Diagnostics,
    ) -> Result<Option<Token>, Diagnostic> {
        (self.open, self.is_ordered, self.cut) = (vec![rule], false, None);
        let (span, pattern) = (rule.name.span, self.choice(&rule.branches, 0)?.0);
        let mut limits = self.limits.clone();
        if self.cut.is_some() && self.unrolled > 0 {
            // Recursion gets only a share of each limit, so that there is room for the other tokens.
            within(&limits, Limit::FragmentSize, pattern.len().saturating_mul(SHARES), span)?;
            for limit in [Limit::States, Limit::ExpressionSize] {
                limits.set(limit, limits.get(limit).div_ceil(SHARES));
            }
        }
        let ignore_case = self.ignores_case(rule);
        let hir = parse(&pattern, ignore_case).map_err(|reason| {
            unsupported(&format!("a set in `{}`", rule.name.text), span).with_note(reason)
        })?;
        if !self.is_ordered && hir.properties().minimum_len().is_some_and(|length| length > 0) {
            return Ok(Some(with_case(Pattern::Regex(pattern), ignore_case, span)));
        }
        let rewritten = nongreedy::rewrite(&hir, &limits).map_err(|exceeded| too_large(exceeded, span))?;
        if rewritten.loses_end {
            warnings.push(left_out(&format!("a match of `{}` that ends in `EOF`", rule.name.text), span));
        } else if hir.properties().minimum_len() == Some(0) {
            warnings.push(left_out(&format!("the empty match of `{}`", rule.name.text), span));
        }
        Ok(rewritten.pattern.map(|pattern| Token::new(Pattern::Regex(pattern), span)))
    }

    /// The ends of a rule like `C : '/*' (C | .)*? '*/'`, or of one that only calls such a rule.
    fn nested(&self, outer: &'a Definition) -> Option<(&'a str, &'a str)> {
        let called = |node: &Node| match &node.form {
            Form::Name(name) => self.rules.get(name.as_str()).copied(),
            _ => None,
        };
        let text = |node: &'a Node| match &node.form {
            Form::Text(text) => Some(text.as_str()),
            _ => only_text(&called(node)?.branches),
        };
        let rule = only_node(&outer.branches).and_then(called).unwrap_or(outer);
        let [Branch { nodes, .. }] = &rule.branches[..] else { return None };
        let [opener, Node { form: Form::Repeat { item, count: Count::ZeroOrMore, lazy }, .. }, closer] =
            &nodes[..]
        else {
            return None;
        };
        let Form::Group(choices) = &item.form else { return None };
        let [one, other] = &choices[..] else { return None };
        let ([one], [other], opener, closer) =
            (&one.nodes[..], &other.nodes[..], text(opener)?, text(closer)?)
        else {
            return None;
        };
        let recurs = |node| called(node).is_some_and(|it| it.name == rule.name || it.name == outer.name);
        let is_filler = |node: &Node| match &node.form {
            Form::Any => *lazy,
            Form::Not(inner) => {
                let ends = [opener, closer].map(|end| end.chars().map(spell).collect::<String>());
                let same =
                    |set: &str| parse(set, false).is_ok_and(|set| parse(&ends.join("|"), false) == Ok(set));
                matches!(&inner.form, Form::Class(set) if same(set))
            }
            _ => false,
        };
        let has_case =
            self.ignores_case(rule) && opener.chars().chain(closer.chars()).any(char::is_alphabetic);
        let fits = recurs(one) && is_filler(other) || is_filler(one) && recurs(other);
        (fits && opener != closer && !has_case).then_some((opener, closer))
    }

    fn choice(&mut self, branches: &'a [Branch], depth: usize) -> Result<Piece, Diagnostic> {
        let mut choices = vec![];
        for branch in branches {
            let pieces = branch.nodes.iter().map(|node| self.node(node, depth));
            let mut pieces = pieces.collect::<Result<Vec<_>, _>>()?;
            choices.push(match pieces.len() {
                1 => pieces.remove(0),
                _ => Piece(
                    pieces.into_iter().map(|it| it.at_least(Binding::Sequence)).collect(),
                    Binding::Sequence,
                ),
            });
        }
        Ok(match choices.len() {
            1 => choices.remove(0),
            _ => Piece(choices.into_iter().map(|it| it.0).collect::<Vec<_>>().join("|"), Binding::Choice),
        })
    }

    fn node(&mut self, node: &'a Node, depth: usize) -> Result<Piece, Diagnostic> {
        self.spend(1, depth, node.span)?;
        Ok(match &node.form {
            Form::Text(text) => {
                self.spend(text.len(), depth, node.span)?;
                let binding = if text.chars().count() == 1 { Binding::Atom } else { Binding::Sequence };
                Piece(text.chars().map(spell).collect(), binding)
            }
            Form::Class(_) | Form::Not(_) | Form::Any => {
                let members = self.members(node, depth)?;
                let class = match &node.form {
                    Form::Class(class) => class.clone(),
                    _ => members,
                };
                Piece(class, Binding::Atom)
            }
            Form::Group(branches) => self.choice(branches, depth + 1)?,
            Form::Name(name) if name == "EOF" => {
                self.is_ordered = true;
                Piece(r"\z".to_owned(), Binding::Atom)
            }
            Form::Name(name) => self.call(self.rule(name, node.span)?, depth, node.span)?,
            Form::Repeat { item, count, lazy } => {
                self.is_ordered |= lazy;
                let mark = match count {
                    Count::Optional => '?',
                    Count::ZeroOrMore => '*',
                    Count::OneOrMore => '+',
                };
                let item = self.node(item, depth)?.at_least(Binding::Atom);
                Piece(format!("{item}{mark}{}", if *lazy { "?" } else { "" }), Binding::Sequence)
            }
        })
    }

    fn call(&mut self, rule: &'a Definition, depth: usize, span: Span) -> Result<Piece, Diagnostic> {
        if self.open.iter().filter(|open| open.name == rule.name).count() > self.unrolled {
            self.cut.get_or_insert(span);
            return Ok(Piece(NOTHING.to_owned(), Binding::Atom));
        }
        let ignore_case = self.ignores_case(rule);
        let differs = self.open.last().is_some_and(|outer| self.ignores_case(outer) != ignore_case);
        self.open.push(rule);
        let inside = self.choice(&rule.branches, depth + 1)?;
        self.open.pop();
        let flag = if ignore_case { "i" } else { "-i" };
        Ok(if differs { Piece(format!("(?{flag}:{})", inside.0), Binding::Atom) } else { inside })
    }

    /// The characters of a set, as they are written inside a class.
    fn members(&mut self, node: &'a Node, depth: usize) -> Result<String, Diagnostic> {
        self.spend(if let Form::Class(class) = &node.form { class.len() } else { 1 }, depth, node.span)?;
        let refused = || unsupported("`~` of more than single characters", node.span);
        let branches = match &node.form {
            Form::Any => return Ok(r"[\s\S]".to_owned()),
            Form::Class(class) if class == NOTHING => return Ok(class.clone()),
            Form::Class(class) => return Ok(class[1..class.len() - 1].to_owned()),
            Form::Text(text) if text.chars().count() == 1 => return Ok(text.chars().map(spell).collect()),
            Form::Not(inner) => return Ok(format!("[^{}]", self.members(inner, depth + 1)?)),
            Form::Group(branches) => branches,
            Form::Name(name) => &self.rule(name, node.span)?.branches,
            _ => return Err(refused()),
        };
        let member = |branch: &'a Branch| match &branch.nodes[..] {
            [only] => self.members(only, depth + 1),
            _ => Err(refused()),
        };
        branches.iter().map(member).collect()
    }

    fn rule(&self, name: &str, span: Span) -> Result<&'a Definition, Diagnostic> {
        self.rules.get(name).copied().ok_or_else(|| undefined(name, span, self.rules.keys().copied()))
    }

    fn spend(&mut self, size: usize, depth: usize, span: Span) -> Result<(), Diagnostic> {
        self.size += size;
        within(self.limits, Limit::Nesting, depth, span)?;
        within(self.limits, Limit::FragmentSize, self.size, span)
    }
}

/// The meaning of a pattern, or what is wrong with it. Its depth is bounded when it is written.
pub(super) fn parse(pattern: &str, ignore_case: bool) -> Result<Hir, String> {
    let mut parser = ParserBuilder::new().nest_limit(u32::MAX).case_insensitive(ignore_case).build();
    parser.parse(pattern).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    })
}

/// A token that is marked as ignoring case only where that makes a difference.
pub(super) fn with_case(pattern: Pattern, ignore_case: bool, span: Span) -> Token {
    let ignore_case = ignore_case
        && match &pattern {
            Pattern::Regex(text) => parse(text, true) != parse(text, false),
            Pattern::Literal(text) | Pattern::Bytes(text) => text.to_lowercase() != text.to_uppercase(),
        };
    Token { ignore_case, ..Token::new(pattern, span) }
}

fn only_node(branches: &[Branch]) -> Option<&Node> {
    let [Branch { nodes, .. }] = branches else { return None };
    nodes.first().filter(|_| nodes.len() == 1)
}

/// The text of a rule that is one literal.
pub(super) fn only_text(branches: &[Branch]) -> Option<&str> {
    match &only_node(branches)?.form {
        Form::Text(text) => Some(text),
        _ => None,
    }
}
