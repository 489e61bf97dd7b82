//! Fragments, display names, keywords in any case, soft keywords, parameters and imports.

use fl_core::plan::Plan;
use fl_core::read::{self, Loader};
use fl_core::{Diagnostics, FileId, Limits, Sources};

/// Files by name, of which the first is the grammar.
struct Files<'a>(&'a [(&'a str, &'a str)]);

impl Loader for Files<'_> {
    fn load(
        &mut self,
        sources: &mut Sources,
        _: FileId,
        path: &str,
        _: &Limits,
    ) -> Result<FileId, read::LoadError> {
        let known = sources.files().iter().position(|file| file.name() == path);
        let (name, text) = self
            .0
            .iter()
            .find(|file| file.0 == path)
            .ok_or(read::LoadError::Unreadable("no such file".into()))?;
        Ok(known.map_or_else(|| sources.add(*name, *text), FileId::new))
    }
}

/// The plan, and each message as `file `place`: message; help`.
fn build(files: &[(&str, &str)]) -> (Option<Plan>, Vec<String>) {
    let (mut sources, mut found) = (Sources::new(), Diagnostics::new());
    let main = sources.add(files[0].0, files[0].1);
    let grammar = read::fl_with_imports(&mut sources, main, &mut Files(files), &Limits::new(), &mut found);
    let plan = grammar.and_then(|grammar| Plan::build(grammar, &mut found));
    let messages = found.iter().map(|it| {
        let span = it.span().unwrap();
        let file = sources.get(span.file()).unwrap();
        format!("{} `{}`: {}; {}", file.name(), &file.text()[span.range()], it.message, it.help.join("; "))
    });
    (plan, messages.collect())
}

#[track_caller]
fn plan(text: &str) -> Plan {
    let (plan, messages) = build(&[("main", text)]);
    assert_eq!(messages, [""; 0]);
    plan.unwrap()
}

/// Asserts that the only message has each of `parts`.
#[track_caller]
fn says(text: &str, parts: &[&str]) {
    let messages = build(&[("main", text)]).1;
    assert!(messages.len() == 1 && parts.iter().all(|part| messages[0].contains(part)), "{messages:#?}");
}

/// `ok`, or the error without its place.
fn run(plan: &Plan, input: &str) -> String {
    plan.parse(plan.grammar().entries[0], input.as_bytes()).map_or_else(|it| it.message(), |_| "ok".into())
}

#[track_caller]
fn takes(plan: &Plan, good: &[&str], bad: &[&str]) {
    good.iter().for_each(|input| assert_eq!(run(plan, input), "ok", "{input}"));
    bad.iter().for_each(|input| assert_ne!(run(plan, input), "ok", "{input}"));
}

const NAMES: &str = r#"skip " "; token Name = r"[a-z]+";"#;

