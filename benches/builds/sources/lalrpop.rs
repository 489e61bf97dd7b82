lalrpop_util::lalrpop_mod!(json);

pub fn parse(text: &str) -> Result<crate::Value<'_>, String> {
    json::JsonParser::new().parse(text).map_err(|error| error.to_string())
}
