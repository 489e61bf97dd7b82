//! Whether a pattern is too deep or too costly to translate, found on its syntax tree and on the heap.

use regex_syntax::ast::{self, Ast, ClassSetItem, Flag};

use crate::{Limit, LimitExceeded, Limits};

/// The states that a class such as `\w` or `\p{L}` counts as. Each is expanded to as many as a thousand ranges
/// before its true size is known, so their number needs a bound of its own.
const STATES_PER_NAMED_CLASS: usize = 16;
/// Case is folded one character at a time, and this many count as a state.
const FOLDS_PER_STATE: usize = 4096;

/// Checks [`Limit::Nesting`] and [`Limit::States`]. An error of depth comes with the offset of the bracket.
pub(crate) fn check(ast: &Ast, ignores_case: bool, limits: &Limits) -> Result<(), Excess> {
    ast::visit(ast, Bounds { limits, ignores_case, depth: 0, states: 0 })
}

pub(crate) type Excess = (LimitExceeded, Option<usize>);

struct Bounds<'a> {
    limits: &'a Limits,
    /// Whether case has been ignored anywhere so far.
    ignores_case: bool,
    depth: usize,
    states: usize,
}

impl Bounds<'_> {
    fn descend(&mut self, opening: ast::Position) -> Result<(), Excess> {
        self.depth += 1;
        self.limits.check(Limit::Nesting, self.depth).map_err(|exceeded| (exceeded, Some(opening.offset)))
    }

    /// Counts a class of at most so many characters.
    fn count(&mut self, states: usize, characters: usize) -> Result<(), Excess> {
        self.states += states + if self.ignores_case { characters / FOLDS_PER_STATE } else { 0 };
        self.limits.check(Limit::States, self.states).map_err(|exceeded| (exceeded, None))
    }

    fn note(&mut self, flags: Option<&ast::Flags>) {
        self.ignores_case |= flags.and_then(|it| it.flag_state(Flag::CaseInsensitive)) == Some(true);
    }
}

/// Where `ast` opens a level of nesting: a bracket, or a repetition straight on another, as in `a**`.
fn opening(ast: &Ast) -> Option<ast::Position> {
    match ast {
        Ast::Group(_) | Ast::ClassBracketed(_) => Some(ast.span().start),
        Ast::Repetition(outer) if matches!(*outer.ast, Ast::Repetition(_)) => Some(outer.op.span.start),
        _ => None,
    }
}

impl ast::Visitor for Bounds<'_> {
    type Output = ();
    type Err = Excess;

    fn finish(self) -> Result<(), Excess> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Excess> {
        match ast {
            Ast::ClassPerl(_) => self.count(STATES_PER_NAMED_CLASS, 0)?,
            Ast::ClassUnicode(_) => self.count(STATES_PER_NAMED_CLASS, char::MAX as usize)?,
            Ast::Flags(set) => self.note(Some(&set.flags)),
            Ast::Group(group) => self.note(group.flags()),
            _ => {}
        }
        opening(ast).map_or(Ok(()), |opening| self.descend(opening))
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Excess> {
        self.depth -= usize::from(opening(ast).is_some());
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Excess> {
        match item {
            ClassSetItem::Bracketed(class) => self.descend(class.span.start),
            ClassSetItem::Perl(_) | ClassSetItem::Unicode(_) => {
                self.count(STATES_PER_NAMED_CLASS, char::MAX as usize)
            }
            ClassSetItem::Range(range) => self.count(0, range.end.c as usize - range.start.c as usize),
            _ => Ok(()),
        }
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Excess> {
        self.depth -= usize::from(matches!(item, ClassSetItem::Bracketed(_)));
        Ok(())
    }
}
