//! Names for types, variants and fields, and the text of right sides for their docs.

use fl_core::grammar::{Alternative, Count, Expr, ExprKind, Grammar, RuleId, TokenId};
use rustc_hash::FxHashMap;

use crate::emit::ident::{Namespace, raw, snake_case};
use crate::emit::lexer::wanted_name;

/// The most symbols that one name is made of.
const MAX_WORDS: usize = 3;

/// A rule's name as that of a type: `type_list` as `TypeList`, `E'` as `EPrime`.
pub(super) fn type_name(rule: &str) -> String {
    let mut name = String::new();
    // Not all that Unicode calls a number may stand in an identifier.
    let is_letter = |c: char| c.is_alphabetic() || c.is_ascii_digit();
    for word in rule.replace(['\'', '′', '’'], " Prime ").split(|c| !is_letter(c)) {
        let mut letters = word.chars();
        name.extend(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters));
    }
    match name.as_str() {
        "Self" | "SyntaxKind" | "Visitor" => name + "Node",
        _ if !name.starts_with(char::is_alphabetic) => format!("Node{name}"),
        _ => name,
    }
}

/// A field's name as an identifier that `taken` did not have.
pub(super) fn field_name(wish: &str, taken: &mut Namespace) -> String {
    let is_reserved = matches!(wish, "self" | "super" | "crate" | "span");
    raw(&taken.claim(&format!("{wish}{}", if is_reserved { "_" } else { "" })))
}

fn plural(name: &str) -> String {
    match name.strip_suffix('y') {
        Some(stem) if !stem.is_empty() && !stem.ends_with(['a', 'e', 'i', 'o', 'u']) => format!("{stem}ies"),
        _ if ["ss", "x", "ch", "sh"].iter().any(|end| name.ends_with(end)) => format!("{name}es"),
        _ if name.ends_with('s') => format!("{name}_list"),
        _ => format!("{name}s"),
    }
}

/// Names and spells the symbols of a grammar.
#[derive(Clone, Copy)]
pub(super) struct Symbols<'a>(pub(super) &'a Grammar);

