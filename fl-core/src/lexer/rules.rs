//! A grammar's modes and indentation in the form that the runtime follows.

use fl_runtime::__private::Role;

use crate::grammar::{Grammar, Token};

/// The role of each token, and the kinds of `Newline`, `Indent` and `Dedent`.
pub fn rules(grammar: &Grammar) -> (Vec<Role>, Option<[u16; 3]>) {
    let role = |token: &Token| Role {
        skip: token.skip,
        pop: token.pop,
        push: token.push.map(|mode| mode.index() as u32),
        bracket: 0,
    };
    let mut roles: Vec<Role> = grammar.tokens.iter().map(role).collect();
    let indentation = grammar.indentation.as_ref();
    for (opener, closer) in indentation.iter().flat_map(|it| &it.brackets) {
        (roles[opener.index()].bracket, roles[closer.index()].bracket) = (1, -1);
    }
    (roles, indentation.map(|it| [it.newline, it.indent, it.dedent].map(|token| token.index() as u16)))
}
