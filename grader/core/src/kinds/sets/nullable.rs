//! Which nonterminals derive ε: a verdict for each, or a list of those that do.

use std::collections::BTreeMap;

use reference_engine::grammar::{NonterminalId, Symbol};
use reference_engine::sets::Fact;

use super::diagnosis::opens_nullable;
use super::reasons::{why, why_not};
use crate::document::{Block, Cell};
use crate::form::{Entry, Form, Grid, Position};
use crate::kinds::Kind;
use crate::layout::rows::{Firmness, Row, Wanted};
use crate::lexicon::verdicts::{self, word};
use crate::lexicon::{sets, signs};
use crate::marking::believed::{Believed, Family, Theory};
use crate::marking::sets::{Claim, belief, carry};
use crate::marking::{
    Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Standing, Unread, Wording,
    roots,
};
use crate::notation::{Notation, Notes, excerpt, listed};
use crate::results::{DoubtKind, Misconception, Verdict};

pub const NULLABLE: Kind = Kind {
    name: "nullable",
    keys: &["rows"],
    aliases: &["nullables", "nullability", "anulable", "anulables", "annulable"],
    solve: |setting| {
        let notation = setting.notation_with_ebnf()?;
        let (rows, is_part) = (setting.nonterminals(&notation)?, setting.has("rows"));
        Ok(Box::new(Nullable { theory: Theory::new(notation), rows, is_part }))
    },
};

struct Nullable {
    theory: Theory,
    rows: Vec<NonterminalId>,
    /// Only some rows are asked for.
    is_part: bool,
}

/// What the student says of each nonterminal, and where. `None` could not be read.
type Said = BTreeMap<NonterminalId, (Option<bool>, Cell)>;

impl Nullable {
    fn notation(&self) -> &Notation {
        &self.theory.notation
    }

    fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.rows.iter().copied()
    }

    fn look_for<T>(&self, search: impl FnOnce(&Wanted) -> T) -> T {
        let notation = self.notation();
        let is_name = |text: &str| notation.read_nonterminal(text, &mut Notes::default()).is_some();
        let is_value = |cell: &Cell| {
            self.verdict(cell).is_some() || self.is_cross(cell) || self.list(cell).is_some()
        };
        search(&Wanted {
            notation,
            family: Family::Nullable,
            is_name: &is_name,
            is_value: &is_value,
        })
    }

    fn is_cross(&self, cell: &Cell) -> bool {
        verdicts::CROSSES.has(&self.notation().clean(&cell.text))
    }

    /// `None` for a cross, whose meaning depends on the other verdicts.
    fn verdict(&self, cell: &Cell) -> Option<bool> {
        match &*self.notation().clean(&cell.text) {
            text if text.is_empty() || verdicts::CROSSES.has(text) => None,
            text if verdicts::NULLABLE.has(text) => Some(true),
            text if verdicts::NOT_NULLABLE.has(text) => Some(false),
            text => verdicts::tick(text),
        }
    }

    fn list(&self, cell: &Cell) -> Option<Vec<NonterminalId>> {
        let text = self.notation().clean(&cell.text);
        if signs::is_empty_set(&text) || cell.members.as_ref().is_some_and(Vec::is_empty) {
            return Some(Vec::new());
        }
        let text = text.trim_matches(['{', '}', '.', ' ']).replace(['\n', ',', ';'], " ");
        let is_label = |word: &str| Family::of_heading(word) == Some(Family::Nullable);
        let is_name = |word: &&str| {
            self.notation().owns(word) || !is_label(word) && !sets::AROUND_NULLABLE.has(word)
        };
        let text = text.split_whitespace().filter(is_name).collect::<Vec<_>>().join(" ");
        let symbols = self.notation().read_symbols(&text, &mut Notes::default()).ok()?;
        symbols
            .into_iter()
            .map(Symbol::nonterminal)
            .collect::<Option<_>>()
            .filter(|_| !text.is_empty())
    }

    fn read_verdicts(&self, rows: &[Row], reading: &mut Reading<Said>) {
        // A cross is a tick unless something else says yes.
        let cross = !rows.iter().any(|row| self.verdict(&row.value) == Some(true));
        for row in rows.iter().rev() {
            let named = self.notation().read_nonterminal(&row.name, &mut reading.notes);
            // A name alone may be part of a list.
            if row.firmness != Firmness::Listed && (named.is_some() || row.value.text.is_empty()) {
                reading.used.absorb(row.used.clone());
            }
            let Some(nonterminal) = named.filter(|_| !row.value.text.is_empty()) else { continue };
            let verdict = self.verdict(&row.value).or(self.is_cross(&row.value).then_some(cross));
            let later = reading.answer.entry(nonterminal).or_insert((verdict, row.value.clone()));
            if later.0 != verdict {
                let message = format!(
                    "{} has two different verdicts; the later was marked.",
                    excerpt(&row.name)
                );
                reading.notes.doubt_at(DoubtKind::TwoReadings, &later.1.location, message);
            }
        }
    }

    /// A list of the nullable ones says no to all the others.
    fn read_lists(&self, rows: &[Row], blocks: &[&Block], reading: &mut Reading<Said>) {
        let mut lists = Vec::new();
        for row in rows.iter().filter(|row| row.name.is_empty()) {
            let Some(list) = self.list(&row.value) else { continue };
            reading.used.absorb(row.used.clone());
            lists.push((list, &row.value));
        }
        // Names beside blank or unreadable verdicts are no list.
        let is_form = rows.iter().any(|row| {
            row.firmness == Firmness::Stated
                && !row.name.is_empty()
                && self.list(&row.value).is_none()
        });
        for cell in blocks.iter().filter(|_| !is_form).flat_map(|block| block.filled()) {
            let Some(list) = self.list(cell) else { continue };
            reading.used.claim(cell);
            lists.push((list, cell));
        }
        for nonterminal in self.nonterminals().filter(|_| !lists.is_empty()) {
            let holder = lists.iter().find(|list| list.0.contains(&nonterminal));
            let cell = holder.unwrap_or(&lists[0]).1.clone();
            reading.answer.insert(nonterminal, (Some(holder.is_some()), cell));
        }
    }

    fn reason(&self, nonterminal: NonterminalId) -> String {
        let (name, fact) = (self.notation().name(nonterminal), Fact::Nullable(nonterminal));
        match self.theory.sets.nullable(nonterminal) {
            true => format!("{name} is nullable. {}", why(&self.theory, fact, None)),
            false => format!("{name} is not nullable: {}.", why_not(&self.theory, fact)),
        }
    }
}

impl Problem for Nullable {
    fn task(&self) -> String {
        let names: Vec<_> = self.nonterminals().map(|id| self.notation().name(id)).collect();
        let rows = if self.is_part { listed(&names, "and of") } else { "each nonterminal".into() };
        format!("Say of {rows} whether it can derive {}.", self.notation().epsilon())
    }

    fn key(&self) -> Form {
        let row = |id| (self.notation().name(id).to_owned(), Some(self.theory.sets.nullable(id)));
        let header = ["nonterminal".into(), "nullable".into()];
        Form::Verdicts { header, rows: self.nonterminals().map(row).collect() }
    }

    fn reasons(&self) -> Vec<String> {
        self.nonterminals().map(|id| self.reason(id)).collect()
    }
}

impl Marker for Nullable {
    type Answer = Said;
    type Fault = NonterminalId;
    type Working<'a> = ();

