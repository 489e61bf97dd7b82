#[fl_derive::grammar]
mod ast {
    #[derive(Lexer)]
    pub enum Token {
        #[regex("[0-9]+")]
        Number,
    }

    #[derive(Parse)]
    pub enum Expr {
        #[syntax("#" Numbr)]
        Number(i64),
    }
}

fn main() {
    let _ = ast::Expr::Number(1);
}
