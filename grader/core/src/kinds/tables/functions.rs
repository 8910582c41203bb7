//! Precedence functions: any numbers f and g that respect the operator precedence matrix.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use reference_engine::grammar::Symbol;
use reference_engine::precedence::{Class, Functions, Relation};

use super::relations::Relations;
use crate::document::{Block, Cell};
use crate::form::{Entry, Form, Grid, Position, Table};
use crate::kinds::{Kind, Setting, Solved};
use crate::layout::cells::has_words;
use crate::lexicon::signs;
use crate::marking::table::{Found, Headings, TableBelief, Tabular};
use crate::marking::{Cause, Earlier, Fit, Marked, Marks, Mistake, Problem};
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
        format!("{}({})", NAMES[function], self.relations.notation().name(symbol))
    }

    fn read(&self, blocks: &[&Block], notes: &mut Notes) -> Values {
        let notation = self.relations.notation();
        let function = |text: &str| {
            let text = notation.clean(text);
            let name = text.split('(').next()?.trim().to_lowercase();
            NAMES.iter().position(|known| *known == name)
        };
        let headings = Headings {
            notation,
            is_row: &|text| function(text).is_some(),
            is_column: &|text| self.argument(0, text, &mut Notes::default()).is_some(),
            may_turn: true,
        };
        let found = blocks.iter().flat_map(|block| headings.find(block).cells);
        let value = |found: Found| {
            let argument = self.argument(function(&found.row)?, &found.column, notes)?;
            let text = notation.clean(&found.cell.text).replace(',', ".");
            let number = text.parse().ok().filter(|number: &f64| number.is_finite());
            (!signs::is_nothing(&text)).then_some((argument, (number, found.cell)))
        };
        found.filter_map(value).collect()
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

    fn mistake(
        &self,
        (pair, relation): ([Symbol; 2], Relation),
        values: &Values,
    ) -> Option<Mistake> {
        let arguments = [(0, pair[0]), (1, pair[1])];
        let [f, g] = arguments.map(|argument| self.name(argument));
        let statement = self.relations.statement(&(pair[0], pair[1]), relation);
        let (sign, wanted) = match relation {
            Relation::Less => ("<", Ordering::Less),
            Relation::Equal => ("=", Ordering::Equal),
            Relation::Greater => (">", Ordering::Greater),
        };
        let mut mistake = match arguments.map(|argument| values.get(&argument)) {
            [Some((None, cell)), _] | [_, Some((None, cell))] => {
                let plain = || format!("`{}` is no number.", excerpt(&cell.text));
                Mistake::unreadable(cell, signs::formula_error(&cell.text).unwrap_or_else(plain))
            }
            [Some((Some(one), cell)), Some((Some(other), _))] => {
                (one.partial_cmp(other) != Some(wanted)).then_some(())?;
                let given = format!("{f} = {one}, {g} = {other}");
                Mistake {
                    location: Some(cell.location.clone()),
                    hint: format!(
                        "You have {given}. Which relation does the matrix have in that cell?"
                    ),
                    explanation: format!(
                        "You have {given}, but {statement} needs {f} {sign} {g}. {}",
                        self.relations.reason(&(pair[0], pair[1]), &relation)
                    ),
                    given: Some(given),
                    ..Mistake::new(Verdict::Wrong)
                }
            }
            [first, _] => {
                let lacking = if first.is_none() { &f } else { &g };
                Mistake {
                    hint: format!("{lacking} is not given, so {f} and {g} cannot be compared."),
                    explanation: format!(
                        "{lacking} is not given, and {statement} needs {f} {sign} {g}."
                    ),
                    ..Mistake::new(Verdict::Missing)
                }
            }
        };
        let notation = self.relations.notation();
        (mistake.row, mistake.column) =
            (Some(notation.name(pair[0]).into()), Some(notation.name(pair[1]).into()));
        mistake.expected = Some(format!("{f} {sign} {g}"));
        Some(mistake)
    }

    /// The arguments of each function, in the order of the key's columns.
    fn arguments(&self, function: usize) -> Vec<Argument> {
        let key = self.relations.key();
        [&key.rows, &key.columns][function].iter().map(|&symbol| (function, symbol)).collect()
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

impl Marks for Numbers {
    fn fit(&self, block: &Block) -> Fit {
        let values = self.read(&[block], &mut Notes::default());
        if values.values().filter(|value| value.0.is_some()).count() > 1 {
            Fit::Content
        } else {
            Fit::No
        }
    }

    fn mark(&self, blocks: &[&Block], earlier: &Earlier) -> Marked {
        let mut marked = Marked { facts: self.facts.len().max(1), ..Marked::default() };
        let values = self.read(blocks, &mut marked.notes);
        if values.values().all(|value| value.0.is_none()) {
            let cause = "No numbers were found here. Give the rows f and g, with a column for each terminal.";
            let unreadable =
                has_words(blocks).then(|| Marked::unreadable(&blocks[0].location, cause));
            return unreadable.unwrap_or_else(Marked::blank);
        }
        marked.rows = self.facts.chunk_by(|one, other| one.0[0] == other.0[0]).count().max(1);
        let matrix =
            earlier.all::<TableBelief<Symbol, Symbol, Relation>>().find(|it| it.is_trusted);
        let mut broken = Vec::new();
        for &(pair, relation) in &self.facts {
            let Some(mut mistake) = self.mistake((pair, relation), &values) else { continue };
            mistake.cause = matrix.as_ref().and_then(|matrix| {
                let (own, index) = matrix.value.changed.get(&(pair[0], pair[1]))?;
                let is_respected =
                    own.iter().all(|&own| self.mistake((pair, own), &values).is_none());
                (is_respected && mistake.verdict == Verdict::Wrong).then(|| matrix.cause(*index))
            });
            broken.push(pair);
            marked.add(mistake);
        }

        // One wrong number may break several relations, and costs once.
        let is_sound = earlier.reaches_floor(broken.len(), self.facts.len());
        let mut blamed = BTreeMap::new();
        let mut open: Vec<_> = (0..broken.len()).collect();
        while let Some(&first) = open.first() {
            let is_shared = |side: usize, at: usize| {
                let alike = |at: usize| {
                    (broken[at][side], marked.mistakes[at].verdict, marked.mistakes[at].cause)
                };
                alike(at) == alike(first)
            };
            let weight = |&side: &usize| {
                let argument = (side, broken[first][side]);
                let is_unset = values.get(&argument).is_none_or(|value| value.0.is_none());
                let count = open.iter().filter(|&&at| is_shared(side, at)).count();
                (is_unset, self.can_mend(argument, &values), count)
            };
            let side = [1, 0].into_iter().max_by_key(weight).unwrap_or(0);
            let is_one_slip =
                is_sound && weight(&side).1 && marked.mistakes[first].verdict != Verdict::Missing;
            let group: Vec<_> = open
                .iter()
                .copied()
                .filter(|&at| at == first || is_one_slip && is_shared(side, at))
                .collect();
            let argument = (side, broken[first][side]);
            let column = self.arguments(side).iter().position(|known| *known == argument);
            blamed.entry(argument).or_insert(first);
            for &at in &group {
                let mistake = &mut marked.mistakes[at];
                mistake.position = column.map(|column| Position { row: side, column: column + 1 });
                mistake.cause = mistake.cause.or((at != first).then(|| Cause::within(first)));
            }
            open.retain(|at| !group.contains(at));
        }

        let entry = |argument: Argument| {
            let text =
                values.get(&argument).map(|value| excerpt(&value.1.text)).unwrap_or_default();
            vec![Entry { text, finding: blamed.get(&argument).copied() }]
        };
        let row = |function: usize| {
            let name = vec![Entry::plain(NAMES[function])];
            std::iter::once(name).chain(self.arguments(function).into_iter().map(entry)).collect()
        };
        marked.grids.push(Grid { rows: vec![row(0), row(1)], ..self.key().grid() });
        marked
    }
}
