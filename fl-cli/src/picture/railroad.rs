//! Railroad diagrams of rules as they were written. A rule's name links to its diagram.

use fl_core::grammar::{Alternative, Count, Expr, ExprKind, Grammar, RuleId};
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Terminal, VerticalGrid,
};

use super::svg::OWN_COLOURS;
use super::visible;

/// How a diagram looks: it draws in the colour of the text around it.
pub(crate) const STYLE: &str = "\
svg.railroad path, svg.railroad rect { fill: none; stroke: currentColor; stroke-width: 1.5px }
svg.railroad rect.railroad_canvas { stroke: none }
svg.railroad .terminal rect { fill: #8883 }
svg.railroad a rect { pointer-events: all }
svg.railroad text { font: 13px monospace; text-anchor: middle; fill: currentColor }
svg.railroad text.comment { font: bold 11.5px monospace }
";

type Track = Box<dyn Node>;

/// The id that links to a rule lead to.
pub(crate) fn anchor(rule: RuleId) -> String {
    format!("rule-{}", rule.index())
}

/// One picture of `rules`, each after its name.
pub(crate) fn svg(grammar: &Grammar, rules: &[RuleId]) -> String {
    let named = |&rule: &RuleId| {
        let name = Comment::new(visible(&grammar.rule(rule).name.text));
        let mut line = Sequence::<Track>::new(vec![Box::new(name), track(grammar, rule)]);
        line.attr("id".to_owned()).or_insert(anchor(rule));
        line
    };
    let mut diagram = sized(VerticalGrid::new(rules.iter().map(named).collect()));
    diagram.add_css(STYLE);
    diagram.add_css(OWN_COLOURS);
    format!("{diagram}\n")
}

/// The picture of one rule, for a page that has [`STYLE`] and every rule's [`anchor`].
pub(crate) fn inline_svg(grammar: &Grammar, rule: RuleId) -> String {
    sized(track(grammar, rule)).to_string()
}

/// For each rule, the other rules that name it.
pub(crate) fn users(grammar: &Grammar) -> Vec<Vec<RuleId>> {
    let mut users = vec![Vec::new(); grammar.rules.len()];
    let items =
        |alternatives| <[Alternative]>::iter(alternatives).flat_map(|it| &it.items).map(|it| &it.expr);
    for user in (0..grammar.rules.len()).map(RuleId::new) {
        let mut pending: Vec<&Expr> = items(&grammar.rule(user).alternatives).collect();
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::Rule(rule) if *rule != user && users[rule.index()].last() != Some(&user) => {
                    users[rule.index()].push(user);
                }
                ExprKind::Group(alternatives) => pending.extend(items(alternatives)),
                ExprKind::Repeat(repeat) => {
                    pending.push(&repeat.item);
                    pending.extend(repeat.separator.as_ref().map(|it| -> &Expr { &it.expr }));
                }
                _ => {}
            }
        }
    }
    users
}

fn sized<N: Node>(root: N) -> Diagram<N> {
    let mut diagram = Diagram::new(root);
    let size = diagram.compute_geometry();
    diagram.attr("width".to_owned()).or_insert(size.width.to_string());
    diagram.attr("height".to_owned()).or_insert(size.height.to_string());
    diagram
}

fn track(grammar: &Grammar, rule: RuleId) -> Track {
    let body = choice(grammar, &grammar.rule(rule).alternatives);
    Box::new(Sequence::<Track>::new(vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)]))
}

fn choice(grammar: &Grammar, alternatives: &[Alternative]) -> Track {
    let sequence = |alternative: &Alternative| -> Track {
        match &alternative.items[..] {
            [] => Box::new(Empty),
            items => Box::new(Sequence::new(items.iter().map(|it| element(grammar, &it.expr)).collect())),
        }
    };
    match alternatives {
        [] => Box::new(Comment::new("∅".to_owned())),
        [only] => sequence(only),
        _ => Box::new(Choice::new(alternatives.iter().map(sequence).collect())),
    }
}

/// The readers limit how deeply expressions nest, and so this recursion.
fn element(grammar: &Grammar, expr: &Expr) -> Track {
    let terminal = |token| Box::new(Terminal::new(visible(&grammar.token(token).notation())));
    match &expr.kind {
        ExprKind::Token(token) => terminal(*token),
        ExprKind::Rule(rule) => {
            let name = NonTerminal::new(visible(&grammar.rule(*rule).name.text));
            Box::new(Link::new(name, format!("#{}", anchor(*rule))))
        }
        ExprKind::Group(alternatives) => match grammar.as_token(expr) {
            Some(token) => terminal(token),
            None => choice(grammar, alternatives),
        },
        ExprKind::Repeat(repeat) => {
            let mut track = element(grammar, &repeat.item);
            if repeat.count != Count::Optional {
                let separator = repeat.separator.as_ref();
                let back = separator.map_or(Box::new(Empty) as Track, |it| element(grammar, &it.expr));
                track = Box::new(Repeat::new(track, back));
                if let Some(separator) = separator.filter(|it| it.trailing) {
                    let last = Box::new(Optional::new(element(grammar, &separator.expr)));
                    track = Box::new(Sequence::<Track>::new(vec![track, last]));
                }
            }
            if repeat.count == Count::OneOrMore { track } else { Box::new(Optional::new(track)) }
        }
        _ => Box::new(Comment::new("…".to_owned())),
    }
}
