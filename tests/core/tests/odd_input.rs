//! Inputs that the fuzzers found, one for each kind of fault.

use fl_core::Diagnostics;
use fl_core::import::ebnf;
use fl_core_tests::read;

#[test]
fn tokens_alone_are_not_written_as_ebnf() {
    let mut diagnostics = Diagnostics::new();
    assert_eq!(ebnf::write(&read::fl(r#"skip "b";"#), &mut diagnostics), None);
    assert!(diagnostics[0].message.contains("no rule"));
}