    fn fit(&self, block: &Block) -> Fit {
        self.look_for(|wanted| wanted.fit(block))
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Said>>, Unread> {
        let found = self.look_for(|wanted| wanted.rows(blocks));
        let mut reading = Reading::new(Said::new(), found.frame, Notes::default());
        let has_verdict = |said: &Said| said.values().any(|said| said.0.is_some());
        self.read_verdicts(&found.rows, &mut reading);
        if !has_verdict(&reading.answer) {
            self.read_lists(&found.rows, blocks, &mut reading);
        }
        let advice = "No verdict was found here. Give each nonterminal a row with yes or no.";
        match reading.answer.values().next() {
            None => Err(Unread::Nothing { frame: reading.used, advice: advice.into() }),
            Some((_, cell)) if !has_verdict(&reading.answer) => {
                Err(Unread::refused(&cell.location, advice))
            }
            Some(_) => Ok(vec![reading]),
        }
    }

    fn judge(&self, said: &Said, earlier: &Earlier) -> Judgement<NonterminalId> {
        let theory = &self.theory;
        let facts = self.nonterminals().filter(|&id| theory.required.nullable(id)).count().max(1);
        let (mut judgement, mut claims) = (Judgement::new(facts, facts, ()), Vec::new());
        for id in self.nonterminals() {
            let given = said.get(&id).map(|said| said.0);
            let verdict = match given {
                Some(None) => Verdict::Unreadable,
                Some(Some(true)) if !theory.sets.nullable(id) => Verdict::Extra,
                Some(Some(false)) | None if theory.required.nullable(id) => Verdict::Missing,
                _ => continue,
            };
            judgement.add(Fault {
                row: Some(self.notation().name(id).into()),
                ..Fault::new(verdict, id)
            });
            let fact = Fact::Nullable(id);
            let inferences =
                theory.rules(Family::Nullable).get(&fact).map_or(&[][..], Vec::as_slice);
            claims.push(given.flatten().map(|_| Claim { fact, inferences }));
        }
        let yes_to_all = self.nonterminals().filter(|&id| !theory.sets.nullable(id)).count();
        let missed = judgement.faults.iter().filter(|it| theory.required.nullable(it.detail));
        let standing = Standing { facts, missed: missed.count(), mistakes: claims.len() };
        let causes = |is_sound| carry(&claims, &Believed::new(theory), |_| true, is_sound);
        let is_sound = (claims.len() < yes_to_all || yes_to_all == 0)
            && earlier.carries_within(standing, || roots(&causes(true)));
        let causes = causes(is_sound);
        judgement.faults.iter_mut().zip(causes).for_each(|(fault, cause)| fault.cause = cause);
        Judgement { belief: is_sound.then(|| belief(Family::Nullable, &claims)), ..judgement }
    }

    fn explain(&self, said: &Said, (): &(), fault: &Fault<NonterminalId>) -> Wording {
        let id = fault.detail;
        let (name, is_nullable) = (self.notation().name(id), self.theory.sets.nullable(id));
        let is_early = fault.verdict == Verdict::Extra
            && fault.cause.is_none()
            && opens_nullable(&self.theory, id);
        let wording = match said.get(&id) {
            Some((None, cell)) => Wording::quoting(cell, "is neither a yes nor a no"),
            said => Wording {
                location: said.map(|said| said.1.location.clone()),
                given: said.map(|_| word(!is_nullable).into()),
                misconception: is_early.then_some(Misconception::EpsilonTooEarly),
                hint: format!(
                    "Look at {name} again. A nonterminal is nullable just if one of its right sides \
                     is empty or made of nullable nonterminals."
                ),
                explanation: self.reason(id),
                ..Wording::default()
            },
        };
        let position =
            self.nonterminals().position(|it| it == id).map(|row| Position { row, column: 1 });
        Wording { position, expected: Some(word(is_nullable).into()), ..wording }
    }

    fn show(&self, said: &Said, judgement: &Judgement<NonterminalId>) -> Shown {
        let row = |id| {
            let text = said.get(&id).and_then(|said| said.0).map_or("", word).into();
            let finding = judgement.faults.iter().position(|fault| fault.detail == id);
            vec![vec![Entry::plain(self.notation().name(id))], vec![Entry { text, finding }]]
        };
        let header = vec!["nonterminal".into(), "nullable".into()];
        let grid = Grid { header, rows: self.nonterminals().map(row).collect(), ..Grid::default() };
        Shown { grids: vec![grid], ..Shown::default() }
    }
}
