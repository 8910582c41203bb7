//! The pairwise disjointness test: FIRST of each alternative, and a verdict on each nonterminal.

use std::collections::{BTreeMap, BTreeSet};

use reference_engine::grammar::{NonterminalId, ProductionId};
use reference_engine::sets::{Fact, Inference, Rule};

use super::reasons::{opening, prompt, set_name, why};
use super::strings::first_row;
use crate::document::{Block, Cell, Used};
use crate::form::{Entry, Form, Grid, Position, Value};
use crate::kinds::{Kind, Setting, Solved};
use crate::layout::rows::{self, Wanted};
use crate::lexicon::verdicts::{self, word};
use crate::marking::believed::{Believed, Family, Theory};
use crate::marking::sets::{Difference, GivenSets, SetKey, Subject};
use crate::marking::{
    Answered, Cause, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread,
    Wording,
};
use crate::notation::{Member, Notes, listed, split_arrow};
use crate::results::Verdict;

pub const DISJOINTNESS: Kind =
    Kind { name: "disjointness", keys: &["rows"], aliases: &["disjoint", "pairwise"], solve };

struct Disjointness {
    theory: Theory,
    nonterminals: Vec<NonterminalId>,
    /// A row for each of their productions, in order.
    key: SetKey,
}

/// Whether each nonterminal passes the test, and where the student says so.
type Said = BTreeMap<NonterminalId, (bool, Cell)>;

struct Answer {
    sets: GivenSets,
    said: Said,
}

enum Flaw {
    Member(Difference),
    Verdict(NonterminalId),
}

fn solve(setting: &Setting) -> Solved {
    let theory = Theory::new(setting.notation()?);
    let (grammar, nonterminals) = (theory.grammar(), setting.nonterminals(&theory.notation)?);
    let productions = grammar.productions().filter(|&id| nonterminals.contains(&grammar.left(id)));
    let row = |id| first_row(&theory, Subject::Production(id), grammar.right(id));
    let key = SetKey {
        notation: theory.notation.clone(),
        family: Family::First,
        header: ["production".into(), "first".into()],
        expects_epsilon: true,
        strings: Vec::new(),
        rows: productions.map(row).collect(),
    };
    Ok(Box::new(Disjointness { theory, nonterminals, key }))
}

