//! A grammar that comes in pieces, as the attributes of Rust types give it.
//!
//! Each piece is parsed on its own and moved to the places that its words came from. The pieces then
//! make one syntax tree, which is resolved as that of a file is.

use std::ops::Range;

use super::{parse, resolve, syntax};
use crate::grammar::{Code, Grammar, Name, Token};
use crate::{Diagnostics, Limits, Span};

/// Text in the notation of `.fl` files, and where each of its words was written.
#[derive(Debug, Clone, Default)]
pub struct Fragment {
    text: String,
    words: Vec<(Range<usize>, Span)>,
    /// The place of the whole, which stands in if there are no words.
    whole: Span,
}

impl Fragment {
    /// No words yet, at `whole`.
    pub fn new(whole: Span) -> Self {
        Self { whole, ..Self::default() }
    }

    /// Adds a word, and a space unless the next one `touches` it.
    pub fn push(&mut self, word: &str, span: Span, touches: bool) {
        self.words.push((self.text.len()..self.text.len() + word.len(), span));
        self.text += word;
        self.text += if touches { "" } else { " " };
    }

    fn word_at(&self, offset: usize) -> Option<&(Range<usize>, Span)> {
        self.words.get(self.words.partition_point(|word| word.0.start <= offset).saturating_sub(1))
    }

    /// Moves `span` from the text to the words that it touches.
    fn place(&self, span: &mut Span) {
        let Range { start, end } = span.range();
        let ends = self.word_at(start).zip(self.word_at(end.saturating_sub(1).max(start)));
        *span = ends.map_or(self.whole, |(first, last)| first.1.to(last.1));
    }

    /// The place of a part of a word, if the word's span counts its bytes.
    fn place_within(&self, part: Span) -> Option<Span> {
        let (word, span) = self.word_at(part.range().start)?;
        let start = span.range().start + part.range().start - word.start;
        (word.len() == span.range().len()).then(|| Span::new(span.file(), start..start + part.range().len()))
    }

    fn parse<T>(&self, parse: fn(&str, &mut Diagnostics) -> T, diagnostics: &mut Diagnostics) -> T {
        let mut found = Diagnostics::new();
        let tree = parse(&self.text, &mut found);
        for mut diagnostic in found {
            diagnostic.labels.iter_mut().for_each(|label| self.place(&mut label.span));
            diagnostics.push(diagnostic);
        }
        tree
    }

    fn place_attributes(&self, attributes: &mut [syntax::Attribute]) {
        for attribute in attributes {
            self.place(&mut attribute.span);
            self.place(&mut attribute.name.span);
            attribute.argument.iter_mut().for_each(|argument| self.place(&mut argument.span));
        }
    }

    fn place_alternatives(&self, alternatives: &mut [syntax::Alternative]) {
        for alternative in alternatives {
            self.place(&mut alternative.span);
            self.place_attributes(&mut alternative.attributes);
            alternative.action.iter_mut().for_each(|action| self.place(&mut action.code.span));
            for item in &mut alternative.items {
                self.place_attributes(&mut item.attributes);
                item.label.iter_mut().for_each(|label| self.place(&mut label.span));
                self.place_expr(&mut item.expr);
            }
        }
    }

    fn place_expr(&self, expr: &mut syntax::Expr) {
        self.place(&mut expr.span);
        match &mut expr.kind {
            syntax::ExprKind::Quoted(quoted) => {
                self.place(&mut quoted.span);
                quoted.text_span = quoted.text_span.and_then(|span| self.place_within(span));
            }
            syntax::ExprKind::Call(call) => {
                self.place(&mut call.name.span);
                for argument in &mut call.arguments {
                    self.place_attributes(&mut argument.attributes);
                    self.place_expr(&mut argument.expr);
                }
            }
            syntax::ExprKind::Group(alternatives) => self.place_alternatives(alternatives),
            syntax::ExprKind::Repeat(repeat) => {
                self.place_expr(&mut repeat.item);
                repeat.separator.iter_mut().for_each(|(separator, _)| self.place_expr(separator));
            }
            syntax::ExprKind::Name(_) | syntax::ExprKind::TooDeep | syntax::ExprKind::Invalid => {}
        }
    }
}

/// The declarations of a grammar, gathered one by one.
#[derive(Default)]
pub struct Pieces(syntax::File);

impl Pieces {
    /// Does what `#![name(value)]` does.
    pub fn set(&mut self, name: Name, value: Code) {
        let span = name.span.to(value.span);
        self.0.attributes.push(syntax::Attribute { name, argument: Some(value), span });
    }

    /// Declares a token or skip. A name that several tokens have stands for any of them.
    pub fn add_token(&mut self, token: Token) {
        self.0.built_tokens.push(token);
    }

    /// Declares a name whose own declaration has been reported, so that using it is no further error.
    pub fn add_unreadable(&mut self, name: Name) {
        self.0.unreadable.push(name);
    }

    /// Declares a rule with no alternatives yet.
    pub fn add_rule(&mut self, name: Name, doc: String, public: bool) {
        let (attributes, alternatives) = Default::default();
        self.0.rules.push(syntax::Rule {
            attributes,
            doc,
            public,
            name,
            parameters: Vec::new(),
            ty: None,
            alternatives,
            intact: true,
        });
    }

    /// Adds the alternatives of `right_side` to the last rule, each with `attributes`, and counts them.
    /// Nothing is added from a fragment that is malformed.
    pub fn add_alternatives(
        &mut self,
        attributes: &Fragment,
        right_side: &Fragment,
        diagnostics: &mut Diagnostics,
    ) -> usize {
        let known = diagnostics.len();
        let mut shared = attributes.parse(parse::attributes, diagnostics);
        attributes.place_attributes(&mut shared);
        let mut alternatives = right_side.parse(parse::right_side, diagnostics);
        right_side.place_alternatives(&mut alternatives);
        let Some(rule) = self.0.rules.last_mut().filter(|_| diagnostics.len() == known) else { return 0 };
        for alternative in &mut alternatives {
            alternative.attributes.splice(..0, shared.iter().cloned());
        }
        let count = alternatives.len();
        rule.alternatives.extend(alternatives);
        count
    }

    /// The grammar, in which each expression that was reported is a group with no alternatives.
    pub fn resolve(&self, overrides: &Limits, diagnostics: &mut Diagnostics) -> Grammar {
        resolve::resolve(&self.0, overrides, diagnostics).grammar
    }
}
