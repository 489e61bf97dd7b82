//! From a modified instance to a plain one, and from an instance to grammars.

use super::PostInstance;
use crate::Span;
use crate::bnf::{Bnf, Symbol};
use crate::theory::primed;
use crate::theory::{Step, Working};

impl PostInstance {
    /// A plain instance that has a solution exactly when this one has.
    ///
    /// A star goes before each top letter and after each bottom letter. Then only a copy of the first pair
    /// with one more star can begin, and only a new last pair can end. Pair `i` becomes pair `i + 1`.
    #[must_use]
    pub fn to_plain(&self, working: &mut Working) -> Self {
        let mut plain = Self { is_modified: false, ..self.clone() };
        if !self.is_modified || self.pairs.is_empty() {
            return plain;
        }
        let (star, end) = (plain.fresh_letter("*"), plain.fresh_letter("$"));
        for [top, bottom] in &mut plain.pairs {
            *top = top.iter().flat_map(|&letter| [star, letter]).collect();
            *bottom = bottom.iter().flat_map(|&letter| [letter, star]).collect();
        }
        let mut first = plain.pairs[0].clone();
        first[1].insert(0, star);
        plain.pairs.insert(0, first);
        plain.pairs.push([vec![star, end], vec![end]]);
        working.add(|| {
            Step::Note(format!(
                "`{}` goes before each top letter and after each bottom letter, so only the new first \
                 pair can begin a solution and only the new last pair can end one.",
                plain.word_text(&[star])
            ))
        });
        plain
    }

    /// Two grammars that share a sentence exactly when there is a solution. The first derives the top
    /// words of a sequence of pairs, a mark, and its bottom words reversed; the second derives any word,
    /// the mark, and that word reversed.
    pub fn to_grammar_pair(&self, working: &mut Working) -> [Bnf; 2] {
        let mut plain = self.to_plain(working);
        let mark = plain.fresh_letter("c") as usize;
        let (mut pairs, letters) = plain.alphabet();
        let mut mirror = pairs.clone();
        let (start, centre) = (pairs.start(), pairs.fresh_nonterminal("C"));
        for lhs in [start, centre] {
            for [top, bottom] in &plain.pairs {
                let rhs = spell(top, &letters).chain([centre.into()]).chain(spell(bottom, &letters).rev());
                pairs.add_production(lhs, rhs.collect(), Span::default());
            }
        }
        pairs.add_production(centre, vec![letters[mark]], Span::default());
        for &letter in &letters[..mark] {
            mirror.add_production(start, vec![letter, start.into(), letter], Span::default());
        }
        mirror.add_production(start, vec![letters[mark]], Span::default());
        working.add(|| {
            Step::Note(format!(
                "The grammar of pairs derives top words, `{0}`, and the bottom words reversed. The mirror \
                 grammar derives a word, `{0}`, and the word reversed. A common sentence is a solution.",
                plain.letters[mark]
            ))
        });
        [pairs, mirror]
    }

    /// A grammar that is ambiguous exactly when there is a solution. It derives the numbers of a nonempty
    /// sequence of pairs, last first, and then either its top words or its bottom words.
    pub fn to_ambiguity_grammar(&self, working: &mut Working) -> Bnf {
        let mut plain = self.to_plain(working);
        let numbers: Vec<_> =
            (1..=plain.pairs.len()).map(|it| plain.fresh_letter(&format!("i{it}"))).collect();
        let (mut bnf, letters) = plain.alphabet();
        let sides = ["A", "B"].map(|name| bnf.fresh_nonterminal(name));
        for side in sides {
            bnf.add_production(bnf.start(), vec![side.into()], Span::default());
        }
        for (side, lhs) in sides.into_iter().enumerate() {
            for (pair, &number) in plain.pairs.iter().zip(&numbers) {
                for inner in [Some(lhs.into()), None] {
                    let rhs = [letters[number as usize]].into_iter().chain(inner);
                    bnf.add_production(
                        lhs,
                        rhs.chain(spell(&pair[side], &letters)).collect(),
                        Span::default(),
                    );
                }
            }
        }
        working.add(|| {
            Step::Note(format!(
                "`{}` derives pair numbers and their top words, and `{}` their bottom words. The numbers \
                 fix the derivation in each, so a sentence has two trees only if it is a solution.",
                bnf.name(sides[0]),
                bnf.name(sides[1])
            ))
        });
        bnf
    }

    /// A grammar with no productions, and its terminal for each letter.
    fn alphabet(&self) -> (Bnf, Vec<Symbol>) {
        let start = primed("S", |name| self.letters.has(name));
        let mut bnf = Bnf::new(&start);
        let letters = self.letters.iter().map(|name| bnf.terminal(name).into()).collect();
        (bnf, letters)
    }
}

fn spell(word: &[u32], letters: &[Symbol]) -> impl DoubleEndedIterator<Item = Symbol> {
    word.iter().map(|&letter| letters[letter as usize])
}
