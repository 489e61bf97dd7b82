//! Generates the parser: `src/script.fl` becomes `$OUT_DIR/script.rs`.

fn main() {
    fl_gen::build("src/script.fl");
}
