//! Named fragments of patterns: each `(?&Name)` is replaced by the fragment's text, in a group.
//!
//! `(?&Name)` is as long as the group `(?:Name)`. With that change a pattern parses on its own, which
//! tells references from look-alikes in classes, escapes and comments, and puts its errors in their
//! true places. Fragments are then written out, each after all that it uses.

use std::convert::Infallible;
use std::ops::Range;

use regex_syntax::ast::{self, Ast};
use rustc_hash::{FxHashMap, FxHashSet};

use super::resolve::{SUGGESTIONS, defined_twice};
use super::syntax::File;
use crate::components::tarjan;
use crate::grammar::{Grammar, Pattern, Token};
use crate::lexer::pattern;
use crate::sort::Sort;
use crate::suggest::nearest;
use crate::{Diagnostic, Diagnostics, Limit, Span};

const OPENING: &str = "(?&";

/// Writes out the fragments of `file` in the patterns of `grammar`.
pub(super) fn expand(grammar: &mut Grammar, file: &File, diagnostics: &mut Diagnostics) {
    let refers = |token: &Token| matches!(&token.pattern, Pattern::Regex(text) if text.contains(OPENING));
    let users: Vec<usize> = (0..grammar.tokens.len()).filter(|&at| refers(&grammar.tokens[at])).collect();
    if users.is_empty() && file.fragments.is_empty() {
        return;
    }
    let mut names = FxHashMap::default();
    for (index, (name, _)) in file.fragments.iter().enumerate() {
        let first = *names.entry(name.text.as_str()).or_insert(index);
        if first != index {
            diagnostics
                .push(defined_twice(name, file.fragments[first].0.span).with_help("rename one of them"));
        }
    }
    let used = vec![false; file.fragments.len()];
    let unreadable = file.unreadable.iter().map(|name| name.text.as_str()).collect();
    let mut expander = Expander { grammar, file, diagnostics, names, unreadable, used, bytes: 0 };
    let fragments = expander.fragments();
    let write = |&at: &usize| expander.read(&expander.grammar.tokens[at])?.write(&fragments, &mut expander);
    let texts: Vec<Option<String>> = users.iter().map(write).collect();
    expander.report_unused();
    for (at, text) in users.into_iter().zip(texts) {
        let token = &mut grammar.tokens[at];
        if token.name.is_none() && token.display.is_none() {
            token.display = Some(token.describe());
        }
        // A pattern in error gives way to one that can cause no further error.
        token.priority = if text.is_some() { token.priority } else { i32::MAX };
        token.pattern = Pattern::Regex(text.unwrap_or_else(|| format!("\\x00{at}\\x00")));
        token.text_span = None;
    }
}

/// A pattern that is sound but for its references.
struct Template {
    text: String,
    span: Span,
    /// Each reference in `text`, with its fragment and its place in the source.
    references: Vec<(Range<usize>, usize, Span)>,
}

impl Template {
    /// The text with `fragments` written out, unless one of them is in error or it is too large.
    fn write(&self, fragments: &[Option<String>], expander: &mut Expander<'_>) -> Option<String> {
        let (mut text, mut end) = (String::new(), 0);
        for (range, fragment, _) in &self.references {
            let group = fragments[*fragment].as_ref()?;
            expander.spend(group.len(), self.span)?;
            text += &self.text[std::mem::replace(&mut end, range.end)..range.start];
            text += group;
        }
        Some(text + &self.text[end..])
    }
}

/// A pattern as a group that means the same wherever it stands: a `(?x)` outside does not reach
/// in, and a comment of its own `(?x)` ends before the bracket.
fn group(text: &str) -> String {
    let flags = if text.contains(|c: char| c == '#' || c.is_whitespace()) { "-x" } else { "" };
    let end = if text.contains('#') && text.contains("(?") { "(?x)\n" } else { "" };
    format!("(?{flags}:{text}{end})")
}

struct Expander<'a> {
    grammar: &'a Grammar,
    file: &'a File,
    diagnostics: &'a mut Diagnostics,
    names: FxHashMap<&'a str, usize>,
    unreadable: FxHashSet<&'a str>,
    used: Vec<bool>,
    /// How much has been written out.
    bytes: usize,
}

