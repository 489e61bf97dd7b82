//! Generates the parser.

fn main() {
    fl_gen::build("src/settings.fl");
}
