#[fl_derive::grammar]
mod ast {
    #[derive(Parse)]
    #[start]
    pub enum Statement {
        #[syntax("print" r"[0-9]+" ";")]
        Print(u32),
        #[syntax("stop")]
        Stop,
        #[syntax("print" r"[0-9]+"? ";")]
        PrintLine(Option<u32>),
    }
}

fn main() {
    // The types and their parser exist in spite of the error.
    let _: Result<ast::Statement, _> = fl_runtime::Parse::parse("");
}
