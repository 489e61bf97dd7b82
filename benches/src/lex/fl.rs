//! fl's lexers, from `grammars/json_tokens.fl` and `grammars/c_tokens.fl`.
use fl_runtime::Lexer as _;

macro_rules! counter {
    ($name:ident, $module:ident, $file:literal) => {
        pub mod $module {
            include!(concat!(env!("OUT_DIR"), $file));
        }

        pub fn $name(src: &str) -> Option<super::Totals> {
            let mut totals = super::Totals::default();
            for token in $module::lexer::Token::lex(src) {
                let (token, span) = token.ok()?;
                totals.add(token as u8, span.end - span.start);
            }
            Some(totals)
        }
    };
}

counter!(count_json, json, "/json_tokens.rs");
counter!(count_c, c, "/c_tokens.rs");
