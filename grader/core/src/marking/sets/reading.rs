//! From the rows of an answer to the student's sets. What has several readings is decided once.

use std::cell::LazyCell;

use reference_engine::grammar::NonterminalId;

use super::key::{GivenRow, GivenSets, SetKey, Subject, unknown_member};
use crate::document::{Block, Cell};
use crate::layout::rows::{Firmness, Row, Rows, Wanted};
use crate::lexicon::sets::Family;
use crate::lexicon::{signs, verdicts};
use crate::marking::{Fit, Reading, Unread};
use crate::notation::{Member, Notes, SetReading, Written, split_arrow};

/// The most alternatives in a row's name that are looked up one by one.
const MOST_SIDES: usize = 8;

/// What a row's name stands for.
enum Name {
    Subject(Subject),
    Number(usize),
    /// Some of a nonterminal's productions, which stand for it.
    Rule(NonterminalId),
    /// A terminal or the added start symbol, whose sets some books list.
    Other,
}

/// What is decided once for a whole answer.
#[derive(Clone, Copy)]
struct Variant {
    /// What to add to the number of a production.
    offset: isize,
    members: SetReading,
}

impl SetKey {
    pub fn fit(&self, block: &Block) -> Fit {
        let is_asked = |text: &str| match self.read_name(text, &mut Notes::default()) {
            Some(Name::Subject(subject)) => self.position(subject).is_some(),
            name => name.is_some(),
        };
        self.look_for(self.family, |wanted| Wanted { is_name: &is_asked, ..*wanted }.fit(block))
    }

    pub fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<GivenSets>>, Unread> {
        let mut found = self.look_for(self.family, |wanted| wanted.rows(blocks));
        found.rows.sort_by_key(|row| row.firmness);
        let mut notes = Notes::default();
        let names: Vec<_> =
            found.rows.iter().map(|row| self.read_name(&row.name, &mut notes)).collect();
        self.note_typo(blocks, &mut notes);
        let has_numbers = names.iter().any(|name| matches!(name, Some(Name::Number(_))));
        let mut readings = Vec::new();
        for offset in [0, -1, 1].into_iter().take(if has_numbers { 3 } else { 1 }) {
            for members in self.notation.set_readings(self.expects_epsilon) {
                let mut reading = self.gather(blocks, &found, &names, Variant { offset, members });
                reading.notes.absorb(notes.clone());
                readings.push(reading);
            }
        }
        let has_sets =
            |it: &Reading<GivenSets>| it.answer.rows.iter().flatten().any(|row| !row.is_blank);
        if readings.iter().any(has_sets) {
            return Ok(readings.into_iter().filter(has_sets).collect());
        }
        let Reading { answer, used, .. } = readings.swap_remove(0);
        let unknown = answer.rows.iter().flatten().find_map(|row| match row.members.first()? {
            Member::Unknown(word) => Some(Unread::refused(&row.location, unknown_member(word))),
            _ => None,
        });
        Err(unknown.unwrap_or_else(|| Unread::Nothing { frame: used, advice: self.advice() }))
    }

    /// An answer that gives no set.
    pub fn unanswered(&self, blocks: &[&Block]) -> GivenSets {
        let rows = self.rows.iter().map(|_| None).collect();
        GivenSets { rows, start: blocks[0].location.clone(), misheaded: None, restated: None }
    }

    fn note_typo(&self, blocks: &[&Block], notes: &mut Notes) {
        let cells = blocks.iter().flat_map(|block| block.filled());
        let mut words = cells.flat_map(|cell| cell.text.split(|next: char| !next.is_alphabetic()));
        let is_typo =
            |word: &&str| Family::misspelt(word) == Some(self.family) && !self.notation.owns(word);
        if let Some(typo) = words.find(is_typo) {
            notes.note(format!("Read {typo} as {}.", self.header[1].to_uppercase()));
        }
    }

    fn advice(&self) -> String {
        let name = self.rows.first().map(|row| self.name(row.subject)).unwrap_or_default();
        format!(
            "No set was found here. Give each {} a row, with its name first and then its members: \
             {name}: {{ ... }}",
            self.header[0]
        )
    }

