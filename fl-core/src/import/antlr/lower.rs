//! From rules as they were written to a [`Grammar`].

use rustc_hash::{FxHashMap, FxHashSet};

use super::more::Beginnings;
use super::pattern::with_case;
use super::syntax::{Branch, Definition, File, Form, Node, is_token};
use super::tokens::{self, Types};
use super::{left_out, priority, undefined, unsupported, within};
use crate::grammar::{
    Alternative, Count, Expr, ExprKind, Fixity, Grammar, Item, Name, Operator, Pattern, Repeat, Rule, RuleId,
    Token, TokenId,
};
use crate::{Diagnostic, Diagnostics, Limit, Limits, Span};

/// The mode, which nothing enters, of the tokens that parser rules name and the lexer never gives.
const UNREACHED_MODE: &str = "never_entered";

/// The grammar of `files`, in which the first definition of a name hides the others.
pub(super) fn lower(
    files: &[File],
    limits: &Limits,
    warnings: &mut Diagnostics,
) -> Result<Grammar, Diagnostic> {
    let (lexical, rules): (Vec<_>, Vec<_>) =
        definitions(files)?.into_iter().partition(|it| is_token(&it.name.text));
    let ignore_case =
        files.iter().find(|file| !file.is_parser).and_then(|it| it.ignore_case).unwrap_or(false);
    let mut grammar = Grammar { limits: limits.clone(), ..Grammar::new() };
    let (aliases, mut literals) = (tokens::aliases(&lexical), FxHashMap::default());
    // Literals that no lexer rule names come first, and so win all ties.
    for node in rules.iter().flat_map(|rule| leaves(&rule.branches)) {
        let Form::Text(text) = &node.form else { continue };
        if aliases.contains_key(text.as_str()) || literals.contains_key(text.as_str()) {
            continue;
        }
        if files[0].is_parser {
            return Err(Diagnostic::error("undefined-name", format!("no lexer rule is just {text:?}"))
                .with_label(node.span, "")
                .with_help("add one to the lexer grammar"));
        }
        let token = with_case(Pattern::Literal(text.clone()), ignore_case, node.span);
        literals.insert(text.as_str(), grammar.add_token(token));
    }
    let (types, beginnings) = tokens::add(&mut grammar, &lexical, ignore_case, warnings)?;
    priority::assign(&mut grammar.tokens);
    let mut seen: Vec<_> = types.values().flatten().chain(literals.values()).copied().collect();
    seen.sort_unstable();
    let names = rules.iter().enumerate().map(|(at, rule)| (&*rule.name.text, RuleId::new(at))).collect();
    let mut lowering =
        Lowering { grammar, warnings, names, types, beginnings, aliases, literals, seen, size: 0 };
    let used = used_names(&rules);
    lowering.grammar.entries = entries(&rules, &used);
    for (at, rule) in rules.iter().enumerate() {
        let is_outermost = !used.contains(&*rule.name.text) && !calls(rule, &rule.name.text);
        let mut alternatives = lowering.alternatives(&rule.branches, is_outermost)?;
        number_namesakes(alternatives.iter_mut().filter_map(|it| it.name.as_mut()).collect());
        mark_operators(RuleId::new(at), &rule.branches, &mut alternatives);
        lowering.grammar.add_rule(Rule::new(rule.name.clone(), alternatives));
    }
    Ok(lowering.grammar)
}

fn definitions(files: &[File]) -> Result<Vec<&Definition>, Diagnostic> {
    let (mut defined, mut rules) = (FxHashMap::<&str, Span>::default(), vec![]);
    for rule in files.iter().flat_map(|file| &file.rules) {
        let Name { text, span } = &rule.name;
        match defined.insert(text, *span) {
            None => rules.push(rule),
            Some(first) if first.file() == span.file() => {
                return Err(Diagnostic::error("duplicate-rule", format!("`{text}` is defined twice"))
                    .with_label(*span, "")
                    .with_label(first, "the first definition")
                    .with_help("join the two with `|`"));
            }
            Some(_) => {}
        }
    }
    Ok(rules)
}

/// The names, literals and sets of `branches`, from left to right.
fn leaves(branches: &[Branch]) -> Vec<&Node> {
    let mut found = vec![];
    for mut node in branches.iter().flat_map(|branch| &branch.nodes) {
        while let Form::Not(item) | Form::Repeat { item, .. } = &node.form {
            node = item;
        }
        match &node.form {
            Form::Group(branches) => found.extend(leaves(branches)),
            _ => found.push(node),
        }
    }
    found
}

