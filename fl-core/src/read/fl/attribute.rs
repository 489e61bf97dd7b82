//! Which attributes there are, where each may stand and what it takes.

use super::syntax::Attribute;
use crate::grammar::Method;
use crate::grammar::{Fixity, Operator};
use crate::suggest::nearest;
use crate::{Diagnostic, Diagnostics, Limit, Limits, Span};

/// What an attribute applies to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    File,
    Token,
    Rule,
    Alternative,
    Repetition,
}

impl Place {
    fn usage(self, name: &str) -> String {
        match self {
            Place::File => format!("it is written `#![{name}(...)]`, at the top of the file"),
            Place::Token => "it goes before `token` or `skip`".to_owned(),
            Place::Rule => "it goes before a rule".to_owned(),
            Place::Alternative => "it goes at the start of an alternative".to_owned(),
            Place::Repetition => format!("it goes before a symbol with `?`, `*` or `+`: `#[{name}] Item*`"),
        }
    }
}

fn known() -> impl Iterator<Item = (&'static str, Place)> {
    let mut known = vec![
        ("priority", Place::Token),
        ("soft", Place::Token),
        ("display", Place::Token),
        ("ignore_case", Place::Token),
        ("ignore_case", Place::File),
        ("tokens", Place::File),
        ("state", Place::File),
        ("guard", Place::Alternative),
        ("prefer", Place::Alternative),
        ("name", Place::Alternative),
        ("greedy", Place::Repetition),
    ];
    known.extend_from_slice(&super::lexing::KNOWN);
    known.extend_from_slice(&[("method", Place::File), ("lossless", Place::File)]);
    Fixity::ALL.iter().for_each(|fixity| known.push((fixity.name(), Place::Alternative)));
    Limit::ALL.iter().for_each(|limit| known.push((limit.name(), Place::File)));
    known.into_iter()
}

/// Where an attribute of this name belongs.
pub(super) fn place_of(attribute: &Attribute) -> Option<Place> {
    known().find(|(name, _)| *name == attribute.name.text).map(|(_, place)| place)
}

/// The attributes of one thing, all known, in their place and distinct.
pub(super) struct Attributes<'a>(Vec<&'a Attribute>);

impl<'a> Attributes<'a> {
    /// Keeps those of `attributes` that are right for `place`, and reports the others.
    pub(super) fn check(
        attributes: impl IntoIterator<Item = &'a Attribute>,
        place: Option<Place>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut kept = Self(Vec::new());
        for attribute in attributes {
            let name = &attribute.name.text;
            let error = |message| Diagnostic::error("attribute", message).with_label(attribute.span, "");
            let fits = known().any(|(known, right)| known == name && Some(right) == place);
            match (place_of(attribute), kept.get(name)) {
                (None, _) => diagnostics.push(unknown(attribute, place)),
                (Some(right), _) if !fits => {
                    diagnostics
                        .push(error(format!("`{name}` does not apply here")).with_help(right.usage(name)));
                }
                (_, Some(first)) => {
                    diagnostics
                        .push(error(format!("`{name}` is given twice")).with_label(first.span, "first here"));
                }
                (_, None) => kept.0.push(attribute),
            }
        }
        kept
    }

    pub(super) fn get(&self, name: &str) -> Option<&'a Attribute> {
        self.0.iter().copied().find(|attribute| attribute.name.text == name)
    }

    /// The place of `#[name]`, which takes no value.
    pub(super) fn flag(&self, name: &str, diagnostics: &mut Diagnostics) -> Option<Span> {
        let attribute = self.get(name)?;
        if let Some(argument) = &attribute.argument {
            let error = Diagnostic::error("attribute", format!("`{name}` takes no value"));
            diagnostics.push(error.with_label(argument.span, "").with_help(format!("write `#[{name}]`")));
        }
        Some(attribute.span)
    }

    /// The text of `#[display("...")]`.
    pub(super) fn display(&self, diagnostics: &mut Diagnostics) -> Option<String> {
        let attribute = self.get("display")?;
        let argument = attribute.argument.as_ref();
        let quoted = argument.and_then(|argument| super::parse::string(&argument.text));
        let text = quoted.map(|quoted| quoted.token().symbol().to_owned());
        let text = text.filter(|text| !text.trim().is_empty() && !text.contains(char::is_control));
        if text.is_none() {
            diagnostics.push(
                Diagnostic::error("attribute", "`display` takes a string with one line of text")
                    .with_label(argument.map_or(attribute.span, |argument| argument.span), "")
                    .with_help("write it as `#[display(\"a number\")]`"),
            );
        }
        text
    }

    /// The Rust in `#[guard(...)]`.
    pub(super) fn guard(&self, diagnostics: &mut Diagnostics) -> Option<crate::grammar::Code> {
        let attribute = self.get("guard")?;
        if attribute.argument.is_none() {
            let error =
                Diagnostic::error("attribute", "`guard` takes a condition").with_label(attribute.span, "");
            diagnostics.push(error.with_help("write it as in `#[guard(state.is_type(next))]`"));
        }
        attribute.argument.clone()
    }

    /// The value of `#[name(Variant)]`, which none of the `earlier` alternatives may have.
    pub(super) fn variant_name(
        &self,
        earlier: &[crate::grammar::Alternative],
        diagnostics: &mut Diagnostics,
    ) -> Option<crate::grammar::Name> {
        let attribute = self.get("name")?;
        let is_name = |text: &str| {
            text.starts_with(char::is_alphabetic)
                && text.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_')
                && !matches!(text, "Self" | "self" | "super" | "crate")
        };
        let Some(given) = attribute.argument.as_ref().filter(|argument| is_name(&argument.text)) else {
            let error = Diagnostic::error("attribute", "`name` takes a name that a variant can have");
            let span = attribute.argument.as_ref().map_or(attribute.span, |argument| argument.span);
            diagnostics.push(error.with_label(span, "").with_help("write it as `#[name(Add)]`"));
            return None;
        };
        if let Some(first) = earlier.iter().filter_map(|it| it.name.as_ref()).find(|it| it.text == given.text)
        {
            let error =
                Diagnostic::error("duplicate-name", format!("two alternatives are named `{}`", given.text));
            diagnostics.push(
                error.with_label(given.span, "").with_label(first.span, "first here").with_help("rename one"),
            );
        }
        Some(crate::grammar::Name::new(&*given.text, given.span))
    }

    /// The one of `#[left(n)]` and its like.
    pub(super) fn operator(&self, diagnostics: &mut Diagnostics) -> Option<Operator> {
        let mut given =
            Fixity::ALL.iter().filter_map(|&fixity| Some((fixity, self.get(fixity.name())?.span)));
        let (fixity, span) = given.next()?;
        if let Some((_, second)) = given.next() {
            let error = Diagnostic::error("attribute", "an alternative can be only one kind of operator");
            diagnostics.push(error.with_label(second, "").with_label(span, "").with_help("keep one"));
        }
        Some(Operator::new(fixity, self.number(fixity.name(), 0, Operator::MAX_LEVEL, diagnostics)?, span))
    }

    /// The value of `#[name(n)]`.
    pub(super) fn number<T>(&self, name: &str, least: T, most: T, diagnostics: &mut Diagnostics) -> Option<T>
    where
        T: std::str::FromStr + std::fmt::Display + PartialOrd,
    {
        let attribute = self.get(name)?;
        let argument = attribute.argument.as_ref();
        let value = argument.and_then(|argument| argument.text.replace('_', "").parse().ok());
        let value = value.filter(|value| least <= *value && *value <= most);
        if value.is_none() {
            diagnostics.push(
                Diagnostic::error(
                    "attribute",
                    format!("`{name}` takes a whole number from {least} to {most}"),
                )
                .with_label(argument.map_or(attribute.span, |argument| argument.span), "")
                .with_help(format!("write it as `{name}(2)`")),
            );
        }
        value
    }
}

