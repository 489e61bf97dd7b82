//! Name resolution: from a syntax tree to a [`Grammar`].
//!
//! Declarations are entered first, so their order does not matter. Tokens are numbered as they are
//! declared, then as they first appear in a rule. What is in error becomes an empty group, and the
//! rule that holds it is not counted as intact.

use rustc_hash::{FxHashMap, FxHashSet};

use super::attribute::{self, Attributes, Place};
use super::template::Instances;
use super::{fragment, hint, lexing, soft, syntax};
use crate::grammar::{
    Alternative, Expr, ExprKind, Grammar, Item, Name, Pattern, Repeat, Rule, RuleId, Separator, Token,
    TokenId,
};
use crate::sort::Sort;
use crate::suggest::nearest;
use crate::{Diagnostic, Diagnostics, Limit, Limits, Span};

/// Words that `let` cannot bind, even with `r#`.
const UNBINDABLE: [&str; 9] = ["self", "Self", "super", "crate", "_", "None", "Some", "Ok", "Err"];

/// A suggestion takes a look at every name, so only this many undefined names get one.
pub(super) const SUGGESTIONS: usize = 50;

/// How many further uses of an undefined name are shown.
const FURTHER_USES: usize = 3;

pub(super) struct Resolved {
    pub(super) grammar: Grammar,
    /// The rules that mean what their author wrote, even if others do not.
    pub(super) intact_rules: Vec<RuleId>,
}

pub(super) fn resolve(file: &syntax::File, overrides: &Limits, diagnostics: &mut Diagnostics) -> Resolved {
    let mut grammar = Grammar::new();
    (grammar.method, grammar.limits) = attribute::settings(&file.attributes, overrides, diagnostics);
    grammar.lossless = attribute::lossless(&file.attributes, diagnostics);
    grammar.imported.clone_from(&file.imported);
    grammar.uses.clone_from(&file.uses);
    lexing::begin(file, &mut grammar, diagnostics);
    let layout = lexing::declare_indentation(file, &mut grammar, diagnostics);
    let (names, namesakes, patterns, undefined) = Default::default();
    let mut resolver = Resolver {
        ignore_case: attribute::file_flag(&file.attributes, "ignore_case", diagnostics),
        caseless: FxHashMap::default(),
        soft: Vec::new(),
        plain_rules: Vec::new(),
        instances: Instances::default(),
        grammar,
        diagnostics,
        names,
        namesakes,
        patterns,
        undefined,
        intact: true,
        too_deep: false,
    };
    resolver.declare(file, &layout);
    let intact_rules = resolver.rules(file);
    resolver.report_undefined(file);
    let (mut grammar, soft) = (resolver.grammar, resolver.soft);
    lexing::finish(file, &mut grammar, diagnostics);
    fragment::expand(&mut grammar, file, diagnostics);
    soft::lower(&mut grammar, &soft, diagnostics);
    grammar.state_type = attribute::code(&file.attributes, "state", diagnostics);
    if let Some(ty) = attribute::code(&file.attributes, "tokens", diagnostics) {
        grammar.set_token_type(ty, diagnostics);
    }
    if grammar.entries.is_empty() && !grammar.rules.is_empty() {
        grammar.entries.push(RuleId::new(0));
    }
    Resolved { grammar, intact_rules }
}

#[derive(Clone, Copy)]
enum Symbol<'a> {
    Token(TokenId),
    Rule(RuleId),
    /// A rule that is written out where it is used.
    OnDemand(&'a syntax::Rule),
}

pub(super) struct Resolver<'a> {
    pub(super) grammar: Grammar,
    pub(super) diagnostics: &'a mut Diagnostics,
    /// What each name stands for, and where it is declared.
    names: FxHashMap<&'a str, (Symbol<'a>, Span)>,
    /// The built tokens of each name.
    namesakes: FxHashMap<&'a str, Vec<TokenId>>,
    patterns: FxHashMap<&'a Pattern, TokenId>,
    /// Whether every literal matches in either case.
    ignore_case: bool,
    /// The literals that match in either case, by their lower case.
    caseless: FxHashMap<String, TokenId>,
    /// The tokens with `#[soft]`, and its place.
    soft: Vec<(TokenId, Span)>,
    /// The names of the rules that are not written out on demand.
    pub(super) plain_rules: Vec<&'a str>,
    pub(super) instances: Instances<'a>,
    /// Every use of each undefined name.
    pub(super) undefined: FxHashMap<&'a str, Vec<Span>>,
    /// Whether all of the current rule has been understood.
    pub(super) intact: bool,
    /// Whether the current rule has been reported as too deep.
    too_deep: bool,
}

