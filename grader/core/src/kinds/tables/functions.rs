//! Precedence functions: any numbers f and g that respect the operator precedence matrix.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use reference_engine::grammar::Symbol;
use reference_engine::precedence::{Class, Functions, Relation};

use super::relations::{Relations, is_nearly_constant};
use crate::document::{Block, Cell, Used};
use crate::form::{Entry, Form, Position, Table};
use crate::kinds::{Kind, Setting, Solved};
use crate::layout::matrix::{Axes, RowNames};
use crate::lexicon::signs;
use crate::marking::table::{TableBelief, Tabular};
use crate::marking::{
    Cause, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Standing, Unread,
    Wording,
};
use crate::notation::{Notes, excerpt};
use crate::results::Verdict;

pub const PRECEDENCE_FUNCTIONS: Kind = Kind {
    name: "precedence-functions",
    keys: &["operands"],
    aliases: &["functions", "优先函数"],
    solve,
};

const NAMES: [&str; 2] = ["f", "g"];

struct Numbers {
    relations: Relations,
    least: Functions,
    /// The relations that the numbers must respect.
    facts: Vec<([Symbol; 2], Relation)>,
}

/// The index of a function in [`NAMES`], and its argument.
type Argument = (usize, Symbol);
/// Each number that the student gave. `None` could not be read.
type Values = BTreeMap<Argument, (Option<f64>, Cell)>;

/// A relation that the student's numbers do not respect.
struct Broken {
    pair: [Symbol; 2],
    relation: Relation,
    /// The function whose number is blamed.
    side: usize,
}

fn solve(setting: &Setting) -> Solved {
    let relations = Relations::new(setting, Class::Operator)?;
    let cause =
        "no precedence functions exist: the matrix has a conflict, or its relations form a cycle";
    let least = Functions::new(relations.notation().grammar(), relations.matrix());
    let least = least.ok_or_else(|| setting.refuse("kind", cause))?;
    let cells = relations.key().cells.iter();
    let facts = cells
        .filter_map(|(place, cell)| Some(([place.0, place.1], *cell.required.first()?)))
        .collect();
    Ok(Box::new(Numbers { relations, least, facts }))
}

impl Numbers {
    /// The markers share a column: f is that of the bottom, and g that of the end.
    fn argument(&self, function: usize, text: &str, notes: &mut Notes) -> Option<Argument> {
        let symbol = match function {
            0 => self.relations.read_row(text, notes),
            _ => self.relations.read_column(text, notes),
        };
        Some((function, symbol?))
    }

    fn name(&self, (function, symbol): Argument) -> String {
        let argument = match function {
            0 => self.relations.row_name(&symbol),
            _ => self.relations.column_name(&symbol),
        };
        format!("{}({argument})", NAMES[function])
    }

    fn values(&self, blocks: &[&Block]) -> Reading<Values> {
        let notation = self.relations.notation();
        let function = |text: &str| {
            let text = notation.clean(text);
            let name = text.split('(').next()?.trim().to_lowercase();
            NAMES.iter().position(|known| *known == name)
        };
        let axes = Axes {
            clean: &|text| notation.clean(text),
            is_row: &|text| function(text).is_some(),
            is_column: &|text| self.argument(0, text, &mut Notes::default()).is_some(),
            rows: RowNames::Fixed,
            may_turn: true,
        };
        let mut reading = Reading::new(Values::new(), Used::default(), Notes::default());
        for matrix in blocks.iter().filter_map(|block| axes.read(block)) {
            for (row, column, cell) in matrix.entries() {
                let argument = function(&row.text)
                    .and_then(|it| self.argument(it, &column.text, &mut reading.notes));
                let text = notation.clean(&cell.text).replace(',', ".");
                let number = text.parse().ok().filter(|number: &f64| number.is_finite());
                let argument = argument.filter(|_| !signs::is_nothing(&text));
                reading.answer.extend(argument.map(|argument| (argument, (number, cell.clone()))));
            }
            reading.used.absorb(matrix.used);
        }
        reading
    }

    /// Whether some other value here would respect all its relations, the rest being as they are.
    fn can_mend(&self, argument: Argument, values: &Values) -> bool {
        let (mut lowest, mut highest, mut equal) = (f64::MIN, f64::MAX, Vec::new());
        let (side, other) = (argument.0, 1 - argument.0);
        for (pair, relation) in self.facts.iter().filter(|fact| fact.0[side] == argument.1) {
            let Some(&(Some(bound), _)) = values.get(&(other, pair[other])) else { continue };
            match (relation, side) {
                (Relation::Equal, _) => equal.push(bound),
                (Relation::Less, 0) | (Relation::Greater, 1) => highest = highest.min(bound),
                _ => lowest = lowest.max(bound),
            }
        }
        lowest < highest && equal.iter().all(|&it| it == equal[0] && lowest < it && it < highest)
    }

