//! How symbols fill fields, by each parsing method.

use fl_runtime::{ErrorKind, Parse as _, Spanned};

macro_rules! for_method {
    ($module:ident, $method:literal) => {
        mod $module {
            use super::*;

            #[fl_derive::grammar(method = $method, skip = " +")]
            mod ast {
                use fl_runtime::Spanned;
                use std::{ops::Range, rc::Rc};

                type Operand = Box<Spanned<Sum>>;

                fn hex(text: &str) -> Result<u8, std::num::ParseIntError> {
                    u8::from_str_radix(&text[1..], 16)
                }

                /// Its error is not `Display`.
                #[derive(Debug, PartialEq)]
                pub(super) struct Short(pub(super) usize);

                impl std::str::FromStr for Short {
                    type Err = ();

                    fn from_str(text: &str) -> Result<Self, ()> {
                        if text.len() < 3 { Ok(Self(text.len())) } else { Err(()) }
                    }
                }

                #[derive(Debug, PartialEq, Lexer)]
                pub(super) enum Token {
                    #[regex("[0-9]+")]
                    Number,
                    #[regex("[a-z]+")]
                    Name,
                    #[token("YES", |_| Some(1))]
                    #[token("NO", |_| Some(0))]
                    Answer(u8),
                }

                #[derive(Debug, PartialEq, Parse)]
                #[start]
                pub(super) enum Line<'a> {
                    #[syntax("LET" "MUT"? name:Name (":" Name)? ";")]
                    Let {
                        mutable: bool,
                        ty: Option<Spanned<String>>,
                        name: &'a str,
                        #[span]
                        span: Range<usize>,
                    },
                    #[syntax("{" (Name "=" Number)* %% "," "}")]
                    Map(Vec<(Short, Rc<Spanned<u8>>)>),
                    #[syntax("[" hex:r"#[0-9a-z]+"+ "]")]
                    Bytes {
                        #[with(hex)]
                        hex: Vec<u8>,
                    },
                    #[syntax("<" ("A" | "B") Answer _:Number ">")]
                    Choice(char, u8),
                    #[syntax("STOP" | "HALT")]
                    Stop,
                }

                #[derive(Debug, PartialEq, Parse)]
                #[start]
                #[transparent(Self "!")]
                pub(super) enum Sum {
                    #[syntax(Sum "+" Number)]
                    Add(Operand, #[with(|text| text.parse::<u8>())] Spanned<u8>),
                    #[syntax("?")]
                    Hole,
                }
            }
            use ast::{Line, Short, Sum};

            #[test]
            fn labels_options_and_spans() {
                let ty = Some(Spanned::new("int".to_owned(), 12..15));
                assert_eq!(
                    Line::parse(" LET MUT x: int; ").unwrap(),
                    Line::Let { mutable: true, ty, name: "x", span: 1..16 }
                );
                assert_eq!(
                    Line::parse("LET x;").unwrap(),
                    Line::Let { mutable: false, ty: None, name: "x", span: 0..6 }
                );
            }

            #[test]
            fn lists_tuples_and_choices() {
                assert_eq!(
                    Line::parse("{ab = 7,}").unwrap(),
                    Line::Map(vec![(Short(2), Spanned::new(7, 6..7).into())])
                );
                assert_eq!(Line::parse("[#ff #10]").unwrap(), Line::Bytes { hex: vec![255, 16] });
                assert_eq!(Line::parse("<B YES 3>").unwrap(), Line::Choice('B', 1));
                assert_eq!(Line::parse("<A NO 3>").unwrap(), Line::Choice('A', 0));
                assert_eq!(Line::parse("HALT").unwrap(), Line::Stop);
            }

            #[test]
            fn a_failed_conversion_is_an_error_at_its_token() {
                for (input, span, message) in [
                    ("{a = 1, b = 256}", 12..15, "number too large to fit in target type"),
                    ("{abc = 1}", 1..4, "\"abc\" is not a valid value here"),
                    ("[#1 #z #2]", 4..6, "invalid digit found in string"),
                ] {
                    let error = Line::parse(input).unwrap_err();
                    assert_eq!(
                        (error.kind(), error.span(), &*error.message()),
                        (ErrorKind::Action, span, message)
                    );
                }
            }

            #[test]
            fn operands_have_spans_and_a_transparent_form_makes_no_node() {
                let at = |value, span| Box::new(Spanned::new(value, span));
                let left = Sum::Add(at(Sum::Hole, 0..3), Spanned::new(2, 6..7));
                assert_eq!(
                    Sum::parse("? ! + 2 + 3").unwrap(),
                    Sum::Add(at(left, 0..7), Spanned::new(3, 10..11))
                );
            }
        }
    };
}

for_method!(descent, "descent");
for_method!(precedence, "precedence");
for_method!(functions, "functions");

#[derive(Debug, PartialEq, fl_derive::Parse)]
#[parse(class = "lr1", max_chain = 8)]
enum String {
    #[syntax(String "+")]
    More(Box<String>),
    #[syntax("x")]
    One,
}

#[test]
fn a_type_named_as_a_collection_is_still_bounded() {
    assert_eq!(String::parse("x+").unwrap(), String::More(Box::new(String::One)));
    assert_eq!(String::parse(&format!("x{}", "+".repeat(20))).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn both_operands_of_an_operator_have_spans() {
    #[derive(Debug, PartialEq, fl_derive::Parse)]
    #[transparent("(" Self ")")]
    enum Power {
        #[right(1)]
        #[syntax(Self "^" Self)]
        Raise(Box<Spanned<Self>>, Box<Spanned<Self>>),
        #[syntax("x")]
        X,
    }
    let at = |value, span| Box::new(Spanned::new(value, span));
    let right = Power::Raise(at(Power::X, 2..3), at(Power::X, 4..7));
    assert_eq!(Power::parse("x^x^(x)").unwrap(), Power::Raise(at(Power::X, 0..1), at(right, 2..7)));
}