impl<'a> Resolver<'a> {
    fn declare(&mut self, file: &'a syntax::File, layout: &'a [(Name, TokenId)]) {
        let mut declared: Vec<_> = layout.iter().map(|(name, id)| (name, Symbol::Token(*id))).collect();
        for token in &file.built_tokens {
            let id = self.grammar.add_token(token.clone());
            self.patterns.entry(&token.pattern).or_insert(id);
            if let Some(name) = &token.name {
                self.names.entry(name).or_insert((Symbol::Token(id), token.span));
                self.namesakes.entry(name).or_default().push(id);
            }
        }
        for token in &file.tokens {
            let id = self.declare_token(token);
            declared.extend(token.name.as_ref().map(|name| (name, Symbol::Token(id))));
        }
        for rule in &file.rules {
            if file.is_on_demand(rule) {
                declared.push((&rule.name, Symbol::OnDemand(rule)));
            } else {
                declared.push((&rule.name, Symbol::Rule(RuleId::new(self.plain_rules.len()))));
                self.plain_rules.push(&rule.name.text);
            }
        }
        declared.arrange_by_key(|(name, _)| name.span);
        for (name, symbol) in declared {
            let &mut (first, first_span) = self.names.entry(&name.text).or_insert((symbol, name.span));
            if first_span != name.span {
                let help = match (first, symbol) {
                    (Symbol::Rule(_), Symbol::Rule(_)) => "join the alternatives in one rule, with `|`",
                    _ => "rename one of them",
                };
                self.diagnostics.push(defined_twice(name, first_span).with_help(help));
            }
        }
    }

    fn declare_token(&mut self, declaration: &'a syntax::Token) -> TokenId {
        let attributes = Attributes::check(&declaration.attributes, Some(Place::Token), self.diagnostics);
        let mut token = self.token_of(&declaration.quoted);
        token.display = attributes.display(self.diagnostics);
        token.ignore_case |= attributes.flag("ignore_case", self.diagnostics).is_some();
        token.priority = attributes.number("priority", i32::MIN, i32::MAX, self.diagnostics).unwrap_or(0);
        token.skip = declaration.name.is_none() && declaration.foreign.is_none();
        token.foreign.clone_from(&declaration.foreign);
        if let Some(name) = &declaration.name {
            (token.name, token.span) = (Some(name.text.clone()), name.span);
        }
        lexing::declare(&mut token, &attributes, &self.grammar, self.diagnostics);
        let pattern = &declaration.quoted.pattern;
        let twin = self.patterns.get(pattern).and_then(|_| lexing::twin(&token, &self.grammar));
        if let (Pattern::Literal(text), Some(first)) = (pattern, twin) {
            self.diagnostics.push(
                Diagnostic::error("duplicate-token", format!("the literal {text:?} is declared twice"))
                    .with_label(token.pattern_span, "declared again here")
                    .with_label(self.grammar.token(first).pattern_span, "first declared here")
                    .with_help("the lexer cannot tell them apart, so keep one"),
            );
            return first;
        }
        let id = self.add_token(token, pattern);
        self.soft.extend(attributes.flag("soft", self.diagnostics).map(|span| (id, span)));
        id
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    pub(super) fn on_demand(&self, name: &str) -> Option<&'a syntax::Rule> {
        if let (Symbol::OnDemand(rule), _) = self.names.get(name)? { Some(rule) } else { None }
    }

    fn token_of(&self, quoted: &syntax::Quoted) -> Token {
        let token = quoted.token();
        let has_case = |text: &str| text.to_lowercase() != text.to_uppercase();
        Token { ignore_case: self.ignore_case && token.literal().is_some_and(has_case), ..token }
    }

    fn add_token(&mut self, token: Token, pattern: &'a Pattern) -> TokenId {
        let folded = token.literal().filter(|_| token.ignore_case).map(str::to_lowercase);
        let id = self.grammar.add_token(token);
        self.patterns.entry(pattern).or_insert(id);
        self.caseless.extend(folded.map(|folded| (folded, id)));
        id
    }

    /// The token that a string in a rule stands for, if there is one yet.
    fn find_token(&self, pattern: &Pattern) -> Option<TokenId> {
        self.patterns.get(pattern).copied().or_else(|| match pattern {
            Pattern::Literal(text) => self.caseless.get(&text.to_lowercase()).copied(),
            _ => None,
        })
    }

    pub(super) fn rule(&mut self, source: &'a syntax::Rule) -> RuleId {
        (self.intact, self.too_deep) = (source.intact, false);
        Attributes::check(&source.attributes, Some(Place::Rule), self.diagnostics);
        let mut rule = Rule::new(source.name.clone(), self.alternatives(&source.alternatives, 0));
        rule.ty.clone_from(&source.ty);
        rule.doc.clone_from(&source.doc);
        let id = self.grammar.add_rule(rule);
        if source.public {
            self.grammar.entries.push(id);
        }
        id
    }

