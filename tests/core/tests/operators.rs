//! Precedence climbing against the shunting-yard algorithm, and the checks on operators.

use fl_core::tree::{Node, NodeKind};
use fl_core_tests::read::try_plan;
use fl_core_tests::rng::Rng;

fn bracketed(node: Node<'_>, input: &str) -> String {
    match node.kind() {
        NodeKind::Rule(_) => {
            format!("({})", node.children().map(|it| bracketed(it, input)).collect::<String>())
        }
        _ => input[node.span()].to_string(),
    }
}

#[derive(Clone, Copy)]
struct Operator {
    sign: char,
    fixity: &'static str,
    level: usize,
}

/// Dijkstra's algorithm, on a well-formed input. `Err` holds the offset of a barred operator.
fn shunting_yard(table: &[Operator], input: &str) -> Result<String, usize> {
    fn reduce(operator: Operator, values: &mut Vec<String>) {
        let right = values.pop().unwrap();
        let left = if operator.fixity == "prefix" { String::new() } else { values.pop().unwrap() };
        values.push(format!("({left}{}{right})", operator.sign));
    }
    let (mut values, mut waiting) = (Vec::new(), Vec::<Operator>::new());
    for (at, sign) in input.char_indices() {
        let Some(&next) = table.iter().find(|it| it.sign == sign) else {
            values.push("(x)".to_string());
            continue;
        };
        let groups_right = table.iter().any(|it| it.level == next.level && it.fixity == "right");
        let binds_first =
            |top: &mut Operator| top.level > next.level || top.level == next.level && !groups_right;
        while let Some(top) = waiting.pop_if(|top| next.fixity != "prefix" && binds_first(top)) {
            if top.level == next.level && [top.fixity, next.fixity] == ["nonassoc"; 2] {
                return Err(at);
            }
            reduce(top, &mut values);
        }
        if next.fixity == "postfix" {
            let operand = values.pop().unwrap();
            values.push(format!("({operand}{sign})"));
        } else {
            waiting.push(next);
        }
    }
    waiting.into_iter().rev().for_each(|operator| reduce(operator, &mut values));
    Ok(values.concat())
}

#[test]
fn random_operator_tables_give_the_trees_of_the_shunting_yard() {
    let (mut rng, mut compared) = (Rng::new(1), 0);
    for _ in 0..400 {
        let fixities = ["left", "right", "nonassoc", "prefix", "postfix"];
        let draw = |sign| Operator { sign, fixity: fixities[rng.below(5)], level: rng.below(5) };
        let table: Vec<Operator> = "abcde".chars().map(draw).collect();
        let alternative = |&Operator { sign, fixity, level }: &Operator| {
            let (left, right) =
                (if fixity == "prefix" { "" } else { "E" }, if fixity == "postfix" { "" } else { "E" });
            format!("#[{fixity}({level})] {left} \"{sign}\" {right} | ")
        };
        let text = format!("E = {} \"x\";", table.iter().map(alternative).collect::<String>());
        let (plan, diagnostics) = try_plan(&text);
        let Some(plan) = plan else {
            assert!(diagnostics.iter().all(|it| it.message.starts_with("level")), "{text}");
            continue;
        };
        for _ in 0..30 {
            let mut input = String::new();
            let mut has_operand = false;
            for operator in (0..9).map(|_| table[rng.below(5)]) {
                if operator.fixity == "prefix" && has_operand {
                    continue;
                }
                if operator.fixity != "prefix" && !has_operand {
                    input.push('x');
                }
                input.push(operator.sign);
                has_operand = operator.fixity == "postfix";
            }
            input.extend((!has_operand).then_some('x'));
            let tree = plan.parse(plan.grammar().entries[0], input.as_bytes());
            let found = tree.map(|tree| bracketed(tree.root(), &input)).map_err(|error| error.span().start);
            assert_eq!(found, shunting_yard(&table, &input), "{text}\n{input}");
            compared += 1;
        }
    }
    assert!(compared > 2000, "{compared}");
}

#[test]
fn plain_left_recursion_leans_left() {
    let plan = try_plan(r#"S = S "+" P | S "!" | P; P = P "x" | ;"#).0.unwrap();
    let tree = plan.parse(plan.grammar().entries[0], b"x+xx!").unwrap();
    assert_eq!(bracketed(tree.root(), "x+xx!"), "((((()x))+((()x)x))!)");
}

#[test]
fn faulty_operators_get_one_error_each() {
    let cases = [
        (r#"E = E "+" E | "x";"#, "`E` is ambiguous: no lookahead can tell where it ends"),
        (r#"E = #[left(1)] E "+" E | "-" E | "x";"#, "`E` is ambiguous"),
        (r#"S = E ("-" E)*; E = #[left(1)] E "-" E | "x";"#, "`E` is ambiguous"),
        (r#"E = #[left(1)] E "+" E | #[left(2)] E "+" E | "x";"#, "`E` is ambiguous"),
        (r#"E = #[left(1)] E "+" E | E "!" | "x";"#, "this operator has no precedence"),
        (r#"E = #[left(1)] E "!" | "x";"#, "a `left` operator must begin and end with `E`"),
        (r#"E = #[left(1)] E "+" E | #[right(1)] E "^" E | "x";"#, "level 1 has both"),
        (r#"E = "x" (#[prefix(1)] "-" E | "y");"#, "an operator cannot stand inside a group"),
        (r#"E = E | "x";"#, "this alternative derives its own rule"),
        (r#"A = B "x" | "y"; B = A "z";"#, "`A` is left-recursive: A → B → A"),
        (r#"A = "a"? A "x" | "y";"#, "`A` is left-recursive: A → A"),
    ];
    for (text, message) in cases {
        let (_, diagnostics) = try_plan(text);
        assert!(
            diagnostics.len() == 1 && diagnostics[0].message.starts_with(message),
            "{text}\n{diagnostics:#?}"
        );
    }
}
