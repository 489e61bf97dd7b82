//! What `#[derive(Parse)]` and `#[grammar]` make of each kind of type, field and attribute.

use std::net::Ipv4Addr;
use std::ops::Range;

use fl_runtime::{ErrorKind, Parse as _, Spanned};

#[test]
fn structs_of_every_form() {
    #[derive(Debug, PartialEq, fl_derive::Parse)]
    #[syntax(y:r"[0-9]+" "," x:r"[0-9]+")]
    struct Named {
        x: u8,
        y: u8,
    }
    #[derive(Debug, PartialEq, fl_derive::Parse)]
    #[syntax(r"[a-z]+" "=" r"[0-9]+")]
    struct Tuple<'a>(&'a str, u8);
    #[derive(Debug, PartialEq, fl_derive::Parse)]
    #[syntax("(" ")")]
    struct Unit;

    assert_eq!(Named::parse("1,2"), Ok(Named { x: 2, y: 1 }));
    assert_eq!(Tuple::parse("a=1"), Ok(Tuple("a", 1)));
    assert_eq!(Unit::parse("()"), Ok(Unit));
    assert_eq!(Unit::parse("())").unwrap_err().to_string(), r#"1:3: expected end of input, found ")""#);
}

#[test]
fn options_lists_tuples_and_flags() {
    #[derive(Debug, PartialEq, fl_derive::Parse)]
    #[skip(" ")]
    #[syntax("pub"? r"[A-Z]+" ("(" (r"[A-Z]+" "=" r"[0-9]+")* %% "," ")")? (":" Item)?)]
    struct Item(bool, String, Option<Vec<(char, u8)>>, Option<Box<Item>>);

    let inner = Item(false, "C".into(), None, None);
    let outer = Item(true, "AB".into(), Some(vec![('X', 1), ('Y', 2)]), Some(Box::new(inner)));
    assert_eq!(Item::parse("pub AB(X = 1, Y = 2,): C"), Ok(outer));
    assert_eq!(Item::parse("A()"), Ok(Item(false, "A".into(), Some(vec![]), None)));
}

#[test]
fn a_conversion_fails_at_its_token() {
    fn hex(text: &str) -> Result<u8, String> {
        u8::from_str_radix(&text[1..], 16).map_err(|_| format!("{text} is over #ff"))
    }
    #[derive(Debug, PartialEq, fl_derive::Parse)]
    #[skip(" ")]
    #[syntax("at" r"[0-9.]+" r"#[0-9a-f]+"* ";")]
    struct Host(Ipv4Addr, #[with(hex)] Vec<u8>);

    assert_eq!(Host::parse("at 1.2.3.4 #a #10;"), Ok(Host(Ipv4Addr::new(1, 2, 3, 4), vec![10, 16])));
    let error = Host::parse("at 1.2.3 #a;").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 3..8));
    let error = Host::parse("at 1.2.3.4 #a #100 #b;").unwrap_err();
    assert_eq!((error.span(), error.to_string().as_str()), (14..18, "1:15: #100 is over #ff"));
}

#[test]
fn spans_leave_out_trivia_and_take_in_the_left_operand() {
    #[derive(Debug, PartialEq, fl_derive::Parse)]
    #[skip(" ")]
    enum Sum {
        #[left(1)]
        #[syntax(Sum "+" Sum)]
        Add(Box<Spanned<Sum>>, Spanned<Box<Sum>>, #[span] Range<usize>),
        #[syntax("[" r"[0-9]+"* "]")]
        List(Vec<Spanned<u8>>),
    }

    let Ok(Sum::Add(left, right, whole)) = Sum::parse(" [] + [] + [ 1 23 ] ") else { panic!() };
    assert_eq!((left.span.clone(), right.span.clone(), whole), (1..8, 11..19, 1..19));
    assert_eq!(*right.value, Sum::List(vec![Spanned::new(1, 13..14), Spanned::new(23, 15..17)]));
}

#[test]
fn brackets_make_no_node() {
    #[derive(Debug, PartialEq, fl_derive::Parse)]
    #[transparent("(" Self ")")]
    enum Term {
        #[left(1)]
        #[syntax(Self "-" Self)]
        Subtract(Box<Self>, Box<Self>),
        #[syntax(r"[0-9]")]
        Digit(u8),
    }

    assert_eq!(Term::parse("((1))"), Ok(Term::Digit(1)));
    assert_eq!(Term::parse("(1-2)-3"), Term::parse("1-2-3"));
    assert_ne!(Term::parse("1-(2-3)"), Term::parse("1-2-3"));
}

/// The module keeps its documentation, or `missing_docs` would object.
#[fl_derive::grammar(class = "ll(1)", skip = " ", max_depth = 4)]
#[deny(missing_docs)]
#[allow(clippy::mixed_attributes_style)]
pub mod entries {
    //! And its inner attributes.

    use std::fmt;

    /// An alias is looked through.
    pub type Lists = Vec<List>;

    /// One entry point.
    #[derive(Debug, Default, PartialEq, Parse)]
    #[start]
    #[syntax("[" List* "]")]
    pub struct List(
        /// Its parts.
        pub Lists,
    );

    /// Another.
    #[derive(Debug, PartialEq, Parse)]
    #[start]
    #[syntax(List "=" List)]
    #[repr(align(64))]
    pub struct Equation(pub List, pub List);

    impl fmt::Display for List {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{} parts", self.0.len())
        }
    }
}

#[test]
fn a_module_has_several_entries_and_keeps_its_other_items() {
    use entries::{Equation, List};

    assert_eq!(List::parse("[[] []]").unwrap().to_string(), "2 parts");
    assert_eq!(Equation::parse("[] = []"), Ok(Equation(List::default(), List::default())));
    assert_eq!(align_of::<Equation>(), 64);
    assert_eq!(List::parse("[[[[[[]]]]]]").unwrap_err().kind(), ErrorKind::TooDeep);
}

macro_rules! shift_reduce {
    ($name:ident, $method:literal) => {
        #[test]
        fn $name() {
            #[fl_derive::grammar(method = $method)]
            mod ast {
                #[derive(Debug, Clone, PartialEq, Parse)]
                pub enum Sum {
                    #[syntax(Sum "+" Power)]
                    Add(Box<Sum>, Power),
                    #[syntax(Power)]
                    One(Power),
                }

                #[derive(Debug, Clone, PartialEq, Parse)]
                pub enum Power {
                    #[syntax(r"[0-9]+" "^" Power)]
                    Raise(u8, Box<Power>),
                    #[syntax(r"[0-9]+")]
                    Number(u8),
                }
            }
            use ast::Sum;

            let tree = format!("{:?}", Sum::parse("1+2^3^4").unwrap());
            assert_eq!(tree, "Add(One(Number(1)), Raise(2, Raise(3, Number(4))))");
            assert_eq!(Sum::parse("1+256+1").unwrap_err().span(), 2..5);
            for operator in ["+", "^"] {
                let tall = Sum::parse(&["1"; 2000].join(operator)).unwrap();
                assert!(tall.clone() == tall && format!("{tall:?}").len() > 2000);
                assert_eq!(Sum::parse(&["1"; 9000].join(operator)).unwrap_err().kind(), ErrorKind::TooDeep);
            }
        }
    };
}

shift_reduce!(by_the_precedence_matrix, "precedence");
shift_reduce!(by_precedence_functions, "functions");
