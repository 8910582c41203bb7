//! `conflicts`: the cells of an LR table that hold several actions. No state is named, so equal
//! conflicts in several states are one fact.

use std::collections::BTreeSet;

use reference_engine::grammar::TerminalId;
use reference_engine::lr::{Item, Method};

use super::solution::{MOST_SHOWN_STATES, Solution, abridged, set_text};
use crate::document::Block;
use crate::form::{Entry, Form, Grid, Position, Value};
use crate::kinds::{Kind, Setting, Solved};
use crate::marking::{Answered, Earlier, Fit, Marked, Marks, Mistake, Problem};
use crate::notation::Notes;
use crate::results::{Misconception, Verdict};

mod read;

use read::{Claimed, Sort};

pub const CONFLICTS: Kind =
    Kind { name: "conflicts", keys: &["method"], aliases: &["conflict"], solve };

const COLUMNS: [&str; 3] = ["on", "type", "items"];

struct Conflicts {
    solution: Solution,
    key: Vec<Conflict>,
}

struct Conflict {
    /// The states that have it.
    states: Vec<usize>,
    on: TerminalId,
    shifting: BTreeSet<Item>,
    reducing: BTreeSet<Item>,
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
    Ok(Box::new(Conflicts { solution, key }))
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

    /// Whether the claim's items all stand in a state with this conflict, and take part in it.
    fn lies_in(&self, claimed: &Claimed, conflict: &Conflict) -> bool {
        let holds = |&state: &usize| {
            claimed.items.iter().all(|&it| self.solution.items(state).get(it).is_some())
        };
        let is_whole_state =
            || claimed.items.len() >= self.solution.kernel(conflict.states[0]).iter().len();
        let is_party = |item: &Item| conflict.items().any(|party| party == *item);
        let only_parties = claimed.items.iter().all(is_party);
        !claimed.has_false_item
            && claimed.items.iter().any(is_party)
            && (only_parties
                || conflict.is_shown_by(&claimed.items)
                    && is_whole_state()
                    && conflict.states.iter().any(holds))
    }

    /// For each conflict of the key, the claims that state it rightly: whole, or pair by pair.
    fn stated(&self, claims: &[Claimed]) -> Vec<Vec<usize>> {
        let stated = |conflict: &Conflict| {
            let fits = |&index: &usize| {
                let claimed = &claims[index];
                let is_on =
                    claimed.on.map_or(self.solution.method == Method::Lr0, |on| on == conflict.on);
                is_on
                    && claimed.trouble.is_none()
                    && claimed.items.len() > 1
                    && conflict.has_sort(claimed.sort)
                    && self.lies_in(claimed, conflict)
            };
            let parts: Vec<_> = (0..claims.len()).filter(fits).collect();
            let items = parts.iter().flat_map(|&index| &claims[index].items).copied().collect();
            if conflict.is_shown_by(&items) { parts } else { Vec::new() }
        };
        self.key.iter().map(stated).collect()
    }

    fn mistake(&self, claimed: Option<&Claimed>, expected: Option<usize>) -> Mistake {
        let conflict = expected.map(|index| &self.key[index]);
        let rule = "In each state with a complete item, on which tokens does it reduce, and what else acts on them?";
        let mut mistake = Mistake {
            location: claimed.map(|claimed| claimed.location.clone()),
            given: claimed.map(|claimed| claimed.texts.join("; ")),
            expected: conflict.map(|conflict| self.text(conflict)),
            position: expected.map(|row| Position { row, column: 0 }),
            hint: format!(
                "{}. {rule}",
                if claimed.is_some() {
                    "This conflict is not right as it stands"
                } else {
                    "A conflict is missing"
                }
            ),
            explanation: conflict.map(|conflict| self.reason(conflict)).unwrap_or_default(),
            ..Mistake::new(super::names::verdict(claimed.is_some(), conflict.is_some()))
        };
        match claimed {
            Some(Claimed { trouble: Some(cause), .. }) => {
                return Mistake { verdict: Verdict::Unreadable, ..mistake }.saying(cause);
            }
            Some(_) if conflict.is_some() => {
                mistake.explanation += " Give its token, its type and the items on each side."
            }
            Some(claimed) => {
                let (reason, weaker) = self.refute(claimed);
                mistake.explanation =
                    format!("This is no conflict of the {} table. {reason}", self.solution.method);
                mistake.misconception = weaker;
            }
            None => {}
        }
        mistake
    }
}

