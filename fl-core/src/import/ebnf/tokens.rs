//! From the rules of a file to a grammar: which of them spell tokens, and what a string is in the others.
//!
//! EBNF does not say whether white space may stand between items. A file can say so, by `<?TOKENS?>` or
//! `ws: explicit`. Otherwise it is read as words if it has keywords and never speaks of white space itself.

use super::regular::{Inliner, is_nullable, pattern};
use super::syntax::Rules;
use crate::components::{reachable, tarjan};
use crate::grammar::{Grammar, Pattern, Token, TokenId};
use crate::import::scannerless::{self, Definition, Form, Node, bracketed, characters, only_character};
use crate::lexer::Lexer;
use crate::{Diagnostic, Diagnostics, Limits};

/// A rule that lists at least so many letters or digits is a set of characters.
const LEAST_ALPHABET: usize = 8;

/// The grammar of `rules`.
pub(super) fn grammar(
    rules: Rules,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Result<Grammar, Diagnostic> {
    let count = rules.definitions.len();
    let uses: Vec<Vec<usize>> = rules.definitions.iter().map(|it| used(it, &rules)).collect();
    let mut inliner = Inliner::new(&rules, limits);
    let is_token = match rules.tokens_from {
        Some(first) => Some((0..count).map(|it| it >= first || rules.skipped.contains(&it)).collect()),
        None => guess_tokens(&rules, &uses, &mut inliner),
    };
    let is_lexical = |number: usize| is_token.as_ref().is_some_and(|it: &Vec<bool>| it[number]);

    // What only exceptions and tokens use is left out, as it has been written out in them.
    let mut is_root = vec![true; count];
    for (user, uses) in uses.iter().enumerate() {
        uses.iter().filter(|&&it| it != user).for_each(|&it| is_root[it] = false);
    }
    let mut phrases = (0..count).filter(|&it| !is_lexical(it));
    let start =
        phrases.clone().find(|&it| it == 0 || is_root[it]).or_else(|| phrases.next()).ok_or_else(|| {
            let error = Diagnostic::error("syntax", "every rule is skipped");
            error
                .with_label(rules.definitions[0].name.span, "")
                .with_help("start with a rule for the whole input")
        })?;
    is_root[start] = true;
    let roots: Vec<usize> = (0..count).filter(|&it| is_root[it] || rules.skipped.contains(&it)).collect();
    let was_reached = reachable(count, roots.clone(), |it| uses[it].iter().copied());
    let mut definitions = rules.definitions.clone();
    for (_, definition) in definitions.iter_mut().enumerate().filter(|it| !is_lexical(it.0)) {
        for node in definition.alternatives.iter_mut().flatten() {
            resolve(node, is_token.as_deref(), &mut inliner, diagnostics);
        }
    }
    let is_declared =
        |it: usize| rules.tokens_from.is_some() || !is_lexical(it) || rules.skipped.contains(&it);
    let roots =
        roots.into_iter().chain((0..count).filter(|&it| !was_reached[it])).filter(|&it| is_declared(it));
    let is_kept =
        reachable(
            count,
            roots,
            |it| {
                if is_lexical(it) { Vec::new() } else { used(&definitions[it], &rules) }
            },
        );

    let (mut tokens, mut ids) = (Vec::new(), vec![None; count]);
    for number in (0..count).filter(|&it| is_kept[it] && is_lexical(it)) {
        let name = &definitions[number].name;
        let node = inliner.inline(&reference(&definitions[number]), None).map_err(|obstacle| {
            let error = Diagnostic::error("bad-pattern", format!("`{}` cannot be a token", name.text));
            obstacle.explain(error.with_label(name.span, ""))
        })?;
        let skip = rules.skipped.contains(&number);
        ids[number] = Some(TokenId::new(tokens.len()));
        tokens.push(Token {
            name: (!skip).then(|| name.text.clone()),
            skip,
            ..Token::new(pattern(&node), name.span)
        });
    }
    let order =
        [start].into_iter().chain((0..count).filter(|&it| it != start && is_kept[it] && !is_lexical(it)));
    let mut definitions: Vec<Definition> = order.map(|it| definitions[it].clone()).collect();
    if is_token.is_some() {
        for node in definitions.iter_mut().flat_map(|it| &mut it.alternatives).flatten() {
            name_tokens(node, &|name| ids[rules.numbers[name]], &mut tokens);
        }
        if rules.tokens_from.is_none() && rules.skipped.is_empty() {
            let space = Token::new(Pattern::Regex(r"[ \t\r\n]+".into()), definitions[0].name.span);
            tokens.push(Token { skip: true, ..space });
        }
    }
    let patterns = tokens.iter().filter(|token| !token.is_literal()).count();
    let mut grammar = scannerless::grammar(&definitions, tokens, str::to_owned, limits, diagnostics)?;
    if patterns > 1 && Lexer::build(&grammar, &mut Diagnostics::new()).is_none() {
        // Where patterns tie, the earlier wins.
        let patterns = grammar.tokens.iter_mut().filter(|token| !token.is_literal());
        patterns.zip(1..).for_each(|(token, rank)| token.priority = -rank);
    }
    Ok(grammar)
}

fn used(definition: &Definition, rules: &Rules) -> Vec<usize> {
    definition.uses().iter().map(|name| rules.numbers[&name.text]).collect()
}

fn reference(definition: &Definition) -> Node {
    Node { form: Form::Rule(definition.name.text.clone()), span: definition.name.span }
}

/// Whether each rule is a token, or nothing if the file is to be read character by character.
fn guess_tokens(rules: &Rules, uses: &[Vec<usize>], inliner: &mut Inliner<'_>) -> Option<Vec<bool>> {
    let all = &rules.definitions;
    let has =
        |number: usize, test: &dyn Fn(&Form) -> bool| all[number].nodes().iter().any(|it| test(&it.form));
    let is_keyword = |form: &Form| matches!(form, Form::Text(text) if text.chars().filter(|c| c.is_alphabetic()).count() > 1);
    let is_set = |form: &Form| matches!(form, Form::Characters(sets) if !sets.is_empty());
    let has_words = rules.has_undefined || (0..all.len()).any(|it| has(it, &is_keyword));
    if rules.skipped.is_empty() && (rules.is_explicit || rules.spells || !has_words) {
        return None;
    }
    // Go's convention is that names in lower case are lexical.
    let is_lower = |number: usize| all[number].name.text.starts_with(char::is_lowercase);
    let by_case = !(0..all.len()).all(is_lower)
        && (0..all.len()).filter(|&it| is_lower(it)).all(|it| uses[it].iter().all(|&it| is_lower(it)));
    let [mut is_alphabet, mut spells, mut is_regular, mut is_token] =
        [(); 4].map(|()| vec![false; all.len()]);
    for component in tarjan(all.len(), |it| uses[it].iter().copied()) {
        let [number] = component[..] else { continue };
        let (nodes, uses) = (all[number].nodes(), &uses[number]);
        let is_letter = |node: &&&Node| matches!(&node.form, Form::Text(text) if text.parse().is_ok_and(char::is_alphanumeric));
        let has_letters = has(number, &is_set)
            || nodes.iter().filter(is_letter).count() >= LEAST_ALPHABET
            || uses.iter().any(|&it| is_alphabet[it]);
        let is_single = |node: &Node| match &node.form {
            Form::Text(text) => text.chars().count() == 1,
            Form::Rule(name) => is_alphabet[rules.numbers[name]],
            form => is_set(form),
        };
        is_regular[number] = uses.iter().all(|&it| is_regular[it]);
        is_alphabet[number] = has_letters
            && all[number].alternatives.iter().all(|it| matches!(&it[..], [only] if is_single(only)));
        let has_prose =
            has(number, &|form| matches!(form, Form::Word(text) if text.starts_with(['?', '/', '('])));
        spells[number] = has_letters || has_prose || uses.iter().any(|&it| spells[it]);
        let is_exception =
            all[number].alternatives.concat().len() == 1 && matches!(nodes[0].form, Form::Except(_));
        let is_wanted = match by_case && is_lower(number) {
            true => spells[number],
            false => has_letters && !has(number, &is_keyword) || is_exception && spells[number],
        };
        is_token[number] = rules.skipped.contains(&number)
            || is_wanted
                && is_regular[number]
                && inliner.inline(&reference(&all[number]), None).is_ok_and(|it| !is_nullable(&it));
    }
    // Words must not mix with single characters, which they would hide.
    let phrases = || (0..all.len()).filter(|&it| !is_token[it]);
    let mixes =
        |number: usize| has(number, &is_set) || !by_case && uses[number].iter().any(|&it| is_alphabet[it]);
    let is_sound = phrases().next().is_some() && !phrases().any(mixes);
    (is_sound || !rules.skipped.is_empty()).then_some(is_token)
}

/// Works out the exceptions in `node`, and makes words or characters of its strings.
fn resolve(
    node: &mut Node,
    is_token: Option<&[bool]>,
    inliner: &mut Inliner<'_>,
    diagnostics: &mut Diagnostics,
) {
    match &node.form {
        Form::Text(text) if is_token.is_none() => node.form = Form::Characters(characters(text)),
        Form::Except(sides) => match inliner.inline(node, is_token) {
            Ok(exact) => *node = exact,
            Err(obstacle) => {
                let warning = Diagnostic::warning("left-out", "an exception is left out");
                diagnostics.push(
                    obstacle.explain(warning.with_label(sides[1].span, "the grammar also matches this")),
                );
                *node = sides[0].clone();
                resolve(node, is_token, inliner, diagnostics);
            }
        },
        _ => node.children_mut().into_iter().for_each(|it| resolve(it, is_token, inliner, diagnostics)),
    }
}

/// Puts tokens for the rules that spell them, and for the sets that stand among words.
fn name_tokens(node: &mut Node, id: &dyn Fn(&str) -> Option<TokenId>, tokens: &mut Vec<Token>) {
    match &node.form {
        Form::Rule(name) => node.form = id(name).map_or_else(|| node.form.clone(), Form::Token),
        Form::Characters(sets) if sets.len() == 1 => {
            node.form = only_character(&sets[0]).map(|c| Form::Word(c.into())).unwrap_or_else(|| {
                let pattern = Pattern::Regex(bracketed(&sets[0]));
                let known = tokens.iter().position(|token| token.pattern == pattern && !token.skip);
                Form::Token(TokenId::new(known.unwrap_or_else(|| {
                    tokens.push(Token::new(pattern, node.span));
                    tokens.len() - 1
                })))
            });
        }
        _ => node.children_mut().into_iter().for_each(|it| name_tokens(it, id, tokens)),
    }
}
