use fl_derive::Lexer;
use fl_runtime::Lexer as _;

struct Opaque;

#[derive(Lexer)]
enum Token {
    #[token("a", |lex| lex.slice().len())]
    Wrong(bool),
    #[token("b", missing)]
    Missing,
    #[token("c")]
    NoFromStr(Opaque),
}

fn main() {
    let _ = Token::lex("").count();
}
