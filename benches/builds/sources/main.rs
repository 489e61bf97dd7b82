//! The program that every tool builds, around its own `parser.rs`.
#![allow(dead_code)]
mod parser;

pub enum Value<'a> {
    Null,
    Bool(bool),
    Num(&'a str),
    Str(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

fn main() {
    assert!(parser::parse(r#"{"a": [1.5e3, true, null, "b\n"]}"#).is_ok());
    assert!(parser::parse("[1,]").is_err());
}
