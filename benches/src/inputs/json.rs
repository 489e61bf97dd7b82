//! Random JSON of three common shapes.
use super::Rng;

/// An array of items, at least `min_bytes` long.
fn array(min_bytes: usize, separator: &str, item: impl Fn(&mut Rng) -> String) -> String {
    let mut rng = Rng(1);
    let mut out = format!("[{}", item(&mut rng));
    while out.len() < min_bytes {
        out += separator;
        out += &item(&mut rng);
    }
    out + "]\n"
}

/// Items between `brackets`, one on a line, for a value at nesting `depth`.
fn indented(brackets: [char; 2], depth: usize, items: Vec<String>) -> String {
    let (outer, inner) = ("    ".repeat(depth), "    ".repeat(depth + 1));
    match items.is_empty() {
        true => String::from_iter(brackets),
        false => format!("{}\n{inner}{}\n{outer}{}", brackets[0], items.join(&format!(",\n{inner}")), brackets[1]),
    }
}

fn object<const N: usize>(depth: usize, members: [(&str, String); N]) -> String {
    indented(['{', '}'], depth, members.iter().map(|(key, value)| format!("\"{key}\": {value}")).collect())
}

fn text(rng: &mut Rng) -> String {
    let extras = [" ", ". ", "\\n", " \\\"so\\\" ", "\\u00e9", " こんにちは世界 ", " café "];
    let parts: String = (0..=rng.below(3)).map(|_| rng.sentence(10) + rng.pick(&extras)).collect();
    format!("\"{parts}\"")
}

/// Indented objects that are mostly strings, some with escapes and characters beyond ASCII.
pub fn messages(min_bytes: usize) -> String {
    array(min_bytes, ",\n    ", |rng| {
        let user = [
            ("id", rng.below(1 << 31).to_string()),
            ("screen_name", format!("\"{}\"", rng.word(14))),
            ("description", text(rng)),
            ("profile_image_url", format!("\"https://example.com/{}/{}.png\"", rng.word(20), rng.below(99999))),
            ("verified", rng.pick(&["false", "false", "true"]).into()),
        ];
        let tags = (0..rng.below(3)).map(|_| format!("\"{}\"", rng.word(10))).collect();
        let members = [
            ("id", rng.below(1 << 31).to_string()),
            ("text", text(rng)),
            ("in_reply_to", rng.pick(&["null", "null", "48151623"]).into()),
            ("user", object(2, user)),
            ("tags", indented(['[', ']'], 2, tags)),
        ];
        object(1, members)
    })
}

/// Deeply indented small objects of integers.
pub fn catalog(min_bytes: usize) -> String {
    array(min_bytes, ",\n    ", |rng| {
        let area = |rng: &mut Rng| object(5, [("areaId", rng.below(1 << 28).to_string()), ("blockIds", "[]".into())]);
        let category = |rng: &mut Rng| {
            let areas = indented(['[', ']'], 4, (0..rng.below(9)).map(|_| area(rng)).collect());
            object(3, [("areas", areas), ("amount", rng.below(99999).to_string())])
        };
        let categories = indented(['[', ']'], 2, (0..=rng.below(4)).map(|_| category(rng)).collect());
        object(1, [("id", rng.below(1 << 28).to_string()), ("logo", "null".into()), ("categories", categories)])
    })
}

/// Pairs of long decimals with no white space.
pub fn points(min_bytes: usize) -> String {
    array(min_bytes, ",", |rng| {
        let decimal = |rng: &mut Rng| format!("{}.{:07}{}", 40 + rng.below(70), rng.below(10_000_000), rng.below(1 << 27));
        let ring: Vec<_> = (0..=rng.below(200)).map(|_| format!("[-{},{}]", decimal(rng), decimal(rng))).collect();
        format!("[{}]", ring.join(","))
    })
}
