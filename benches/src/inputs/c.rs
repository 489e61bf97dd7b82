//! Random text with the look of C.
use super::Rng;

const TYPES: &[&str] = &["int", "unsigned long", "const char *", "double", "size_t", "struct node *", "void *"];
const OPERATORS: &[&str] = &["+", "+", "-", "*", "/", "==", "==", "!=", "<", ">=", "&&", "||", "&", "<<"];

fn repeat(min_bytes: usize, item: impl Fn(&mut Rng) -> String) -> String {
    let (mut out, mut rng) = (String::new(), Rng(1));
    while out.len() < min_bytes {
        out += &item(&mut rng);
    }
    out
}

fn name(rng: &mut Rng) -> String {
    if rng.below(3) == 0 { format!("{}_{}", rng.word(6), rng.word(8)) } else { rng.word(6) }
}

/// Constants and structs, about half of it comments.
pub fn declarations(min_bytes: usize) -> String {
    repeat(min_bytes, |rng| {
        let mut out = String::from("/*\n");
        for _ in 0..=rng.below(6) {
            out += &format!(" * {}\n", rng.sentence(14));
        }
        out += " */\n";
        let prefix = name(rng).to_uppercase();
        for _ in 0..rng.below(10) {
            out += &format!("#define {prefix}_{}\t0x{:04x}\n", name(rng).to_uppercase(), rng.below(1 << 16));
        }
        out += &format!("\nstruct {} {{\n", name(rng));
        for _ in 0..=rng.below(6) {
            out += &format!("\t{} {};\t/* {} */\n", rng.pick(TYPES), name(rng), rng.sentence(7));
        }
        out + "};\n\n"
    })
}

/// Function bodies, dense with short tokens.
pub fn functions(min_bytes: usize) -> String {
    repeat(min_bytes, |rng| {
        let head = format!("static {} {}({} {})", rng.pick(TYPES), name(rng), rng.pick(TYPES), name(rng));
        format!("// {}\n{head} {}\n\n", rng.sentence(10), block(rng, 0))
    })
}

fn block(rng: &mut Rng, depth: usize) -> String {
    let statements: String = (0..=rng.below(6)).map(|_| "  ".repeat(depth + 1) + &statement(rng, depth) + "\n").collect();
    format!("{{\n{statements}{}}}", "  ".repeat(depth))
}

fn statement(rng: &mut Rng, depth: usize) -> String {
    match rng.below(if depth < 3 { 8 } else { 6 }) {
        0 => format!("{} {} = {};", rng.pick(TYPES), name(rng), expression(rng)),
        1 => format!("return {};", expression(rng)),
        2 | 3 => format!("{}({}, {});", name(rng), name(rng), expression(rng)),
        4 | 5 => format!("{} {} {};", name(rng), rng.pick(&["=", "=", "=", "+=", "|="]), expression(rng)),
        _ => format!("{} ({}) {}", rng.pick(&["if", "if", "while"]), expression(rng), block(rng, depth + 1)),
    }
}

fn expression(rng: &mut Rng) -> String {
    let operand = match rng.below(12) {
        0 | 1 => rng.below(300).to_string(),
        2 => format!("\"{}\\n\"", rng.sentence(4)),
        3 => format!("{}[{}]", name(rng), expression(rng)),
        4 => format!("{}({})", name(rng), expression(rng)),
        5 | 6 => format!("{}->{}", name(rng), name(rng)),
        _ => name(rng),
    };
    if rng.below(3) == 0 { format!("{operand} {} {}", rng.pick(OPERATORS), expression(rng)) } else { operand }
}
