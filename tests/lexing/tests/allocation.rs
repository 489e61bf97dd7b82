//! A parse that builds no tree allocates nothing, and the exceptions allocate only as their logs double.

use allocation_counter::measure;
use fl_derive::Parser;

#[derive(Parser)]
#[parser(inline = r#"
    skip r"[ \n]+";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    token Name = r"[\p{L}_]+";
    pub Program -> () = Statement*;
    Statement -> () = "let" Name ("=" Value)? ";" | "{" Statement* "}";
    Value -> () = Name | "[" Value* %% "," "]";
"#)]
struct Descent;

#[derive(Parser)]
#[parser(inline = r#"
    skip " ";
    pub Program -> i64 = total:Program value:Expr ";" => { total + value } | => { 0 };
    Expr -> i64 =
        | #[left(1)] a:Expr "+" b:Expr => { a + b }
        | #[right(2)] a:Expr "*" b:Expr => { a * b }
        | #[prefix(3)] "-" a:Expr => { -a }
        | "(" Expr ")"
        | digits:r"[0-9]+" =>? { digits.parse() };
"#)]
struct Operators;

/// `Maybe` needs its context, and `Item` four tokens.
#[derive(Parser)]
#[parser(inline = r#"
    skip " ";
    pub Program -> () = Item*;
    Item -> () = Short | Long | "p" Maybe "y" | "q" Maybe "x" "y";
    Short -> () = "a" "b" "c" ";";
    Long -> () = "a" "b" "c" "d" ";";
    Maybe -> () = "x" | ;
"#)]
struct Lookahead;

#[derive(Parser)]
#[parser(inline = r#"
    #![method(precedence)]
    skip " ";
    pub Program -> i64 = total:Program value:Sum ";" => { total + value } | Sum ";";
    Sum -> i64 = a:Sum "+" b:Atom => { a + b } | Atom;
    Atom -> i64 = "(" Sum ")" | digits:r"[0-9]+" "!"? =>? { digits.parse() };
"#)]
struct ShiftReduce;

#[derive(Parser)]
#[parser(inline = r#"
    skip " ";
    token Name = r"[A-Za-z]+";
    pub Program -> () = (Type Name ";" | Name ";")*;
    Type -> () = #[guard(next.starts_with('T'))] Name;
"#)]
struct Guards;

const COPIES: usize = 10_000;

/// How often memory is asked for while `text` is parsed, as many times over as [`COPIES`].
fn allocations<T: PartialEq + std::fmt::Debug>(
    text: &str,
    parse: fn(&str) -> Result<T, fl_runtime::Error>,
    value: T,
) -> u64 {
    let input = text.repeat(COPIES);
    measure(|| assert_eq!(parse(&input), Ok(value))).count_total
}

#[test]
fn recursive_descent_allocates_nothing() {
    let text = "let größe = [a, [b,], []]; /* a comment that is longer than any block */ { { let x; } }\n";
    assert_eq!(allocations(text, Descent::parse_program, ()), 0);
    assert_eq!(allocations("1 + 2 * -(3 + -4) * 5;", Operators::parse_program, 11 * COPIES as i64), 0);
    assert_eq!(allocations("a b c d; a b c; p x y q x y q x x y ", Lookahead::parse_program, ()), 0);
}

#[test]
fn shift_reduce_allocates_only_past_64_waiting_symbols() {
    assert_eq!(allocations("1 + (2! + (3 + 4)) + 5;", ShiftReduce::parse_program, 15 * COPIES as i64), 0);
    let nested = |depth: usize| {
        let input = format!("{}1{};", "1 + (".repeat(depth), ")".repeat(depth));
        measure(|| assert_eq!(ShiftReduce::parse_program(&input), Ok(depth as i64 + 1)))
    };
    assert_eq!(nested(21).count_total, 0);
    let deep = nested(COPIES);
    assert!((1..100).contains(&deep.count_total) && deep.count_current == 0, "{deep:?}");
}

#[test]
fn guards_allocate_only_the_log_of_their_answers() {
    assert!(allocations("Type name; call;", Guards::parse_program, ()) <= (2 * COPIES).ilog2().into());
}
