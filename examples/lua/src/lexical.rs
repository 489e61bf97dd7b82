//! The parts of Lua's tokens that patterns cannot say, or say badly.
//!
//! A callback gets the text that its pattern matched and the rest of the input. It answers how many more
//! bytes belong to the token, or `None` if the token is malformed.

/// The length of what Lua's loader passes over: a byte order mark, then a line that begins with `#`.
/// The line's end is left in place, so the code after it keeps its line numbers.
pub(crate) fn preamble(source: &[u8]) -> usize {
    let rest = source.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(source);
    let line = if rest.starts_with(b"#") { run(rest, |&byte| byte != b'\n').len() } else { 0 };
    source.len() - rest.len() + line
}

/// Extends `[==[` to the first `]==]` with as many `=`.
pub(crate) fn long_bracket(opening: &[u8], rest: &[u8]) -> Option<usize> {
    let level = opening.iter().filter(|&&byte| byte == b'=').count();
    let mut end = 0;
    loop {
        end += rest[end..].iter().position(|&byte| byte == b']')? + 1;
        let signs = run(&rest[end..], |&byte| byte == b'=').len();
        end += signs;
        if signs == level && rest.get(end) == Some(&b']') {
            return Some(end + 1);
        }
    }
}

/// Refuses a number that touches a letter or a dot, such as `3a`, `0x` and `1..2`.
pub(crate) fn numeral(_: &[u8], rest: &[u8]) -> Option<usize> {
    match rest.first() {
        Some(b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'.') => None,
        _ => Some(0),
    }
}

/// Refuses a quoted string that has a wrong escape.
pub(crate) fn escapes(mut string: &[u8], _: &[u8]) -> Option<usize> {
    while let Some(backslash) = string.iter().position(|&byte| byte == b'\\') {
        let escape = &string[backslash + 1..];
        is_escape(escape).then_some(())?;
        // Of an escape's bytes, only the first can be another backslash.
        string = &escape[1..];
    }
    Some(0)
}

/// Whether `text` may follow a backslash.
fn is_escape(text: &[u8]) -> bool {
    match text {
        [b'x', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        [b'u', b'{', rest @ ..] => {
            let digits = run(rest, u8::is_ascii_hexdigit);
            rest.get(digits.len()) == Some(&b'}') && value(digits, 16).is_some_and(|code| code < 1 << 31)
        }
        [b'0'..=b'9', ..] => {
            let digits = run(&text[..text.len().min(3)], u8::is_ascii_digit);
            value(digits, 10).is_some_and(|byte| byte <= 255)
        }
        [first, ..] => b"abfnrtvz\\\"'\n\r".contains(first),
        [] => false,
    }
}

fn value(digits: &[u8], radix: u32) -> Option<u32> {
    u32::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()
}

/// The longest start of `text` whose bytes all pass `test`.
fn run(text: &[u8], test: impl Fn(&u8) -> bool) -> &[u8] {
    &text[..text.iter().take_while(|byte| test(byte)).count()]
}