    /// The relations that are broken. One that the student's own matrix has otherwise is carried.
    fn faults(&self, values: &Values, earlier: &Earlier) -> Vec<Fault<Broken>> {
        let matrix =
            earlier.all::<TableBelief<Symbol, Symbol, Relation>>().find(|it| it.is_trusted);
        let fault = |&(pair, relation): &([Symbol; 2], Relation)| {
            let found = verdict(pair, relation, values)?;
            let cause = matrix.as_ref().filter(|_| found == Verdict::Wrong).and_then(|matrix| {
                let (own, index) = matrix.value.changed.get(&(pair[0], pair[1]))?;
                own.iter()
                    .all(|&own| verdict(pair, own, values).is_none())
                    .then(|| matrix.cause(*index))
            });
            let row = Some(self.relations.row_name(&pair[0]));
            Some(Fault { row, cause, ..Fault::new(found, Broken { pair, relation, side: 0 }) })
        };
        self.facts.iter().filter_map(fault).collect()
    }

    /// One wrong number may break several relations, and costs once.
    fn blame(&self, faults: &mut [Fault<Broken>], values: &Values, is_sound: bool) {
        let mut open: Vec<_> = (0..faults.len()).collect();
        while let Some(&first) = open.first() {
            let argument = |side: usize| (side, faults[first].detail.pair[side]);
            let sharers = |side: usize| -> Vec<_> {
                let kind = |at: usize| {
                    (faults[at].detail.pair[side], faults[at].verdict, faults[at].cause)
                };
                open.iter().copied().filter(|&at| kind(at) == kind(first)).collect()
            };
            // A number that is not there is blamed first, then one whose change would be enough.
            let suspicion = |&side: &usize| {
                let is_unset = values.get(&argument(side)).is_none_or(|value| value.0.is_none());
                (is_unset, self.can_mend(argument(side), values), sharers(side).len())
            };
            let side = [1, 0].into_iter().max_by_key(suspicion).unwrap_or(0);
            let is_one_slip = is_sound
                && self.can_mend(argument(side), values)
                && faults[first].verdict != Verdict::Missing;
            let group = if is_one_slip { sharers(side) } else { vec![first] };
            for &at in &group {
                faults[at].detail.side = side;
                faults[at].cause = faults[at].cause.or((at != first).then(|| Cause::within(first)));
            }
            open.retain(|at| !group.contains(at));
        }
    }

    /// The arguments of each function, in the order of the key's columns.
    fn arguments(&self, function: usize) -> Vec<Argument> {
        let key = self.relations.key();
        [&key.rows, &key.columns][function].iter().map(|&symbol| (function, symbol)).collect()
    }
}

/// What is the matter with the numbers of a pair, if they do not respect the relation.
fn verdict(pair: [Symbol; 2], relation: Relation, values: &Values) -> Option<Verdict> {
    match [0, 1].map(|side| values.get(&(side, pair[side])).map(|value| value.0)) {
        [Some(None), _] | [_, Some(None)] => Some(Verdict::Unreadable),
        [Some(f), Some(g)] => {
            (f.partial_cmp(&g) != Some(comparison(relation).1)).then_some(Verdict::Wrong)
        }
        _ => Some(Verdict::Missing),
    }
}

fn comparison(relation: Relation) -> (char, Ordering) {
    match relation {
        Relation::Less => ('<', Ordering::Less),
        Relation::Equal => ('=', Ordering::Equal),
        Relation::Greater => ('>', Ordering::Greater),
    }
}

impl Problem for Numbers {
    fn task(&self) -> String {
        "Give precedence functions: numbers such that f(a) compares to g(b) as a stands to b in \
         the operator precedence matrix."
            .into()
    }

    fn key(&self) -> Form {
        let value = |(function, symbol): Argument| {
            let terminal = symbol.terminal();
            let value =
                terminal.map(|it| if function == 0 { self.least.f(it) } else { self.least.g(it) });
            value.iter().map(usize::to_string).collect()
        };
        let row = |function: usize| {
            (NAMES[function].to_owned(), self.arguments(function).into_iter().map(value).collect())
        };
        let columns =
            self.relations.key().columns.iter().map(|column| self.relations.column_name(column));
        Form::Table(Table {
            corner: "function".into(),
            columns: columns.collect(),
            rows: vec![row(0), row(1)],
            separator: " ".into(),
            open: false,
        })
    }

