//! The user's Rust inside generated code, marked so that the compiler's errors lead back to the grammar.

use fl_core::grammar::{Action, Alternative, Code, Grammar, Rule};
use fl_core::{SourceFile, Sources};

use super::ident::{raw, snake_case};
use super::writer::{Writer, put};

/// What an alternative must give.
#[derive(Debug, Clone, Copy)]
pub(super) enum Wanted<'a> {
    /// Nothing; an action still runs.
    Nothing,
    /// The value of a group.
    Group,
    /// The value of a rule.
    Rule(&'a Rule),
}

/// Expressions for what an item matched. One that nothing needs may be empty.
#[derive(Debug, Clone, Default)]
pub(super) struct Matched {
    pub(super) value: String,
    pub(super) span: String,
}

/// The type of a rule's value.
pub(super) fn type_of(rule: &Rule) -> Code {
    rule.ty.clone().unwrap_or_else(|| Code::new("()", rule.name.span))
}

/// A file's name with no folders, which differ between machines.
pub(super) fn file_name(file: &SourceFile) -> String {
    file.name().rsplit(['/', '\\']).next().unwrap_or_default().replace(char::is_control, " ")
}

pub(super) struct Actions<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) sources: &'a Sources,
    /// Whether a macro emits the code, so that the compiler shows no comments.
    pub(super) in_macro: bool,
}

