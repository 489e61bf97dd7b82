//! What a yacc file says about conflicts: how to settle them, and how many to expect.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::bnf::{Bnf, ProductionId, TerminalId};
use crate::grammar::{Fixity, RuleId, TokenId};
use crate::lr::{Method, Resolution, Table};
use crate::{Diagnostic, LimitExceeded, Limits, Span};

/// The levels of `%left` and its kin, `%prec`, and `%expect`.
#[derive(Debug, Clone, Default)]
pub struct Precedence {
    /// From the loosest to the tightest: what settles a tie, and where the level is declared.
    pub(super) levels: Vec<(Option<Resolution>, Span)>,
    pub(super) of_token: FxHashMap<TokenId, usize>,
    /// An alternative is known by its rule and span, which outlast the removal of useless symbols.
    pub(super) of_alternative: FxHashMap<(RuleId, Span), usize>,
    pub(super) expect: Option<(usize, Span)>,
    pub(super) expect_rr: Option<(usize, Span)>,
    pub(super) is_glr: bool,
}

/// How the operators of a level group, if one of them has this fixity.
pub(super) fn tie(fixity: Fixity) -> Option<Resolution> {
    match fixity {
        Fixity::Left => Some(Resolution::Reduce),
        Fixity::Right => Some(Resolution::Shift),
        Fixity::NonAssoc => Some(Resolution::Error),
        Fixity::Prefix | Fixity::Postfix => None,
    }
}

impl Precedence {
    /// The first declaration of a level, if there is any.
    pub fn span(&self) -> Option<Span> {
        self.levels.first().map(|level| level.1)
    }

    /// Whether the file asks for a GLR parser, which follows every action of a conflict that is left.
    pub fn is_glr(&self) -> bool {
        self.is_glr
    }

    /// The shift/reduce and reduce/reduce conflicts that are expected, if either count is declared.
    pub fn expected(&self) -> Option<(usize, usize)> {
        let [expect, expect_rr] = [self.expect, self.expect_rr].map(|it| it.map_or(0, |it| it.0));
        self.expect.or(self.expect_rr).map(|_| (expect, expect_rr))
    }

    /// Bison's table: LALR(1), less the conflicts that precedence settles. `bnf` is the reduced plain
    /// form of the grammar, [in the file's order](super::in_file_order).
    ///
    /// # Errors
    ///
    /// A limit of [`Table::new`].
    pub fn table<'g>(&self, bnf: &'g Bnf, limits: &Limits) -> Result<Table<'g>, LimitExceeded> {
        Ok(Table::new(bnf, Method::Lalr1, limits)?.resolved(|id, next| self.choose(bnf, id, next)))
    }

    pub(super) fn of_production(&self, bnf: &Bnf, id: ProductionId) -> Option<usize> {
        let production = bnf.production(id);
        self.of_alternative.get(&(bnf.rule(production.lhs)?, production.span)).copied()
    }

    pub(super) fn of_terminal(&self, bnf: &Bnf, id: TerminalId) -> Option<usize> {
        self.of_token.get(&bnf.token(id)?).copied()
    }

    /// The choice for [`Table::resolved`], where `bnf` is the plain form of the file's grammar.
    pub fn choose(&self, bnf: &Bnf, production: ProductionId, next: TerminalId) -> Option<Resolution> {
        let level = self.of_production(bnf, production)?;
        match level.cmp(&self.of_terminal(bnf, next)?) {
            Ordering::Less => Some(Resolution::Shift),
            Ordering::Equal => self.levels[level].0,
            Ordering::Greater => Some(Resolution::Reduce),
        }
    }

    /// An error for each count of conflicts that is not as declared. To declare one is to expect
    /// none of the other kind.
    pub fn unmet_expectations(&self, table: &Table) -> Vec<Diagnostic> {
        let counts = table.conflict_counts();
        let kinds = [
            ("shift/reduce", "%expect", counts.shift_reduce, self.expect, self.expect_rr),
            ("reduce/reduce", "%expect-rr", counts.reduce_reduce, self.expect_rr, self.expect),
        ];
        let unmet = kinds.into_iter().filter_map(|(kind, directive, found, own, other)| {
            let (expected, span) = own.or(other.map(|(_, span)| (0, span)))?;
            (found != expected).then(|| {
                let help = match directive {
                    "%expect-rr" if !self.is_glr => "only a `%glr-parser` can expect them".to_owned(),
                    _ => format!("if they are meant, write `{directive} {found}`"),
                };
                Diagnostic::error("expect", format!("{kind} conflicts: {found} found, {expected} expected"))
                    .with_label(span, "")
                    .with_help(help)
            })
        });
        unmet.collect()
    }
}
