//! Makes a module of each file in `grammars/`.

#[path = "../build/fixtures.rs"]
mod fixtures;

fn main() {
    fixtures::write(std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR").as_ref());
}
