use fl_derive::Lexer;
use fl_runtime::Lexer as _;

#[derive(Lexer)]
#[skip(" *")]
enum Token {
    #[regex("(a")]
    Open,
    #[regex("[0-9]+")]
    Decimal,
    #[regex("[0-9a-f]+")]
    Hex,
    #[token(b"\xFF")]
    Byte,
    #[regex("<.*?>")]
    Lazy,
}

fn main() {
    let _ = Token::lex("").count();
}
