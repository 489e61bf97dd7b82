//! `fl report` and `fl show railroad`.

use crate::support::fl_with;

const SUMS: &str = "E -> E + E | T\nT -> a | ( E )\n";

#[test]
fn the_verdicts_come_first_and_rules_are_linked() {
    let page = fl_with(&["report", "-"], SUMS).exits(0).stdout;
    let ids =
        ["classes", "conflicts", "rules", "rule-1", "first", "follow", "ll-table", "precedence", "lexer"];
    assert!(ids.map(|id| page.find(&format!("id=\"{id}\"")).expect(id)).is_sorted());
    assert!(page.contains("href=\"#rule-1\"") && page.contains("<td class=\"bad\">"));
}

#[test]
fn a_limit_stops_only_its_section() {
    let run = fl_with(&["report", "-", "--max-set-size", "20"], SUMS).exits(0);
    run.prints("Stopped at a limit").prints("--max-set-size").prints("id=\"rule-1\"");
}

#[test]
fn markup_stays_text() {
    for args in [&["report", "-"][..], &["show", "railroad", "-"]] {
        let text = fl_with(args, "S -> \"<script>\" S | a\n").exits(0).stdout;
        assert!(text.contains("&lt;script&gt;") && !text.contains("<script"), "{text}");
    }
}

#[test]
fn an_unknown_rule_is_named() {
    fl_with(&["show", "railroad", "-", "--rule", "X"], SUMS).exits(2).says("no rule `X`");
}
