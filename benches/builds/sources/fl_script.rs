include!(concat!(env!("OUT_DIR"), "/json.rs"));

pub fn parse(text: &str) -> Result<Value<'_>, String> {
    parse_value(text).map_err(|error| error.to_string())
}