fn unknown(attribute: &Attribute, place: Option<Place>) -> Diagnostic {
    let name = &attribute.name.text;
    let error = Diagnostic::error("attribute", format!("unknown attribute `{name}`"))
        .with_label(attribute.name.span, "");
    if let Some(meant) = nearest(name, known().map(|(name, _)| name)) {
        return error.with_help(format!("did you mean `{meant}`?"));
    }
    let here = known().filter(|&(_, right)| Some(right) == place);
    let names: Vec<String> = here.map(|(name, _)| format!("`{name}`")).collect();
    if names.is_empty() { error } else { error.with_note(format!("known here: {}", names.join(", "))) }
}

/// The method that `#![method(...)]` names.
fn method(attribute: &Attribute, diagnostics: &mut Diagnostics) -> Method {
    let argument = attribute.argument.as_ref();
    let named = |method: &Method| argument.is_some_and(|argument| argument.text == method.name());
    Method::ALL.iter().copied().find(named).unwrap_or_else(|| {
        let meant = argument.and_then(|it| nearest(&it.text, Method::ALL.iter().map(|method| method.name())));
        diagnostics.push(
            Diagnostic::error("attribute", "`method` takes `descent`, `precedence` or `functions`")
                .with_label(argument.map_or(attribute.span, |argument| argument.span), "")
                .with_help(format!("write it as `#![method({})]`", meant.unwrap_or("precedence"))),
        );
        Method::default()
    })
}

/// The method and the limits that the `#![...]` attributes of a file set, with `overrides` on top.
pub(super) fn settings(
    attributes: &[Attribute],
    overrides: &Limits,
    diagnostics: &mut Diagnostics,
) -> (Method, Limits) {
    let attributes = Attributes::check(attributes, Some(Place::File), diagnostics);
    let mut limits = Limits::new();
    for &limit in Limit::ALL {
        if let Some(value) = attributes.number(limit.name(), 1, limit.ceiling(), diagnostics) {
            limits.set(limit, value);
        }
    }
    limits.override_with(overrides);
    (attributes.get("method").map(|it| method(it, diagnostics)).unwrap_or_default(), limits)
}

/// The place of the file's `#![lossless]`.
pub(super) fn lossless(attributes: &[Attribute], diagnostics: &mut Diagnostics) -> Option<Span> {
    Attributes(attributes.iter().collect()).flag("lossless", diagnostics)
}

/// The Rust type in the file's `#![name(Type)]`.
pub(super) fn code(
    attributes: &[Attribute],
    name: &str,
    diagnostics: &mut Diagnostics,
) -> Option<crate::grammar::Code> {
    let attribute = attributes.iter().find(|attribute| attribute.name.text == name)?;
    if attribute.argument.is_none() {
        let error = Diagnostic::error("attribute", format!("`{name}` takes a Rust type"));
        diagnostics.push(error.with_label(attribute.span, "").with_help(format!("write `#![{name}(Type)]`")));
    }
    attribute.argument.clone()
}

/// Whether the file has `#![name]`, which takes no value.
pub(super) fn file_flag(attributes: &[Attribute], name: &str, diagnostics: &mut Diagnostics) -> bool {
    Attributes(attributes.iter().collect()).flag(name, diagnostics).is_some()
}
