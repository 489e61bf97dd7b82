//! Derive macros of the fl parser generator. A crate that uses them also depends on `fl-runtime`.
//!
//! | Macro | Makes |
//! | --- | --- |
//! | [`Parser`] | A parser of a `.fl` grammar |
//! | [`Lexer`] | A lexer of an enum of tokens |
//! | [`Parse`], [`grammar`](macro@grammar) | A parser of the types of a syntax tree |
//!
//! ```
//! #[derive(fl_derive::Parser)]
//! #[parser(inline = r#"
//!     skip " ";
//!     pub Sum -> u64 = terms:Term+ % "+" => { terms.iter().sum() };
//!     Term -> u64 = digits:r"[0-9]+" =>? { digits.parse() } | "(" Sum ")";
//! "#)]
//! struct Calc;
//!
//! assert_eq!(Calc::parse_sum("1 + (2 + 3)"), Ok(6));
//! let error = Calc::parse_sum("(1 2)").unwrap_err();
//! assert_eq!(error.to_string(), r#"1:4: expected "+" or ")", found "2""#);
//! ```

mod expand;
mod input;

use proc_macro::TokenStream;

/// Gives a type one `parse_*` function for each `pub` rule of a grammar.
///
/// The grammar is named by `#[parser(file = "src/json.fl")]`, with a path from the crate's root, or
/// written out in `#[parser(inline = r#"..."#)]`. Its actions see what the type's module sees. The
/// crate must also depend on `fl-runtime`.
///
/// Errors in the grammar are compile errors. Its warnings come as the lint `deprecated`, the only
/// way for a macro to warn on stable Rust.
///
/// The types of rules that have none are in a module such as `words_tree`. With `#![lossless]` there is
/// also a `parse_*_lossless` for each entry point, and an enum such as `WordsKind`.
///
/// ```
/// #[derive(fl_derive::Parser)]
/// #[parser(inline = r#"
///     #![lossless]
///     skip " ";
///     token Word = r"[a-z]+";
///     pub List = "[" Word* % "," "]";
/// "#)]
/// struct Words;
///
/// let words_tree::List { words, span } = Words::parse_list("[a, b]").unwrap();
/// assert_eq!((words, span), (vec!["a", "b"], 0..6));
///
/// let parsed = Words::parse_list_lossless("[a, b");
/// assert_eq!(parsed.errors.len(), 1);
/// assert_eq!(parsed.tree.root().child(WordsKind::Word).unwrap().text(), "a");
/// ```
#[proc_macro_derive(Parser, attributes(parser))]
pub fn derive_parser(item: TokenStream) -> TokenStream {
    let input = syn::parse(item).and_then(|item| input::Input::read(&item));
    input.map_or_else(syn::Error::into_compile_error, |input| expand::parser(&input)).into()
}

/// Implements `fl_runtime::Lexer` for an enum of tokens.
///
/// A variant has any number of `#[token("text")]` and `#[regex("pattern")]`, and the enum any number
/// of `#[skip("pattern")]`. After the string may come a callback, `priority = n` and `ignore(case)`.
/// `#[lexer(input = [u8])]` reads bytes, and `#[lexer(extras = Type)]` gives callbacks a shared state.
/// `docs/lexer.md` has the details.
///
/// ```
/// use fl_runtime::Lexer as _;
///
/// #[derive(Debug, PartialEq, fl_derive::Lexer)]
/// #[skip(" +")]
/// enum Token<'input> {
///     #[token("let")]
///     Let,
///     #[regex("[a-z]+")]
///     Name(&'input str),
///     #[regex("0x[0-9a-f]+", |lexeme| u8::from_str_radix(&lexeme.slice()[2..], 16))]
///     Byte(u8),
/// }
///
/// let tokens: Result<Vec<_>, _> = Token::lex("let x 0xff").collect();
/// assert_eq!(tokens.unwrap(), [(Token::Let, 0..3), (Token::Name("x"), 4..5), (Token::Byte(255), 6..10)]);
/// ```
#[proc_macro_derive(Lexer, attributes(lexer, regex, skip, token))]
pub fn derive_lexer(item: TokenStream) -> TokenStream {
    let derive = |item| fl_gen::__private::derive_lexer(&item);
    syn::parse(item).map_or_else(syn::Error::into_compile_error, derive).into()
}

