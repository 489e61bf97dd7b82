//! From a [`Grammar`] to a [`Bnf`] and back.
//!
//! Each choice that EBNF leaves to the parser becomes exactly one helper nonterminal, and lists
//! recurse on the right. A top-down parser so meets the same choices with the same text after them,
//! which is why the plain grammar is LL(k) exactly when the EBNF is.
//!
//! | EBNF | Stands for | Helpers |
//! | --- | --- | --- |
//! | `(x \| y)` | `G` | `G -> x \| y` |
//! | `x?` | `O` | `O -> x \| ε` |
//! | `x*`, `x+` | `L`, `x L` | `L -> x L \| ε` |
//! | `x* % s`, `x+ % s` | `L`, `x T` | `L -> x T \| ε`, `T -> s x T \| ε` |
//! | `x* %% s`, `x+ %% s` | `L`, `x T` | `L -> x T \| ε`, `T -> s L \| ε` |

use super::{Bnf, NonterminalId, Symbol, TerminalId};
use crate::Span;
use crate::grammar::{
    Alternative, Count, Expr, ExprKind, Grammar, Item, Name, Pattern, Repeat, Rule, RuleId, Token, TokenId,
};

impl Bnf {
    /// The plain form of a grammar.
    ///
    /// Rule `i` becomes nonterminal `i`; helpers such as `Array_list` come after the rules. Every
    /// token but the skips becomes a terminal, named by [`Token::symbol`], or by
    /// [`Token::describe`] where that name is taken. Several entries are
    /// joined by a new start symbol.
    pub fn from_grammar(grammar: &Grammar) -> Self {
        let mut bnf = Bnf::without_symbols();
        for (index, rule) in grammar.rules.iter().enumerate() {
            bnf.fresh_nonterminal(&rule.name.text);
            bnf.nonterminals[index].rule = Some(RuleId::new(index));
            bnf.nonterminals[index].span = Some(rule.name.span);
        }
        let terminals = add_terminals(&mut bnf, grammar);
        let mut lowering = Lowering { bnf, terminals, rule: "" };
        for (index, rule) in grammar.rules.iter().enumerate() {
            lowering.rule = &rule.name.text;
            lowering.define(NonterminalId::new(index), &rule.alternatives);
        }
        let mut bnf = lowering.bnf;
        let entries: Vec<_> = grammar.entries.iter().map(|rule| NonterminalId::new(rule.index())).collect();
        match entries[..] {
            [entry] => bnf.set_start(entry),
            [] if !grammar.rules.is_empty() => bnf.set_start(NonterminalId::new(0)),
            _ => {
                bnf.start = bnf.fresh_nonterminal("Start");
                for &entry in &entries {
                    bnf.add_production(bnf.start, vec![entry.into()], bnf.span(entry).unwrap_or_default());
                }
                bnf.entries = entries;
            }
        }
        bnf
    }

    /// The same grammar as a [`Grammar`] with default limits.
    ///
    /// Terminal `i` becomes token `i`, whose literal text is the terminal's name. Nonterminal `i`
    /// becomes rule `i`, whose alternatives are its [productions](Self::productions_of) in order.
    #[cfg(feature = "classes")]
    pub fn to_grammar(&self) -> Grammar {
        let mut grammar = Grammar::new();
        let mut first_use = vec![Span::default(); self.terminals.len()];
        for production in self.productions().iter().rev() {
            for terminal in production.rhs.iter().filter_map(|symbol| symbol.terminal()) {
                first_use[terminal.index()] = production.span;
            }
        }
        for (terminal, span) in self.terminals.iter().zip(first_use) {
            grammar.add_token(Token::new(Pattern::Literal(terminal.name.clone()), span));
        }
        for lhs in self.nonterminals() {
            let alternatives = self.productions_of(lhs).iter().map(|&id| {
                let production = self.production(id);
                let items = production.rhs.iter().map(|&symbol| item(symbol, production.span));
                Alternative::new(items.collect(), production.span)
            });
            let name = Name::new(self.name(lhs), self.span(lhs).unwrap_or_default());
            grammar.add_rule(Rule::new(name, alternatives.collect()));
        }
        grammar.entries = self.entries.iter().map(|entry| RuleId::new(entry.index())).collect();
        grammar
    }
}

fn item(symbol: Symbol, span: Span) -> Item {
    let kind = match symbol {
        Symbol::Terminal(id) => ExprKind::Token(TokenId::new(id.index())),
        Symbol::Nonterminal(id) => ExprKind::Rule(RuleId::new(id.index())),
    };
    Expr::new(kind, span).into()
}

