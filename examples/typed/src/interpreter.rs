//! Runs a program by walking its tree. Every value is an integer, and arithmetic wraps.

use std::collections::HashMap;
use std::ops::Range;

use fl_runtime::Spanned;

use crate::syntax::ast::{Expr, Function, Item, Program, Statement};

/// The parser bounds the height of a tree, but not how deep a program calls itself.
const MAX_DEPTH: usize = 10_000;
/// Enough for that depth in a debug build.
pub(crate) const STACK: usize = 64 << 20;

/// A mistake that shows only when the program runs.
pub(crate) struct Fault {
    pub(crate) span: Range<usize>,
    pub(crate) message: String,
}

/// Runs the statements after the functions.
pub(crate) fn run(program: &Program<'_>) -> Result<(), Fault> {
    let mut frame = Frame { functions: &program.functions, variables: HashMap::new(), depth: 0 };
    frame.block(&program.main).map(drop)
}

/// One call of a function.
struct Frame<'a> {
    functions: &'a [Function<'a>],
    variables: HashMap<&'a str, i64>,
    /// The blocks and expressions that are being evaluated, in all frames.
    depth: usize,
}

impl<'a> Frame<'a> {
    /// Runs `statements`, and gives the value of the `return` that ended them.
    fn block(&mut self, statements: &[Statement<'a>]) -> Result<Option<i64>, Fault> {
        self.depth += 1;
        let result = statements.iter().find_map(|statement| self.statement(statement).transpose());
        self.depth -= 1;
        result.transpose()
    }

    fn statement(&mut self, statement: &Statement<'a>) -> Result<Option<i64>, Fault> {
        match statement {
            Statement::Assign(name, value) => {
                let value = self.value(value)?;
                self.variables.insert(name, value);
            }
            Statement::Evaluate(value) => _ = self.value(value)?,
            Statement::Print(items) => {
                let words = items.iter().map(|item| match item {
                    Item::Text(text) => Ok(text.to_string()),
                    Item::Value(value) => self.value(value).map(|value| value.to_string()),
                });
                println!("{}", words.collect::<Result<Vec<_>, _>>()?.join(" "));
            }
            Statement::If(test, yes, no) => {
                let chosen = if self.value(test)? != 0 { Some(yes) } else { no.as_ref() };
                return chosen.map_or(Ok(None), |block| self.block(&block.0));
            }
            Statement::While(test, body) => {
                while self.value(test)? != 0 {
                    if let Some(result) = self.block(&body.0)? {
                        return Ok(Some(result));
                    }
                }
            }
            Statement::Return(value) => return self.value(value).map(Some),
        }
        Ok(None)
    }

    fn value(&mut self, expr: &Expr<'a>) -> Result<i64, Fault> {
        self.depth += 1;
        let value = match expr {
            Expr::Equal(a, b) => (self.value(a)? == self.value(b)?).into(),
            Expr::Less(a, b) => (self.value(a)? < self.value(b)?).into(),
            Expr::Add(a, b) => self.value(a)?.wrapping_add(self.value(b)?),
            Expr::Subtract(a, b) => self.value(a)?.wrapping_sub(self.value(b)?),
            Expr::Multiply(a, b) => self.value(a)?.wrapping_mul(self.value(b)?),
            Expr::Divide(a, b) => match (self.value(a)?, self.value(b)?) {
                (_, 0) => return Err(fault(b, "division by zero".to_owned())),
                (a, b) => a.wrapping_div(b),
            },
            Expr::Negate(a) => self.value(a)?.wrapping_neg(),
            Expr::Call(name, arguments) => self.call(name, arguments)?,
            Expr::Variable(name) => match self.variables.get(name.value) {
                Some(&value) => value,
                None => return Err(fault(name, format!("`{}` has no value", name.value))),
            },
            Expr::Number(value) => *value,
        };
        self.depth -= 1;
        Ok(value)
    }

    fn call(&mut self, name: &Spanned<&str>, arguments: &[Expr<'a>]) -> Result<i64, Fault> {
        let fits = |it: &&Function<'_>| it.name == name.value && it.parameters.len() == arguments.len();
        let Some(function) = self.functions.iter().find(fits) else {
            return Err(fault(name, format!("no function `{}` takes these arguments", name.value)));
        };
        if self.depth > MAX_DEPTH {
            return Err(fault(name, "calls are nested too deeply".to_owned()));
        }
        let mut frame = Frame { functions: self.functions, variables: HashMap::new(), depth: self.depth };
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            frame.variables.insert(parameter, self.value(argument)?);
        }
        Ok(frame.block(&function.body.0)?.unwrap_or(0))
    }
}

fn fault<T>(at: &Spanned<T>, message: String) -> Fault {
    Fault { span: at.span.clone(), message }
}
