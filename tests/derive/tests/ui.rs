//! Each file of `ui/` makes a mistake, and must fail to compile with the message beside it.
//! `TRYBUILD=overwrite` writes the messages anew.

#[test]
fn mistakes_are_reported_where_they_are() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
