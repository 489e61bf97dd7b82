//! A [`Grammar`] as the text of a `.fl` file.
//!
//! Imports, fragments and rules with parameters come out as the reader expanded them. Names that are
//! no identifiers are respelled. A token is declared if it has a name, needs an attribute or is in no
//! rule; the others stand in the rules as strings.

use rustc_hash::{FxHashMap, FxHashSet};

use super::spelled_out;
use crate::Limit;
use crate::grammar::{
    Alternative, Count, Expr, ExprKind, Extension, Grammar, Input, Item, Method, ModeId, Pattern, RuleId,
    Token, TokenId, each_expr,
};

/// A longer rule gets a line for each alternative.
const WIDTH: usize = 100;
/// Words that cannot name a generated type.
const UNUSABLE: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// The grammar as a `.fl` file, with its types and actions.
pub fn fl_source(grammar: &Grammar) -> String {
    Printer::new(grammar, true).file()
}

/// The grammar as a `.fl` file with no types, actions or labels, so that its parser builds generated trees.
pub fn fl_source_without_values(grammar: &Grammar) -> String {
    Printer::new(grammar, false).file()
}

struct Printer<'g> {
    grammar: &'g Grammar,
    has_values: bool,
    rules: Vec<String>,
    /// The names of the tokens that are declared.
    tokens: Vec<Option<String>>,
    modes: Vec<String>,
    /// How many tokens have each pattern.
    sharers: FxHashMap<&'g Pattern, usize>,
}

impl<'g> Printer<'g> {
    fn new(grammar: &'g Grammar, has_values: bool) -> Self {
        let modes = legal_names(grammar.modes().map(|mode| mode.1.to_owned()).collect());
        let (mut sharers, mut is_used) = (FxHashMap::default(), vec![false; grammar.tokens.len()]);
        grammar.tokens.iter().for_each(|token| *sharers.entry(&token.pattern).or_default() += 1);
        for rule in &grammar.rules {
            each_expr(&rule.alternatives, &mut |expr| {
                if let ExprKind::Token(id) = expr.kind {
                    is_used[id.index()] = true;
                }
            });
        }
        let mut printer = Self { grammar, has_values, rules: Vec::new(), tokens: Vec::new(), modes, sharers };
        let wanted = grammar.tokens.iter().zip(is_used).map(|(token, is_used)| {
            let is_plain =
                is_used && printer.sharers[&token.pattern] == 1 && printer.attributes(token).is_empty();
            let made_up = || match token.literal() {
                Some(text) => format!("T_{}", spelled_out(text)),
                None => "Token".to_owned(),
            };
            token.name.clone().or_else(|| (!token.skip && !is_plain).then(made_up))
        });
        let wanted: Vec<Option<String>> = wanted.collect();
        let all =
            grammar.rules.iter().map(|rule| rule.name.text.clone()).chain(wanted.iter().flatten().cloned());
        let mut names = legal_names(all.collect()).into_iter();
        printer.rules = names.by_ref().take(grammar.rules.len()).collect();
        printer.tokens = wanted.iter().map(|name| name.as_ref().and_then(|_| names.next())).collect();
        printer
    }

    fn file(&self) -> String {
        let grammar = self.grammar;
        let uses = grammar.uses.iter().filter(|_| self.has_values || grammar.token_type.is_some());
        let tokens = (0..grammar.tokens.len()).filter_map(|index| self.declaration(TokenId::new(index)));
        // The first `pub` rule is the start symbol.
        let mut order: Vec<RuleId> = (0..grammar.rules.len()).map(RuleId::new).collect();
        if !grammar.entries.is_sorted() {
            order
                .sort_by_key(|id| grammar.entries.iter().position(|entry| entry == id).unwrap_or(usize::MAX));
        }
        let sections: [Vec<String>; 4] = [
            self.file_attributes().iter().map(|attribute| format!("#![{attribute}]")).collect(),
            uses.map(|code| code.text.clone()).collect(),
            tokens.collect(),
            order.into_iter().map(|id| self.rule(id)).collect(),
        ];
        let sections = sections.iter().filter(|lines| !lines.is_empty());
        sections.map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\n")
    }

