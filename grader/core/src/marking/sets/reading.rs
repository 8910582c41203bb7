//! From the rows of an answer to the student's sets. What has several readings is decided once.

use reference_engine::grammar::{NonterminalId, Symbol};

use super::{Comparison, GivenRow, SetKey, Subject, unknown_member};
use crate::document::{Block, Body, Cell};
use crate::layout::cells::has_words;
use crate::lexicon::signs;
use crate::lexicon::verdicts;
use crate::marking::rows::{Label, Row, Standing, Wanted};
use crate::marking::{Fit, Marked};
use crate::notation::{Member, Notes, SetReading, Written, excerpt, split_arrow};

/// What a row's name stands for.
enum Name {
    Subject(Subject),
    Number(usize),
    /// Some of a nonterminal's productions, which stand for it.
    Rule(NonterminalId),
    /// A terminal or the added start symbol, whose sets some books list.
    Other,
}

impl SetKey {
    pub fn fit(&self, block: &Block) -> Fit {
        self.look_for(self.label, |wanted| wanted.fit(block))
    }

    /// The error is the whole result, of an answer that is blank or cannot be read.
    pub fn compare(&self, blocks: &[&Block]) -> Result<Comparison, Box<Marked>> {
        let mut rows = self.look_for(self.label, |wanted| wanted.rows(blocks));
        rows.sort_by_key(|row| row.standing);
        let mut notes = Notes::default();
        let names: Vec<_> = rows.iter().map(|row| self.read_name(&row.name, &mut notes)).collect();
        let has_numbers = names.iter().any(|name| matches!(name, Some(Name::Number(_))));
        let offsets = [0, -1, 1].into_iter().take(if has_numbers { 3 } else { 1 });
        let readings = self.notation.set_readings(self.expects_epsilon);
        let all = offsets.flat_map(|offset| readings.iter().map(move |&one| (offset, one)));
        let all = all.map(|(offset, reading)| self.gather(blocks, &rows, &names, offset, reading));
        let mut best = all.min_by_key(|comparison| comparison.differences.len());
        let mut best = best.take().ok_or_else(Marked::blank)?;
        best.notes.absorb(notes);
        let is_misheaded = |row: &&Row| row.label.is_some_and(|label| label != self.label);
        if let Some(row) = rows.iter().find(is_misheaded).filter(|_| !best.differences.is_empty()) {
            best.notes.doubt(format!(
                "{} is named after this question, but is headed as another kind of set. It was \
                 marked by its name.",
                row.value.location.source.file
            ));
        }

        if best.rows.iter().flatten().any(|row| !row.is_blank) {
            return Ok(best);
        }
        let unknown = best.rows.iter().flatten().find_map(|row| match row.members.first()? {
            Member::Unknown(word) => Some(Marked::unreadable(&row.location, unknown_member(word))),
            _ => None,
        });
        let is_unlisted = best.rows.iter().all(Option::is_none) && has_words(blocks);
        let unlisted = is_unlisted.then(|| Marked::unreadable(&best.location, self.advice()));
        Err(unknown.or(unlisted).unwrap_or_else(Marked::blank).into())
    }

    fn advice(&self) -> String {
        let name = self.rows.first().map(|row| self.name(row.subject)).unwrap_or_default();
        format!(
            "No set was found here. Give each {} a row, with its name first and then its members: \
             {name}: {{ ... }}",
            self.header[0]
        )
    }

    fn look_for<T>(&self, label: Label, search: impl FnOnce(&Wanted) -> T) -> T {
        let reading = SetReading { expects_epsilon: self.expects_epsilon, ..SetReading::default() };
        let is_value = |cell: &Cell| {
            let members = self.notation.read_members(cell, reading, &mut Notes::default());
            members.iter().all(|member| match member {
                Member::Symbol(symbol) => symbol.terminal().is_some(),
                member => *member == Member::Epsilon,
            })
        };
        let is_name = |text: &str| self.read_name(text, &mut Notes::default()).is_some();
        search(&Wanted { notation: &self.notation, label, is_name: &is_name, is_value: &is_value })
    }

