//! EBNF and ABNF: each notation's features, exceptions against their definition, and writing against reading.

use fl_core::earley::Interpreter;
use fl_core::grammar::Grammar;
use fl_core::import::{abnf, ebnf};
use fl_core::{Diagnostics, FileId, Limits, Sources, read, theory};
use fl_core_tests::random_grammar::{TOKENS, random_grammar};
use fl_core_tests::rng::Rng;
use fl_core_tests::words::strings;

type Reader = fn(&str, FileId, &Limits, &mut Diagnostics) -> Option<Grammar>;

/// The grammar, and the messages with their notes.
fn read_with(reader: Reader, text: &str) -> (Option<Grammar>, String) {
    let mut found = Diagnostics::new();
    let grammar = reader(text, FileId::default(), &Limits::new(), &mut found);
    (grammar, found.into_iter().map(|it| format!("{} {:?} {:?}\n", it.message, it.notes, it.help)).collect())
}

fn grammar(reader: Reader, text: &str) -> Grammar {
    let (grammar, messages) = read_with(reader, text);
    grammar.unwrap_or_else(|| panic!("{text}\n{messages}"))
}

fn fl(text: &str, _: FileId, limits: &Limits, diagnostics: &mut Diagnostics) -> Option<Grammar> {
    let mut sources = Sources::new();
    let file = sources.add("g.fl", text);
    read::fl(&mut sources, file, limits, diagnostics)
}

fn language(grammar: Grammar) -> impl Fn(&str) -> bool {
    let (start, mut found) = (grammar.entries[0], Diagnostics::new());
    let interpreter = Interpreter::build(grammar, &mut found).unwrap_or_else(|| panic!("{found:?}"));
    move |text| interpreter.parse(start, text.as_bytes()).is_ok()
}

fn written(grammar: &Grammar) -> String {
    ebnf::write(grammar, &mut Diagnostics::new()).unwrap()
}

/// Checks the grammar, and what is read back from its EBNF and from its `.fl` file.
#[track_caller]
fn matches(reader: Reader, text: &str, accepted: &[&str], rejected: &[&str]) {
    let first = grammar(reader, text);
    let (as_ebnf, as_fl) = (written(&first), theory::fl_source(&first));
    assert!(ebnf::looks_like(&as_ebnf), "{as_ebnf}");
    for (grammar, source) in
        [(first, text), (grammar(ebnf::read, &as_ebnf), &as_ebnf), (grammar(fl, &as_fl), &as_fl)]
    {
        let accepts = language(grammar);
        for (inputs, wanted) in [(accepted, true), (rejected, false)] {
            for input in inputs {
                assert_eq!(accepts(input), wanted, "{input:?} in\n{source}");
            }
        }
    }
}

#[test]
fn iso_has_second_spellings_counts_and_names_of_several_words() {
    let text = "(* a (* nested '*)' *) comment, isn't it *)
        the list = 2 * item 1, (/ 'x' /), (: 'y' ! 'z' :).
        item 1 = 'a' / ’b’; item 1 = '\\';";
    matches(ebnf::read, text, &["ab", "a\\xzy"], &["a", "abxx", "a b"]);
    matches(ebnf::read, "a bit = one bit | '0'; one bit = '1';", &["0", "1"], &["01"]);
    matches(ebnf::read, "s = {a-b}-, ['c']-; a = 'x' | 'y'; b = 'y';", &["xc", "xxc"], &["c", "yc", "x"]);
}

#[test]
fn special_sequences_name_characters_or_are_listed() {
    let text = "s = ? ISO 6429 character Line Feed ?, ?U+0041?, ? [α-γ] ?;";
    matches(ebnf::read, text, &["\nAβ"], &["\nAδ"]);
    assert!(read_with(ebnf::read, "s = ? any ?;").1.contains("`? any ?` has no definition"));
    assert!(read_with(ebnf::read, "s = /* any */ .").1.contains("`/* any */` has no definition"));
}

#[test]
fn the_w3c_has_codes_classes_numbers_and_constraints() {
    let text = "[1] s ::= (/* c */ t | [01])+ [ WFC: One ]\n [vc: Two]\n[2a] t ::= #x2C [^a-z#x30] [-#@]? [12]\nu ::= 'u'";
    matches(ebnf::read, text, &["0,A1", ",é#2"], &[",a1", ",01", ",A"]);
}

#[test]
fn brackets_are_options_where_a_file_with_the_w3c_s_sign_shows_it() {
    matches(ebnf::read, "<a b> ::= [ <c> ] { 'y' }\n<c> ::= 'x'", &["", "xyy"], &["c", "xx"]);
    matches(ebnf::read, "s = 'a'? 'b'+? 'c'++ ;", &["c", "abbcc"], &["ab"]);
}