/// Makes a type its own grammar, and implements `fl_runtime::Parse` for it.
///
/// Alone, it serves a type that names only itself and inline tokens. Types that name each other go in a
/// [`#[grammar]`](macro@grammar) module. The crate must also depend on `fl-runtime`.
///
/// ```
/// use fl_runtime::Parse as _;
///
/// #[derive(Debug, PartialEq, fl_derive::Parse)]
/// #[skip(" ")]
/// #[syntax("(" x:r"[0-9]+" "," y:r"[0-9]+" ")")]
/// struct Point {
///     x: u32,
///     y: u32,
/// }
///
/// assert_eq!(Point::parse("(3, 4)"), Ok(Point { x: 3, y: 4 }));
/// ```
///
/// # On a struct or variant
///
/// | Attribute | Meaning |
/// | --- | --- |
/// | `#[syntax(Name "=" Expr)]` | What it matches: a right side as a `.fl` file writes it, with no action. `Self` names the type. Several attributes, or `\|`, give several ways to write it |
/// | `#[left(n)]` `#[right(n)]` `#[nonassoc(n)]` `#[prefix(n)]` `#[postfix(n)]` | It is an operator. Higher binds tighter |
/// | `#[prefer]` | It wins conflicts. `#[greedy]` goes inside the syntax, before a symbol with `?`, `*` or `+` |
///
/// # On the type
///
/// | Attribute | Meaning |
/// | --- | --- |
/// | `#[transparent("(" Self ")")]` | A form that makes no node: its value is that of the type inside |
/// | `#[skip(r"\s+")]` | Trivia, for the whole grammar |
/// | `#[start]` | In a module: the type gets `Parse`. Several may. With none, the first does |
/// | `#[parse(max_depth = 100)]` | On a lone type: the options of [`#[grammar]`](macro@grammar) |
///
/// Its lifetime, of any name, is that of the input. It can have no type parameters.
///
/// # On a field
///
/// | Attribute | Meaning |
/// | --- | --- |
/// | `#[span]` | It holds the bytes that the node matched, as `Range<usize>` or a type that is `From` one |
/// | `#[with(function)]` | Each token in it is converted by a path or closure, `&str` to `Result<T, E>` |
///
/// # How symbols fill fields
///
/// `name:Symbol` fills the field `name`, and the other symbols fill the other fields in order. A literal
/// is dropped unless it has a label, and `_:Symbol` is always dropped. Options, lists and choices of mere
/// literals, such as `"mut"?`, fill fields if there are enough for all of them.
///
/// | Symbol | Field |
/// | --- | --- |
/// | A type | That type, or one from outside the grammar that is `From` it |
/// | A token | `&str`, `String`, `Cow<str>`, `Box<str>` or any `FromStr` type |
/// | A variant of a `Lexer` enum | Also the value that it holds, or the enum |
/// | `x?` | `Option<X>`, or `bool` |
/// | `x*`, `x+`, with `%` or `%%` | `Vec<X>` |
/// | `(x y)` | `(X, Y)`; with one symbol that is not a literal, its type |
/// | `(x \| y)` | A type that fits each alternative. A lone literal gives its text |
///
/// `Box`, `Rc`, `Arc` and `fl_runtime::Spanned` may stand around any of these, at any depth. They are known
/// by their names, or by a `type` alias in the module. A conversion that fails is a parse error at its
/// token, with the message of its error if that is `Display`.
#[proc_macro_derive(
    Parse,
    attributes(
        syntax,
        transparent,
        start,
        skip,
        parse,
        span,
        with,
        left,
        right,
        nonassoc,
        prefix,
        postfix,
        prefer,
        greedy
    )
)]
pub fn derive_parse(item: TokenStream) -> TokenStream {
    let derive = |item| fl_gen::__private::derive_parse(&item);
    syn::parse(item).map_or_else(syn::Error::into_compile_error, derive).into()
}

/// Makes one grammar of the types in a module that derive [`Parse`] and [`Lexer`].
///
/// A `#[syntax]` there can name each of those types, and each variant of those lexers. The two derives
/// need no import. All other items and attributes stay as they are.
///
/// | Option | Meaning |
/// | --- | --- |
/// | `method = "precedence"` | How the parser works: `"descent"` (the default), `"precedence"` or `"functions"` |
/// | `class = "ll(1)"` | It is an error if the grammar, as written, is not in this LL, precedence or LR class of `fl check --class` |
/// | `skip = r"\s+"` | Trivia |
/// | `max_k = 3`, `max_depth = 100`, ... | Any limit of a `.fl` file |
///
/// Errors in the grammar are compile errors, and its warnings come as the lint `deprecated`.
///
/// ```
/// use fl_runtime::Parse as _;
///
/// #[fl_derive::grammar(skip = " ", class = "ll(1)")]
/// mod ast {
///     #[derive(Debug, PartialEq, Parse)]
///     #[syntax("[" Item* "]")]
///     pub struct List(pub Vec<Item>);
///
///     #[derive(Debug, PartialEq, Parse)]
///     pub enum Item {
///         #[syntax(r"[0-9]+")]
///         Number(u8),
///         #[syntax(List)]
///         List(List),
///     }
/// }
///
/// use ast::{Item, List};
/// assert_eq!(List::parse("[1 []]"), Ok(List(vec![Item::Number(1), Item::List(List(vec![]))])));
/// ```
#[proc_macro_attribute]
pub fn grammar(arguments: TokenStream, item: TokenStream) -> TokenStream {
    fl_gen::__private::grammar(arguments.into(), item.into()).into()
}
