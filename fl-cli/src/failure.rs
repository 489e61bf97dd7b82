//! How a command ends, and the exit status of each way.

use std::io;
use std::process::ExitCode;

use fl_core::{Diagnostic, Diagnostics, LimitExceeded, Span};

/// The code of the error for a token whose callback the interpreter cannot run.
const CANNOT_RUN: &str = "callback";

/// The error with that code.
pub(crate) fn cannot_run(message: String, place: Span) -> Diagnostic {
    let help = "run the generated parser on this input, or leave such tokens out of it";
    Diagnostic::error(CANNOT_RUN, message).with_label(place, "").with_help(help)
}

/// The error for a limit that only a flag can raise.
pub(crate) fn flag_limit(exceeded: LimitExceeded) -> Diagnostic {
    let mut error = Diagnostic::from(exceeded);
    error.help = vec![format!("raise it with `{} N`", exceeded.limit.flag())];
    error
}

/// The exit status.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    /// Yes, or done.
    Yes = 0,
    /// Rejected, refused or different.
    No = 1,
    /// Bad usage or unreadable input.
    Unusable = 2,
    /// Undecided within a limit, or without running Rust.
    Undecided = 3,
}

impl Status {
    /// No if there is a real error, undecided if only limits or callbacks were met, and else yes.
    pub(crate) fn of(diagnostics: &Diagnostics) -> Status {
        if diagnostics.errors().any(|error| error.limit.is_none() && error.code != CANNOT_RUN) {
            Status::No
        } else if diagnostics.has_errors() {
            Status::Undecided
        } else {
            Status::Yes
        }
    }

    /// The answer as JSON gives it: true, false or null.
    pub(crate) fn verdict(self) -> Option<bool> {
        match self {
            Status::Yes => Some(true),
            Status::No => Some(false),
            Status::Unusable | Status::Undecided => None,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        ExitCode::from(status as u8)
    }
}

/// Why a command has no result.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The command line asks for something that cannot be done.
    Usage { message: String, help: String },
    /// A file cannot be read.
    Read { name: String, error: io::Error },
    /// A file cannot be written.
    Write { name: String, error: io::Error },
    /// A file is not text in a known encoding.
    Encoding { name: String, line: usize, named: Option<&'static str> },
    /// A file is larger than its limit.
    TooLarge { name: String, exceeded: LimitExceeded },
    /// The work stopped at a limit.
    Limit(LimitExceeded),
    /// The grammar has errors, which are in the context's diagnostics.
    Refused,
    /// The operand is not what the command takes, for reasons that are in the context's diagnostics.
    Unreadable,
}

impl Failure {
    pub(crate) fn usage(message: impl Into<String>, help: impl Into<String>) -> Self {
        Failure::Usage { message: message.into(), help: help.into() }
    }

    /// Adds the failure's message to `diagnostics`, and gives its status.
    pub(crate) fn report(self, diagnostics: &mut Diagnostics) -> Status {
        let (status, diagnostic) = match self {
            Failure::Usage { message, help } => {
                (Status::Unusable, Diagnostic::error("usage", message).with_help(help))
            }
            Failure::Read { name, error } => {
                (Status::Unusable, Diagnostic::error("io", format!("cannot read {name}: {error}")))
            }
            Failure::Write { name, error } => {
                (Status::Unusable, Diagnostic::error("io", format!("cannot write {name}: {error}")))
            }
            Failure::Encoding { name, line, named } => {
                let tried = named.unwrap_or("UTF-8 or UTF-16");
                let error = Diagnostic::error("encoding", format!("{name}:{line}: the text is not {tried}"));
                (
                    Status::Unusable,
                    error.with_help(
                        "save the file as UTF-8, or name its code page, as in `--encoding windows-1251`",
                    ),
                )
            }
            Failure::TooLarge { name, exceeded } => {
                // An attribute cannot help: the file that would hold it is not read.
                let mut error = flag_limit(exceeded);
                error.message = format!("{name} is {}", error.message);
                (Status::Undecided, error)
            }
            Failure::Limit(exceeded) => (Status::Undecided, exceeded.into()),
            Failure::Unreadable => return Status::Unusable,
            Failure::Refused if Status::of(diagnostics) == Status::Undecided => return Status::Undecided,
            Failure::Refused => return Status::No,
        };
        diagnostics.push(diagnostic);
        status
    }
}

impl From<LimitExceeded> for Failure {
    fn from(exceeded: LimitExceeded) -> Self {
        Failure::Limit(exceeded)
    }
}
