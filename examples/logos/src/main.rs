//! Evaluates the settings in its argument, with logos as the lexer and fl as the parser.

use std::process::ExitCode;

use logos::Logos;

mod settings {
    include!(concat!(env!("OUT_DIR"), "/settings.rs"));
}

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token<'input> {
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(";")]
    Semicolon,
    #[regex("[a-z_]+")]
    Name(&'input str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
}

fn main() -> ExitCode {
    let Some(text) = std::env::args_os().nth(1).and_then(|argument| argument.into_string().ok()) else {
        eprintln!("usage: logos-example 'width = 2 * (3 + 4);'");
        return ExitCode::from(2);
    };
    match settings::parse_settings(&text, Token::lexer(&text).spanned()) {
        Ok(settings) => {
            for (name, value) in settings {
                println!("{name} = {value}");
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
