//! Readable names for new symbols and states.

const SIGNS: &str = "+plus -minus *star /slash (lparen )rparen [lbracket ]rbracket {lbrace }rbrace <lt >gt \
                     =eq !bang ?question ,comma .dot :colon ;semi &amp |bar ^caret %percent #hash @at \
                     $dollar ~tilde \\backslash 'prime \"quote `backtick";

/// `text` in letters, digits and `_` alone: `<=` is `lt_eq`. It is never empty.
pub(super) fn spelled_out(text: &str) -> String {
    let is_plain = |c: char| c.is_alphabetic() || c.is_ascii_digit() || c == '_';
    let mut words = Vec::new();
    for piece in text.split_inclusive(|c| !is_plain(c)) {
        let word = piece.trim_end_matches(|c| !is_plain(c));
        let sign = piece[word.len()..].chars().next();
        words.push(word);
        words.extend(sign.and_then(|sign| SIGNS.split(' ').find_map(|entry| entry.strip_prefix(sign))));
    }
    words.retain(|word| !word.is_empty());
    if words.is_empty() { "sign".to_owned() } else { words.join("_") }
}

/// `name` with the fewest primes that leave it free.
pub(super) fn primed(name: &str, mut is_taken: impl FnMut(&str) -> bool) -> String {
    let mut name = name.to_owned();
    while is_taken(&name) {
        name.push('\'');
    }
    name
}
