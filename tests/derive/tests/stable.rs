//! Names every Rust item that docs/stability.md promises, with its signature, and compiles the frozen
//! grammars. Add to this file, and change nothing that is here: users have written the same.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::Range;
use std::path::PathBuf;

use fl_derive::{Lexer, Parse, Parser, grammar};
use fl_runtime::lossless::{Children, Node, Parsed, Tree, Visit};
use fl_runtime::{
    Error, ErrorKind, Filter, FilterResult, Lexeme, Lexer, Parse, Skip, Source, Spanned, SpannedToken, Tokens,
};

/// Compiles only if each type has the traits.
macro_rules! implement {
    ($($ty:ty),+ => $($bounds:tt)+) => {{
        fn check<T: ?Sized + $($bounds)+>() {}
        $(check::<$ty>();)+
    }};
}

#[derive(Parser)]
#[parser(file = "../stable/files/rules.fl")]
struct Rules;

#[derive(Parser)]
#[parser(file = "../stable/files/tree.fl")]
struct Script;

#[derive(Parser)]
#[parser(file = "../stable/files/layout.fl")]
struct Layout;

#[derive(Parser)]
#[parser(file = "../stable/files/foreign.fl")]
struct Foreign;

#[derive(Parser)]
#[parser(file = "../stable/files/precedence.fl")]
struct Precedence;

#[derive(Parser)]
#[parser(file = "../stable/files/functions.fl")]
struct Functions;

#[derive(Parser)]
#[parser(inline = r#"Only -> &'input str = r"a+";"#)]
struct Inline;

fn counted(matched: &[u8], _rest: &[u8]) -> Option<usize> {
    Some(usize::from(matched[0] - b'0'))
}

#[derive(Debug, Clone, PartialEq, Lexer)]
#[lexer(extras = usize)]
#[skip(" ", |lexeme| lexeme.extras += 1)]
enum Token {
    #[token("+")]
    #[token("plus", ignore(case))]
    Plus,
    #[regex("[0-9]+", priority = 1, display = "a number")]
    Number(i64),
    #[token("#", comment)]
    #[token("_", fl_runtime::skip)]
    Comment,
    #[regex("[xy]", |lexeme| if lexeme.slice() == "x" { Filter::Emit(1) } else { Filter::Skip })]
    #[regex("[uvw]", choose)]
    Letter(u8),
}

fn comment(lexeme: &mut Lexeme<'_, Token>) -> Skip {
    let (source, span, rest): (&str, Range<usize>, &str) =
        (lexeme.source(), lexeme.span(), lexeme.remainder());
    assert_eq!(&source[span.end..], rest);
    lexeme.bump(rest.len());
    Skip
}

fn choose(lexeme: &mut Lexeme<'_, Token>) -> FilterResult<u8, &'static str> {
    match lexeme.slice() {
        "u" => FilterResult::Emit(2),
        "v" => FilterResult::Skip,
        _ => FilterResult::Error("no w"),
    }
}

#[derive(Debug, PartialEq, Lexer)]
#[lexer(input = [u8])]
enum Bytes<'input> {
    #[regex(b"\xFF+")]
    High(&'input [u8]),
}

#[derive(Debug, PartialEq, Parse)]
#[parse(max_depth = 8, method = "descent")]
#[skip(" ")]
#[syntax(name:r"[a-z]+" _:r"[0-9]" loud:"!"?)]
struct Lone<'input> {
    name: Spanned<&'input str>,
    loud: bool,
    #[span]
    span: Range<usize>,
}

#[grammar(skip = " ", max_k = 2)]
mod typed {
    #[derive(Lexer)]
    pub enum Token {
        #[regex("[0-9a-f]+")]
        Hex,
    }

    #[derive(Debug, PartialEq, Parse)]
    #[start]
    #[syntax(Expr #[greedy] "."? "."? Ending)]
    pub struct Line(pub Expr, pub Ending);

    #[derive(Debug, PartialEq, Parse)]
    pub enum Ending {
        #[prefer]
        #[syntax(";")]
        First,
        #[syntax("$"* ";")]
        Second,
    }

