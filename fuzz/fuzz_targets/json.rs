//! The generated parsers of the JSON example, typed and lossless, against the interpreter.
#![no_main]

use std::sync::LazyLock;

use fl_core::plan::Plan;
use fl_fuzz::parser::{Generated, plan};

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

#[allow(dead_code, reason = "the grammar's actions build it, and nothing reads it")]
enum Value<'input> {
    Null,
    Bool(bool),
    Num(&'input str),
    Str(&'input str),
    Array(Vec<Value<'input>>),
    Object(Vec<(&'input str, Value<'input>)>),
}

static PLAN: LazyLock<Plan> = LazyLock::new(|| plan(include_str!(concat!(env!("OUT_DIR"), "/json.fl"))));

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = &*String::from_utf8_lossy(data);
    let parsed = json::parse_value_lossless(text);
    let generated = Generated {
        error: json::parse_value(text).err(),
        errors: &parsed.errors,
        nodes: parsed.tree.root().descendants().map(|node| node.span()).collect(),
        text: parsed.tree.root().leaves().flat_map(|leaf| leaf.text().bytes()).collect(),
    };
    generated.compare(&PLAN, text.as_bytes());
});
