//! The rules of Lua's syntax that the grammar leaves open, on each of the two trees.
//!
//! Only the end of a path tells a variable from a call, so the grammar takes any path before `=` and as
//! a statement. It also takes any name as an attribute, because `const` and `close` are not reserved.

use std::ops::Range;

use fl_runtime::Error;

use crate::syntax::{self, Chunk, Path, Root, Statement, Suffix, SyntaxKind, Visitor};

type Node<'tree> = fl_runtime::lossless::Node<'tree, SyntaxKind, [u8]>;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Variable,
    Call,
}

/// The broken rules, each with its place.
#[derive(Default)]
struct Faults(Vec<(Range<usize>, &'static str)>);

impl Faults {
    /// An expression in parentheses has no role.
    fn path(&mut self, span: Range<usize>, role: Option<Role>, needed: Role) {
        let message = match needed {
            Role::Variable => "only a variable, a member or an index can be assigned to",
            Role::Call => "this is no statement: expected a call or an assignment",
        };
        if role != Some(needed) {
            self.0.push((span, message));
        }
    }

    /// The attributes of one `local`.
    fn attributes<'a>(&mut self, attributes: impl Iterator<Item = (Range<usize>, &'a [u8])>) {
        let mut closes = false;
        for (span, name) in attributes {
            match name {
                b"const" => {}
                b"close" if !closes => closes = true,
                b"close" => self.0.push((span, "only one variable of a `local` can be <close>")),
                _ => self.0.push((span, "unknown attribute: expected <const> or <close>")),
            }
        }
    }

    fn typed_path(&mut self, path: &Path<'_>, needed: Role) {
        let role = match (&path.root, path.suffixes.last()) {
            (_, Some(Suffix::Call { .. })) => Some(Role::Call),
            (Root::Parenthesized { .. }, None) => None,
            _ => Some(Role::Variable),
        };
        self.path(path.span.clone(), role, needed);
    }

    fn lossless_statement(&mut self, statement: Node<'_>) {
        let children = |kind| statement.children().filter(move |child| child.kind() == kind);
        // An assignment is the only statement with both a path and an expression.
        let needed = if statement.child(SyntaxKind::Expr).is_some() { Role::Variable } else { Role::Call };
        for path in children(SyntaxKind::Path) {
            let role = match path.children().last() {
                Some(last) if last.child(SyntaxKind::Arguments).is_some() => Some(Role::Call),
                Some(last) if last.text().starts_with(b"(") => None,
                _ => Some(Role::Variable),
            };
            self.path(path.span(), role, needed);
        }
        self.attributes(children(SyntaxKind::Local).filter_map(|local| {
            let attribute = local.child(SyntaxKind::Attribute)?;
            Some((attribute.span(), attribute.child(SyntaxKind::Name)?.text()))
        }));
    }
}

impl<'tree> Visitor<'tree> for Faults {
    fn visit_statement(&mut self, statement: &'tree Statement<'tree>) {
        match statement {
            Statement::Call { call, .. } => self.typed_path(call, Role::Call),
            Statement::Assign { first, others, .. } => {
                self.typed_path(first, Role::Variable);
                others.iter().for_each(|path| self.typed_path(path, Role::Variable));
            }
            Statement::Local { locals, .. } => {
                let attributes = locals.iter().filter_map(|local| local.attribute.as_ref());
                self.attributes(attributes.map(|attribute| (attribute.span.clone(), attribute.name)));
            }
            _ => {}
        }
        syntax::walk_statement(self, statement);
    }
}

/// The first fault in a typed tree.
pub(crate) fn typed(chunk: &Chunk<'_>, code: &[u8]) -> Result<(), Error> {
    let mut faults = Faults::default();
    faults.visit_chunk(chunk);
    let first = faults.0.into_iter().min_by_key(|(span, _)| span.start);
    first.map_or(Ok(()), |(span, message)| Err(Error::new(code, span, message)))
}

/// Adds the faults in a lossless tree to the parser's `errors`.
///
/// One mistake is reported once. A fault is left out if there is already an error on its lines or at
/// the token after it, because `a b` and `a == 1` are each one slip.
pub(crate) fn lossless(root: Node<'_>, mut errors: Vec<Error>) -> Vec<Error> {
    let (code, mut faults) = (root.text(), Faults::default());
    let statements = root.descendants().filter(|node| node.kind() == SyntaxKind::Statement);
    // A statement that recovery has repaired is only a guess.
    for statement in statements.filter(|statement| !statement.children().any(Node::is_error)) {
        faults.lossless_statement(statement);
    }
    faults.0.sort_by_key(|(span, _)| span.start);

    let mut found = Vec::<Error>::new();
    for (span, message) in faults.0 {
        let (ends_line, after) = (|byte: &u8| b"\n\r".contains(byte), &code[span.end..]);
        let from = code[..span.start].iter().rposition(ends_line).map_or(0, |end| end + 1);
        let to_token = after.len() - after.trim_ascii_start().len();
        let to = span.end + after.iter().position(ends_line).unwrap_or(after.len()).max(to_token);
        let is_near = |errors: &[Error]| {
            let first = errors.partition_point(|error| error.span().start < from);
            errors.get(first).is_some_and(|error| error.span().start <= to)
        };
        if !is_near(&errors) && !is_near(&found) {
            found.push(Error::new(code, span, message));
        }
    }
    errors.append(&mut found);
    errors.sort_by_key(|error| error.span().start);
    errors
}
