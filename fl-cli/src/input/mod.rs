//! Everything that is read: operands, and the texts that are lexed or parsed.

mod decode;
mod operand;
mod origin;
mod subject;

pub(crate) use operand::Operand;
pub(crate) use subject::{Subject, SubjectArgs};
