//! Matrices of precedence relations: operator, simple and weak.

mod wording;

use std::any::Any;
use std::collections::BTreeMap;

use reference_engine::grammar::{Grammar, Symbol, TerminalId};
use reference_engine::precedence::{Class, Matrix, Relation};
use reference_engine::sets::Sets;
use reference_engine::trace::{Action, Trace};

use crate::kinds::{Kind, Refusal, Setting, Solved};
use crate::lexicon::verbs::{self, Verb};
use crate::lexicon::{entries, signs, verdicts};
use crate::marking::Earlier;
use crate::marking::believed::{Believed, Family, Theory};
use crate::marking::table::{
    Answer, Coordinates, Diagnosis, Difference, KeyCell, Reworked, TableBelief, TableKey, Tabular,
    Walk,
};
use crate::notation::{Book, Notation, Notes, excerpt, read_relations};

pub const OPM: Kind = Kind {
    name: "opm",
    keys: &["operands", "rows"],
    aliases: &["matrix", "relations", "precedence table", "operator precedence", "优先关系表"],
    solve: |setting| solve(setting, Class::Operator),
};

pub const SIMPLE_PRECEDENCE: Kind = Kind {
    name: "simple-precedence",
    keys: &["rows"],
    aliases: &["matrix", "relations", "precedence table", "wirth weber"],
    solve: |setting| solve(setting, Class::Simple),
};

pub const WEAK_PRECEDENCE: Kind = Kind {
    name: "weak-precedence",
    keys: &["rows"],
    aliases: &["matrix", "relations", "precedence table"],
    solve: |setting| solve(setting, Class::Weak),
};

pub(super) struct Relations {
    theory: Theory,
    class: Class,
    matrix: Matrix,
    operands: Vec<Symbol>,
    key: TableKey<Self>,
}

fn solve(setting: &Setting, class: Class) -> Solved {
    let relations = Relations::new(setting, class)?;
    let conflicts = relations.key.cells.values().filter(|cell| cell.required.len() > 1).count();
    if conflicts > 0 {
        let cause =
            format!("the key has a conflict in {conflicts} of its cells, which students must show");
        setting.warn("kind", cause);
    }
    super::asked(setting, relations)
}

impl Relations {
    pub(super) fn new(setting: &Setting, class: Class) -> Result<Self, Refusal> {
        let theory = Theory::new(setting.notation_for_precedence(class)?);
        let (grammar, notation) = (theory.grammar(), &theory.notation);
        let operand = |name: &String| {
            let terminal = notation.read_terminal(name, &mut Notes::default());
            let cause =
                || format!("`operands` names `{name}`, which is no terminal of the grammar");
            terminal.map(Symbol::from).ok_or_else(|| setting.refuse("operands", cause()))
        };
        let operands =
            setting.texts("operands")?.filter(|_| class == Class::Operator).unwrap_or_default();
        let operands = operands.iter().map(operand).collect::<Result<_, _>>()?;
        let key = TableKey {
            corner: "",
            rows: Vec::new(),
            columns: Vec::new(),
            separator: "/",
            cells: BTreeMap::new(),
        };
        let matrix = matrix(class, grammar, &theory.sets);
        let mut relations = Self { theory, class, matrix, operands, key };
        relations.fill();
        Ok(relations)
    }

    fn fill(&mut self) {
        let grammar = self.theory.grammar();
        let needed = matrix(self.class, grammar, &self.theory.required);
        let nonterminals =
            grammar.nonterminals().map(Symbol::from).filter(|_| self.class != Class::Operator);
        let symbols: Vec<_> = nonterminals.chain(grammar.terminals().map(Symbol::from)).collect();
        let (bottom, end) = (self.bottom(), Symbol::from(grammar.end_marker()));
        let mut rows: Vec<_> =
            symbols.iter().copied().filter(|&row| row != bottom && row != end).collect();
        let mut columns = rows.clone();
        rows.extend((self.class != Class::Weak).then_some(bottom));
        columns.push(end);
        columns.retain(|next| self.class != Class::Weak || next.terminal().is_some());

        for place in rows.iter().flat_map(|&top| columns.iter().map(move |&next| (top, next))) {
            let mut entries = self.matrix.relations(place.0, place.1);
            entries.retain(|&relation| self.class != Class::Weak || relation == Relation::Greater);
            let is_required = |&relation: &Relation| {
                needed.ground(place.0, relation, place.1).is_some()
                    && (relation != Relation::Greater || place.1.terminal().is_some())
                    && !self.is_free(&place)
            };
            let required = entries.iter().copied().filter(is_required).collect();
            if !entries.is_empty() {
                self.key.cells.insert(place, KeyCell { entries, required });
            }
        }
        if self.notation().style().book == Book::Dhamdhere {
            rows.retain(|symbol| !self.operands.contains(symbol));
            columns.retain(|symbol| !self.operands.contains(symbol));
        }
        (self.key.rows, self.key.columns) = (rows, columns);
    }

