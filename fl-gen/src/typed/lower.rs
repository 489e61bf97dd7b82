//! From the types of one grammar to a [`Grammar`]: a rule for each type, with generated actions.

use fl_core::grammar::{Alternative, Code, Expr, ExprKind, Grammar, Input, Name, RuleId, Token};
use fl_core::read::Pieces;
use fl_core::{Diagnostic, Diagnostics, Limits};
use proc_macro2::TokenStream;
use rustc_hash::FxHashMap;
use syn::{DeriveInput, Meta};

use super::Origins;
use super::boxes::{self, Unboxed};
use super::fit::{Declared, Fitter};
use super::items::{self, Item};
use super::lexer::{self, TokenEnum};
use super::node::{self, Form, Node};
use super::options::Options;
use super::shape::Aliases;
use super::wording::Extent;

/// What the types of a grammar say. It is whole only if there was no error.
pub(super) struct Lowered {
    pub(super) grammar: Grammar,
    pub(super) options: Options,
    /// The grammar before it was given actions, if its class is asked for.
    written: Option<Grammar>,
    pub(super) lexers: Vec<TokenEnum>,
    /// The fields that need a `Box`. Types are counted among those that derive `Parse`.
    pub(super) unboxed: Vec<Unboxed>,
}

impl Lowered {
    pub(super) fn check_classes(&self, diagnostics: &mut Diagnostics) {
        self.written.iter().for_each(|grammar| self.options.check_classes(grammar, diagnostics));
    }
}

/// The types of one grammar.
pub(super) struct Source<'a> {
    pub(super) extent: Extent,
    /// The inside of `#[grammar(...)]`.
    arguments: TokenStream,
    pub(super) types: Vec<&'a DeriveInput>,
    enums: Vec<&'a DeriveInput>,
    aliases: Aliases,
}

impl<'a> Source<'a> {
    pub(super) fn module(arguments: TokenStream, items: &'a [Item]) -> Self {
        let deriving = |name: &str| {
            let derived =
                items.iter().filter_map(|item| if let Item::Derived(it) = item { Some(&**it) } else { None });
            derived.filter(|item| items::derives(&item.attrs, name)).collect()
        };
        let aliases = items::aliases(items);
        Self {
            extent: Extent::Module,
            arguments,
            types: deriving("Parse"),
            enums: deriving("Lexer"),
            aliases,
        }
    }

    pub(super) fn lone(item: &'a DeriveInput) -> Self {
        let (arguments, enums, aliases) = Default::default();
        Self { extent: Extent::Lone, arguments, types: vec![item], enums, aliases }
    }

    /// The types that get `Parse`: those with `#[start]`, or else the first.
    pub(super) fn starts(&self) -> Vec<&'a DeriveInput> {
        let is_start = |item: &&DeriveInput| item.attrs.iter().any(|it| it.path().is_ident("start"));
        let marked: Vec<_> = self.types.iter().copied().filter(is_start).collect();
        if marked.is_empty() { self.types.iter().copied().take(1).collect() } else { marked }
    }

    pub(super) fn lower(
        &self,
        overrides: &Limits,
        origins: &mut Origins,
        diagnostics: &mut Diagnostics,
    ) -> Lowered {
        let options = self.options(origins, diagnostics);
        let lexers: Vec<TokenEnum> =
            self.enums.iter().map(|item| lexer::read(item, origins, diagnostics)).collect();
        let nodes: Vec<Node<'_>> =
            self.types.iter().map(|item| node::read(item, origins, diagnostics)).collect();
        if self.extent == Extent::Module {
            self.types.iter().chain(&self.enums).for_each(|item| refuse_cfg(item, origins, diagnostics));
        }

        let mut pieces = Pieces::default();
        options.settings.iter().cloned().for_each(|(name, value)| pieces.set(name, value));
        let declared = declare_tokens(&lexers, &mut pieces, origins, diagnostics);
        let of_lexers = lexers.iter().flat_map(|tokens| &tokens.skips).map(|skip| &skip.token);
        let mut skips: Vec<&Token> = Vec::new();
        for skip in of_lexers.chain(&options.skips).chain(nodes.iter().flat_map(|node| &node.skips)) {
            if skips.iter().all(|known| known.pattern != skip.pattern) {
                skips.push(skip);
                pieces.add_token(skip.clone());
            }
        }
        let forms: Vec<_> = nodes.iter().map(|node| declare_rule(node, &mut pieces, diagnostics)).collect();
        let written = pieces.resolve(overrides, diagnostics);

        let mut grammar = written.clone();
        let (aliases, placeholders) = (&self.aliases, Default::default());
        let mut fitter = Fitter { grammar: &written, aliases, declared: &declared, origins, placeholders };
        for (index, ((rule, node), forms)) in grammar.rules.iter_mut().zip(&nodes).zip(forms).enumerate() {
            rule.ty = Some(rule_type(node, fitter.origins));
            for (alternative, (form, is_alone)) in rule.alternatives.iter_mut().zip(forms) {
                if is_sound(alternative, diagnostics) {
                    let fitted = fitter.form(&node.item.ident, RuleId::new(index), form, alternative);
                    diagnostics.extend(fitted.err().map(|error| *error));
                }
                if is_alone {
                    alternative.span = form.span;
                }
            }
        }
        super::deep::lower_limits(&self.types, aliases, self.extent == Extent::Module, &mut grammar);
        let unboxed = boxes::find(&nodes, aliases);
        let written = options.asserts_class().then(|| with_spans_of(written, &grammar));
        diagnostics.extend(boxes::errors(&unboxed, &nodes, aliases));
        Lowered { grammar, options, written, lexers, unboxed }
    }

    fn options(&self, origins: &mut Origins, diagnostics: &mut Diagnostics) -> Options {
        let mut options = Options::default();
        options.read(self.arguments.clone(), origins, diagnostics);
        for attribute in
            self.types.iter().flat_map(|item| &item.attrs).filter(|it| it.path().is_ident("parse"))
        {
            let message = match (&attribute.meta, self.extent) {
                (Meta::List(list), Extent::Lone) => {
                    options.read(list.tokens.clone(), origins, diagnostics);
                    continue;
                }
                (_, Extent::Lone) => "`parse` takes options, as in `#[parse(max_depth = 100)]`",
                (_, Extent::Module) => "in a module, options go in its `#[grammar(...)]`",
            };
            diagnostics
                .push(Diagnostic::error("attribute", message).with_label(origins.span_of(attribute), ""));
        }
        options
    }
}

