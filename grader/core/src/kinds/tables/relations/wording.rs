//! Why two symbols stand in a precedence relation, or do not.

use reference_engine::grammar::Symbol;
use reference_engine::precedence::{Class, Relation};

use super::Relations;
use crate::kinds::sets::reasons::set_name;
use crate::marking::table::{Answer, Coordinates, Diagnosis, Difference, Tabular};
use crate::notation::listed;
use crate::results::Misconception;

impl Relations {
    /// `+ < *`
    pub(in crate::kinds::tables) fn statement(
        &self,
        place: &Coordinates<Self>,
        relation: Relation,
    ) -> String {
        let notation = self.notation();
        let sign = notation.relation_sign(relation);
        format!("`{} {sign} {}`", self.row_name(&place.0), notation.name(place.1))
    }

    pub(super) fn why(&self, place: &Coordinates<Self>, relation: Relation) -> String {
        let (grammar, notation) = (self.theory.grammar(), self.notation());
        let Some(ground) = self.matrix.ground(place.0, relation, place.1) else {
            return String::new();
        };
        let (top, next) = (&*self.row_name(&place.0), notation.name(place.1));
        let claim = match self.class {
            Class::Weak => format!("With `{top}` on top and `{next}` next, the parser reduces"),
            _ => format!("{} holds", self.statement(place, relation)),
        };
        if let Some(declared) = self.declared(place) {
            return format!("{claim}: the grammar allows both groupings, and {declared}.");
        }
        let start = Symbol::from(grammar.start());
        let (source, left, right) = match (ground.place, relation) {
            (Some((production, at)), _) => {
                let right = grammar.right(production);
                (format!("in {}", notation.production(production)), right[at], right[at + 1])
            }
            (None, Relation::Less) => ("between the markers".to_owned(), place.0, start),
            (None, _) => ("between the markers".to_owned(), start, place.1),
        };
        let neighbours =
            format!("{source}, {} stands before {}", self.quoted_top(left), self.quoted(right));
        let reach = match (ground.premise, relation) {
            (Some(fact), _) => {
                let member = if relation == Relation::Less { next } else { top };
                let forms = self.theory.sets.witness(grammar, fact);
                let set = set_name(&self.theory, fact);
                format!(", and `{member}` is in {set}, as {} shows", notation.derivation(&forms))
            }
            (None, Relation::Equal) if right != place.1 => format!(", with `{next}` right after"),
            (None, Relation::Equal) => String::new(),
            (None, _) => {
                let ends = [(left, place.0, "end"), (right, place.1, "begin")].into_iter();
                let ends = ends.filter(|end| {
                    end.0 != end.1 || (end.2 == "begin") == (relation == Relation::Less)
                });
                let ends = ends.map(|(outer, inner, verb)| {
                    format!(", and {} can {verb} with {}", self.quoted(outer), self.quoted(inner))
                });
                ends.collect()
            }
        };
        format!("{claim}: {neighbours}{reach}.")
    }

    fn both(&self, place: &Coordinates<Self>) -> (String, String) {
        (self.quoted_top(place.0), self.quoted(place.1))
    }

    /// A marker that stands before something is the one at the bottom of the stack.
    fn quoted_top(&self, symbol: Symbol) -> String {
        self.quoted(symbol).replace(self.notation().name(symbol), &self.row_name(&symbol))
    }

    fn quoted(&self, symbol: Symbol) -> String {
        let name = self.notation().name(symbol);
        if symbol.terminal().is_some() { format!("`{name}`") } else { name.to_owned() }
    }

    /// The declaration that settles a cell in which the grammar gives both `<` and `>`.
    fn declared(&self, place: &Coordinates<Self>) -> Option<String> {
        let (grammar, notation) = (self.theory.grammar(), self.notation());
        let (top, next) = (place.0.terminal()?, place.1.terminal()?);
        let is_given = |relation: &Relation| {
            let mut premises =
                relation.grounds(grammar, top, next).into_iter().filter_map(|it| it.premise);
            premises.any(|premise| self.theory.sets.holds(premise))
        };
        let kept = self.matrix.relations(top, next);
        if self.class != Class::Operator
            || kept.len() > 1
            || ![Relation::Less, Relation::Greater].iter().all(is_given)
        {
            return None;
        }
        let levels = [top, next].map(|operator| grammar.priority(operator).map(|it| it.level));
        let (top, next) = (notation.name(top), notation.name(next));
        Some(match (levels[0] == levels[1], kept.first()) {
            (_, None) => format!("`{top}` and `{next}` are declared not to associate"),
            (true, Some(Relation::Less)) => format!("`{top}` is declared to group to the right"),
            (true, _) => format!("`{top}` is declared to group to the left"),
            (false, Some(Relation::Less)) => {
                format!("`{next}` is declared to bind tighter than `{top}`")
            }
            (false, _) => format!("`{top}` is declared to bind tighter than `{next}`"),
        })
    }

