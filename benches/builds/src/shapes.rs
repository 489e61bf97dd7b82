//! Grammars of any size, in the shapes that large grammars have. Their tokens grow with their rules.

pub struct Shape {
    pub name: &'static str,
    /// A grammar with about this many rules.
    pub grammar: fn(usize) -> String,
}

/// The type of a rule that builds nothing. A rule with no type gets a generated one.
const UNIT: &str = " -> ()";

pub const ALL: [Shape; 9] = [
    Shape { name: "statements", grammar: |rules| statements(rules, UNIT, "") },
    Shape { name: "statements-k2", grammar: |rules| statements(rules, UNIT, r#""create""#) },
    Shape { name: "statements-tree", grammar: |rules| statements(rules, "", "") },
    Shape { name: "statements-lossless", grammar: |rules| "#![lossless]\n".to_owned() + &statements(rules, UNIT, "") },
    Shape { name: "chain", grammar: |rules| chain(rules, UNIT) },
    Shape { name: "chain-tree", grammar: |rules| chain(rules, "") },
    Shape { name: "mutual", grammar: |rules| mutual(rules, UNIT) },
    Shape { name: "mutual-tree", grammar: |rules| mutual(rules, "") },
    Shape { name: "shift-reduce", grammar: shift_reduce },
];

const TOKENS: &str = r#"skip r"[ \t\r\n]+";
token Name = r"[a-z_][a-z0-9_]*";
token Number = r"[0-9]+";
"#;

/// A keyword of five letters, which differs for each `index`.
fn keyword(index: usize) -> String {
    let code = index * 1_000_003 % 26_usize.pow(5);
    let letters: String = (0..5).map(|place| char::from(b'a' + (code / 26_usize.pow(place) % 26) as u8)).collect();
    format!("\"{letters}\"")
}

fn grammar(head: &str, count: usize, rules: impl Fn(usize) -> String) -> String {
    format!("{head}\n{TOKENS}{}", (0..count).map(|index| rules(index) + "\n").collect::<String>())
}

fn any_statement(count: usize) -> String {
    (0..count).map(|index| format!("\n    | Statement{index}")).collect()
}

/// Like SQL: each kind of statement has `prefix`, a keyword, options and a body, over common expressions.
fn statements(rules: usize, ty: &str, prefix: &str) -> String {
    let head = format!(
        r#"pub Program{ty} = Statement*;
Statement{ty} = {};
Expr{ty} = #[left(1)] Expr "+" Expr | #[left(2)] Expr "*" Expr | Name | Number | "(" Expr ")";"#,
        any_statement(rules / 3)
    );
    grammar(&head, rules / 3, |i| {
        let (opening, option) = (keyword(2 * i), keyword(2 * i + 1));
        format!(
            r#"Statement{i}{ty} = {prefix} {opening} Name ("with" Setting{i}+ % ",")? Body{i};
Setting{i}{ty} = {option} "=" Expr | "default" Name;
Body{i}{ty} = "{{" Statement* "}}" | ("as" Expr)? ";";"#
        )
    })
}

/// Levels of operators, each of which calls the next. What may follow a level grows with its depth.
fn chain(rules: usize, ty: &str) -> String {
    let head = format!("pub Start{ty} = Level0;\nLevel{rules}{ty} = Name | Number | \"(\" Level0 \")\";");
    grammar(&head, rules, |i| format!("Level{i}{ty} = Level{next} ({} Level{next})*;", keyword(i), next = i + 1))
}

/// Every rule reaches every other.
fn mutual(rules: usize, ty: &str) -> String {
    grammar(&format!("pub Start{ty} = Item0;"), rules, |i| {
        let [next, far, other] = [i + 1, 7 * i + 3, 13 * i + 5].map(|index| index % rules);
        format!(r#"Item{i}{ty} = {} Item{next} | "[" Item{far}* % "," "]" | Name ("=" Item{other})? | Number;"#, keyword(i))
    })
}

/// Statements again, as a precedence grammar.
fn shift_reduce(rules: usize) -> String {
    let head = format!(
        r#"#![method(precedence)]
pub Program -> () = Statement+;
Statement -> () = {};
Sum -> () = Sum "+" Atom | Atom;
Atom -> () = Number | "(" Sum ")";"#,
        any_statement(rules / 2)
    );
    grammar(&head, rules / 2, |i| {
        let (opening, option) = (keyword(2 * i), keyword(2 * i + 1));
        format!("Statement{i} -> () = {opening} Name Setting{i} \";\";\nSetting{i} -> () = {option} \"=\" Sum | {option} Name;")
    })
}
