//! Generates the parser: `src/lua.fl` becomes `$OUT_DIR/lua.rs`.

fn main() {
    fl_gen::build("src/lua.fl");
}
