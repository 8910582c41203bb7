//! The pairwise disjointness test: FIRST of each alternative, and a verdict on each nonterminal.

use std::collections::{BTreeMap, BTreeSet};

use reference_engine::grammar::{NonterminalId, ProductionId};
use reference_engine::sets::{Fact, Rule};

use super::reasons::{opening, prompt, why};
use crate::document::{Block, Cell};
use crate::form::{Entry, Form, Grid, Position, Value};
use crate::kinds::{Kind, Setting, Solved};
use crate::lexicon::signs;
use crate::lexicon::verdicts;
use crate::marking::believed::{Believed, Family, Theory};
use crate::marking::rows::{Label, Wanted};
use crate::marking::sets::{Comparison, Difference, KeyRow, SetKey, Subject};
use crate::marking::{Answered, Cause, Earlier, Fit, Marked, Marks, Mistake, Problem};
use crate::notation::{Member, Notes};
use crate::results::Verdict;

pub const DISJOINTNESS: Kind =
    Kind { name: "disjointness", keys: &[], aliases: &["disjoint", "pairwise"], solve };

struct Disjointness {
    theory: Theory,
    /// A row for each production, in order.
    key: SetKey,
}

fn solve(setting: &Setting) -> Solved {
    let theory = Theory::new(setting.notation()?);
    let row = |production| {
        let right = theory.grammar().right(production);
        let first = theory.sets.first_of(right);
        let mut required: BTreeSet<_> = first.iter().map(|id| Member::Symbol(id.into())).collect();
        let optional: BTreeSet<_> =
            theory.sets.all_nullable(right).then_some(Member::Epsilon).into_iter().collect();
        if setting.style().epsilon_in_first {
            required.extend(optional.clone());
        }
        let subject = Subject::Production(production);
        KeyRow { subject, shown: required.clone(), required, optional: Some(optional) }
    };
    let key = SetKey {
        notation: theory.notation.clone(),
        label: Label::First,
        header: ["production".into(), "first".into()],
        expects_epsilon: true,
        rows: theory.grammar().productions().map(row).collect(),
    };
    Ok(Box::new(Disjointness { theory, key }))
}

impl Disjointness {
    fn row(&self, production: ProductionId) -> usize {
        production.index() - 1
    }

    /// Two alternatives with a member in common, by the sets that `members` gives for each row.
    fn clash(
        &self,
        left: NonterminalId,
        members: impl Fn(usize) -> Vec<Member>,
    ) -> Option<([ProductionId; 2], Member)> {
        let mut holders = BTreeMap::new();
        self.theory.grammar().alternatives(left).iter().find_map(|&production| {
            members(self.row(production)).into_iter().find_map(|member| {
                Some(([holders.insert(member.clone(), production)?, production], member))
            })
        })
    }

    fn true_clash(&self, left: NonterminalId) -> Option<([ProductionId; 2], Member)> {
        self.clash(left, |row| {
            let row = &self.key.rows[row];
            let all = row.required.iter().chain(row.optional.iter().flatten());
            all.cloned().collect::<BTreeSet<_>>().into_iter().collect()
        })
    }

    fn reason(&self, left: NonterminalId) -> String {
        let notation = &self.theory.notation;
        let name = notation.name(left);
        let Some((productions, member)) = self.true_clash(left) else {
            let alternatives = self.theory.grammar().alternatives(left).iter();
            let openings: Vec<_> =
                alternatives.take(6).map(|&id| opening(&self.theory, id)).collect();
            return format!(
                "{name} passes, for no two sets share a member: {}.",
                openings.join("; ")
            );
        };
        let [one, other] = productions.map(|production| notation.production(production));
        let member = self.key.member_text(&member);
        format!("{name} fails: FIRST of {one} and FIRST of {other} both hold `{member}`.")
    }

