//! The kinds of operand, and how one is told from another.

use std::path::Path;

use fl_core::read::Symbols;
use fl_core::theory::{Acceptance, Expression, Fa, Pda, Tm, Transducer, TransducerKind};

use super::regular::Alphabet;
use super::title::Notation;

/// `--from`, `--symbols`, `--grammar` and `--alphabet`.
#[derive(Debug, Clone, Default, clap::Args)]
pub(crate) struct ReadOptions {
    /// The code page of the files, such as windows-1251 [default: UTF-8 or UTF-16]
    #[arg(long, global = true, value_name = "NAME", value_parser = super::decode::encoding, display_order = 102)]
    pub(super) encoding: Option<&'static encoding_rs::Encoding>,
    /// What the operand is [default: by its extension, or else by its content]
    #[arg(long, global = true, value_name = "KIND", display_order = 102)]
    pub(super) from: Option<Kind>,
    /// Whether `ab` in textbook rules is two symbols or one [default: as the file suggests]
    #[arg(long, global = true, value_name = "HOW", display_order = 102)]
    symbols: Option<SymbolsFlag>,
    /// The module or type to take from a Rust file that has several grammars
    #[arg(long, global = true, value_name = "NAME", display_order = 102)]
    pub(super) grammar: Option<String>,
    /// The letters of a regular language, as `abc` or `if,then` [default: those used]
    #[arg(long, global = true, value_name = "LETTERS", value_parser = Alphabet::parse, allow_hyphen_values = true, display_order = 102)]
    alphabet: Option<Alphabet>,
    /// How a pushdown automaton accepts [default: as its file says]
    #[arg(long, global = true, value_name = "HOW", display_order = 102)]
    acceptance: Option<AcceptanceFlag>,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum SymbolsFlag {
    Chars,
    Words,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum AcceptanceFlag {
    #[value(alias = "final")]
    FinalState,
    #[value(alias = "empty")]
    EmptyStack,
    Both,
}

impl ReadOptions {
    /// An automaton as `--acceptance` has it accept.
    pub(crate) fn with_acceptance(&self, mut pda: Pda) -> Pda {
        pda.set_acceptance(match self.acceptance {
            None => pda.acceptance(),
            Some(AcceptanceFlag::FinalState) => Acceptance::FinalState,
            Some(AcceptanceFlag::EmptyStack) => Acceptance::EmptyStack,
            Some(AcceptanceFlag::Both) => Acceptance::Both,
        });
        pda
    }

    /// The letters of `--alphabet`.
    pub(crate) fn alphabet(&self) -> Option<&[String]> {
        self.alphabet.as_ref().map(|alphabet| &alphabet.0[..])
    }

    pub(super) fn symbols(&self) -> Symbols {
        match self.symbols {
            None => Symbols::Auto,
            Some(SymbolsFlag::Chars) => Symbols::Chars,
            Some(SymbolsFlag::Words) => Symbols::Words,
        }
    }
}

/// A notation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Kind {
    Fl,
    #[value(alias = "txt")]
    Cfg,
    #[value(alias = "rust")]
    Rs,
    Fa,
    Pda,
    Tm,
    Mealy,
    Moore,
    Book,
    Re,
    #[value(alias = "y", alias = "yy", alias = "ypp", alias = "bison")]
    Yacc,
    #[value(alias = "jflap")]
    Jff,
    Abnf,
    Ebnf,
    #[value(alias = "g4")]
    Antlr,
}

impl Kind {
    /// The kind that a file's extension names.
    pub(super) fn of_path(path: &Path) -> Option<Kind> {
        clap::ValueEnum::from_str(path.extension()?.to_str()?, true).ok()
    }

    /// The kind and text of an operand that is written out after `re:` or `book:`.
    pub(super) fn of_prefix(operand: &Path) -> Option<(Kind, &str)> {
        match operand.to_str()?.split_once(':')? {
            ("re", text) => Some((Kind::Re, text)),
            ("book", text) => Some((Kind::Book, text)),
            _ => None,
        }
    }

