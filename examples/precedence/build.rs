//! Generates the parser: `src/stratified.fl` becomes `$OUT_DIR/stratified.rs`.

fn main() {
    fl_gen::build("src/stratified.fl");
}
