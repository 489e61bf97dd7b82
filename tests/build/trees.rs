//! Parsers that build generated syntax trees for random grammars, and read their outlines with a visitor.

use fl_core::grammar::Method;
use fl_core::plan::Plan;
use fl_core::{Diagnostics, Limits, Sources};

use crate::random;

/// The items of a module whose `outline` function parses by the EBNF grammar of `seed`.
pub(crate) fn source(seed: u64, method: Method) -> String {
    let rules = random::grammar(seed, false).replace(" -> ()", "");
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add(format!("seed{seed}.fl"), format!("#![method({})]\n{rules}", method.name()));
    let grammar = fl_core::read::fl(&mut sources, file, &Limits::new(), &mut diagnostics).unwrap();
    let plan = Plan::build(grammar, &mut diagnostics).unwrap();
    let code = fl_gen::__private::module_source(&plan, &sources, &mut diagnostics).unwrap();
    let method = |index: usize| {
        let lifetime = if code.contains(&format!("node: &'tree R{index}<")) { "<'t>" } else { "" };
        format!(
            "fn visit_r{index}(&mut self, node: &'t R{index}{lifetime}) {{
                *self += \"R{index}(\";
                walk_r{index}(self, node);
                self.push(')');
            }}\n"
        )
    };
    let methods: String = (0..plan.grammar().rules.len()).map(method).collect();
    format!(
        "{code}
        impl<'t> Visitor<'t> for String {{
            {methods}
            fn visit_token(&mut self, text: &'t str) {{
                *self += &crate::compiled::Outline::outline(&text);
            }}
        }}

        pub(super) fn outline(input: &str) -> Result<String, fl_runtime::Error> {{
            let (tree, mut outline) = (parse_r0(input)?, String::new());
            let copy = tree.clone();
            assert_eq!(copy, tree);
            assert_eq!(&input[tree.span()], input.trim());
            outline.visit_r0(&copy);
            Ok(outline)
        }}\n"
    )
}
