//! What to write in place of the habits of yacc, LALRPOP, pest and ISO EBNF.

use super::cursor::Cursor;
use super::scan::Kind;
use crate::suggest::nearest;

/// What people write for the `=` of a rule, longest first.
pub(super) const DEFINING_MARKS: [&str; 7] = ["::=", ":=", "<-", "=>", ":", "→", "←"];

pub(super) const RULE: &str = "a rule is written `Name = ...;`, or with a type `Name -> Type = ...;`";

/// A hint for something that is no symbol, found in a rule.
pub(super) fn in_rule(found: Cursor<'_>) -> Option<&'static str> {
    Some(match found.kind() {
        Kind::ByteString => "a literal is written `\"...\"` and a pattern `r\"...\"`",
        Kind::Number | Kind::Lifetime | Kind::Mark('\'' | '“' | '‘' | '`') => {
            "a literal is written in double quotes, `\"...\"`"
        }
        Kind::Mark('~' | ',') => "symbols in sequence need nothing between them; `|` parts alternatives",
        Kind::Mark('/') => "alternatives are parted by `|`",
        Kind::Mark('{') if found.previous().is("=") => "a rule needs no braces: `Name = a b | c;`",
        Kind::Mark('{') => "an action is written `=> { ... }`, and a repetition `( ... )*`",
        Kind::Mark('[') => "an option is written `( ... )?`, and a class of characters `r\"[...]\"`",
        Kind::Mark('<') => "a name needs no angle brackets, and a label is written `label:Symbol`",
        Kind::Mark('%') if found.ahead(1).text() == "empty" => "an empty alternative is written as nothing",
        Kind::Mark('%') => "a separator follows `*` or `+`, as in `Item* % \",\"`",
        Kind::Mark('!' | '&') => "there are no predicates: lookahead is worked out from the grammar",
        Kind::Mark('.') => "a range of characters is a pattern, such as `r\"[a-z]\"`; a rule ends with `;`",
        Kind::Mark('$') => "an entry point always ends at the end of the input",
        Kind::Mark(':') => "a symbol takes one label, written `label:Symbol`",
        _ => return None,
    })
}

/// A hint for something that starts no declaration.
pub(super) fn at_top_level(found: Cursor<'_>) -> Option<&'static str> {
    Some(match found.kind() {
        Kind::Mark('%') => {
            "there are no `%` sections: write `token Name = r\"...\";`, and `pub` on the start rule"
        }
        Kind::Mark('|') => "`;` ends a rule, so only the last alternative has one after it",
        Kind::Mark('#') => "an attribute is written `#[name]`, and a comment `// ...`",
        Kind::Mark('<') => "a name needs no angle brackets",
        _ => return None,
    })
}

/// A hint for the word `word` that starts a declaration and is not followed by `=`.
pub(super) fn after_word(word: &str) -> String {
    match word {
        "grammar" => "a .fl file needs no `grammar` line".to_owned(),
        "fn" | "struct" | "enum" | "impl" | "const" | "static" | "mod" => {
            "Rust items belong in your crate; bring them in with `use`".to_owned()
        }
        _ => match nearest(word, ["token", "skip", "use", "pub", "fragment", "import"]) {
            Some(keyword) if keyword != word => format!("did you mean `{keyword}`?"),
            _ => RULE.to_owned(),
        },
    }
}

/// A hint for a name that other notations define.
pub(super) fn undefined(name: &str) -> Option<&'static str> {
    Some(match name {
        "ε" | "λ" | "eps" | "epsilon" | "empty" => {
            "an empty alternative is written as nothing: `A = \"a\" | ;`"
        }
        "EOF" | "EOI" | "SOI" => "leave it out: an entry point always covers the whole input",
        _ => return None,
    })
}
