//! `fl_gen::Builder`, called directly.

use std::fs;
use std::time::SystemTime;

use fl_gen::{Builder, Error, Limit};
use tempfile::TempDir;

fn builder(text: impl AsRef<[u8]>) -> (TempDir, Builder) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.v2.fl"), text).unwrap();
    let builder = Builder::new(folder.path().join("g.v2.fl")).cargo_directives(false);
    let builder = builder.out_dir(folder.path().join("out"));
    (folder, builder)
}

#[test]
fn the_code_is_the_same_on_every_run_and_in_every_folder() {
    let text = include_str!("../../grammars/features.fl");
    let code = |text: &str| builder(text).1.generate().unwrap().code;
    assert_eq!(code(text), code(text));
    assert_eq!(code(text), code(&text.replace('\n', "\r\n")));
    assert!(!code(text).contains("unsafe"));
}

#[test]
fn the_file_is_written_only_when_it_changes_and_never_on_an_error() {
    let (folder, builder) = builder("S = \"a\";");
    let path = builder.try_build().unwrap();
    assert_eq!(path, folder.path().join("out/g.v2.rs"));
    assert_eq!(fs::read_to_string(&path).unwrap(), builder.generate().unwrap().code);
    fs::File::options().write(true).open(&path).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    let rewritten = |text: &str| {
        fs::write(folder.path().join("g.v2.fl"), text).unwrap();
        (
            builder.try_build().is_ok(),
            fs::metadata(&path).unwrap().modified().unwrap() != SystemTime::UNIX_EPOCH,
        )
    };
    assert_eq!(rewritten("S = \"a\"; // the same"), (true, false));
    assert_eq!(rewritten("S = T;"), (false, false));
    assert_eq!(rewritten("S = \"b\";"), (true, true));
    assert_eq!(fs::read_dir(folder.path().join("out")).unwrap().count(), 1);
}

#[test]
fn warnings_can_be_denied_and_limits_overridden() {
    let (_folder, builder) = builder(r#"#![max_k(2)] S = "a" "b" | A "c"; A = "a"; Spare = "a";"#);
    assert_eq!(builder.generate().unwrap().warnings.diagnostics().next().unwrap().code(), "unreachable-rule");
    for (builder, code) in
        [(builder.clone().deny_warnings(true), "denied-warnings"), (builder.limit(Limit::K, 1), "conflict")]
    {
        let Err(Error::Grammar(report)) = builder.generate() else { panic!("no {code}") };
        assert!(report.to_string().contains(&format!("error[{code}]")), "{report}");
    }
}

#[test]
fn a_huge_file_is_refused_unless_its_head_raises_the_limit() {
    let (folder, importing) = builder("import \"huge.fl\"; S = \"a\";");
    let huge = folder.path().join("huge.fl");
    fs::File::create(&huge).unwrap().set_len(1 << 30).unwrap();
    for builder in [importing, Builder::new(huge)] {
        assert!(builder.generate().unwrap_err().to_string().contains("max_file_size"));
    }
    let padded = format!("#![max_file_size(99000)] S = \"a\"; //{}", "é".repeat(20_000));
    assert!(builder(&padded).1.generate().is_ok());
    assert!(builder(padded.replace("99000", "30000")).1.generate().is_err());
}

#[test]
fn trouble_with_files_names_the_file() {
    let message = |builder: Builder| builder.cargo_directives(false).try_build().unwrap_err().to_string();
    assert!(message(Builder::new("missing.fl")).starts_with("cannot read `missing.fl`"));
    let (_folder, latin) = builder(b"S = ;\n// \xe9");
    assert!(message(latin).contains("line 2 is not UTF-8"));
    let (folder, builder) = builder("S = \"a\";");
    assert!(message(builder.clone().out_file(folder.path())).starts_with("cannot write"));
    assert!(message(builder.out_file(folder.path().join("g.v2.fl"))).ends_with("it is the grammar file"));
}

#[test]
fn names_that_a_tree_cannot_have_are_refused() {
    for (text, message) in [
        ("use std::fmt::{self, Error};\nError = \"a\";", "the syntax tree has its own `Error`"),
        ("use a::B as Visitor;\nS = \"a\";", "the syntax tree has its own `Visitor`"),
        ("use a::walk_s;\nS = \"a\";", "the syntax tree has its own `walk_s`"),
        ("S = #[name(A)] \"a\" | #[name(A)] \"b\";", "two alternatives are named `A`"),
        ("S = #[name(Self)] \"a\" | \"b\";", "`name` takes a name that a variant can have"),
        ("S = \"a\" => { 1 };", "`S` has an action but no type"),
    ] {
        let error = builder(text).1.generate().unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
