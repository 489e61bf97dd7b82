//! `fl show lexer`.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use fl_core::automata::StateId;
use fl_core::grammar::{Extension, Grammar, ModeId, Pattern, Token, TokenId};
use fl_core::lexer::{Automaton, Lexer};
use fl_core::theory::Diagram;
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::words::{count, quoted};
use crate::output::{Answer, Document, Object, Table};

/// The tokens, and the minimal automaton that reads them byte by byte
#[derive(Debug, clap::Args)]
pub(crate) struct LexerView {
    #[command(flatten)]
    operand: Operand,
}

impl LexerView {
    /// The view with no options.
    pub(super) fn new(operand: Operand) -> Self {
        Self { operand }
    }

    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let grammar = self.operand.grammar(cx)?;
        let lexer = cx.lexer(&grammar)?;
        Ok(cx.answer(Status::Yes, || json(&grammar, &lexer), || document(&grammar, &lexer)))
    }
}

fn json(grammar: &Grammar, lexer: &Lexer) -> Object {
    let tokens = tokens(grammar).map(|(id, token)| {
        let (Pattern::Literal(pattern) | Pattern::Regex(pattern)) = &token.pattern else {
            return json!({ "name": token.symbol() });
        };
        json!({
            "name": token.symbol(),
            "pattern": pattern,
            "literal": token.literal().is_some(),
            "skip": token.skip,
            "ignore_case": token.ignore_case,
            "attributes": attributes(grammar, token),
            "example": lexer.example(id),
        })
    });
    let object = with_automaton(Object::new().with_list("tokens", tokens), grammar, lexer.automaton());
    let mode = |(id, name)| {
        with_automaton(Object::new().with("name", name), grammar, lexer.mode(id).automaton()).to_string()
    };
    let modes: Vec<String> = grammar.modes().skip(1).map(mode).collect();
    object.with_raw("other_modes", format!("[{}]", modes.join(",")))
}

fn with_automaton(object: Object, grammar: &Grammar, automaton: &Automaton) -> Object {
    let accepting = || states(automaton).filter_map(|state| Some((state.index(), automaton.accept(state)?)));
    let transitions = states(automaton).flat_map(|from| {
        moves(automaton, from).into_iter().map(move |(to, bytes)| json!([from.index(), bytes, to.index()]))
    });
    object
        .with("states", automaton.state_count())
        .with("byte_classes", automaton.class_count())
        .with("start", automaton.start().index())
        .with_list("accept", accepting().map(|(state, _)| Value::from(state)))
        .with_list("yields", accepting().map(|(state, id)| json!([state, grammar.token(id).symbol()])))
        .with_list("transitions", transitions)
}

fn document(grammar: &Grammar, lexer: &Lexer) -> Document {
    let mut list = Table::new(["Token", "Shortest", "Pattern"]);
    for (id, token) in tokens(grammar) {
        let absent = if token.modes.is_empty() { "(empty)" } else { "(never wins)" };
        let example = lexer.example(id).map_or_else(|| absent.to_owned(), |text| quoted(text.as_bytes()));
        let pattern = match &token.pattern {
            _ if token.modes.is_empty() => "(indentation)".to_owned(),
            Pattern::Regex(pattern) => format!("r\"{pattern}\""),
            _ => token.notation(),
        };
        let pattern =
            attributes(grammar, token).iter().map(|it| format!("#[{it}] ")).collect::<String>() + &pattern;
        list.row([&name(token), &example, &pattern]);
    }
    grammar.modes().fold(Document::new().table(list), |document, (id, name)| {
        let automaton = lexer.mode(id).automaton();
        let (size, start) = (count(automaton.state_count(), "state"), automaton.start().index());
        let of = if grammar.other_modes.is_empty() { String::new() } else { format!(" of mode {name}") };
        document
            .heading(format!("Minimal automaton{of}: {size}, start {start}"))
            .table(state_table(grammar, automaton))
    })
}

