//! The command `more`, by which a match becomes the beginning of the next token.
//!
//! Such a piece stays a token, and rules allow it before each token that can follow it. That is known from
//! the modes. If a skip can follow it, the piece is skipped as well.

use rustc_hash::FxHashMap;

use super::left_out;
use crate::Diagnostics;
use crate::grammar::{Grammar, ModeId, TokenId};

/// For each token, the pieces that can come before it.
pub(super) type Beginnings = FxHashMap<TokenId, Vec<TokenId>>;

/// Finds the place of each of `pieces`, or makes it a skip.
pub(super) fn place(grammar: &mut Grammar, pieces: &[TokenId], warnings: &mut Diagnostics) -> Beginnings {
    let mut beginnings = Beginnings::default();
    for &piece in pieces {
        let modes = modes_after(grammar, piece, pieces);
        let all = (0..grammar.tokens.len()).map(TokenId::new);
        let ends = all
            .filter(|id| modes.contains(&grammar.token(*id).modes[0]) && pieces.binary_search(id).is_err());
        let (skips, tokens): (Vec<_>, Vec<_>) = ends.partition(|&id| grammar.token(id).skip);
        if skips.is_empty() {
            tokens.into_iter().for_each(|id| beginnings.entry(id).or_default().push(piece));
            continue;
        }
        let token = &mut grammar.tokens[piece.index()];
        let what = format!("the text that `{}` hands to the next token", token.symbol());
        let warning = left_out(&what, token.span).with_note("it is skipped, since a skip can come next");
        warnings.extend((!tokens.is_empty()).then_some(warning));
        (token.skip, token.name) = (true, None);
    }
    beginnings
}

/// The modes that the lexer can be in after `first` and any further pieces.
fn modes_after(grammar: &Grammar, first: TokenId, pieces: &[TokenId]) -> Vec<ModeId> {
    let (mut modes, mut pending) = (vec![], vec![first]);
    while let Some(piece) = pending.pop() {
        let token = grammar.token(piece);
        if token.pop && token.push.is_none() {
            return grammar.modes().map(|mode| mode.0).collect();
        }
        let mode = token.push.unwrap_or(token.modes[0]);
        if !modes.contains(&mode) {
            modes.push(mode);
            pending.extend(pieces.iter().filter(|&&id| grammar.token(id).modes[0] == mode));
        }
    }
    modes
}
