//! The code of one reduction: it pops the handle and makes the value of the left side.
//!
//! A production is one reading of its EBNF. The value is made by walking that EBNF along the
//! production's choices. Only the compiler knows the type of a group, so the ways not taken are written
//! too, as branches that never run: a value then has the type that it has in recursive descent.

use fl_core::Limit;
use fl_core::bnf::{NonterminalId, Production, ProductionId, Symbol};
use fl_core::grammar::{Alternative, Count, Expr, ExprKind, Item, Repeat};
use fl_core::plan::detail::{List, Origin};

use super::Parser;
use crate::emit::action::{Matched, Wanted, type_of};
use crate::emit::writer::{Writer, put};

/// Writes statements that leave the value in `__made`, given that of the last symbol in `__top`.
pub(super) fn emit(w: &mut Writer, parser: &Parser<'_>, id: ProductionId) {
    let (lowered, grammar) = (parser.plan.lowered(), parser.actions.grammar);
    let (production, recipe) = (lowered.bnf.production(id), &lowered.recipes[id.index()]);
    pop_handle(w, parser, production);
    let is_flat = match recipe.origin {
        Origin::Alternative(rule, _) => grammar.rule(rule).is_flat(),
        _ => true,
    };
    let is_chain = matches!(recipe.origin, Origin::Alternative(rule, index)
        if matches!(grammar.rule(rule).alternatives[index].items.first().map(|it| &it.expr.kind),
            Some(ExprKind::Rule(first)) if *first == rule));
    measure(w, parser, production, is_flat, is_chain);
    let mut walk = Walk { w, parser, choices: &recipe.choices, at: 0, is_taken: true, variables: 0 };
    let needed = parser.stacks.of(production.lhs).is_some();
    match recipe.origin {
        Origin::Alternative(rule, index) => {
            let rule = grammar.rule(rule);
            parser.actions.quote(walk.w, &type_of(rule), "let __made: __rt::Option<", "> =");
            walk.w.line("{");
            walk.alternative(&rule.alternatives[index], Wanted::Rule(rule));
            walk.w.line("};\nlet __made = __made?;");
        }
        Origin::FirstItem(list) => walk.add_item("__rt::new_list()", &lowered.lists[list], needed),
        Origin::NextItem(list) => {
            walk.at = 1;
            walk.separator(&lowered.lists[list].repeat);
            walk.add_item("__v0", &lowered.lists[list], needed);
        }
        Origin::WholeList(list) => {
            walk.at = 1;
            walk.trailing_separator(&lowered.lists[list].repeat);
            put!(walk.w, "let __made = {};", if needed { "__v0" } else { "()" });
        }
    }
}

/// Declares the stack of a list, and shows the compiler its type.
pub(super) fn declare_list(w: &mut Writer, parser: &Parser<'_>, list: &List, stack: usize) {
    put!(w, "let mut __values{stack} = __rt::Vec::new();\nlet __drops{stack} = true;\nif false {{");
    Walk { w, parser, choices: &[], at: 0, is_taken: false, variables: 0 }.add_item(
        "__rt::new_list()",
        list,
        true,
    );
    put!(w, "__values{stack}.push(__made);\n}}");
}

/// Names the value `__vN`, the height `__hN` and the span `__sN` of symbol N, as far as it has them.
fn pop_handle(w: &mut Writer, parser: &Parser<'_>, production: &Production) {
    let last = production.rhs.len() - 1;
    if last > 0 {
        put!(w, "__symbols.truncate(__symbols.len() - {last});");
    }
    for (at, &symbol) in production.rhs.iter().enumerate().rev() {
        let from =
            |top: &str, stack: &str| if at == last { top.to_string() } else { format!("{stack}.pop()?") };
        if let Some(stack) = parser.stacks.of(symbol) {
            put!(w, "let __v{at} = {};", from("__top", &format!("__values{stack}")));
            if symbol.nonterminal().is_some() {
                put!(
                    w,
                    "let __h{at} = if __drops{stack} {{ {} }} else {{ 0 }};",
                    from("__height", "__heights")
                );
            }
        }
        if parser.stacks.has_span(symbol) {
            put!(w, "let __s{at} = {};", from("__span", "__spans"));
        }
    }
    if parser.stacks.has_span(production.lhs) {
        put!(w, "__span = (__s0.0, __s{last}.1);");
    }
}

/// Works out how deep a drop of the new value can recurse, and fails past the limit. Every recursion
/// of the grammar has a production of several symbols, so only those count.
fn measure(w: &mut Writer, parser: &Parser<'_>, production: &Production, is_flat: bool, is_chain: bool) {
    let Some(stack) = parser.stacks.of(production.lhs) else { return };
    let grows = production.rhs.len() > 1;
    put!(w, "if __drops{stack} {{\n__height = 0;");
    for (at, &symbol) in production.rhs.iter().enumerate() {
        if symbol.nonterminal().is_some() && parser.stacks.of(symbol).is_some() {
            let is_extended = is_flat && at == 0 && symbol == Symbol::from(production.lhs);
            let links = if is_chain && at == 0 { 1 } else { 1 + parser.actions.grammar.nesting_surcharge };
            let more = if grows && !is_extended { format!(" + {links}") } else { String::new() };
            put!(w, "__height = __height.max(__h{at}{more});");
        }
    }
    if grows {
        let limit = parser.actions.grammar.limits.get(Limit::Chain);
        put!(w, "if __height > {limit} {{\nreturn __p.guard.too_long(__p.cursor.start, {limit});\n}}");
    }
    w.line("}");
}

