//! `conflicts`: the cells of an LR table that hold several actions. No state is named, so equal
//! conflicts in several states are one fact.

use std::collections::BTreeSet;

use reference_engine::grammar::TerminalId;
use reference_engine::lr::{Item, Method};

use super::solution::{MOST_SHOWN_STATES, Solution, abridged, set_text};
use crate::document::Block;
use crate::form::{Entry, Form, Grid, Position, Value};
use crate::kinds::{Kind, Setting, Solved};
use crate::marking::{
    Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording, Worth,
};
use crate::results::Misconception;

mod judge;
mod read;

use read::{Answer, Claimed, Sort};

pub const CONFLICTS: Kind =
    Kind { name: "conflicts", keys: &["method", "any"], aliases: &["conflict"], solve };

const COLUMNS: [&str; 3] = ["on", "type", "items"];

struct Conflicts {
    solution: Solution,
    key: Vec<Conflict>,
    is_one_enough: bool,
}

struct Conflict {
    /// The states that have it.
    states: Vec<usize>,
    on: TerminalId,
    shifting: BTreeSet<Item>,
    reducing: BTreeSet<Item>,
}

/// A claim that is not right, a conflict of the key that is not stated, or one for the other.
struct Mismatch {
    claimed: Option<usize>,
    expected: Option<usize>,
}

fn solve(setting: &Setting) -> Solved {
    let solution = Solution::new(setting, None)?;
    let (grammar, mut key) = (solution.grammar(), Vec::<Conflict>::new());
    let mut places = std::collections::BTreeMap::new();
    for cell in solution.table.conflicts() {
        let claims = solution.table.claims(grammar, cell.state, cell.terminal).into_iter();
        let items = claims.filter(|claim| claim.overruled.is_none()).map(|claim| claim.item);
        let (shifting, reducing): (BTreeSet<_>, BTreeSet<_>) =
            items.partition(|item| item.next(grammar).is_some() || item.accepts(grammar));
        let place =
            *places.entry((cell.terminal, shifting.clone(), reducing.clone())).or_insert(key.len());
        if place == key.len() {
            key.push(Conflict { states: Vec::new(), on: cell.terminal, shifting, reducing });
        }
        key[place].states.push(cell.state.index());
    }
    let is_one_enough = setting.flag("any")?.unwrap_or(false);
    Ok(Box::new(Conflicts { solution, key, is_one_enough }))
}

impl Conflict {
    fn items(&self) -> impl Iterator<Item = Item> {
        self.reducing.iter().chain(&self.shifting).copied()
    }

    fn sort(&self) -> &'static str {
        match (self.shifting.is_empty(), self.reducing.len()) {
            (true, _) => "reduce/reduce",
            (false, 1) => "shift/reduce",
            (false, _) => "shift/reduce/reduce",
        }
    }

    fn has_sort(&self, sort: Sort) -> bool {
        match sort {
            Sort::Unstated => true,
            Sort::ShiftReduce => !self.shifting.is_empty(),
            Sort::ReduceReduce => self.reducing.len() > 1,
            Sort::Both => !self.shifting.is_empty() && self.reducing.len() > 1,
            Sort::Other => false,
        }
    }

    /// Whether a claim has this token and type, and nothing false but too few items.
    fn is_outlined_by(&self, claimed: &Claimed) -> bool {
        claimed.on == Some(self.on)
            && claimed.sort != Sort::Unstated
            && self.has_sort(claimed.sort)
            && claimed.trouble.is_none()
            && !claimed.has_false_item
            && claimed.items.iter().all(|&item| self.items().any(|party| party == item))
    }

    /// One item is enough to show the shift.
    fn is_shown_by(&self, items: &BTreeSet<Item>) -> bool {
        self.reducing.is_subset(items)
            && (self.shifting.is_empty() || !self.shifting.is_disjoint(items))
    }
}

impl Conflicts {
    fn text(&self, conflict: &Conflict) -> String {
        let notation = &self.solution.notation;
        let items = abridged(conflict.items().map(|item| notation.cited_item(item)));
        format!("{} on {} between {items}", conflict.sort(), notation.name(conflict.on))
    }

