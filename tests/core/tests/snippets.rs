//! Errors as source snippets, by the runtime and by the crates that the docs hand them to.

use fl_runtime::__private::syntax_error;
use fl_runtime::{Error, ErrorKind};
use unicode_width::UnicodeWidthStr as _;

/// An error at the first `fault` in `source`.
fn error_at(source: &[u8], fault: &[u8]) -> Error {
    let start = source.windows(fault.len()).position(|window| window == fault).unwrap();
    syntax_error(ErrorKind::UnexpectedToken, source, start..start + fault.len(), vec!["a name".into()])
}

/// The line that is shown, and its marks.
fn lines(source: &[u8], fault: &[u8]) -> [String; 2] {
    let text = error_at(source, fault).snippet("in", source).to_string();
    [3, 4].map(|line| text.lines().nth(line).unwrap().to_owned())
}

#[test]
fn tabs_line_ends_and_bytes() {
    assert_eq!(lines(b"a\r\n\tb ??\r\nc", b"??"), ["2 |     b ??", "  |       ^^"]);
    assert_eq!(lines(b"\xFF\x1B ?", b"?"), [r"1 | \xFF\u{1b} ?", "  |            ^"]);
    assert_eq!(lines(b"a \xFF", b"\xFF"), [r"1 | a \xFF", "  |   ^^^^"]);
    assert_eq!(lines("\u{FEFF}a ?".as_bytes(), b"?"), ["1 | a ?", "  |   ^"]);
    assert_eq!(lines(b"a [b\nc\nd] e", b"[b\nc\nd]"), ["1 | a [b", "  |   ^^ and on to line 3"]);
    assert_eq!(lines(b"a\r\nb", b"\r\n"), ["1 | a", "  |  ^"]);
}

#[test]
fn marks_stand_under_the_fault_however_long_or_wide_the_line() {
    for filler in ["a", "é", "e\u{301}", "日本", "한", "😀", "\t"] {
        for (before, after) in [(0, 0), (3, 5000), (21, 30), (44, 90), (5000, 0), (5000, 5000)] {
            let source = format!("{}?語?{}", filler.repeat(before), filler.repeat(after));
            let [line, marks] = lines(source.as_bytes(), "?語?".as_bytes());
            assert_eq!(line[..line.find('?').unwrap()].width(), marks.find('^').unwrap(), "{line}");
            assert!(marks.ends_with(" ^^^^") && line.width() <= 110, "{line}\n{marks}");
        }
    }
}

#[test]
fn the_end_of_the_input_and_a_wrong_source() {
    let error = syntax_error(ErrorKind::UnexpectedEnd, b"ab", 2..2, vec!["a name".into()]);
    let shown = "error: expected a name, found end of input\n --> in:1:3\n  |\n1 | ab\n  |   ^";
    assert_eq!(error.snippet("in", "ab").to_string(), shown);
    assert!(error.snippet("in", "").to_string().ends_with("1 |\n  | ^"));
}

fn to_miette(error: &fl_runtime::Error, name: &str, source: &str) -> miette::Report {
    let labels = vec![miette::LabeledSpan::underline(error.span())];
    let report = miette::miette!(labels = labels, "{}", error.message());
    report.with_source_code(miette::NamedSource::new(name, source.to_owned()))
}

fn to_ariadne(error: &fl_runtime::Error) -> ariadne::Report<'static> {
    ariadne::Report::build(ariadne::ReportKind::Error, error.span())
        .with_config(ariadne::Config::new().with_index_type(ariadne::IndexType::Byte))
        .with_message(error.message())
        .with_label(ariadne::Label::new(error.span()).with_message("here"))
        .finish()
}

#[test]
fn miette_and_ariadne_take_the_parts_as_the_docs_say() {
    let source = "é\néé ?";
    let error = error_at(source.as_bytes(), b"?");

    let mut narrated = String::new();
    let report = to_miette(&error, "in", source);
    miette::NarratableReportHandler::new().render_report(&mut narrated, &*report).unwrap();
    assert!(narrated.contains(&error.message()) && narrated.contains("line 2, column 4"), "{narrated}");

    let mut drawn = Vec::new();
    to_ariadne(&error).write(ariadne::Source::from(source), &mut drawn).unwrap();
    let drawn = String::from_utf8(drawn).unwrap();
    assert!(drawn.contains(&error.message()) && drawn.contains(":2:4"), "{drawn}");

    let blocks =
        include_str!("../../../docs/rust-api.md").split("```").filter(|block| block.contains("fn to_"));
    let here = |block: &str| include_str!("snippets.rs").contains(block.trim_start_matches("rust ignore"));
    assert_eq!(blocks.map(here).collect::<Vec<_>>(), [true, true]);
}
