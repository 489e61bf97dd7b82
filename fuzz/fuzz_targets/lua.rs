//! The generated parsers of the Lua example: without its callbacks against the interpreter, and with
//! them against each other.
#![no_main]

use std::sync::LazyLock;

use fl_core::plan::Plan;
use fl_fuzz::parser::{Generated, assert_covers, plan};

mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

static PLAN: LazyLock<Plan> = LazyLock::new(|| plan(include_str!(concat!(env!("OUT_DIR"), "/lua.fl"))));

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    let parsed = lua::parse_chunk_lossless(source);
    let generated = Generated {
        error: lua::parse_chunk(source).err(),
        errors: &parsed.errors,
        nodes: parsed.tree.root().descendants().map(|node| node.span()).collect(),
        text: parsed.tree.root().leaves().flat_map(|leaf| leaf.text()).copied().collect(),
    };
    generated.compare(&PLAN, source);

    let whole = lua_parser::parse_lossless(source);
    assert_covers(whole.tree.root().leaves().map(|leaf| leaf.span()), source.len() - whole.preamble.len());
    // Only a typed tree has a limit on its chains of operators.
    let error = lua_parser::parse(source).err();
    if error.as_ref().is_none_or(|error| error.kind() != fl_runtime::ErrorKind::TooDeep) {
        assert_eq!(error.is_none(), whole.errors.is_empty(), "{error:?}, {:?}", whole.errors);
    }
});
