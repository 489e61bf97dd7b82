//! Soft keywords: literals that also count as the pattern token which matches their text.
//!
//! The lexer still gives the keyword. Each use of the pattern token becomes a group of it and its
//! soft keywords, whose value is the same text, so every method of parsing has them for nothing.

use crate::grammar::{Alternative, Expr, ExprKind, Grammar, TokenId};
use crate::{Diagnostic, Diagnostics, Span, lexer};

/// Finds the host of each of `keywords`, which come with their attributes, and rewrites its uses.
pub(super) fn lower(grammar: &mut Grammar, keywords: &[(TokenId, Span)], diagnostics: &mut Diagnostics) {
    if keywords.is_empty() {
        return;
    }
    let ids: Vec<TokenId> = keywords.iter().map(|keyword| keyword.0).collect();
    let mut choices = vec![Vec::new(); grammar.tokens.len()];
    for (&(keyword, attribute), host) in keywords.iter().zip(lexer::hosts(grammar, &ids)) {
        let token = &mut grammar.tokens[keyword.index()];
        let (message, help) = match host {
            _ if token.skip || token.literal().is_none() => {
                ("only a literal token can be soft".to_owned(), "write `#[soft] token From = \"from\";`")
            }
            Some(host) => {
                token.soft = Some(host);
                choices[host.index()].push(keyword);
                continue;
            }
            // The pattern that was meant may be one of those in error.
            None if diagnostics.has_errors() => continue,
            None => (
                format!("no pattern token matches {}, so it cannot be soft", token.notation()),
                "declare a token for names, such as `token Name = r\"[a-z]+\";`, or remove `#[soft]`",
            ),
        };
        diagnostics.push(Diagnostic::error("attribute", message).with_label(attribute, "").with_help(help));
    }
    grammar.rules.iter_mut().for_each(|rule| widen_all(&mut rule.alternatives, &choices));
}

fn widen_all(alternatives: &mut [Alternative], choices: &[Vec<TokenId>]) {
    for alternative in alternatives {
        alternative.items.iter_mut().for_each(|item| widen(&mut item.expr, choices));
    }
}

fn widen(expr: &mut Expr, choices: &[Vec<TokenId>]) {
    match &mut expr.kind {
        ExprKind::Token(id) if !choices[id.index()].is_empty() => {
            expr.kind = super::resolve::any_of(&[&[*id], &choices[id.index()][..]].concat(), expr.span);
        }
        ExprKind::Token(_) | ExprKind::Rule(_) => {}
        ExprKind::Group(alternatives) => widen_all(alternatives, choices),
        ExprKind::Repeat(repeat) => {
            widen(&mut repeat.item, choices);
            repeat.separator.iter_mut().for_each(|separator| widen(&mut separator.expr, choices));
        }
    }
}
