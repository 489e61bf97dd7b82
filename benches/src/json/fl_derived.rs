//! fl, from types with the grammar and the layout of `grammars/json.fl` and its tree.
use fl_runtime::Parse as _;

#[fl_derive::grammar]
mod ast {
    #[derive(Lexer)]
    #[skip(r"[ \t\r\n]+")]
    pub enum Token {
        #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
        Number,
        #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
        Quoted,
    }

    #[derive(Parse)]
    #[start]
    pub enum Value<'input> {
        #[syntax("null")]
        Null,
        #[syntax("true")]
        True,
        #[syntax("false")]
        False,
        #[syntax(Number)]
        Num(&'input str),
        #[syntax(Text)]
        Str(Text<'input>),
        #[syntax("[" Value* % "," "]")]
        Array(Vec<Value<'input>>),
        #[syntax("{" Member* % "," "}")]
        Object(Vec<Member<'input>>),
    }

    #[derive(Parse)]
    #[syntax(Text ":" Value)]
    pub struct Member<'input>(pub Text<'input>, pub Value<'input>);

    #[derive(Parse)]
    #[syntax(Quoted)]
    pub struct Text<'input>(#[with(unquote)] pub &'input str);

    #[inline]
    fn unquote(quoted: &str) -> Result<&str, std::convert::Infallible> {
        Ok(&quoted[1..quoted.len() - 1])
    }
}

pub use ast::Value;

pub fn run(src: &str, parsed: super::Parsed) -> Result<(), String> {
    let tree = Value::parse(src).map_err(|e| e.to_string())?;
    std::hint::black_box(&tree);
    parsed(None);
    Ok(())
}