    fn after(&self, state: usize) -> String {
        match &self.solution.automaton().viable_prefix(self.solution.id(state))[..] {
            [] => "the start state".to_owned(),
            prefix => format!("the state after {}", self.solution.notation.joined(prefix)),
        }
    }

    fn reason(&self, conflict: &Conflict) -> String {
        let (solution, state) = (&self.solution, conflict.states[0]);
        let mut reason =
            format!("There is a conflict, {}, in {}.", self.text(conflict), self.after(state));
        for &item in &conflict.reducing {
            let why = match solution.method {
                Method::Lr0 => "LR(0) reduces on every token".to_owned(),
                _ => solution.why_lookahead(state, item, conflict.on, |state| self.after(state)),
            };
            reason +=
                &format!(" {} reduces there because {why}.", solution.notation.cited_item(item));
        }
        reason
    }

    /// The first state that holds all these items.
    fn state_with(&self, items: &BTreeSet<Item>) -> Option<usize> {
        let grammar = self.solution.grammar();
        let kernel = items.iter().find(|item| item.is_kernel(grammar));
        (0..self.solution.state_count()).find(|&state| {
            kernel.is_none_or(|&item| self.solution.kernel(state).get(item).is_some())
                && items.iter().all(|&item| self.solution.items(state).get(item).is_some())
        })
    }

    /// Why a claimed conflict is none, and the weaker method that has it.
    fn refute(&self, claimed: &Claimed) -> (String, Option<Misconception>) {
        let (solution, notation) = (&self.solution, &self.solution.notation);
        let grammar = solution.grammar();
        let (Some(on), false) = (claimed.on, claimed.items.len() < 2) else {
            return (
                "A conflict needs a token, and two items of one state that act on it.".into(),
                None,
            );
        };
        let Some(state) = self.state_with(&claimed.items) else {
            return ("No state holds these items together.".into(), None);
        };
        let (token, claims) =
            (notation.name(on), solution.table.claims(grammar, solution.id(state), on));
        let idle = |item: &&Item| !claims.iter().any(|claim| claim.item == **item);
        let Some(&item) = claimed.items.iter().find(idle) else {
            return match claims.iter().any(|claim| claim.overruled.is_some()) {
                true => ("The declarations of the grammar settle it.".into(), None),
                false => (format!("These items all shift {token}, which is one action."), None),
            };
        };
        let cited = notation.cited_item(item);
        if item.next(grammar).is_some() || item.accepts(grammar) {
            return (format!("{cited} calls for no action on {token}."), None);
        }
        let follow =
            |item: Item| solution.theory().required.follow(grammar.left(item.production()));
        let holds_under = |reduces: &dyn Fn(Item) -> bool| {
            claimed
                .items
                .iter()
                .all(|&it| it.next(grammar).map_or_else(|| reduces(it), |next| next == on.into()))
        };
        let weaker = match solution.method {
            Method::Lr1
                if holds_under(&|it| solution.merged_lookaheads(state, it).contains(on)) =>
            {
                Some(Misconception::LalrForLr1)
            }
            Method::Lalr | Method::Lr1 if holds_under(&|it| follow(it).contains(on)) => {
                Some(Misconception::SlrForLalr)
            }
            _ => holds_under(&|_| true).then_some(Misconception::Lr0ForSlr),
        };
        let own = solution.items(state).get(item).filter(|_| solution.method.has_lookaheads());
        let on_set = set_text(notation, own.unwrap_or(follow(item)));
        (
            format!(
                "In {}, {cited} reduces only on {on_set}, so not on {token}.",
                self.after(state)
            ),
            weaker,
        )
    }
}

impl Problem for Conflicts {
    fn task(&self) -> String {
        let (asked, each) = match self.is_one_enough {
            true => ("Give one conflict", ""),
            false => ("List the conflicts", "each "),
        };
        format!(
            "{asked} of the {} table, {each}with its token, its type and the items that compete, or \
             answer `none`.",
            self.solution.method
        )
    }

