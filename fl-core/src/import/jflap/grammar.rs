//! Grammars of any type. Up to JFLAP 7 a capital is a variable, and the first rule's is the start symbol.

use super::names;
use super::sheet::{document, field};
use super::xml::{Element, Reader};
use crate::bnf::{Bnf, Symbol};
use crate::phrase::PhraseGrammar;
use crate::{Diagnostic, Diagnostics};

pub(super) fn read(reader: &mut Reader) -> Result<PhraseGrammar, Diagnostic> {
    let body = reader.body;
    let (variables, alphabet) =
        (reader.alphabet(&["variable_alph"]), reader.alphabet(&["variable_alph", "terminal_alph"]));
    let is_variable = |name: &str| match alphabet.contains(name) {
        true => variables.contains(name),
        false => name.starts_with(char::is_uppercase),
    };
    let (elements, left, right): (Vec<_>, _, _) = match reader.is_version_8 {
        true => (body.members("production_set").collect(), "lhs", "rhs"),
        false => (body.all("production").collect(), "left", "right"),
    };
    let mut rules = Vec::new();
    for element in elements {
        let (lhs, rhs) = (reader.string(element, left, &alphabet), reader.string(element, right, &alphabet));
        if !lhs.iter().any(|name| is_variable(name)) {
            let place = element.child(left).unwrap_or(element);
            return Err(place.error("the left side has no variable", "JFLAP's variables are capital letters"));
        }
        rules.push((lhs, rhs, element.child(right).unwrap_or(element)));
    }
    let declared = body.members("start_var").map(Element::text).find(|name| !name.is_empty());
    let start = match (&declared, rules.first()) {
        (Some(start), _) => start,
        (None, Some((lhs, ..))) if lhs.len() == 1 => &lhs[0],
        (None, Some(&(.., place))) => {
            let help = "begin with a rule that has only the start symbol on its left";
            return Err(place.error("the first rule names no start symbol", help));
        }
        (None, None) => return Err(body.error("the grammar has no rules", "add one in JFLAP")),
    };
    let mut symbols = Bnf::new(start);
    let mut string = |names: &[String]| -> Vec<Symbol> {
        let symbol = |name: &String| match is_variable(name) {
            true => symbols.nonterminal(name).into(),
            false => symbols.terminal(name).into(),
        };
        names.iter().map(symbol).collect()
    };
    let rules: Vec<_> =
        rules.iter().map(|(lhs, rhs, place)| (string(lhs), string(rhs), place.span())).collect();
    let mut grammar = PhraseGrammar::new(&symbols);
    rules.into_iter().for_each(|(lhs, rhs, span)| grammar.add_production(lhs, rhs, span));
    Ok(grammar)
}

pub(super) fn write(grammar: &PhraseGrammar, warnings: &mut Diagnostics) -> Result<String, Diagnostic> {
    let (symbols, start) = (grammar.symbols(), grammar.symbols().start());
    let variables: Vec<_> = symbols.nonterminals().map(|id| symbols.name(id)).collect();
    // Latin, Greek and Cyrillic capitals, which every Java knows as such.
    let is_capital = |c: char| c.is_uppercase() && c < '\u{500}';
    let mut renamings = Diagnostics::new();
    let variables = names::characters(&variables, is_capital, "nonterminals", &mut renamings)?;
    let character = |symbol: &Symbol| match *symbol {
        Symbol::Nonterminal(id) => Ok(variables[id.index()]),
        Symbol::Terminal(id) => match names::letter(symbols.name(id))? {
            c if c.is_uppercase() => Err(names::bad_letter(symbols.name(id), "a capital is a variable")),
            c => Ok(c),
        },
    };
    let rule = |lhs: &[Symbol], rhs: &[Symbol]| {
        let side = |tag, side: &[Symbol]| {
            side.iter().map(character).collect::<Result<String, _>>().map(|it| field(tag, &it))
        };
        Ok(format!("<production>{}{}</production>", side("left", lhs)?, side("right", rhs)?))
    };
    let (first, rest): (Vec<_>, Vec<_>) =
        grammar.productions().iter().partition(|it| it.head() == Some(start));
    // `S -> S` names the start symbol and derives nothing new.
    let naming = first.is_empty().then(|| rule(&[start.into()], &[start.into()]));
    let rules = naming.into_iter().chain(first.iter().chain(&rest).map(|it| rule(&it.lhs, &it.rhs)));
    let rules = rules.collect::<Result<Vec<_>, Diagnostic>>()?;
    warnings.extend(renamings);
    Ok(document("grammar", rules))
}
