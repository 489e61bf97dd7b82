//! `fl parse --method cyk`, whose tree is one of the grammar's Chomsky normal form.

use std::collections::HashMap;
use std::rc::Rc;

use fl_core::bnf::{Bnf, NonterminalId};
use fl_core::theory::{self, CykTable};
use fl_core::{Diagnostic, Limit};

use super::method::{Method, Parser};
use super::{Parse, Report, error_json};
use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::output::tree::{self, Printable};
use crate::output::{Answer, Document, Object};

pub(super) fn run(parse: &Parse, cx: &mut Context) -> Result<Answer, Failure> {
    let grammar = parse.operand.grammar(cx)?;
    grammar.validate(&mut cx.diagnostics);
    // CYK says only yes or no, so Earley's method finds the place of an error.
    let explainer = Parser::earley(cx, grammar)?;
    explainer.warn_of_ignored_attributes(cx, Method::Cyk);
    let grammar = explainer.grammar();
    let (entry, lexer) = (parse.entry(grammar)?, cx.lexer(grammar)?);
    let mut working = cx.working();
    let mut bnf = Bnf::from_grammar(grammar);
    bnf.set_start(NonterminalId::new(entry.index()));
    if !theory::is_chomsky_normal_form(&bnf) {
        bnf = theory::chomsky_normal_form(&bnf, &grammar.limits, &mut working)?;
        let warning =
            Diagnostic::warning("method", "the grammar is converted to Chomsky normal form for `cyk`");
        cx.diagnostics.push(warning.with_note("the tree has the rules that `--steps` shows"));
    }

    let mut subject = parse.input.read(cx)?;
    let terminals: HashMap<_, _> = bnf.terminals().filter_map(|id| Some((bnf.token(id)?, id))).collect();
    let scan =
        || lexer.scan(subject.bytes()).filter(|it| it.token.is_none_or(|token| !grammar.token(token).skip));
    let most = grammar.limits.get(Limit::Tokens);
    let input: Vec<_> = scan().take(most + 1).map(|it| terminals.get(&it.token?).copied()).collect();
    grammar.limits.check(Limit::Tokens, input.len())?;
    let table = CykTable::new(&bnf, &input, &grammar.limits)?;
    let lexemes: Vec<_> = scan().collect();
    let words =
        lexemes.iter().map(|it| String::from_utf8_lossy(&subject.bytes()[it.span.clone()]).into_owned());
    table.show(&words.collect::<Vec<_>>(), &mut working);
    let leaves: Vec<_> = lexemes.into_iter().filter_map(|it| Some((it.token?, it.span))).collect();
    let found = if parse.quiet { None } else { table.tree(&leaves, &grammar.limits)? };
    let errors = if table.accepts() {
        Vec::new()
    } else {
        Report::new(cx, &explainer, entry, &mut subject, false).errors
    };

    let mut normal = bnf.to_grammar();
    normal.tokens.clone_from(&grammar.tokens);
    let (status, grammar, input) =
        (Status::of(&cx.diagnostics), Rc::new(normal), Rc::new(subject.into_bytes()));
    let printable =
        || found.clone().map(|tree| Printable { tree, grammar: grammar.clone(), input: input.clone() });
    let json = || {
        Object::new()
            .with("accepted", status.verdict())
            .with("method", Method::Cyk.name())
            .with("ambiguous", None::<bool>)
            .with_stream("tree", Printable::json(printable()))
            .with_list("errors", errors.iter().map(error_json))
    };
    let document = || {
        if let Some(picture) = tree::picture(cx.format, found.as_ref().as_slice(), &grammar, &input) {
            return picture;
        }
        let document =
            if cx.steps && found.is_some() { Document::new().heading("Tree") } else { Document::new() };
        printable().into_iter().fold(document, |document, it| document.lines(it.outline()))
    };
    Ok(cx.answer(status, json, document).with_working(&working))
}
