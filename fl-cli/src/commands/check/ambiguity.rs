//! Whether the grammar is ambiguous, with a sentence and its two trees.

use fl_core::ambiguity::{Ambiguity, Proof};
use fl_core::bnf::Bnf;
use fl_core::classify::Classifier;
use serde_json::json;

use super::Findings;

pub(super) fn check(classifier: &Classifier<'_>, findings: &mut Findings) {
    let (bnf, ambiguity) = (classifier.bnf(), classifier.ambiguity());
    fields(bnf, Some(ambiguity), findings);
    match ambiguity {
        Ambiguity::Unambiguous(Proof::Class(class)) => {
            findings.verdict("Ambiguous", Some(true), format!("no: it is {}", class.title()));
        }
        Ambiguity::Unambiguous(Proof::Regular) => {
            let answer = "no: it is regular, and no two paths through its rules spell one sentence";
            findings.verdict("Ambiguous", Some(true), answer.to_owned());
        }
        Ambiguity::Unambiguous(_) => {
            let answer = "no: every way for two trees to differ was searched to its end";
            findings.verdict("Ambiguous", Some(true), answer.to_owned());
        }
        Ambiguity::Unknown { up_to, limit } => {
            let up_to = up_to.map(|length| format!(" up to length {length}")).unwrap_or_default();
            let answer = format!("unknown{up_to}; search further with `{} N`", limit.limit.flag());
            findings.verdict("Ambiguous", None, answer);
        }
        Ambiguity::Ambiguous(witness) => {
            let shorter =
                if witness.shortest { "no shorter sentence has" } else { "a shorter sentence may have too" };
            let answer = format!("yes: `{}` has two trees; {shorter}", bnf.string_text(&witness.sentence));
            findings.verdict("Ambiguous", Some(false), answer);
            for (question, tree) in ["First tree", "Second tree"].into_iter().zip(witness.trees(bnf)) {
                findings.fact(question, tree);
            }
            findings.witness = Some((bnf.clone(), witness.clone()));
        }
    }
}

/// The JSON, in which a question that was not asked is unknown.
pub(super) fn fields(bnf: &Bnf, ambiguity: Option<&Ambiguity>, findings: &mut Findings) {
    let (ambiguous, sentence, details) = match ambiguity {
        Some(Ambiguity::Ambiguous(witness)) => {
            let sentence: Vec<&str> = witness.sentence.iter().map(|&id| bnf.name(id)).collect();
            let rule = bnf.name(witness.nonterminal);
            let derivations = witness.derivations.each_ref().map(|derivation| {
                derivation.productions().iter().map(|&id| bnf.production_text(id)).collect::<Vec<_>>()
            });
            let details = json!({
                "shortest": witness.shortest,
                "rule": rule,
                "trees": witness.trees(bnf),
                "derivations": derivations,
            });
            (Some(true), Some(sentence), details)
        }
        Some(Ambiguity::Unambiguous(proof)) => {
            let proof = match proof {
                Proof::Class(class) => class.to_string(),
                Proof::Regular => "regular".to_owned(),
                _ => "exhaustion".to_owned(),
            };
            (Some(false), None, json!({ "proof": proof }))
        }
        Some(Ambiguity::Unknown { up_to, limit }) => {
            (None, None, json!({ "up_to": up_to, "limit": limit.limit.name() }))
        }
        None => (None, None, json!(null)),
    };
    findings.field("ambiguous", ambiguous);
    findings.field("ambiguous_sentence", sentence);
    findings.field("ambiguity", details);
}
