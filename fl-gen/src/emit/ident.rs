//! Rust identifiers made from the grammar's names.

use rustc_hash::FxHashMap;

/// The strict and reserved keywords of editions 2021 and 2024 that `r#` can turn into names.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct \
    trait true try type typeof unsafe unsized use virtual where while yield";

/// `name`, with `r#` if it is a keyword.
pub(crate) fn raw(name: &str) -> String {
    if KEYWORDS.split(' ').any(|keyword| keyword == name) { format!("r#{name}") } else { name.to_string() }
}

/// `JSONValue` as `json_value`.
pub(crate) fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let before = at.checked_sub(1).map(|at| letters[at]);
        let ends_acronym = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase()
            && before.is_some_and(|it| it.is_alphanumeric() && (!it.is_uppercase() || ends_acronym))
        {
            snake.push('_');
        }
        if letter.is_alphanumeric() { snake.extend(letter.to_lowercase()) } else { snake.push('_') }
    }
    snake
}

/// Hands out names that differ from each other. With each is kept the last number that was tried after it.
#[derive(Debug, Default)]
pub(crate) struct Namespace(FxHashMap<String, usize>);

impl Namespace {
    /// Whether `name` is taken.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// `wish`, or `wish` with a number if that is taken.
    pub(crate) fn claim(&mut self, wish: &str) -> String {
        let (mut name, mut number) = (wish.to_string(), self.0.get(wish).copied().unwrap_or(1));
        while self.has(&name) {
            number += 1;
            name = format!("{wish}{number}");
        }
        if number > 1 {
            self.0.insert(wish.to_string(), number);
        }
        self.0.insert(name.clone(), 1);
        name
    }
}
