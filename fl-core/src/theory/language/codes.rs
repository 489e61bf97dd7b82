//! Whether a regular language is a code, and of which kind.
//!
//! Each question is a search for a shortest word that breaks the definition, in a product of the
//! minimal automaton with itself. For unique decoding this is the test of Sardinas and Patterson: two
//! readers cut one text into code words, and the state of the one that is behind stands for the
//! dangling suffixes. There are finitely many pairs of states, so it ends on infinite codes too.

use std::ops::Range;

use super::RegularLanguage;
use super::search::shortest_path;
use crate::automata::StateId;
use crate::theory::{Step, Working};
use crate::{LimitExceeded, Limits};

/// A property of a set of code words.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CodeKind {
    /// No text can be cut into code words in two ways.
    UniquelyDecodable,
    /// No code word begins another.
    Prefix,
    /// No code word ends another.
    Suffix,
    /// Both prefix and suffix.
    Bifix,
    /// No code word is a part of another.
    Infix,
    /// All code words have one length.
    Block,
}

impl CodeKind {
    /// Every kind.
    pub const ALL: &'static [CodeKind] =
        &[Self::UniquelyDecodable, Self::Prefix, Self::Suffix, Self::Bifix, Self::Infix, Self::Block];

    /// Its name, such as `uniquely-decodable`.
    pub fn name(self) -> &'static str {
        match self {
            Self::UniquelyDecodable => "uniquely-decodable",
            Self::Prefix => "prefix",
            Self::Suffix => "suffix",
            Self::Bifix => "bifix",
            Self::Infix => "infix",
            Self::Block => "block",
        }
    }
}

/// Why a language is not a code of some kind.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum CodeFault {
    /// Two different lists of code words that spell one text.
    Factorisations(Vec<Vec<usize>>, Vec<Vec<usize>>),
    /// A code word, and the place of a shorter one in it.
    Part(Vec<usize>, Range<usize>),
    /// A shortest code word, and a longer one.
    Lengths(Vec<usize>, Vec<usize>),
}

/// Where the reading of a code word is with respect to another inside it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Inner {
    Ahead,
    Reading { state: StateId, is_late: bool },
    Behind,
}

impl RegularLanguage {
    /// A shortest witness that the language is not a code of this kind. The empty language is of every kind.
    pub fn code_fault(
        &self,
        kind: CodeKind,
        limits: &Limits,
        working: &mut Working,
    ) -> Result<Option<CodeFault>, LimitExceeded> {
        match kind {
            CodeKind::UniquelyDecodable => self.two_factorisations(limits, working),
            CodeKind::Prefix => self.part(false, true, limits),
            CodeKind::Suffix => self.part(true, false, limits),
            CodeKind::Infix => self.part(true, true, limits),
            CodeKind::Block => self.two_lengths(limits),
            CodeKind::Bifix => {
                let length = |it: &CodeFault| if let CodeFault::Part(word, _) = it { word.len() } else { 0 };
                match (self.part(false, true, limits)?, self.part(true, false, limits)) {
                    (Some(fault), Err(_)) => Ok(Some(fault)),
                    (prefix, suffix) => Ok(prefix.into_iter().chain(suffix?).min_by_key(length)),
                }
            }
        }
    }

    /// A code word with another in it, which may start late or end early.
    fn part(&self, late: bool, early: bool, limits: &Limits) -> Result<Option<CodeFault>, LimitExceeded> {
        let start = self.dfa.start();
        let edges = |(outer, inner), edges: &mut Vec<_>| {
            for (letter, to) in self.moves(outer) {
                let mut add = |inner| edges.push((letter, (to, inner)));
                match inner {
                    Inner::Ahead => {
                        add(Inner::Reading { state: start, is_late: true });
                        add(Inner::Ahead);
                    }
                    Inner::Reading { state, .. } if early && self.accepts(state) => add(Inner::Behind),
                    Inner::Reading { state, is_late } => {
                        if let Some(state) = self.dfa.next(state, letter) {
                            add(Inner::Reading { state, is_late });
                        }
                    }
                    Inner::Behind => add(Inner::Behind),
                }
            }
        };
        let is_goal = |(outer, inner)| match inner {
            Inner::Reading { state, is_late } => is_late && self.accepts(state) && self.accepts(outer),
            _ => inner == Inner::Behind && self.accepts(outer),
        };
        let starts = [(start, Inner::Reading { state: start, is_late: false }), (start, Inner::Ahead)];
        Ok(shortest_path(&starts[..=usize::from(late)], edges, is_goal, limits)?.map(|path| {
            let (before, after) =
                (path.count(|it| it.1 == Inner::Ahead), path.count(|it| it.1 == Inner::Behind));
            CodeFault::Part(path.word(), before..path.edges.len() - after)
        }))
    }

