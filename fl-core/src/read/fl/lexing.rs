//! The attributes that steer the lexer: `input`, `callback`, `nested`, `mode`, `push`, `pop` and `indentation`.

use super::attribute::{Attributes, Place};
use super::scan::{self, Kind};
use super::string;
use super::syntax::{Attribute, File};
use crate::components::reachable;
use crate::grammar::{Extension, Grammar, Indentation, Input, ModeId, Name, Pattern, Token, TokenId};
use crate::suggest::nearest;
use crate::{Diagnostic, Diagnostics, Limit, Span};

/// The attributes of this module, and where they stand.
pub(super) const KNOWN: [(&str, Place); 7] = [
    ("input", Place::File),
    ("indentation", Place::File),
    ("callback", Place::Token),
    ("nested", Place::Token),
    ("mode", Place::Token),
    ("push", Place::Token),
    ("pop", Place::Token),
];

/// A name or a literal in the argument of an attribute.
enum Word {
    Name(Name),
    Literal(String, Span),
}

/// The parts of an argument between its commas, if it holds only names and literals.
fn parts(attribute: &Attribute) -> Option<Vec<Vec<Word>>> {
    let (argument, mut errors) = (attribute.argument.as_ref()?, Diagnostics::new());
    let (file, base) = (argument.span.file(), argument.span.range().start);
    let mut parts = vec![Vec::new()];
    for lexeme in scan::scan(&argument.text, file, &mut errors).lexemes {
        let range = lexeme.span.range();
        let (text, span) =
            (&argument.text[range.clone()], Span::new(file, base + range.start..base + range.end));
        // Offsets in the argument are not offsets in a file with CRLF.
        let span = if argument.text.len() == argument.span.range().len() { span } else { argument.span };
        match lexeme.kind {
            Kind::Word => parts.last_mut()?.push(Word::Name(Name::new(text, span))),
            Kind::String => {
                let Pattern::Literal(text) = string::quoted(text, span).ok()?.pattern else { return None };
                parts.last_mut()?.push(Word::Literal(text, span));
            }
            Kind::Mark(',') => parts.push(Vec::new()),
            Kind::End => {}
            _ => return None,
        }
    }
    parts.pop_if(|last| last.is_empty());
    (!errors.has_errors() && !parts.is_empty()).then_some(parts)
}

fn name(part: &[Word]) -> Option<Name> {
    if let [Word::Name(name)] = part { Some(name.clone()) } else { None }
}

fn names(attribute: &Attribute) -> Option<Vec<Name>> {
    parts(attribute)?.iter().map(|part| name(part)).collect()
}

fn find<'a>(attributes: &'a [Attribute], name: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.name.text == name)
}

fn misuse(attribute: &Attribute, takes: &str, example: &str) -> Diagnostic {
    Diagnostic::error("attribute", format!("`{}` takes {takes}", attribute.name.text))
        .with_label(attribute.argument.as_ref().map_or(attribute.span, |argument| argument.span), "")
        .with_help(format!("write it as `{example}`"))
}

/// Enters what the tokens' declarations depend on: the kind of input, and each mode that has a token.
pub(super) fn begin(file: &File, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    if let Some(attribute) = find(&file.attributes, "input") {
        match attribute.argument.as_ref().map(|argument| argument.text.as_str()) {
            Some("bytes") => grammar.input = Input::Bytes,
            Some("text") => {}
            _ => diagnostics.push(misuse(attribute, "`bytes` or `text`", "#![input(bytes)]")),
        }
    }
    let modes = file.tokens.iter().filter_map(|token| names(find(&token.attributes, "mode")?));
    for name in modes.flatten() {
        let count = grammar.add_mode(&name).index() + 1;
        if let Err(exceeded) = grammar.limits.check(Limit::Modes, count) {
            diagnostics.push(Diagnostic::from(exceeded).with_label(name.span, "this mode is one more"));
            break;
        }
    }
}

