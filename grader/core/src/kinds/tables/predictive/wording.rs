//! Why a production stands in a cell of an LL table, or does not.

use reference_engine::grammar::{ProductionId, TerminalId};
use reference_engine::sets::{Fact, Rule};

use super::Predictive;
use crate::kinds::sets::reasons;
use crate::marking::table::{Answer, Coordinates, Diagnosis, Difference, Tabular};
use crate::notation::{Written, listed};
use crate::results::Misconception;

impl Predictive {
    fn cell_name(&self, place: &Coordinates<Self>) -> String {
        format!("row {} under `{}`", self.row_name(&place.0), self.column_name(&place.1))
    }

    /// Whether the right side itself can begin with the lookahead, with no help from FOLLOW.
    fn begins(&self, production: ProductionId, column: &[TerminalId]) -> bool {
        match &self.strong {
            Some(strong) => strong.first(production).any(|first| first == column),
            None => self
                .theory
                .sets
                .first_of(self.theory.grammar().right(production))
                .contains(column[0]),
        }
    }

    pub(super) fn why(&self, place: &Coordinates<Self>, entry: &Written) -> String {
        let &Written::Production(production) = entry else { return String::new() };
        let (theory, notation, column) = (&self.theory, self.notation(), &place.1);
        let opening =
            format!("{} belongs in {}", notation.production(production), self.cell_name(place));
        let (left, next) = (notation.name(place.0), self.column_name(column));
        if let Some(strong) = &self.strong {
            let own = strong.first(production).filter(|first| column.starts_with(first));
            let own = own.max_by_key(|own| own.len()).unwrap_or_default();
            return match &column[own.len()..] {
                [] => {
                    format!("{opening}: its right side derives a string that begins with `{next}`.")
                }
                rest => format!(
                    "{opening}: its right side derives `{}`, and `{}` can follow {left}.",
                    notation.text(own),
                    notation.text(rest)
                ),
            };
        }
        let fact = Fact::Predict(production, column[0]);
        let shown = match theory.sets.witness(theory.grammar(), fact) {
            forms if forms.len() > 2 || !self.begins(production, column) && forms.len() > 1 => {
                format!(", as {} shows", notation.derivation(&forms))
            }
            _ => String::new(),
        };
        let is_vanishing = theory
            .sets
            .reasons(theory.grammar(), fact)
            .first()
            .is_some_and(|first| first.rule == Rule::Vanishes);
        match is_vanishing {
            true => format!(
                "{opening}: its right side can vanish, and `{next}` is in FOLLOW({left}){shown}."
            ),
            false => format!("{opening}: `{next}` is in FIRST of its right side{shown}."),
        }
    }

    fn why_not(&self, place: &Coordinates<Self>, entry: &Written) -> String {
        let (grammar, notation) = (self.theory.grammar(), self.notation());
        let production = match entry {
            Written::Production(production) => *production,
            Written::Number(number) => return format!("The grammar has no production {number}."),
            Written::Invented(..) => {
                return format!("{} is no production of the grammar.", self.entry_text(entry));
            }
        };
        let opening = format!(
            "{} does not belong in {}",
            notation.production(production),
            self.cell_name(place)
        );
        let is_predicted = match (&self.strong, &place.1[..]) {
            (_, []) => {
                return format!(
                    "{opening}: the columns are tokens, and the empty string is none. A right side \
                     that can vanish goes under the members of FOLLOW."
                );
            }
            (Some(strong), column) => strong.lookaheads(production).any(|one| one == column),
            (None, column) => self.theory.sets.predict(production).contains(column[0]),
        };
        let reason = if grammar.left(production) != place.0 {
            format!("that row holds only the productions of {}", notation.name(place.0))
        } else if is_predicted {
            "the question's rule for conflicts decides against it".to_owned()
        } else if let Some(strong) = &self.strong {
            let all: Vec<_> = strong
                .lookaheads(production)
                .map(|it| format!("`{}`", notation.text(it)))
                .collect();
            match all.len() {
                1..=8 => format!(
                    "its right side and what follows can begin only with {}",
                    listed(&all, "or")
                ),
                _ => "its right side and what follows cannot begin so".to_owned(),
            }
        } else {
            reasons::why_not(&self.theory, Fact::Predict(production, place.1[0]))
        };
        format!("{opening}: {reason}.")
    }

    pub(super) fn diagnosis(
        &self,
        difference: &Difference<Self>,
        answer: &Answer<Self>,
    ) -> Diagnosis {
        let Difference { place, missing, extra } = difference;
        let (left, next) = (self.row_name(&place.0), self.column_name(&place.1));
        let state = match (missing, extra) {
            (Some(_), Some(_)) => "holds a wrong entry",
            (Some(_), None) => "lacks an entry",
            (None, _) => "holds an entry too many",
        };
        let question = match (missing, extra) {
            (_, Some(entry @ (Written::Number(_) | Written::Invented(..)))) => {
                self.why_not(place, entry)
            }
            (_, Some(entry)) if place.1.is_empty() => self.why_not(place, entry),
            _ => format!(
                "Which right sides of {left} can begin with `{next}`, and which can vanish while \
                 `{next}` follows {left}?"
            ),
        };
        let sentences = missing.iter().map(|entry| self.why(place, entry));
        let sentences = sentences.chain(extra.iter().map(|entry| self.why_not(place, entry)));
        Diagnosis {
            hint: format!("The cell in {} {state}. {question}", self.cell_name(place)),
            explanation: sentences.collect::<Vec<_>>().join(" "),
            misconception: self.misconception(difference, answer),
        }
    }

    fn misconception(
        &self,
        difference: &Difference<Self>,
        answer: &Answer<Self>,
    ) -> Option<Misconception> {
        let place = &difference.place;
        if place.1.is_empty() {
            return Some(Misconception::EpsilonAsSymbol);
        }
        let entry @ &Written::Production(production) = difference.missing.as_ref()? else {
            return None;
        };
        if answer.hides_conflict(&self.key, place) {
            return Some(Misconception::ConflictHidden);
        }
        // One such entry elsewhere in the row shows that the student knows the rule.
        let needs_follow = |other: &Coordinates<Self>| {
            self.key.entries(other).contains(entry) && !self.begins(production, &other.1)
        };
        let knows_rule = answer
            .cells
            .iter()
            .any(|(other, given)| given.entries.contains(entry) && needs_follow(other));
        let is_nullable = self.theory.sets.all_nullable(self.theory.grammar().right(production));
        let has_row = answer.cells.keys().any(|other| other.0 == place.0)
            || self.theory.grammar().alternatives(place.0).len() == 1;
        (is_nullable && needs_follow(place) && !knows_rule && has_row)
            .then_some(Misconception::NullableRuleMisplaced)
    }
}
