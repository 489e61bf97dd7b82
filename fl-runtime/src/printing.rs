//! `Debug` for trees of any height: the text of the standard derive, with the stack on the heap.
//!
//! The standard `{:#?}` takes several frames for each level, and passes every line through one
//! adapter for each level above it, which makes a long chain take cubic time.

use alloc::vec::{IntoIter, Vec};
use core::fmt::{self, Debug, Formatter};

use crate::Spanned;

/// A type that may hold itself.
pub trait Node {
    /// The value down to the nodes in it.
    fn view(&self) -> View<'_>;
}

/// A value as `Debug` shows it.
pub enum View<'a> {
    /// One that prints itself.
    Leaf(&'a dyn Debug),
    /// One that has not been looked into.
    Node(&'a dyn Node),
    /// `Name(a, b)`, where the name of a tuple is empty.
    Tuple(&'static str, Vec<View<'a>>),
    /// `Name { x: a, y: b }`.
    Struct(&'static str, &'static [&'static str], Vec<View<'a>>),
    /// `[a, b]`.
    List(Vec<View<'a>>),
}

impl<'a> View<'a> {
    /// A list whose items `view` looks into.
    pub fn list<T>(items: &'a [T], view: impl FnMut(&'a T) -> Self) -> Self {
        View::List(items.iter().map(view).collect())
    }

    /// An option whose value `view` looks into.
    pub fn option<T>(option: &'a Option<T>, view: impl FnMut(&'a T) -> Self) -> Self {
        View::Tuple(if option.is_some() { "Some" } else { "None" }, option.iter().map(view).collect())
    }

    /// A [`Spanned`] whose value `view` looks into.
    pub fn spanned<T>(spanned: &'a Spanned<T>, view: impl FnOnce(&'a T) -> Self) -> Self {
        View::Struct("Spanned", &["value", "span"], [view(&spanned.value), View::Leaf(&spanned.span)].into())
    }
}

/// A bracket that is open.
struct Group<'a> {
    labels: &'static [&'static str],
    rest: IntoIter<View<'a>>,
    written: usize,
    close: &'static str,
}

/// Writes `root` as the standard derive would.
pub fn print_tree(root: &dyn Node, f: &mut Formatter<'_>) -> fmt::Result {
    let pretty = f.alternate();
    let mut open = Vec::from_iter(begin(root.view(), 0, f)?);
    loop {
        let depth = open.len();
        let Some(group) = open.last_mut() else { return Ok(()) };
        let Some(item) = group.rest.next() else {
            if pretty {
                f.write_str(",")?;
                new_line(depth - 1, f)?;
            }
            f.write_str(if pretty { group.close.trim_start_matches([' ', ',']) } else { group.close })?;
            open.pop();
            continue;
        };
        if group.written > 0 {
            f.write_str(if pretty { "," } else { ", " })?;
        }
        if pretty {
            new_line(depth, f)?;
        }
        if let Some(label) = group.labels.get(group.written) {
            write!(f, "{label}: ")?;
        }
        group.written += 1;
        open.extend(begin(item, depth, f)?);
    }
}

/// Writes a value up to its first part, and returns the parts if it has any.
fn begin<'a>(view: View<'a>, depth: usize, f: &mut Formatter<'_>) -> Result<Option<Group<'a>>, fmt::Error> {
    let (name, labels, parts, brackets): (_, &[&str], _, _) = match view {
        View::Leaf(value) => return leaf(value, depth, f).map(|()| None),
        View::Node(node) => return begin(node.view(), depth, f),
        View::List(parts) if parts.is_empty() => return f.write_str("[]").map(|()| None),
        View::List(parts) => ("", &[], parts, ["[", "]"]),
        View::Tuple("", parts) if parts.len() == 1 => ("", &[], parts, ["(", ",)"]),
        View::Tuple(name, parts) => (name, &[], parts, ["(", ")"]),
        View::Struct(name, labels, parts) => (name, labels, parts, [" { ", " }"]),
    };
    f.write_str(name)?;
    if parts.is_empty() {
        return Ok(None);
    }
    f.write_str(if f.alternate() { brackets[0].trim_end() } else { brackets[0] })?;
    Ok(Some(Group { labels, rest: parts.into_iter(), written: 0, close: brackets[1] }))
}

fn leaf(value: &dyn Debug, depth: usize, f: &mut Formatter<'_>) -> fmt::Result {
    // No `Formatter` can be made that indents and keeps the flags of `f`, so only a leaf of
    // several lines goes without them.
    let mut text = alloc::string::String::new();
    if f.alternate() {
        fmt::write(&mut text, format_args!("{value:#?}"))?;
    }
    let Some((first, rest)) = text.split_once('\n') else { return value.fmt(f) };
    f.write_str(first)?;
    rest.split('\n').try_for_each(|line| new_line(depth, f).and_then(|()| f.write_str(line)))
}

fn new_line(depth: usize, f: &mut Formatter<'_>) -> fmt::Result {
    const SPACES: &str = "                                                                ";
    f.write_str("\n")?;
    let width = 4 * depth;
    (0..width / SPACES.len()).try_for_each(|_| f.write_str(SPACES))?;
    f.write_str(&SPACES[..width % SPACES.len()])
}