fn names(rule: &Definition) -> impl Iterator<Item = &str> {
    leaves(&rule.branches).into_iter().filter_map(|node| match &node.form {
        Form::Name(name) => Some(name.as_str()),
        _ => None,
    })
}

fn calls(rule: &Definition, name: &str) -> bool {
    names(rule).any(|it| it == name)
}

/// The names that some other rule uses.
fn used_names<'a>(rules: &[&'a Definition]) -> FxHashSet<&'a str> {
    rules.iter().flat_map(|&rule| names(rule).filter(|name| *name != rule.name.text)).collect()
}

/// ANTLR has no start rule. The likely ones have `EOF` and are used by no other rule. With none of those,
/// it is the first rule.
fn entries(rules: &[&Definition], used: &FxHashSet<&str>) -> Vec<RuleId> {
    let is_likely = |&at: &usize| calls(rules[at], "EOF") && !used.contains(&*rules[at].name.text);
    let likely: Vec<_> = (0..rules.len()).filter(is_likely).map(RuleId::new).collect();
    if likely.is_empty() && !rules.is_empty() { vec![RuleId::new(0)] } else { likely }
}

/// ANTLR lets alternatives share a name, and items a label. Here they become `Name`, `Name2`, ...
fn number_namesakes(names: Vec<&mut Name>) {
    let mut taken: FxHashSet<_> = names.iter().map(|name| name.text.clone()).collect();
    let mut counts = FxHashMap::<String, usize>::default();
    for name in names {
        let count = counts.entry(name.text.clone()).or_default();
        *count += 1;
        if *count > 1 || matches!(&*name.text, "self" | "Self" | "super" | "crate") {
            while !taken.insert(format!("{}{count}", name.text)) {
                *count += 1;
            }
            name.text += &count.to_string();
        }
    }
}

/// In a left-recursive rule, each alternative with an operand at an end binds tighter than those after it.
fn mark_operators(rule: RuleId, branches: &[Branch], alternatives: &mut [Alternative]) {
    let forms: Vec<_> = alternatives.iter().map(|it| it.operands(rule)).collect();
    if !(forms.iter().any(|form| form.0) && forms.iter().any(|form| form.1)) {
        return;
    }
    let mut level = 0_u16;
    for ((alternative, branch), form) in alternatives.iter_mut().zip(branches).zip(forms).rev() {
        let fixity = match form {
            (true, true) if branch.groups_right => Fixity::Right,
            (true, true) => Fixity::Left,
            (true, false) => Fixity::Postfix,
            (false, true) => Fixity::Prefix,
            (false, false) => continue,
        };
        level = level.saturating_add(1);
        alternative.operator = Some(Operator::new(fixity, level, alternative.span));
    }
}

struct Lowering<'a, 'w> {
    grammar: Grammar,
    warnings: &'w mut Diagnostics,
    names: FxHashMap<&'a str, RuleId>,
    types: Types<'a>,
    beginnings: Beginnings,
    aliases: FxHashMap<&'a str, &'a str>,
    literals: FxHashMap<&'a str, TokenId>,
    /// The tokens that the lexer gives to the parser.
    seen: Vec<TokenId>,
    size: usize,
}

