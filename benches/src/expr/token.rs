use logos::Logos;

#[derive(Logos, Debug, Clone, Copy, PartialEq)]
#[logos(skip r"[ \n]+")]
#[rustfmt::skip]
pub enum Token {
    #[token("|")] Or, #[token("^")] Xor, #[token("&")] And,
    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash,
    #[token("(")] LParen, #[token(")")] RParen, #[token(";")] Semi,
    #[regex("[0-9]+", |lex| super::int(lex.slice().as_bytes()))] Int(i64),
    End,
    Error,
}
