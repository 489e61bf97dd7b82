//! Everything that is read: operands, and the texts that are lexed or parsed.

mod antlr;
mod cases;
mod decode;
mod imports;
mod jflap;
mod kind;
mod operand;
mod origin;
mod pairs;
mod regular;
mod relations;
mod rust;
mod subject;
mod textbook;
mod title;
mod yacc;

pub(crate) use cases::{Case, Expected, read_cases};
pub(crate) use kind::ReadOptions;
pub(crate) use operand::{Content, Operand};
pub(crate) use pairs::read_pairs;
pub(crate) use regular::or_report;
pub(crate) use relations::read_relations;
pub(crate) use subject::{Subject, SubjectArgs};
