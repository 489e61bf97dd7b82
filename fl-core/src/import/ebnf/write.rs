//! A [`Grammar`] as EBNF in the style of the W3C, the only one that has classes of characters.
//!
//! Where the tokens are disjoint sets of characters and nothing is skipped, they stand in the rules.
//! Otherwise they follow `<?TOKENS?>`, in the order in which they win ties.

use std::cmp::Reverse;

use regex_syntax::hir::{Hir, HirKind};

use super::regular::{Binding, bound, joined};
use super::sets::{strings, written};
use crate::components::reachable;
use crate::grammar::{Alternative, Count, Expr, ExprKind, Grammar, Input, Repeat, RuleId, Token, each_expr};
use crate::import::scannerless::{Set, merged, only_character, set_of};
use crate::lexer::pattern;
use crate::theory::legal_names;
use crate::{Diagnostic, Diagnostics, Limit, LimitExceeded, Span};

/// A longer rule gets a line for each alternative.
const WIDTH: usize = 100;
/// More single characters than this among the alternatives become one class.
const MOST_LISTED: usize = 4;

type Piece = (String, Binding);

/// The grammar as EBNF, with a warning for each kind of thing that is left out. Gives nothing if it has
/// reported an error.
pub fn write(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<String> {
    if grammar.rules.is_empty() {
        let error = Diagnostic::error("unsupported", "the grammar has no rule, and EBNF must start with one");
        diagnostics.push(error.with_help("add a rule for the whole input"));
        return None;
    }
    let patterns: Vec<_> = grammar.tokens.iter().map(|it| pattern::parse(it, grammar, diagnostics)).collect();
    let patterns: Vec<Hir> = patterns.into_iter().collect::<Option<_>>()?;
    let order = rule_order(grammar, diagnostics);
    warn_of_losses(grammar, diagnostics);
    let name = |token: &Token| {
        token.name.clone().unwrap_or_else(|| if token.skip { "Skip" } else { "Token" }.to_owned())
    };
    let is_inline = |it: &Token| {
        it.name.is_none()
            && !it.skip
            && !it.ignore_case
            && it.literal().is_some_and(|it| strings(it).len() == 1)
    };
    let declared: Vec<usize> = (0..patterns.len()).filter(|&it| !is_inline(&grammar.tokens[it])).collect();
    let wanted = grammar.rules.iter().map(|rule| rule.name.text.clone());
    let mut rules = legal_names(wanted.chain(declared.iter().map(|&it| name(&grammar.tokens[it]))).collect());
    let mut tokens: Vec<String> =
        grammar.tokens.iter().map(|it| strings(it.literal().unwrap_or("")).concat()).collect();
    declared.iter().zip(rules.split_off(grammar.rules.len())).for_each(|(&at, name)| tokens[at] = name);
    let writer = Writer { grammar, rules, tokens, sets: disjoint_sets(grammar, &patterns) };
    writer.file(&order, declared, &patterns).map_err(|it| diagnostics.push(it.into())).ok()
}

/// The characters of each token, if a text is split into tokens just as into characters.
fn disjoint_sets(grammar: &Grammar, patterns: &[Hir]) -> Option<Vec<Set>> {
    let sets: Vec<Set> = patterns.iter().map(set_of).collect::<Option<_>>()?;
    let mut ranges = sets.concat();
    ranges.sort_unstable();
    let is_plain = grammar.tokens.iter().all(|token| !token.skip && token.name.is_none());
    (is_plain && ranges.windows(2).all(|pair| pair[0].1 < pair[1].0)).then_some(sets)
}

/// The start rule, and then the others that an entry leads to. A reader would take the rest for entries.
fn rule_order(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Vec<RuleId> {
    let uses = |number: usize| {
        let mut uses = Vec::new();
        each_expr(&grammar.rules[number].alternatives, &mut |expr| match expr.kind {
            ExprKind::Rule(id) if id.index() != number => uses.push(id.index()),
            _ => {}
        });
        uses
    };
    let count = grammar.rules.len();
    let mut entries: Vec<usize> = grammar.entries.iter().map(|id| id.index()).collect();
    entries.extend(entries.is_empty().then_some(0));
    let is_reached = reachable(count, entries.clone(), uses);
    let is_used = reachable(count, entries.iter().flat_map(|&it| uses(it)), uses);
    let place = |number: usize| grammar.rules[number].name.span;
    let unreached = (0..count).filter(|&it| !is_reached[it]);
    left_out("rules that no entry leads to", unreached.map(place), diagnostics);
    let inner = entries.iter().skip(1).filter(|&&it| is_used[it]);
    left_out("the marks of entries that other rules use", inner.map(|&it| place(it)), diagnostics);
    let mut order: Vec<usize> = (0..count).filter(|&it| is_reached[it]).collect();
    order.sort_by_key(|it| Some(it) != entries.first());
    order.into_iter().map(RuleId::new).collect()
}

fn left_out(what: &str, mut places: impl Iterator<Item = Span>, diagnostics: &mut Diagnostics) {
    let Some(first) = places.next() else { return };
    let label = match places.count() {
        0 => String::new(),
        more => format!("and {more} more"),
    };
    diagnostics
        .push(Diagnostic::warning("left-out", format!("{what} are left out")).with_label(first, label));
}

fn warn_of_losses(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let (mut actions, mut guards, mut labels) = (Vec::new(), Vec::new(), Vec::new());
    let mut note = |alternatives: &[Alternative]| {
        for alternative in alternatives {
            actions.extend(alternative.action.as_ref().map(|it| it.code.span));
            guards.extend(alternative.guard.as_ref().map(|it| it.span));
            let names = alternative.items.iter().filter_map(|it| it.label.as_ref());
            labels.extend(names.chain(&alternative.name).map(|it| it.span));
        }
    };
    for rule in &grammar.rules {
        note(&rule.alternatives);
        each_expr(&rule.alternatives, &mut |expr| {
            if let ExprKind::Group(alternatives) = &expr.kind {
                note(alternatives);
            }
        });
    }
    actions.extend(grammar.rules.iter().filter_map(|rule| Some(rule.ty.as_ref()?.span)));
    left_out("types, actions and labels", actions.into_iter().chain(labels), diagnostics);
    left_out("guards", guards.into_iter(), diagnostics);
    left_out(
        "precedence and the other attributes that settle conflicts",
        grammar.settling_attribute().into_iter(),
        diagnostics,
    );
    left_out("the tokens of indentation", grammar.indentation.iter().map(|it| it.span), diagnostics);
    let lowest_literal = grammar.tokens.iter().filter(|it| it.is_literal()).map(|it| it.priority).min();
    let mut tokens = |what, test: &dyn Fn(&Token) -> bool| {
        left_out(what, grammar.tokens.iter().filter(|it| test(it)).map(|it| it.span), diagnostics);
    };
    tokens("the modes of the lexer", &Token::changes_mode);
    tokens("the parts of tokens that nest or that a callback reads", &|it| it.extension.is_some());
    tokens("the patterns of another lexer's tokens", &|it| it.foreign.is_some());
    tokens("priorities over literals", &|it| {
        !it.is_literal() && lowest_literal.is_some_and(|low| low < it.priority)
    });
    if grammar.input == Input::Bytes {
        diagnostics
            .push(Diagnostic::warning("left-out", "EBNF has no bytes, so they are written as characters"));
    }
}

struct Writer<'g> {
    grammar: &'g Grammar,
    rules: Vec<String>,
    /// How a rule names each token, unless there are `sets`.
    tokens: Vec<String>,
    sets: Option<Vec<Set>>,
}

impl Writer<'_> {
    fn file(
        &self,
        order: &[RuleId],
        mut declared: Vec<usize>,
        patterns: &[Hir],
    ) -> Result<String, LimitExceeded> {
        let mut text = String::from(if self.sets.is_some() { "/* ws: explicit */\n" } else { "" });
        for &id in order {
            let (rule, name) = (self.grammar.rule(id), &self.rules[id.index()]);
            if !rule.doc.trim().is_empty() {
                text += &format!("/* {} */\n", rule.doc.trim().replace("*/", "* /").replace('\n', "\n   "));
            }
            let mut alternatives: Vec<String> =
                self.alternatives(&rule.alternatives)?.into_iter().map(|it| it.0).collect();
            alternatives.extend(alternatives.is_empty().then(|| name.clone()));
            let is_long = name.len() + alternatives.iter().map(|it| it.len() + 3).sum::<usize>() > WIDTH;
            let bar = if is_long {
                format!("\n{} | ", " ".repeat(name.chars().count() + 2))
            } else {
                " | ".to_owned()
            };
            text += &format!("{name} ::= {}\n", alternatives.join(&bar));
        }
        if self.sets.is_none() {
            text += "\n<?TOKENS?>\n";
            text += if declared.is_empty() { "" } else { "\n" };
            declared.sort_by_key(|&it| {
                Reverse((self.grammar.tokens[it].priority, self.grammar.tokens[it].is_literal()))
            });
            for at in declared {
                let mark = if self.grammar.tokens[at].skip { " /* ws: definition */" } else { "" };
                text += &format!("{} ::= {}{mark}\n", self.tokens[at], self.pattern(&patterns[at])?.0);
            }
        }
        Ok(text)
    }

    /// The characters of `expr`, if it is a token and those stand in the rules.
    fn set(&self, expr: &Expr) -> Option<&Set> {
        let ExprKind::Token(id) = expr.kind else { return None };
        Some(&self.sets.as_ref()?[id.index()])
    }

    fn alternatives(&self, alternatives: &[Alternative]) -> Result<Vec<Piece>, LimitExceeded> {
        let single = |it: &Alternative| if let [only] = &it.items[..] { self.set(&only.expr) } else { None };
        let sets: Vec<&Set> = alternatives.iter().filter_map(single).collect();
        let merges = sets.len() > MOST_LISTED || sets.iter().any(|set| only_character(set).is_none());
        let mut class = merges.then(|| written(&merged(sets.into_iter().flatten().copied().collect())));
        let mut pieces = Vec::new();
        for alternative in alternatives {
            match merges && single(alternative).is_some() {
                true => pieces.extend(class.take().map(|it| (it, Binding::Atom))),
                false => pieces.push(self.sequence(alternative)?),
            }
        }
        Ok(pieces)
    }

    fn sequence(&self, alternative: &Alternative) -> Result<Piece, LimitExceeded> {
        let character = |expr: &Expr| self.set(expr).and_then(only_character);
        let mut pieces = Vec::new();
        for run in alternative.items.chunk_by(|a, b| character(&a.expr).and(character(&b.expr)).is_some()) {
            pieces.push(match run.iter().map(|it| character(&it.expr)).collect::<Option<String>>() {
                Some(text) => literal(&text),
                None => self.expr(&run[0].expr)?,
            });
        }
        Ok(sequence(pieces))
    }

    /// Recurses on brackets only, which `Limit::Nesting` bounds.
    fn expr(&self, expr: &Expr) -> Result<Piece, LimitExceeded> {
        let atom = |text| Ok((text, Binding::Atom));
        match &expr.kind {
            ExprKind::Token(id) => {
                atom(self.set(expr).map_or_else(|| self.tokens[id.index()].clone(), written))
            }
            ExprKind::Rule(id) => atom(self.rules[id.index()].clone()),
            ExprKind::Group(alternatives) if alternatives.is_empty() => atom(written(&Set::new())),
            ExprKind::Group(alternatives) => {
                Ok(joined(self.alternatives(alternatives)?, " | ", Binding::Choice))
            }
            ExprKind::Repeat(repeat) => self.repeat(repeat),
        }
    }

    fn repeat(&self, repeat: &Repeat) -> Result<Piece, LimitExceeded> {
        let item = self.expr(&repeat.item)?;
        let separator = match (repeat.count, &repeat.separator) {
            (Count::Optional, _) => return Ok(postfix(item, '?')),
            (Count::ZeroOrMore, None) => return Ok(postfix(item, '*')),
            (Count::OneOrMore, None) => return Ok(postfix(item, '+')),
            (_, Some(separator)) => separator,
        };
        let between = self.expr(&separator.expr)?;
        self.grammar.limits.check(Limit::GrammarSize, 2 * (item.0.len() + between.0.len()))?;
        let mut pieces = vec![item.clone(), postfix(sequence(vec![between.clone(), item]), '*')];
        pieces.extend(separator.trailing.then(|| postfix(between, '?')));
        Ok(if repeat.count == Count::ZeroOrMore { postfix(sequence(pieces), '?') } else { sequence(pieces) })
    }

    fn pattern(&self, hir: &Hir) -> Result<Piece, LimitExceeded> {
        let all = |parts: &[Hir]| parts.iter().map(|it| self.pattern(it)).collect::<Result<Vec<_>, _>>();
        Ok(match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => literal(""),
            HirKind::Literal(bytes) => match str::from_utf8(&bytes.0) {
                Ok(text) => literal(text),
                Err(_) => literal(&bytes.0.iter().map(|&byte| char::from(byte)).collect::<String>()),
            },
            HirKind::Class(_) => (written(&set_of(hir).unwrap_or_default()), Binding::Atom),
            HirKind::Capture(capture) => self.pattern(&capture.sub)?,
            HirKind::Concat(parts) => sequence(all(parts)?),
            HirKind::Alternation(parts) => joined(all(parts)?, " | ", Binding::Choice),
            HirKind::Repetition(repetition) => {
                let (item, min) = (self.pattern(&repetition.sub)?, repetition.min as usize);
                let copies = repetition.max.map_or(min.max(1), |max| max as usize);
                self.grammar.limits.check(Limit::GrammarSize, copies.saturating_mul(item.0.len()))?;
                let copy = |index: usize| match repetition.max {
                    None if index + 1 == copies => postfix(item.clone(), if min == 0 { '*' } else { '+' }),
                    _ if index < min => item.clone(),
                    _ => postfix(item.clone(), '?'),
                };
                sequence((0..copies).map(copy).collect())
            }
        })
    }
}

fn literal(text: &str) -> Piece {
    sequence(strings(text).into_iter().map(|it| (it, Binding::Atom)).collect())
}

fn sequence(pieces: Vec<Piece>) -> Piece {
    if pieces.is_empty() {
        ("\"\"".to_owned(), Binding::Atom)
    } else {
        joined(pieces, " ", Binding::Sequence)
    }
}

fn postfix(piece: Piece, mark: char) -> Piece {
    (format!("{}{mark}", bound(piece, Binding::Atom)), Binding::Sequence)
}
