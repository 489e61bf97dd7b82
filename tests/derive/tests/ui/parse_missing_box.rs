#[fl_derive::grammar]
mod ast {
    #[derive(Debug, Clone, PartialEq, Parse)]
    pub enum Expr {
        #[syntax("-" Expr)]
        Negate(Expr),
        #[syntax("1")]
        One,
    }
}

fn main() {
    let _ = ast::Expr::One;
}