    fn reasons(&self) -> Vec<String> {
        let method = "Start all values at 0, and raise one side of each relation that does not hold \
                      until all do. Any other numbers that respect the matrix are right too.";
        let facts = self
            .facts
            .iter()
            .map(|(pair, relation)| self.relations.reason(&(pair[0], pair[1]), relation));
        std::iter::once(method.to_owned()).chain(facts).collect()
    }
}

impl Marker for Numbers {
    type Answer = Values;
    type Fault = Broken;
    type Working<'a> = ();

    fn fit(&self, block: &Block) -> Fit {
        let values = self.values(&[block]).answer;
        let numbers = values.values().filter(|value| value.0.is_some());
        if numbers.count() > 1 { Fit::Content } else { Fit::No }
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Values>>, Unread> {
        let reading = self.values(blocks);
        if reading.answer.values().any(|value| value.0.is_some()) {
            return Ok(vec![reading]);
        }
        let advice =
            "No numbers were found here. Give the rows f and g, with a column for each terminal.";
        let unread =
            reading.answer.values().next().map(|value| Unread::refused(&value.1.location, advice));
        Err(unread.unwrap_or(Unread::Nothing { frame: reading.used, advice: advice.into() }))
    }

    fn judge(&self, values: &Values, earlier: &Earlier) -> Judgement<Broken> {
        let rows = self.facts.chunk_by(|one, other| one.0[0] == other.0[0]).count();
        let mut judgement = Judgement::new(self.facts.len().max(1), rows.max(1), ());
        let cells = self.facts.iter().map(|&(pair, relation)| {
            let all = [Relation::Less, Relation::Equal, Relation::Greater];
            let own = all.into_iter().find(|&own| verdict(pair, own, values).is_none());
            (own, own == Some(relation))
        });
        let cause = "These numbers are nearer to one relation between all symbols than to the matrix, which earns nothing.";
        judgement.forfeit = is_nearly_constant(cells).then(|| cause.into());
        let mistakes = self.faults(values, earlier).len();
        let standing = Standing { facts: self.facts.len(), missed: mistakes, mistakes };
        let blamed = |is_sound| {
            let mut faults = self.faults(values, earlier);
            self.blame(&mut faults, values, is_sound);
            faults
        };
        let roots = || blamed(true).iter().filter(|fault| fault.cause.is_none()).count();
        judgement.faults = blamed(earlier.carries_within(standing, roots));
        judgement
    }

    fn explain(&self, values: &Values, (): &(), fault: &Fault<Broken>) -> Wording {
        let Broken { pair, relation, side } = fault.detail;
        let (place, arguments) = ((pair[0], pair[1]), [(0, pair[0]), (1, pair[1])]);
        let [f, g] = arguments.map(|argument| self.name(argument));
        let expected = format!("{f} {} {g}", comparison(relation).0);
        let need = format!("{} needs {expected}", self.relations.statement(&place, relation));
        let wording = match arguments.map(|argument| values.get(&argument)) {
            [Some((None, cell)), _] | [_, Some((None, cell))] => {
                Wording::quoting(cell, "is no number")
            }
            [Some((Some(one), cell)), Some((Some(other), _))] => {
                let (given, reason) = (
                    format!("{f} = {one}, {g} = {other}"),
                    self.relations.reason(&place, &relation),
                );
                Wording {
                    location: Some(cell.location.clone()),
                    hint: format!(
                        "You have {given}. Which relation does the matrix have in that cell?"
                    ),
                    explanation: format!("You have {given}, but {need}. {reason}"),
                    given: Some(given),
                    ..Wording::default()
                }
            }
            [first, _] => {
                let lacking = if first.is_none() { &f } else { &g };
                let hint = format!("{lacking} is not given, so {f} and {g} cannot be compared.");
                Wording { hint, ..Wording::saying(format!("{lacking} is not given, and {need}.")) }
            }
        };
        let column = self.arguments(side).iter().position(|known| *known == arguments[side]);
        Wording {
            column: Some(self.relations.notation().name(pair[1]).into()),
            position: column.map(|column| Position { row: side, column: column + 1 }),
            expected: Some(expected),
            ..wording
        }
    }

    fn show(&self, values: &Values, judgement: &Judgement<Broken>) -> Shown {
        let mut grid = self.key().grid();
        for (side, row) in grid.rows.iter_mut().enumerate() {
            for (cell, argument) in row[1..].iter_mut().zip(self.arguments(side)) {
                let text =
                    values.get(&argument).map(|value| excerpt(&value.1.text)).unwrap_or_default();
                let mut broken = judgement.faults.iter().map(|fault| &fault.detail);
                let finding = broken.position(|it| (it.side, it.pair[it.side]) == argument);
                *cell = vec![Entry { text, finding }];
            }
        }
        Shown { grids: vec![grid], ..Shown::default() }
    }
}
