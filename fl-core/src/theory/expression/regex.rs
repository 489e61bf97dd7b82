//! The reader of `regex` syntax. A pattern matches whole words, and its letters are characters.
//!
//! Classes become unions and counted repetitions become concatenations. `Limit::Nesting` bounds the depth.

use regex_syntax::ast;
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Class, Hir, HirKind, Look, Repetition};

use super::{Expression, Node, NodeId};
use crate::lexer::bounds;
use crate::{Diagnostic, FileId, Limit, Limits, Span};

impl Expression {
    /// Reads `regex` syntax. `text` is the content of `file`. With an alphabet, `.` and classes hold only its letters.
    ///
    /// # Errors
    /// A fault in the pattern, an assertion other than an outer `^` or `$`, or a limit.
    pub fn read_regex(
        text: &str,
        file: FileId,
        alphabet: Option<&[String]>,
        limits: &Limits,
    ) -> Result<Self, Diagnostic> {
        let whole = Span::new(file, 0..text.len());
        let invalid = |message: String, span: &ast::Span| {
            Diagnostic::error("syntax", message)
                .with_label(Span::new(file, span.start.offset..span.end.offset), "")
                .with_help("`re:` takes the syntax of the regex crate, and `book:` that of textbooks")
        };
        limits.check(Limit::PatternSize, text.len())?;
        let ast = ast::parse::ParserBuilder::new().nest_limit(u32::MAX).build().parse(text);
        let ast = ast.map_err(|error| invalid(error.kind().to_string(), error.span()))?;
        bounds::check(&ast, false, limits).map_err(|(exceeded, bracket)| {
            Diagnostic::from(exceeded).with_label(bracket.map_or(whole, |at| Span::new(file, at..at + 1)), "")
        })?;
        let hir = Translator::new().translate(text, &ast);
        let hir = hir.map_err(|error| invalid(error.kind().to_string(), error.span()))?;
        let mut reader = Reader { tree: Self::new(), alphabet, limits: limits.for_automata(), operands: 0 };
        reader.tree.root = reader.node(&hir, true, true).map_err(|error| error.with_label(whole, ""))?;
        Ok(reader.tree)
    }
}

struct Reader<'a> {
    tree: Expression,
    alphabet: Option<&'a [String]>,
    limits: Limits,
    /// How many operands classes and repetitions have been written out to.
    operands: usize,
}

impl Reader<'_> {
    /// `is_first` and `is_last` say that no letter can come before or after `hir`.
    fn node(&mut self, hir: &Hir, is_first: bool, is_last: bool) -> Result<NodeId, Diagnostic> {
        Ok(match hir.kind() {
            HirKind::Empty => self.tree.add(Node::Epsilon),
            HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) if is_first => {
                self.tree.add(Node::Epsilon)
            }
            HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) if is_last => self.tree.add(Node::Epsilon),
            HirKind::Look(_) => {
                let error = Diagnostic::error(
                    "syntax",
                    "an assertion other than an outer `^` or `$` is not supported",
                );
                return Err(error.with_help("leave it out: the pattern always matches a whole word"));
            }
            HirKind::Literal(literal) => {
                self.letters(Node::Concat, String::from_utf8_lossy(&literal.0).chars())
            }
            HirKind::Class(class) => self.class(class)?,
            HirKind::Capture(capture) => self.node(&capture.sub, is_first, is_last)?,
            HirKind::Repetition(repetition) => self.repetition(repetition)?,
            HirKind::Concat(parts) => {
                let parts = parts
                    .iter()
                    .enumerate()
                    .map(|(at, part)| self.node(part, is_first && at == 0, is_last && at + 1 == parts.len()));
                let parts = parts.collect::<Result<_, _>>()?;
                self.tree.add(Node::Concat(parts))
            }
            HirKind::Alternation(parts) => {
                let parts =
                    parts.iter().map(|part| self.node(part, is_first, is_last)).collect::<Result<_, _>>()?;
                self.tree.add(Node::Union(parts))
            }
        })
    }

    fn letters(
        &mut self,
        operator: fn(Vec<NodeId>) -> Node,
        letters: impl IntoIterator<Item = char>,
    ) -> NodeId {
        let letters = letters.into_iter().map(|c| self.tree.add(Node::Letter(c.into()))).collect();
        self.tree.join(operator, letters)
    }

    fn count(&mut self, operands: usize) -> Result<(), Diagnostic> {
        self.operands = self.operands.saturating_add(operands);
        Ok(self.limits.check(Limit::States, self.operands)?)
    }

    fn class(&mut self, class: &Class) -> Result<NodeId, Diagnostic> {
        let ranges: Vec<_> = match class {
            Class::Unicode(class) => class.iter().map(|range| range.start()..=range.end()).collect(),
            Class::Bytes(class) => {
                class.iter().map(|range| char::from(range.start())..=range.end().into()).collect()
            }
        };
        let letters: Vec<char> = if let Some(alphabet) = self.alphabet {
            let chars = alphabet.iter().filter_map(|letter| letter.parse().ok());
            chars.filter(|c| ranges.iter().any(|range| range.contains(c))).collect()
        } else {
            let size = ranges.iter().map(|range| range.size_hint().0).sum();
            self.limits.check(Limit::ClassSize, size).map_err(|exceeded| {
                let mut error = Diagnostic::from(exceeded);
                error
                    .help
                    .insert(0, "say which letters `.` and classes range over, as in `--alphabet ab`".into());
                error
            })?;
            ranges.into_iter().flatten().collect()
        };
        self.count(letters.len())?;
        Ok(self.letters(Node::Union, letters))
    }

    /// `x{1,3}` is `x(x(x)?)?`, whose ε-closures stay small.
    fn repetition(&mut self, repetition: &Repetition) -> Result<NodeId, Diagnostic> {
        self.count(repetition.max.unwrap_or(repetition.min) as usize)?;
        let body = self.node(&repetition.sub, false, false)?;
        let tail = match repetition.max {
            None => Some(self.tree.add(Node::Star(body))),
            Some(max) => (repetition.min..max).fold(None, |tail, _| {
                let more = self.tree.join(Node::Concat, std::iter::once(body).chain(tail).collect());
                Some(self.tree.optional(more))
            }),
        };
        let parts = std::iter::repeat_n(body, repetition.min as usize).chain(tail).collect();
        Ok(self.tree.join(Node::Concat, parts))
    }
}