    fn file_attributes(&self) -> Vec<String> {
        let grammar = self.grammar;
        let limits = Limit::ALL.iter().filter(|&&limit| grammar.limits.get(limit) != limit.default_value());
        let mut all: Vec<_> =
            limits.map(|&it| format!("{}({})", it.name(), grammar.limits.get(it))).collect();
        all.extend((grammar.method != Method::Descent).then(|| format!("method({})", grammar.method.name())));
        all.extend((grammar.input == Input::Bytes).then(|| "input(bytes)".to_owned()));
        all.extend(grammar.lossless.map(|_| "lossless".to_owned()));
        all.extend(grammar.token_type.as_ref().map(|ty| format!("tokens({})", ty.text)));
        all.extend(grammar.state_type.as_ref().map(|ty| format!("state({})", ty.text)));
        if let Some(layout) = &grammar.indentation {
            let names = [layout.newline, layout.indent, layout.dedent].map(|id| self.token(id));
            let pairs =
                layout.brackets.iter().map(|pair| format!("{} {}", self.token(pair.0), self.token(pair.1)));
            all.push(format!(
                "indentation({})",
                names.into_iter().chain(pairs).collect::<Vec<_>>().join(", ")
            ));
        }
        all
    }

    fn attributes(&self, token: &Token) -> String {
        let mut all = Vec::new();
        if token.modes != [ModeId::MAIN] {
            let modes: Vec<&str> = token.modes.iter().map(|mode| &*self.modes[mode.index()]).collect();
            all.push(format!("mode({})", modes.join(", ")));
        }
        all.extend(token.pop.then(|| "pop".to_owned()));
        all.extend(token.push.map(|mode| format!("push({})", self.modes[mode.index()])));
        all.extend((token.priority != 0).then(|| format!("priority({})", token.priority)));
        all.extend(token.ignore_case.then(|| "ignore_case".to_owned()));
        all.extend(token.soft.map(|_| "soft".to_owned()));
        all.extend(token.display.as_ref().map(|text| format!("display({text:?})")));
        all.extend(token.extension.as_ref().map(|extension| match extension {
            Extension::Nested(closer) => format!("nested({closer:?})"),
            Extension::Callback(path) => format!("callback({})", path.text),
        }));
        all.iter().map(|attribute| format!("#[{attribute}] ")).collect()
    }

    fn declaration(&self, id: TokenId) -> Option<String> {
        let token = self.grammar.token(id);
        let attributes = self.attributes(token);
        if let Some(foreign) = &token.foreign {
            let value = foreign.value.as_ref();
            let ty = value.map(|value| format!(" -> {}", value.0.text)).unwrap_or_default();
            let block = value.map(|value| format!(" => {}", value.1.text)).unwrap_or_default();
            return Some(format!(
                "{attributes}token {}{ty} = {}{block};",
                self.token(id),
                foreign.pattern.text
            ));
        }
        // These are declared by attributes of the file.
        let is_layout = self.grammar.indentation.is_some() && token.skip && token.priority == i32::MIN;
        if is_layout || token.modes.is_empty() || self.grammar.token_type.is_some() {
            return None;
        }
        match token.skip {
            true => Some(format!("{attributes}skip {};", self.string(token))),
            false => Some(format!(
                "{attributes}token {} = {};",
                self.tokens[id.index()].as_ref()?,
                self.string(token)
            )),
        }
    }

    fn string(&self, token: &Token) -> String {
        let Pattern::Regex(pattern) = &token.pattern else { return token.notation() };
        let flags = match (self.grammar.input, token.unicode) {
            (Input::Text, false) => "(?-u)",
            (Input::Bytes, true) => "(?u)",
            _ => "",
        };
        let after_quotes =
            pattern.split('"').skip(1).map(|rest| 1 + rest.len() - rest.trim_start_matches('#').len());
        let hashes = "#".repeat(after_quotes.max().unwrap_or(0));
        format!("r{hashes}\"{flags}{pattern}\"{hashes}")
    }

    /// How a rule names a token.
    fn token(&self, id: TokenId) -> String {
        let token = self.grammar.token(id);
        let is_own_name = token.is_literal() && token.has_no_value() && token.modes == [ModeId::MAIN];
        match &self.tokens[id.index()] {
            Some(name) if !is_own_name || self.sharers[&token.pattern] > 1 => name.clone(),
            _ => self.string(token),
        }
    }

