//! Bounds on everything that can blow up.
//!
//! A name is `max_` and its variant in snake case. One that ends in `_size` bounds a thing that is
//! read or made, and one that ends in `_work` the effort of an algorithm. Each has a row in
//! `docs/limits.md`.

use std::fmt;

macro_rules! limits {
    ($($variant:ident $name:literal $default:expr, $ceiling:expr, $unit:literal;)*) => {
        /// Something that is bounded. A grammar sets it with `#![max_k(n)]` and so on, the command
        /// line with `--max-k N`.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Limit {
            $(#[doc = concat!("`", $name, "`: ", $unit, ".")] $variant,)*
        }

        impl Limit {
            /// Every limit.
            pub const ALL: &'static [Limit] = &[$(Limit::$variant),*];

            /// The name of its grammar attribute, such as `max_k`.
            pub fn name(self) -> &'static str {
                match self { $(Limit::$variant => $name,)* }
            }

            /// Its value where nothing sets it.
            pub fn default_value(self) -> usize {
                match self { $(Limit::$variant => $default,)* }
            }

            /// The highest value it can be given.
            pub fn ceiling(self) -> usize {
                match self { $(Limit::$variant => $ceiling,)* }
            }

            /// What it counts, in the plural.
            #[doc(hidden)]
            pub fn unit(self) -> &'static str {
                match self { $(Limit::$variant => $unit,)* }
            }
        }
    };
}

/// The most that a 32-bit id or offset can count.
const IDS: usize = (u32::MAX / 2) as usize;

limits! {
    K "max_k" 10, 32, "tokens of lookahead";
    Depth "max_depth" 256, IDS, "levels of nesting in the input";
    Chain "max_chain" 2048, IDS, "operators stacked in one tree of values";
    FileSize "max_file_size" 16 << 20, IDS, "bytes in a grammar file";
    Words "max_words" 1_000_000, IDS, "words and marks in a file";
    Nesting "max_nesting" 64, 200, "levels of brackets in a rule or pattern";
    PatternSize "max_pattern_size" 1_000_000, IDS, "bytes in a pattern";
    FragmentSize "max_fragment_size" 1_000_000, IDS, "bytes of fragments written out in patterns";
    InstanceSize "max_instance_size" 1_000_000, IDS, "bytes of rules written out for their arguments";
    Modes "max_modes" 256, IDS, "modes of a lexer";
    States "max_states" 200_000, IDS, "states of an automaton";
    ClassSize "max_class_size" 1_000, IDS, "letters in a class of a `re:` operand";
    ExpansionSize "max_expansion_size" 256, IDS, "productions for one alternative of a shift-reduce parser";
    MatrixSize "max_matrix_size" 10_000, 50_000, "symbols in a precedence matrix";
    LookaheadWork "max_lookahead_work" 2_000_000, usize::MAX, "steps of lookahead analysis for one decision";
    Length "max_length" 30, IDS, "tokens in a sentence that is searched for";
    AmbiguityWork "max_ambiguity_work" 1_000_000, IDS, "steps of a search for an ambiguous sentence";
    CompareWork "max_compare_work" 300_000, IDS, "symbols in the sentences that a comparison parses";
    SearchWork "max_search_work" 50_000_000, IDS, "steps of a search for a Post solution or a derivation";
    SetSize "max_set_size" 1_000_000, IDS, "strings in FIRST and FOLLOW sets or entries in a table";
    GrammarSize "max_grammar_size" 1_000_000, IDS, "symbols written for a new grammar";
    ExpressionSize "max_expression_size" 100_000, IDS, "symbols in an expression made from an automaton";
    CykWork "max_cyk_work" 500_000_000, usize::MAX, "steps of the CYK parser";
    WitnessWork "max_witness_work" 2_000_000, IDS, "pairs of states in a search for a witness";
    MonoidSize "max_monoid_size" 5_000_000, IDS, "entries in the maps of a monoid";
    LrSize "max_lr_size" 100_000_000, IDS, "items and lookahead sets in an LR automaton";
    Steps "max_steps" 100_000_000, usize::MAX, "steps of a machine";
    PictureSize "max_picture_size" 1_000, IDS, "states and arrows in a picture";
    PdaWork "max_pda_work" 10_000_000, IDS, "steps of a search for a run of a pushdown automaton";
    TapeSize "max_tape_size" 50_000_000, IDS, "cells of tape held for a Turing machine";
    EarleyWork "max_earley_work" 50_000_000, IDS, "items made by the Earley parser";
    TreeSize "max_tree_size" 20_000_000, IDS, "nodes in a parse tree";
    InputSize "max_input_size" 128 << 20, IDS, "bytes in an input";
    Tokens "max_tokens" 16_000_000, IDS, "tokens in an input that is parsed";
    RecoverySize "max_recovery_size" 1_000_000, IDS, "tokens and skips in an input that is parsed on after an error";
    ChartSize "max_chart_size" 16_000_000, IDS, "items held by the Earley parser";
    PlanWork "max_plan_work" 40_000_000, usize::MAX, "steps of lookahead analysis for a whole grammar";
    CodeSize "max_code_size" 64 << 20, IDS, "bytes of generated code";
    ListingSize "max_listing_size" 64 << 20, IDS, "bytes in the listing of an LR automaton or the diagrams of a report";
}

