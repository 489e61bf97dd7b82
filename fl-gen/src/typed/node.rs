//! What `#[derive(Parse)]` is given: a type and its attributes, checked for place and form.

use fl_core::grammar::{Fixity, Name, Pattern, Token};
use fl_core::read::Fragment;
use fl_core::{Diagnostic, Diagnostics, Span};
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Fields, Ident, LitStr, Member, Meta, Type};

use super::Origins;

/// A type of the syntax tree, which is one rule.
pub(super) struct Node<'a> {
    pub(super) item: &'a DeriveInput,
    pub(super) name: Name,
    pub(super) start: bool,
    pub(super) skips: Vec<Token>,
    pub(super) forms: Vec<Form<'a>>,
}

/// A struct, a variant or a `#[transparent]`: right sides, and what they make.
pub(super) struct Form<'a> {
    pub(super) makes: Makes<'a>,
    pub(super) span: Span,
    pub(super) fields: Vec<Field<'a>>,
    /// `#[left(n)]`, `#[prefer]` and their like.
    pub(super) attributes: Fragment,
    pub(super) right_sides: Vec<Fragment>,
}

#[derive(Clone, Copy)]
pub(super) enum Makes<'a> {
    Struct,
    Variant(&'a Ident),
    /// No node: the value is that of its one symbol.
    Nothing,
}

pub(super) struct Field<'a> {
    pub(super) member: Member,
    pub(super) ty: &'a Type,
    pub(super) span: Span,
    /// Whether it has `#[span]`, and so no symbol fills it.
    pub(super) is_span: bool,
    /// The function in `#[with(...)]`.
    pub(super) with: Option<TokenStream>,
}

impl Field<'_> {
    pub(super) fn name(&self) -> String {
        match &self.member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }
}

/// What an attribute applies to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Type,
    Form,
    Field,
}

fn place_of(attribute: &Attribute) -> Option<(String, Place)> {
    let name = attribute.path().get_ident()?.to_string();
    let place = match name.as_str() {
        "start" | "skip" | "parse" | "transparent" => Place::Type,
        "syntax" | "prefer" | "greedy" => Place::Form,
        "span" | "with" => Place::Field,
        name if Fixity::ALL.iter().any(|fixity| fixity.name() == name) => Place::Form,
        _ => return None,
    };
    Some((name, place))
}

/// Whether the attribute is one of those of `#[derive(Parse)]`.
pub(super) fn is_helper(attribute: &Attribute) -> bool {
    place_of(attribute).is_some()
}

pub(super) fn name_of(ident: &Ident, origins: &mut Origins) -> Name {
    Name::new(ident.unraw().to_string(), origins.span(ident.span()))
}

/// The trivia that the pattern in `literal` matches.
pub(super) fn skip(literal: &LitStr, origins: &mut Origins) -> Token {
    let mut token = Token::new(Pattern::Regex(literal.value()), origins.span(literal.span()));
    token.skip = true;
    token
}

/// The doc comment among `attributes`.
pub(super) fn doc(attributes: &[Attribute]) -> String {
    let line = |attribute: &Attribute| {
        let value = &attribute.meta.require_name_value().ok().filter(|it| it.path.is_ident("doc"))?.value;
        let text = syn::parse2::<LitStr>(value.to_token_stream()).ok()?.value();
        Some(text.strip_prefix(' ').unwrap_or(&text).to_owned())
    };
    attributes.iter().filter_map(line).collect::<Vec<_>>().join("\n")
}

pub(super) fn read<'a>(
    item: &'a DeriveInput,
    origins: &mut Origins,
    diagnostics: &mut Diagnostics,
) -> Node<'a> {
    let name = name_of(&item.ident, origins);
    Reader { owner: &item.ident, origins, diagnostics, discards: 0 }.node(item, name)
}

struct Reader<'a> {
    owner: &'a Ident,
    origins: &'a mut Origins,
    diagnostics: &'a mut Diagnostics,
    /// How many `_:` labels have been given a name.
    discards: usize,
}

