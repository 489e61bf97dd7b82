//! One language as types and as a `.fl` grammar: the same trees, and the same errors.

use fl_runtime::Parse as _;

use self::ast::{Block, Expr, Statement};
use self::rng::Rng;

#[allow(dead_code)]
#[path = "../../../src/rng.rs"]
mod rng;

#[fl_derive::grammar]
mod ast {
    #[derive(Debug, Clone, Copy, PartialEq, Lexer)]
    #[skip(r"\s+")]
    pub enum Token {
        #[regex("[0-9]+")]
        Number,
        #[regex("[a-z]+")]
        Name,
    }

    #[derive(Debug, PartialEq, Parse)]
    #[start]
    #[syntax("{" Statement* "}")]
    pub struct Block<'input>(pub Vec<Statement<'input>>);

    #[derive(Debug, PartialEq, Parse)]
    pub enum Statement<'input> {
        #[syntax("let" mutable:"mut"? name:Name "=" value:Expr ";")]
        Let { value: Expr<'input>, name: String, mutable: bool },
        #[syntax(Name "=" Expr ";")]
        Assign(&'input str, Expr<'input>),
        #[syntax("if" Expr Block ("else" Block)?)]
        If(Expr<'input>, Block<'input>, Option<Block<'input>>),
        #[syntax(Expr ";")]
        Evaluate(Expr<'input>),
    }

    #[derive(Debug, PartialEq, Parse)]
    pub enum Expr<'input> {
        #[nonassoc(1)]
        #[syntax(Expr "<" Expr)]
        Less(Box<Self>, Box<Self>),
        #[left(2)]
        #[syntax(Expr "-" Expr)]
        Subtract(Box<Self>, Box<Self>),
        #[prefix(3)]
        #[syntax("!" Expr)]
        Not(Box<Self>),
        #[right(4)]
        #[syntax(Expr "^" Expr)]
        Power(Box<Self>, Box<Self>),
        #[postfix(5)]
        #[syntax(Expr "(" Expr* %% "," ")")]
        Call(Box<Self>, Vec<Self>),
        #[syntax("[" (Name ":" Expr)+ % "," "]")]
        Record(Vec<(&'input str, Self)>),
        #[syntax(Name)]
        Variable(&'input str),
        #[syntax(Number)]
        Number(u8),
    }
}

#[derive(fl_derive::Parser)]
#[parser(inline = r#"
    skip r"\s+";
    token Number = r"[0-9]+";
    token Name = r"[a-z]+";

    pub Block -> Block<'input> = "{" body:Statement* "}" => { Block(body) };

    Statement -> Statement<'input> =
        | "let" word:"mut"? name:Name "=" value:Expr ";"
            => { Statement::Let { value, name: name.to_owned(), mutable: word.is_some() } }
        | name:Name "=" value:Expr ";" => { Statement::Assign(name, value) }
        | "if" test:Expr yes:Block no:("else" Block)? => { Statement::If(test, yes, no) }
        | value:Expr ";" => { Statement::Evaluate(value) };

    Expr -> Expr<'input> =
        | #[nonassoc(1)] a:Expr "<" b:Expr => { Expr::Less(a.into(), b.into()) }
        | #[left(2)] a:Expr "-" b:Expr => { Expr::Subtract(a.into(), b.into()) }
        | #[prefix(3)] "!" a:Expr => { Expr::Not(a.into()) }
        | #[right(4)] a:Expr "^" b:Expr => { Expr::Power(a.into(), b.into()) }
        | #[postfix(5)] a:Expr "(" b:Expr* %% "," ")" => { Expr::Call(a.into(), b) }
        | "[" fields:Field+ % "," "]" => { Expr::Record(fields) }
        | name:Name => { Expr::Variable(name) }
        | number:Byte => { Expr::Number(number) };

    Field -> (&'input str, Expr<'input>) = name:Name ":" value:Expr => { (name, value) };
    Byte -> u8 = digits:Number =>? { digits.parse() };
"#)]
struct Written;

/// The same language once more, for generating. The first form of each rule ends the recursion.
const FORMS: [(&str, &[&str]); 3] = [
    ("B", &["{ }", "{ S }", "{ S S S }"]),
    ("S", &["x ;", "let x = E ;", "let mut y = E ;", "x = E ;", "if E B", "if E B else B", "E ;"]),
    ("E", &["7", "x", "E < E", "E - E", "! E", "E ^ E", "E ( )", "E ( E , E , )", "[ x : E , y : E ]"]),
];
const TOKENS: &str = "{ } ; let mut = if else < - ! ^ ( ) , [ ] : x 7 256 ? é";

fn generate(symbol: &'static str, depth: usize, rng: &mut Rng, tokens: &mut Vec<&'static str>) {
    let Some((_, forms)) = FORMS.iter().find(|(name, _)| *name == symbol) else { return tokens.push(symbol) };
    let form = if depth == 0 { forms[0] } else { rng.pick(forms) };
    form.split(' ').for_each(|symbol| generate(symbol, depth.saturating_sub(1), rng, tokens));
}

#[test]
fn types_and_rules_agree_on_generated_and_mutated_inputs() {
    let (mut rng, spare) = (Rng::new(4), Vec::from_iter(TOKENS.split(' ')));
    let (mut accepted, mut rejected) = (0, 0);
    for _ in 0..2000 {
        let mut tokens = Vec::new();
        generate("B", 5, &mut rng, &mut tokens);
        for _ in 0..3 {
            let text = tokens.join(" ");
            let result = Block::parse(&text);
            assert_eq!(result, Written::parse_block(&text), "{text}");
            *(if result.is_ok() { &mut accepted } else { &mut rejected }) += 1;
            let Some(at) = (!tokens.is_empty()).then(|| rng.below(tokens.len())) else { break };
            let (removed, added) = *rng.pick(&[(1, 0), (0, 1), (1, 1)]);
            tokens.splice(at..at + removed, (0..added).map(|_| *rng.pick(&spare)));
        }
    }
    assert!(accepted > 1500 && rejected > 1500, "{accepted} accepted, {rejected} rejected");
}