impl Limit {
    /// Its command-line flag, such as `--max-k`.
    #[doc(hidden)]
    pub fn flag(self) -> String {
        format!("--{}", self.name().replace('_', "-"))
    }
}

/// A value for each [`Limit`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Limits([Option<usize>; Limit::ALL.len()]);

impl Default for Limits {
    fn default() -> Self {
        Self([None; Limit::ALL.len()])
    }
}

impl Limits {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The value in force.
    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize].unwrap_or_else(|| limit.default_value())
    }

    /// Whether something has set it.
    pub fn is_set(&self, limit: Limit) -> bool {
        self.0[limit as usize].is_some()
    }

    /// Sets a limit, to at least 1 and at most its [ceiling](Limit::ceiling).
    pub fn set(&mut self, limit: Limit, value: usize) {
        self.0[limit as usize] = Some(value.clamp(1, limit.ceiling()));
    }

    /// Takes over every limit that was set in `overrides`.
    pub fn override_with(&mut self, overrides: &Limits) {
        for (own, other) in self.0.iter_mut().zip(overrides.0) {
            *own = other.or(*own);
        }
    }

    /// The limits for an automaton that is the result itself, not a part of a parser: unless
    /// [`Limit::States`] is set, it may have 1,200,000 states.
    pub(crate) fn for_automata(&self) -> Limits {
        let mut limits = self.clone();
        limits.0[Limit::States as usize].get_or_insert(1_200_000);
        limits
    }

    /// The limits for sets and tables of single tokens, which cannot grow exponentially: unless
    /// [`Limit::SetSize`] is set, they may have 5,000,000 entries.
    pub fn for_single_tokens(&self) -> Limits {
        let mut limits = self.clone();
        limits.0[Limit::SetSize as usize].get_or_insert(5_000_000);
        limits
    }

    /// Every limit at its ceiling.
    pub(crate) fn highest() -> Limits {
        Limits(std::array::from_fn(|index| Some(Limit::ALL[index].ceiling())))
    }

    /// Fails if `text` is over [`Limit::Words`]. The readers of grammars spend a few hundred bytes on each word
    /// or mark, so this bounds their memory as the size of a file cannot.
    pub fn check_words(&self, text: &str) -> Result<(), LimitExceeded> {
        /// A longer word is no name. It may be read letter by letter, and counts so.
        const LONGEST_NAME: usize = 64;

        if text.len() <= self.get(Limit::Words) {
            return Ok(());
        }
        let (mut count, mut letters) = (0, 0);
        for c in text.chars() {
            letters = if c.is_alphanumeric() || c == '_' { letters + 1 } else { 0 };
            if !c.is_whitespace() && !(2..=LONGEST_NAME).contains(&letters) {
                count += 1;
                self.check(Limit::Words, count)?;
            }
        }
        Ok(())
    }

    /// Fails if `count` is over the limit.
    pub fn check(&self, limit: Limit, count: usize) -> Result<(), LimitExceeded> {
        let value = self.get(limit);
        if count > value { Err(LimitExceeded { limit, value }) } else { Ok(()) }
    }
}

/// Work stopped at a limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitExceeded {
    /// The limit.
    pub limit: Limit,
    /// Its value at the time.
    pub value: usize,
}

impl LimitExceeded {
    pub(crate) fn what(&self) -> String {
        format!("over the limit of {} {}", self.value, self.limit.unit())
    }

    pub(crate) fn remedy(&self) -> String {
        let (flag, name) = (self.limit.flag(), self.limit.name());
        if self.value == self.limit.ceiling() {
            return format!("that is the highest value of `{flag}` and of `{name}`");
        }
        format!("raise it with `{flag} N`, or `#![{name}(N)]` in a .fl file")
    }
}

impl fmt::Display for LimitExceeded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.what(), self.remedy())
    }
}

impl std::error::Error for LimitExceeded {}
