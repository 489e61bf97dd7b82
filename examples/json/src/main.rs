//! Parses a JSON file and prints it indented, or says where it is wrong.

use std::io::{self, Write};
use std::process::ExitCode;

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

/// A JSON value that borrows from the input. The actions of `json.fl` build it.
enum Value<'input> {
    Null,
    Bool(bool),
    Num(&'input str),
    /// The text between the quotes, still escaped.
    Str(&'input str),
    Array(Vec<Value<'input>>),
    Object(Vec<(&'input str, Value<'input>)>),
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [path] = &arguments[..] else {
        eprintln!("usage: json-example FILE");
        return ExitCode::from(2);
    };
    let text = match std::fs::read_to_string(path) {
        Ok(text) => text,
        Err(error) => {
            eprintln!("{}: {error}", path.display());
            return ExitCode::from(2);
        }
    };
    let value = match json::parse_value(&text) {
        Ok(value) => value,
        Err(error) => {
            eprintln!("{}:{error}", path.display());
            return ExitCode::from(1);
        }
    };
    let mut out = io::BufWriter::new(io::stdout().lock());
    match print(&mut out, &value, 0).and_then(|()| writeln!(out)).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("cannot print: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::SUCCESS,
    }
}

/// Recursion is safe here: the parser refuses input that nests deeper than its limit.
fn print(out: &mut impl Write, value: &Value<'_>, indent: usize) -> io::Result<()> {
    let (open, close, members): (_, _, Vec<_>) = match value {
        Value::Null => return write!(out, "null"),
        Value::Bool(truth) => return write!(out, "{truth}"),
        Value::Num(digits) => return write!(out, "{digits}"),
        Value::Str(text) => return write!(out, "\"{text}\""),
        Value::Array(items) => ('[', ']', items.iter().map(|item| (None, item)).collect()),
        Value::Object(members) => ('{', '}', members.iter().map(|(key, item)| (Some(key), item)).collect()),
    };
    write!(out, "{open}")?;
    for (index, (key, item)) in members.iter().enumerate() {
        write!(out, "{}\n{:indent$}  ", if index == 0 { "" } else { "," }, "")?;
        if let Some(key) = key {
            write!(out, "\"{key}\": ")?;
        }
        print(out, item, indent + 2)?;
    }
    if !members.is_empty() {
        write!(out, "\n{:indent$}", "")?;
    }
    write!(out, "{close}")
}
