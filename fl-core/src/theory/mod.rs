//! The constructions of a course in formal languages. They are behind the feature `theory`, which no
//! generated parser needs.

mod alphabet;
pub mod combine;
pub mod compare;
mod cyk;
mod diagram;
mod expression;
mod fa;
mod fl_source;
mod language;
mod lines;
mod phrase_search;
mod post;
mod pumping_split;
mod pushdown;
mod readings;
pub mod regular_grammar;
mod sample;
mod spelling;
mod to_expression;
mod transducer;
mod transform;
pub mod turing;
mod two_way_search;
mod working;

use alphabet::Alphabet;
pub use cyk::CykTable;
pub use diagram::{Diagram, DiagramState};
pub use expression::{Expression, Node, NodeId};
pub use fa::{Edge, Fa, LetterId, Run};
#[cfg(feature = "import")]
pub(crate) use fl_source::legal_names;
pub use fl_source::{fl_source, fl_source_without_values};
pub use language::{CodeFault, CodeKind, Counter, Monoid, RegularLanguage, ShapeFault, WordSplit};
pub use phrase_search::Rewriting;
pub use post::{PostInstance, PostOutcome, PostSyntaxError};
pub use pumping_split::{SentenceSplit, pumping_split};
pub use pushdown::{Acceptance, Pda, PdaConfiguration, PdaMove, PdaRun, StackSymbolId};
pub use readings::{Reading, ReadingPart, Readings};
pub use sample::{RandomSentences, Sentences, Speller, covering_sentences};
use spelling::{primed, spelled_out};
pub use to_expression::ExpressionMethod;
pub use transducer::{OutputDifference, Transducer, TransducerKind, Translation};
pub use transform::{
    chomsky_normal_form, greibach_normal_form, is_chomsky_normal_form, left_factored, without_epsilon_rules,
    without_left_recursion, without_unit_rules, without_useless_symbols,
};
pub use turing::Tm;
pub use working::{Step, Working};
