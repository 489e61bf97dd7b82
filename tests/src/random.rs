//! Seeded random EBNF grammars, as `.fl` text.
//!
//! Few grammars drawn uniformly need more than one token of lookahead and are still LL(k), and
//! almost none needs left context. So alternatives often share a prefix, and some rules follow the
//! pattern of `grammars/context.fl`. Many of the grammars have conflicts; callers filter.

use crate::rng::Rng;

/// Literals, of which some share a first byte and one also matches a pattern.
const LITERALS: [&str; 8] = ["a", "b", "ab", "(", "<", "<=", "é", "if"];
/// Patterns, each with a text that no other token matches.
const PATTERNS: [(&str, &str); 2] = [("[0-9]+", "42"), ("[f-z]+", "iffy")];

/// A text that matches the pattern `pattern` of a random grammar.
pub fn text_of_pattern(pattern: &str) -> Option<&'static str> {
    PATTERNS.iter().find(|(known, _)| *known == pattern).map(|(_, text)| *text)
}

/// Whether `text` is the text of a literal of the random grammars.
pub fn is_literal(text: &str) -> bool {
    LITERALS.contains(&text)
}

/// The grammar of a seed. Its entry is `R0`, and spaces are skipped.
///
/// With `actions`, every rule gives its outline; see `compiled::Outline`. The language is the same.
pub fn grammar(seed: u64, actions: bool) -> String {
    let mut rng = Rng::new(seed);
    let mut tokens: Vec<String> = LITERALS.iter().map(|text| format!("{text:?}")).collect();
    tokens.extend(PATTERNS.iter().map(|(pattern, _)| format!("r{pattern:?}")));
    rng.shuffle(&mut tokens);
    tokens.truncate(3 + rng.below(3));
    let count = 1 + rng.below(4);
    let mut maker = Maker { rng, tokens, count, helpers: Vec::new(), actions };
    let mut rules: Vec<Choice> = (0..count).map(|rule| maker.rule(rule)).collect();
    rules.append(&mut maker.helpers);

    let import = if actions { "use crate::compiled::Outline;\n" } else { "" };
    let mut text = format!("#![max_k(4)]\n{import}skip \" \";\npub ");
    for (index, rule) in rules.iter().enumerate() {
        let name = format!("R{index}");
        let alternatives = maker.written(rule, &format!("{name}("), ")");
        let ty = if actions { " -> String" } else { " -> ()" };
        text += &format!("{name}{ty} =\n    | {};\n", alternatives.join("\n    | "));
    }
    text
}

type Sequence = Vec<String>;
type Choice = Vec<Sequence>;

struct Maker {
    rng: Rng,
    tokens: Vec<String>,
    /// How many rules any rule may call. The helpers are numbered after those.
    count: usize,
    helpers: Vec<Choice>,
    actions: bool,
}

impl Maker {
    fn rule(&mut self, rule: usize) -> Choice {
        let mut choice = if self.rng.one_in(5) { self.contextual() } else { self.choice(0) };
        if rule + 1 < self.count {
            // This keeps every rule reachable.
            let alternative = self.rng.below(choice.len());
            let at = self.rng.below(choice[alternative].len() + 1);
            choice[alternative].insert(at, format!("R{}", rule + 1));
        }
        choice
    }

    /// `p M y | q M x y` with `M = x | ε`: only the caller of `M` can tell whose `x` it is.
    fn contextual(&mut self) -> Choice {
        self.rng.shuffle(&mut self.tokens);
        let (p, q) = (self.tokens[0].clone(), self.tokens[1].clone());
        let (x, y) = (self.token(), self.item(1));
        let mut maybe = match self.rng.below(3) {
            0 => self.helper(vec![vec![x.clone()], vec![]]),
            1 => self.helper(vec![vec![format!("{x}?")]]),
            _ => self.helper(vec![vec![p.clone(), x.clone()], vec![p.clone()]]),
        };
        while self.rng.one_in(3) {
            let before = self.token();
            maybe = self.helper(vec![vec![before, maybe]]);
        }
        vec![vec![p, maybe.clone(), y.clone()], vec![q, maybe, x, y]]
    }

    fn helper(&mut self, choice: Choice) -> String {
        self.helpers.push(choice);
        format!("R{}", self.count + self.helpers.len() - 1)
    }

    fn choice(&mut self, depth: usize) -> Choice {
        let mut choice: Choice = Vec::new();
        for _ in 0..=self.rng.below(3 - depth.min(1)) {
            let mut items = Sequence::new();
            if let Some(previous) = choice.last().filter(|_| self.rng.one_in(3)) {
                items.extend(previous.iter().take(1 + self.rng.below(2)).cloned());
            } else if !self.rng.one_in(4) {
                items.push(self.token());
            }
            items.extend((0..self.rng.below(3)).map(|_| self.item(depth)));
            choice.push(items);
        }
        choice
    }

    fn item(&mut self, depth: usize) -> String {
        let primary = match self.rng.below(8) {
            0 | 1 => format!("R{}", self.rng.below(self.count)),
            2 | 3 if depth < 2 => {
                // The alternatives of a group must agree in type, so several need actions.
                match &self.choice(depth + 1)[..] {
                    [only] => format!("({})", only.join(" ")),
                    several => format!("(| {})", self.written(several, "", "").join(" | ")),
                }
            }
            _ => self.token(),
        };
        let count = *self.rng.pick(&["", "", "", "", "?", "*", "+"]);
        let separator = self.token();
        if matches!(count, "*" | "+") && separator.starts_with('"') && self.rng.one_in(2) {
            format!("{primary}{count} {} {separator}", self.rng.pick(&["%", "%%"]))
        } else {
            primary + count
        }
    }

    /// The text of each alternative. Its action puts the outlines of its items between two marks.
    fn written(&self, choice: &[Sequence], open: &str, close: &str) -> Vec<String> {
        let with_action = |items: &Sequence| {
            let labelled: String =
                items.iter().enumerate().map(|(at, item)| format!("v{at}:{item} ")).collect();
            let values: String = (0..items.len()).map(|at| format!(" + &v{at}.outline()")).collect();
            format!("{labelled}=> {{ String::from({open:?}){values} + {close:?} }}")
        };
        choice.iter().map(|items| if self.actions { with_action(items) } else { items.join(" ") }).collect()
    }

    fn token(&mut self) -> String {
        self.rng.pick(&self.tokens).clone()
    }
}
