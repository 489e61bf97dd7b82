//! The names of the variants of the token enum.

use fl_core::grammar::{Grammar, Token, TokenId};
use fl_core::sort::Sort;

use crate::emit::ident::Namespace;

/// The most characters of a literal that go into its name.
const MAX_CHARS: usize = 40;

/// A distinct Rust identifier for each token that is not skipped.
#[derive(Debug)]
pub(crate) struct Names(Vec<String>);

impl Names {
    /// Declared names are served first, so that it is the made-up ones that get a number on a clash.
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let tokens = &grammar.tokens;
        let mut order: Vec<usize> = (0..tokens.len()).filter(|&index| !tokens[index].skip).collect();
        let wanted: Vec<String> = tokens.iter().map(wanted_name).collect();
        order.arrange_by_key(|&index| {
            (tokens[index].name.as_ref() != Some(&wanted[index]), tokens[index].name.is_none())
        });
        let mut names = vec!["trivia".to_string(); tokens.len()];
        let mut taken = Namespace::default();
        for index in order {
            names[index] = taken.claim(&wanted[index]);
        }
        Self(names)
    }

    pub(crate) fn get(&self, token: TokenId) -> &str {
        &self.0[token.index()]
    }
}

pub(crate) fn wanted_name(token: &Token) -> String {
    let name = match (&token.name, token.literal()) {
        (Some(name), _) if name.starts_with(|c: char| c.is_alphabetic() && !c.is_ascii_lowercase()) => {
            name.clone()
        }
        (Some(name), _) => spell(name),
        (None, Some(text)) => spell(text),
        (None, None) => "Pattern".to_string(),
    };
    match name.as_str() {
        "Self" => "SelfToken".to_string(),
        _ if !name.starts_with(char::is_alphabetic) => format!("Token{name}"),
        _ => name,
    }
}

/// `text` in upper camel case, with punctuation spelled out.
fn spell(text: &str) -> String {
    let chars: Vec<char> = text.chars().take(MAX_CHARS).collect();
    let is_word = |index: usize| chars.get(index).is_some_and(char::is_ascii_alphanumeric);
    let is_shouted = !chars.iter().any(char::is_ascii_lowercase);
    let mut name = String::new();
    for (index, &c) in chars.iter().enumerate() {
        let in_word = index > 0 && is_word(index - 1);
        match c {
            _ if is_word(index) && !in_word => name.push(c.to_ascii_uppercase()),
            _ if is_word(index) => name.push(if is_shouted { c.to_ascii_lowercase() } else { c }),
            '_' | '-' | ' ' if in_word && is_word(index + 1) => {}
            _ => name += &punctuation(c).map_or_else(|| format!("U{:04X}", u32::from(c)), str::to_string),
        }
    }
    name
}

fn punctuation(c: char) -> Option<&'static str> {
    Some(match c {
        '\t' => "Tab",
        '\n' => "Newline",
        '\r' => "Return",
        ' ' => "Space",
        '!' => "Bang",
        '"' => "Quote",
        '#' => "Hash",
        '$' => "Dollar",
        '%' => "Percent",
        '&' => "Ampersand",
        '\'' => "Apostrophe",
        '(' => "LeftParen",
        ')' => "RightParen",
        '*' => "Star",
        '+' => "Plus",
        ',' => "Comma",
        '-' => "Minus",
        '.' => "Dot",
        '/' => "Slash",
        ':' => "Colon",
        ';' => "Semicolon",
        '<' => "Less",
        '=' => "Equal",
        '>' => "Greater",
        '?' => "Question",
        '@' => "At",
        '[' => "LeftBracket",
        '\\' => "Backslash",
        ']' => "RightBracket",
        '^' => "Caret",
        '_' => "Underscore",
        '`' => "Backtick",
        '{' => "LeftBrace",
        '|' => "Pipe",
        '}' => "RightBrace",
        '~' => "Tilde",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use fl_core::Span;
    use fl_core::grammar::Pattern;

    use super::*;

    #[test]
    fn names_are_readable_distinct_identifiers() {
        let cases = [
            (None, "if", "If2"),
            (Some("If"), "when", "If"),
            (None, "IF", "If3"),
            (None, "[", "LeftBracket"),
            (None, "+=", "PlusEqual"),
            (None, "end_if", "EndIf"),
            (None, "#include", "HashInclude"),
            (None, "self", "SelfToken"),
            (None, "0x", "Token0x"),
            (None, "→", "U2192"),
            (Some("left_arrow"), "<-", "LeftArrow"),
            (Some("EOL"), "\n", "EOL"),
        ];
        let mut grammar = Grammar::new();
        for (name, text, _) in cases {
            let mut token = Token::new(Pattern::Literal(text.into()), Span::default());
            token.name = name.map(String::from);
            grammar.add_token(token);
        }
        assert_eq!(Names::new(&grammar).0, cases.map(|(_, _, expected)| expected));
    }
}
