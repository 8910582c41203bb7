//! What a student is told about a grammar.

use reference_engine::grammar::Symbol;
use reference_engine::language::Comparison;

use super::{Rewrite, Source};
use crate::kinds::sentences::derives;
use crate::marking::Wording;
use crate::marking::repair::GrammarEdit;
use crate::notation::Notation;

impl Rewrite {
    /// The words for a sentence that is in only one of the two languages.
    pub(super) fn difference(&self, answer: &Notation, found: &Comparison) -> Wording {
        let (Comparison::Lost(names) | Comparison::Gained(names)) = found else {
            return Wording::default();
        };
        let sentence = if names.is_empty() { answer.epsilon().to_owned() } else { names.join(" ") };
        let own = why(answer, names);
        let (gist, reason) = match (&self.source, matches!(found, Comparison::Lost(_))) {
            (Source::Given(given), true) => (
                ["The given grammar derives", "the rewritten one does not"],
                format!(": {} But the rewritten one does not. {own}", why(given, names)),
            ),
            (Source::Given(given), false) => (
                ["The rewritten grammar derives", "the given one does not"],
                format!(": {own} But the given one does not. {}", why(given, names)),
            ),
            (Source::Described(_), true) => (
                ["The language has", "the grammar does not derive"],
                format!(", but the grammar does not derive it. {own}"),
            ),
            (Source::Described(_), false) => (
                ["The grammar derives", "is not in the language"],
                format!(": {own} But it is not in the language."),
            ),
        };
        let ([has, lacks], length) = (gist, names.len());
        let explanation = format!("The shortest difference found is {sentence}. {has} it{reason}");
        Wording {
            hint: format!(
                "{has} a sentence of length {length} that {lacks}. Try the shortest sentences, and \
                 check where each repetition can stop and go on."
            ),
            explanation: explanation.trim_end().to_owned(),
            ..Wording::default()
        }
    }
}

/// A derivation of the terminals with these names, or the place where it fails.
fn why(notation: &Notation, names: &[String]) -> String {
    let token =
        |name: &String| notation.grammar().symbol(name).filter(|it| it.terminal().is_some());
    match names.iter().map(|name| token(name).ok_or(name)).collect::<Result<Vec<Symbol>, _>>() {
        Ok(input) => derives(notation, &input).map(|found| found.1).unwrap_or_default(),
        Err(name) => format!("It has no token {name}."),
    }
}

/// The words for one edit of a repair. The hint names the nonterminal, and nothing else.
pub fn slip(answer: &Notation, edit: &GrammarEdit) -> Wording {
    let (left, arrow) = (answer.name(edit.left), answer.style().arrow());
    let production = |right: &Vec<String>| match &right[..] {
        [] => format!("{left} {arrow} {}", answer.epsilon()),
        names => format!("{left} {arrow} {}", names.join(" ")),
    };
    let [given, expected] = [&edit.before, &edit.after].map(|it| it.as_ref().map(production));
    let repair = match (&given, &expected) {
        (Some(given), Some(expected)) => format!("change {given} to {expected}"),
        (Some(given), None) => format!("remove {given}"),
        (None, expected) => format!("add {}", expected.as_deref().unwrap_or_default()),
    };
    Wording {
        hint: format!(
            "The grammar is nearly right, but a slip in the rules for {left} changes its language."
        ),
        explanation: format!("The grammar is nearly right. To mend its language, {repair}."),
        given,
        expected,
        ..Wording::default()
    }
}