#[test]
fn a_fragment_is_one_group_that_keeps_its_flags() {
    let text = r#"S = r"(?&Two)+(?&Dot)"; fragment Two = r"(?&AB)(?&AB)"; fragment AB = r"a|b"; fragment Dot = ".";"#;
    takes(&plan(text), &["ab.", "bbaa."], &["a.", "abx", "aba."]);
    let text = r#"fragment C = r"(?x) c # note"; fragment G = r"a b"; S = r"(?&C) (?x: (?&G) )";"#;
    takes(&plan(text), &["c a b"], &["ca b", "c ab"]);
    takes(&plan(r#"S = r"[(?&x)](\(?&y)";"#), &["&(&y", "x&y"], &[":&y"]);
    assert_eq!(
        run(&plan(r#"fragment D = r"\d"; S = r"(?&D)";"#), ""),
        r#"expected r"(?&D)", found end of input"#
    );
}

#[test]
fn mistakes_in_fragments() {
    says(r#"fragment Digit = "1"; S = r"a(?&Digt)";"#, &["`(?&Digt)`", "did you mean `Digit`"]);
    says(r#"fragment A = r"a(?&B)"; fragment B = r"(?&A)"; S = r"(?&A)";"#, &["`(?&B)`", "uses itself"]);
    says(r#"fragment A = "a"; S = "b";"#, &["`A` is never used"]);
    says(r#"fragment A = r"a)(b"; S = r"(?&A)" r"x(?&A)";"#, &["`)`", "invalid pattern"]);
    says(r#"fragment A = "a"; S = r"(?&A)$";"#, &["`$`", "anchor"]);
    says(r#"fragment A = "a"; S = r"[(?&A)_]";"#, &["cannot stand in a class"]);
    says(r#"fragment A = "a"; fragment A = "b"; S = r"(?&A)";"#, &["defined twice"]);
    let doubling: String = (0..60).map(|n| format!("fragment F{} = r\"(?&F{n})(?&F{n})\";", n + 1)).collect();
    says(&format!("fragment F0 = \"a\"; {doubling} S = r\"(?&F60)\";"), &["max_fragment_size"]);
}

#[test]
fn a_display_name_is_listed_once() {
    let text =
        r#"#[display("a number")] token A = r"\d"; #[display("a number")] token B = "x"; S = A | B | "-";"#;
    assert_eq!(run(&plan(text), ""), r#"expected a number or "-", found end of input"#);
    says(r#"#[display(3)] token A = "a"; S = A;"#, &["`3`", "takes a string"]);
}

#[test]
fn keywords_in_any_case() {
    let names = r#"skip " "; token Name = r"[a-zA-Z]+";"#;
    let one = plan(&format!(r#"{names} #[ignore_case] token Begin = "begin"; S = "BEGIN" Name "end";"#));
    takes(&one, &["bEgIn beginx end"], &["begin BEGIN end", "begin x END"]);
    let all = plan(&format!(r#"#![ignore_case] {names} S = "if" Name "IF" "+";"#));
    takes(&all, &["If x iF +"], &["if IF if +"]);
}

#[test]
fn soft_keywords_are_names_too() {
    let soft = format!(r#"{NAMES} #[soft] token From = "from";"#);
    for method in ["descent", "precedence"] {
        let plan = plan(&format!(r#"#![method({method})] {soft} S = "from" Name ";" | Name "=" "if";"#));
        takes(&plan, &["from from;", "from x;", "from = if"], &["x from;", "from if;"]);
        assert_eq!(run(&plan, "from ;"), r#"expected Name or "=", found ";""#);
    }
    assert_eq!(run(&plan(&format!("{soft} S = Name From;")), "x x"), r#"expected "from", found "x""#);
    takes(&plan(&format!(r#"{soft} S = #[prefer] From | Name;"#)), &["from", "x"], &[]);
    says(r#"#[soft] token From = "from"; S = From;"#, &["no pattern token matches"]);
    says(r#"#[soft] token N = r"n+"; S = N;"#, &["only a literal"]);
}

#[test]
fn instances_are_shared_named_and_typed() {
    let plan = plan(&format!(
        r#"{NAMES} Parens<T> -> T = "(" T ")"; List<T, Sep> -> Vec<T> = T* % Sep;
        Pair<A, B> -> (A, x::A, B) = a:A b:B => {{ todo!() }};
        Nest<T> = T | "[" Nest<T> "]";
        N -> u8 = "1" => {{ 1 }};
        pub S = List<Parens<N>, ","> ";" Parens<N> Parens<"x"> Pair<(N ":" Name)?, N> Nest<"!">;"#
    ));
    takes(&plan, &["(1),(1); (1) (x) 1:a 1 [[!]]", ";(1)(x)1!"], &[";(x)(x)1!"]);
    let instances = plan.grammar().rules[2..].iter();
    let found = instances.map(|it| format!("{} {}", it.name.text, it.ty.as_ref().map_or("-", |ty| &ty.text)));
    let wanted = [
        "Parens<N> u8",
        r#"List<Parens<N>, ","> Vec<u8>"#,
        r#"Parens<"x"> &'input str"#,
        r#"Pair<(N ":" Name)?, N> (Option<(u8, &'input str)>, x::A, u8)"#,
        r#"Nest<"!"> -"#,
    ];
    assert_eq!(found.collect::<Vec<_>>(), wanted);
}

#[test]
fn mistakes_in_rules_with_parameters() {
    let parens = r#"P<T> = "(" T ")";"#;
    says(&format!(r#"{parens} S = P<"a", "b">;"#), &["takes 1 argument", "`P<T>`"]);
    says(&format!("{parens} S = P;"), &["takes 1 argument"]);
    says(&format!(r#"{parens} S = "a";"#), &["`P` is never used"]);
    says(&format!(r#"{parens} S = P<"a" "b">;"#), &["expected `,` or `>`"]);
    says(r#"S = A<"a">; A = "a";"#, &["takes no arguments"]);
    says(r#"S = Lst<"a">; List<T> = T;"#, &["`Lst`", "did you mean `List`"]);
    says(r#"pub A<T> = T; S = A<"a">;"#, &["entry point"]);
    says(r#"A<T, T> = T; S = A<"a", "b">;"#, &["defined twice"]);
    says(r#"A<T> -> T = T; S = A<("a" => { 1 })>;"#, &["is not known"]);
    says(r#"A<T> = T Gone; S = "a";"#, &["`Gone` is not defined"]);
    for body in ["T Gone", "#[wrong] T", "T? T?", "T => { 1 }"] {
        says(&format!(r#"A<T> = {body}; S = A<"a"> A<"b"> A<"c">;"#), &[]);
    }
    for (growth, limit) in [("P<T>", "max_nesting"), ("(T T)", "max_instance_size"), ("(T)", "max_nesting")] {
        says(&format!(r#"{parens} A<T> = P<T> | A<{growth}>; S = A<"a">;"#), &[limit, "unchanged"]);
    }
    says(&format!("{parens} S = {}\"a\"{};", "P<".repeat(5000), ">".repeat(5000)), &["max_nesting"]);
}

#[test]
fn imports_count_once_and_offer_without_warnings() {
    let base = format!(r#"import "main"; {NAMES} token Spare = r"\d"; fragment F = "f"; pub Idle = "idle";"#);
    let (plan, messages) = build(&[
        ("main", r#"import "left"; import "right"; skip " "; S = Left Right<Name>; End = ";";"#),
        ("left", r#"import "base"; pub Left = "<" Name;"#),
        ("right", r#"import "base"; Right<T> = T End;"#),
        ("base", &base),
    ]);
    assert_eq!(messages, [""; 0]);
    let plan = plan.unwrap();
    assert_eq!(plan.grammar().entries.len(), 1);
    takes(&plan, &["< a idle;"], &["< a", "idle"]);
}

#[test]
fn messages_are_in_the_file_at_fault() {
    let messages = build(&[("main", r#"import "lib"; S = A;"#), ("lib", "A = Gone; S = A;")]).1;
    assert!(messages[0].starts_with("lib `Gone`") && messages[1].starts_with("lib `S`"), "{messages:?}");
    says(r#"import "none"; S = A;"#, &[r#"main `"none"`: cannot import"#]);
    says("import none; S = A;", &["a path in quotes"]);
}
