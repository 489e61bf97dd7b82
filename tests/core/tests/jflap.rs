//! JFLAP files of each kind and version mean what they should, also once written and read again.

use fl_core::import::jflap::{self, Structure};
use fl_core::theory::{Acceptance, Expression, Pda, Working};
use fl_core::{Diagnostic, Diagnostics, Limits, Sources};
use fl_core_tests::words::strings;

fn try_read(text: &str) -> Result<(Structure, Vec<String>), Diagnostic> {
    let (file, mut warnings) = (Sources::new().add("test.jff", text), Diagnostics::new());
    assert!(jflap::looks_like(text), "{text}");
    let structure = jflap::read(text, file, &Limits::new(), &mut warnings)?;
    Ok((structure, warnings.into_iter().map(|it| it.message).collect()))
}

fn read(text: &str) -> Structure {
    try_read(text).unwrap_or_else(|error| panic!("{error:?} in {text}")).0
}

fn write(structure: &Structure) -> Result<String, Diagnostic> {
    jflap::write(structure, &Limits::new(), &mut Diagnostics::new())
}

/// The accepted words, each followed by `/` and its output if there is one.
fn language(structure: &Structure, words: &[String]) -> Vec<String> {
    let (limits, off) = (Limits::new(), &mut Working::off());
    let verdict = |word: &String| {
        let letters = word.chars().map(String::from);
        let accepted = match structure {
            Structure::Automaton(fa) => fa.accepts(letters),
            Structure::Expression(it) => it.thompson(&limits, off).unwrap().accepts(letters),
            Structure::Turing(tm) => tm.run(letters, false, &limits).accepted.unwrap(),
            Structure::Pushdown(pda) => pda_accepts(pda, word),
            Structure::Grammar(it) => {
                pda_accepts(&Pda::from_grammar(&it.as_context_free().unwrap(), off), word)
            }
            Structure::Transducer(it) => {
                let ids: Vec<_> = letters.map(|letter| it.find_letter(&letter)).collect::<Option<_>>()?;
                let translation = it.translate(&ids, off);
                return (translation.read == ids.len()).then(|| format!("{word}/{}", translation.output));
            }
        };
        accepted.then(|| word.clone())
    };
    words.iter().filter_map(verdict).collect()
}

fn pda_accepts(pda: &Pda, word: &str) -> bool {
    let ids: Option<Vec<_>> = word.chars().map(|c| pda.find_letter(&c.to_string())).collect();
    ids.is_some_and(|ids| pda.run(&ids, &Limits::new()).unwrap().is_accepting())
}

/// Checks the words of up to three letters, before and after saving.
#[track_caller]
fn check(structure: &Structure, letters: &str, expected: &[&str]) {
    let (words, saved) = (strings(letters, 3), write(structure).unwrap());
    assert_eq!(language(structure, &words), expected);
    assert_eq!(language(&read(&saved), &words), expected, "{saved}");
}

fn file(kind: &str, body: &str) -> String {
    format!("<structure><type>{kind}</type>{body}</structure>")
}

const STATES: &str =
    r#"<state id="7" name="&lt;&quot;&amp;"><initial/></state><state id="3" name=" "><final/></state>"#;

/// A machine of JFLAP 7 with the initial state 7 and the final state 3.
fn machine(kind: &str, moves: &[(u8, u8, &str)]) -> String {
    let moves = moves
        .iter()
        .map(|(from, to, label)| format!("<transition><from>{from}</from><to>{to}</to>{label}</transition>"));
    file(kind, &format!("<automaton>{STATES}{}</automaton>", moves.collect::<String>()))
}