    fn look_for<T>(&self, family: Family, search: impl FnOnce(&Wanted) -> T) -> T {
        let reading = SetReading { expects_epsilon: self.expects_epsilon, ..SetReading::default() };
        let is_value = |cell: &Cell| {
            let members = self.notation.read_members(cell, reading, &mut Notes::default());
            members.iter().all(|member| match member {
                Member::Symbol(symbol) => symbol.terminal().is_some(),
                member => *member == Member::Epsilon,
            })
        };
        let is_name = |text: &str| self.read_name(text, &mut Notes::default()).is_some();
        search(&Wanted { notation: &self.notation, family, is_name: &is_name, is_value: &is_value })
    }

    fn read_name(&self, text: &str, notes: &mut Notes) -> Option<Name> {
        let notation = &self.notation;
        let text = notation.clean(text);
        if !self.strings.is_empty() {
            let symbols = notation.read_symbols(&text, notes).ok().filter(|_| !text.is_empty())?;
            let at = self.strings.iter().position(|string| *string == symbols)?;
            return Some(Name::Subject(Subject::String(at)));
        }
        if !self.has_productions() {
            let bare = text.strip_suffix(':').unwrap_or(&text);
            return match notation.read_nonterminal(bare, notes) {
                Some(nonterminal) => Some(Name::Subject(Subject::Nonterminal(nonterminal))),
                None if self.is_other_name(bare) => Some(Name::Other),
                None => self.rule_of(bare).map(Name::Rule),
            };
        }
        if text.is_empty() {
            return None;
        }
        // A number is a production's, and a nonterminal heads its alternatives, even where
        // either is a right side too.
        if let Some(number) = signs::number(text.trim_end_matches('.')) {
            return Some(Name::Number(number));
        }
        if notation.grammar().symbol(&text).is_some_and(|symbol| symbol.terminal().is_none()) {
            return Some(Name::Other);
        }
        match notation.read_production(&text, None, notes).ok()? {
            Written::Production(id) => Some(Name::Subject(Subject::Production(id))),
            Written::Number(number) => Some(Name::Number(number)),
            Written::Invented(..) => None,
        }
    }

    fn rule_of(&self, text: &str) -> Option<NonterminalId> {
        let notes = &mut Notes::default();
        let (left, right) = split_arrow(text).filter(|sides| !sides.1.is_empty())?;
        let left = self.notation.read_nonterminal(left, notes)?;
        let mut is_own = |side: &str| {
            let read = self.notation.read_productions(side.trim(), left, false, notes);
            read.is_ok_and(|all| {
                matches!(all[..], [_, ..])
                    && all.iter().all(|one| matches!(one, Written::Production(_)))
            })
        };
        // Beside a true alternative, another may be in the author's own spelling.
        let mut sides = right.split('|').flat_map(|side| side.split(" / ")).take(MOST_SIDES);
        (is_own(right) || sides.any(is_own)).then_some(left)
    }

    fn is_other_name(&self, text: &str) -> bool {
        let grammar = self.notation.grammar();
        text == self.notation.name(grammar.left(grammar.goal()))
            || grammar.symbol(text).is_some_and(|symbol| symbol.terminal().is_some())
    }

