//! Fits the symbols of a right side to the fields of a type, and writes the action that fills them.
//!
//! An expression and a type are walked together. A symbol of the alternative itself stays as it is, so
//! operands are still seen as such, and its action converts it. The item of an option or list that needs
//! converting becomes a group with an action of its own, so it has its own span and no list is copied.

use fl_core::grammar::{
    Action, Alternative, Code, Count, Expr, ExprKind, Grammar, Item, Method, Name, RuleId, TokenId,
};
use fl_core::{Diagnostic, Span};
use proc_macro2::Ident;
use quote::{ToTokens, quote, quote_spanned};
use rustc_hash::FxHashMap;
use syn::spanned::Spanned as _;
use syn::{Member, Type};

use super::Origins;
use super::lexer::{Matcher, TokenEnum, Variant};
use super::node::{Field, Form, Makes};
use super::shape::{Aliases, Shape, Wrapper, in_parser, spell};

/// Types of the language that no node can be turned into.
const PRIMITIVES: &str = "String bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

/// The variant of a `Lexer` enum that declares a token.
pub(super) type Declared<'a> = (&'a TokenEnum, &'a Variant, &'a Matcher);

type Fitted<T> = Result<T, Box<Diagnostic>>;

pub(super) struct Fitter<'a> {
    /// The grammar as it was written.
    pub(super) grammar: &'a Grammar,
    pub(super) aliases: &'a Aliases,
    /// Indexed by token. The tokens that are written inline come after these.
    pub(super) declared: &'a [Declared<'a>],
    pub(super) origins: &'a mut Origins,
    pub(super) placeholders: FxHashMap<String, String>,
}

/// The field that is being filled.
struct Target<'a> {
    owner: &'a Ident,
    rule: RuleId,
    field: &'a Field<'a>,
    /// Whether its `#[with]` has met a token.
    converted: bool,
}

/// What a symbol has to give.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Worth {
    Nothing,
    /// Only which literals were there, as `"mut"?` does.
    Literals,
    Value,
}

