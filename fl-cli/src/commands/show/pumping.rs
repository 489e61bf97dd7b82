//! `fl show pumping`.

use fl_core::theory::RegularLanguage;
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::{Failure, Status};
use crate::input::Operand;
use crate::output::{Answer, Document, Object, Table};

/// The pumping length of a language, and the split of a word that the pumping lemma gives
#[derive(Debug, clap::Args)]
pub(crate) struct PumpingView {
    #[command(flatten)]
    operand: Operand,
    /// The word to split. For a regular language it is by default a shortest one that has a split
    #[arg(long, value_name = "WORD")]
    word: Option<String>,
}

impl PumpingView {
    pub(super) fn run(&self, cx: &mut Context) -> Result<Answer, Failure> {
        match self.operand.is_regular(cx)? {
            true => self.regular(cx),
            false => super::sentence_split::run(&self.operand, self.word.as_deref(), cx),
        }
    }

    fn regular(&self, cx: &mut Context) -> Result<Answer, Failure> {
        let (fa, limits) = (self.operand.automaton(cx)?, self.operand.limits(cx)?);
        let mut working = cx.working();
        let language = RegularLanguage::of(&fa, &limits, &mut working)?;
        let word = match &self.word {
            Some(text) => Some(read_word(text, language.letters())?),
            None => language.shortest_pumpable(&limits)?.map(|split| split.pumped(1)),
        };
        let split = word.as_ref().and_then(|word| language.pumping_split(word, &mut working));
        let (length, accepted) =
            (language.state_count().max(1), word.as_ref().map(|it| language.contains(it)));
        let json = || {
            let letters = |word: &[usize]| word.iter().map(|&it| &*language.letters()[it]).collect::<Value>();
            let parts = split
                .as_ref()
                .map(|it| json!({ "x": letters(&it.x), "y": letters(&it.y), "z": letters(&it.z) }));
            let object = Object::new().with("length", length).with("word", word.as_deref().map(letters));
            object.with("accepted", accepted).with("split", parts)
        };
        let document = || {
            let mut table = Table::without_header();
            table.row(["Pumping length".to_owned(), length.to_string()]);
            let mut row = |name: &str, word: &[usize]| table.row([name, &language.spell(word)]);
            word.iter().for_each(|word| row("Word", word));
            if let Some(split) = &split {
                [("x", &split.x), ("y", &split.y), ("z", &split.z)].iter().for_each(|it| row(it.0, it.1));
                [("xz", 0), ("xyyz", 2)].iter().for_each(|it| row(it.0, &split.pumped(it.1)));
            }
            Document::new().table(table).paragraph(match accepted {
                _ if split.is_some() => "With y left out or repeated, the word stays in the language.",
                Some(true) => "The word is shorter than the pumping length, and its run has no loop.",
                Some(false) => "The word is not in the language.",
                None => "The language is finite: no word is as long as the pumping length.",
            })
        };
        Ok(cx
            .answer(if word.is_some() && split.is_none() { Status::No } else { Status::Yes }, json, document)
            .with_working(&working))
    }
}

/// Splits a text into letters by longest match. White space that is no letter is ignored.
fn read_word(text: &str, letters: &[String]) -> Result<Vec<usize>, Failure> {
    let (mut rest, mut word) = (text, Vec::new());
    while let Some(first) = rest.chars().next() {
        let matches = letters.iter().enumerate().filter(|it| !it.1.is_empty() && rest.starts_with(it.1));
        if let Some((letter, name)) = matches.max_by_key(|it| it.1.len()) {
            word.push(letter);
            rest = &rest[name.len()..];
        } else if first.is_whitespace() || matches!(first, 'ε' | 'λ') {
            rest = &rest[first.len_utf8()..];
        } else {
            let message = format!("no letter of the alphabet begins `{rest}`");
            return Err(Failure::usage(message, format!("the letters are {}", letters.join(", "))));
        }
    }
    Ok(word)
}
