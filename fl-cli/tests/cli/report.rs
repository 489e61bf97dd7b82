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

/// The part of a page from one text to the next.
fn part<'a>(page: &'a str, from: &str, to: &str) -> &'a str {
    page.split_once(from).expect(from).1.split_once(to).expect(to).0
}

#[test]
fn each_kind_of_conflict_has_an_example_and_trees() {
    let page = fl_with(&["report", "-"], "E -> E + E | a\n").exits(0).stdout;
    for (from, to, example, trees) in [
        ("<h3>Ambiguity", "<h3>", "a + a + a", 2),
        ("<h3>LL(1)", "<h3>", "<td>• a<", 2),
        ("<h3>LALR(1)", "<h3>", "<td>a + a • +<", 2),
        ("<h3>Precedence", "</section>", "<td>E + E • + E<", 4),
    ] {
        let part = part(&page, from, to);
        assert!(part.contains(example) && part.matches("<svg").count() == trees, "{from}{part}");
    }
}

#[test]
fn the_precedence_of_a_yacc_file_is_applied() {
    let run = fl_with(&["report", "-", "--from", "yacc"], "%left '+'\n%%\ne: e '+' e | 'a';\n").exits(0);
    run.prints("With the declared precedence, the LALR(1) table has no conflict.");
}

#[test]
fn a_machine_has_its_diagram_and_no_tables() {
    for (kind, text) in [
        ("fa", "start p\naccept q\np a -> q\n"),
        ("pda", "start p\naccept q\np a ε -> q a\n"),
        ("tm", "start p\naccept q\np a -> q b R\n"),
        ("mealy", "start p\np a -> q / b\nq a -> q / a\n"),
    ] {
        let page = fl_with(&["report", "-", "--from", kind], text).exits(0).stdout;
        assert!(part(&page, "id=\"diagram\"", "</section>").contains(">q</text>") && !page.contains("FIRST"));
    }
}

#[test]
fn markup_stays_text_in_every_section() {
    let grammar = r#"pub S = S "</script><b>&\"" S | "a";"#;
    let page = fl_with(&["report", "-", "--from", "fl"], grammar).exits(0).stdout;
    assert!(!page.contains("</script") && !page.contains("<b>"));
    for id in ["classes", "conflicts", "rules", "follow", "precedence", "lexer"] {
        assert!(part(&page, &format!("id=\"{id}\""), "</section>").contains("&lt;b&gt;&amp;"), "{id}");
    }
}

#[test]
fn a_rule_links_to_those_that_use_it() {
    let page = fl_with(&["report", "-"], SUMS).exits(0).stdout;
    assert!(part(&page, "id=\"rule-1\"", "</figure>").contains("Used by <a href=\"#rule-0\">E</a>"));
}

#[test]
fn a_large_matrix_is_cut_to_its_conflicts() {
    let words: Vec<_> = (0..200).map(|index| format!("t{index}")).collect();
    let page =
        fl_with(&["report", "-"], format!("S -> {} E\nE -> E + E | a\n", words.join(" "))).exits(0).stdout;
    let matrix = part(&page, "id=\"precedence\"", "</section>");
    assert!(
        matrix.contains("120 of 204 symbols")
            && matrix.contains(">+</th>")
            && matrix.contains("<td class=\"bad\">")
    );
}

#[test]
fn large_trees_lose_the_context_that_they_share() {
    let chain: String = (0..20).map(|index| format!("A{index} -> A{}\n", index + 1)).collect();
    let page = fl_with(&["report", "-"], format!("{chain}A20 -> x E\nE -> E + E | a\n")).exits(0).stdout;
    let trees = part(&page, "<h3>Ambiguity", "<h3>");
    assert_eq!([">…<", ">A3<", ">a<"].map(|text| trees.matches(text).count()), [2, 0, 6]);
}
