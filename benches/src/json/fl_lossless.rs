//! fl's lossless parser, from `grammars/json.fl`. Builds fl's own flat tree, not [`super::Value`].

#[allow(dead_code)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/json_lossless.rs"));
}

pub fn run(src: &str, parsed: super::Parsed) -> Result<(), String> {
    let result = generated::parse_value_lossless(src);
    if let Some(error) = result.errors.first() {
        return Err(error.to_string());
    }
    std::hint::black_box(&result.tree);
    parsed(None);
    Ok(())
}