impl Expander<'_> {
    /// Each fragment as a group with no references, unless it is in error.
    fn fragments(&mut self) -> Vec<Option<String>> {
        let declared = &self.file.fragments;
        let templates: Vec<_> = declared.iter().map(|(_, quoted)| self.read(&quoted.token())).collect();
        let references = |at: usize| templates[at].iter().flat_map(|template| &template.references);
        let mut groups = vec![None; declared.len()];
        for mut component in tarjan(declared.len(), |at| references(at).map(|reference| reference.1)) {
            component.arrange();
            let first = component[0];
            let name = |at: usize| &declared[at].0.text;
            match references(first).find(|reference| component.binary_search(&reference.1).is_ok()) {
                Some(&(_, next, span)) => self.diagnostics.push(
                    Diagnostic::error(
                        "fragment-cycle",
                        format!("the fragment `{}` uses itself", name(first)),
                    )
                    .with_label(span, if next == first { "here" } else { "this leads back to it" })
                    .with_help("a pattern cannot be recursive: repeat with `*`, or write a rule"),
                ),
                None => {
                    let text = templates[first].as_ref().and_then(|template| template.write(&groups, self));
                    groups[first] = text.as_deref().map(group);
                }
            }
        }
        groups
    }

    /// Checks the pattern of `token` and looks up its references.
    fn read(&mut self, token: &Token) -> Option<Template> {
        let span = token.pattern_span;
        let Pattern::Regex(text) = &token.pattern else {
            let text = regex_syntax::escape(token.literal()?);
            return Some(Template { text, span, references: Vec::new() });
        };
        let (mut masked, found) = (text.clone(), candidates(text));
        found.iter().for_each(|range| masked.replace_range(range.start + 2..range.start + 3, ":"));
        // `pattern::parse` reports a pattern that is too long or not sound.
        let ast =
            self.grammar.limits.check(Limit::PatternSize, masked.len()).ok().and_then(|()| {
                ast::parse::ParserBuilder::new().nest_limit(u32::MAX).build().parse(&masked).ok()
            });
        let Ok(shape) = ast.map_or(Ok(Shape::default()), |ast| ast::visit(&ast, Shape::default()));
        let masked = Token { pattern: Pattern::Regex(masked), ..token.clone() };
        let mut sound = pattern::parse(&masked, self.grammar, self.diagnostics).is_some();
        let mut references = Vec::new();
        for range in found {
            let name = &text[range.start + OPENING.len()..range.end - 1];
            let place = token.text_span.map_or(span, |text| {
                Span::new(text.file(), text.range().start + range.start..text.range().start + range.end)
            });
            let fragment = self.names.get(name).copied();
            fragment.inspect(|&fragment| self.used[fragment] = true);
            match (shape.groups.contains(&range.start), fragment) {
                (true, Some(fragment)) => references.push((range, fragment, place)),
                (true, None) => {
                    sound = false;
                    self.report_undefined(name, place);
                }
                (false, Some(_)) if shape.classes.iter().any(|class| class.contains(&range.start)) => {
                    self.diagnostics.push(
                        Diagnostic::error("bad-pattern", "a fragment cannot stand in a class")
                            .with_label(place, "between `[` and `]`, these are plain characters")
                            .with_help(format!("write a choice, such as `(?:(?&{name})|[_])`")),
                    );
                }
                (false, _) => {}
            }
        }
        sound.then(|| Template { text: text.clone(), span, references })
    }

    fn spend(&mut self, bytes: usize, span: Span) -> Option<()> {
        let limits = &self.grammar.limits;
        limits.check(Limit::FragmentSize, self.bytes).ok()?;
        self.bytes += bytes;
        let report = |exceeded| {
            let error = Diagnostic::from(exceeded).with_label(span, "reached while writing out this pattern");
            self.diagnostics.push(error);
        };
        limits.check(Limit::FragmentSize, self.bytes).map_err(report).ok()
    }

    fn report_undefined(&mut self, name: &str, span: Span) {
        if self.file.truncated || self.unreadable.contains(name) {
            return;
        }
        let mut error = Diagnostic::error("undefined-name", format!("the fragment `{name}` is not defined"))
            .with_label(span, "no fragment has this name");
        if self.diagnostics.len() < SUGGESTIONS {
            error.help.push(match nearest(name, self.file.fragments.iter().map(|(name, _)| &*name.text)) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("define it with `fragment {name} = r\"...\";`"),
            });
        }
        self.diagnostics.push(error);
    }

    fn report_unused(&mut self) {
        for ((name, _), _) in self.file.fragments.iter().zip(&self.used).filter(|(_, used)| !**used) {
            let (text, span) = (&name.text, name.span);
            if !self.file.is_imported(span) && !self.diagnostics.has_errors() {
                self.diagnostics.push(
                    Diagnostic::warning("unused-fragment", format!("the fragment `{text}` is never used"))
                        .with_label(span, "")
                        .with_help(format!("use it in a pattern as `(?&{text})`, or remove it")),
                );
            }
        }
    }
}

/// Every `(?&Name)` in `text`, whatever surrounds it.
fn candidates(text: &str) -> Vec<Range<usize>> {
    let whole = |(start, _): (usize, &str)| {
        let rest = &text[start + OPENING.len()..];
        let length = rest.find(|c: char| !c.is_alphanumeric() && c != '_')?;
        (length > 0 && rest[length..].starts_with(')')).then_some(start..start + OPENING.len() + length + 1)
    };
    text.match_indices(OPENING).filter_map(whole).collect()
}

/// Where the groups of a pattern start, and where its classes are.
#[derive(Default)]
struct Shape {
    groups: FxHashSet<usize>,
    classes: Vec<Range<usize>>,
}

impl ast::Visitor for Shape {
    type Output = Self;
    type Err = Infallible;

    fn finish(self) -> Result<Self, Infallible> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        let span = ast.span();
        match ast {
            Ast::Group(_) => self.groups.extend([span.start.offset]),
            Ast::ClassBracketed(_) => self.classes.push(span.start.offset..span.end.offset),
            _ => {}
        }
        Ok(())
    }
}
