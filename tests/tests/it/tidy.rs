//! A generated parser with imports, rules with parameters, and keywords that are soft or in any case.

use fl_tests::grammars::tidy::{parse_block, parse_call, parse_origin};

#[test]
fn keywords_give_their_text_as_typed() {
    assert_eq!(parse_origin("from from").unwrap(), "from");
    assert_eq!(parse_block("bEgIn (beginx, from)").unwrap(), ("bEgIn", vec!["beginx", "from"]));
}

#[test]
fn an_error_lists_the_display_name_and_no_soft_keyword() {
    assert_eq!(parse_origin("from (").unwrap_err().message(), r#"expected a name, found "(""#);
}

#[test]
fn a_generated_type_is_an_argument() {
    let call = parse_call("f(from, g(x))").unwrap();
    let names: Vec<&str> = call.arguments.iter().flatten().map(|argument| argument.name).collect();
    assert_eq!((call.name, names), ("f", vec!["from", "g"]));
}