    fn gather(
        &self,
        blocks: &[&Block],
        found: &Rows,
        names: &[Option<Name>],
        variant: Variant,
    ) -> Reading<GivenSets> {
        let mut reading =
            Reading::new(self.unanswered(blocks), found.frame.clone(), Notes::default());
        let Reading { answer, used, notes, .. } = &mut reading;
        let mut firmness = vec![Firmness::Stated; self.rows.len()];
        let is_single = |row: &Row| {
            row.firmness != Firmness::Stated
                || self.read_set(&row.value, variant.members, &mut Notes::default()).members.len()
                    < 2
        };
        let has_row_per_member =
            LazyCell::new(|| !found.has_keys && found.rows.iter().all(is_single));
        for (row, name) in found.rows.iter().zip(names) {
            let at = name.as_ref().and_then(|name| self.row_of(name, variant.offset));
            // Beside a nonterminal, a set could be that of one of its productions.
            let is_harmless = match name {
                Some(Name::Other) => !self.has_productions(),
                // A row that was not asked for.
                name => matches!(name, Some(Name::Subject(_) | Name::Rule(_))),
            };
            if at.is_some() || is_harmless || row.value.text.is_empty() {
                used.absorb(row.used.clone());
            }
            let Some(at) = at else { continue };
            if row.family.is_some_and(|family| family != self.family) {
                answer.misheaded.get_or_insert_with(|| row.value.location.clone());
            }
            let given = self.read_set(&row.value, variant.members, notes);
            match answer.rows[at].as_mut().filter(|old| !old.is_blank) {
                Some(_) if given.is_blank || firmness[at] < row.firmness => {}
                Some(old) if *has_row_per_member || matches!(name, Some(Name::Rule(_))) => {
                    old.members.retain(|member| !given.members.contains(member));
                    old.members.extend(given.members);
                }
                old => {
                    // A set that only grows is the working of the algorithm.
                    let differs = |old: &mut GivenRow| {
                        old.members.iter().any(|member| !given.members.contains(member))
                            || found.has_keys && old.members.len() != given.members.len()
                    };
                    if old.is_some_and(differs) {
                        let name = self.name(self.rows[at].subject);
                        let message =
                            format!("{name} has two different sets; the later was marked.");
                        answer.restated.get_or_insert((given.location.clone(), message));
                    }
                    (answer.rows[at], firmness[at]) = (Some(given), row.firmness);
                }
            }
        }
        if variant.offset != 0 {
            notes.note(format!(
                "Read your production numbers as counting from {}.",
                1 - variant.offset
            ));
        }
        if variant.members.brackets_are_members || variant.members.lone_comma_is_member {
            notes.note("Read brackets or commas that are terminals as members of the sets.");
        }
        self.add_epsilons(blocks, &mut reading);
        reading
    }

    fn has_productions(&self) -> bool {
        self.rows.first().is_some_and(|row| matches!(row.subject, Subject::Production(_)))
    }

    fn row_of(&self, name: &Name, offset: isize) -> Option<usize> {
        self.position(match *name {
            Name::Subject(subject) => subject,
            Name::Rule(left) => Subject::Nonterminal(left),
            Name::Number(number) => {
                let grammar = self.notation.grammar();
                Subject::Production(grammar.production(number.checked_add_signed(offset)?)?)
            }
            Name::Other => return None,
        })
    }

    fn read_set(&self, cell: &Cell, reading: SetReading, notes: &mut Notes) -> GivenRow {
        let members = match signs::formula_error(&cell.text) {
            Some(_) => vec![Member::Unknown(cell.text.clone())],
            None => self.notation.read_members(cell, reading, notes),
        };
        let is_blank = match &members[..] {
            [] => cell.text.is_empty() && cell.members.is_none(),
            members => members.iter().all(|member| matches!(member, Member::Unknown(_))),
        };
        GivenRow { members, is_blank, location: cell.location.clone() }
    }

    /// Some books keep ε out of FIRST, and give nullable a column beside it.
    fn add_epsilons(&self, blocks: &[&Block], reading: &mut Reading<GivenSets>) {
        let (rows, notes) = (&mut reading.answer.rows, &mut reading.notes);
        let has_epsilon = |row: &GivenRow| row.members.contains(&Member::Epsilon);
        let needs_epsilon = self.rows.iter().any(|row| row.required.contains(&Member::Epsilon));
        if !needs_epsilon || rows.iter().flatten().any(has_epsilon) {
            return;
        }
        for said in self.look_for(Family::Nullable, |wanted| wanted.rows(blocks)).rows {
            let is_nullable = said.family == Some(Family::Nullable)
                && verdicts::verdict(&self.notation.clean(&said.value.text)) == Some(true);
            let name = self.read_name(&said.name, notes).filter(|_| is_nullable);
            let row = name.and_then(|name| rows[self.row_of(&name, 0)?].as_mut());
            if let Some(row) = row.filter(|row| !has_epsilon(row)) {
                row.members.push(Member::Epsilon);
                row.is_blank = false;
                reading.used.absorb(said.used);
                let epsilon = self.notation.epsilon();
                notes.note(format!("Read your nullable column as {epsilon} in FIRST."));
            }
        }
    }
}
