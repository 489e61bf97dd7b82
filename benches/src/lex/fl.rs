//! fl's lexers: from `grammars/json_tokens.fl` and `grammars/c_tokens.fl`, and derived on the enums of logos.
use fl_runtime::Lexer as _;

use super::{c_logos, json_logos, rust_logos};

pub mod json {
    include!(concat!(env!("OUT_DIR"), "/json_tokens.rs"));
}

pub mod c {
    include!(concat!(env!("OUT_DIR"), "/c_tokens.rs"));
}

macro_rules! counter {
    ($name:ident, $token:ty) => {
        pub fn $name(src: &str) -> Option<super::Totals> {
            let mut totals = super::Totals::default();
            for token in <$token>::lex(src.as_ref()) {
                let (token, span) = token.ok()?;
                totals.add(token as u8, span.end - span.start);
            }
            Some(totals)
        }
    };
}

counter!(count_json, json::lexer::Token);
counter!(count_json_derived, json_logos::Token);
counter!(count_json_bytes, json_logos::ByteToken);
counter!(count_c, c::lexer::Token);
counter!(count_c_derived, c_logos::Token);
counter!(count_c_bytes, c_logos::ByteToken);
counter!(count_rust, rust_logos::Token);