    fn alternatives(&mut self, sources: &'a [syntax::Alternative], depth: usize) -> Vec<Alternative> {
        let mut alternatives = Vec::with_capacity(sources.len());
        for source in sources {
            // An attribute at the start of an alternative also stands before its first symbol.
            let (mut for_item, own): (Vec<_>, Vec<_>) = source.attributes.iter().partition(|attribute| {
                !source.items.is_empty() && attribute::place_of(attribute) == Some(Place::Repetition)
            });
            let mut alternative = Alternative::new(Vec::new(), source.span);
            let own = Attributes::check(own, Some(Place::Alternative), self.diagnostics);
            alternative.prefer = own.flag("prefer", self.diagnostics);
            alternative.guard = own.guard(self.diagnostics);
            alternative.name = own.variant_name(&alternatives, self.diagnostics);
            alternative.operator = own.operator(self.diagnostics);
            alternative.action.clone_from(&source.action);
            for item in &source.items {
                alternative.items.push(self.item(item, std::mem::take(&mut for_item), depth));
            }
            self.check_labels(&source.items);
            alternatives.push(alternative);
        }
        alternatives
    }

    pub(super) fn item(
        &mut self,
        source: &'a syntax::Item,
        mut attributes: Vec<&'a syntax::Attribute>,
        depth: usize,
    ) -> Item {
        attributes.extend(&source.attributes);
        let place = matches!(source.expr.kind, syntax::ExprKind::Repeat(_)).then_some(Place::Repetition);
        let attributes = Attributes::check(attributes, place, self.diagnostics);
        let mut expr = self.expr(&source.expr, depth);
        if let ExprKind::Repeat(repeat) = &mut expr.kind {
            repeat.greedy = attributes.flag("greedy", self.diagnostics);
        }
        Item { label: source.label.clone(), expr }
    }

    fn check_labels(&mut self, items: &[syntax::Item]) {
        let mut seen = FxHashMap::default();
        for Name { text, span } in items.iter().filter_map(|item| item.label.as_ref()) {
            if UNBINDABLE.contains(&text.as_str()) {
                let help = if text == "_" { "leave the label out" } else { "choose another name" };
                self.diagnostics.push(
                    Diagnostic::error("label", format!("`{text}` cannot be a label"))
                        .with_label(*span, "Rust does not allow a variable of this name")
                        .with_help(help),
                );
            } else if let Some(first) = seen.insert(text, *span) {
                self.diagnostics.push(
                    Diagnostic::error(
                        "label",
                        format!("the label `{text}` is used twice in one alternative"),
                    )
                    .with_label(*span, "used again here")
                    .with_label(first, "first used here")
                    .with_help("rename one of them"),
                );
            }
        }
    }

    fn expr(&mut self, source: &'a syntax::Expr, depth: usize) -> Expr {
        let kind = self.expr_kind(source, depth).unwrap_or_else(|| {
            self.intact = false;
            ExprKind::Group(Vec::new())
        });
        Expr::new(kind, source.span)
    }

    fn expr_kind(&mut self, source: &'a syntax::Expr, depth: usize) -> Option<ExprKind> {
        if let syntax::ExprKind::Name(name) = &source.kind
            && let Some(argument) = self.argument(name, source.span)
        {
            return Some(argument);
        }
        match &source.kind {
            syntax::ExprKind::Call(call) => self.call(call, source.span, depth),
            syntax::ExprKind::Name(name) => match self.names.get(name.as_str()) {
                Some(&(Symbol::Token(id), _)) => Some(match self.namesakes.get(name.as_str()) {
                    Some(ids) if ids.len() > 1 => any_of(ids, source.span),
                    _ => ExprKind::Token(id),
                }),
                Some(&(Symbol::Rule(id), _)) => Some(ExprKind::Rule(id)),
                Some(&(Symbol::OnDemand(rule), _)) => self.instantiate(rule, Vec::new(), source.span),
                None => {
                    self.undefined.entry(name).or_default().push(source.span);
                    None
                }
            },
            syntax::ExprKind::Quoted(quoted) => self.inline_token(quoted).map(ExprKind::Token),
            syntax::ExprKind::Group(alternatives) => {
                self.check_depth(depth + 1, source.span)?;
                Some(ExprKind::Group(self.alternatives(alternatives, depth + 1)))
            }
            syntax::ExprKind::Repeat(repeat) => {
                // `x+?` is `(x+)?`, and is as deep.
                let stacked = matches!(repeat.item.kind, syntax::ExprKind::Repeat(_));
                let item_depth = depth + usize::from(stacked);
                self.check_depth(item_depth, source.span)?;
                let mut resolved = Repeat::new(self.expr(&repeat.item, item_depth), repeat.count);
                if let Some((separator, trailing)) = &repeat.separator {
                    resolved.separator = Some(Separator::new(self.expr(separator, depth), *trailing));
                }
                Some(ExprKind::Repeat(Box::new(resolved)))
            }
            syntax::ExprKind::TooDeep => {
                self.check_depth(usize::MAX, source.span);
                None
            }
            syntax::ExprKind::Invalid => None,
        }
    }

