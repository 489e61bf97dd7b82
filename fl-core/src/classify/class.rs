//! The classes of grammar, and their names.

use std::fmt;
use std::str::FromStr;

use crate::Limit;

/// A class of grammars. Its names are those of `fl check --class`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// Canonical LL(k), for this k or else for some k up to [`Limit::K`].
    Ll(Option<usize>),
    /// Strong LL(k), for this k or else for some k up to [`Limit::K`].
    StrongLl(Option<usize>),
    /// Simple precedence, after Wirth and Weber.
    SimplePrecedence,
    /// Weak precedence.
    WeakPrecedence,
    /// Operator precedence, after Floyd.
    OperatorPrecedence,
    /// LR(0).
    Lr0,
    /// SLR(1).
    Slr1,
    /// LALR(1).
    Lalr1,
    /// Canonical LR(1).
    Lr1,
    /// Every rule is `A -> w B` or `A -> w`.
    RightLinear,
    /// Every rule is `A -> B w` or `A -> w`.
    LeftLinear,
    /// Chomsky's type 3: right-linear or left-linear.
    Regular,
    /// Type 2 or higher.
    ContextFree,
    /// Type 1 or higher.
    ContextSensitive,
    /// There are finitely many sentences.
    Finite,
    /// No sentence has two trees.
    Unambiguous,
}

/// Each class with its name and its name in prose.
const NAMES: &[(Class, &str, &str)] = &[
    (Class::Ll(None), "ll", "LL(k)"),
    (Class::StrongLl(None), "strong-ll", "strong LL(k)"),
    (Class::SimplePrecedence, "simple-precedence", "simple precedence"),
    (Class::WeakPrecedence, "weak-precedence", "weak precedence"),
    (Class::OperatorPrecedence, "operator-precedence", "operator precedence"),
    (Class::Lr0, "lr0", "LR(0)"),
    (Class::Slr1, "slr1", "SLR(1)"),
    (Class::Lalr1, "lalr1", "LALR(1)"),
    (Class::Lr1, "lr1", "LR(1)"),
    (Class::RightLinear, "right-linear", "right-linear"),
    (Class::LeftLinear, "left-linear", "left-linear"),
    (Class::Regular, "regular", "regular"),
    (Class::ContextFree, "context-free", "context-free"),
    (Class::ContextSensitive, "context-sensitive", "context-sensitive"),
    (Class::Finite, "finite", "finite"),
    (Class::Unambiguous, "unambiguous", "unambiguous"),
];

impl Class {
    /// The classes that a parsing method defines.
    pub const PARSING: &'static [Class] = &[
        Class::Ll(None),
        Class::StrongLl(None),
        Class::SimplePrecedence,
        Class::WeakPrecedence,
        Class::OperatorPrecedence,
        Class::Lr0,
        Class::Slr1,
        Class::Lalr1,
        Class::Lr1,
    ];

    /// Whether a parsing method defines it.
    pub fn is_parsing(self) -> bool {
        matches!(self, Class::Ll(_) | Class::StrongLl(_)) || Self::PARSING.contains(&self)
    }

    /// Its name in prose, such as `strong LL(2)`.
    pub fn title(self) -> String {
        match self {
            Class::Ll(Some(k)) => format!("LL({k})"),
            Class::StrongLl(Some(k)) => format!("strong LL({k})"),
            _ => NAMES.iter().filter(|it| it.0 == self).map(|it| it.2).collect(),
        }
    }
}

/// The name that [`FromStr`] reads, such as `lalr1` or `strong-ll(2)`.
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Class::Ll(Some(k)) => write!(f, "ll({k})"),
            Class::StrongLl(Some(k)) => write!(f, "strong-ll({k})"),
            _ => NAMES.iter().filter(|it| it.0 == *self).try_for_each(|it| f.write_str(it.1)),
        }
    }
}

/// Ignores case and the brackets around a number, and takes `_` or a space for `-`.
impl FromStr for Class {
    type Err = ParseClassError;

    fn from_str(text: &str) -> Result<Self, ParseClassError> {
        let name = text.trim().to_lowercase().replace(['_', ' '], "-");
        let (stem, k) = match name.strip_suffix(')').and_then(|rest| rest.split_once('(')) {
            Some(parts) => parts,
            None => name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len()),
        };
        let number = k.parse().ok().filter(|k| (1..=Limit::K.ceiling()).contains(k));
        let class = match (stem, k) {
            ("ll", _) if number.is_some() || k == "k" => Some(Class::Ll(number)),
            ("strong-ll", _) if number.is_some() || k == "k" => Some(Class::StrongLl(number)),
            ("slr", "") => Some(Class::Slr1),
            ("lalr", "") => Some(Class::Lalr1),
            _ => NAMES.iter().find(|it| it.1.strip_prefix(stem) == Some(k)).map(|it| it.0),
        };
        class.ok_or_else(|| ParseClassError(text.to_owned()))
    }
}

/// A text is not the name of a [`Class`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ParseClassError(String);

impl fmt::Display for ParseClassError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = NAMES.iter().map(|it| it.1).collect::<Vec<_>>().join(", ");
        write!(f, "`{}` is no class; there are {names}, ", self.0)?;
        write!(f, "and ll(K) and strong-ll(K) for K from 1 to {}", Limit::K.ceiling())
    }
}

impl std::error::Error for ParseClassError {}
