//! The files of other tools. They are behind the feature `import`, which no generated parser needs.

pub mod abnf;
pub mod antlr;
pub mod ebnf;
pub mod jflap;
mod scannerless;
pub mod yacc;
