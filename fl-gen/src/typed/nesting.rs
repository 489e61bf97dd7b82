//! How deep the tokens of a Rust file nest, found before `syn`, which recurses, is given them.
//!
//! Brackets count everywhere. In what `syn` parses, which is declarations of types and values of
//! attributes, a tree also grows by `<` and by each mark of a chain such as `&mut &mut T` or `1 + 1 + 1`.

use fl_core::{Limit, LimitExceeded, Limits};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

/// What a group of tokens is to `syn`.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Skipped,
    /// It is parsed from its `=` on.
    Attribute,
    Parsed,
}

/// Fails at a token that is deeper than [`Limit::Nesting`].
pub(super) fn check(tokens: &TokenStream, limits: &Limits) -> Result<(), (LimitExceeded, Span)> {
    let mut work = vec![(tokens.clone(), 0, Reading::Skipped)];
    while let Some((stream, outer, reading)) = work.pop() {
        let mut is_parsed = reading == Reading::Parsed;
        let (mut angles, mut links, mut before) = (0_usize, 0, None);
        for token in stream {
            let mark = if let TokenTree::Punct(mark) = &token { Some(mark.as_char()) } else { None };
            let is_attribute = before == Some('#');
            match (&token, mark) {
                (TokenTree::Ident(word), _) if ["struct", "enum", "type"].iter().any(|it| word == it) => {
                    is_parsed = true;
                }
                (_, Some('=')) if reading == Reading::Attribute && !is_parsed => is_parsed = true,
                _ if !is_parsed => {}
                (_, Some(';')) => (angles, links, is_parsed) = (0, 0, reading != Reading::Skipped),
                (_, Some(',')) if angles == 0 => links = 0,
                // A shift opens nothing.
                (_, Some('<')) if before == Some('<') => {
                    (angles, links) = (angles.saturating_sub(1), links + 1)
                }
                (_, Some('<')) => angles += 1,
                (_, Some('>')) if before != Some('-') => angles = angles.saturating_sub(1),
                (_, Some(',' | ':' | '\'' | '#' | '>')) => {}
                (TokenTree::Ident(word), _) => links += usize::from(word == "as"),
                (TokenTree::Literal(_), _) => {}
                _ => links += usize::from(!is_attribute),
            }
            // A group that is parsed has counted itself as a link.
            let depth = outer + angles + links;
            limits.check(Limit::Nesting, depth).map_err(|exceeded| (exceeded, token.span()))?;
            before = mark;
            if let TokenTree::Group(group) = token {
                work.push(match (is_attribute, is_parsed) {
                    (true, _) => (group.stream(), depth + 1, Reading::Attribute),
                    (false, true) => (group.stream(), depth, Reading::Parsed),
                    (false, false) => (group.stream(), depth + 1, Reading::Skipped),
                });
                if group.delimiter() == Delimiter::Brace && reading == Reading::Skipped && angles == 0 {
                    (links, is_parsed) = (0, false);
                }
            }
        }
    }
    Ok(())
}