    fn rule(&self, id: RuleId) -> String {
        let (rule, name) = (self.grammar.rule(id), &self.rules[id.index()]);
        let doc: String =
            rule.doc.lines().map(|line| format!("/// {line}").trim_end().to_owned() + "\n").collect();
        let public = if self.grammar.entries.contains(&id) { "pub " } else { "" };
        let ty = rule.ty.as_ref().filter(|_| self.has_values).map(|ty| format!(" -> {}", ty.text));
        let head = format!("{public}{name}{} =", ty.unwrap_or_default());
        // The notation has no word for the empty language.
        let body = if rule.alternatives.is_empty() { name.clone() } else { self.choice(&rule.alternatives) };
        let has_operators = rule.alternatives.iter().any(|it| it.operator.is_some());
        if rule.alternatives.len() < 2 || head.len() + body.len() < WIDTH && !has_operators {
            return format!("{doc}{head} {body};");
        }
        let lines: String =
            rule.alternatives.iter().map(|it| format!("\n    | {}", self.alternative(it))).collect();
        format!("{doc}{head}{};", lines.replace("| \n", "|\n"))
    }

    fn choice(&self, alternatives: &[Alternative]) -> String {
        let texts: Vec<String> = alternatives.iter().map(|it| self.alternative(it)).collect();
        // One bar before the first alternative means nothing.
        let bar = if texts.len() > 1 && texts[0].is_empty() { "|" } else { "" };
        format!("{bar}{}", texts.join(" | "))
    }

    fn alternative(&self, alternative: &Alternative) -> String {
        let mut words = Vec::new();
        words.extend(alternative.operator.map(|it| format!("#[{}({})]", it.fixity.name(), it.level)));
        words.extend(alternative.prefer.map(|_| "#[prefer]".to_owned()));
        words.extend(alternative.guard.as_ref().map(|guard| format!("#[guard({})]", guard.text)));
        words.extend(alternative.name.as_ref().map(|name| format!("#[name({})]", identifier(&name.text))));
        words.extend(alternative.items.iter().map(|item| self.item(item)));
        let action = alternative.action.as_ref().filter(|_| self.has_values);
        words.extend(action.map(|it| format!("=>{} {}", if it.fallible { "?" } else { "" }, it.code.text)));
        words.join(" ")
    }

    fn item(&self, item: &Item) -> String {
        match item.label.as_ref().filter(|_| self.has_values) {
            Some(label) => format!("{}:{}", identifier(&label.text), self.expr(&item.expr)),
            None => self.expr(&item.expr),
        }
    }

    /// Recurses on brackets only, which `Limit::Nesting` bounds.
    fn expr(&self, expr: &Expr) -> String {
        if let Some(token) = self.grammar.as_token(expr) {
            return self.token(token);
        }
        let atom = |expr: &Expr| match expr.kind {
            ExprKind::Repeat(_) => format!("({})", self.expr(expr)),
            _ => self.expr(expr),
        };
        match &expr.kind {
            ExprKind::Token(id) => self.token(*id),
            ExprKind::Rule(id) => self.rules[id.index()].clone(),
            ExprKind::Group(alternatives) => format!("({})", self.choice(alternatives)),
            ExprKind::Repeat(repeat) => {
                let greedy = if repeat.greedy.is_some() { "#[greedy] " } else { "" };
                let count = match repeat.count {
                    Count::Optional => '?',
                    Count::ZeroOrMore => '*',
                    Count::OneOrMore => '+',
                };
                let separator = (repeat.separator.as_ref())
                    .map(|it| format!(" {} {}", if it.trailing { "%%" } else { "%" }, atom(&it.expr)));
                format!("{greedy}{}{count}{}", atom(&repeat.item), separator.unwrap_or_default())
            }
        }
    }
}

/// `name`, or an identifier like it: `E'` is `E_prime`, and `List<Item>` is `List_Item`.
fn identifier(name: &str) -> String {
    let word = spelled_out(&name.replace(['<', '>', ',', '-', '"'], " "));
    let is_usable = !word.starts_with(|c: char| c.is_ascii_digit()) && !UNUSABLE.contains(&&*word);
    if is_usable { word } else { format!("N{word}") }
}

/// Distinct identifiers. A name that is one already is kept by the first to want it.
pub(crate) fn legal_names(wanted: Vec<String>) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let is_kept: Vec<bool> =
        wanted.iter().map(|name| identifier(name) == *name && taken.insert(name.clone())).collect();
    let mut numbers = FxHashMap::<String, usize>::default();
    let respell = |(name, is_kept): (String, bool)| {
        let stem = identifier(&name);
        let (number, mut name) = (numbers.entry(stem.clone()).or_insert(1), stem.clone());
        while !is_kept && !taken.insert(name.clone()) {
            *number += 1;
            name = format!("{stem}{number}");
        }
        name
    };
    wanted.into_iter().zip(is_kept).map(respell).collect()
}