impl<'a> Lowering<'a, '_> {
    /// `is_last` if only the end of the input can follow, where a test for it changes nothing.
    fn alternatives(
        &mut self,
        branches: &'a [Branch],
        is_last: bool,
    ) -> Result<Vec<Alternative>, Diagnostic> {
        let mut alternatives = vec![];
        for branch in branches {
            let mut items = Vec::<Item>::new();
            for (at, node) in branch.nodes.iter().enumerate() {
                let expr = self.expr(node, is_last && at + 1 == branch.nodes.len())?;
                items.extend(expr.map(|expr| Item { label: node.label.clone(), expr }));
            }
            number_namesakes(items.iter_mut().filter_map(|it| it.label.as_mut()).collect());
            alternatives
                .push(Alternative { name: branch.name.clone(), ..Alternative::new(items, branch.span) });
        }
        Ok(alternatives)
    }

    /// Gives `None` for what reads no token.
    fn expr(&mut self, node: &'a Node, is_last: bool) -> Result<Option<Expr>, Diagnostic> {
        let span = node.span;
        let kind = match &node.form {
            Form::Name(name) if name == "EOF" => {
                let warning = left_out("the test for `EOF` here", span).with_note("it holds at any place");
                self.warnings.extend((!is_last).then_some(warning));
                return Ok(None);
            }
            Form::Name(name) if !is_token(name) => {
                let unknown = || undefined(name, span, self.names.keys().copied());
                ExprKind::Rule(*self.names.get(name.as_str()).ok_or_else(unknown)?)
            }
            Form::Name(_) | Form::Text(_) | Form::Any | Form::Not(_) => {
                let tokens = self.tokens(node)?;
                self.one_of(&tokens, span)?
            }
            Form::Class(_) => return Err(unsupported("a set of characters in a parser rule", span)),
            Form::Group(branches) => {
                let alternatives = self.alternatives(branches, is_last)?;
                if alternatives.iter().all(|it| it.items.is_empty()) {
                    return Ok(None);
                }
                ExprKind::Group(alternatives)
            }
            Form::Repeat { item, count, lazy } => {
                self.warnings.extend(lazy.then(|| left_out("the preference for fewer rounds", span)));
                let Some(item) = self.expr(item, is_last && *count == Count::Optional)? else {
                    return Ok(None);
                };
                ExprKind::Repeat(Box::new(Repeat::new(item, *count)))
            }
        };
        Ok(Some(Expr::new(kind, span)))
    }

    /// Any of `tokens`, each after the pieces that `more` can put before it.
    fn one_of(&mut self, tokens: &[TokenId], span: Span) -> Result<ExprKind, Diagnostic> {
        let item = |kind| Item::from(Expr::new(kind, span));
        let choice = |mut sequences: Vec<Vec<Item>>| match &mut sequences[..] {
            [only] if only.len() == 1 => only.remove(0).expr.kind,
            _ => ExprKind::Group(sequences.into_iter().map(|items| Alternative::new(items, span)).collect()),
        };
        let mut sequences = vec![];
        for id in tokens {
            let pieces = self.beginnings.get(id).map_or(&[][..], |pieces| pieces);
            self.size += 1 + pieces.len();
            within(&self.grammar.limits, Limit::GrammarSize, self.size, span)?;
            let before = (!pieces.is_empty()).then(|| {
                let piece = choice(pieces.iter().map(|&id| vec![item(ExprKind::Token(id))]).collect());
                ExprKind::Repeat(Box::new(Repeat::new(Expr::new(piece, span), Count::ZeroOrMore)))
            });
            sequences.push(before.into_iter().chain([ExprKind::Token(*id)]).map(item).collect());
        }
        if sequences.is_empty() {
            Err(unsupported("a set that holds no token", span))
        } else {
            Ok(choice(sequences))
        }
    }

    /// The tokens of a set.
    fn tokens(&mut self, node: &'a Node) -> Result<Vec<TokenId>, Diagnostic> {
        Ok(match &node.form {
            Form::Name(name) if name == "EOF" => vec![],
            Form::Name(name) if is_token(name) => self.of_type(name, node.span),
            Form::Text(text) => match self.aliases.get(text.as_str()) {
                Some(name) => self.of_type(name, node.span),
                None => vec![self.literals[text.as_str()]],
            },
            Form::Any => self.seen.clone(),
            Form::Not(inner) => {
                let excluded = self.tokens(inner)?;
                self.seen.iter().copied().filter(|id| !excluded.contains(id)).collect()
            }
            Form::Group(branches) if branches.iter().all(|branch| branch.nodes.len() == 1) => {
                let members = branches.iter().map(|branch| self.tokens(&branch.nodes[0]));
                members.collect::<Result<Vec<_>, _>>()?.concat()
            }
            _ => return Err(unsupported("`~` of more than single tokens", node.span)),
        })
    }

    fn of_type(&mut self, name: &'a str, span: Span) -> Vec<TokenId> {
        if !self.types.contains_key(name) {
            self.warnings.push(
                Diagnostic::warning("missing-token", format!("the lexer never gives the parser a `{name}`"))
                    .with_label(span, "so this matches nothing")
                    .with_note(
                        "no rule has this type, unless it is skipped, a fragment, or left to an action",
                    ),
            );
            let modes = vec![self.grammar.add_mode(&Name::new(UNREACHED_MODE, span))];
            let token = Token::new(Pattern::Regex(name.to_owned()), span);
            let id = self.grammar.add_token(Token { name: Some(name.to_owned()), modes, ..token });
            self.types.insert(name, vec![id]);
        }
        self.types[name].clone()
    }
}