impl Problem for Conflicts {
    fn task(&self) -> String {
        format!(
            "List the conflicts of the {} table, each with its token, its type and the items that \
             compete, or answer `none`.",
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

impl Marks for Conflicts {
    fn fit(&self, block: &Block) -> Fit {
        let read = read::claims(&self.solution.notation, &[block], &mut Notes::default());
        let has_type =
            read.claims.iter().any(|it| it.sort != Sort::Unstated && !it.items.is_empty());
        if has_type || read.says_none && block.rows.len() <= 2 { Fit::Content } else { Fit::No }
    }

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        let facts = self.key.len().max(1);
        let mut marked = Marked { facts, rows: facts, ..Marked::default() };
        let read = read::claims(&self.solution.notation, blocks, &mut marked.notes);
        if read.is_cut || read.claims.is_empty() && !read.says_none {
            let cause = match read.is_cut {
                true => "This answer lists far more conflicts than a table for homework has.",
                false => {
                    "No conflict was found here. Give each one's token, type and items, or write none."
                }
            };
            return read.unread.map_or_else(Marked::blank, |at| Marked::unreadable(&at, cause));
        }
        let stated = self.stated(&read.claims);
        let mut open: Vec<_> =
            (0..self.key.len()).filter(|&index| stated[index].is_empty()).collect();
        let mut rows = Vec::new();
        for (index, claimed) in read.claims.iter().enumerate() {
            let finding = (!stated.iter().any(|parts| parts.contains(&index))).then(|| {
                // A conflict that is stated with a flaw costs once.
                let likeness = |&at: &usize| {
                    let conflict = &self.key[open[at]];
                    let shared =
                        conflict.items().filter(|item| claimed.items.contains(item)).count();
                    let is_vague = claimed.items.len() < 2 || claimed.trouble.is_some();
                    let is_on = claimed.on == Some(conflict.on);
                    let is_like = is_on && (shared > 0 || is_vague)
                        || shared > 1
                        || claimed.trouble.is_some();
                    is_like.then_some((std::cmp::Reverse(shared + usize::from(is_on)), at))
                };
                let nearest = (0..open.len()).filter_map(|at| likeness(&at)).min();
                marked.add(self.mistake(Some(claimed), nearest.map(|found| open.remove(found.1))))
            });
            let cell = |text: &String| vec![Entry { text: text.clone(), finding }];
            rows.push(claimed.texts.iter().map(cell).collect());
        }
        if !read.claims.is_empty() && read.claims.iter().all(|it| it.trouble.is_some()) {
            marked.answered = Answered::Unreadable;
            open.clear();
        }
        for index in open {
            let location = Some(blocks[0].location.clone());
            let finding = marked.add(Mistake { location, ..self.mistake(None, Some(index)) });
            rows.push(vec![Vec::new(), Vec::new(), vec![Entry::marked("", finding)]]);
        }
        rows.extend(
            rows.is_empty().then(|| vec![Vec::new(), vec![Entry::plain("none")], Vec::new()]),
        );
        let header = COLUMNS.map(String::from).into();
        marked.grids = vec![Grid { header, rows, numbered: true, separator: " ".into() }];
        marked
    }
}

fn form(rows: Vec<Vec<String>>) -> Form {
    Form::Steps { field: "conflicts".into(), columns: COLUMNS.map(String::from).into(), rows }
}
