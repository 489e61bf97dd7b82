//! What a lexer does beyond longest match: modes, tokens that go on past their match, and indentation.

use super::{Code, Grammar, Name, Token, TokenId};
use crate::Span;

id! {
    /// A mode of the lexer: the set of tokens that it looks for.
    pub ModeId
}

impl ModeId {
    /// The mode in which the lexer starts.
    pub const MAIN: Self = Self::new(0);
}

/// How a token goes on after its pattern has matched.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Extension {
    /// To the closer, this text, that pairs with the match.
    Nested(String),
    /// As far as the Rust function with this path says.
    Callback(Code),
}

/// The tokens that stand for the layout of lines.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Indentation {
    /// The end of a line that holds a token.
    pub(crate) newline: TokenId,
    /// The start of a block.
    pub(crate) indent: TokenId,
    /// The end of a block.
    pub(crate) dedent: TokenId,
    /// The openers and closers between which lines do not count.
    pub(crate) brackets: Vec<(TokenId, TokenId)>,
    /// Where it is declared.
    pub(crate) span: Span,
}

impl Token {
    /// Whether a match of it changes the mode.
    pub(crate) fn changes_mode(&self) -> bool {
        self.pop || self.push.is_some()
    }
}

impl Grammar {
    /// The modes of the lexer with their names, `main` first.
    pub fn modes(&self) -> impl Iterator<Item = (ModeId, &str)> {
        let others = self.other_modes.iter().map(|name| name.text.as_str());
        (0..).map(ModeId::new).zip(std::iter::once("main").chain(others))
    }

    /// The mode with this name, which is added if it is new.
    pub(crate) fn add_mode(&mut self, name: &Name) -> ModeId {
        let known = self.modes().find(|mode| mode.1 == name.text).map(|mode| mode.0);
        known.unwrap_or_else(|| {
            self.other_modes.push(name.clone());
            ModeId::new(self.other_modes.len())
        })
    }

    /// Whether a token depends on those before it, through modes or indentation.
    pub fn has_lexer_state(&self) -> bool {
        self.indentation.is_some()
            || !self.other_modes.is_empty()
            || self.tokens.iter().any(Token::changes_mode)
    }
}
