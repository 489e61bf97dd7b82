//! Generates the parser: `src/json.fl` becomes `$OUT_DIR/json.rs`.

fn main() {
    fl_gen::build("src/json.fl");
}