    /// The kind of a text that may have a title, which would hide the kinds that show in their first line.
    pub(super) fn of_titled_text(text: &str) -> Kind {
        for kind in [Kind::Abnf, Kind::Ebnf] {
            let (title, rest) = Notation::of(kind).map_or(("", text), |it| it.split(text, |_| false));
            if !title.is_empty() && Kind::of_text(rest) == kind {
                return kind;
            }
        }
        let is_kind = |text: &str| Transducer::kind_of(text).is_some();
        let (title, rest) = Notation::FL.split(text, is_kind);
        match (!title.is_empty()).then(|| Kind::of_text(rest)) {
            Some(kind @ (Kind::Jff | Kind::Mealy | Kind::Moore)) => kind,
            Some(Kind::Fl) if rest.contains('=') && rest.contains(';') => Kind::Fl,
            _ => Kind::of_text(text),
        }
    }

    /// The kind of the first line that looks like a declaration or a rule.
    fn of_text(text: &str) -> Kind {
        if fl_core::import::jflap::looks_like(text) {
            return Kind::Jff;
        }
        if fl_core::import::yacc::looks_like(text) {
            return Kind::Yacc;
        }
        if fl_core::import::abnf::looks_like(text) {
            return Kind::Abnf;
        }
        if fl_core::import::ebnf::looks_like(text) {
            return Kind::Ebnf;
        }
        // The working that `--steps` puts before a result says nothing about its kind.
        let mut text = text;
        while text.starts_with("# ") || text.starts_with("#\n") {
            text = text.split_once('\n').map_or("", |(_, rest)| rest);
        }
        match Transducer::kind_of(text) {
            Some(TransducerKind::Mealy) => return Kind::Mealy,
            Some(TransducerKind::Moore) => return Kind::Moore,
            None => {}
        }
        if Pda::looks_like(text) {
            return Kind::Pda;
        }
        if Tm::looks_like(text) {
            return Kind::Tm;
        }
        if Fa::looks_like(text) {
            return Kind::Fa;
        }
        if Expression::looks_like(text) {
            return Kind::Book;
        }
        let mut lines = text.lines().map(str::trim).filter(|line| !line.starts_with("//"));
        if lines.clone().any(is_rust) {
            return Kind::Rs;
        }
        // The items of a .fl file end in semicolons, and its tokens are in quotes.
        let has_items = text.contains(';') && (text.contains('"') || !text.contains("->"));
        lines.find_map(|line| Kind::of_line(line, has_items)).unwrap_or(Kind::Fl)
    }

    fn of_line(line: &str, has_items: bool) -> Option<Kind> {
        let is_declaration = ["pub ", "token ", "skip ", "use "].iter().any(|word| line.starts_with(word));
        if line.starts_with("#![") || line.starts_with("#[") || (is_declaration && has_items) {
            return Some(Kind::Fl);
        }
        if line.starts_with(['#', '*']) || line.starts_with("/*") {
            return None;
        }
        let before_quotes = line.split('"').next().unwrap_or(line);
        let Some((before, after)) = before_quotes.split_once('=') else {
            let arrows = ["->", "–>", "—>", "→", "⟶", "⇒", "\\rightarrow", "\\to", ":"];
            return arrows.iter().any(|arrow| line.contains(arrow)).then_some(Kind::Cfg);
        };
        if before.ends_with(':') || after.starts_with('>') || before.contains('→') {
            return Some(Kind::Cfg);
        }
        // `G = (N, T, P, S)` is a title, and `S -> L = R` would be a rule with a type only among quotes.
        let is_title = after.trim_start().starts_with(['(', '{']) && after.contains([',', '{']);
        if is_title && !before.contains("->") && !line.contains(['"', ';']) {
            return None;
        }
        Some(if has_items || line.contains('"') && !before.contains("->") { Kind::Fl } else { Kind::Cfg })
    }
}

/// Whether the line starts with an attribute that only a Rust file has.
fn is_rust(line: &str) -> bool {
    ["#[derive(", "#[fl_derive::", "#[grammar"].iter().any(|start| line.starts_with(start))
}
