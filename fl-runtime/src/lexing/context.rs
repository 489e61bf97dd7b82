//! The stack of modes and the stack of indentations, for generated lexers and the interpreter alike.
//!
//! Both depend on the tokens alone and never on the parser, so any lookahead and any replay see the
//! same tokens. The tokens of indentation are empty. `Newline` and `Dedent` lie at the end of a line's
//! last token and `Indent` at the start of its first, so that no rule's span ends in trivia.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::fault::Fault;

/// A kind, a start and an end. After the kinds of the tokens and skips come the end of the input and
/// then the [`Fault`]s.
pub type Piece = (u16, usize, usize);

/// What a token does to the [`Context`].
#[derive(Debug, Clone, Copy)]
pub struct Role {
    /// Whether it is trivia.
    pub skip: bool,
    /// Whether it leaves the current mode. The first mode is never left.
    pub pop: bool,
    /// The mode that it then enters.
    pub push: Option<u32>,
    /// 1 if it opens a pair of brackets in which lines do not count, -1 if it closes one, or else 0.
    pub bracket: i8,
}

/// What a [`Context`] needs to know of a grammar.
#[derive(Debug, Clone, Copy)]
pub struct Rules<'a> {
    /// The role of each kind of token.
    pub roles: &'a [Role],
    /// The kinds of `Newline`, `Indent` and `Dedent`.
    pub indentation: Option<[u16; 3]>,
}

/// Where a lexer is in its input, with the modes and blocks that are open there.
#[derive(Debug, Clone, Default)]
pub struct Context {
    at: usize,
    /// The modes above the first, each with whether a skip entered it.
    modes: Vec<(u32, bool)>,
    brackets: usize,
    /// The white space before the first line of each open block. Each begins with the one before.
    blocks: Vec<Range<usize>>,
    /// The indentation of the last line that was in error. More lines like it are the same mistake.
    misfit: Range<usize>,
    /// Whether a `Newline` is owed.
    in_line: bool,
    ready: VecDeque<Piece>,
}

impl Context {
    /// The next token, error or end, or the next skip if `keep_skips`. `scan` gives the first piece from
    /// a position on, in a mode.
    #[inline]
    pub fn next(
        &mut self,
        rules: &Rules<'_>,
        bytes: &[u8],
        keep_skips: bool,
        mut scan: impl FnMut(usize, usize) -> Piece,
    ) -> Piece {
        if let Some(piece) = self.ready.pop_front() {
            return piece;
        }
        let (gap, mut line) = (self.at, None);
        let token = loop {
            let is_first = self.at == 0;
            let piece @ (kind, start, end) = self.step(rules, &mut scan);
            if is_first {
                line = Some(start);
            }
            if !rules.roles.get(usize::from(kind)).is_some_and(|role| role.skip) {
                break piece;
            }
            if rules.indentation.is_none() && keep_skips {
                return piece;
            }
            self.ready.extend(keep_skips.then_some(piece));
            if rules.indentation.is_some() && self.brackets == 0 && bytes[start] != b'\\' {
                let line_break = bytes[start..end].iter().rposition(|&byte| byte == b'\n');
                line = line_break.map(|at| start + at + 1).or(line);
            }
        };
        let Some(kinds) = rules.indentation else { return token };
        let end = rules.roles.len() as u16;
        let indentation = match line {
            _ if token.0 == end => Some(0..0),
            Some(line) => {
                let blanks = bytes[line..token.1].iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
                Some(line..line + blanks.count())
            }
            None => None,
        };
        if let Some(indentation) = indentation {
            self.begin_line(bytes, indentation, kinds, end, gap..token.1);
        }
        self.in_line = token.0 != end;
        let bracket = rules.roles.get(usize::from(token.0)).map_or(0, |role| role.bracket);
        self.brackets = self.brackets.saturating_add_signed(bracket.into());
        let Some(first) = self.ready.pop_front() else { return token };
        self.ready.push_back(token);
        first
    }

    /// Scans one piece in the current mode, and changes the mode as that says.
    #[inline]
    fn step(&mut self, rules: &Rules<'_>, scan: &mut impl FnMut(usize, usize) -> Piece) -> Piece {
        let (mode, is_skipped) = self.modes.last().copied().unwrap_or_default();
        let (kind, start, end) = scan(mode as usize, self.at);
        self.at = end;
        if let Some(role) = rules.roles.get(usize::from(kind)) {
            if role.pop {
                self.modes.pop();
            }
            if let Some(mode) = role.push {
                self.modes.push((mode, role.skip));
            }
        } else if is_skipped && usize::from(kind) == rules.roles.len() {
            // No parser can miss a skip, so it is for the lexer to say.
            self.modes.clear();
            return (Fault::Unclosed.kind(kind), start, end);
        }
        (kind, start, end)
    }

    /// Puts the tokens that end one line and begin the next around the trivia at `gap`.
    fn begin_line(
        &mut self,
        bytes: &[u8],
        indentation: Range<usize>,
        [newline, indent, dedent]: [u16; 3],
        end: u16,
        gap: Range<usize>,
    ) {
        let text = &bytes[indentation.clone()];
        // A line that falls between two blocks stays in the inner one.
        while let Some((inner, outer)) = self.blocks.split_last()
            && inner.len() > text.len()
            && outer.last().map_or(0, Range::len) >= text.len()
        {
            self.blocks.pop();
            self.ready.push_front((dedent, gap.start, gap.start));
        }
        if self.in_line {
            self.ready.push_front((newline, gap.start, gap.start));
        }
        let block = &bytes[self.blocks.last().cloned().unwrap_or_default()];
        if text == block {
            return;
        }
        if text.starts_with(block) {
            self.blocks.push(indentation);
            self.ready.push_back((indent, gap.end, gap.end));
        } else if *text != bytes[self.misfit.clone()] {
            let fault = if block.starts_with(text) { Fault::Dedent } else { Fault::Tabs };
            self.misfit = indentation;
            self.ready.push_back((fault.kind(end), gap.end, gap.end));
        }
    }
}