    fn read_verdicts(&self, blocks: &[&Block]) -> BTreeMap<NonterminalId, (bool, Cell)> {
        let notation = &self.theory.notation;
        let verdict = |cell: &Cell| {
            let text = notation.clean(cell.text.trim_start_matches(',')).to_lowercase();
            let passes = signs::is_among(&text, &["pass", "passes", "passed", "disjoint"]);
            let fails = signs::is_among(&text, &["fail", "fails", "failed", "not disjoint"]);
            verdicts::verdict(&text).or((passes || fails).then_some(passes))
        };
        let read_name = |text: &str| notation.read_nonterminal(text, &mut Notes::default());
        let wanted = Wanted {
            notation,
            label: Label::First,
            is_name: &|text| read_name(text).is_some(),
            is_value: &|cell| verdict(cell).is_some(),
        };
        let rows = wanted.rows(blocks).into_iter();
        let mut said: BTreeMap<_, _> = rows
            .filter_map(|row| Some((read_name(&row.name)?, (verdict(&row.value)?, row.value))))
            .collect();
        // A table may give the verdict in a last column, beside one of the alternatives.
        for row in blocks.iter().flat_map(|block| &block.rows).filter(|row| row.len() > 2) {
            let name =
                crate::notation::split_arrow(&row[0].text).map_or(&*row[0].text, |sides| sides.0);
            let last = row.last().filter(|last| !notation.owns(&last.text));
            if let Some((left, (given, cell))) =
                read_name(name).zip(last.and_then(|last| Some((verdict(last)?, last))))
            {
                said.entry(left).or_insert((given, cell.clone()));
            }
        }
        said
    }

    /// Words a mistake in a set. It is carried if the student's own FIRST sets give it.
    fn word(&self, difference: &Difference, believed: &Believed, mistake: &mut Mistake) {
        let (theory, notation) = (&self.theory, &self.theory.notation);
        let Subject::Production(production) = self.key.rows[difference.row].subject else { return };
        let right = theory.grammar().right(production);
        let set = format!("FIRST({})", notation.text(right));
        let Some(member) = difference.missing.as_ref().or(difference.extra.as_ref()) else {
            return;
        };
        let name = self.key.member_text(member);
        let terminal = match member {
            Member::Symbol(symbol) => symbol.terminal(),
            Member::Unknown(_) => return,
            Member::Epsilon => None,
        };
        let fact = terminal.map(|terminal| Fact::Predict(production, terminal));
        let mut inferences = fact.map(|fact| fact.inferences(theory.grammar())).unwrap_or_default();
        inferences.retain(|inference| inference.rule != Rule::Vanishes);
        let is_believed =
            inferences.iter().any(|one| one.premises.iter().all(|&it| believed.holds(it)));
        if is_believed != difference.missing.is_some() {
            let mut premises = inferences.iter().flat_map(|inference| &inference.premises);
            mistake.cause = premises.find_map(|&premise| believed.cause(premise));
        }
        let holds = |one: &&reference_engine::sets::Inference| {
            one.premises.iter().all(|&it| theory.sets.holds(it))
        };
        (mistake.hint, mistake.explanation) =
            match (&difference.missing, fact, inferences.iter().find(holds)) {
                (Some(_), Some(fact), Some(inference)) => (
                    format!("{set} is incomplete. {}", prompt(theory, fact, Some(inference))),
                    format!(
                        "`{name}` belongs in {set}. {}",
                        why(theory, fact, Some(inference))
                            .replace(&super::reasons::set_name(theory, fact), &set)
                    ),
                ),
                (Some(_), ..) => (
                    format!("{set} is incomplete. Can the whole right side vanish?"),
                    format!(
                        "`{name}` belongs in {set}, for no symbol of the right side has to stay."
                    ),
                ),
                _ if *member == Member::Epsilon => (
                    format!("`{name}` does not belong in {set}. Can the whole right side vanish?"),
                    format!(
                        "`{name}` does not belong in {set}: the right side always derives a token."
                    ),
                ),
                _ => (
                    format!("`{name}` does not belong in {set}. Can the right side begin with it?"),
                    format!("`{name}` does not belong in {set}: {}.", opening(theory, production)),
                ),
            };
    }

    /// The mistake in a set that a wrong verdict follows from, if the student's sets give it.
    fn cause(&self, left: NonterminalId, passes: bool, comparison: &Comparison) -> Option<Cause> {
        let alternatives = self.theory.grammar().alternatives(left);
        let given = |row: usize| comparison.rows[row].as_ref().filter(|given| !given.is_blank);
        let has_all = alternatives.iter().all(|&production| given(self.row(production)).is_some());
        let own =
            self.clash(left, |row| given(row).map(|row| row.members.clone()).unwrap_or_default());
        if !has_all || own.is_none() != passes {
            return None;
        }
        let (productions, member) = own.or_else(|| self.true_clash(left))?;
        let found = comparison.differences.iter().position(|difference| {
            productions.iter().any(|&production| self.row(production) == difference.row)
                && [&difference.missing, &difference.extra].contains(&&Some(member.clone()))
        });
        found.map(Cause::within)
    }
}