impl Fitter<'_> {
    /// Gives an alternative of `rule`, which is the type `owner`, the action that makes `form`.
    pub(super) fn form(
        &mut self,
        owner: &Ident,
        rule: RuleId,
        form: &Form<'_>,
        alternative: &mut Alternative,
    ) -> Fitted<()> {
        let path = match form.makes {
            Makes::Struct => self.origins.quote(owner),
            Makes::Variant(variant) => self.origins.quote(quote!(#owner::#variant)),
            Makes::Nothing => return self.transparent(rule, form, alternative),
        };
        let sources = self.assign(form, &alternative.items)?;
        clear_labels(alternative);
        let mut fields = Vec::new();
        for (field, source) in form.fields.iter().zip(sources) {
            let value = match source {
                None => format!("{}(span!())", self.conversion_to(field.ty, owner)),
                Some(index) => {
                    let mut target = Target { owner, rule, field, converted: false };
                    let value = self.item(&mut alternative.items[index], index, field.ty, &mut target)?;
                    if field.with.is_some() && !target.converted {
                        let error = misfit(
                            "`with` converts the text of a token, but no token fills this field",
                            field.span,
                        );
                        return Err(error.with_help("remove the attribute").into());
                    }
                    value
                }
            };
            fields.push(format!("{}: {value}", self.origins.quote(&field.member)));
        }
        set_action(alternative, &format!("{path} {{ {} }}", fields.join(", ")));
        Ok(())
    }

    fn transparent(&mut self, rule: RuleId, form: &Form<'_>, alternative: &mut Alternative) -> Fitted<()> {
        match self.select(&alternative.items, |_| true, 1)[..] {
            [index] if matches!(alternative.items[index].expr.kind, ExprKind::Rule(id) if id == rule) => {
                clear_labels(alternative);
                let value = label(&mut alternative.items[index], index);
                set_action(alternative, &value);
                Ok(())
            }
            _ => {
                let name = &self.grammar.rule(rule).name.text;
                let error =
                    misfit(format!("a transparent form has one `{name}`, and literals around it"), form.span);
                Err(error.with_help(format!(r#"write it as `#[transparent("(" {name} ")")]`"#)).into())
            }
        }
    }

    /// For each field, the item that fills it: the one with its name as a label, or else the next.
    fn assign(&self, form: &Form<'_>, items: &[Item]) -> Fitted<Vec<Option<usize>>> {
        let mut sources = vec![None; form.fields.len()];
        let has_names = form.fields.iter().any(|field| matches!(field.member, Member::Named(_)));
        for (index, item) in items.iter().enumerate().filter(|_| has_names) {
            let Some(label) = &item.label else { continue };
            match form.fields.iter().position(|field| field.name() == label.text && !field.is_span) {
                Some(field) => sources[field] = Some(index),
                None if label.text.starts_with('_') => {}
                None => {
                    let open = form.fields.iter().filter(|field| !field.is_span);
                    let names: Vec<String> = open.map(|field| format!("`{}`", field.name())).collect();
                    let error = misfit(format!("there is no field `{}` to fill", label.text), label.span);
                    return Err(error.with_note(format!("the fields are: {}", names.join(", "))).into());
                }
            }
        }
        let open = |&field: &usize| sources[field].is_none() && !form.fields[field].is_span;
        let open: Vec<usize> = (0..form.fields.len()).filter(open).collect();
        let rest = self.select(items, |index| !sources.contains(&Some(index)), open.len());
        if let Some(&extra) = rest.get(open.len()) {
            let error = misfit("this symbol has no field to fill", items[extra].expr.span);
            return Err(error.with_help("add a field for it, or drop its value with the label `_:`").into());
        }
        if let Some(field) = open.get(rest.len()).map(|&field| &form.fields[field]) {
            return Err(misfit(
                format!("no symbol of the syntax fills field `{}`", field.name()),
                field.span,
            )
            .with_note("a literal is dropped unless it has a label")
            .with_help("add a symbol for it, or remove the field")
            .into());
        }
        open.into_iter().zip(rest).for_each(|(field, item)| sources[field] = Some(item));
        Ok(sources)
    }

    /// The free items that have a value. Those that only tell of literals join them if all are `wanted`.
    fn select(&self, items: &[Item], is_free: impl Fn(usize) -> bool, wanted: usize) -> Vec<usize> {
        let at_least = |least: Worth| {
            let chosen = |&index: &usize| is_free(index) && self.worth_of_item(&items[index]) >= least;
            (0..items.len()).filter(chosen).collect::<Vec<_>>()
        };
        Some(at_least(Worth::Literals))
            .filter(|all| all.len() <= wanted)
            .unwrap_or_else(|| at_least(Worth::Value))
    }

    fn worth_of_item(&self, item: &Item) -> Worth {
        match &item.label {
            Some(label) if label.text.starts_with('_') => Worth::Nothing,
            Some(_) => Worth::Value,
            None => self.worth(&item.expr),
        }
    }

    fn worth(&self, expr: &Expr) -> Worth {
        match &expr.kind {
            ExprKind::Token(id) if self.grammar.is_literal(expr) && self.value_type(*id).is_none() => {
                Worth::Nothing
            }
            ExprKind::Repeat(repeat) => self.worth(&repeat.item).max(Worth::Literals),
            ExprKind::Group(alternatives) => {
                let choice = if alternatives.len() > 1 { Worth::Literals } else { Worth::Nothing };
                alternatives
                    .iter()
                    .flat_map(|it| &it.items)
                    .map(|it| self.worth_of_item(it))
                    .fold(choice, Worth::max)
            }
            _ => Worth::Value,
        }
    }

    fn value_type(&self, token: TokenId) -> Option<&Type> {
        self.declared.get(token.index())?.1.value.as_ref()
    }

    /// Labels an item, and gives an expression of type `ty` for its value.
    fn item(&mut self, item: &mut Item, index: usize, ty: &Type, target: &mut Target<'_>) -> Fitted<String> {
        let variable = label(item, index);
        if let ExprKind::Group(alternatives) = &mut item.expr.kind {
            return self.group(alternatives, ty, target).map(|()| variable);
        }
        let whole =
            if let ExprKind::Token(id) = item.expr.kind { self.value_type(id).map(spell) } else { None };
        let (wrappers, ty) = self.aliases.peel(ty, whole.as_deref());
        let value = match &mut item.expr.kind {
            ExprKind::Token(id) => self.token(*id, &variable, ty, target)?,
            ExprKind::Rule(id) => self.node(*id, &variable, ty, target)?,
            ExprKind::Repeat(repeat) => match (repeat.count == Count::Optional, self.aliases.shape(ty)) {
                (true, Shape::Named(name)) if name == "bool" => format!("{variable}.is_some()"),
                (true, Shape::Option(inner)) | (false, Shape::Vec(inner)) => {
                    self.repeated(&mut repeat.item, inner, target)?;
                    variable.clone()
                }
                (true, _) => {
                    return Err(mismatch("an optional symbol", "an `Option` or a `bool`", ty, target).into());
                }
                (false, _) => return Err(mismatch("a list", "a `Vec`", ty, target).into()),
            },
            _ => variable.clone(),
        };
        Ok(self.wrap(value, &wrappers, &variable))
    }

    /// Makes the item of an option or list give a `ty`.
    fn repeated(&mut self, expr: &mut Expr, ty: &Type, target: &mut Target<'_>) -> Fitted<()> {
        let span = expr.span;
        let mut only = Item::from(std::mem::replace(expr, Expr::new(ExprKind::Group(Vec::new()), span)));
        let value = self.item(&mut only, 0, ty, target)?;
        if only.label.as_ref().is_some_and(|label| label.text == value) {
            *expr = only.expr;
        } else {
            let mut alternative = Alternative::new(vec![only], span);
            set_action(&mut alternative, &value);
            expr.kind = ExprKind::Group(vec![alternative]);
        }
        Ok(())
    }

    /// Makes each alternative give a `ty`: the value of its one symbol, or a tuple of several.
    fn group(&mut self, alternatives: &mut [Alternative], ty: &Type, target: &mut Target<'_>) -> Fitted<()> {
        let (wrappers, inner) = self.aliases.peel(ty, None);
        let parts = if let Shape::Tuple(parts) = self.aliases.shape(inner) { Some(parts) } else { None };
        for alternative in alternatives {
            let chosen = self.select(&alternative.items, |_| true, parts.as_ref().map_or(1, Vec::len));
            clear_labels(alternative);
            let items = &mut alternative.items;
            let value = match (&parts, &chosen[..]) {
                (Some(parts), _) if parts.len() == chosen.len() => {
                    let mut tuple = String::new();
                    for (&index, part) in chosen.iter().zip(parts) {
                        tuple += &(self.item(&mut items[index], index, part, target)? + ",");
                    }
                    self.wrap(format!("({tuple})"), &wrappers, "")
                }
                (_, &[index]) => self.item(&mut items[index], index, ty, target)?,
                (_, []) if items.len() == 1 => self.item(&mut items[0], 0, ty, target)?,
                (_, []) => return Err(mismatch("a group of literals", "`()`", inner, target).into()),
                (_, all) => {
                    let (what, needs) =
                        (format!("a group of {} values", all.len()), format!("a tuple of {}", all.len()));
                    return Err(mismatch(&what, &needs, inner, target).into());
                }
            };
            set_action(alternative, &value);
        }
        Ok(())
    }

    fn node(&mut self, id: RuleId, variable: &str, ty: &Type, target: &Target<'_>) -> Fitted<String> {
        let name = &self.grammar.rule(id).name.text;
        match self.aliases.shape(ty) {
            Shape::Named(it) if it == *name || it == "Self" && id == target.rule => Ok(variable.to_owned()),
            Shape::Named(it) if !self.is_node(&it) && !PRIMITIVES.split(' ').any(|known| known == it) => {
                let variable = self.quote(Ident::new(variable, here(ty)));
                Ok(format!("{}({variable})", self.conversion_to(ty, target.owner)))
            }
            _ => Err(mismatch(&format!("`{name}`"), &format!("the type `{name}`"), ty, target).into()),
        }
    }

    fn is_node(&self, name: &str) -> bool {
        name == "Self" || self.grammar.rules.iter().any(|rule| rule.name.text == name)
    }

    fn token(&mut self, id: TokenId, text: &str, ty: &Type, target: &mut Target<'_>) -> Fitted<String> {
        if let Some(function) = &target.field.with {
            target.converted = true;
            let (ty, place) = (in_parser(ty, target.owner), here(function));
            let with = self.quote(quote_spanned!(place=> ::fl_runtime::__private::convert::with::<#ty, _>));
            let variable = Ident::new(text, proc_macro2::Span::call_site());
            let arguments = self.quote(quote_spanned!(place=> (#variable, #function)));
            return Ok(or_reject(&format!("{with} {arguments}"), text));
        }
        let shape = self.aliases.shape(ty);
        let is_text = matches!(&shape, Shape::Str | Shape::Text)
            || matches!(&shape, Shape::Named(name) if name == "String" && !self.is_node(name));
        if let Some(&(tokens, variant, matcher)) = self.declared.get(id.index()) {
            let variable = Ident::new(text, proc_macro2::Span::call_site());
            let value = tokens.convert(variant, matcher, &quote!(__p.cursor.input), &quote!(#variable));
            let value = value.map(|result| or_reject(&self.quote(result), text));
            if matches!(&shape, Shape::Named(name) if tokens.name == name) {
                let (name, variant) = (&tokens.name, &variant.name);
                return Ok(self.quote(quote!(#name::#variant))
                    + &value.map(|it| format!("({it})")).unwrap_or_default());
            }
            let is_same = |held: &Type| match (self.aliases.shape(held), &shape) {
                (Shape::Str, Shape::Str) | (Shape::Text, Shape::Text) => true,
                (Shape::Named(held), Shape::Named(wanted)) => held == *wanted,
                _ => false,
            };
            if let Some(value) = value.filter(|_| !is_text || variant.value.as_ref().is_some_and(is_same)) {
                return Ok(format!("{}({value})", self.conversion_to(ty, target.owner)));
            }
        }
        match shape {
            Shape::Str => Ok(text.to_owned()),
            _ if is_text => Ok(format!("{}({text})", self.conversion_to(ty, target.owner))),
            Shape::Tuple(parts) if parts.is_empty() => Ok("()".to_owned()),
            Shape::Named(name) if !self.is_node(&name) => Ok(self.parsed(text, ty, target.owner)),
            Shape::Other => Ok(self.parsed(text, ty, target.owner)),
            _ => {
                let what = format!("the token {}", self.grammar.describe(id));
                let error = mismatch(&what, "`&str`, `String` or a `FromStr` type", ty, target);
                Err(error.with_help("or convert its text by `#[with(function)]` on the field").into())
            }
        }
    }

    fn parsed(&mut self, text: &str, ty: &Type, owner: &Ident) -> String {
        let (place, ty) = (here(ty), in_parser(ty, owner));
        let function = self.quote(quote_spanned!(place=> ::fl_runtime::__private::convert::parse::<#ty, _>));
        or_reject(&format!("{function}({text})"), text)
    }

    /// `From::from`, such that the compiler blames `ty` if there is no such conversion.
    fn conversion_to(&mut self, ty: &Type, owner: &Ident) -> String {
        let (place, ty) = (here(ty), in_parser(ty, owner));
        self.quote(quote_spanned!(place=> ::fl_runtime::__private::convert::from::<#ty, _>))
    }

    fn wrap(&mut self, value: String, wrappers: &[Wrapper], label: &str) -> String {
        wrappers.iter().rfold(value, |value, wrapper| match wrapper {
            Wrapper::Pointer(pointer) => format!("{}::new({value})", self.quote(pointer)),
            Wrapper::Spanned => format!("::fl_runtime::Spanned::new({value}, span!({label}))"),
        })
    }

    /// A shift-reduce parser shares lists whose actions read alike, so there equal tokens are one text.
    fn quote(&mut self, tokens: impl ToTokens) -> String {
        if self.grammar.method == Method::Descent {
            return self.origins.quote(tokens);
        }
        let entry = self.placeholders.entry(tokens.to_token_stream().to_string());
        entry.or_insert_with(|| self.origins.quote(tokens)).clone()
    }
}

/// A span for generated tokens that the compiler should report at `tokens`.
fn here(tokens: &impl ToTokens) -> proc_macro2::Span {
    proc_macro2::Span::call_site().located_at(tokens.to_token_stream().span())
}

/// The value in `result`, or else a parse error at the token with the label `text`.
fn or_reject(result: &str, text: &str) -> String {
    format!(
        "match {result} {{ __rt::Ok(__value) => __value, __rt::Err(__error) => {{ \
         use __rt::convert::{{Shown as _, Unshown as _}}; \
         __reject!(span!({text}), (&__rt::convert::Failure(__error)).reason({text})) }} }}"
    )
}

/// The author's labels would hide functions of the same name from the action.
fn clear_labels(alternative: &mut Alternative) {
    alternative.items.iter_mut().for_each(|item| item.label = None);
}

fn label(item: &mut Item, index: usize) -> String {
    item.label.insert(Name::new(format!("__item{index}"), item.expr.span)).text.clone()
}

fn set_action(alternative: &mut Alternative, value: &str) {
    alternative.action = Some(Action::new(Code::new(format!("{{ {value} }}"), alternative.span), false));
}

fn misfit(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error("field", message).with_label(span, "")
}

fn mismatch(what: &str, needs: &str, ty: &Type, target: &Target<'_>) -> Diagnostic {
    let message = format!(
        "field `{}` does not fit its syntax: {what} cannot fill `{}`",
        target.field.name(),
        spell(ty)
    );
    misfit(message, target.field.span).with_help(format!("it needs {needs}"))
}
