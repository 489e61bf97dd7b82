//! The arguments of the attributes of a derived lexer.

use fl_core::grammar::{Input, Pattern};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{
    Attribute, Error, Expr, Ident, Lit, LitBool, LitInt, Meta, Result, Token, Type, parenthesized, token,
};

const OPTIONS: &str = "expected a callback, `priority = n` or `ignore(case)`";

/// The arguments of `#[token]`, `#[regex]` or `#[skip]`.
pub(super) struct Arguments {
    text: Text,
    /// The span of the string.
    pub(super) span: Span,
    pub(super) callback: Option<TokenStream>,
    pub(super) priority: Option<i32>,
    pub(super) ignore_case: bool,
    pub(super) display: Option<String>,
}

enum Text {
    Str(String),
    Bytes(Vec<u8>),
}

impl Arguments {
    pub(super) fn parse(attribute: &Attribute) -> Result<Self> {
        if !matches!(&attribute.meta, Meta::List(list) if !list.tokens.is_empty()) {
            let name = attribute.path().to_token_stream();
            let message = format!("this needs the text to match: `#[{name}(\"...\")]`");
            return Err(Error::new_spanned(&attribute.meta, message));
        }
        attribute.parse_args_with(|input: ParseStream<'_>| {
            let start = input.span();
            let (text, span) = match input.parse() {
                Ok(Lit::Str(text)) => (Text::Str(text.value()), text.span()),
                Ok(Lit::ByteStr(bytes)) => (Text::Bytes(bytes.value()), bytes.span()),
                _ => return Err(Error::new(start, "expected a string or a byte string")),
            };
            let mut arguments =
                Self { text, span, callback: None, priority: None, ignore_case: false, display: None };
            while !input.is_empty() {
                input.parse::<Token![,]>()?;
                if !input.is_empty() {
                    arguments.parse_option(input)?;
                }
            }
            Ok(arguments)
        })
    }

    fn parse_option(&mut self, input: ParseStream<'_>) -> Result<()> {
        if !starts_option(input) {
            return set(&mut self.callback, input.span(), "a callback", callback(input)?);
        }
        let name: Ident = input.parse()?;
        if name == "ignore" {
            let flags;
            parenthesized!(flags in input);
            let span = flags.span();
            self.ignore_case = flags.parse::<Ident>().is_ok_and(|flag| flag == "case") && flags.is_empty();
            let help = "expected `ignore(case)`; with a byte string it folds only ASCII";
            return if self.ignore_case { Ok(()) } else { Err(Error::new(span, help)) };
        }
        input.parse::<Token![=]>()?;
        match &*name.to_string() {
            "priority" => set(&mut self.priority, name.span(), "a priority", integer(input)?),
            "callback" => set(&mut self.callback, name.span(), "a callback", callback(input)?),
            "display" => {
                set(&mut self.display, name.span(), "a display name", input.parse::<syn::LitStr>()?.value())
            }
            // logos asks for this where a pattern has `.*`. Here every pattern may.
            "allow_greedy" => input.parse::<LitBool>().map(drop),
            _ => Err(Error::new(name.span(), format!("unknown option `{name}`: {OPTIONS}"))),
        }
    }

    /// The string as exact text.
    pub(super) fn literal(&self) -> Pattern {
        match &self.text {
            Text::Str(text) => Pattern::Literal(text.clone()),
            Text::Bytes(bytes) => match str::from_utf8(bytes) {
                Ok(text) if !self.ignore_case => Pattern::Literal(text.to_owned()),
                _ => Pattern::bytes(bytes),
            },
        }
    }

    /// The string as a pattern. In a byte string, classes are of bytes and not of characters.
    pub(super) fn regex(&self) -> Pattern {
        let spell = |&byte: &u8| match byte.is_ascii() {
            true => char::from(byte).to_string(),
            false => format!("\\x{byte:02X}"),
        };
        Pattern::Regex(match &self.text {
            Text::Str(text) => text.clone(),
            Text::Bytes(bytes) => format!("(?-u){}", bytes.iter().map(spell).collect::<String>()),
        })
    }
}

/// Whether `name = ...` or `ignore(...)` comes next.
fn starts_option(input: ParseStream<'_>) -> bool {
    let is_ignore = input.cursor().ident().is_some_and(|(name, _)| name == "ignore");
    input.peek(Ident) && (input.peek2(Token![=]) || is_ignore && input.peek2(token::Paren))
}

/// A path or a closure. The compiler parses the closure, which runs up to the next option.
fn callback(input: ParseStream<'_>) -> Result<TokenStream> {
    if !(input.peek(Token![|]) || input.peek(Token![move])) {
        let span = input.span();
        return match input.parse() {
            Ok(Expr::Lit(_)) | Err(_) => Err(Error::new(span, OPTIONS)),
            Ok(path) => Ok(path.into_token_stream()),
        };
    }
    let mut tokens = TokenStream::new();
    while !input.is_empty() {
        let ahead = input.fork();
        if ahead.parse::<Option<Token![,]>>()?.is_some() && (ahead.is_empty() || starts_option(&ahead)) {
            break;
        }
        tokens.extend([input.parse::<TokenTree>()?]);
    }
    Ok(tokens)
}

fn integer(input: ParseStream<'_>) -> Result<i32> {
    let span = input.span();
    let number = input.parse::<LitInt>().and_then(|number| number.base10_parse());
    number.map_err(|_| Error::new(span, "a priority is a whole number that fits an `i32`"))
}

fn set<T>(slot: &mut Option<T>, span: Span, what: &str, value: T) -> Result<()> {
    match slot.replace(value) {
        Some(_) => Err(Error::new(span, format!("there is {what} already"))),
        None => Ok(()),
    }
}

/// What the `#[lexer(...)]` attributes of an enum say.
#[derive(Default)]
pub(super) struct Settings {
    pub(super) input: Option<Input>,
    pub(super) extras: Option<Type>,
}

impl Settings {
    pub(super) fn add(&mut self, attribute: &Attribute) -> Result<()> {
        attribute.parse_nested_meta(|meta| {
            let Some(name) = meta.path.get_ident().filter(|name| *name == "input" || *name == "extras")
            else {
                return Err(meta.error("expected `input = [u8]` or `extras = Type`"));
            };
            let value: Type = meta.value()?.parse()?;
            if name == "extras" {
                return set(&mut self.extras, name.span(), "a type of extras", value);
            }
            let input = match value.to_token_stream().to_string().trim_start_matches(['&', ' ']) {
                "str" => Input::Text,
                "[u8]" => Input::Bytes,
                _ => return Err(Error::new_spanned(value, "the input is `str` or `[u8]`")),
            };
            set(&mut self.input, name.span(), "a type of input", input)
        })
    }
}