/// Sets the modes and the extension of a declared token.
pub(super) fn declare(
    token: &mut Token,
    attributes: &Attributes<'_>,
    grammar: &Grammar,
    diagnostics: &mut Diagnostics,
) {
    let mode = |name: &Name| grammar.modes().find(|mode| mode.1 == name.text).map(|mode| mode.0);
    if let Some(attribute) = attributes.get("mode") {
        match names(attribute) {
            Some(names) => token.modes = names.iter().filter_map(mode).collect(),
            None => diagnostics.push(misuse(attribute, "the names of modes", "#[mode(main, Text)]")),
        }
    }
    token.pop = attributes.flag("pop", diagnostics).is_some();
    if let Some(attribute) = attributes.get("push") {
        match names(attribute).as_deref() {
            Some([name]) => {
                token.push = mode(name);
                diagnostics.extend(token.push.is_none().then(|| unknown_mode(name, grammar)));
            }
            _ => diagnostics.push(misuse(attribute, "the name of one mode", "#[push(Text)]")),
        }
    }
    if let Some(attribute) = attributes.get("callback") {
        token.extension = attribute.argument.clone().map(Extension::Callback);
        let missing = || misuse(attribute, "the path of a function", "#[callback(crate::long_string)]");
        diagnostics.extend(token.extension.is_none().then(missing));
    }
    if let Some(attribute) = attributes.get("nested") {
        match nested(token, attribute) {
            Ok(closer) => token.extension = Some(Extension::Nested(closer)),
            Err(error) => diagnostics.push(*error),
        }
    }
}

/// The closer of a nested token.
fn nested(token: &Token, attribute: &Attribute) -> Result<String, Box<Diagnostic>> {
    let parts = parts(attribute).unwrap_or_default();
    let closer = match parts.first().map(Vec::as_slice) {
        Some([Word::Literal(closer, _)]) if parts.len() == 1 && !closer.is_empty() => closer,
        _ => return Err(misuse(attribute, "the literal that closes the token", "#[nested(\"*/\")]").into()),
    };
    let (message, help) = if token.extension.is_some() {
        ("a token cannot be both nested and have a callback", "keep one")
    } else if token.literal().is_none() || token.ignore_case {
        (
            "a nested token opens with one exact text",
            "make it a literal in one case, or use `#[callback(...)]`",
        )
    } else {
        return Ok(closer.clone());
    };
    let error = Diagnostic::error("attribute", message).with_label(attribute.span, "");
    Err(error.with_label(token.pattern_span, "").with_help(help).into())
}

fn unknown_mode(name: &Name, grammar: &Grammar) -> Diagnostic {
    let help = match nearest(&name.text, grammar.modes().map(|mode| mode.1)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("put `#[mode({})]` before its tokens", name.text),
    };
    Diagnostic::error("unknown-mode", format!("there is no mode `{}`", name.text))
        .with_label(name.span, "no token is in this mode")
        .with_help(help)
}

/// The declared token with the same literal as `token`, in one of the same modes.
pub(super) fn twin(token: &Token, grammar: &Grammar) -> Option<TokenId> {
    let is_twin = |other: &Token| {
        other.pattern == token.pattern && other.modes.iter().any(|it| token.modes.contains(it))
    };
    grammar.tokens.iter().position(is_twin).map(TokenId::new)
}

/// The token that a string in a rule stands for, given the `first` that is declared so. Other modes may have more.
pub(super) fn meant(first: TokenId, span: Span, grammar: &Grammar, diagnostics: &mut Diagnostics) -> TokenId {
    if grammar.other_modes.is_empty() {
        return first;
    }
    let pattern = &grammar.token(first).pattern;
    let mut alike =
        (0..).map(TokenId::new).zip(&grammar.tokens).filter(|(_, it)| it.pattern == *pattern && !it.skip);
    let Some((id, one)) = alike.next() else { return first };
    if let Some((_, other)) = alike.next() {
        diagnostics.push(
            Diagnostic::error("ambiguous-token", "this text is more than one token")
                .with_label(span, "")
                .with_label(one.span, "it may be this")
                .with_label(other.span, "or this")
                .with_help(format!("write its name: `{}` or `{}`", one.symbol(), other.symbol())),
        );
    }
    id
}

const INDENTATION: &str = "#![indentation(Newline, Indent, Dedent, \"(\" \")\")]";