    fn key(&self) -> Form {
        if self.key.is_empty() {
            return Form::Fields { fields: vec![("conflicts".into(), Value::Line("none".into()))] };
        }
        let notation = &self.solution.notation;
        let row = |conflict: &Conflict| {
            let items: Vec<_> = conflict.items().map(|item| notation.cited_item(item)).collect();
            vec![
                notation.name(conflict.on).to_owned(),
                conflict.sort().to_owned(),
                items.join(", "),
            ]
        };
        form(self.key.iter().map(row).collect())
    }

    /// With an empty row, since an empty list says that there is no conflict.
    fn blank(&self) -> Form {
        form(vec![vec![String::new(); COLUMNS.len()]])
    }

    fn reasons(&self) -> Vec<String> {
        let (states, method) = (self.solution.state_count(), self.solution.method);
        let none = format!("No cell in the {states} rows of the {method} table holds two actions.");
        let reasons = self.key.iter().take(MOST_SHOWN_STATES).map(|conflict| self.reason(conflict));
        reasons.chain(self.key.is_empty().then_some(none)).collect()
    }
}

impl Marker for Conflicts {
    type Answer = Answer;
    type Fault = Mismatch;
    type Working<'a> = ();

    fn fit(&self, block: &Block) -> Fit {
        read::fit(&self.solution.notation, block)
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        Ok(vec![read::read(&self.solution.notation, blocks)?])
    }

    fn judge(&self, Answer { claims, .. }: &Answer, _: &Earlier) -> Judgement<Mismatch> {
        self.judged(claims)
    }

    fn explain(&self, answer: &Answer, (): &(), fault: &Fault<Mismatch>) -> Wording {
        let claimed = fault.detail.claimed.map(|index| &answer.claims[index]);
        let conflict = fault.detail.expected.map(|index| &self.key[index]);
        let mut wording = Wording {
            location: Some(claimed.map_or(&answer.location, |claimed| &claimed.location).clone()),
            given: claimed.map(|claimed| claimed.texts().join("; ")),
            expected: conflict.map(|conflict| self.text(conflict)),
            position: fault.detail.expected.map(|row| Position { row, column: 0 }),
            hint: format!(
                "{}. In each state with a complete item, on which tokens does it reduce, and what \
                 else acts on them?",
                claimed
                    .map_or("A conflict is missing", |_| "This conflict is not right as it stands")
            ),
            explanation: conflict.map(|conflict| self.reason(conflict)).unwrap_or_default(),
            ..Wording::default()
        };
        match claimed {
            Some(Claimed { trouble: Some(cause), .. }) => {
                (wording.hint, wording.explanation) = (cause.clone(), cause.clone());
            }
            Some(_) if fault.worth == Worth::HalfFact => {
                let half = "Its token and type are right, which earns half.";
                wording.hint = format!("This conflict lacks items. {half} Which items compete?");
                wording.explanation += &format!(" {half} Give the items on each side too.");
            }
            Some(_) if conflict.is_some() => {
                wording.explanation += " Give its token, its type and the items on each side."
            }
            Some(claimed) => {
                let (reason, weaker) = self.refute(claimed);
                wording.explanation =
                    format!("This is no conflict of the {} table. {reason}", self.solution.method);
                wording.misconception = weaker;
            }
            None => {}
        }
        wording
    }

    fn show(&self, answer: &Answer, judged: &Judgement<Mismatch>) -> Shown {
        let row = |claimed: &Claimed| claimed.texts().map(|text| vec![Entry::plain(text)]).to_vec();
        let mut rows: Vec<_> = answer.claims.iter().map(row).collect();
        for (at, fault) in judged.faults.iter().enumerate() {
            match fault.detail.claimed {
                Some(index) => {
                    rows[index].iter_mut().flatten().for_each(|it| it.finding = Some(at))
                }
                None => rows.push(vec![Vec::new(), Vec::new(), vec![Entry::marked("", at)]]),
            }
        }
        if rows.is_empty() {
            rows.push(vec![Vec::new(), vec![Entry::plain("none")], Vec::new()]);
        }
        let header = COLUMNS.map(String::from).into();
        Shown {
            grids: vec![Grid { header, rows, numbered: true, separator: " ".into() }],
            ..Shown::default()
        }
    }
}

fn form(rows: Vec<Vec<String>>) -> Form {
    Form::Steps { field: "conflicts".into(), columns: COLUMNS.map(String::from).into(), rows }
}
