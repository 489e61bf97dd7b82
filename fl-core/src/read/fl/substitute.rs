//! The name and the type that a rule with parameters has for given arguments.

use std::fmt::Write as _;

use super::syntax;
use crate::Diagnostic;
use crate::grammar::{Alternative, Code, Count, Expr, ExprKind, Grammar, Input, RuleId};

/// `name<arguments>`, with all that tells the arguments from others.
pub(super) fn instance_name<'a>(
    grammar: &Grammar,
    rule_name: &dyn Fn(RuleId) -> &'a str,
    name: &str,
    arguments: &[Expr],
) -> String {
    let mut writer = Writer { grammar, rule_name, text: name.to_owned() };
    for (index, argument) in arguments.iter().enumerate() {
        writer.text += if index == 0 { "<" } else { ", " };
        writer.expr(argument);
    }
    writer.text + if arguments.is_empty() { "" } else { ">" }
}

struct Writer<'a, 'b> {
    grammar: &'b Grammar,
    rule_name: &'b dyn Fn(RuleId) -> &'a str,
    text: String,
}

impl Writer<'_, '_> {
    /// Adds text with its line breaks escaped, as a name is shown on one line.
    fn push(&mut self, text: &str) {
        self.text += &text.replace('\n', "\\n").replace('\r', "\\r");
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Token(id) => self.push(&self.grammar.token(*id).notation()),
            ExprKind::Rule(id) => self.text += (self.rule_name)(*id),
            ExprKind::Group(alternatives) => {
                self.text += "(";
                for (index, alternative) in alternatives.iter().enumerate() {
                    self.text += if index == 0 { "" } else { " | " };
                    self.alternative(alternative);
                }
                self.text += ")";
            }
            ExprKind::Repeat(repeat) => {
                self.text += if repeat.greedy.is_some() { "#[greedy] " } else { "" };
                self.operand(&repeat.item);
                self.text += match repeat.count {
                    Count::Optional => "?",
                    Count::ZeroOrMore => "*",
                    Count::OneOrMore => "+",
                };
                if let Some(separator) = &repeat.separator {
                    self.text += if separator.trailing { " %% " } else { " % " };
                    self.operand(&separator.expr);
                }
            }
        }
    }

    fn operand(&mut self, expr: &Expr) {
        let is_repeat = matches!(expr.kind, ExprKind::Repeat(_));
        self.text += if is_repeat { "(" } else { "" };
        self.expr(expr);
        self.text += if is_repeat { ")" } else { "" };
    }

    fn alternative(&mut self, alternative: &Alternative) {
        self.text += if alternative.prefer.is_some() { "#[prefer] " } else { "" };
        if let Some(guard) = &alternative.guard {
            self.push(&format!("#[guard({})] ", guard.text));
        }
        for (index, item) in alternative.items.iter().enumerate() {
            self.text += if index == 0 { "" } else { " " };
            if let Some(label) = &item.label {
                let _ = write!(self.text, "{}:", label.text);
            }
            self.expr(&item.expr);
        }
        if let Some(action) = &alternative.action {
            self.text += if action.fallible { " =>? " } else { " => " };
            self.push(&action.code.text);
        }
    }
}

/// How deep the groups and repetitions of `expr` nest.
pub(super) fn depth(expr: &Expr) -> usize {
    match &expr.kind {
        ExprKind::Token(_) | ExprKind::Rule(_) => 0,
        ExprKind::Group(alternatives) => {
            let items = alternatives.iter().flat_map(|alternative| &alternative.items);
            1 + items.map(|item| depth(&item.expr)).max().unwrap_or(0)
        }
        ExprKind::Repeat(repeat) => {
            1 + depth(&repeat.item).max(repeat.separator.as_ref().map_or(0, |it| depth(&it.expr)))
        }
    }
}

/// The type of `source`, with the type of its argument for each parameter.
pub(super) fn rule_type(
    grammar: &Grammar,
    source: &syntax::Rule,
    arguments: &[Expr],
) -> Result<Option<Code>, Box<Diagnostic>> {
    let Some(ty) = &source.ty else { return Ok(None) };
    let (mut text, mut end) = (String::new(), 0);
    for range in ty.leading_words() {
        let word = &ty.text[range.clone()];
        let Some(index) = source.parameters.iter().position(|parameter| parameter.text == word) else {
            continue;
        };
        let unknown = |reason: &str| {
            Diagnostic::error("value", format!("the type of this argument for `{word}` is not known"))
                .with_label(arguments[index].span, reason)
                .with_label(ty.span, "it is needed here")
                .with_help("pass a rule that has a type: `Name -> Type = ...;`")
        };
        text += &ty.text[std::mem::replace(&mut end, range.end)..range.start];
        text += &type_of(grammar, &arguments[index]).map_err(unknown)?;
        let too_large =
            |exceeded| Diagnostic::from(exceeded).with_label(ty.span, "this type grows too large");
        grammar.limits.check(crate::Limit::InstanceSize, text.len()).map_err(too_large)?;
    }
    Ok(Some(Code::new(text + &ty.text[end..], ty.span)))
}

/// The type of the value of `expr`, or why that cannot be told.
fn type_of(grammar: &Grammar, expr: &Expr) -> Result<String, &'static str> {
    Ok(match &expr.kind {
        ExprKind::Token(id) => {
            let value = grammar.token(*id).foreign.as_ref().and_then(|foreign| foreign.value.as_ref());
            let text = if grammar.input == Input::Bytes { "&'input [u8]" } else { "&'input str" };
            value.map_or(text, |(ty, _)| &ty.text).to_owned()
        }
        ExprKind::Rule(id) => match &grammar.rule(*id).ty {
            Some(ty) => ty.text.clone(),
            None => format!("{}{}", RuleId::PLACEHOLDER, id.index()),
        },
        ExprKind::Repeat(repeat) => {
            let container = if repeat.count == Count::Optional { "Option" } else { "Vec" };
            format!("{container}<{}>", type_of(grammar, &repeat.item)?)
        }
        ExprKind::Group(alternatives) => {
            let plain = alternatives.iter().find(|alternative| alternative.action.is_none());
            let items = &plain.ok_or("only the compiler knows the type of an action")?.items;
            let values = items.iter().filter(|item| items.len() == 1 || !grammar.is_literal(&item.expr));
            let types = values.map(|item| type_of(grammar, &item.expr)).collect::<Result<Vec<_>, _>>()?;
            if let [only] = &types[..] { only.clone() } else { format!("({})", types.join(", ")) }
        }
    })
}
