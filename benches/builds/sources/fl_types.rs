#[path = "types.rs"]
mod types;

type Parsed<'a> = &'a mut dyn FnMut(Option<()>);

pub fn parse(text: &str) -> Result<(), String> {
    types::run(text, &mut |_| ())
}
