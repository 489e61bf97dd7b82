//! The syntax of rules with parameters: `List<T, Sep> = ...;` and `List<Expr, ",">`.

use super::parse::{Parsed, Parser};
use super::syntax::{Call, ExprKind};
use crate::Limit;
use crate::grammar::Name;

impl Parser<'_> {
    /// Reads the `<A, B>` after the name of a rule, if it has one.
    pub(super) fn parameters(&mut self) -> Parsed<Vec<Name>> {
        const FORM: Option<&str> = Some("a rule with parameters is written `List<T, Sep> = ...;`");
        if !self.at.eat("<") {
            return Ok(Vec::new());
        }
        self.angled(FORM, |parser| {
            let name = parser.at.name().ok_or_else(|| parser.expected("the name of a parameter", FORM))?;
            parser.at = parser.at.ahead(1);
            Ok(name)
        })
    }

    /// Reads the `<a, b>` that touches `name`, if there is one.
    pub(super) fn arguments(&mut self, name: Name) -> Parsed<ExprKind> {
        const FORM: Option<&str> = Some("an argument is one symbol or a group: `List<(Key Value), \",\">`");
        if self.at.span().range().start != name.span.range().end || !self.at.eat("<") {
            return Ok(ExprKind::Name(name.text));
        }
        if self.depth == Limit::Nesting.ceiling() {
            self.faults += 1;
            self.skip_while(|at| !at.ends_declaration());
            return Ok(ExprKind::TooDeep);
        }
        self.depth += 1;
        let arguments = self.angled(FORM, |parser| match parser.at.ahead(1).is(":") {
            true => Err(parser.expected("an argument with no label", FORM)),
            false => parser.item(),
        });
        self.depth -= 1;
        Ok(ExprKind::Call(Box::new(Call { name, arguments: arguments? })))
    }

    /// Reads one or more items with commas, and the `>` after them.
    fn angled<T>(&mut self, help: Option<&str>, read: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let (faults, mut items) = (self.faults, Vec::new());
        loop {
            items.push(read(self)?);
            let comma = self.at.eat(",");
            if self.at.eat(">") || self.faults > faults && self.at.ends_declaration() {
                return Ok(items);
            } else if !comma {
                return Err(self.expected("`,` or `>`", help));
            }
        }
    }
}
