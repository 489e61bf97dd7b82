//! The syntax tree, which is also the grammar. `fl check src/syntax.rs` analyses it.

#[fl_derive::grammar]
pub(crate) mod ast {
    use fl_runtime::Spanned;

    /// Keywords and signs need no variant: they are written where they are used.
    #[derive(Lexer)]
    #[skip(r"\s+|//[^\n]*")]
    pub(crate) enum Token {
        #[regex("[0-9]+")]
        Number,
        #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
        Name,
        #[regex(r#""[^"\n]*""#)]
        Text,
    }

    #[derive(Debug, Parse)]
    #[start]
    #[syntax(functions:Function* main:Statement*)]
    pub(crate) struct Program<'input> {
        pub(crate) functions: Vec<Function<'input>>,
        pub(crate) main: Vec<Statement<'input>>,
    }

    #[derive(Debug, Parse)]
    #[syntax("fn" name:Name "(" parameters:Name* %% "," ")" body:Block)]
    pub(crate) struct Function<'input> {
        pub(crate) name: &'input str,
        pub(crate) parameters: Vec<&'input str>,
        pub(crate) body: Block<'input>,
    }

    #[derive(Debug, Parse)]
    #[syntax("{" Statement* "}")]
    pub(crate) struct Block<'input>(pub(crate) Vec<Statement<'input>>);

    /// `Assign` and `Evaluate` can both begin with a name, so fl looks two tokens ahead here.
    #[derive(Debug, Parse)]
    pub(crate) enum Statement<'input> {
        #[syntax(Name "=" Expr ";")]
        Assign(&'input str, Expr<'input>),
        #[syntax(Expr ";")]
        Evaluate(Expr<'input>),
        #[syntax("print" Item+ % "," ";")]
        Print(Vec<Item<'input>>),
        #[syntax("if" Expr Block ("else" Block)?)]
        If(Expr<'input>, Block<'input>, Option<Block<'input>>),
        #[syntax("while" Expr Block)]
        While(Expr<'input>, Block<'input>),
        #[syntax("return" Expr ";")]
        Return(Expr<'input>),
    }

    #[derive(Debug, Parse)]
    pub(crate) enum Item<'input> {
        #[syntax(Text)]
        Text(#[with(unquote)] &'input str),
        #[syntax(Expr)]
        Value(Expr<'input>),
    }

    #[derive(Debug, Parse)]
    #[transparent("(" Expr ")")]
    pub(crate) enum Expr<'input> {
        #[nonassoc(1)]
        #[syntax(Expr "==" Expr)]
        Equal(Box<Self>, Box<Self>),
        #[nonassoc(1)]
        #[syntax(Expr "<" Expr)]
        Less(Box<Self>, Box<Self>),
        #[left(2)]
        #[syntax(Expr "+" Expr)]
        Add(Box<Self>, Box<Self>),
        #[left(2)]
        #[syntax(Expr "-" Expr)]
        Subtract(Box<Self>, Box<Self>),
        #[left(3)]
        #[syntax(Expr "*" Expr)]
        Multiply(Box<Self>, Box<Self>),
        /// The divisor keeps its place, for the error when it is zero.
        #[left(3)]
        #[syntax(Expr "/" Expr)]
        Divide(Box<Self>, Box<Spanned<Self>>),
        #[prefix(4)]
        #[syntax("-" Expr)]
        Negate(Box<Self>),
        #[syntax(Name "(" Expr* %% "," ")")]
        Call(Spanned<&'input str>, Vec<Self>),
        #[syntax(Name)]
        Variable(Spanned<&'input str>),
        /// A number that `i64` cannot hold is a parse error at that token.
        #[syntax(Number)]
        Number(i64),
    }

    fn unquote(text: &str) -> Result<&str, std::convert::Infallible> {
        Ok(&text[1..text.len() - 1])
    }
}
