//! The grammars in the text of a Rust file, for the `fl` command.

use fl_core::grammar::{Grammar, Name};
use fl_core::plan::Plan;
use fl_core::sort::Sort;
use fl_core::{Diagnostic, Diagnostics, FileId, Limit, Limits, Sources, Span};
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::Parser;
use syn::{DeriveInput, Meta};

use super::items::{self, Item, Module};
use super::lower::Source;
use super::{Origins, lexer, nesting, node, wording};

/// Something that is a grammar of its own.
enum Found {
    Module(TokenStream, Vec<Item>),
    Type(Box<DeriveInput>),
    Lexer(Box<DeriveInput>),
}

impl Found {
    fn rank(&self) -> usize {
        match self {
            Found::Module(..) => 0,
            Found::Type(_) => 1,
            Found::Lexer(_) => 2,
        }
    }
}

/// Reads the grammar of a Rust file: its `#[grammar]` module, or else its type that derives `Parse`,
/// or else its enum that derives `Lexer`. See [`read_rust_named`].
pub fn read_rust(
    sources: &mut Sources,
    file: FileId,
    overrides: &Limits,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    read_rust_named(sources, file, None, overrides, diagnostics)
}

/// Reads the module or type called `name`, or reports all that is wrong with it and gives `None`.
///
/// A grammar that is not in the `class` it asks for gets an error, but is still given.
pub fn read_rust_named(
    sources: &mut Sources,
    file: FileId,
    name: Option<&str>,
    overrides: &Limits,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    let mut origins = Origins::in_file(file);
    let chosen = tokens(sources.get(file)?.text(), file, overrides, &mut origins)
        .and_then(|tokens| choose(search(tokens, &mut origins), name, file));
    let chosen = chosen.map_err(|error| diagnostics.push(*error)).ok()?;
    let source = match &chosen {
        Found::Module(arguments, items) => Source::module(arguments.clone(), items),
        Found::Type(item) => Source::lone(item),
        Found::Lexer(item) => return tokens_alone(item, overrides, &mut origins, diagnostics),
    };
    let mut found = Diagnostics::new();
    let lowered = source.lower(overrides, &mut origins, &mut found);
    let is_sound = !found.has_errors();
    // A conflict is the caller's to report, and would be the same mistake again.
    let has_plan = || Plan::build(lowered.grammar.clone(), &mut Diagnostics::new()).is_some();
    if is_sound && lowered.options.asserts_class() && has_plan() {
        lowered.check_classes(&mut found);
    }
    diagnostics.extend(wording::reword(found, source.extent));
    is_sound.then_some(lowered.grammar)
}

fn tokens_alone(
    item: &DeriveInput,
    limits: &Limits,
    origins: &mut Origins,
    diagnostics: &mut Diagnostics,
) -> Option<Grammar> {
    let tokens = lexer::read(item, origins, diagnostics);
    let mut grammar = Grammar::new();
    (grammar.input, grammar.limits) = (tokens.input, limits.clone());
    let matchers = tokens.variants.iter().flat_map(|variant| &variant.matchers).chain(&tokens.skips);
    grammar.tokens = matchers.map(|matcher| matcher.token.clone()).collect();
    tokens.is_sound.then_some(grammar)
}

/// The tokens of `text`, if they nest no deeper than `syn`, which recurses, can follow.
fn tokens(
    text: &str,
    file: FileId,
    limits: &Limits,
    origins: &mut Origins,
) -> Result<TokenStream, Box<Diagnostic>> {
    let over = |exceeded, span| Box::new(Diagnostic::from(exceeded).with_label(span, ""));
    limits.check(Limit::FileSize, text.len()).map_err(|it| over(it, Span::new(file, 0..0)))?;
    let tokens: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| {
        let message = "this is not Rust: a bracket or string is not closed, or a character is not allowed";
        Diagnostic::error("syntax", message).with_label(origins.span(error.span()), "")
    })?;
    nesting::check(&tokens, limits).map_err(|(exceeded, span)| over(exceeded, origins.span(span)))?;
    Ok(tokens)
}

/// Every grammar among `tokens`, in modules and functions too, in the order of the file.
fn search(tokens: TokenStream, origins: &mut Origins) -> Vec<(Name, Found)> {
    let (mut found, mut work) = (Vec::new(), items::split(tokens));
    while let Some(item) = work.pop() {
        match item {
            Item::Derived(item) => {
                let name = node::name_of(&item.ident, origins);
                let is_type = items::derives(&item.attrs, "Parse");
                found.push((name, if is_type { Found::Type(item) } else { Found::Lexer(item) }));
            }
            Item::Other(tokens) => {
                if let Some((module, arguments)) = grammar_module(tokens.clone()) {
                    let items = items::split(module.body.stream());
                    found.push((node::name_of(&module.name, origins), Found::Module(arguments, items)));
                } else if let Some(TokenTree::Group(body)) = tokens.into_iter().last() {
                    work.extend(items::split(body.stream()));
                }
            }
        }
    }
    found.arrange_by_key(|(name, _)| name.span);
    found
}

fn grammar_module(tokens: TokenStream) -> Option<(Module, TokenStream)> {
    let module = Module::parse.parse2(tokens).ok()?;
    let arguments = match &module.attributes.iter().find(|it| items::ends_in(it.path(), "grammar"))?.meta {
        Meta::List(list) => list.tokens.clone(),
        _ => TokenStream::new(),
    };
    Some((module, arguments))
}

fn choose(mut all: Vec<(Name, Found)>, name: Option<&str>, file: FileId) -> Result<Found, Box<Diagnostic>> {
    let names: Vec<String> = all.iter().map(|(name, _)| format!("`{}`", name.text)).collect();
    let best = all.iter().map(|(_, found)| found.rank()).min();
    all.retain(|(own, found)| name.map_or(Some(found.rank()) == best, |name| own.text == name));
    let error = |message: String| Diagnostic::error("choose-grammar", message);
    let start = Span::new(file, 0..0);
    Err(Box::new(match (all.len(), name) {
        (1, _) => return Ok(all.remove(0).1),
        (0, Some(name)) if !names.is_empty() => error(format!("the file has no grammar called `{name}`"))
            .with_label(start, "")
            .with_note(format!("it has {}", names.join(", "))),
        (0, _) => Diagnostic::error("empty-language", "the file has no grammar")
            .with_label(start, "")
            .with_note("a grammar is a `#[grammar]` module, or a type that derives `Parse` or `Lexer`"),
        _ => all
            .iter()
            .fold(error("the file has several grammars".to_owned()), |it, (name, _)| {
                it.with_label(name.span, "")
            })
            .with_help(format!("choose one by its name: {}", names.join(", "))),
    }))
}
