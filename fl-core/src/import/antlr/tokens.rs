//! The tokens of the lexer rules, with their commands, and the types by which the parser knows them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::more::{self, Beginnings};
use super::pattern::{Patterns, only_text};
use super::syntax::{Branch, DEFAULT_MODE, Definition};
use super::{undefined, unsupported, within};
use crate::grammar::{Grammar, ModeId, Name, Pattern, Token, TokenId};
use crate::{Diagnostic, Diagnostics, Limit};

/// For each type, the tokens of it that the parser sees.
pub(super) type Types<'a> = FxHashMap<&'a str, Vec<TokenId>>;

/// Adds the modes and a token for each rule that is no fragment.
pub(super) fn add<'a>(
    grammar: &mut Grammar,
    rules: &[&'a Definition],
    ignore_case: bool,
    warnings: &mut Diagnostics,
) -> Result<(Types<'a>, Beginnings), Diagnostic> {
    let mut modes = FxHashMap::from_iter([(DEFAULT_MODE, ModeId::MAIN)]);
    for mode in rules.iter().filter_map(|rule| rule.mode.as_ref()) {
        // The default mode has the name `main` here.
        let name = Name::new(if mode.text == "main" { "main_" } else { &mode.text }, mode.span);
        modes.insert(&mode.text, grammar.add_mode(&name));
        within(&grammar.limits, Limit::Modes, grammar.other_modes.len(), mode.span)?;
    }
    let switcher = Switcher {
        modes,
        only_main_pushes: !rules.iter().any(|it| it.mode.is_some() && has(it, "pushMode")),
    };
    let (limits, mut types, mut pieces) = (grammar.limits.clone(), Types::default(), vec![]);
    let mut patterns = Patterns::new(rules, ignore_case, &limits);
    let mut literals = FxHashSet::default();
    for &rule in rules.iter().filter(|rule| !rule.is_fragment) {
        let Some(mut token) = patterns.token(rule, warnings)? else { continue };
        token.modes = vec![rule.mode.as_ref().map_or(Ok(ModeId::MAIN), |mode| switcher.mode(mode))?];
        // A mode of a .fl file has each literal only once, and the second can never win.
        if let Some(text) =
            token.literal().filter(|text| !literals.insert((token.modes[0], text.to_string())))
        {
            (token.pattern, token.extension) = (Pattern::Regex(regex_syntax::escape(text)), None);
        }
        let ty = switcher.obey(rule, &mut token)?;
        if !token.skip {
            token.name = Some(rule.name.text.clone());
            let list = if has(rule, "more") { &mut pieces } else { types.entry(ty).or_default() };
            list.push(TokenId::new(grammar.tokens.len()));
        }
        grammar.add_token(token);
    }
    Ok((types, more::place(grammar, &pieces, warnings)))
}

/// For each literal that is a whole lexer rule, the type that it stands for in parser rules.
pub(super) fn aliases<'a>(rules: &[&'a Definition]) -> FxHashMap<&'a str, &'a str> {
    let mut rules: Vec<_> = rules.iter().filter(|rule| !rule.is_fragment).collect();
    rules.sort_by_key(|rule| commands(rule).iter().any(|it| matches!(&*it.0.text, "type" | "more" | "skip")));
    rules.into_iter().rev().filter_map(|rule| Some((only_text(&rule.branches)?, &*rule.name.text))).collect()
}

fn commands(rule: &Definition) -> &[(Name, Option<Name>)] {
    &rule.branches[0].commands
}

fn has(rule: &Definition, command: &str) -> bool {
    commands(rule).iter().any(|it| it.0.text == command)
}

struct Switcher<'a> {
    modes: FxHashMap<&'a str, ModeId>,
    /// If so, only the default mode is ever under the top of the stack, and popping is a way to it.
    only_main_pushes: bool,
}

impl Switcher<'_> {
    fn mode(&self, name: &Name) -> Result<ModeId, Diagnostic> {
        let known = self.modes.get(if name.text == "0" { DEFAULT_MODE } else { &name.text });
        known.copied().ok_or_else(|| undefined(&name.text, name.span, self.modes.keys().copied()))
    }

    /// Makes `token` do what the commands of `rule` say, and gives its type.
    fn obey<'r>(&self, rule: &'r Definition, token: &mut Token) -> Result<&'r str, Diagnostic> {
        let words = |branch: &'r Branch| {
            branch.commands.iter().map(|(name, to)| (&name.text, to.as_ref().map(|to| &to.text)))
        };
        if let Some(other) = rule.branches.iter().find(|branch| words(branch).ne(words(&rule.branches[0]))) {
            return Err(unsupported("a command on only some alternatives", other.span));
        }
        let mut ty = &*rule.name.text;
        for (command, argument) in commands(rule) {
            match (&*command.text, argument) {
                ("skip", None) => token.skip = true,
                ("more", None) => {}
                ("channel", Some(to)) => token.skip |= !matches!(&*to.text, "0" | "DEFAULT_TOKEN_CHANNEL"),
                ("type", Some(to)) => ty = &to.text,
                ("popMode", None) if token.push.is_some() => token.push = None,
                ("popMode", None) if !token.pop => token.pop = true,
                ("pushMode", Some(to)) if token.push.is_none() => token.push = Some(self.mode(to)?),
                ("mode", Some(to)) if token.push.is_some() => token.push = Some(self.mode(to)?),
                ("mode", Some(to)) if !token.pop => {
                    let is_alone = !commands(rule).iter().any(|it| it.0.text.ends_with("Mode"));
                    token.pop = true;
                    token.push = Some(self.mode(to)?)
                        .filter(|&to| !(to == ModeId::MAIN && self.only_main_pushes && is_alone));
                }
                ("popMode", None) | ("pushMode" | "mode", Some(_)) => {
                    return Err(unsupported("a change of two levels of modes by one token", command.span));
                }
                (other, _) => {
                    return Err(unsupported(&format!("the command `{other}` in this form"), command.span));
                }
            }
        }
        Ok(ty)
    }
}
