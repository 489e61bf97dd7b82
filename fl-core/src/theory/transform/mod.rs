//! Transformations of a context-free grammar that keep its language.
//!
//! Each takes any grammar and gives one with no useless symbol. For the empty language that is the
//! start symbol with no production. [`Limit::GrammarSize`](crate::Limit::GrammarSize) bounds what
//! one stage may write.

mod draft;
mod factor;
mod left_recursion;
mod normal_form;
mod simplify;

pub use factor::left_factored;
pub use left_recursion::without_left_recursion;
pub use normal_form::{chomsky_normal_form, greibach_normal_form, is_chomsky_normal_form};
pub use simplify::{without_epsilon_rules, without_unit_rules, without_useless_symbols};
