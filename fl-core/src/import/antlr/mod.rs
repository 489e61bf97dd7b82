//! The grammars of ANTLR 4: lexer rules become tokens, and left-recursive alternatives operators.

mod lower;
mod more;
mod nongreedy;
mod pattern;
mod priority;
mod quoted;
mod syntax;
mod tokens;

use rustc_hash::FxHashSet;

use crate::grammar::{Grammar, Name};
use crate::{Diagnostic, Diagnostics, FileId, Limit, LimitExceeded, Limits, Span};

/// Gives the file and the text of the grammar with a name, or the error to report.
pub type Load<'a> = dyn FnMut(&Name) -> Result<(FileId, String), Diagnostic> + 'a;

/// Reads a combined, parser or lexer grammar, and warns of what does not carry over. `load` is asked once
/// for each grammar that `import` or `tokenVocab` names.
///
/// # Errors
///
/// The first fault in the files.
pub fn read(
    text: &str,
    file: FileId,
    load: &mut Load<'_>,
    limits: &Limits,
    warnings: &mut Diagnostics,
) -> Result<Grammar, Diagnostic> {
    let root = syntax::parse(text, file, limits, warnings)?;
    let usual = || Name::new(format!("{}Lexer", root.name.text.trim_end_matches("Parser")), root.name.span);
    let lexer = root.is_parser.then(|| root.vocabulary.clone().unwrap_or_else(usual));
    // Depth first, which is the order in which ANTLR looks for a rule.
    let mut pending: Vec<Name> = lexer.into_iter().chain(root.imports.iter().rev().cloned()).collect();
    let mut seen = FxHashSet::from_iter([root.name.text.clone()]);
    let mut files = vec![root];
    let mut imported = vec![];
    while let Some(name) = pending.pop() {
        if seen.insert(name.text.clone()) {
            let (file, text) = load(&name)?;
            let read = syntax::parse(&text, file, limits, warnings)?;
            pending.extend(read.imports.iter().rev().cloned());
            files.push(read);
            imported.push(file);
        }
    }
    Ok(Grammar { imported, ..lower::lower(&files, limits, warnings)? })
}

fn fault(message: &str, span: Span) -> Diagnostic {
    Diagnostic::error("syntax", message).with_label(span, "")
}

fn unsupported(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error("unsupported", format!("{what} cannot be carried over"))
        .with_label(span, "")
        .with_help("write the rule without it")
}

fn left_out(what: &str, span: Span) -> Diagnostic {
    Diagnostic::warning("left-out", format!("{what} is left out")).with_label(span, "")
}

fn undefined<'a>(name: &str, span: Span, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
    let mut known: Vec<_> = known.into_iter().collect();
    known.sort_unstable();
    let help = crate::suggest::nearest(name, known)
        .map_or("define it, or import a grammar that does".into(), |near| format!("did you mean `{near}`?"));
    Diagnostic::error("undefined-name", format!("nothing that can stand here is called `{name}`"))
        .with_label(span, "")
        .with_help(help)
}

fn too_large(exceeded: LimitExceeded, span: Span) -> Diagnostic {
    Diagnostic::from(exceeded).with_label(span, "")
}

fn within(limits: &Limits, limit: Limit, count: usize, span: Span) -> Result<(), Diagnostic> {
    limits.check(limit, count).map_err(|exceeded| too_large(exceeded, span))
}