    pub(super) fn check_depth(&mut self, depth: usize, span: Span) -> Option<()> {
        let Err(exceeded) = self.grammar.limits.check(Limit::Nesting, depth) else { return Some(()) };
        if !std::mem::replace(&mut self.too_deep, true) {
            let start = span.range().start;
            let error = Diagnostic::from(exceeded).with_label(Span::new(span.file(), start..start + 1), "");
            self.diagnostics.push(error.with_help("or move the inner part to a rule of its own"));
        }
        None
    }

    fn inline_token(&mut self, quoted: &'a syntax::Quoted) -> Option<TokenId> {
        if matches!(&quoted.pattern, Pattern::Literal(text) if text.is_empty()) {
            self.diagnostics.push(
                Diagnostic::error("empty-token", "a literal cannot be empty")
                    .with_label(quoted.span, "")
                    .with_help("an empty alternative is written as nothing: `A = \"a\" | ;`"),
            );
            return None;
        }
        let known = self.find_token(&quoted.pattern);
        let known = known.map(|first| lexing::meant(first, quoted.span, &self.grammar, self.diagnostics));
        let id = known.unwrap_or_else(|| self.add_token(self.token_of(quoted), &quoted.pattern));
        let token = self.grammar.token(id);
        if token.skip {
            self.diagnostics.push(
                Diagnostic::error(
                    "skipped-token",
                    format!("{} is skipped, so no rule can see it", token.describe()),
                )
                .with_label(quoted.span, "used here")
                .with_label(token.span, "skipped here")
                .with_help("remove it from the rule, or remove the `skip`"),
            );
            return None;
        }
        Some(id)
    }

    fn report_undefined(&mut self, file: &syntax::File) {
        if file.truncated {
            return;
        }
        let unreadable: FxHashSet<&str> = file.unreadable.iter().map(|name| name.text.as_str()).collect();
        let mut undefined: Vec<_> =
            self.undefined.drain().filter(|(name, _)| !unreadable.contains(name)).collect();
        undefined.arrange_by_key(|(_, uses)| uses[0]);
        for (index, (name, mut uses)) in undefined.into_iter().enumerate() {
            uses.arrange();
            uses.dedup();
            let mut error = Diagnostic::error("undefined-name", format!("`{name}` is not defined"))
                .with_label(uses[0], "no rule or token has this name");
            for &span in uses[1..].iter().take(FURTHER_USES) {
                error = error.with_label(span, "also used here");
            }
            error.help.extend((index < SUGGESTIONS).then(|| self.suggestion(name, file)));
            self.diagnostics.push(error);
        }
    }

    fn suggestion(&self, name: &str, file: &syntax::File) -> String {
        let rules = file.rules.iter().map(|rule| rule.name.text.as_str());
        let tokens = self.grammar.tokens.iter().filter_map(|token| token.name.as_deref());
        if let Some(hint) = hint::undefined(name) {
            hint.to_owned()
        } else if self.patterns.contains_key(&Pattern::Literal(name.to_owned())) {
            format!("did you mean `\"{name}\"`?")
        } else if let Some(meant) = nearest(name, rules.chain(tokens)) {
            format!("did you mean `{meant}`?")
        } else {
            format!(
                "define it with `{name} = ...;` or `token {name} = r\"...\";`, or quote it as `\"{name}\"`"
            )
        }
    }
}

pub(super) fn any_of(tokens: &[TokenId], span: Span) -> ExprKind {
    let only = |&id: &TokenId| Alternative::new(vec![Expr::new(ExprKind::Token(id), span).into()], span);
    ExprKind::Group(tokens.iter().map(only).collect())
}

/// The error for `name`, which is already defined at `first`.
pub(super) fn defined_twice(name: &Name, first: Span) -> Diagnostic {
    Diagnostic::error("duplicate-name", format!("`{}` is defined twice", name.text))
        .with_label(name.span, "defined again here")
        .with_label(first, "first defined here")
}