    pub(super) fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The marker at the bottom of the stack.
    fn bottom(&self) -> Symbol {
        let grammar = self.theory.grammar();
        grammar.start_marker().unwrap_or(grammar.end_marker()).into()
    }

    fn read_heading(&self, text: &str, marker: Symbol, notes: &mut Notes) -> Option<Symbol> {
        let symbol = match self.class {
            Class::Operator => self.notation().read_terminal(text, notes)?.into(),
            _ => self.notation().read_symbol(text, notes)?,
        };
        let is_marker =
            [self.bottom(), self.theory.grammar().end_marker().into()].contains(&symbol);
        Some(if is_marker { marker } else { symbol })
    }
}

fn matrix(class: Class, grammar: &Grammar, sets: &Sets) -> Matrix {
    match class {
        Class::Operator => Matrix::operator(grammar, sets),
        _ => Matrix::simple(grammar, sets),
    }
}

/// Whether more cells hold one and the same relation than are right. Each is given as its only
/// relation, and whether it is right.
pub(super) fn is_nearly_constant(cells: impl Iterator<Item = (Option<Relation>, bool)>) -> bool {
    let (mut counts, mut right) = (BTreeMap::<_, usize>::new(), 0);
    for (relation, is_right) in cells {
        relation.into_iter().for_each(|relation| *counts.entry(relation).or_default() += 1);
        right += usize::from(is_right);
    }
    counts.into_values().any(|count| count > right)
}

impl Tabular for Relations {
    type Row = Symbol;
    type Column = Symbol;
    type Entry = Relation;
    type Variant = ();
    const MAY_TURN: bool = false;

    fn notation(&self) -> &Notation {
        &self.theory.notation
    }

    fn task(&self) -> String {
        let layout =
            "A row is the symbol on top of the stack, and a column the one that comes next.";
        match self.class {
            Class::Operator => format!("Build the operator precedence matrix. {layout}"),
            Class::Simple => {
                format!("Give the simple-precedence relations of all symbols. {layout}")
            }
            _ => format!("Tick each cell in which a weak-precedence parser reduces. {layout}"),
        }
    }

    fn key(&self) -> &TableKey<Self> {
        &self.key
    }

    fn key_mut(&mut self) -> &mut TableKey<Self> {
        &mut self.key
    }

    fn row_name(&self, row: &Symbol) -> String {
        let name = self.notation().name(*row);
        // The marker at the bottom of the stack faces the other way.
        if *row == self.bottom() && name == "-|" { "|-" } else { name }.into()
    }

    fn column_name(&self, column: &Symbol) -> String {
        self.notation().name(*column).into()
    }

    fn entry_text(&self, entry: &Relation) -> String {
        if self.class == Class::Weak { "✓" } else { self.notation().relation_sign(*entry) }.into()
    }

    fn read_row(&self, text: &str, notes: &mut Notes) -> Option<Symbol> {
        let is_bottom = text == self.row_name(&self.bottom());
        is_bottom.then(|| self.bottom()).or_else(|| self.read_heading(text, self.bottom(), notes))
    }

    fn read_column(&self, text: &str, notes: &mut Notes) -> Option<Symbol> {
        self.read_heading(text, self.theory.grammar().end_marker().into(), notes)
    }

    fn read_entries(
        &self,
        text: &str,
        place: &Coordinates<Self>,
        _: (),
        _: &mut Notes,
    ) -> Result<Vec<Relation>, String> {
        let text = crate::notation::clean(text);
        let verb = verbs::verb(&text).map(|verb| verb.0);
        let is_corner = *place == (self.bottom(), self.theory.grammar().end_marker().into());
        let is_error_code =
            text.strip_prefix(['e', 'E']).is_some_and(|code| code.parse::<u8>().is_ok());
        let is_empty = signs::is_nothing(&text) || verb == Some(Verb::Error) || is_error_code;
        let read = match read_relations(&text) {
            _ if is_empty => Some(Vec::new()),
            Some(mut relations) => {
                relations
                    .retain(|&relation| self.class != Class::Weak || relation == Relation::Greater);
                Some(relations)
            }
            None if is_corner => Some(Vec::new()),
            None if self.class != Class::Weak => entries::NO_RELATION.has(&text).then(Vec::new),
            None if verb == Some(Verb::Reduce) || text.eq_ignore_ascii_case("r") => {
                Some(vec![Relation::Greater])
            }
            None if matches!(verb, Some(Verb::Shift | Verb::Accept))
                || text.eq_ignore_ascii_case("s") =>
            {
                Some(Vec::new())
            }
            None => verdicts::tick(&text)
                .map(|is_ticked| Vec::from_iter(is_ticked.then_some(Relation::Greater))),
        };
        let wanted = if self.class == Class::Weak { "a tick" } else { "<, = or >" };
        read.ok_or_else(|| {
            format!("`{}` is no relation. Write {wanted}, or leave the cell empty.", excerpt(&text))
        })
    }