impl Actions<'_> {
    /// For each item, whether the value of the alternative needs its value.
    pub(super) fn needs(&self, alternative: &Alternative, wanted: Wanted<'_>) -> Vec<bool> {
        let items = alternative.items.iter();
        match wanted {
            _ if alternative.action.is_some() => items.map(|item| item.label.is_some()).collect(),
            Wanted::Nothing => vec![false; items.len()],
            Wanted::Rule(rule) if !rule.has_value() => vec![false; items.len()],
            Wanted::Group if items.len() == 1 => vec![true],
            Wanted::Group | Wanted::Rule(_) => {
                items.map(|item| !self.grammar.is_literal(&item.expr)).collect()
            }
        }
    }

    /// Whether the alternative's value needs to know which bytes it or its items matched.
    pub(super) fn needs_span(alternative: &Alternative) -> bool {
        alternative.action.as_ref().is_some_and(|it| it.fallible || !it.code.span_requests().is_empty())
    }

    /// For each item, whether the action asks for its span.
    pub(super) fn spanned_items(alternative: &Alternative) -> Vec<bool> {
        let requests = alternative.action.as_ref().map(|it| it.code.span_requests()).unwrap_or_default();
        let labels = alternative.items.iter().map(|item| item.label.as_ref());
        labels.map(|label| label.is_some_and(|label| requests.contains(&&*label.text))).collect()
    }

    /// Ends a block with the value of an alternative; that of a rule goes in `Some`. `span` is an
    /// expression for the bytes matched.
    pub(super) fn value(
        &self,
        w: &mut Writer,
        alternative: &Alternative,
        wanted: Wanted<'_>,
        items: &[Matched],
        span: &str,
    ) {
        let (open, close) = match wanted {
            Wanted::Nothing => ("let _ = ", ";"),
            Wanted::Group => ("", ""),
            Wanted::Rule(_) => ("__rt::Some(", ")"),
        };
        let Some(action) = &alternative.action else {
            let needed = items.iter().zip(self.needs(alternative, wanted)).filter(|it| it.1);
            let needed: Vec<&str> = needed.map(|it| it.0.value.as_str()).collect();
            let value =
                if let [only] = needed[..] { only.to_string() } else { format!("({})", needed.join(", ")) };
            match wanted {
                Wanted::Nothing => {}
                Wanted::Rule(rule) if rule.has_value() => {
                    self.block(w, &Code::new(value, alternative.span), open, close)
                }
                _ => put!(w, "{open}{value}{close}"),
            }
            return;
        };
        if self.grammar.state_type.is_some() && action.code.text.contains("state") {
            w.line("let state = &mut *__p.state;");
        }
        let mut spans = String::new();
        for ((item, matched), spanned) in
            alternative.items.iter().zip(items).zip(Self::spanned_items(alternative))
        {
            let Some(label) = item.label.as_ref().map(|label| raw(&label.text)) else { continue };
            put!(w, "let mut {label} = {};", matched.value);
            spans.extend(spanned.then(|| format!(" ({label}) => {{ {} }};", matched.span)));
        }
        if !action.code.span_requests().is_empty() {
            put!(
                w,
                "let __whole = {span};\nmacro_rules! span {{ () => {{ __whole.start..__whole.end }};{spans} }}"
            );
        }
        if action.code.mentions("__reject") {
            // The action of a derived type fails at one of its tokens, and not at all that it matched.
            w.line("macro_rules! __reject { ($span:expr, $error:expr) => { return __p.guard.reject($span, &$error) } }");
        }
        let ty =
            if let Wanted::Rule(rule) = wanted { self.on_one_line(&type_of(rule)) } else { "_".to_string() };
        if action.fallible {
            self.fallible(w, action, &ty, (open, close), span);
        } else if action.code.mentions("return") || action.code.mentions("?") {
            // In a closure these leave the action, and not the parser's function.
            self.block(w, &action.code, &format!("{open}(|| -> {ty} {{ "), &format!(" }})(){close}"));
        } else {
            self.block(w, &action.code, open, close);
        }
    }

    fn fallible(&self, w: &mut Writer, action: &Action, ty: &str, (open, close): (&str, &str), span: &str) {
        let tries = action.code.mentions("?");
        let (error, shown) = if tries { ("__rt::ActionError", "__error.0") } else { ("_", "__error") };
        let result = format!("__rt::Result<{ty}, {error}>");
        if tries || action.code.mentions("return") {
            self.block(w, &action.code, &format!("let __result = (|| -> {result} {{ "), " })();");
        } else {
            self.block(w, &action.code, &format!("let __result: {result} = "), ";");
        }
        put!(
            w,
            "{open}match __result {{
                __rt::Ok(__value) => __value,
                __rt::Err(__error) => return __p.guard.reject({span}, &{shown}),
            }}{close}"
        );
    }

    /// Writes an expression so that an error in it names its line of the grammar.
    fn block(&self, w: &mut Writer, code: &Code, before: &str, after: &str) {
        match self.place(code, 0) {
            // The compiler names the macro in which an error arises.
            Some((file, line)) if self.in_macro && !code.mentions("$") => {
                let name = format!(
                    "action_at_{}_line_{line}",
                    snake_case(&file).replace(|c: char| !c.is_ascii(), "_")
                );
                self.quote(w, code, &format!("macro_rules! {name} {{ () => {{ "), " } }");
                w.verbatim(&format!("{before}{name}!(){after}"));
            }
            _ => self.quote(w, code, before, after),
        }
    }

    /// Writes code with a comment on each line that tells where it comes from.
    pub(super) fn quote(&self, w: &mut Writer, code: &Code, before: &str, after: &str) {
        let lines = code.lines();
        for (index, &(offset, line)) in lines.iter().enumerate() {
            let before = if index == 0 { before } else { "" };
            let after = if index + 1 == lines.len() { after } else { "" };
            let place = self.place(code, offset).map(|(file, line)| format!(" // {file}:{line}"));
            w.verbatim(&format!("{before}{}{after}{}", line.trim_end(), place.unwrap_or_default()));
        }
    }

    /// A type for the middle of a line. One that spans lines is left to inference.
    fn on_one_line(&self, ty: &Code) -> String {
        if ty.text.contains('\n') { "_".to_string() } else { ty.text.clone() }
    }

    fn place(&self, code: &Code, offset: usize) -> Option<(String, usize)> {
        let file = self.sources.get(code.span.file())?;
        // Offsets in the code are not offsets in a file with CRLF, but its lines are the same.
        let below = code.text[..offset].matches('\n').count();
        Some((file_name(file), file.line(code.span.range().start) + below))
    }
}
