//! A shift-reduce parser: one loop, with a piece of code for each symbol that can be on top.
//!
//! That code knows its symbol, so it tests the next token against one row of the matrix, or against
//! one value of f, and picks the handle by a `match` on the symbols below. The top symbol and its value
//! are pushed only when a token is shifted over them. The code of a nonterminal follows a labelled
//! block, so most reductions jump straight there with their value.
//!
//! A reduction is made only where the whole right side is on the stack, so what is accepted has a
//! derivation. Each step takes a token, shortens the stack or follows a unit rule, and those have no cycle.

mod reduction;
mod stacks;

use fl_core::bnf::{Bnf, NonterminalId, Symbol};
use fl_core::grammar::TokenId;
use fl_core::plan::detail::ShiftReduce;

use self::stacks::{Stacks, TEXTS};
use super::ALLOW;
use super::action::{Actions, type_of};
use super::state::{Kinds, emit_into_error, new_parser, open_parser, take};
use super::writer::{Writer, put};

/// The most blocks that are nested. Other nonterminals are reached through the head of the loop.
const MOST_BLOCKS: usize = 48;
/// The most tokens that are listed as ending a handle. With more, every token that is not shifted ends it, as
/// with precedence functions. Otherwise each kind of statement would list the keywords of all the others.
const MOST_LISTED: usize = 32;
/// The items that a stack holds before it allocates.
const SLOTS: usize = 64;
/// The most of those that the stacks of the rules' types have together, which bounds the parser's frame.
const MOST_VALUE_SLOTS: usize = 256;