    /// A node is a state, and whether a shorter word leads there too.
    fn two_lengths(&self, limits: &Limits) -> Result<Option<CodeFault>, LimitExceeded> {
        let Some(shortest) = self.shortest_word() else { return Ok(None) };
        let mut depth = vec![usize::MAX; self.dfa.state_count()];
        depth[self.dfa.start().index()] = 0;
        for &state in self.dfa.shortest_words(&self.order()).states() {
            for (_, to) in self.moves(state) {
                depth[to.index()] = depth[to.index()].min(depth[state.index()] + 1);
            }
        }
        let edges = |(state, is_detour): (StateId, bool), edges: &mut Vec<_>| {
            let is_detour = |to: StateId| is_detour || depth[to.index()] <= depth[state.index()];
            edges.extend(self.moves(state).map(|(letter, to)| (letter, (to, is_detour(to)))));
        };
        let is_goal = |(state, is_detour): (StateId, bool)| {
            self.accepts(state) && (is_detour || depth[state.index()] > shortest.len())
        };
        let path = shortest_path(&[(self.dfa.start(), false)], edges, is_goal, limits)?;
        Ok(path.map(|path| CodeFault::Lengths(shortest, path.word())))
    }

    /// A node is the states of two readers, and whether they have cut differently. An edge is a letter,
    /// and for each reader whether it cuts before that letter.
    fn two_factorisations(
        &self,
        limits: &Limits,
        working: &mut Working,
    ) -> Result<Option<CodeFault>, LimitExceeded> {
        working.add(|| Step::Stage("Unique decoding, after Sardinas and Patterson".to_owned()));
        let start = self.dfa.start();
        if self.accepts(start) {
            working.add(|| Step::Note("ε is a code word, and can be put in any number of times.".to_owned()));
            return Ok(Some(CodeFault::Factorisations(vec![Vec::new()], vec![Vec::new(); 2])));
        }
        let edges = |(states, is_apart): ([StateId; 2], bool), edges: &mut Vec<_>| {
            // In a shortest witness the first cuts differ, and no later ones meet.
            for cuts in &[[false, false], [true, false], [false, true]][..2 + usize::from(is_apart)] {
                if (0..2).all(|side| !cuts[side] || self.accepts(states[side])) {
                    let [left, right] = [0, 1].map(|side| if cuts[side] { start } else { states[side] });
                    edges.extend(self.moves(left).filter_map(|(letter, left)| {
                        Some(((letter, *cuts), ([left, self.dfa.next(right, letter)?], is_apart || cuts[0])))
                    }));
                }
            }
        };
        let is_goal = |([left, right], is_apart): ([StateId; 2], bool)| {
            is_apart && self.accepts(left) && self.accepts(right)
        };
        let path = shortest_path(&[([start; 2], false)], edges, is_goal, limits)?;
        working.add(|| {
            let end = if path.is_some() { "Here both end together:" } else { "They never end together." };
            Step::Note(format!(
                "Two readers run the minimal automaton on one text. In an accepting state each may cut and \
                 start again, and the first one cuts first. {end}"
            ))
        });
        let Some(path) = path else { return Ok(None) };
        working.add(|| {
            let mut rows = vec![["Letter", "First reader", "Second reader"].map(String::from).to_vec()];
            for &((letter, cuts), (states, _)) in &path.edges {
                let cell = |side: usize| {
                    format!("{}q{}", if cuts[side] { "cut, " } else { "" }, states[side].index())
                };
                rows.push(vec![self.letters[letter].clone(), cell(0), cell(1)]);
            }
            Step::Table(rows)
        });
        let [left, right] = [0, 1].map(|side| {
            let words = path.edges.chunk_by(|_, ((_, cuts), _)| !cuts[side]);
            words.map(|word| word.iter().map(|((letter, _), _)| *letter).collect()).collect()
        });
        Ok(Some(CodeFault::Factorisations(left, right)))
    }
}
