use fl_derive::Lexer;
use fl_runtime::Lexer as _;

#[derive(Lexer)]
#[lexer(input = String)]
#[token("a")]
enum Token {
    #[token]
    Bare,
    #[token('c')]
    Character,
    #[regex("d", priority = high)]
    Priority,
    #[regex("e", weight = 2)]
    Unknown,
    #[regex("f", ignore(space))]
    Ignore,
    #[regex("g", first, second)]
    Twice,
    #[skip("h")]
    Skip,
    #[token("i")]
    Pair(u8, u8),
}

#[derive(Lexer)]
struct NoEnum;

fn main() {
    let _ = (Token::lex("").count(), NoEnum::lex("").count());
}