#[test]
fn ranges_and_wirth_s_quotes() {
    let text = r#"S = "a".."c" "0" … "2" ("x" | ... | "z") """" `\` ."#;
    matches(ebnf::read, text, &["b1y\"\\"], &["d1y\"\\", "b3y\"\\"]);
}

#[test]
fn rules_that_spell_words_become_tokens() {
    let by_case = r#"letter = "a" … "z" . name = letter { letter } . digits = "0" … "9" { "0" … "9" } .
        real = digits "." digits . sign = "+" | "-" . Let = "let" name "=" [ sign ] ( real | name ) ."#;
    matches(
        ebnf::read,
        by_case,
        &["let lets = - 1.5", "let a=b"],
        &["let a b = c", "leta = b", "let a = 1 . 5"],
    );
    let with_prose =
        r#"letter = /* any letter */ . letter = "_" . name = letter { letter } . S = "go" name ."#;
    matches(ebnf::read, with_prose, &["go __"], &["go _ _"]);
    let by_use = "call = 'do', id, {',', id}; id = word - 'no'; word = letter, {letter}; letter = 'a'..'z';";
    matches(ebnf::read, by_use, &["do it , now"], &["do i t", "do no"]);
    matches(ebnf::read, "/* ws: explicit */ s = 'do', 'it';", &["doit"], &["do it"]);
    let declared =
        "s ::= 'if' Hex Id\n<?TOKENS?>\nHex ::= [a-f]+\nId ::= [a-z]+\nS ::= '_' /* ws: definition */";
    matches(ebnf::read, declared, &["if_ab__az"], &["if_ab_ab", "if ab az"]);
}

#[test]
fn exceptions_between_regular_rules_are_exact() {
    let rules = "\nChar ::= [#x20-#x10FFFF]\nName ::= [A-Za-z]+";
    let check = |rule: &str, accepted: &[&str], rejected: &[&str]| {
        assert_eq!(read_with(ebnf::read, &format!("s ::= {rule}{rules}")).1, "");
        matches(ebnf::read, &format!("s ::= {rule}{rules}"), accepted, rejected);
    };
    check("Char - '-'", &["a", "é"], &["-", ""]);
    check("Char* - (Char* '?>' Char*)", &["", "a?", ">??a>"], &["?>", "a??>b"]);
    check("Name - (('X'|'x')('M'|'m')('L'|'l'))", &["xm", "xmls", "a"], &["xml", "XmL", ""]);
    check("'a' | 'b' - Char", &["a"], &["b", ""]);
    matches(ebnf::read, "s = 'go', (way - 'up'); way = 'up' | 'down';", &["go down"], &["go up"]);
}

#[test]
fn other_exceptions_are_listed() {
    assert!(read_with(ebnf::read, "s ::= t - 'a' t ::= 'a' t?").1.contains("`t` is recursive"));
    let huge = format!("s ::= [ab]* - ([ab]* 'a' {})", "[ab] ".repeat(7));
    assert!(read_with(ebnf::read, &huge).1.contains("an exception is left out"));
}

/// An expression, and which of `words` it matches by the definitions of the operators.
fn random_expression(rng: &mut Rng, depth: usize, words: &[String]) -> (String, Vec<bool>) {
    if depth == 0 {
        let (text, members): (&str, &[&str]) = *rng.pick(&[
            ("'a'", &["a"][..]),
            ("#x62", &["b"]),
            ("[a-b]", &["a", "b"]),
            ("'ab'", &["ab"]),
            ("''", &[""]),
        ]);
        return (text.to_owned(), words.iter().map(|it| members.contains(&&**it)).collect());
    }
    let ((x, in_x), (y, in_y)) =
        (random_expression(rng, depth - 1, words), random_expression(rng, depth - 1, words));
    let at = |word: &str| words.iter().position(|it| it == word).unwrap();
    let (form, mut members) = (*rng.pick(&["(X Y)", "(X | Y)", "(X - Y)", "(X)*"]), Vec::new());
    for (index, word) in words.iter().enumerate() {
        members.push(match form {
            "(X Y)" => (0..=word.len()).any(|cut| in_x[at(&word[..cut])] && in_y[at(&word[cut..])]),
            "(X | Y)" => in_x[index] || in_y[index],
            "(X - Y)" => in_x[index] && !in_y[index],
            _ => {
                word.is_empty()
                    || (1..=word.len()).any(|cut| in_x[at(&word[..cut])] && members[at(&word[cut..])])
            }
        });
    }
    (form.replace('X', &x).replace('Y', &y), members)
}

#[test]
fn random_exceptions_agree_with_the_definition() {
    let (mut rng, words) = (Rng::new(1), strings("ab", 4));
    for _ in 0..150 {
        let ((x, in_x), (y, in_y)) =
            (random_expression(&mut rng, 3, &words), random_expression(&mut rng, 2, &words));
        let accepts = language(grammar(ebnf::read, &format!("s ::= x - {y} | #x7A\nx ::= {x}")));
        for (index, word) in words.iter().enumerate() {
            assert_eq!(accepts(word), in_x[index] && !in_y[index], "{word:?} in {x} - {y}");
        }
    }
}

