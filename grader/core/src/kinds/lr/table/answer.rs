//! A student's table as entries, and these as facts.

use reference_engine::grammar::Symbol;

use super::key::{ACCEPT, Key, SENSELESS, reduction, shown_symbols};
use crate::document::{Block, Location};
use crate::kinds::lr::layout::Rows;
use crate::kinds::lr::names::Names;
use crate::kinds::lr::solution::Solution;
use crate::kinds::lr::statements::Heading;
use crate::marking::matching::{Fact, Outline, Value};
use crate::marking::{Answered, Marked, Mistake};
use crate::notation::{LrAction, Notes, Written, excerpt, split_arrow};
use crate::results::Verdict;

/// In one state, beside a reduction by every production on every token.
const MOST_ENTRIES_PER_SYMBOL: usize = 20;

pub struct Answer<'s> {
    pub names: Names,
    pub table: Rows<'s>,
    /// By state.
    pub entries: Vec<Vec<Given>>,
    /// By state, the indices of its rows in `table`.
    rows: Vec<Vec<usize>>,
}

pub struct Given {
    /// An index into the table's headings.
    pub heading: usize,
    pub text: String,
    pub act: Act,
    pub location: Location,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Act {
    To(usize),
    /// The word alone, as in an Action column.
    Shift,
    Reduce(Option<Written>),
    Accept,
    /// With the cause.
    Unreadable(String),
}

/// The entries under one reading of the production numbers.
pub struct Reading {
    pub offset: isize,
    pub cells: Outline,
    /// By state, each fact with the index of its entry.
    sources: Vec<Vec<(Fact, usize)>>,
    /// By state, whether it is the optional one after the end marker.
    pub is_after_end: Vec<bool>,
}

impl<'s> Answer<'s> {
    /// Fails with the result of an answer that is blank or cannot be read.
    pub fn read(
        solution: &Solution,
        blocks: &[&'s Block],
        notes: &mut Notes,
    ) -> Result<Self, Box<Marked>> {
        let (mut table, mut names) = (Rows::default(), Names::default());
        let mut unread = blocks.to_vec();
        unread.retain(|block| !table.add(&solution.notation, block, notes));
        let mut rows: Vec<Vec<usize>> = Vec::new();
        for (index, row) in table.rows.iter().enumerate() {
            let state = names.define(&row.state, row.location);
            rows.resize(names.states.len(), Vec::new());
            rows[state].push(index);
            names.refusal(solution).map_or(Ok(()), Err)?;
        }
        let count = rows.len();
        let mut answer = Self { names, table, entries: Vec::new(), rows };
        let shifts_with_e = answer.shifts_with_e();
        let read = |state| answer.read_state(solution, state, shifts_with_e, notes);
        answer.entries = (0..count).map(read).collect();
        answer.names.refusal(solution).map_or(Ok(()), Err)?;
        answer.entries.resize_with(answer.names.states.len(), Vec::new);
        answer.join_rules();
        answer.drop_remarks(notes);
        let most = MOST_ENTRIES_PER_SYMBOL * solution.symbols.len()
            + solution.grammar().productions().len() * solution.grammar().terminals().len();
        if let Some(given) = answer.entries.iter().find_map(|entries| entries.get(most)) {
            let cause =
                "This answer was not marked: one state has far more entries than a row can hold.";
            return Err(Box::new(Marked::unreadable(&given.location, cause)));
        }

        let all = || answer.entries.iter().flatten();
        if all().any(|given| !matches!(given.act, Act::Unreadable(_))) {
            return Ok(answer);
        }
        let mistakes: Vec<_> = all().take(20).filter_map(Given::unreadable).collect();
        let has_text = |block: &&&Block| {
            let cells = block.rows.iter().flat_map(|row| &row[usize::from(row.len() > 1)..]);
            cells.into_iter().any(|cell| !cell.text.is_empty())
        };
        Err(Box::new(match unread.iter().find(has_text) {
            _ if !mistakes.is_empty() => {
                Marked { answered: Answered::Unreadable, mistakes, ..Marked::default() }
            }
            Some(block) => Marked::unreadable(
                &block.location,
                "No LR table was found here. Write a header with the grammar's symbols, and under \
                 it a row for each state that starts with the state's number.",
            ),
            None => Marked::blank(),
        }))
    }

    /// `e5` names an error routine, but in a table with no other shifts it is "empilha 5".
    fn shifts_with_e(&self) -> bool {
        let cells = self.table.rows.iter().flat_map(|row| &row.cells);
        let mut actions = cells.filter(|cell| {
            matches!(self.table.headings[cell.0], Heading::Symbol(Symbol::Terminal(_)))
        });
        actions.all(|cell| {
            !cell
                .1
                .text
                .starts_with(|first: char| first.is_alphanumeric() && !"eEraRAoO".contains(first))
        })
    }

    fn read_state(
        &mut self,
        solution: &Solution,
        state: usize,
        shifts_with_e: bool,
        notes: &mut Notes,
    ) -> Vec<Given> {
        let mut entries = Vec::new();
        let cells = self.rows[state].iter().flat_map(|&row| &self.table.rows[row].cells);
        for (heading, cell) in cells.filter(|cell| !cell.1.text.is_empty()) {
            for part in cell.members.as_deref().unwrap_or(std::slice::from_ref(cell)) {
                let mut add = |text, act| {
                    let (heading, location) = (*heading, part.location.clone());
                    entries.push(Given { heading, text, act, location });
                };
                let is_state = |name: &str| self.names.find(name).is_some();
                let target = part
                    .text
                    .strip_prefix(['e', 'E'])
                    .filter(|rest| shifts_with_e && rest.starts_with(char::is_numeric));
                let actions =
                    solution.notation.read_actions(target.unwrap_or(&part.text), &is_state, notes);
                let actions = actions.unwrap_or_else(|cause| {
                    add(excerpt(&part.text), Act::Unreadable(cause));
                    Vec::new()
                });
                let is_action_column = self.table.headings[*heading] == Heading::Action;
                for (text, action) in actions {
                    let act = match action {
                        LrAction::Shift(Some(_)) if is_action_column => match text.parse() {
                            Ok(number) => Act::Reduce(Some(Written::Number(number))),
                            Err(_) => Act::Shift,
                        },
                        LrAction::Shift(Some(name)) | LrAction::Goto(name) => {
                            Act::To(self.names.mention(&name, &part.location))
                        }
                        LrAction::Shift(None) => Act::Shift,
                        LrAction::Reduce(written) => Act::Reduce(written),
                        LrAction::Accept => Act::Accept,
                        LrAction::Error => continue,
                    };
                    add(excerpt(&text), act);
                }
            }
        }
        entries
    }

    /// The production of a bare `reduce` in an Action column may have a column of its own.
    fn join_rules(&mut self) {
        let headings = &self.table.headings;
        for entries in &mut self.entries {
            let is_bare =
                |it: &Given| it.act == Act::Reduce(None) && headings[it.heading] == Heading::Action;
            let is_rule = |it: &Given| {
                matches!(it.act, Act::Reduce(Some(_))) && !headings[it.heading].is_known()
            };
            if let Some((bare, rule)) =
                entries.iter().position(is_bare).zip(entries.iter().position(is_rule))
            {
                entries[bare].act = entries[rule].act.clone();
                entries[bare].text = format!("{} {}", entries[bare].text, entries[rule].text);
                entries.remove(rule);
            }
        }
    }

    /// A column under no symbol that holds no action is a remark, such as each state's items or the
    /// numbered productions.
    fn drop_remarks(&mut self, notes: &mut Notes) {
        let mut has_action = vec![false; self.table.headings.len()];
        for given in self.entries.iter().flatten() {
            let is_listed = split_arrow(&given.text).is_some()
                && given.text.starts_with(|first: char| first.is_numeric() || first == '(');
            has_action[given.heading] |= !matches!(given.act, Act::Unreadable(_)) && !is_listed;
        }
        for entries in &mut self.entries {
            entries.retain(|given| match &self.table.headings[given.heading] {
                Heading::Unknown(name) if !has_action[given.heading] => {
                    notes.note(format!("Ignored the column `{}`.", excerpt(name)));
                    false
                }
                _ => true,
            });
        }
    }

    pub fn heading(&self, given: &Given) -> &Heading {
        &self.table.headings[given.heading]
    }

    /// Where a cell is, even an empty one, or else its row.
    pub fn location(&self, state: usize, heading: &Heading) -> &Location {
        let rows = self.rows.get(state).into_iter().flatten();
        let mut cells = rows.flat_map(|&row| &self.table.rows[row].cells);
        let cell = cells.find(|cell| self.table.headings[cell.0] == *heading);
        cell.map_or(&self.names.states[state].location, |cell| &cell.1.location)
    }

    pub fn has_numbers(&self) -> bool {
        let mut all = self.entries.iter().flatten();
        all.any(|given| matches!(given.act, Act::Reduce(Some(Written::Number(_)))))
    }

    /// Leaves out optional entries, and those under no symbol.
    pub fn reading(&self, solution: &Solution, key: &Key, offset: isize) -> Reading {
        let (grammar, end) = (solution.grammar(), solution.grammar().end_marker());
        let value = |given: &Given| match &given.act {
            Act::To(target) => Value::Target(*target),
            Act::Accept => ACCEPT,
            Act::Reduce(Some(Written::Production(production))) => reduction(grammar, *production),
            Act::Reduce(Some(Written::Number(number))) => {
                let production = solution.notation.numbered_production(*number, offset);
                production.map_or(SENSELESS, |production| reduction(grammar, production))
            }
            _ => SENSELESS,
        };
        let mut is_after_end = vec![false; self.entries.len()];
        for given in self.entries.iter().flatten() {
            if let (&Act::To(target), true) =
                (&given.act, *self.heading(given) == Heading::Symbol(end.into()))
            {
                let entries = &self.entries[target];
                is_after_end[target] = entries.iter().all(|given| value(given) == ACCEPT)
                    && (!entries.is_empty() || grammar.spells_end_marker());
            }
        }
        // A wrong shift into the state that accepts is no shift of the end marker.
        for given in self.entries.iter().flatten() {
            if let (&Act::To(target), Heading::Symbol(Symbol::Nonterminal(left))) =
                (&given.act, self.heading(given))
            {
                is_after_end[target] &= grammar.spells_end_marker()
                    || grammar.right(grammar.goal()).last() != Some(&(*left).into());
            }
        }
        let goal = Heading::Symbol(grammar.left(grammar.goal()).into());
        // Some tables reduce by the goal too, and accept after a goto on its left side.
        let all = || self.entries.iter().flatten();
        let is_closing = |given: &Given| {
            let Act::To(target) = given.act else { return false };
            *self.heading(given) == goal
                && self.entries[target].iter().all(|it| it.act == Act::Accept)
                && all().filter(|other| other.act == given.act).count() == 1
                && shown_symbols(solution).all(|symbol| Heading::Symbol(symbol) != goal)
        };
        let closing =
            all().find(|given| *self.heading(given) == goal).filter(|given| is_closing(given));
        let closing = closing.map(value);
        if let Some(Value::Target(target)) = closing {
            is_after_end[target] = true;
        }
        let facts = |given: &Given| {
            let (columns, value) = match (self.heading(given), value(given)) {
                (heading, value)
                    if *heading == goal && (value == ACCEPT || Some(value) == closing) =>
                {
                    (0..0, value)
                }
                (&Heading::Symbol(symbol), value) => {
                    let column = solution.column(symbol);
                    let accepts = symbol == end.into()
                        && matches!(value, Value::Target(target) if is_after_end[target]);
                    (column..column + 1, if accepts { ACCEPT } else { value })
                }
                (Heading::Epsilon, value) => {
                    (solution.epsilon_column()..solution.epsilon_column() + 1, value)
                }
                (Heading::Action, ACCEPT) => (end.index()..end.index() + 1, ACCEPT),
                (Heading::Action, value) if matches!(given.act, Act::Reduce(_)) => {
                    (0..grammar.terminals().len(), value)
                }
                _ => (0..0, SENSELESS),
            };
            columns
                .map(move |column| Fact { column, value })
                .filter(|&it| !key.is_optional(solution, it))
        };
        let row = |(entries, &is_optional): (&Vec<Given>, &bool)| -> Vec<_> {
            let entries = entries.iter().enumerate().filter(|_| !is_optional);
            entries.flat_map(|(index, given)| facts(given).map(move |fact| (fact, index))).collect()
        };
        let sources: Vec<_> = self.entries.iter().zip(&is_after_end).map(row).collect();
        let cells = sources.iter().map(|row| row.iter().map(|source| source.0).collect());
        Reading { offset, cells: Outline::new(cells.collect()), sources, is_after_end }
    }
}

impl Reading {
    /// The index of the entry that a fact was read from.
    pub fn source(&self, state: usize, fact: Fact) -> Option<usize> {
        self.sources[state].iter().find(|source| source.0 == fact).map(|source| source.1)
    }
}

impl Given {
    pub fn unreadable(&self) -> Option<Mistake> {
        let Act::Unreadable(cause) = &self.act else { return None };
        Some(Mistake {
            location: Some(self.location.clone()),
            given: Some(self.text.clone()),
            ..Mistake::new(Verdict::Unreadable).saying(cause)
        })
    }
}