/// An attribute macro sees the parts that `cfg` removes, and cannot tell which they are.
fn refuse_cfg(item: &DeriveInput, origins: &mut Origins, diagnostics: &mut Diagnostics) {
    items::each_attribute_list(&mut item.clone(), |attributes| {
        for attribute in attributes.iter().filter(|it| it.path().is_ident("cfg")) {
            let error = Diagnostic::error("attribute", "a part of a grammar cannot depend on `cfg`");
            diagnostics.push(
                error.with_label(origins.span_of(attribute), "").with_help("put it on the whole module"),
            );
        }
    });
}

/// Declares the variants' tokens, which come first in the grammar, and says where each is from.
fn declare_tokens<'a>(
    lexers: &'a [TokenEnum],
    pieces: &mut Pieces,
    origins: &mut Origins,
    diagnostics: &mut Diagnostics,
) -> Vec<Declared<'a>> {
    let mut declared = Vec::new();
    let mut names = FxHashMap::default();
    for tokens in lexers {
        tokens.check_for_parser(origins, diagnostics);
        if tokens.input != Input::Text {
            let error = Diagnostic::error(
                "attribute",
                "a derived parser reads `&str`, so its lexer cannot read bytes",
            );
            diagnostics.push(error.with_label(origins.span(tokens.name.span()), ""));
        }
        for variant in &tokens.variants {
            let name: Name = node::name_of(&variant.name, origins);
            if variant.matchers.is_empty() {
                if !tokens.is_sound {
                    pieces.add_unreadable(name);
                }
                continue;
            }
            if let Some(first) = names.insert(name.text.clone(), name.span) {
                let error = Diagnostic::error("duplicate-name", format!("`{}` is defined twice", name.text));
                let error = error.with_label(name.span, "").with_label(first, "first defined here");
                diagnostics.push(error.with_help("rename one of them"));
            }
            for matcher in &variant.matchers {
                pieces.add_token(matcher.token.clone());
                declared.push((tokens, variant, matcher));
            }
        }
    }
    declared
}

/// Gives the form of each alternative, and whether it is the only one of that form.
fn declare_rule<'a>(
    node: &'a Node<'a>,
    pieces: &mut Pieces,
    diagnostics: &mut Diagnostics,
) -> Vec<(&'a Form<'a>, bool)> {
    pieces.add_rule(node.name.clone(), node::doc(&node.item.attrs), node.start);
    let mut forms = Vec::new();
    for form in &node.forms {
        let add = |right_side| pieces.add_alternatives(&form.attributes, right_side, diagnostics);
        let count: usize = form.right_sides.iter().map(add).sum();
        forms.extend(std::iter::repeat_n((form, count == 1), count));
    }
    forms
}

/// The type of a rule's value. The parentheses keep a type of the user's called `Vec` or `String` from
/// being taken for the standard one, which cannot grow deep.
fn rule_type(node: &Node<'_>, origins: &mut Origins) -> Code {
    let lifetimes = vec!["'input"; node.item.generics.lifetimes().count()].join(", ");
    Code::new(format!("({}<{lifetimes}>)", origins.quote(&node.item.ident)), node.name.span)
}

/// Whether all of an alternative was understood. An action of the author's own is reported.
fn is_sound(alternative: &Alternative, diagnostics: &mut Diagnostics) -> bool {
    fn expr(source: &Expr, diagnostics: &mut Diagnostics) -> bool {
        match &source.kind {
            ExprKind::Group(inner) => !inner.is_empty() && inner.iter().all(|it| is_sound(it, diagnostics)),
            ExprKind::Repeat(repeat) => {
                expr(&repeat.item, diagnostics)
                    && repeat.separator.iter().all(|it| expr(&it.expr, diagnostics))
            }
            _ => true,
        }
    }
    if let Some(action) = &alternative.action {
        let error = Diagnostic::error("syntax", "a syntax has no action: its symbols fill the fields");
        let help = "to convert the text of a token, put `#[with(function)]` on its field";
        diagnostics.push(error.with_label(action.code.span, "").with_help(help));
        return false;
    }
    alternative.items.iter().all(|item| expr(&item.expr, diagnostics))
}

fn with_spans_of(mut written: Grammar, grammar: &Grammar) -> Grammar {
    let placed = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    let alternatives = written.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    alternatives.zip(placed).for_each(|(alternative, placed)| alternative.span = placed.span);
    written
}
