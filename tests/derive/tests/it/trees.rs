//! The types that rules with no type get: their forms, their names, and how deep they may be.
#![deny(warnings)]

use fl_derive::Parser;
use fl_runtime::ErrorKind;

#[derive(Parser)]
#[parser(inline = r#"
    skip " ";
    token Name = r"[a-z]+";
    token Number = r"[0-9]+";

    /// Statements in a row.
    pub Script = Statement*;
    Statement =
        | "let" "mut"? Name (":" Name)? "=" value:Expr End
        | "if" Expr Block ("elif" Expr Block)* ("else" Block)?
        | "for" Name "=" from:Expr "," to:Expr ("," Expr)? Block
        | "break" End
        | "do" Block;
    End -> () = ";";
    Block = "{" Statement* "}";
    pub Expr =
        | #[left(1)] #[name(Sum)] Expr ("+" | "-") Expr
        | #[right(2)] Expr "^" Expr
        | #[prefix(3)] "-" Expr
        | #[postfix(4)] #[name(Call)] Expr "(" arguments:Expr* % "," ")"
        | "(" Expr ")"
        | Function
        | Table
        | Integer
        | Name;
    Function = "fn" Name* % "," Block;
    Table = "[" Entry* %% "," "]";
    Entry = ("." Name "=")? Expr;
    Integer -> u8 = digits:Number =>? { digits.parse() };
"#)]
struct Script;

use script_tree::{Expr, ExprOp, Statement, Visitor, walk_expr};

#[test]
fn fields_are_named_from_labels_and_symbols() {
    let script = Script::parse_script("let mut x: int = 1; if a {} elif b {} else { break; }").unwrap();
    let [Statement::Let { has_mut: true, name: "x", name2: Some("int"), value, span }, other] =
        &script.statements[..]
    else {
        panic!("{script:?}")
    };
    assert_eq!((value, span), (&Expr::Integer { integer: 1, span: 17..18 }, &(0..19)));
    let Statement::If { elifs, block2: Some(last), .. } = other else { panic!("{other:?}") };
    assert_eq!((elifs[0].span(), elifs[0].expr.span()), (28..37, 33..34));
    assert_eq!(last.statements, [Statement::Break { span: 45..51 }]);
}

#[test]
fn parentheses_leave_no_node_and_only_recursion_is_boxed() {
    let name = |name, at| Box::new(Expr::Name { name, span: at..at + 1 });
    let sum = Expr::Sum { left: name("a", 3), op: ExprOp::Minus, right: name("b", 6), span: 2..7 };
    assert_eq!(Script::parse_expr("(((a)-b))").unwrap(), sum);
    let Expr::Table(script_tree::Table { entries, span }) = Script::parse_expr("[1,]").unwrap() else {
        panic!()
    };
    assert_eq!((entries[0].name, entries[0].expr.span(), span), (None, 1..2, 0..4));
    assert_eq!(size_of::<ExprOp>(), 1);
}

#[test]
fn printing_is_that_of_the_standard_derive() {
    assert_eq!(
        format!("{:?}", Script::parse_expr("-[.k=1]").unwrap()),
        "Minus { expr: Table(Table { entries: [Entry { name: Some(\"k\"), \
        expr: Integer { integer: 1, span: 5..6 }, span: 2..6 }], span: 1..7 }), span: 0..7 }"
    );
}

#[derive(Default)]
struct Census<'tree> {
    names: Vec<&'tree str>,
    expressions: usize,
}

impl<'tree> Visitor<'tree> for Census<'tree> {
    fn visit_expr(&mut self, node: &'tree Expr<'tree>) {
        self.expressions += 1;
        walk_expr(self, node);
    }

    fn visit_name(&mut self, text: &'tree str) {
        self.names.push(text);
    }
}