struct Walk<'a, 'w> {
    w: &'w mut Writer,
    parser: &'a Parser<'a>,
    /// The choices still to be made.
    choices: &'a [usize],
    /// The position in the handle.
    at: usize,
    /// False in a branch that never runs.
    is_taken: bool,
    variables: usize,
}

impl Walk<'_, '_> {
    /// The next choice. A branch that never runs makes none.
    fn choose(&mut self) -> Option<usize> {
        if self.is_taken { self.choices.split_off_first().copied() } else { None }
    }

    fn branch<T>(&mut self, is_taken: bool, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_taken, is_taken);
        let result = write(self);
        self.is_taken = outer;
        result
    }

    /// Passes a symbol of the handle whose values are on `stack`, and returns an expression for its value.
    fn symbol(&mut self, stack: Option<usize>) -> String {
        self.at += usize::from(self.is_taken);
        match stack {
            None => "()".to_string(),
            Some(_) if self.is_taken => format!("__v{}", self.at - 1),
            Some(stack) => format!("__values{stack}.pop()?"),
        }
    }

    /// Writes the rest of a block, whose value is that of the alternative.
    fn alternative(&mut self, alternative: &Alternative, wanted: Wanted<'_>) {
        let (actions, from) = (self.parser.actions, self.at);
        let items = alternative.items.iter().zip(actions.needs(alternative, wanted));
        let matched = |(item, needed): (&Item, bool)| {
            let from = self.at;
            Matched { value: self.expr(&item.expr, needed), span: self.span_since(from) }
        };
        let items: Vec<Matched> = items.map(matched).collect();
        let span = self.span_since(from);
        actions.value(self.w, alternative, wanted, &items, &span);
    }

    /// An expression for the bytes of the handle from position `from` up to here.
    fn span_since(&self, from: usize) -> String {
        match self.at.checked_sub(1) {
            _ if !self.is_taken => "0usize..0".to_string(),
            None => "__s0.0..__s0.0".to_string(),
            Some(last) if last < from => format!("__s{last}.1..__s{last}.1"),
            Some(last) => format!("__s{from}.0..__s{last}.1"),
        }
    }

    /// Writes the statements for an item, and returns an expression for its value if `needed`.
    fn expr(&mut self, expr: &Expr, needed: bool) -> String {
        match &expr.kind {
            ExprKind::Token(token) => self.symbol(Some(self.parser.stacks.of_token(*token))),
            ExprKind::Rule(rule) => self.symbol(self.parser.stacks.of(NonterminalId::new(rule.index()))),
            ExprKind::Group(alternatives) => self.group(alternatives, needed),
            ExprKind::Repeat(repeat) if repeat.count == Count::OneOrMore => self.list(repeat),
            ExprKind::Repeat(repeat) => self.optional(repeat, needed),
            _ => unreachable!("the plan has lowered every form"),
        }
    }

    fn variable(&mut self) -> String {
        self.variables += 1;
        format!("__{}", self.variables)
    }

    fn group(&mut self, alternatives: &[Alternative], needed: bool) -> String {
        let (choice, value) = (self.choose(), self.variable());
        if !needed {
            if let Some(choice) = choice {
                self.w.line("{");
                self.alternative(&alternatives[choice], Wanted::Nothing);
                self.w.line("}");
            }
            return String::new();
        }
        put!(self.w, "let {value} = match {} {{", choice.unwrap_or(0));
        for (index, alternative) in alternatives.iter().enumerate() {
            put!(
                self.w,
                "{} => {{",
                if index + 1 < alternatives.len() { index.to_string() } else { "_".into() }
            );
            self.branch(choice == Some(index), |walk| walk.alternative(alternative, Wanted::Group));
            self.w.line("}");
        }
        self.w.line("};");
        value
    }

    fn optional(&mut self, repeat: &Repeat, needed: bool) -> String {
        let (is_there, value) = (self.choose() == Some(1), self.variable());
        let is_list = repeat.count != Count::Optional;
        if needed {
            put!(self.w, "let {value} = if {is_there} {{");
        }
        let full =
            self.branch(
                is_there,
                |walk| if is_list { walk.list(repeat) } else { walk.expr(&repeat.item, needed) },
            );
        match (needed, is_list) {
            (false, _) => {}
            (true, true) => put!(self.w, "{full}\n}} else {{\n__rt::Vec::new()\n}};"),
            (true, false) => put!(self.w, "__rt::Some({full})\n}} else {{\n__rt::None\n}};"),
        }
        value
    }

    fn list(&mut self, repeat: &Repeat) -> String {
        let lowered = self.parser.plan.lowered();
        let list = &lowered.lists[lowered.list_of(repeat)];
        let value = self.symbol(self.parser.stacks.of(list.items));
        if list.whole.is_none() {
            self.trailing_separator(repeat);
        }
        value
    }

    fn separator(&mut self, repeat: &Repeat) {
        if let Some(separator) = &repeat.separator {
            self.expr(&separator.expr, false);
        }
    }

    fn trailing_separator(&mut self, repeat: &Repeat) {
        if repeat.separator.as_ref().is_some_and(|it| it.trailing) && self.choose() == Some(1) {
            self.separator(repeat);
        }
    }

    /// Leaves in `__made` the list `before` with the next item.
    fn add_item(&mut self, before: &str, list: &List, needed: bool) {
        let item = self.expr(&list.repeat.item, needed);
        if needed {
            put!(self.w, "let mut __made = {before};\n__made.push({item});");
        } else {
            self.w.line("let __made = ();");
        }
    }
}
