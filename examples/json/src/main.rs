//! Parses a JSON file.
fn main() {}
