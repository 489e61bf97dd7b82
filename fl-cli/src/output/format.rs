//! `--format`.

use crate::commands::Command;
use crate::failure::Failure;

/// The markup of a document.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Dot,
    Svg,
}

impl Format {
    pub(crate) fn is_picture(self) -> bool {
        matches!(self, Format::Dot | Format::Svg)
    }

    /// Refuses markup for a result that is not a document.
    pub(crate) fn check(self, json: bool, command: &Command) -> Result<(), Failure> {
        match self {
            Format::Text => Ok(()),
            _ if json => {
                Err(Failure::usage("`--format` does not apply to JSON", "leave out `--format` or `--json`"))
            }
            _ if matches!(command, Command::Gen(_)) => Err(Failure::usage(
                "`--format` does not apply to `fl gen`, which prints Rust",
                "leave it out",
            )),
            Format::Dot | Format::Svg if !command.draws() => Err(Failure::usage(
                "this result is no picture",
                "`fl show graph` and `fl parse` draw one; use `text`, `markdown` or `latex` here",
            )),
            _ => Ok(()),
        }
    }
}