/// Adds the three tokens of `#![indentation(...)]`, which are in no mode, and gives their names.
pub(super) fn declare_indentation(
    file: &File,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) -> Vec<(Name, TokenId)> {
    let Some(attribute) = find(&file.attributes, "indentation") else { return Vec::new() };
    let parts = parts(attribute).unwrap_or_default();
    let names: Vec<Name> = parts.iter().take(3).filter_map(|part| name(part)).collect();
    if names.len() < 3 || parts[3..].iter().any(|pair| pair.len() != 2) {
        diagnostics.push(misuse(attribute, "three names, and then any pairs of brackets", INDENTATION));
    }
    let declare = |(name, display): (Name, &str)| {
        let mut token = Token::new(Pattern::standing_for(&name.text), name.span);
        (token.name, token.display) = (Some(name.text.clone()), Some(display.to_owned()));
        token.modes.clear();
        (name, grammar.add_token(token))
    };
    let declared: Vec<_> = names.into_iter().zip(["end of line", "indent", "dedent"]).map(declare).collect();
    if let [(_, newline), (_, indent), (_, dedent)] = declared[..] {
        grammar.indentation =
            Some(Indentation { newline, indent, dedent, brackets: Vec::new(), span: attribute.span });
    }
    declared
}

/// Completes the grammar once it has all its tokens.
pub(super) fn finish(file: &File, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    if let Some(tokens) = find(&file.attributes, "tokens") {
        let all = file.attributes.iter().chain(file.tokens.iter().flat_map(|token| &token.attributes));
        for attribute in all.filter(|attribute| KNOWN.iter().any(|known| known.0 == attribute.name.text)) {
            diagnostics.push(
                Diagnostic::error("attribute", format!("`{}` needs fl's own lexer", attribute.name.text))
                    .with_label(attribute.span, "")
                    .with_label(tokens.span, "the tokens come from another")
                    .with_help("remove it, and let that lexer do the work"),
            );
        }
        return;
    }
    if let (Some(attribute), Some(mut indentation)) =
        (find(&file.attributes, "indentation"), grammar.indentation.take())
    {
        for pair in parts(attribute).unwrap_or_default().iter().skip(3) {
            let tokens: Vec<_> = pair.iter().filter_map(|word| bracket(word, grammar, diagnostics)).collect();
            let [opener, closer] = tokens[..] else { continue };
            indentation.brackets.push((opener, closer));
        }
        if let Some(&(both, _)) =
            indentation.brackets.iter().find(|a| indentation.brackets.iter().any(|b| a.0 == b.1))
        {
            let message = format!("{} cannot both open and close brackets", grammar.token(both).notation());
            let error = Diagnostic::error("attribute", message).with_label(attribute.span, "");
            diagnostics
                .push(error.with_help(format!("write each pair with its opener first: `{INDENTATION}`")));
        }
        let blank = Token::new(Pattern::Regex(r"[ \t\r\n]".into()), indentation.span);
        grammar.add_token(Token { skip: true, priority: i32::MIN, ..blank });
        grammar.indentation = Some(indentation);
    }
    if grammar.input == Input::Bytes {
        grammar.tokens.iter_mut().for_each(|token| token.unicode = false);
    }
    if !diagnostics.has_errors() {
        check_reachable(grammar, diagnostics);
    }
}

fn bracket(word: &Word, grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<TokenId> {
    let is_meant = |token: &Token| match word {
        Word::Name(name) => token.name.as_ref() == Some(&name.text) && !token.modes.is_empty(),
        Word::Literal(text, _) => token.literal() == Some(text) && !token.skip,
    };
    match (grammar.tokens.iter().position(is_meant).map(TokenId::new), word) {
        (Some(id), Word::Name(_)) => Some(id),
        (Some(id), Word::Literal(_, span)) => Some(meant(id, *span, grammar, diagnostics)),
        (None, Word::Name(Name { span, .. }) | Word::Literal(_, span)) => {
            let error = Diagnostic::error("undefined-name", "this bracket is not a token of the grammar");
            diagnostics
                .push(error.with_label(*span, "").with_help("use it in a rule, or leave the pair out"));
            None
        }
    }
}

/// Warns of the modes that no chain of pushes leads to from `main`.
fn check_reachable(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let reached = reachable(grammar.other_modes.len() + 1, [ModeId::MAIN.index()], |mode| {
        let tokens = grammar.tokens.iter().filter(move |token| token.modes.contains(&ModeId::new(mode)));
        tokens.filter_map(|token| token.push.map(ModeId::index))
    });
    for (name, _) in grammar.other_modes.iter().zip(&reached[1..]).filter(|(_, reached)| !**reached) {
        diagnostics.push(
            Diagnostic::warning("unreachable-mode", format!("the mode `{}` is never entered", name.text))
                .with_label(name.span, "nothing leads here from `main`")
                .with_help(format!("put `#[push({})]` before the token that begins it", name.text)),
        );
    }
}
