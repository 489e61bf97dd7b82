//! JSON text to a tree, including its drop. Escapes and numbers are validated but not decoded.
#[cfg(feature = "chumsky")]
pub mod chumsky;
pub mod fl;
pub mod fl_derived;
pub mod fl_lossless;
pub mod hand;
#[cfg(feature = "lalrpop")]
pub mod lalrpop;
#[cfg(feature = "lelwel")]
pub mod lelwel;
pub mod logos_rd;
#[cfg(feature = "parol")]
pub mod parol;
#[cfg(feature = "pest")]
pub mod pest;
#[cfg(feature = "serde_json")]
pub mod serde_json;
pub mod winnow;

#[cfg(target_arch = "x86_64")]
use crate::scan::Sse2;
use crate::scan::{Scalar, Swar};

/// Strings are the raw text between the quotes.
#[derive(Debug, Clone, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Num(&'a str),
    Str(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<(&'a str, Value<'a>)>),
}

/// Called after a successful parse, before the drop; with `None` if the peer has its own tree type.
pub type Parsed<'f> = &'f mut dyn FnMut(Option<&Value>);
pub type Peer = fn(&str, Parsed) -> Result<(), String>;

macro_rules! tree {
    ($parse:path) => {
        |src, parsed| $parse(src).map(|tree| parsed(Some(&tree)))
    };
}

pub const PEERS: &[(&str, Peer)] = &[
    ("fl", tree!(fl::parse)),
    ("fl-derived", fl_derived::run),
    ("fl-lossless", fl_lossless::run),
    #[cfg(target_arch = "x86_64")]
    ("hand-sse2", tree!(hand::parse::<Sse2>)),
    ("hand-swar", tree!(hand::parse::<Swar>)),
    ("hand-scalar", tree!(hand::parse::<Scalar>)),
    ("logos+rd", tree!(logos_rd::parse)),
    #[cfg(feature = "lalrpop")]
    ("logos+lalrpop-table", tree!(lalrpop::parse_table)),
    #[cfg(feature = "lalrpop")]
    ("logos+lalrpop-ascent", tree!(lalrpop::parse_ascent)),
    #[cfg(feature = "lelwel")]
    ("logos+lelwel", lelwel::run),
    ("winnow", tree!(winnow::parse)),
    #[cfg(feature = "chumsky")]
    ("chumsky", tree!(chumsky::parse)),
    #[cfg(feature = "pest")]
    ("pest", tree!(pest::parse)),
    #[cfg(feature = "parol")]
    ("parol", parol::run),
    #[cfg(feature = "serde_json")]
    ("serde_json", serde_json::run),
];
