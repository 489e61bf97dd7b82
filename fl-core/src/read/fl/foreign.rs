//! Declarations of tokens that come from another lexer, in a file with `#![tokens(Type)]`.

use super::parse::{Parsed, Parser};
use super::scan::Kind;
use super::syntax::{Attribute, Quoted, Token};
use crate::grammar::{Foreign, Pattern};

const FORM: &str = "with `#![tokens(Type)]` a token is written `token \"+\" = Token::Plus;`, \
    `token Name = Token::Name;` or `token Number -> i64 = Token::Number(n) => { n };`";

impl Parser<'_> {
    /// Reads a declaration from after its `token`.
    pub(super) fn foreign_token(&mut self, attributes: Vec<Attribute>) -> Parsed<()> {
        let (name, mut ty) = (self.at.name(), None);
        let quoted = match &name {
            Some(name) => {
                self.file.unreadable.push(name.clone());
                self.at = self.at.ahead(1);
                ty = self.rule_head(name)?;
                Quoted { pattern: Pattern::standing_for(&name.text), span: name.span, text_span: None }
            }
            None => {
                let Some(quoted) = self.quoted() else {
                    return Err(self.expected("a name or a literal", Some(FORM)));
                };
                self.equals(FORM)?;
                quoted?
            }
        };
        let start = self.at;
        if self.at.is(";") || self.at.is("=>") || matches!(self.at.kind(), Kind::End | Kind::RawString) {
            return Err(self.expected("a Rust pattern", Some(FORM)));
        }
        self.skip_while(|at| !(at.is(";") || at.is("=>") || at.starts_line() && at.starts_declaration()));
        let mut foreign = Foreign::new(start.code_until(self.at));
        if let Some(ty) = ty {
            if !self.at.is("=>") || self.at.is("=>?") {
                return Err(self.expected("`=>` and a block that gives the value", Some(FORM)));
            }
            foreign.value = Some((ty, self.action()?.code));
        }
        self.semicolon(Some(FORM))?;
        self.file.tokens.push(Token { attributes, name, quoted, foreign: Some(foreign) });
        Ok(())
    }
}
