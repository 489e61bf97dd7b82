//! Everything that is read: operands, and the texts that are lexed or parsed.

mod antlr;
mod cases;
mod decode;
mod jflap;
mod kind;
mod operand;
mod origin;
mod regular;
mod relations;
mod rust;
mod subject;
mod textbook;
mod yacc;

pub(crate) use cases::{Case, Expected, read_cases};
pub(crate) use kind::ReadOptions;
pub(crate) use operand::text as operand_text;
pub(crate) use operand::{Content, Operand};
pub(crate) use regular::or_report;
pub(crate) use relations::read_relations;
pub(crate) use subject::{Subject, SubjectArgs};
