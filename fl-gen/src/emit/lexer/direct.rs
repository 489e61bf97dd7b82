//! One automaton as direct code: a function for each group of first bytes, and `next` to choose one.
//!
//! A group's function keeps no record of earlier matches. Where it stops, either the longest match
//! is known from the state alone, or it returns `None` and the table scans the token again.

use fl_core::grammar::TokenId;

use super::bytes::{ByteSet, byte_literal, string_literal};
use super::flow::{self, Block};
use super::graph::{Graph, Group};
use super::sets::Sets;
use super::{INLINE, Scanner};
use crate::emit::writer::{Writer, put};

/// A group with this many first bytes is taken to be the words, which are the most common tokens.
const WORD_BYTES: u32 = 26;

/// Writes `next`, `skip_blanks` and `scan_N` for the `N`th group.
pub(super) fn emit(w: &mut Writer, scanner: &Scanner<'_>) {
    let mut sets = Sets::default();
    emit_next(w, scanner, &mut sets);
    emit_skip_blanks(w, scanner.graph.blanks, &mut sets);
    for (index, group) in scanner.graph.groups.iter().enumerate() {
        if scanner.graph.single_byte_token(group).is_none() {
            emit_group(w, scanner, &mut sets, index, group);
        }
    }
    sets.emit(w);
}

fn emit_next(w: &mut Writer, scanner: &Scanner<'_>, sets: &mut Sets) {
    let graph: &Graph = &scanner.graph;
    put!(
        w,
        "
        /// What comes first from `at` on, other than trivia, with its start and end.
        {INLINE}
        fn next(bytes: &[u8], mut at: usize, memo: &mut rt::Memo) -> (Found, usize, usize) {{
            loop {{
                let start = skip_blanks(bytes, at);
                let Some(&byte) = bytes.get(start) else {{ return (Found::End, start, start) }};"
    );
    let scan = |index: usize| match graph.single_byte_token(&graph.groups[index]) {
        Some(token) => format!("Some(({}, start + 1))", scanner.found(token, "start + 1")),
        None => format!("scan_{index}(bytes, start, memo.horizon())"),
    };
    // Tests are predicted better than a jump through a table, so the most common tokens get one each.
    let first_bytes: Vec<ByteSet> = graph.groups.iter().map(Group::first_bytes).collect();
    let words = first_bytes.iter().position(|bytes| bytes.len() >= WORD_BYTES);
    let mut head = "let matched =";
    if let Some(index) = words {
        put!(w, "{head} if {} {{\n{}", sets.test(first_bytes[index]), scan(index));
        head = "} else";
    }
    put!(w, "{head} if let Some(token) = SINGLE[byte as usize] {{\nSome((Found::Token(token), start + 1))");
    w.line("} else {\nmatch byte {");
    let mut single = vec!["None".to_string(); 256];
    for (index, &bytes) in first_bytes.iter().enumerate().filter(|&(index, _)| Some(index) != words) {
        if let Some(token) =
            graph.single_byte_token(&graph.groups[index]).filter(|&token| scanner.is_plain(token))
        {
            bytes
                .iter()
                .for_each(|byte| single[usize::from(byte)] = format!("Some(Token::{})", scanner.name(token)));
            continue;
        }
        // Unlike ranges, single bytes all go into one jump table.
        let singles = || bytes.iter().map(byte_literal).collect::<Vec<_>>().join(" | ");
        let pattern = if bytes.len() < WORD_BYTES { singles() } else { bytes.pattern() };
        put!(w, "{pattern} => {},", scan(index));
    }
    w.line("_ => None,\n}\n};");
    w.line(
        "let (found, end) = match matched {
            Some(matched) => matched,
            None => scan_by_table(bytes, start, memo),
        };
        if !matches!(found, Found::Trivia) {
            return (found, start, end);
        }
        at = end;
        }
        }",
    );
    w.line(
        "\n/// The token that each byte is, whatever follows it.\nconst SINGLE: &[Option<Token>; 256] = &[",
    );
    w.values(single);
    w.line("];");
}

fn emit_skip_blanks(w: &mut Writer, blanks: ByteSet, sets: &mut Sets) {
    put!(w, "\n{INLINE}\nfn skip_blanks(bytes: &[u8], at: usize) -> usize {{");
    if blanks.is_empty() {
        return w.line("at\n}\n\nuse skip_blanks as after_blanks;");
    }
    let (blank, run) = (sets.arm(blanks), sets.run(blanks));
    put!(
        w,
        "if !matches!(bytes.get(at), {blank}) {{
            at
        }} else if !matches!(bytes.get(at + 1), {blank}) {{
            at + 1
        }} else {{
            {run}(bytes, at + 2)
        }}
        }}

        /// The same for a parser that has passed two, which has this in too many places to copy it.
        #[inline(never)]
        fn after_blanks(bytes: &[u8], at: usize) -> usize {{
            {run}(bytes, at)
        }}"
    );
}

fn emit_group(w: &mut Writer, scanner: &Scanner<'_>, sets: &mut Sets, index: usize, group: &Group) {
    let blocks = flow::blocks(&group.root, &scanner.graph.nodes);
    let names: Vec<&str> = group.tokens.iter().take(8).map(|&token| scanner.name(token)).collect();
    put!(w, "\n/// {}{}", names.join(", "), if group.tokens.len() > names.len() { ", ..." } else { "" });
    put!(
        w,
        "{INLINE}\nfn scan_{index}(bytes: &[u8], start: usize, horizon: usize) -> Option<(Found, usize)> {{"
    );
    let mut function = Function { w, scanner, sets, blocks: &blocks };
    if let [(_, only)] = blocks[0].node.edges[..] {
        function.w.line("let mut at = start + 1;");
        function.block(only);
    } else {
        function.w.line("let mut at = start;");
        function.block(0);
    }
    w.line("}");
}

