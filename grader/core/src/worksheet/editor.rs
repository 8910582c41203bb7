//! How each shape of answer is laid out for typing.

use serde::Serialize;

use crate::form::{Form, Table, Value};

/// The columns of a finite automaton that come before its moves: state, start and final.
pub const MACHINE_COLUMNS: usize = 3;

/// An empty grid. It is made from a blank form, so it holds nothing of the key.
#[derive(Debug, Serialize)]
pub struct Editor {
    pub shape: Shape,
    pub header: Vec<String>,
    /// One for each column.
    pub inputs: Vec<Input>,
    /// The rows that the question gives.
    pub given: Vec<GivenRow>,
    /// Whether the student adds rows.
    pub open: bool,
    /// The key of the list of steps.
    pub field: String,
    /// What stands between several entries of one cell.
    pub separator: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    /// A value for each name: sets, verdicts and fields.
    Pairs,
    Table,
    ItemSets,
    Machine,
    Steps,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Input {
    /// The name of a row.
    Name,
    Line,
    /// Members on one line.
    Set,
    /// A member on each line.
    List,
    /// A symbol and a state on each line.
    Moves,
    Text,
    Verdict,
    Tick,
}

#[derive(Debug, Serialize)]
pub struct GivenRow {
    pub name: String,
    /// Where it is not the column's.
    pub input: Option<Input>,
}

impl Editor {
    pub fn of(blank: &Form) -> Self {
        match blank {
            Form::Sets { header, rows } => Self::named(Shape::Pairs, header, Input::Set)
                .giving(rows.iter().map(|row| (&row.0, None))),
            Form::Verdicts { header, rows } => Self::named(Shape::Pairs, header, Input::Verdict)
                .giving(rows.iter().map(|row| (&row.0, None))),
            Form::Fields { fields } => Self::named(Shape::Pairs, &["part", "answer"], Input::Line)
                .giving(fields.iter().map(|(name, value)| (name, Some(Input::of(value))))),
            Form::Table(table) => Self::table(Shape::Table, table),
            Form::Machine(machine) => {
                let mut editor = Self::table(Shape::Machine, &machine.moves);
                editor.header.splice(1..1, ["start".into(), "final".into()]);
                editor.inputs.splice(1..1, [Input::Tick; 2]);
                editor
            }
            Form::ItemSets { transitions, .. } => {
                let header = &["state", "items", "goto"][..2 + usize::from(*transitions)];
                let mut editor = Self::named(Shape::ItemSets, header, Input::Moves);
                editor.inputs[1] = Input::List;
                Self { open: true, ..editor }
            }
            Form::Steps { field, columns, .. } => Self {
                inputs: vec![Input::Line; columns.len()],
                open: true,
                field: field.clone(),
                ..Self::named(Shape::Steps, columns, Input::Line)
            },
        }
    }

    /// The first column names the rows, and the others take `input`.
    fn named(shape: Shape, header: &[impl ToString], input: Input) -> Self {
        Self {
            shape,
            header: header.iter().map(ToString::to_string).collect(),
            inputs: (0..header.len()).map(|at| if at == 0 { Input::Name } else { input }).collect(),
            given: Vec::new(),
            open: false,
            field: String::new(),
            separator: "\n".into(),
        }
    }

    fn table(shape: Shape, table: &Table) -> Self {
        let header: Vec<_> = std::iter::once(&table.corner).chain(&table.columns).collect();
        let editor = Self::named(shape, &header, Input::Line);
        let editor = editor.giving(table.rows.iter().map(|row| (&row.0, None)));
        Self { open: table.open, separator: table.separator.clone(), ..editor }
    }

    fn giving<'a>(self, rows: impl Iterator<Item = (&'a String, Option<Input>)>) -> Self {
        let given = rows.map(|(name, input)| GivenRow { name: name.clone(), input }).collect();
        Self { given, ..self }
    }

    /// The first column that the answer file names by its heading.
    pub fn first_keyed_column(&self) -> usize {
        match self.shape {
            Shape::Steps => 0,
            Shape::Machine => MACHINE_COLUMNS,
            Shape::Pairs | Shape::Table | Shape::ItemSets => 1,
        }
    }

    pub fn input(&self, row: usize, column: usize) -> Input {
        let own = self.given.get(row).and_then(|row| row.input).filter(|_| column > 0);
        own.or(self.inputs.get(column).copied()).unwrap_or(Input::Line)
    }
}

impl Input {
    fn of(value: &Value) -> Self {
        match value {
            Value::Line(_) => Self::Line,
            Value::Text(_) => Self::Text,
            Value::List(_) => Self::List,
            Value::Verdict(_) => Self::Verdict,
        }
    }
}