impl Symbols<'_> {
    fn token(self, id: TokenId) -> String {
        let token = self.0.token(id);
        match (&token.name, token.literal()) {
            (None, Some("(")) => "Parens".into(),
            (None, Some("[")) => "Brackets".into(),
            (None, Some("{")) => "Braces".into(),
            (None, _) if !token.is_literal() => "Text".into(),
            _ => wanted_name(token),
        }
    }

    /// One word in `PascalCase` for a symbol. An empty group has none.
    pub(super) fn word(self, expr: &Expr) -> Option<String> {
        if let Some(token) = self.0.as_token(expr) {
            return Some(self.token(token));
        }
        match &expr.kind {
            ExprKind::Rule(rule) => Some(type_name(&self.0.rule(*rule).name.text)),
            ExprKind::Repeat(repeat) => self.word(&repeat.item),
            ExprKind::Group(alternatives) => {
                let first = |it: &Alternative| it.items.iter().find_map(|item| self.word(&item.expr));
                let words: Vec<_> = alternatives.iter().filter_map(first).collect();
                let first = words.first()?;
                Some(if words.len() > MAX_WORDS { format!("{first}Etc") } else { words.join("Or") })
            }
            _ => None,
        }
    }

    /// The name of a field that holds `expr`, given that of one `item` of it.
    pub(super) fn repeated(item: &str, count: Count) -> String {
        if count == Count::Optional { item.into() } else { plural(item) }
    }

    /// A symbol's word in `snake_case`.
    pub(super) fn field(self, expr: &Expr) -> String {
        snake_case(&self.word(expr).unwrap_or_else(|| "Empty".into()))
    }

    /// A variant's name for each alternative: its `#[name]`, or else as many of its first symbols as
    /// tell it from the others. The rule itself and closing brackets say nothing, and are left out.
    pub(super) fn variants(self, alternatives: &[&Alternative], own: Option<RuleId>) -> Vec<String> {
        let is_own = |expr: &Expr| matches!(expr.kind, ExprKind::Rule(rule) if Some(rule) == own);
        let words = |alternative: &&Alternative| {
            let closes = |expr: &Expr| {
                alternative.items.len() > 1 && matches!(self.literal(expr), Some(")" | "]" | "}"))
            };
            let symbols = alternative.items.iter().map(|item| &item.expr);
            let telling = symbols.filter(|expr| !is_own(expr) && !closes(expr));
            telling.filter_map(|expr| self.word(expr)).take(MAX_WORDS).collect::<Vec<_>>()
        };
        let words: Vec<_> = alternatives.iter().map(words).collect();
        let mut starts = FxHashMap::<String, usize>::default();
        for (words, _) in words.iter().zip(alternatives).filter(|it| it.1.name.is_none()) {
            (1..=words.len()).for_each(|length| *starts.entry(words[..length].join("\0")).or_default() += 1);
        }
        let mut taken = Namespace::default();
        let given: Vec<_> = alternatives
            .iter()
            .map(|it| it.name.as_ref().map(|name| raw(&taken.claim(&name.text))))
            .collect();
        let wish = |alternative: &Alternative, words: &[String]| {
            let edge = |item: Option<&fl_core::grammar::Item>| item.is_some_and(|item| is_own(&item.expr));
            let edges = (edge(alternative.items.first()), edge(alternative.items.last()));
            match ((1..=words.len()).find(|&length| starts[&words[..length].join("\0")] == 1), edges) {
                (Some(length), _) => words[..length].concat(),
                _ if words.is_empty() => if edges.0 { "Sequence" } else { "Empty" }.into(),
                (None, (false, true)) if alternative.operator.is_some() => {
                    format!("Prefix{}", words.concat())
                }
                (None, (true, false)) if alternative.operator.is_some() => {
                    format!("Postfix{}", words.concat())
                }
                (None, _) => words.concat(),
            }
        };
        let all = given.into_iter().zip(alternatives).zip(&words);
        all.map(|((given, it), words)| given.unwrap_or_else(|| taken.claim(&wish(it, words)))).collect()
    }

    /// The text of a literal token.
    pub(super) fn literal(&self, expr: &Expr) -> Option<&str> {
        let ExprKind::Token(token) = expr.kind else { return None };
        self.0.token(token).literal()
    }

    /// Alternatives as a grammar would have them, with all that their type depends on.
    pub(super) fn choice(self, alternatives: &[Alternative]) -> String {
        let named = |it: &Alternative| {
            let name = it.name.as_ref().map(|name| format!("#[name({})] ", name.text));
            name.unwrap_or_default() + &self.sequence(it)
        };
        alternatives.iter().map(named).collect::<Vec<_>>().join(" | ")
    }

    /// The symbols of an alternative.
    pub(super) fn sequence(self, alternative: &Alternative) -> String {
        let items = alternative.items.iter().map(|item| match &item.label {
            Some(label) => format!("{}:{}", label.text, self.expr(&item.expr)),
            None => self.expr(&item.expr),
        });
        items.collect::<Vec<_>>().join(" ")
    }

    /// A symbol.
    pub(super) fn expr(self, expr: &Expr) -> String {
        if let Some(token) = self.0.as_token(expr) {
            return self.0.token(token).name.clone().unwrap_or_else(|| self.0.describe(token));
        }
        match &expr.kind {
            ExprKind::Rule(rule) => self.0.rule(*rule).name.text.clone(),
            ExprKind::Group(alternatives) => format!("({})", self.choice(alternatives)),
            ExprKind::Repeat(repeat) => {
                let mark = match repeat.count {
                    Count::Optional => '?',
                    Count::ZeroOrMore => '*',
                    Count::OneOrMore => '+',
                };
                let separator = repeat.separator.as_ref().map(|separator| {
                    format!(" {} {}", if separator.trailing { "%%" } else { "%" }, self.expr(&separator.expr))
                });
                format!("{}{mark}{}", self.expr(&repeat.item), separator.unwrap_or_default())
            }
            _ => String::new(),
        }
    }
}

/// A piece of a grammar as Markdown code on one line.
pub(super) fn quoted(text: &str) -> String {
    if text.is_empty() {
        return "Nothing".into();
    }
    let mut shown = String::new();
    for c in text.chars() {
        if matches!(c, '"' | '\'' | '\\') { shown.push(c) } else { shown.extend(c.escape_debug()) }
    }
    match shown.split(|c| c != '`').map(str::len).max() {
        Some(longest @ 1..) => format!("{0} {shown} {0}", "`".repeat(longest + 1)),
        _ => format!("`{shown}`"),
    }
}