fn part(kind: &str, body: &str) -> String {
    format!(r#"<structure type="{kind}">{body}</structure>"#)
}

/// A machine of JFLAP 8 with one move, from its initial state 0 to its final state 1.
fn machine_8(kind: &str, label: &str, rest: &str) -> String {
    let [p, q] = ["<state><name>p</name><id>0</id></state>", "<state><name>q</name><id>1</id></state>"];
    let moves = part(
        "transition_set",
        &format!("<transition><from><id>0</id></from><to><id>1</id></to>{label}</transition>"),
    );
    let body = part("final_states", q)
        + &moves
        + &part("state_set", &[p, q].concat())
        + &part("start_state", p)
        + rest;
    part("editor_panel", &part("transition_graph", &part(kind, &body)))
}

#[test]
fn finite_automata() {
    let text = machine("fa", &[(7, 3, "<read>ab</read>"), (7, 3, "<read>[b-c]</read>"), (7, 3, "<read/>")]);
    check(&read(&text), "abc", &["", "b", "c", "ab"]);
    check(&read(&text.replace("<automaton>", "").replace("</automaton>", "")), "abc", &["", "b", "c", "ab"]);
    check(&read(&text.replace("<initial/>", "")), "abc", &[]);
    check(
        &read(&machine("fa", &[(7, 3, "<read>&lt; </read>"), (7, 3, "<read>[</read>")])),
        "< [",
        &["[", "< "],
    );
    check(&read(&machine_8("fsa", "<input>ab</input>", "")), "ab", &["ab"]);
    let (list, warnings) = try_read(&machine("fa", &[(7, 3, "<read>a,b</read>")])).unwrap();
    check(&list, "a,b", &["a,b"]);
    assert_eq!(warnings, ["`a,b` is a string of 3 symbols to JFLAP, not a choice"]);
}

#[test]
fn expressions() {
    check(
        &read(&file("re", "<expression>(a+!)b*a+!</expression>")),
        "ab",
        &["", "a", "aa", "ba", "aba", "bba"],
    );
    check(&read(&file("re", "<expression>a|b</expression>")), "a|b", &["a|b"]);
    check(&read(&file("re", "<expression>a+b∅</expression>")), "ab", &["a"]);
    check(&read(&part("regex", &part("exp", "<exp>(ab)*</exp>"))), "ab", &["", "ab"]);
    let plus = Expression::read_regex(r"a\+", Sources::new().add("", ""), None, &Limits::new()).unwrap();
    check(&Structure::Expression(plus), "a+", &["a+"]);
}

#[test]
fn grammars() {
    let rules = "<production><left>T</left><right>aTb</right></production><production><left>T</left><right/></production>";
    check(&read(&file("grammar", rules)), "ab", &["", "ab"]);
    let body = part("variable_alph", "<symbol>rest</symbol><symbol>top</symbol>")
        + &part("start_var", "<value>top</value>")
        + &part(
            "production_set",
            "<production><rhs>b</rhs><lhs>rest</lhs></production><production><rhs>arest</rhs><lhs>top</lhs></production>",
        );
    check(&read(&part("grammar", &body)), "ab", &["ab"]);
    let sensitive =
        file("grammar", &format!("{rules}<production><left>aT</left><right>Ta</right></production>"));
    let Structure::Grammar(grammar) = read(&write(&read(&sensitive)).unwrap()) else {
        panic!("not a grammar")
    };
    assert_eq!(grammar.production_text(2), "a T -> T a");
}

#[test]
fn pushdown_automata() {
    let moves = [
        (7, 7, "<read>a</read><pop>Z</pop><push>xZ</push>"),
        (7, 3, "<read>b</read><pop>xZ</pop><push/>"),
        (7, 3, "<read>c</read>"),
    ];
    let text = machine("pda", &moves);
    check(&read(&text), "abc", &["c", "ab", "ac"]);
    check(&read(&text.replace("<final/>", "")), "abc", &["ab"]);
    let Structure::Pushdown(mut pda) = read(&text) else { panic!("not a pushdown automaton") };
    pda.set_accepting(pda.states().nth(1).unwrap(), false);
    check(&Structure::Pushdown(pda.clone()), "abc", &[]);
    pda.set_acceptance(Acceptance::Both);
    check(&Structure::Pushdown(pda), "abc", &[]);
    let bottom = part("BOS_symbol", "<value>$</value>");
    check(&read(&machine_8("pda", "<input>a</input><pop>$</pop><push>Z</push>", &bottom)), "a", &["a"]);
}

#[test]
fn turing_machines() {
    let moves = [
        (7, 7, "<read>!b</read><write>~</write><move>R</move>"),
        (7, 3, "<read>b</read><write/><move>S</move>"),
    ];
    let text = machine("turing", &moves);
    let blocks = text.replace("<state", "<block").replace("</state>", "<tag>M</tag></block><M/>");
    for text in [text, blocks] {
        for structure in [read(&text), read(&write(&read(&text)).unwrap())] {
            assert_eq!(language(&structure, &["acb".into()]), ["acb"]);
        }
    }
    let two = |first, second| {
        format!(
            r#"<read tape="2">{second}</read><write tape="2">x</write><move tape="2">S</move><read tape="1">{first}</read><write tape="1">~</write><move tape="1">R</move>"#
        )
    };
    let text = machine("turing", &[(7, 7, &two("a", "~")), (7, 3, &two("", "x"))]);
    check(&read(&text.replace("<automaton>", "<tapes>2</tapes><automaton>")), "ab", &["a", "aa", "aaa"]);
    let label = "<tapes>1</tapes><read0>_</read0><write0>a</write0><move0>R</move0>";
    check(&read(&machine_8("turing", label, &part("blank_symbol", "<value>_</value>"))), "a", &[""]);
}

#[test]
fn mealy_and_moore_machines() {
    let moves = [(7, 3, "<read>a</read><transout>xy</transout>"), (3, 3, "<read>b</read><transout/>")];
    check(&read(&machine("mealy", &moves)), "ab", &["/", "a/xy", "ab/xy", "abb/xy"]);
    let moore = machine("moore", &moves[..1]).replace("<initial/>", "<initial/><output>0</output>");
    check(&read(&moore.replace("<final/>", "<output>1</output>")), "a", &["/0", "a/01"]);
    let outputs = |input| {
        part(
            "output_set",
            &format!("<output_func><state><id>0</id></state>{input}<output>x</output></output_func>"),
        )
    };
    check(
        &read(&machine_8("mealy_machine", "<input>a</input>", &outputs("<input>a</input>"))),
        "a",
        &["/", "a/x"],
    );
    check(&read(&machine_8("moore_machine", "<input>a</input>", &outputs(""))), "a", &["/x", "a/x"]);
}

#[test]
fn refusals_name_the_feature_and_its_place() {
    let tm = |read| format!("<read>{read}</read><write/><move>R</move>");
    for (text, message, place) in [
        (file("lsystem", ""), "L-systems", "<type>lsystem"),
        (file("regular pumping lemma", ""), "pumping lemma", "<type>"),
        (
            file("turing", r#"<automaton><block id="0"/><M><block id="0"/></M></automaton>"#),
            "building blocks",
            "<M>",
        ),
        (machine("turing", &[(7, 3, &tm("a,b}w"))]), "variables", "<read>a,b}w"),
        (machine("turing", &[(7, 3, &tm("!a")), (7, 7, &tm("b"))]), "`!x`", "<transition>"),
        (machine("mealy", &[(7, 3, "<read/>")]), "ε-moves", "<read/>"),
        (machine("fa", &[(7, 9, "")]), "the id `9`", "<to>9"),
        (file("re", "<expression>(a</expression>"), "not closed", "<expression>"),
        (file("fa", "<é></b>"), "not XML", "</b>"),
    ] {
        let error = try_read(&text).unwrap_err();
        assert!(error.message.contains(message), "{error:?}");
        assert!(text[error.span().unwrap().range().start..].starts_with(place), "{error:?}");
    }
    let word = read(&machine_8("fsa", "<input>if</input>", &part("input_alph", "<symbol>if</symbol>")));
    assert!(write(&word).unwrap_err().message.contains("the letter `if`"));
    assert!(try_read(&file("fa", &"<a>".repeat(50_000))).is_err());
}

#[test]
#[ignore = "needs FL_CORPUS"]
fn the_corpus_opens_and_keeps_its_languages() {
    fn is_even(word: &str, letter: char) -> bool {
        word.matches(letter).count().is_multiple_of(2)
    }
    type Membership = fn(&str) -> bool;
    let stated = |name: &str| -> Option<(&str, Membership)> {
        Some(match name {
            "DFAevena" => ("a", |w| is_even(w, 'a')),
            "DFAevenaoddb" => ("ab", |w| is_even(w, 'a') && !is_even(w, 'b')),
            "DFAnotendinba" => ("ab", |w| !w.ends_with("ba")),
            "ABStarOrC" | "ABStarOrCMinDFA" => ("abc", |w| w == "c" || w.trim_end_matches('b') == "a"),
            "phiRE" => ("ab", |_| false),
            "lambdaRE" => ("ab", str::is_empty),
            "PDAwcwR" => ("abc", |w| w.matches('c').count() == 1 && w.chars().rev().eq(w.chars())),
            "WwrPDA" => ("ab", |w| w == "aa" || w == "bb"),
            "test_tm" => ("01", |w| w == "0".repeat(w.len() / 2) + &"1".repeat(w.len() / 2)),
            _ => return None,
        })
    };
    let folder = std::path::PathBuf::from(std::env::var_os("FL_CORPUS").expect("FL_CORPUS is set"));
    let entries = |folder| std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut known = 0;
    for path in entries(folder.join("jflap")).flat_map(entries).filter(|path| path.extension().is_some()) {
        let structure = read(&std::fs::read_to_string(&path).unwrap());
        let stated = stated(path.file_stem().unwrap().to_str().unwrap());
        let words = match (stated, &structure) {
            (Some((letters, _)), _) => strings(letters, 7),
            (_, Structure::Automaton(fa)) => strings(&fa.alphabet().concat(), 5),
            (_, Structure::Pushdown(pda)) => strings(&pda.alphabet().concat(), 5),
            (_, Structure::Turing(tm)) => strings(&tm.symbols()[1..].concat(), 4),
            _ => strings("01", 6),
        };
        let found = language(&structure, &words);
        assert_eq!(language(&read(&write(&structure).unwrap()), &words), found, "{path:?}");
        if let Some((_, has)) = stated {
            assert_eq!(found, words.into_iter().filter(|word| has(word)).collect::<Vec<_>>(), "{path:?}");
            known += 1;
        }
    }
    assert_eq!(known, 10);
}