/// Writes the blocks of one group. In the code, `at` is the position of the next byte to read.
struct Function<'a> {
    w: &'a mut Writer,
    scanner: &'a Scanner<'a>,
    sets: &'a mut Sets,
    blocks: &'a [Block],
}

impl Function<'_> {
    /// Writes a block and all that it dominates. Control never runs off the end of this code.
    fn block(&mut self, index: usize) {
        let block = &self.blocks[index];
        if block.node.accept.is_none() && (block.is_loop || !block.node.stay.is_empty()) {
            self.w.line("if start < horizon {\nreturn None;\n}");
        }
        if block.is_loop {
            put!(self.w, "'again_{index}: loop {{");
        }
        for join in block.joins.iter().rev() {
            put!(self.w, "'to_{join}: {{");
        }
        self.step(index);
        for &join in &block.joins {
            self.w.line("}");
            self.block(join);
        }
        if block.is_loop {
            self.w.line("}");
        }
    }

    /// Writes the code that reads on from a block.
    fn step(&mut self, index: usize) {
        let node = &self.blocks[index].node;
        let stop = self.stop(index);
        if let Some(pair) = self.closing_pair(index) {
            put!(self.w, "at = rt::skip_toward_pair(bytes, at, *{});", string_literal(&pair));
            // That seldom leaves anything for the run to do.
            put!(self.w, "if bytes.get(at) != Some(&{}) {{", byte_literal(pair[0]));
            put!(self.w, "at = {}(bytes, at);\n}}", self.sets.run(node.stay));
        } else if !node.stay.is_empty() {
            put!(self.w, "at = {}(bytes, at);", self.sets.run(node.stay));
        }
        if node.edges.is_empty() && node.to_table.is_empty() {
            return put!(self.w, "return {stop};");
        }
        if let Some((text, last, target)) = self.literal(index) {
            put!(self.w, "if !rt::has_prefix(bytes, at, {}) {{\nreturn {stop};\n}}", string_literal(&text));
            put!(self.w, "at += {};", text.len());
            return self.jump(last, target);
        }
        self.w.line("match bytes.get(at) {");
        for &(bytes, target) in &node.edges {
            let arm = self.sets.arm(bytes);
            match &self.blocks[target].node {
                leaf if leaf.is_leaf() => {
                    put!(self.w, "{arm} => return {},", self.result(leaf.accept, "at + 1"))
                }
                _ => {
                    put!(self.w, "{arm} => {{\nat += 1;");
                    self.jump(index, target);
                    self.w.line("}");
                }
            }
        }
        if !node.to_table.is_empty() && stop != "None" {
            // The table is right about any byte, so it may be given more than it must have.
            let is_ascii = node.to_table.without(ByteSet::NON_ASCII) == node.to_table;
            let bytes = if is_ascii { node.to_table } else { node.to_table | ByteSet::NON_ASCII };
            put!(self.w, "{} => return None,", self.sets.arm(bytes));
        }
        put!(self.w, "_ => return {stop},\n}}");
    }

    fn jump(&mut self, source: usize, target: usize) {
        if target <= source {
            put!(self.w, "continue 'again_{target};");
        } else if self.blocks[target].is_join {
            put!(self.w, "break 'to_{target};");
        } else {
            self.block(target);
        }
    }

    /// The text of two or more bytes that alone leads on from a block and passes no match, with the
    /// source and target of its last edge.
    fn literal(&self, index: usize) -> Option<(Vec<u8>, usize, usize)> {
        let only_edge = |index: usize| match &self.blocks[index].node {
            node if node.edges.len() == 1 && node.to_table.is_empty() => {
                Some((node.edges[0].0.only()?, node.edges[0].1))
            }
            _ => None,
        };
        let is_passed = |block: &Block| {
            block.node.accept.is_none() && block.node.stay.is_empty() && !block.is_loop && !block.is_join
        };
        let (byte, mut target) = only_edge(index)?;
        let (mut text, mut last) = (vec![byte], index);
        while let Some((byte, next)) = only_edge(target).filter(|_| is_passed(&self.blocks[target])) {
            text.push(byte);
            (last, target) = (target, next);
        }
        (text.len() > 1).then_some((text, last, target))
    }

    /// The two bytes that alone lead out of a loop, as `*/` does from a comment. The block and the one
    /// after the first byte differ only on the second, so up to that pair neither need be told apart.
    fn closing_pair(&self, index: usize) -> Option<[u8; 2]> {
        let body = &self.blocks[index].node;
        let [(first, after_first)] = body.edges[..] else { return None };
        let closing = &self.blocks[after_first].node;
        let &(back, _) = closing.edges.iter().find(|&&(_, target)| target == index)?;
        let pair = [first.only()?, (!(back | first)).only()?];
        let is_plain = body.accept.is_none() && closing.accept.is_none();
        (is_plain && body.stay == !first && closing.stay == first).then_some(pair)
    }

    /// What the function returns if the automaton stops at a block.
    fn stop(&self, index: usize) -> String {
        match self.blocks[index].matched {
            Some((token, 0)) => self.result(Some(token), "at"),
            Some((token, distance)) => self.result(Some(token), &format!("at - {distance}")),
            None => self.result(None, "at"),
        }
    }

    fn result(&self, token: Option<TokenId>, end: &str) -> String {
        match token {
            Some(token) => format!("Some(({}, {end}))", self.scanner.found(token, end)),
            None => "None".to_string(),
        }
    }
}
