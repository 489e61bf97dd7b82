//! fl, from `grammars/json.fl`.
use super::Value;

mod generated {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

pub fn parse(src: &str) -> Result<Value<'_>, String> {
    generated::parse_value(src).map_err(|e| e.to_string())
}