#[test]
fn random_grammars_are_written_with_their_language() {
    let (mut rng, words) = (Rng::new(2), strings(&(TOKENS.concat() + " "), 3));
    let mut checked = 0;
    for round in 0..90 {
        let text = match (round % 3, random_grammar(&mut rng)) {
            (0, text) => text,
            (1, text) => text.replace("skip \" \";", ""),
            (_, text) => text.replace("\"b\"", "r\"b{1,2}|[^a-c ,]\"").replace("\"c\"", "\"ca\""),
        };
        let Some(first) = read_with(fl, &text).0 else { continue };
        let as_ebnf = written(&first);
        let (before, after) = (language(first), language(grammar(ebnf::read, &as_ebnf)));
        for word in &words {
            assert_eq!(before(word), after(word), "{word:?} in\n{text}\n{as_ebnf}");
        }
        checked += 1;
    }
    assert!(checked > 45, "{checked}");
}

#[test]
fn tokens_are_written_with_their_patterns() {
    let text = r##"skip r"[ \t]+"; #[ignore_case] token If = "if"; token Id = r"[a-z]+";
        pub S = If Id "\"'\n" r"[\]^#X-]{2}[\x01a]";"##;
    matches(fl, text, &["iF x \"'\n]-a", "if ifs\"'\n^#\x01"], &["if if \"'\n]-a", "if x \"'\n]a"]);
}

#[test]
fn faults_are_reported_and_nothing_panics() {
    let deep = "(".repeat(9999);
    for (body, part) in [
        ("'a", "close the string"),
        ("(* a", "close the comment"),
        ("('a'", "`)`"),
        ("'z'..'a'", "no characters"),
        ("'ab'..'c'", "one character"),
        ("[z-a]", "go up"),
        ("3 'a'", "`*` after a count"),
        ("a @ b", "--from cfg"),
        ("t <?TOKENS?> t ::= 'a' t?", "cannot be a token"),
        ("99999999999999999999 * 'a'", "--max-grammar-size"),
        (&deep, "--max-nesting"),
    ] {
        let (grammar, messages) = read_with(ebnf::read, &format!("s ::= {body}"));
        assert!(grammar.is_none() && messages.contains(part), "{body}: {messages}");
    }
    let pieces = "a b = ::= 'a' \"if\" \" ’ é ( ) [ ] { } (* *) /* */ (/ ? * - , ; . .. | 2 #x41 [a-z] [1] <?TOKENS?> /*ws:definition*/ \n";
    let (mut rng, pieces) = (Rng::new(3), pieces.split(' ').collect::<Vec<_>>());
    for _ in 0..5000 {
        let head = (*rng.pick(&["", "a = ", "a ::= "])).to_owned();
        let text = (0..rng.below(7)).fold(head, |text, _| text + *rng.pick(&pieces) + *rng.pick(&["", " "]));
        let (grammar, messages) = read_with(ebnf::read, &text);
        assert!(grammar.is_some() || !messages.is_empty(), "{text}");
        assert!(text.contains('=') || !ebnf::looks_like(&text) && !abnf::looks_like(&text), "{text}");
    }
}

#[test]
fn abnf_is_read_across_the_pages_of_an_rfc() {
    let text = "   s = 1*2DIGIT\n\nAuthor     Standards Track    [Page 7]\n\u{C}\n\
        RFC 9999     A Title     May 2020\n\n       / %x20-7E \"ab\"\n";
    assert!(abnf::looks_like(text));
    matches(abnf::read, text, &["12", "~aB"], &["123", "ab"]);
}

#[test]
fn the_content_tells_the_notation() {
    for text in ["s = %x41", "s = \"a\" / \"b\" ; note", "s = 1*DIGIT", "; note\ns = ALPHA t\nt = *\"a\""] {
        assert!(abnf::looks_like(text), "{text}");
    }
    for text in ["s = 'a', {'b'};", "S = \"a\" [S] .", "s ::= [a-z]+", "[1] s ::= 'a'*", "<s> ::= { \"a\" }"]
    {
        assert!(ebnf::looks_like(text) && !abnf::looks_like(text), "{text}");
    }
    for text in [
        "S -> a S b | [ S ]",
        "E = E / T | T * F",
        "E = E / T",
        "S = 0 S 1",
        "S ::= [ S ] | { S } | a",
        "E ::= E '|' E | E * | ( E ) | a",
        "<list> ::= <item> \",\" <list> | <item>\n<item> ::= \"x\"",
        "pub S = \"a\" [T];",
        "S = \"a\"* T;",
    ] {
        assert!(!ebnf::looks_like(text) && !abnf::looks_like(text), "{text}");
    }
}