    fn why_not(&self, place: &Coordinates<Self>, relation: Relation) -> String {
        let grammar = self.theory.grammar();
        let (top, next) = self.both(place);
        let claim = match self.class {
            Class::Weak => format!("The parser does not reduce with {top} on top and {next} next"),
            _ => format!("{} does not hold", self.statement(place, relation)),
        };
        let grounds =
            place.0.terminal().zip(place.1.terminal()).filter(|_| self.class == Class::Operator);
        let grounds =
            grounds.map(|(top, next)| relation.grounds(grammar, top, next)).unwrap_or_default();
        let mut sets: Vec<_> = grounds
            .iter()
            .filter_map(|it| it.premise)
            .map(|it| set_name(&self.theory, it))
            .collect();
        sets.sort();
        sets.dedup();
        let sets = listed(&sets, "or");
        let reason = match (self.declared(place), relation) {
            (Some(declared), _) => declared,
            (_, Relation::Less) if !sets.is_empty() => {
                format!("{next} would have to be in {sets}, and is not")
            }
            (_, Relation::Greater) if !sets.is_empty() => {
                format!("{top} would have to be in {sets}, and is not")
            }
            (_, Relation::Equal) if self.class == Class::Operator => {
                format!("no right side has {top} before {next} with at most a nonterminal between")
            }
            (_, Relation::Equal) => format!("no right side has {top} right before {next}"),
            (_, Relation::Less) => {
                format!("{top} never stands before a nonterminal that can begin with {next}")
            }
            (_, Relation::Greater) => {
                format!("no nonterminal that can end in {top} is ever followed by {next}")
            }
        };
        format!("{claim}: {reason}.")
    }

    pub(super) fn diagnosis(
        &self,
        difference: &Difference<Self>,
        answer: &Answer<Self>,
    ) -> Diagnosis {
        let Difference { place, missing, extra } = difference;
        let (top, next) = self.both(place);
        let state = match (missing, extra) {
            (Some(_), Some(_)) => "is wrong",
            (Some(_), None) => "lacks an entry",
            (None, _) => "holds an entry too many",
        };
        let question = match self.class {
            _ if self.declared(place).is_some() => {
                "What do the declared priorities say of these two?".to_owned()
            }
            Class::Operator => format!(
                "Look at what stands after {top} and before {next} in the right sides, and at LEADING \
                 and TRAILING of those nonterminals."
            ),
            Class::Simple => format!(
                "Can {top} stand right before {next} in a sentential form, and where does the handle then begin and end?"
            ),
            _ => format!("Can a right side end in {top} while {next} comes next?"),
        };
        let sentences = missing.iter().map(|&relation| self.why(place, relation));
        let sentences =
            sentences.chain(extra.iter().map(|&relation| self.why_not(place, relation)));
        Diagnosis {
            hint: format!("The cell in row {top} under {next} {state}. {question}"),
            explanation: sentences.collect::<Vec<_>>().join(" "),
            misconception: self.misconception(difference, answer),
        }
    }

    fn misconception(
        &self,
        difference: &Difference<Self>,
        answer: &Answer<Self>,
    ) -> Option<Misconception> {
        let (place, key) = (&difference.place, &self.key);
        let mirror = self.mirror(place);
        if self.is_transposed(place, answer) {
            return Some(Misconception::MatrixTransposed);
        }
        if difference.missing.is_some() && answer.hides_conflict(key, place) {
            return Some(Misconception::ConflictHidden);
        }
        let is_reversed = |place: &Coordinates<Self>| matches!(key.entries(place), [only] if *only != Relation::Equal && answer.entries(place) == [reversed(*only)]);
        if !is_reversed(place) || !self.is_binary(place.0) || !self.is_binary(place.1) {
            return None;
        }
        match key.entries(place) == key.entries(&mirror) {
            true => Some(Misconception::AssociativityReversed),
            false => is_reversed(&mirror).then_some(Misconception::PriorityReversed),
        }
    }

    /// The cell with row and column exchanged.
    fn mirror(&self, place: &Coordinates<Self>) -> Coordinates<Self> {
        let (bottom, end) = (self.bottom(), self.theory.grammar().end_marker().into());
        (
            if place.1 == end { bottom } else { place.1 },
            if place.0 == bottom { end } else { place.0 },
        )
    }

    /// Whether this cell, and the answer as a whole, is the key with rows and columns exchanged.
    fn is_transposed(&self, place: &Coordinates<Self>, answer: &Answer<Self>) -> bool {
        let turns: [fn(Relation) -> Relation; 2] = [|relation| relation, reversed];
        let is_right =
            |place: &&Coordinates<Self>| answer.entries(place) == self.key.entries(place);
        turns.iter().any(|turn| {
            let is_mirrored = |place: &&Coordinates<Self>| {
                let mirrored = self.key.entries(&self.mirror(place)).iter().map(|&it| turn(it));
                mirrored.eq(answer.entries(place).iter().copied())
            };
            let places = || answer.cells.keys();
            is_mirrored(&place) && {
                let mirrored = places().filter(is_mirrored).count();
                mirrored > places().filter(is_right).count() && 2 * mirrored > self.key.facts()
            }
        })
    }

    /// Whether the terminal stands between two nonterminals, as the whole of a right side.
    fn is_binary(&self, operator: Symbol) -> bool {
        let grammar = self.theory.grammar();
        grammar.productions().any(|production| {
            matches!(grammar.right(production), [Symbol::Nonterminal(_), middle, Symbol::Nonterminal(_)] if *middle == operator)
        })
    }
}

fn reversed(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::Equal => Relation::Equal,
        Relation::Greater => Relation::Less,
    }
}