/// The automata of all modes. A state has the number that the table gives it, and the token it accepts.
pub(super) fn diagram(grammar: &Grammar, lexer: &Lexer) -> Diagram {
    let mut diagram = Diagram::new();
    for (id, mode) in grammar.modes() {
        let (automaton, first) = (lexer.mode(id).automaton(), diagram.states().len());
        let mode = if grammar.other_modes.is_empty() { String::new() } else { format!("{mode} ") };
        for state in states(automaton) {
            let token = automaton.accept(state).map(|id| format!(": {}", name(grammar.token(id))));
            let label = format!("{mode}{}{}", state.index(), token.as_deref().unwrap_or(""));
            diagram.add_state(label, state == automaton.start(), token.is_some());
            for (to, bytes) in moves(automaton, state) {
                diagram.add_move(first + state.index(), first + to.index(), bytes);
            }
        }
    }
    diagram
}

/// The attributes that say how a token is lexed, without their `#[...]`.
fn attributes(grammar: &Grammar, token: &Token) -> Vec<String> {
    let mode = |id: ModeId| grammar.modes().nth(id.index()).map_or("", |mode| mode.1);
    let modes = token.modes.iter().map(|&id| mode(id)).collect::<Vec<_>>().join(", ");
    let all = [
        token.ignore_case.then(|| "ignore_case".to_owned()),
        token.modes.iter().any(|&id| id != ModeId::MAIN).then(|| format!("mode({modes})")),
        token.pop.then(|| "pop".to_owned()),
        token.push.map(|id| format!("push({})", mode(id))),
        match &token.extension {
            Some(Extension::Nested(closer)) => Some(format!("nested({closer:?})")),
            Some(Extension::Callback(path)) => Some(format!("callback({})", path.text)),
            _ => None,
        },
    ];
    all.into_iter().flatten().collect()
}

fn state_table(grammar: &Grammar, automaton: &Automaton) -> Table {
    let mut table = Table::new(["State", "Accepts", "Moves"]);
    for state in states(automaton) {
        let accepts = automaton.accept(state).map(|id| name(grammar.token(id))).unwrap_or_default();
        let moves =
            moves(automaton, state).into_iter().map(|(to, bytes)| format!("{bytes} -> {}", to.index()));
        table.row([state.index().to_string(), accepts, moves.collect::<Vec<_>>().join("  ")]);
    }
    table
}

fn name(token: &Token) -> String {
    match (&token.name, token.skip) {
        (Some(name), false) => name.clone(),
        (Some(name), true) => format!("{name} (skip)"),
        (None, true) if token.literal().is_none() => "(skip)".to_owned(),
        (None, true) => format!("{} (skip)", token.describe()),
        (None, false) => token.describe(),
    }
}

fn tokens(grammar: &Grammar) -> impl Iterator<Item = (TokenId, &Token)> {
    (0..).map(TokenId::new).zip(&grammar.tokens)
}

fn states(automaton: &Automaton) -> impl Iterator<Item = StateId> {
    (0..automaton.state_count()).map(StateId::new)
}

/// For each state that `from` leads to, the bytes that lead there, as in `[0-9a-f]`.
fn moves(automaton: &Automaton, from: StateId) -> BTreeMap<StateId, String> {
    let mut ranges: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (bytes, to) in automaton.edges(from) {
        ranges.entry(to).or_default().push(bytes);
    }
    ranges.into_iter().map(|(to, ranges)| (to, class(&ranges))).collect()
}

fn class(ranges: &[RangeInclusive<u8>]) -> String {
    let parts = ranges.iter().map(|range| match range.end() - range.start() {
        0 => byte(*range.start()),
        1 => byte(*range.start()) + &byte(*range.end()),
        _ => format!("{}-{}", byte(*range.start()), byte(*range.end())),
    });
    format!("[{}]", parts.collect::<String>())
}

fn byte(byte: u8) -> String {
    match byte {
        b'[' | b']' | b'-' | b'^' => format!("\\{}", char::from(byte)),
        b'"' | b'\'' => char::from(byte).to_string(),
        _ => byte.escape_ascii().to_string(),
    }
}
