//! Runs a script with indented blocks and string interpolation.

use std::collections::HashMap;
use std::error::Error;
use std::process::ExitCode;

mod script {
    include!(concat!(env!("OUT_DIR"), "/script.rs"));
}

enum Statement<'input> {
    Print(Expr<'input>),
    Assign(&'input str, Expr<'input>),
    For(&'input str, Expr<'input>, Vec<Statement<'input>>),
}

enum Expr<'input> {
    Number(i64),
    Text(&'input str),
    Variable(&'input str),
    Sum(Vec<Expr<'input>>),
    /// The parts of a string.
    Joined(Vec<Expr<'input>>),
}

/// Every value is text, and is read as a number where one is needed.
type Variables<'input> = HashMap<&'input str, String>;

fn text(expr: &Expr, variables: &Variables) -> Result<String, String> {
    match expr {
        Expr::Number(number) => Ok(number.to_string()),
        Expr::Text(text) => Ok((*text).to_owned()),
        Expr::Variable(name) => variables.get(name).cloned().ok_or_else(|| format!("`{name}` has no value")),
        Expr::Sum(terms) if terms.len() > 1 => {
            let add = |sum: i64, term| sum.checked_add(number(term, variables)?).ok_or("overflow".to_owned());
            terms.iter().try_fold(0, add).map(|sum| sum.to_string())
        }
        Expr::Sum(parts) | Expr::Joined(parts) => parts.iter().map(|part| text(part, variables)).collect(),
    }
}

fn number(expr: &Expr, variables: &Variables) -> Result<i64, String> {
    let text = text(expr, variables)?;
    text.parse().map_err(|_| format!("{text:?} is not a number"))
}

fn run<'input>(block: &[Statement<'input>], variables: &mut Variables<'input>) -> Result<(), String> {
    for statement in block {
        match statement {
            Statement::Print(value) => println!("{}", text(value, variables)?),
            Statement::Assign(name, value) => {
                variables.insert(name, text(value, variables)?);
            }
            Statement::For(name, last, body) => {
                for count in 1..=number(last, variables)? {
                    variables.insert(name, count.to_string());
                    run(body, variables)?;
                }
            }
        }
    }
    Ok(())
}

fn run_file(path: &std::ffi::OsStr) -> Result<(), Box<dyn Error>> {
    let source = std::fs::read_to_string(path)?;
    Ok(run(&script::parse_script(&source)?, &mut Variables::new())?)
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [path] = &arguments[..] else {
        eprintln!("usage: indent-example FILE");
        return ExitCode::from(2);
    };
    if let Err(error) = run_file(path) {
        eprintln!("{}: {error}", path.display());
        return ExitCode::from(1);
    }
    ExitCode::SUCCESS
}
