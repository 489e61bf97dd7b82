use fl_runtime::Lexer as _;

#[derive(Debug, Clone, Copy, PartialEq, fl_derive::Lexer)]
#[skip(r"[ \n]+")]
enum Word {
    #[token("if")]
    If,
    #[regex("[a-z]+")]
    Name,
}

#[test]
fn a_literal_beats_a_pattern() {
    let words: Vec<_> = Word::lex("if iffy").collect::<Result<_, _>>().unwrap();
    assert_eq!(words, [(Word::If, 0..2), (Word::Name, 3..7)]);
}