/// Adds the terminals, and gives the terminal of each token. A declared name is never taken from its owner.
fn add_terminals(bnf: &mut Bnf, grammar: &Grammar) -> Vec<Option<TerminalId>> {
    let declared: rustc_hash::FxHashSet<&str> =
        grammar.tokens.iter().filter_map(|token| token.name.as_deref()).collect();
    let mut terminals = vec![None; grammar.tokens.len()];
    for (index, token) in grammar.tokens.iter().enumerate().filter(|(_, token)| !token.skip) {
        let symbol = token.symbol();
        let clashes = bnf.is_taken(symbol) || (token.name.is_none() && declared.contains(symbol));
        let name = if clashes { bnf.fresh_name(&token.notation()) } else { symbol.to_owned() };
        let terminal = bnf.terminal(&name);
        bnf.terminals[terminal.index()].token = Some(TokenId::new(index));
        terminals[index] = Some(terminal);
    }
    terminals
}

/// Recurses on brackets only, which `Limit::Nesting` bounds.
struct Lowering<'g> {
    bnf: Bnf,
    terminals: Vec<Option<TerminalId>>,
    /// The rule that helpers are named after.
    rule: &'g str,
}

impl Lowering<'_> {
    fn helper(&mut self, kind: &str, span: Span) -> NonterminalId {
        let id = self.bnf.fresh_nonterminal(&format!("{}_{kind}", self.rule));
        self.bnf.nonterminals[id.index()].span = Some(span);
        id
    }

    fn define(&mut self, lhs: NonterminalId, alternatives: &[Alternative]) {
        for alternative in alternatives {
            let rhs = self.sequence(alternative);
            self.bnf.add_production(lhs, rhs, alternative.span);
        }
    }

    /// Adds `lhs -> rhs | ε`.
    fn define_optional(&mut self, lhs: NonterminalId, rhs: &[&[Symbol]], span: Span) {
        self.bnf.add_production(lhs, rhs.concat(), span);
        self.bnf.add_production(lhs, Vec::new(), span);
    }

    fn sequence(&mut self, alternative: &Alternative) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for item in &alternative.items {
            symbols.extend(self.expr(&item.expr));
        }
        symbols
    }

    fn expr(&mut self, expr: &Expr) -> Vec<Symbol> {
        match &expr.kind {
            ExprKind::Token(token) => match self.terminals[token.index()] {
                Some(terminal) => vec![terminal.into()],
                // A skip never reaches the parser, so it is a symbol that derives nothing.
                None => vec![self.helper("skip", expr.span).into()],
            },
            ExprKind::Rule(rule) => vec![NonterminalId::new(rule.index()).into()],
            ExprKind::Group(alternatives) if alternatives.len() == 1 => self.sequence(&alternatives[0]),
            ExprKind::Group(alternatives) => {
                let group = self.helper("group", expr.span);
                self.define(group, alternatives);
                vec![group.into()]
            }
            ExprKind::Repeat(repeat) => self.repeat(repeat, expr.span),
        }
    }

    /// One symbol for an expression that is written twice, so that nesting cannot double the size.
    fn single_symbol(&mut self, expr: &Expr) -> Symbol {
        let symbols = self.expr(expr);
        if let [symbol] = symbols[..] {
            return symbol;
        }
        let item = self.helper("item", expr.span);
        self.bnf.add_production(item, symbols, expr.span);
        item.into()
    }

    fn repeat(&mut self, repeat: &Repeat, span: Span) -> Vec<Symbol> {
        let required = repeat.count == Count::OneOrMore;
        if repeat.count == Count::Optional {
            let (option, item) = (self.helper("opt", span), self.expr(&repeat.item));
            self.define_optional(option, &[&item], span);
            return vec![option.into()];
        }
        let Some(separator) = &repeat.separator else {
            let list = self.helper("list", span);
            let item =
                if required { vec![self.single_symbol(&repeat.item)] } else { self.expr(&repeat.item) };
            self.define_optional(list, &[&item, &[list.into()]], span);
            return if required { vec![item[0], list.into()] } else { vec![list.into()] };
        };
        let list = (!required || separator.trailing).then(|| self.helper("list", span));
        let tail = self.helper("tail", span);
        let items = [self.single_symbol(&repeat.item), tail.into()];
        let between = self.expr(&separator.expr);
        if let Some(list) = list {
            self.define_optional(list, &[&items], span);
        }
        match list {
            Some(list) if separator.trailing => self.define_optional(tail, &[&between, &[list.into()]], span),
            _ => self.define_optional(tail, &[&between, &items], span),
        }
        match list {
            Some(list) if !required => vec![list.into()],
            _ => items.to_vec(),
        }
    }
}