impl Problem for Disjointness {
    fn task(&self) -> String {
        "Give FIRST of each alternative, and say of each nonterminal whether these sets are \
         pairwise disjoint."
            .into()
    }

    fn key(&self) -> Form {
        let (grammar, mut fields) = (self.theory.grammar(), Vec::new());
        for left in grammar.nonterminals() {
            for &production in grammar.alternatives(left) {
                let row = &self.key.rows[self.row(production)];
                let members = row.shown.iter().map(|member| self.key.member_text(member));
                fields.push((self.key.name(row.subject), Value::List(members.collect())));
            }
            let verdict = Value::Verdict(Some(self.true_clash(left).is_none()));
            fields.push((grammar.name(left).to_owned(), verdict));
        }
        Form::Fields { fields }
    }

    fn reasons(&self) -> Vec<String> {
        self.theory.grammar().nonterminals().map(|left| self.reason(left)).collect()
    }
}

impl Marks for Disjointness {
    fn fit(&self, block: &Block) -> Fit {
        let has_verdicts = !self.read_verdicts(&[block]).is_empty();
        self.key.fit(block).min(if has_verdicts { Fit::Content } else { Fit::No })
    }

    fn mark(&self, blocks: &[&Block], earlier: &Earlier) -> Marked {
        let said = self.read_verdicts(blocks);
        let comparison = match self.key.compare(blocks) {
            Ok(comparison) => comparison,
            Err(marked) if said.is_empty() => return *marked,
            Err(_) => self.key.unanswered(&blocks[0].location),
        };
        let believed = Believed::gather(&self.theory, earlier, &Family::ALL[..2]);
        let mut marked = self.key.marked(&comparison, |_, difference, mistake| {
            if comparison.rows[difference.row].as_ref().is_some_and(|row| !row.is_blank) {
                return self.word(difference, &believed, mistake);
            }
            self.word(difference, &Believed::new(&self.theory), mistake);
        });
        if said.is_empty() && comparison.rows.iter().flatten().all(|row| row.members.is_empty()) {
            marked.answered = Answered::Blank;
        }
        let is_sound = earlier.reaches_floor(comparison.differences.len(), self.key.facts());
        let nonterminals = self.theory.grammar().nonterminals();
        marked.facts = self.key.facts() + nonterminals.len();
        marked.rows += nonterminals.len();

        let word = |passes| if passes { "yes" } else { "no" };
        let (mut rows, mut above) = (Vec::new(), 0);
        for left in nonterminals {
            let (name, passes) = (self.theory.notation.name(left), self.true_clash(left).is_none());
            let given = said.get(&left);
            let mut entry = Entry::plain(given.map_or("", |given| word(given.0)));
            for &production in self.theory.grammar().alternatives(left) {
                let is_here = |mistake: &&mut Mistake| {
                    mistake.row.as_deref() == Some(&self.theory.notation.production(production))
                };
                marked.mistakes.iter_mut().filter(is_here).for_each(|mistake| {
                    mistake.position = Some(Position { row: above, column: 1 })
                });
                above += 1;
            }
            if given.is_none_or(|given| given.0 != passes) {
                entry.finding = Some(
                    marked.add(Mistake {
                        row: Some(name.into()),
                        location: given.map(|given| given.1.location.clone()),
                        given: given.map(|given| word(given.0).into()),
                        expected: Some(word(passes).into()),
                        hint: format!(
                            "Compare the sets of {name} two by two: does any pair share a member?"
                        ),
                        explanation: self.reason(left),
                        cause: given
                            .filter(|_| is_sound)
                            .and_then(|given| self.cause(left, given.0, &comparison)),
                        position: Some(Position { row: above, column: 1 }),
                        ..Mistake::new(if given.is_some() {
                            Verdict::Wrong
                        } else {
                            Verdict::Missing
                        })
                    }),
                );
            }
            above += 1;
            rows.push(vec![vec![Entry::plain(name)], vec![entry]]);
        }
        let header = vec!["nonterminal".into(), "disjoint".into()];
        marked.grids.push(Grid { header, rows, ..Grid::default() });
        marked
    }
}