    #[derive(Debug, PartialEq, Parse)]
    #[transparent("(" Self ")")]
    pub enum Expr {
        #[nonassoc(1)]
        #[syntax(Self "<" Self)]
        Less(Box<Expr>, Box<Expr>),
        #[left(2)]
        #[syntax(Self "+" Self)]
        Add(Box<Expr>, Box<Expr>),
        #[right(3)]
        #[syntax(Self "^" Self)]
        Power(Box<Expr>, Box<Expr>),
        #[prefix(4)]
        #[syntax("-" Self)]
        Negate(Box<Expr>),
        #[postfix(5)]
        #[syntax(Self "!")]
        Factorial(Box<Expr>),
        #[syntax(Hex)]
        Number(#[with(|text| u8::from_str_radix(text, 16))] u8),
    }
}

#[test]
fn generated_functions() {
    let mut types = std::collections::BTreeSet::new();
    assert_eq!(Rules::parse_program("type t; t * x; a * b;", &mut types), Ok(3));
    assert_eq!(Rules::parse_expr(r#"1 < 2 ? 1_0 - -3! + "a" : 0"#, &mut types), Ok(19));
    assert_eq!(Layout::parse_lines(b"a\n  2:\xFF\xFF\nb"), Ok(2));
    assert_eq!(Precedence::parse_sum("1+(1+1)"), Ok(3));
    assert_eq!(Functions::parse_depth("aacbb"), Ok(2));
    assert_eq!(Inline::parse_only("aa"), Ok("aa"));
    assert_eq!(Foreign::parse_sum("1 + 2", Token::lex("1 + 2")), Ok(3));
    implement!(
        (Token, Range<usize>), (usize, Token, usize), (Result<Token, ()>, Range<usize>),
        Result<(Token, Range<usize>), Error>, Result<(usize, Token, usize), ()> => SpannedToken<Token>
    );
}

#[test]
fn generated_trees() {
    use script_tree::{Block, Expr, ExprOp, Let, Visitor, walk_let};

    struct Names<'tree>(Vec<&'tree str>);

    impl<'tree> Visitor<'tree> for Names<'tree> {
        fn visit_let(&mut self, node: &'tree Let<'tree>) {
            walk_let(self, node);
        }

        fn visit_name(&mut self, text: &'tree str) {
            self.visit_token(text);
        }

        fn visit_token(&mut self, text: &'tree str) {
            self.0.push(text);
        }
    }

    let tree: Let<'_> = Script::parse_let("let x!! = [a] - {};").unwrap();
    let mut names = Names(Vec::new());
    names.visit_let(&tree);
    assert_eq!(names.0, ["x", "a"]);
    assert_eq!(tree.span(), 0..19);
    let Let { has_mut, name, bang_count, value, r#let, span } = tree;
    assert_eq!((has_mut, name, bang_count, r#let, span), (false, "x", 2, None, 0..19));
    let Expr::Sum { left, op: ExprOp::Minus, right, span: _ } = value else { panic!("{value:?}") };
    assert_eq!(*left, Expr::Brackets { names: vec!["a"], span: 10..13 });
    assert_eq!(*right, Expr::Block(Block { lets: Vec::new(), span: 16..18 }));
    implement!(Let<'_>, Expr<'_> => Debug + Clone + Eq + Send + Sync);
    implement!(ExprOp => Debug + Copy + Eq + Hash);
}

#[test]
fn lossless_trees() {
    use ScriptKind::{Comment, Equal, Error, Expr, Invalid, Let, LetToken, Name, Semicolon, Whitespace};

    let parsed: Parsed<'_, ScriptKind, str> = Script::parse_let_lossless("let x=@;#");
    let (tree, errors): (Tree<'_, ScriptKind>, Vec<fl_runtime::Error>) = (parsed.tree, parsed.errors);
    let root: Node<'_, ScriptKind> = tree.root();
    assert_eq!((errors.len(), root.kind(), root.span(), root.text()), (1, Let, 0..9, "let x=@;#"));
    assert!(!root.is_leaf() && !root.is_trivia() && !root.is_error());
    let leaves: Vec<_> = root.leaves().rev().map(Node::kind).collect();
    assert_eq!(leaves, [Comment, Semicolon, Invalid, Equal, Name, Whitespace, LetToken]);
    assert!(tree.path_to(6).any(|node| node.kind() == Error));
    let mut children: Children<'_, ScriptKind> = root.children();
    assert_eq!(children.find(|node| node.kind() == Expr), root.child(Expr));
    let entered = root.walk().filter_map(|visit| match visit {
        Visit::Enter(node) => Some(node),
        Visit::Leave(_) => None,
    });
    assert!(entered.eq(root.descendants()));

    type K = ScriptKind;
    implement!(Parsed<'_, K>, Tree<'_, K, [u8]>, Children<'_, K> => Debug + Clone + Send + Sync);
    implement!(Node<'_, K>, K => Debug + Copy + Eq + Hash + Send + Sync);
    implement!(Visit<'_, K> => Debug + Copy);
    implement!(Children<'_, K> => FusedIterator);
    implement!(K => Ord);
}

#[test]
fn lexers() {
    let mut tokens: Tokens<'_, Token> = Token::lex_with_extras("PLUS _xyuvw#!", 1);
    assert_eq!(tokens.next(), Some(Ok((Token::Plus, 0..4))));
    assert_eq!((tokens.slice(), tokens.remainder()), ("PLUS", " _xyuvw#!"));
    *tokens.extras_mut() += 1;
    let rest: Vec<_> = tokens.by_ref().map(|token| token.ok().map(|(token, _)| token)).collect();
    assert_eq!((rest, *tokens.extras()), (vec![Some(Token::Letter(1)), Some(Token::Letter(2)), None], 3));
    assert_eq!(Bytes::lex(b"\xFF").next(), Some(Ok((Bytes::High(b"\xFF"), 0..1))));

    implement!(Token => Lexer<'static, Input = str, Extras = usize>);
    implement!(str, [u8] => Source + AsRef<[u8]>);
    implement!(Tokens<'_, Token> => Debug + Clone + FusedIterator + Send + Sync);
    implement!(Lexeme<'_, Token> => Debug + Send + Sync);
    implement!(Skip, Filter<u8>, FilterResult<u8, ()> => Debug + Copy + Eq);
    implement!(Skip => Default);
}

#[test]
fn derived_types() {
    use typed::{Ending, Expr, Line};

    let name = Spanned { value: "ab", span: 0..2 };
    assert_eq!(name, Spanned::new("ab", 0..2));
    assert_eq!(Lone::parse("ab 1"), Ok(Lone { name, loud: false, span: 0..4 }));
    assert_eq!(Line::parse("(-ff);"), Ok(Line(Expr::Negate(Box::new(Expr::Number(255))), Ending::First)));
    implement!(Spanned<u8> => Debug + Clone + Default + Ord + Hash + std::ops::DerefMut<Target = u8>);
}

#[test]
fn errors() {
    use ErrorKind::{Action, InvalidToken, TooDeep, UnexpectedEnd, UnexpectedToken};

    let deep = "(".repeat(100);
    let kind = |text| Rules::parse_expr(text, &mut Default::default()).unwrap_err().kind();
    let kinds = ["@", ")", "(", &deep, "99999999999999999999"].map(kind);
    assert_eq!(kinds, [InvalidToken, UnexpectedToken, UnexpectedEnd, TooDeep, Action]);

    let error: Error = Functions::parse_depth("acc").unwrap_err();
    assert_eq!(
        (error.span(), error.line(), error.column(), error.found()),
        (2..3, 1_usize, 3_usize, Some("c"))
    );
    assert_eq!((error.expected().len(), error.expected().next()), (1, Some(r#""b""#)));
    let message: String = error.message();
    assert_eq!(error.to_string(), format!("1:3: {message}"));
    assert!(error.snippet("name", "acc").to_string().contains(&message));
    assert_eq!(Error::new("a", 0..1, "no"), Error::new(b"a", 0..1, String::from("no")));
    implement!(Error => std::error::Error + Clone + Eq + Send + Sync + 'static);
    implement!(ErrorKind => Debug + Copy + Eq + Hash);
}

#[test]
fn build_scripts() {
    use fl_gen::{Builder, Diagnostic, Error, Generated, Label, Limit, Report, Severity, Style};

    let _: fn(PathBuf) = fl_gen::build;
    let _: fn(&Builder) = Builder::build;
    let _ = |error: Error| match error {
        Error::Read { path, source, .. } | Error::Write { path, source, .. } => {
            Some((path.exists(), source.kind()))
        }
        Error::Grammar(Report { .. }) | Error::NoOutDir => None,
        _ => None,
    };
    let builder = Builder::new("../stable/files/rules.fl").out_dir(env!("CARGO_TARGET_TMPDIR"));
    let builder = builder.out_file("stable.rs").lossless(false).deny_warnings(false).cargo_directives(false);
    let (Generated { code, warnings, .. }, path): (_, PathBuf) =
        (builder.generate().unwrap(), builder.try_build().unwrap());
    assert_eq!(std::fs::read_to_string(path).unwrap(), code);
    assert!(code.contains("pub mod lexer") && code.contains("pub enum Token"));
    assert_eq!(warnings.is_empty(), warnings.diagnostics().len() == 0);

    let Err(Error::Grammar(report)) = builder.limit(Limit::K, 1).generate() else { panic!("no conflict") };
    let diagnostic: Diagnostic<'_> =
        report.diagnostics().find(|it| it.severity() != Severity::Warning).unwrap();
    assert_eq!((diagnostic.severity(), diagnostic.code()), (Severity::Error, "conflict"));
    let _: Option<Limit> = diagnostic.limit();
    let text: String = report.render(Style::Plain);
    assert!(text == report.to_string() && text != report.render(Style::Colored));
    assert!(text.contains(&diagnostic.to_string()) && text.contains(diagnostic.message()));
    assert!(diagnostic.notes().chain(diagnostic.help()).flat_map(str::lines).all(|line| text.contains(line)));
    let label: Label<'_> = diagnostic.labels().next().unwrap();
    assert!(text.contains(&format!("{}:{}:{}", label.file(), label.line(), label.column())));
    assert!(text.contains(label.message()) && !label.span().is_empty());

    implement!(Builder, Generated, Report => Debug + Clone + Send + Sync + 'static);
    implement!(Error => std::error::Error + Send + Sync + 'static);
    implement!(Report, Diagnostic<'_> => Display);
    implement!(Diagnostic<'_>, Label<'_> => Debug + Copy + Send + Sync);
    implement!(Limit, Severity, Style => Debug + Copy + Eq + Hash + Send + Sync);
    assert_eq!(Style::default(), Style::Plain);
}

#[test]
fn limits() {
    use fl_gen::Limit::{self, *};

    let named = [
        K,
        Depth,
        Chain,
        FileSize,
        Words,
        Nesting,
        PatternSize,
        FragmentSize,
        InstanceSize,
        Modes,
        States,
        ClassSize,
        ExpansionSize,
        MatrixSize,
        LookaheadWork,
        Length,
        AmbiguityWork,
        CompareWork,
        SearchWork,
        SetSize,
        GrammarSize,
        ExpressionSize,
        CykWork,
        WitnessWork,
        MonoidSize,
        LrSize,
        Steps,
        PictureSize,
        PdaWork,
        TapeSize,
        EarleyWork,
        TreeSize,
        InputSize,
        Tokens,
        RecoverySize,
        ChartSize,
        PlanWork,
        CodeSize,
        ListingSize,
    ];
    for limit in named {
        let name: String = format!("{limit:?}")
            .chars()
            .flat_map(|c| c.is_uppercase().then_some('_').into_iter().chain([c]))
            .collect();
        assert_eq!(limit.name(), format!("max{}", name.to_lowercase()));
        assert!(Limit::ALL.contains(&limit) && limit.default_value() <= limit.ceiling());
    }
}