    fn read_name(&self, text: &str, notes: &mut Notes) -> Option<Name> {
        let notation = &self.notation;
        let text = notation.clean(text);
        if matches!(self.rows.first()?.subject, Subject::Nonterminal(_)) {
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
        let read = self.notation.read_productions(right, left, false, notes).ok()?;
        read.iter().all(|one| matches!(one, Written::Production(_))).then_some(left)
    }

    fn is_other_name(&self, text: &str) -> bool {
        let grammar = self.notation.grammar();
        text == self.notation.name(grammar.left(grammar.goal()))
            || grammar.symbol(text).is_some_and(|symbol| symbol.terminal().is_some())
    }

    fn gather(
        &self,
        blocks: &[&Block],
        written: &[Row],
        names: &[Option<Name>],
        offset: isize,
        reading: SetReading,
    ) -> Comparison {
        let mut notes = Notes::default();
        let mut rows: Vec<Option<GivenRow>> = self.rows.iter().map(|_| None).collect();
        let mut standings = vec![Standing::Stated; rows.len()];
        // A table may have a row for each member, but a TOML key stands once.
        let has_keys = blocks.iter().all(|block| block.body == Body::Pairs);
        let is_single =
            |row: &Row| self.read_set(&row.value, reading, &mut Notes::default()).members.len() < 2;
        let lists_members = || {
            !has_keys
                && written.iter().filter(|row| row.standing == Standing::Stated).all(is_single)
        };
        let lists_members = std::cell::LazyCell::new(lists_members);
        for (row, name) in written.iter().zip(names) {
            let Some(at) = name.as_ref().and_then(|name| self.row_of(name, offset)) else {
                continue;
            };
            let given = self.read_set(&row.value, reading, &mut notes);
            match &mut rows[at] {
                Some(old) if !old.is_blank && (given.is_blank || standings[at] < row.standing) => {}
                // A row for each member, or for each production.
                Some(old)
                    if !old.is_blank && (*lists_members || matches!(name, Some(Name::Rule(_)))) =>
                {
                    old.members.retain(|member| !given.members.contains(member));
                    old.members.extend(given.members);
                }
                slot => {
                    // A set that only grows is the working of the algorithm.
                    let differs = |old: &GivenRow| {
                        old.members.iter().any(|member| !given.members.contains(member))
                            || has_keys && old.members.len() != given.members.len()
                    };
                    if slot.as_ref().is_some_and(|old| !old.is_blank && differs(old)) {
                        let name = self.name(self.rows[at].subject);
                        notes
                            .doubt(format!("{name} has two different sets; the later was marked."));
                    }
                    (*slot, standings[at]) = (Some(given), row.standing);
                }
            }
        }
        self.add_epsilons(blocks, &mut rows, &mut notes);
        let differences = self.differences(&rows);

        if offset != 0 {
            let first = 1 - offset;
            notes.note(format!("Read your production numbers as counting from {first}."));
        }
        if reading.brackets_are_members || reading.lone_comma_is_member {
            notes.note("Read brackets or commas that are terminals as members of the sets.");
        }
        let has_gap = differences.iter().any(|difference| rows[difference.row].is_none());
        let strays = written.iter().filter(|row| row.standing == Standing::Stray);
        for stray in strays.filter(|stray| has_gap && !stray.value.text.is_empty()).take(3) {
            let (place, name, kind) =
                (&stray.value.location, excerpt(&stray.name), &self.header[0]);
            notes.doubt(format!("{place}: the row `{name}` was not marked, for it is no {kind}."));
        }
        for difference in &differences {
            self.doubt_capital(difference.extra.as_ref(), difference.row, &rows, &mut notes);
        }
        Comparison { rows, differences, notes, location: blocks[0].location.clone() }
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
    fn add_epsilons(&self, blocks: &[&Block], rows: &mut [Option<GivenRow>], notes: &mut Notes) {
        let has_epsilon = |row: &GivenRow| row.members.contains(&Member::Epsilon);
        let needs_epsilon = self.rows.iter().any(|row| row.required.contains(&Member::Epsilon));
        if !needs_epsilon || rows.iter().flatten().any(has_epsilon) {
            return;
        }
        for said in self.look_for(Label::Nullable, |wanted| wanted.rows(blocks)) {
            let is_nullable = said.label == Some(Label::Nullable)
                && verdicts::verdict(&self.notation.clean(&said.value.text)) == Some(true);
            let name = self.read_name(&said.name, notes).filter(|_| is_nullable);
            let row = name.and_then(|name| rows[self.row_of(&name, 0)?].as_mut());
            if let Some(row) = row.filter(|row| !has_epsilon(row)) {
                row.members.push(Member::Epsilon);
                row.is_blank = false;
                let epsilon = self.notation.epsilon();
                notes.note(format!("Read your nullable column as {epsilon} in FIRST."));
            }
        }
    }

    /// A spreadsheet capitalises the first letter of a cell, and `a` becomes the nonterminal `A`.
    fn doubt_capital(
        &self,
        extra: Option<&Member>,
        row: usize,
        rows: &[Option<GivenRow>],
        notes: &mut Notes,
    ) {
        let (Some(Member::Symbol(Symbol::Nonterminal(capital))), Some(given)) = (extra, &rows[row])
        else {
            return;
        };
        let name = self.notation.name(*capital);
        let small = self.notation.grammar().symbol(&name.to_lowercase()).map(Member::Symbol);
        if small.is_some_and(|one| {
            self.rows[row].required.contains(&one) && !given.members.contains(&one)
        }) {
            notes.doubt(format!(
                "{}: `{name}` was read as the nonterminal, but a spreadsheet may have capitalised it.",
                given.location
            ));
        }
    }
}
