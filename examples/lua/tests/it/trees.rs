//! The shape of typed trees, seen through the `Visitor`.

use lua_parser::syntax::{self, Expr, Visitor};

/// Puts parentheses around each expression that has an operator.
struct Parentheses(Vec<String>);

impl<'tree> Visitor<'tree> for Parentheses {
    fn visit_expr(&mut self, expr: &'tree Expr<'tree>) {
        if !matches!(expr, Expr::Path { .. }) {
            let span = expr.span();
            self.0[span.start].insert(0, '(');
            self.0[span.end - 1].push(')');
        }
        syntax::walk_expr(self, expr);
    }
}

#[test]
fn operators_have_the_priorities_of_the_manual() {
    for grouped in [
        "(a or (b and (c<(d|(e~(f&(g<<(h..(i+(j*(-(k^l))))))))))))",
        "((((((((((((a^b)//c)-d)..e)>>f)&g)~h)|i)~=j) and k) or l) or m)",
        "((((a<b)>=c)==d)<=((e-f)+((g/h)%i)))",
        "(a..(b..(c^(d^e))))",
        "((a^(-(b^c)))*d)",
        "((not a)==((#b)+(~c)))",
    ] {
        let source = format!("return {}", grouped.replace(['(', ')'], ""));
        let mut parentheses = Parentheses(source.chars().map(String::from).collect());
        parentheses.visit_chunk(&lua_parser::parse(source.as_bytes()).unwrap());
        assert_eq!(parentheses.0.concat(), format!("return {grouped}"));
    }
}

#[test]
fn a_parenthesis_on_the_next_line_goes_on_with_the_call() {
    let statements = |source: &[u8]| lua_parser::parse(source).unwrap().block.statements.len();
    assert_eq!(statements(b"a = f\n(g)()"), 1);
    assert_eq!(statements(b"a = f;\n(g)()"), 3);
    assert_eq!(statements(b"a = 1\n(g)()"), 2);
}