impl Disjointness {
    fn row(&self, production: ProductionId) -> usize {
        self.key.position(Subject::Production(production)).unwrap_or_default()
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

    fn read_verdicts(&self, blocks: &[&Block], used: &mut Used) -> Said {
        let notation = &self.theory.notation;
        let verdict = |cell: &Cell| {
            let text = notation.clean(cell.text.trim_start_matches(','));
            let passes = verdicts::DISJOINT.has(&text);
            let fails = verdicts::NOT_DISJOINT.has(&text);
            verdicts::verdict(&text).or((passes || fails).then_some(passes))
        };
        let read_name = |text: &str| notation.read_nonterminal(text, &mut Notes::default());
        let wanted = Wanted {
            notation,
            family: Family::First,
            is_name: &|text| read_name(text).is_some(),
            is_value: &|cell| verdict(cell).is_some(),
        };
        let mut said = Said::new();
        for row in wanted.rows(blocks).rows {
            if let Some((left, passes)) = read_name(&row.name).zip(verdict(&row.value)) {
                used.absorb(row.used);
                said.insert(left, (passes, row.value));
            }
        }
        // A table may give the verdict in a last column, beside one of the alternatives.
        for [first, last] in blocks.iter().flat_map(|block| rows::ends(block)) {
            let left = read_name(split_arrow(&first.text).map_or(&first.text, |sides| sides.0));
            if let Some((left, passes)) =
                left.zip(verdict(last).filter(|_| !notation.owns(&last.text)))
                && said.entry(left).or_insert((passes, last.clone())).0 == passes
            {
                used.claim(last);
            }
        }
        said
    }

    fn production(&self, row: usize) -> ProductionId {
        match self.key.rows[row].subject {
            Subject::Production(production) => production,
            _ => self.theory.grammar().goal(),
        }
    }

    /// The fact that a difference is about, if it is about a terminal, with its inferences from FIRST.
    fn claim(&self, difference: &Difference) -> Option<(Fact, Vec<Inference>)> {
        let Member::Symbol(symbol) = difference.missing.as_ref().or(difference.extra.as_ref())?
        else {
            return None;
        };
        let fact = Fact::Predict(self.production(difference.row), symbol.terminal()?);
        let mut inferences = fact.inferences(self.theory.grammar());
        inferences.retain(|inference| inference.rule != Rule::Vanishes);
        Some((fact, inferences))
    }

    /// A mistake in a set is carried if the student's own FIRST sets give it.
    fn member_cause(&self, difference: &Difference, believed: &Believed) -> Option<Cause> {
        let (_, inferences) = self.claim(difference)?;
        let is_believed =
            inferences.iter().any(|one| one.premises.iter().all(|&it| believed.holds(it)));
        let mut premises = inferences.iter().flat_map(|inference| &inference.premises);
        premises
            .find_map(|&it| believed.cause(it))
            .filter(|_| is_believed != difference.missing.is_some())
    }

    /// The mistake in a set that a wrong verdict follows from, if the student's sets give it.
    fn verdict_cause(
        &self,
        left: NonterminalId,
        sets: &GivenSets,
        differences: &[Difference],
    ) -> Option<Cause> {
        let alternatives = self.theory.grammar().alternatives(left);
        let has_all =
            alternatives.iter().all(|&production| sets.filled(self.row(production)).is_some());
        let own = self.clash(left, |row| sets.members(row).to_vec());
        let (productions, member) = own.xor(self.true_clash(left)).filter(|_| has_all)?;
        let found = differences.iter().position(|difference| {
            productions.iter().any(|&production| self.row(production) == difference.row)
                && [&difference.missing, &difference.extra].contains(&&Some(member.clone()))
        });
        found.map(Cause::within)
    }

    fn word_member(&self, difference: &Difference) -> Wording {
        let (theory, production) = (&self.theory, self.production(difference.row));
        let set = format!("FIRST({})", theory.notation.text(theory.grammar().right(production)));
        let member = match difference.missing.as_ref().or(difference.extra.as_ref()) {
            Some(Member::Unknown(_)) | None => return Wording::default(),
            Some(member) => member,
        };
        let name = self.key.member_text(member);
        let holds = |one: &Inference| one.premises.iter().all(|&it| theory.sets.holds(it));
        let ground = self
            .claim(difference)
            .and_then(|(fact, all)| Some((fact, all.into_iter().find(holds)?)));
        let (hint, explanation) = match (&difference.missing, ground) {
            (Some(_), Some((fact, inference))) => {
                let reason =
                    why(theory, fact, Some(&inference)).replace(&set_name(theory, fact), &set);
                let prompt = prompt(theory, fact, Some(&inference));
                (
                    format!("{set} is incomplete. {prompt}"),
                    format!("`{name}` belongs in {set}. {reason}"),
                )
            }
            (Some(_), None) => (
                format!("{set} is incomplete. Can the whole right side vanish?"),
                format!("`{name}` belongs in {set}, for no symbol of the right side has to stay."),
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
        Wording { hint, explanation, ..Wording::default() }
    }

    /// The rows of the key's form: each nonterminal's alternatives, and then its verdict.
    fn fields(&self) -> impl Iterator<Item = Subject> {
        let grammar = self.theory.grammar();
        self.nonterminals.iter().flat_map(|&left| {
            let alternatives = grammar.alternatives(left).iter().copied().map(Subject::Production);
            alternatives.chain([Subject::Nonterminal(left)])
        })
    }
}

impl Problem for Disjointness {
    fn task(&self) -> String {
        let names =
            Vec::from_iter(self.nonterminals.iter().map(|&id| self.theory.notation.name(id)));
        let is_all = names.len() == self.theory.grammar().nonterminals().len();
        let rows = if is_all { "each nonterminal".into() } else { listed(&names, "and of") };
        format!(
            "Give FIRST of each alternative, and say of {rows} whether these sets are pairwise disjoint."
        )
    }

    fn key(&self) -> Form {
        let value = |subject| match subject {
            Subject::Nonterminal(left) => Value::Verdict(Some(self.true_clash(left).is_none())),
            _ => {
                let row = self.key.position(subject).map(|row| &self.key.rows[row]);
                let members = row.into_iter().flat_map(|row| &row.shown);
                Value::List(members.map(|member| self.key.member_text(member)).collect())
            }
        };
        Form::Fields { fields: self.fields().map(|it| (self.key.name(it), value(it))).collect() }
    }

    fn reasons(&self) -> Vec<String> {
        self.nonterminals.iter().copied().map(|left| self.reason(left)).collect()
    }
}

impl Marker for Disjointness {
    type Answer = Answer;
    type Fault = Flaw;
    type Working<'a> = ();

    fn fit(&self, block: &Block) -> Fit {
        let has_verdicts = !self.read_verdicts(&[block], &mut Used::default()).is_empty();
        self.key.fit(block).min(if has_verdicts { Fit::Content } else { Fit::No })
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let mut verdicts = Used::default();
        let said = self.read_verdicts(blocks, &mut verdicts);
        let readings = self.key.read(blocks).or_else(|unread| {
            let frame = match unread {
                _ if said.is_empty() => return Err(unread),
                Unread::Nothing { frame, .. } => frame,
                Unread::Refused { .. } => Used::default(),
            };
            Ok(vec![Reading::new(self.key.unanswered(blocks), frame, Notes::default())])
        });
        let with_verdicts = |Reading { answer: sets, mut used, notes, .. }| {
            used.absorb(verdicts.clone());
            Reading::new(Answer { sets, said: said.clone() }, used, notes)
        };
        Ok(readings?.into_iter().map(with_verdicts).collect())
    }

    fn judge(&self, Answer { sets, said }: &Answer, earlier: &Earlier) -> Judgement<Flaw> {
        let differences = self.key.differences(sets);
        let mut judgement = self.key.judgement(sets, &differences, ());
        if said.is_empty() && sets.rows.iter().flatten().all(|row| row.members.is_empty()) {
            judgement.answered = Answered::Blank;
        }
        let nonterminals = self.nonterminals.iter().copied();
        judgement.facts = self.key.facts() + nonterminals.len();
        judgement.rows += nonterminals.len();

        let is_sound =
            earlier.carries_within(self.key.standing(&differences), || differences.len());
        let verdict_fault = |left| {
            let (verdict, cause) = match said.get(&left) {
                Some(given) if given.0 == self.true_clash(left).is_none() => return None,
                Some(_) => (
                    Verdict::Wrong,
                    self.verdict_cause(left, sets, &differences).filter(|_| is_sound),
                ),
                None => (Verdict::Missing, None),
            };
            let row = Some(self.theory.notation.name(left).into());
            Some(Fault { row, cause, ..Fault::new(verdict, Flaw::Verdict(left)) })
        };
        let verdicts: Vec<_> = nonterminals.filter_map(verdict_fault).collect();
        let believed = Believed::gather(&self.theory, earlier, &Family::ALL[..2]);
        for difference in differences {
            let cause =
                sets.filled(difference.row).and_then(|_| self.member_cause(&difference, &believed));
            judgement.add(Fault { cause, ..self.key.fault(difference, Flaw::Member) });
        }
        judgement.faults.extend(verdicts);
        judgement
    }

    fn explain(&self, Answer { sets, said }: &Answer, (): &(), fault: &Fault<Flaw>) -> Wording {
        let (subject, wording) = match fault.detail {
            Flaw::Member(ref difference) => {
                let wording = self.key.wording(sets, difference, self.word_member(difference));
                (self.key.rows[difference.row].subject, wording)
            }
            Flaw::Verdict(left) => {
                let (name, given) = (self.theory.notation.name(left), said.get(&left));
                let wording = Wording {
                    location: given.map(|given| given.1.location.clone()),
                    given: given.map(|given| word(given.0).into()),
                    expected: Some(word(self.true_clash(left).is_none()).into()),
                    hint: format!(
                        "Compare the sets of {name} two by two: does any pair share a member?"
                    ),
                    explanation: self.reason(left),
                    ..Wording::default()
                };
                (Subject::Nonterminal(left), wording)
            }
        };
        let row = self.fields().position(|field| field == subject);
        Wording { position: row.map(|row| Position { row, column: 1 }), ..wording }
    }

    fn show(&self, Answer { sets, said }: &Answer, judgement: &Judgement<Flaw>) -> Shown {
        let flaws = judgement.faults.iter().map(|fault| &fault.detail);
        let differences = flaws.clone().filter_map(|flaw| match flaw {
            Flaw::Member(difference) => Some(difference),
            Flaw::Verdict(_) => None,
        });
        let row = |left| {
            let text = said.get(&left).map_or("", |given| word(given.0)).into();
            let finding =
                flaws.clone().position(|it| matches!(it, Flaw::Verdict(it) if *it == left));
            vec![vec![Entry::plain(self.theory.notation.name(left))], vec![Entry { text, finding }]]
        };
        let header = vec!["nonterminal".into(), "disjoint".into()];
        let rows = self.nonterminals.iter().copied().map(row).collect();
        let grids =
            vec![self.key.grid(sets, differences), Grid { header, rows, ..Grid::default() }];
        Shown { grids, ..Shown::default() }
    }
}
