//! Inputs that the fuzzers found, one for each kind of fault.

use fl_core::import::ebnf;
use fl_core::read::{Symbols, cfg};
use fl_core::{Diagnostics, Sources};
use fl_core_tests::read;

#[test]
fn tokens_alone_are_not_written_as_ebnf() {
    let mut diagnostics = Diagnostics::new();
    assert_eq!(ebnf::write(&read::fl(r#"skip "b";"#), &mut diagnostics), None);
    assert!(diagnostics[0].message.contains("no rule"));
}

#[test]
fn places_in_latex_lie_between_the_authors_characters() {
    for command in ["text", "mathrm"] {
        for argument in ["б", "aб", "a😀b", "б😀", "ab a😀"] {
            let text = format!("$$S \\to \\{command}{{{argument}}} \\mid \\{command}{{{argument}}}$$");
            let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
            let file = sources.add("g.cfg", &text);
            cfg(&sources, file, Symbols::Auto, &mut diagnostics);
            let places: Vec<_> =
                diagnostics.iter().flat_map(|it| &it.labels).map(|it| it.span.range()).collect();
            assert!(places.iter().all(|place| text.get(place.clone()).is_some()), "{text}: {places:?}");
            assert!(places.iter().any(|place| text[place.clone()].contains(argument)), "{text}: {places:?}");
        }
    }
}
