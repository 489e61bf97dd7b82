//! A sentence of tokens as real text. The lexer reads every text back before it is given out.

use crate::grammar::{Extension, Grammar, TokenId};
use crate::lexer::Lexer;

/// Gaps are chosen one by one only in a sentence this short, as each choice lexes all that is before it.
const MOST_SINGLE_GAPS: usize = 2_000;

/// Writes tokens as text.
#[derive(Debug)]
pub struct Speller<'g> {
    grammar: &'g Grammar,
    lexer: &'g Lexer,
    /// A text of each token.
    texts: Vec<Option<String>>,
    /// What may stand between tokens, the most readable first.
    gaps: Vec<String>,
}

impl<'g> Speller<'g> {
    /// A speller for the tokens of `grammar`, whose lexer is `lexer`.
    pub fn new(grammar: &'g Grammar, lexer: &'g Lexer) -> Self {
        let text = |index| {
            let token = grammar.token(TokenId::new(index));
            let opening = lexer.mode(*token.modes.first()?).example(TokenId::new(index))?;
            match &token.extension {
                None => Some(opening),
                Some(Extension::Nested(closer)) => Some(format!("{opening} {closer}")),
                Some(Extension::Callback(_)) => None,
            }
        };
        let texts: Vec<Option<String>> = (0..grammar.tokens.len()).map(text).collect();
        let skips = texts.iter().zip(&grammar.tokens).filter(|it| it.1.skip).filter_map(|it| it.0.clone());
        let gaps = [" ", ""].map(String::from).into_iter().chain(skips).collect();
        Self { grammar, lexer, texts, gaps }
    }

    /// A text that the lexer splits into exactly these tokens, if one is found.
    pub fn spell(&self, tokens: &[TokenId]) -> Option<String> {
        let mut uniform = self.gaps.iter().filter_map(|gap| self.join(tokens, |_, _| Some(gap)));
        uniform.find(|text| self.read(text).eq(tokens.iter().copied().map(Some))).or_else(|| {
            let fitting = |text: &str, at: usize| {
                let next = self.texts[tokens[at].index()].as_ref().filter(|_| at < MOST_SINGLE_GAPS)?;
                let wanted = || tokens[..=at].iter().copied().map(Some);
                self.gaps
                    .iter()
                    .find(|gap| self.read(&format!("{text}{gap}{next}")).take(at + 1).eq(wanted()))
            };
            self.join(tokens, fitting).filter(|text| self.read(text).eq(tokens.iter().copied().map(Some)))
        })
    }

    fn read<'a>(&'a self, text: &'a str) -> impl Iterator<Item = Option<TokenId>> + 'a {
        let tokens = self.lexer.scan(text.as_bytes()).map(|lexeme| lexeme.token);
        tokens.filter(|token| token.is_none_or(|token| !self.grammar.token(token).skip))
    }

    /// The tokens' texts, with what `gap` gives for the text so far and the index of the next token.
    fn join<'a>(
        &self,
        tokens: &[TokenId],
        gap: impl Fn(&str, usize) -> Option<&'a String>,
    ) -> Option<String> {
        let (mut text, mut level, mut starts_line) = (String::new(), 0usize, true);
        for (at, &token) in tokens.iter().enumerate() {
            match &self.grammar.indentation {
                Some(layout) if token == layout.newline => starts_line = true,
                Some(layout) if token == layout.indent => level += 1,
                Some(layout) if token == layout.dedent => level = level.checked_sub(1)?,
                _ => {
                    match (std::mem::take(&mut starts_line), at) {
                        (_, 0) => {}
                        (true, _) => text += &format!("\n{}", "  ".repeat(level)),
                        (false, _) => text += gap(&text, at)?,
                    }
                    text += self.texts[token.index()].as_ref()?;
                }
            }
        }
        Some(text)
    }
}
