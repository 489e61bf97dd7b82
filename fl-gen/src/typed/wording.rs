//! Messages that were written for `.fl` files, in the words of the attributes.

use fl_core::grammar::Method;
use fl_core::sort::Sort;
use fl_core::{Diagnostic, Diagnostics, Limit};

/// Whether a grammar is a `#[grammar]` module or one type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Module,
    Lone,
}

/// Rewords `found`, puts it in order and drops what is said twice.
pub(super) fn reword(found: Diagnostics, extent: Extent) -> Diagnostics {
    let mut all: Vec<Diagnostic> = found.into_iter().map(|it| reword_one(it, extent)).collect();
    all.arrange_by_key(Diagnostic::span);
    all.dedup();
    let mut reworded = Diagnostics::new();
    reworded.extend(all);
    reworded
}

fn reword_one(mut diagnostic: Diagnostic, extent: Extent) -> Diagnostic {
    let attribute = if extent == Extent::Module { "grammar" } else { "parse" };
    diagnostic.message = diagnostic.message.replace("the end of the file", "the end of the syntax");
    for text in diagnostic.help.iter_mut().chain([&mut diagnostic.message]) {
        if !text.contains("#![") {
            continue;
        }
        for limit in Limit::ALL {
            let (name, flag) = (limit.name(), limit.flag());
            let option = format!("`#[{attribute}({name} = N)]`");
            *text = text
                .replace(&format!("`{flag} N`, or `#![{name}(N)]` in a .fl file"), &option)
                .replace(&format!("`#![{name}(N)]` or `{flag} N`"), &option);
        }
        for name in Method::ALL.iter().map(|method| method.name()) {
            *text =
                text.replace(&format!("#![method({name})]"), &format!("#[{attribute}(method = \"{name}\")]"));
        }
    }
    let suggests = diagnostic.help.iter().any(|help| help.starts_with("did you mean"));
    let help = match diagnostic.code {
        "undefined-name" => {
            if let Some(label) = diagnostic.labels.first_mut() {
                label.message.clear();
            }
            match extent {
                _ if suggests => return diagnostic,
                Extent::Module => {
                    "a name is a type of this module that derives `Parse`, or a variant of one that derives `Lexer`"
                }
                Extent::Lone => {
                    "a lone derive sees only its own type; to name other types or tokens, put them all in a `#[fl_derive::grammar]` module"
                }
            }
        }
        "unreachable-rule" => "use it, remove it, or make it an entry point with `#[start]`",
        "empty-token" => "to match nothing, write `#[syntax()]`",
        _ => return diagnostic,
    };
    diagnostic.help = vec![help.to_owned()];
    diagnostic
}