impl Reader<'_> {
    fn error(&mut self, at: impl ToTokens, message: impl Into<String>, help: &str) {
        let error = Diagnostic::error("attribute", message).with_label(self.origins.span_of(at), "");
        self.diagnostics.push(error.with_help(help));
    }

    /// Our attributes among `attributes`, by name. Those that belong in none of `places` are reported.
    fn own<'a>(&mut self, attributes: &'a [Attribute], places: &[Place]) -> Vec<(String, &'a Attribute)> {
        let mut own = Vec::new();
        for attribute in attributes {
            let Some((name, place)) = place_of(attribute) else { continue };
            let help = match place {
                _ if places.contains(&place) => {
                    own.push((name, attribute));
                    continue;
                }
                Place::Type => "it goes on the struct or enum",
                Place::Form if name == "syntax" && places == [Place::Type] => {
                    "it goes on each variant; a form that makes no node is written `#[transparent(...)]`"
                }
                Place::Form => "it goes on a struct or a variant",
                Place::Field => "it goes on a field",
            };
            self.error(attribute, format!("`{name}` does not apply here"), help);
        }
        own
    }

    fn flag(&mut self, name: &str, attribute: &Attribute) -> bool {
        if !matches!(attribute.meta, Meta::Path(_)) {
            self.error(attribute, format!("`{name}` takes no value"), &format!("write `#[{name}]`"));
        }
        true
    }

    fn argument(&mut self, name: &str, attribute: &Attribute, example: &str) -> Option<TokenStream> {
        let list = attribute.meta.require_list().ok().filter(|it| name != "with" || !it.tokens.is_empty());
        if list.is_none() {
            let help = format!("write it as `#[{name}({example})]`");
            self.error(attribute, format!("`{name}` takes its value in parentheses"), &help);
        }
        list.map(|list| list.tokens.clone())
    }

    fn node<'a>(&mut self, item: &'a DeriveInput, name: Name) -> Node<'a> {
        let known = self.diagnostics.len();
        let mut node = Node { item, name, start: false, skips: Vec::new(), forms: Vec::new() };
        let mut parameters = item.generics.params.iter();
        if let Some(parameter) = parameters.find(|it| !matches!(it, syn::GenericParam::Lifetime(_))) {
            let help = "its only parameter can be the lifetime of the input";
            self.error(parameter, "a type that derives `Parse` cannot be generic", help);
            return node;
        }
        let is_struct = matches!(item.data, Data::Struct(_));
        let own = self.own(&item.attrs, if is_struct { &[Place::Type, Place::Form] } else { &[Place::Type] });
        let mut transparent = Vec::new();
        for (name, attribute) in &own {
            match name.as_str() {
                "start" => node.start = self.flag(name, attribute),
                "skip" => match attribute.parse_args::<LitStr>() {
                    Ok(literal) => node.skips.push(skip(&literal, self.origins)),
                    Err(_) => self.error(attribute, "`skip` takes one pattern", r#"write `#[skip(r"\s+")]`"#),
                },
                "transparent" => {
                    let span = self.origins.span_of(attribute);
                    let right_sides = Vec::from_iter(self.right_side(name, attribute, r#""(" Self ")""#));
                    let (fields, attributes) = Default::default();
                    transparent.push(Form { makes: Makes::Nothing, span, fields, attributes, right_sides });
                }
                _ => {}
            }
        }
        let misplaced = self.diagnostics.len() > known;
        match &item.data {
            Data::Struct(data) => node.forms.push(self.form(Makes::Struct, &own, &data.fields, misplaced)),
            Data::Enum(data) if data.variants.is_empty() => {
                self.error(&item.ident, "an enum with no variants matches no input", "add a variant");
            }
            Data::Enum(data) => {
                for variant in &data.variants {
                    let own = self.own(&variant.attrs, &[Place::Form]);
                    node.forms.push(self.form(
                        Makes::Variant(&variant.ident),
                        &own,
                        &variant.fields,
                        misplaced,
                    ));
                }
            }
            Data::Union(_) => self.error(&item.ident, "a union cannot derive `Parse`", "make it an enum"),
        }
        node.forms.extend(transparent);
        node
    }

    /// `excused` is whether an error has been given that may be about this form's `#[syntax]`.
    fn form<'a>(
        &mut self,
        makes: Makes<'a>,
        own: &[(String, &Attribute)],
        fields: &'a Fields,
        excused: bool,
    ) -> Form<'a> {
        let ident = if let Makes::Variant(ident) = makes { ident } else { self.owner };
        let span = self.origins.span(ident.span());
        let (mut attributes, mut right_sides) = (Fragment::new(span), Vec::new());
        let known = self.diagnostics.len();
        for (name, attribute) in own {
            if name == "syntax" {
                right_sides.extend(self.right_side(name, attribute, r#"Name "=" Expr"#));
            } else if place_of(attribute).is_some_and(|(_, place)| place == Place::Form) {
                self.write(attribute.to_token_stream(), &mut attributes);
            }
        }
        let fields = fields.iter().zip(fields.members()).map(|(it, member)| self.field(it, member)).collect();
        if self.diagnostics.len() > known {
            right_sides.clear();
        } else if right_sides.is_empty() && !excused {
            let help = r#"say what it matches, as in `#[syntax(Name "=" Expr)]`"#;
            self.error(ident, format!("`{ident}` has no `#[syntax(...)]`"), help);
        }
        Form { makes, span, fields, attributes, right_sides }
    }

    fn field<'a>(&mut self, source: &'a syn::Field, member: Member) -> Field<'a> {
        let name = source.ident.as_ref().map(|ident| self.origins.span(ident.span()));
        let span = self.origins.span_of(&source.ty);
        let span = name.map_or(span, |name| name.to(span));
        let mut field = Field { member, ty: &source.ty, span, is_span: false, with: None };
        for (index, (name, attribute)) in self.own(&source.attrs, &[Place::Field]).into_iter().enumerate() {
            match name.as_str() {
                _ if index > 0 => self.error(attribute, "a field takes one `span` or one `with`", "keep one"),
                "span" => field.is_span = self.flag(&name, attribute),
                _ => field.with = self.argument(&name, attribute, "function"),
            }
        }
        field
    }

    fn right_side(&mut self, name: &str, attribute: &Attribute, example: &str) -> Option<Fragment> {
        let tokens = self.argument(name, attribute, example)?;
        let mut fragment = Fragment::new(self.origins.span_of(attribute));
        self.write(tokens, &mut fragment);
        Some(fragment)
    }

    /// Adds `tokens` to `fragment`, with the type's name for `Self` and a fresh label for `_`.
    fn write(&mut self, tokens: TokenStream, fragment: &mut Fragment) {
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            let next = if let Some(TokenTree::Punct(next)) = tokens.peek() { next.as_char() } else { ' ' };
            let is_label = next == ':';
            let word = match &token {
                TokenTree::Group(group) => {
                    let (open, close) = match group.delimiter() {
                        Delimiter::Parenthesis => ("(", ")"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::Brace => ("{", "}"),
                        Delimiter::None => {
                            self.write(group.stream(), fragment);
                            continue;
                        }
                    };
                    fragment.push(open, self.origins.span(group.span_open()), false);
                    self.write(group.stream(), fragment);
                    fragment.push(close, self.origins.span(group.span_close()), false);
                    continue;
                }
                TokenTree::Ident(ident) if ident == "Self" && !is_label => self.owner.to_string(),
                TokenTree::Ident(ident) if ident == "_" && is_label => {
                    self.discards += 1;
                    format!("__{}", self.discards)
                }
                other => other.to_string(),
            };
            // A `macro_rules` forgets that the marks of `%%` touch.
            let touches = word == "%" && next == '%'
                || matches!(&token, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint);
            fragment.push(&word, self.origins.span(token.span()), touches);
        }
    }
}
