//! The tallest trees that the default limits let through are walked on a 2 MiB thread, and the impls
//! that stand in for the standard derives give the same answers.

use std::fmt::{self, Debug, Write};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use fl_runtime::{Error, ErrorKind, Parse as _};

/// An enum of 40 variants, with lists, strings and spans.
macro_rules! wide {
    ($(#[$attribute:meta])* $derive:path) => {
        wide! {
            @ $(#[$attribute])* $derive;
            A1 "@a" B1 "a" C1 "A" A2 "@b" B2 "b" C2 "B" A3 "@c" B3 "c" C3 "C" A4 "@d" B4 "d" C4 "D"
            A5 "@e" B5 "e" C5 "E" A6 "@f" B6 "f" C6 "F" A7 "@g" B7 "g" C7 "G" A8 "@h" B8 "h" C8 "H"
            A9 "@i" B9 "i" C9 "I" A10 "@j" B10 "j" C10 "J" A11 "@k" B11 "k" C11 "K" A12 "@l" B12 "l" C12 "L"
        }
    };
    (@ $(#[$attribute:meta])* $derive:path; $($a:ident $x:tt $b:ident $y:tt $c:ident $z:tt)*) => {
        $(#[$attribute])*
        pub mod ast {
            use fl_runtime::Spanned;

            #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, $derive)]
            pub enum Expr {
                #[syntax(r"[0-9]+")]
                Number(i64),
                #[left(1)]
                #[syntax(Expr "+" Expr)]
                Add(Box<Expr>, Box<Expr>),
                #[left(1)]
                #[syntax(left:Expr "-" right:Expr)]
                Subtract { left: Box<Spanned<Expr>>, right: Box<Spanned<Expr>> },
                #[syntax("[" (r"_+" ":" Expr)* % "," "]")]
                Map(Vec<(String, Spanned<Expr>)>),
                $(
                    #[left(2)]
                    #[syntax(Expr $x Expr)]
                    $a(Box<Expr>, Box<Expr>),
                    #[syntax($y name:r"_+" "(" arguments:Expr* % "," ")" label:r"_+")]
                    $b { name: String, arguments: Vec<Expr>, label: Spanned<String> },
                    #[syntax($z "(" Expr? ")" r"_+" "<" r"_+"* ">")]
                    $c(Option<Box<Expr>>, String, Vec<String>),
                )*
            }
        }
    };
}

mod replaced {
    wide!(
        #[fl_derive::grammar]
        Parse
    );
}

mod standard {
    wide!(fl_derive::Parse);
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, fl_derive::Parse)]
enum Calculation {
    #[syntax(r"[0-9]+")]
    Number(i64),
    #[left(1)]
    #[syntax(Calculation "+" Calculation)]
    Add(Box<Calculation>, Box<Calculation>),
    #[left(1)]
    #[syntax(Calculation "-" Calculation)]
    Subtract(Box<Calculation>, Box<Calculation>),
    #[left(2)]
    #[syntax(Calculation "*" Calculation)]
    Multiply(Box<Calculation>, Box<Calculation>),
    #[left(2)]
    #[syntax(Calculation "/" Calculation)]
    Divide(Box<Calculation>, Box<Calculation>),
    #[prefix(3)]
    #[syntax("-" Calculation)]
    Negate(Box<Calculation>),
    #[syntax("[" Calculation* % "," "]")]
    List(Vec<Calculation>),
}

/// One level of nesting passes through four types.
#[fl_derive::grammar]
mod layers {
    #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Parse)]
    #[start]
    pub enum Expr {
        #[syntax("1")]
        One,
        #[left(1)]
        #[syntax(Expr "+" Expr)]
        Add(Box<Expr>, Box<Expr>),
        #[syntax("{" Block* % "|" "}")]
        Blocks(Vec<Block>),
    }

    #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Parse)]
    #[syntax(Statement+ % ";")]
    pub struct Block(Vec<Statement>);

    #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Parse)]
    #[syntax(Row+ % ",")]
    pub struct Statement {
        rows: Vec<Row>,
    }

    #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Parse)]
    #[syntax(Expr+ % ".")]
    pub struct Row(Vec<Expr>);
}

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

fn hash(value: &impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

/// Gives up at the first number, which is the deepest leaf: the standard `{:#?}` takes cubic time.
struct UpToNumber;

impl Write for UpToNumber {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if text == "1" || text == "One" { Err(fmt::Error) } else { Ok(()) }
    }
}

/// The largest number for which `input` parses. A million must be a limit error.
fn most<T: Debug>(parse: fn(&str) -> Result<T, Error>, input: impl Fn(usize) -> String) -> usize {
    assert_eq!(parse(&input(1_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);
    Vec::from_iter(1..=4096).partition_point(|&count| parse(&input(count)).is_ok())
}

/// Clones, compares, hashes, drops and prints a tree, and returns the length of the text.
fn walk<T: Debug + Clone + Ord + Hash>(tree: &T) -> usize {
    let copy = &tree.clone();
    assert!(tree == copy && tree <= copy && tree.cmp(copy).is_eq() && hash(tree) == hash(copy));
    format!("{tree:?}").len()
}

/// Walks the longest chain inside the deepest brackets, and returns their length and depth.
fn walk_tallest<T: Debug + Clone + Ord + Hash>(
    parse: fn(&str) -> Result<T, Error>,
    [open, link, close]: [&str; 3],
) -> (usize, usize) {
    let input =
        |links, depth| format!("{}1{}{}", open.repeat(depth), link.repeat(links), close.repeat(depth));
    let links = most(parse, |links| input(links, 0));
    let depth = most(parse, |depth| input(1, depth));
    let tree = parse(&input(links, depth)).unwrap();
    assert!(walk(&tree) > links);
    assert!(write!(UpToNumber, "{tree:#?}").is_err());
    (links, depth)
}

const SHAPES: [[&str; 3]; 3] = [["[_:", "-1", "]"], ["a_(", "+1", ")_"], ["A(", "@l1", ")_<>"]];

#[test]
fn a_wide_enum_in_a_module_keeps_long_chains() {
    on_small_stack(|| {
        for shape in SHAPES {
            let (links, depth) = walk_tallest(|text| replaced::ast::Expr::parse(text), shape);
            assert!(links >= 2000 && depth >= 127, "{links} links, {depth} levels");
        }
    });
}

#[test]
fn a_wide_enum_alone_gets_lower_limits() {
    on_small_stack(|| {
        for shape in SHAPES {
            let (links, depth) = walk_tallest(|text| standard::ast::Expr::parse(text), shape);
            assert!(links >= 200 && depth >= 127, "{links} links, {depth} levels");
        }
    });
}

#[test]
fn a_small_enum_alone_keeps_the_default_limits() {
    on_small_stack(|| {
        let tree = Calculation::parse(&tallest_calculation()).unwrap();
        assert!(walk(&tree) > 2048);
    });
}

#[test]
#[ignore = "the standard `{:#?}` takes most of a minute to get to the bottom"]
fn a_small_enum_alone_is_pretty_printed() {
    on_small_stack(|| {
        let tree = Calculation::parse(&tallest_calculation()).unwrap();
        assert!(write!(UpToNumber, "{tree:#?}").is_err());
    });
}

fn tallest_calculation() -> String {
    format!("{}1{}{}", "[".repeat(256), "+1".repeat(2048), "]".repeat(256))
}

#[test]
fn nesting_through_several_types_is_paid_for() {
    on_small_stack(|| {
        let (links, depth) = walk_tallest(|text| layers::Expr::parse(text), ["{", "+1", "}"]);
        assert!(links >= 2000 && depth >= 127, "{links} links, {depth} levels");
    });
}

#[test]
fn a_chain_of_2000_terms_is_printed_whole() {
    on_small_stack(|| {
        let tree = layers::Expr::parse(&["1"; 2000].join("+")).unwrap();
        assert_eq!(format!("{tree:#?}").lines().count(), 2000 + 2 * 1999);
    });
}

#[test]
fn the_replaced_derives_answer_as_the_standard_ones() {
    let texts = [
        "17",
        "18",
        "17+2",
        "17+3",
        "1-2",
        "1-2-30",
        "1@a2@l3",
        "[]",
        "[_:1]",
        "[_:1,__:[_:26]]",
        "a_()_",
        "a_(1,20)__",
        "b_(1)_",
        "A()_<>",
        "A(1+12)_<_>",
        "L(A()_<>)_<__>",
    ];
    let both = |text| (replaced::ast::Expr::parse(text).unwrap(), standard::ast::Expr::parse(text).unwrap());
    let trees = texts.map(both);
    for (ours, theirs) in &trees {
        assert_eq!(format!("{:?}", ours.clone()), format!("{theirs:?}"));
        assert_eq!(format!("{ours:#?}"), format!("{theirs:#?}"));
        assert_eq!(format!("{ours:4x?}"), format!("{theirs:4x?}"));
        assert_eq!(format!("{:#?}", [Some(ours)]), format!("{:#?}", [Some(theirs)]));
        assert_eq!(hash(ours), hash(theirs));
        for (other, their_other) in &trees {
            assert_eq!(ours == other, theirs == their_other);
            assert_eq!(ours.cmp(other), theirs.cmp(their_other));
            assert_eq!(ours.partial_cmp(other), theirs.partial_cmp(their_other));
        }
    }
}