#[test]
fn a_visitor_goes_in_the_order_of_the_input() {
    let script = Script::parse_script("for a = b, c(d, fn e { let f = g; }) {}").unwrap();
    let mut census = Census::default();
    (&mut census as &mut dyn Visitor<'_>).visit_script(&script);
    assert_eq!((census.names.concat(), census.expressions), ("abcdefg".into(), 6));
}

/// Runs `work` on the stack that a thread has by default.
fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

/// The largest size for which `parses` holds.
fn largest(parses: impl Fn(usize) -> bool) -> usize {
    (1..10_000).collect::<Vec<_>>().partition_point(|&size| parses(size))
}

#[test]
fn the_tallest_trees_can_be_walked() {
    on_small_stack(|| {
        let nestings = [("(", ")"), ("[", "]"), ("f(", ")"), ("a^", ""), ("fn{if a{}elif ", "{}}")];
        for (open, close) in nestings {
            let input =
                |levels, terms| open.repeat(levels) + "a" + &"+a".repeat(terms) + &close.repeat(levels);
            let levels = largest(|levels| Script::parse_expr(&input(levels, 0)).is_ok());
            let terms = largest(|terms| Script::parse_expr(&input(levels - 1, terms)).is_ok());
            assert!(
                levels >= if open.len() > 2 { 127 } else { 256 } && terms >= 1700,
                "{open} {levels} {terms}"
            );
            assert_eq!(Script::parse_expr(&input(levels + 1, 0)).unwrap_err().kind(), ErrorKind::TooDeep);
            let text = input(levels - 1, terms);
            let tree = Script::parse_expr(&text).unwrap();
            assert!(tree.clone() == tree && format!("{tree:?}").len() > terms);
            let mut census = Census::default();
            census.visit_expr(&tree);
            assert!(census.expressions > 2 * terms);
        }
        assert!(Script::parse_expr(&["a"; 2000].join("+")).is_ok());
    });
}

#[derive(Parser)]
#[parser(inline = r#"
    #![method(precedence)]
    token Name = r"[a-z]+";
    pub Expr = Expr ("+" | "-") Term | Term;
    Term = Term "*" Atom | Atom;
    Atom = "(" Inner ")" | Name "!"?;
    Inner = Expr;
"#)]
struct Shifting;

#[test]
fn shift_reduce_parsers_build_trees() {
    use shifting_tree::{Atom, Expr, Term, Visitor};
    struct Idle;
    impl Visitor<'_> for Idle {}

    let atom = Atom::Name { name: "a", has_bang: true, span: 0..2 };
    assert_eq!(Shifting::parse_expr("a!").unwrap(), Expr::Term(Term::Atom(atom)));
    on_small_stack(|| {
        for (open, close, least) in [("(", ")", 256), ("", "+a", 2000), ("", "*a", 2000)] {
            let input = |size| open.repeat(size) + "a" + &close.repeat(size);
            let size = largest(|size| Shifting::parse_expr(&input(size)).is_ok());
            assert!(size >= least, "{close} {size}");
            let text = input(size);
            let tree = Shifting::parse_expr(&text).unwrap();
            assert!(tree.clone() == tree && format!("{tree:?}").len() > size);
            Idle.visit_expr(&tree);
        }
    });
}

/// It has none of the traits that trees have.
struct Opaque(usize);

#[derive(Parser)]
#[parser(inline = r#"
    use self::Opaque as Length;
    skip " ";
    token Word = r"[a-z]+";
    pub type = span:Word input:Word self_:Self Option Result Box Vec Visitor Sized Some type:Word;
    Self = "1" "!"*;
    Option = "2" Option?;
    Result = "3" | "`";
    Box = "4" (Box | "!");
    Vec = "5" Option* % ",";
    Visitor = "6";
    Sized = ;
    Some = "7";
    pub Mixed = "<" Measured Pair Pairs ">";
    Measured -> Length = word:Word => { Opaque(word.len()) };
    Pair -> (Mixed, u8) = "," inner:Mixed => { (inner, 1) } | "." => { unreachable!() };
    Pairs -> Vec = Vec;
    pub Holder = length:Measured;
"#)]
struct Awkward;

#[test]
fn awkward_names_compile() {
    let tree: awkward_tree::Type<'_> = Awkward::parse_type("a b 1!! 22 ` 44! 5 6 7 c").unwrap();
    assert_eq!((tree.span_, tree.input, tree.r#type, tree.span()), ("a", "b", "c", 0..24));
    assert_eq!((tree.self_.bang_count, tree.visitor_node.span()), (2, 19..20));
    assert_eq!(tree.option.option, Some(Box::new(awkward_tree::Option { option: None, span: 9..10 })));
    assert_eq!(tree, tree.clone());
}

#[test]
fn a_tree_may_hold_a_type_with_no_traits() {
    assert_eq!(Awkward::parse_holder("abc").map(|holder| holder.length.0), Ok(3));
}