    fn reason(&self, place: &Coordinates<Self>, entry: &Relation) -> String {
        self.why(place, *entry)
    }

    fn diagnose(&self, difference: &Difference<Self>, answer: &Answer<Self>) -> Diagnosis {
        self.diagnosis(difference, answer)
    }

    fn is_free(&self, place: &Coordinates<Self>) -> bool {
        let (is_bottom, is_end) =
            (place.0 == self.bottom(), place.1 == self.theory.grammar().end_marker().into());
        match self.class {
            Class::Operator => {
                is_bottom && is_end
                    || self.operands.contains(&place.0)
                    || self.operands.contains(&place.1)
            }
            Class::Simple => is_bottom || is_end,
            _ => place.1.terminal().is_none(),
        }
    }

    fn forfeit(&self, answer: &Answer<Self>) -> Option<String> {
        let TableKey { rows, columns, .. } = &self.key;
        let places = rows.iter().flat_map(|&top| columns.iter().map(move |&next| (top, next)));
        let cells = places.filter(|place| !self.is_free(place)).map(|place| {
            let (given, cell) = (answer.entries(&place), self.key.cells.get(&place));
            let is_right =
                cell.map_or(given.is_empty(), |it| given == it.required || given == it.entries);
            (if let [only] = given { Some(*only) } else { None }, is_right)
        });
        let cause = "This is nearer to one entry in every cell than to the right table, which earns nothing.";
        is_nearly_constant(cells).then(|| cause.into())
    }

    fn rework(&self, earlier: &Earlier) -> Reworked<Self> {
        let mut reworked = Reworked::<Self>::new();
        let believed =
            Believed::gather(&self.theory, earlier, &[Family::Leading, Family::Trailing]);
        if self.class != Class::Operator || believed.deviations.is_empty() {
            return reworked;
        }
        let grammar = self.theory.grammar();
        for (top, next) in
            grammar.terminals().flat_map(|top| grammar.terminals().map(move |next| (top, next)))
        {
            let place = (top.into(), next.into());
            let premises = |relation: Relation| -> Vec<_> {
                relation
                    .grounds(grammar, top, next)
                    .iter()
                    .filter_map(|ground| ground.premise)
                    .collect()
            };
            let sides =
                [Relation::Less, Relation::Greater].map(|relation| (relation, premises(relation)));
            let changed = sides.iter().find_map(|(_, premises)| {
                let is_true = premises.iter().any(|&premise| self.theory.sets.holds(premise));
                let is_changed = premises.iter().any(|&premise| believed.holds(premise)) != is_true;
                premises.iter().find_map(|&premise| believed.cause(premise)).filter(|_| is_changed)
            });
            let Some(cause) = changed else { continue };
            for (relation, premises) in sides {
                let is_held = premises.iter().any(|&premise| believed.holds(premise));
                if is_held != self.key.entries(&place).contains(&relation) {
                    reworked.insert((place, relation), cause);
                }
            }
        }
        reworked
    }

    fn walks(&self) -> Vec<Walk<Self>> {
        let grammar = self.theory.grammar();
        if self.class != Class::Operator {
            return Vec::new();
        }
        let walk = |sentence: Vec<TerminalId>| {
            let trace = Trace::operator_precedence(grammar, &self.matrix, &sentence)
                .ok()
                .filter(Trace::accepts)?;
            let steps = trace.steps().iter().filter(|step| step.action() != Action::Accept);
            let places = steps.map(|step| {
                let top = step.symbols().iter().rfind(|symbol| symbol.terminal().is_some());
                (top.copied().unwrap_or(self.bottom()), trace.input()[step.position()].into())
            });
            Some(Walk { input: self.notation().text(&sentence), places: places.collect() })
        };
        super::short_sentences(grammar).into_iter().filter_map(walk).collect()
    }

    fn belief(&self, own: TableBelief<Symbol, Symbol, Relation>) -> Option<Box<dyn Any>> {
        (self.class == Class::Operator).then(|| Box::new(own) as Box<dyn Any>)
    }
}
