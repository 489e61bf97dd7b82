#[derive(fl_derive::Parser)]
#[parser(file = "src/json.fl")]
struct Json;

pub fn parse(text: &str) -> Result<crate::Value<'_>, String> {
    Json::parse_value(text).map_err(|error| error.to_string())
}
