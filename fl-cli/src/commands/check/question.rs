//! What `--class` can ask for: a class of grammar, or a property of a regular language or an automaton.

use std::str::FromStr;

use fl_core::classify::Class;
use fl_core::theory::CodeKind;

/// A question about a regular operand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Question {
    Deterministic,
    Complete,
    Minimal,
    Empty,
    Finite,
    Universal,
    StarFree,
    Code(CodeKind),
}

impl Question {
    /// Those about an automaton as it is given.
    pub(super) const SHAPE: [Question; 3] = [Self::Deterministic, Self::Complete, Self::Minimal];

    /// Those about the language.
    pub(super) fn of_language() -> impl Iterator<Item = Question> {
        let codes = CodeKind::ALL.iter().map(|&kind| Self::Code(kind));
        [Self::Empty, Self::Finite, Self::Universal, Self::StarFree].into_iter().chain(codes)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Deterministic => "deterministic",
            Self::Complete => "complete",
            Self::Minimal => "minimal",
            Self::Empty => "empty",
            Self::Finite => "finite",
            Self::Universal => "universal",
            Self::StarFree => "star-free",
            Self::Code(kind) => kind.name(),
        }
    }

    pub(super) fn title(self) -> String {
        let mut title = match self {
            Self::Code(CodeKind::UniquelyDecodable) => "uniquely decodable".to_owned(),
            Self::Code(kind) => format!("{} code", kind.name()),
            _ => self.name().to_owned(),
        };
        title[..1].make_ascii_uppercase();
        title
    }
}

/// The value of a `--class`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Asked {
    Class(Class),
    Question(Question),
}

impl FromStr for Asked {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.parse().map(Asked::Class).or_else(|error| {
            let all = || Question::of_language().chain(Question::SHAPE);
            let name = text.trim().to_lowercase().replace(['_', ' '], "-");
            let name = if name == "code" { CodeKind::UniquelyDecodable.name() } else { &name };
            all().find(|it| it.name() == name.trim_end_matches("-code")).map(Asked::Question).ok_or_else(
                || {
                    let names: Vec<_> = all().map(Question::name).collect();
                    format!("{error}; and for a regular language {}", names.join(", "))
                },
            )
        })
    }
}