pub(super) struct Parser<'a> {
    plan: &'a ShiftReduce,
    bnf: &'a Bnf,
    actions: &'a Actions<'a>,
    kinds: Kinds<'a>,
    stacks: Stacks<'a>,
    /// The useful nonterminals, each as far as possible before those that it is reduced to.
    order: Vec<NonterminalId>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(plan: &'a ShiftReduce, actions: &'a Actions<'a>) -> Self {
        let bnf = &plan.lowered().bnf;
        let (kinds, stacks) = (Kinds::new(actions.grammar), Stacks::new(plan.lowered(), actions));
        Self { plan, bnf, actions, kinds, stacks, order: reduction_order(plan) }
    }

    /// Writes the body of the entry point with this index.
    pub(super) fn emit_entry(&self, w: &mut Writer, index: usize) {
        new_parser(w, self.actions.grammar);
        put!(
            w,
            "match __Parser::run(&mut parser, {index}).and_then(|values| values.{index}) {{
                __rt::Some(value) => __rt::Ok(value),
                __rt::None => __rt::Err(parser.into_error({})),
            }}",
            self.plan.entry_state(index)
        );
    }

    /// Writes the parser, and returns how many places take each token.
    pub(super) fn emit(self, w: &mut Writer) -> Vec<usize> {
        open_parser(w, self.actions.grammar, "()");
        let explain = "into_lr_error(__bytes, __stop, &__table::LR, __entry, __table::NAMES";
        emit_into_error(w, self.actions.grammar, "__rt::lr::State", explain);
        self.open_function(w);
        let take_sites = self.emit_loop(w);
        w.line("}\n}");
        self.emit_tables(w);
        take_sites
    }

    /// Writes the head of the function and its variables.
    fn open_function(&self, w: &mut Writer) {
        let grammar = self.actions.grammar;
        w.line("/// Parses from the entry point with this index, whose value is the one that is given.");
        w.line("fn run(__p: &mut Self, __entry: __rt::usize) -> __rt::Option<(");
        for &entry in &grammar.entries {
            self.actions.quote(w, &type_of(grammar.rule(entry)), "__rt::Option<", ">,");
        }
        put!(
            w,
            ")> {{
            let mut __results = ({});
            let (mut __span, mut __height) = ((0usize, 0usize), 0usize);",
            "__rt::None,".repeat(grammar.entries.len()),
        );
        let text = format!("&'input {}", super::state::input_type(grammar));
        for (name, ty) in [
            ("__symbols", "__rt::usize"),
            ("__spans", "(__rt::usize, __rt::usize)"),
            ("__heights", "__rt::usize"),
            (&format!("__values{TEXTS}"), &text),
        ] {
            put!(w, "let mut {name} = <__rt::Room<{ty}, {SLOTS}> as ::core::default::Default>::default();");
            put!(w, "let mut {name} = __rt::Stack::new(&mut {name});");
        }
        let slots = SLOTS.min(MOST_VALUE_SLOTS / self.stacks.typed.len().max(1));
        for (stack, ty) in &self.stacks.typed {
            let before = format!("let mut __values{stack} = <__rt::Room<__rt::Option<");
            self.actions.quote(
                w,
                ty,
                &before,
                &format!(">, {slots}> as ::core::default::Default>::default();"),
            );
            put!(w, "let mut __values{stack} = __rt::Values::new(&mut __values{stack});");
            self.actions.quote(w, ty, &format!("let __drops{stack} = ::core::mem::needs_drop::<"), ">();");
        }
        for list in &self.plan.lowered().lists {
            if let Some(stack) = self.stacks.of(list.items) {
                reduction::declare_list(w, self, list, stack);
            }
        }
    }

    fn emit_loop(&self, w: &mut Writer) -> Vec<usize> {
        let (blocks, others) = self.order.split_at(self.order.len().min(MOST_BLOCKS));
        w.line("// The token to shift, or a nonterminal whose value was just pushed.");
        w.line("let mut __next = __p.cursor.kind as __rt::usize;\n'__step: loop {");
        for block in blocks.iter().rev() {
            put!(w, "let __top = '__made{}: {{", block.index());
        }
        // Arms that all diverge leave a type open, and rustc goes through the open ones again and again.
        w.line("let _: () = match __next {");
        let mut take_sites = vec![0; self.actions.grammar.tokens.len()];
        let mut is_used = vec![false; self.bnf.terminals().len()];
        for production in self.bnf.productions() {
            production
                .rhs
                .iter()
                .filter_map(|symbol| symbol.terminal())
                .for_each(|it| is_used[it.index()] = true);
        }
        for terminal in self.bnf.terminals().filter(|it| is_used[it.index()]) {
            let (symbol, token) = (terminal.into(), self.plan.code(terminal.into()));
            take_sites[token] = 1;
            put!(w, "{token} => {{\n// {}", self.describe(symbol));
            take(
                w,
                self.actions,
                TokenId::new(token),
                if self.stacks.of(symbol).is_some() { "__top" } else { "" },
            );
            if self.stacks.has_span(symbol) {
                w.line("__span = (__from, __to);");
            }
            self.emit_top(w, symbol, blocks);
            w.line("}");
        }
        let popped =
            |id| self.stacks.of(id).map_or("()".to_string(), |stack| format!("__values{stack}.pop()?"));
        for &id in others {
            put!(w, "{} => {{\nlet __top = {};", self.plan.code(id.into()), popped(id));
            self.emit_top(w, id.into(), blocks);
            w.line("}");
        }
        for (position, &id) in blocks.iter().enumerate() {
            let mut last_symbols =
                self.bnf.productions_of(id).iter().map(|&it| self.bnf.production(it).rhs.last());
            if last_symbols.any(|last| blocks[position..].iter().any(|&later| last == Some(&later.into()))) {
                put!(w, "{} => break '__made{} {},", self.plan.code(id.into()), id.index(), popped(id));
            }
        }
        w.line("_ => return __rt::None,\n};");
        for (position, &block) in blocks.iter().enumerate() {
            put!(w, "}};\n// {}", self.describe(block.into()));
            self.emit_top(w, block.into(), &blocks[position + 1..]);
        }
        w.line("}");
        take_sites
    }

    /// Writes what is done with `symbol` on top, inside the blocks `open`. It never falls through.
    fn emit_top(&self, w: &mut Writer, symbol: Symbol, open: &[NonterminalId]) {
        self.emit_decision(w, symbol);
        w.line("let _: () = match __symbols[..] {");
        let entries = self.bnf.entries().iter().enumerate();
        for (index, _) in entries.filter(|it| Some(*it.1) == symbol.nonterminal()) {
            put!(
                w,
                "[] if __entry == {index} && __p.cursor.kind == __kind::__END => {{
                    __results.{index} = __rt::Some(__top);
                    return __rt::Some(__results);
                }}"
            );
        }
        for &id in self.plan.handles(symbol) {
            let production = self.bnf.production(id);
            let below = &production.rhs[..production.rhs.len() - 1];
            let pattern: String =
                below.iter().map(|&symbol| format!(", {}", self.plan.code(symbol))).collect();
            let text: Vec<String> = production.rhs.iter().map(|&symbol| self.describe(symbol)).collect();
            put!(w, "[..{pattern}] => {{\n// {} = {}", self.describe(production.lhs.into()), text.join(" "));
            reduction::emit(w, self, id);
            if open.contains(&production.lhs) {
                put!(w, "break '__made{} __made;", production.lhs.index());
            } else {
                if let Some(stack) = self.stacks.of(production.lhs) {
                    put!(w, "__values{stack}.push(__made);");
                }
                put!(w, "__next = {};\ncontinue '__step;", self.plan.code(production.lhs.into()));
            }
            w.line("}");
        }
        w.line("_ => return __rt::None,\n};");
    }

    /// Writes the test of the relation between `symbol` and the next token. It falls through to reduce.
    fn emit_decision(&self, w: &mut Writer, symbol: Symbol) {
        if let Some(f) = self.plan.f(symbol) {
            put!(w, "if {f} <= *__table::G.get(__p.cursor.kind as __rt::usize)? {{");
            self.emit_shift(w, symbol);
            return w.line("}");
        }
        let shifts: Vec<_> = self.plan.shifted_over(symbol).collect();
        let reductions: Vec<_> = self.plan.ending(symbol).take(MOST_LISTED + 1).collect();
        let pattern =
            |tokens: &[TokenId]| tokens.iter().map(|&it| self.kinds.path(it)).collect::<Vec<_>>().join(" | ");
        w.line("match __p.cursor.kind {");
        if !shifts.is_empty() {
            put!(w, "{} => {{", pattern(&shifts));
            self.emit_shift(w, symbol);
            w.line("}");
        }
        if reductions.len() > MOST_LISTED {
            return w.line("_ => {}\n}");
        }
        put!(w, "{} => {{}}\n_ => return __rt::None,\n}}", pattern(&reductions));
    }

    fn emit_shift(&self, w: &mut Writer, top: Symbol) {
        put!(w, "__symbols.push({});", self.plan.code(top));
        if let Some(stack) = self.stacks.of(top) {
            put!(w, "__values{stack}.push(__top);");
            if top.nonterminal().is_some() {
                put!(w, "if __drops{stack} {{\n__heights.push(__height);\n}}");
            }
        }
        if self.stacks.has_span(top) {
            w.line("__spans.push(__span);");
        }
        w.line("__next = __p.cursor.kind as __rt::usize;\ncontinue '__step;");
    }

    /// A symbol, for a comment.
    fn describe(&self, symbol: Symbol) -> String {
        match symbol.terminal().and_then(|terminal| self.bnf.token(terminal)) {
            Some(token) => self.actions.grammar.describe(token).replace(char::is_control, " "),
            None => self.bnf.name(symbol).to_string(),
        }
    }

    fn emit_tables(&self, w: &mut Writer) {
        self.kinds.emit_constants(w);
        put!(w, "\n{ALLOW}\nmod __table {{\nuse ::fl_runtime::__private::lr::{{Row, Table}};\n");
        if let Some(g) = self.plan.g() {
            w.line("/// The precedence function g, by kind.\npub(super) const G: &[u32] = &[");
            w.values(g);
            w.line("];\n");
        }
        self.kinds.emit_names(w);
        let table = self.plan.lr_table();
        w.line("\n/// The grammar's LALR(1) table, which explains errors.");
        w.line("pub(super) static LR: Table<'static> = Table {\nrows: &[");
        w.values(table.rows.iter().map(|row| format!("{row:?}")));
        w.line("],\nshifts: &[");
        w.values(table.shifts.iter().map(|shift| format!("{shift:?}")));
        w.line("],\nreductions: &[");
        w.values(table.reductions.iter().map(|reduction| format!("{reduction:?}")));
        put!(w, "],\nend: {},\n}};\n}}", table.end);
    }
}

/// The reverse postorder of a depth-first search from the terminals, which goes from the last symbol
/// of a production to its left side.
fn reduction_order(plan: &ShiftReduce) -> Vec<NonterminalId> {
    let bnf = &plan.lowered().bnf;
    let (mut order, mut seen) = (Vec::new(), vec![false; bnf.nonterminals().len()]);
    let mut path: Vec<(Symbol, usize)> = bnf.terminals().map(|terminal| (terminal.into(), 0)).collect();
    while let Some((symbol, next)) = path.pop() {
        let Some(&production) = plan.handles(symbol).get(next) else {
            order.extend(symbol.nonterminal());
            continue;
        };
        path.push((symbol, next + 1));
        let lhs = bnf.production(production).lhs;
        if !std::mem::replace(&mut seen[lhs.index()], true) {
            path.push((lhs.into(), 0));
        }
    }
    order.reverse();
    order
}
