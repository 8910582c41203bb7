//! FIRST of strings of symbols: `first` with the key `of`.

use std::collections::BTreeSet;

use reference_engine::grammar::Symbol;
use reference_engine::sets::Fact;

use super::reasons::why;
use crate::document::Block;
use crate::form::Form;
use crate::kinds::{Keys, Refusal, Setting, Solved};
use crate::marking::believed::{Believed, Family, Theory};
use crate::marking::sets::{Difference, GivenSets, KeyRow, SetKey, Subject};
use crate::marking::{
    Cause, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
};
use crate::notation::{Member, Notes, listed};

struct Strings {
    theory: Theory,
    /// A row for each string, in order.
    key: SetKey,
}

pub(super) fn solve(setting: &Setting) -> Solved {
    if setting.has("rows") {
        return Err(setting.refuse("rows", "give `rows` or `of`, and not both"));
    }
    let theory = Theory::new(setting.notation_with_ebnf()?);
    let texts = setting.required("of", Keys::texts)?;
    let strings = texts.iter().map(|text| string(setting, text)).collect::<Result<Vec<_>, _>>()?;
    setting.each_once("of", &strings)?;
    let rows =
        strings.iter().enumerate().map(|(at, it)| first_row(&theory, Subject::String(at), it));
    let key = SetKey {
        notation: theory.notation.clone(),
        family: Family::First,
        header: ["string".into(), "first".into()],
        expects_epsilon: true,
        rows: rows.collect(),
        strings,
    };
    Ok(Box::new(Strings { theory, key }))
}

/// The end marker counts here, as in the FIRST(B $) of an LR(1) closure.
fn string(setting: &Setting, text: &str) -> Result<Vec<Symbol>, Refusal> {
    setting.symbols("of", text)?;
    let read = setting.notation_with_ebnf()?.read_symbols(text, &mut Notes::default());
    read.map_err(|cause| setting.refuse("of", cause))
}

pub(super) fn first_row(theory: &Theory, subject: Subject, string: &[Symbol]) -> KeyRow {
    let first = theory.sets.first_of(string);
    let mut required: BTreeSet<_> = first.iter().map(|id| Member::Symbol(id.into())).collect();
    let optional = BTreeSet::from_iter(theory.sets.all_nullable(string).then_some(Member::Epsilon));
    if theory.notation.style().epsilon_in_first {
        required.extend(optional.clone());
    }
    KeyRow { subject, shown: required.clone(), required, optional: Some(optional) }
}

/// Where a walk along a string, in search of a member, ends.
enum Walk {
    /// The symbol at this place gives the member.
    Given(usize),
    /// The symbol at this place cannot vanish.
    Stopped(usize),
    Vanished,
}

impl Walk {
    /// `holds` is asked of each fact that the walk depends on.
    fn new(string: &[Symbol], member: &Member, mut holds: impl FnMut(Fact) -> bool) -> Self {
        let wanted = if let Member::Symbol(symbol) = member { symbol.terminal() } else { None };
        for (at, &symbol) in string.iter().enumerate() {
            match symbol {
                Symbol::Terminal(own) if Some(own) == wanted => return Self::Given(at),
                Symbol::Nonterminal(id) if wanted.is_some_and(|it| holds(Fact::First(id, it))) => {
                    return Self::Given(at);
                }
                Symbol::Nonterminal(id) if holds(Fact::Nullable(id)) => {}
                _ => return Self::Stopped(at),
            }
        }
        Self::Vanished
    }

    fn finds(&self, member: &Member) -> bool {
        matches!((self, member), (Self::Given(_), _) | (Self::Vanished, Member::Epsilon))
    }
}

impl Strings {
    /// A mistake is carried if the student's own FIRST sets give it.
    fn cause(&self, difference: &Difference, believed: &Believed) -> Option<Cause> {
        let member = difference.extra.as_ref().or(difference.missing.as_ref());
        let (member, mut cause) = (member.filter(|it| !matches!(it, Member::Unknown(_)))?, None);
        let walk = Walk::new(&self.key.strings[difference.row], member, |fact| {
            cause = cause.or(believed.cause(fact));
            believed.holds(fact)
        });
        cause.filter(|_| walk.finds(member) == difference.extra.is_some())
    }

    fn set_name(&self, row: usize) -> String {
        format!("FIRST({})", self.key.name(Subject::String(row)))
    }

    fn reason(&self, row: usize, member: &Member) -> String {
        let (string, notation) = (&self.key.strings[row], &self.theory.notation);
        let walk = Walk::new(string, member, |fact| self.theory.sets.holds(fact));
        let passing = |at: usize| match &string[..at] {
            [] => String::new(),
            before => format!("{} can vanish, and ", notation.text(before)),
        };
        let ground = match (&walk, member) {
            (&Walk::Given(at), &Member::Symbol(next)) => {
                match string[at].nonterminal().zip(next.terminal()) {
                    Some((id, next)) => {
                        let more = why(&self.theory, Fact::First(id, next), None);
                        format!("{}{} can begin with it. {more}", passing(at), notation.name(id))
                    }
                    None => format!("{}it stands first.", passing(at)),
                }
            }
            (&Walk::Stopped(at), _) => {
                let (name, opening) = (notation.name(string[at]), notation.text(&string[..=at]));
                format!("{name} cannot vanish, and `{opening}` does not give it.")
            }
            (_, Member::Epsilon) => "no symbol of the string has to stay.".into(),
            _ => "no symbol of the string can begin with it.".into(),
        };
        let verb = if walk.finds(member) { "belongs" } else { "does not belong" };
        format!("`{}` {verb} in {}: {ground}", self.key.member_text(member), self.set_name(row))
    }
}

impl Problem for Strings {
    fn task(&self) -> String {
        let sets: Vec<_> = (0..self.key.rows.len()).map(|row| self.set_name(row)).collect();
        let (sets, style) = (listed(&sets, "and"), self.theory.notation.style());
        match style.epsilon_in_first {
            true => format!("Give {sets}, with {} where the string can vanish.", style.epsilon),
            false => format!("Give {sets}, without {}.", style.epsilon),
        }
    }

    fn key(&self) -> Form {
        self.key.form()
    }

    fn reasons(&self) -> Vec<String> {
        let rows = self.key.rows.iter().enumerate();
        rows.flat_map(|(at, row)| row.shown.iter().map(move |it| self.reason(at, it))).collect()
    }
}

impl Marker for Strings {
    type Answer = GivenSets;
    type Fault = Difference;
    type Working<'a> = ();

    fn fit(&self, block: &Block) -> Fit {
        self.key.fit(block)
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<GivenSets>>, Unread> {
        self.key.read(blocks)
    }

    fn judge(&self, given: &GivenSets, earlier: &Earlier) -> Judgement<Difference> {
        let differences = self.key.differences(given);
        let mut judgement = self.key.judgement(given, &differences, ());
        judgement.forfeit = self.key.forfeit(given);
        let believed = Believed::gather(&self.theory, earlier, &Family::ALL[..2]);
        for difference in differences {
            let cause =
                given.filled(difference.row).and_then(|_| self.cause(&difference, &believed));
            judgement.add(Fault { cause, ..self.key.fault(difference, |it| it) });
        }
        judgement
    }

    fn explain(&self, given: &GivenSets, (): &(), fault: &Fault<Difference>) -> Wording {
        let Difference { row, missing, extra } = &fault.detail;
        let (member, state) = match (missing, extra) {
            (Some(member), _) => (member, "is incomplete"),
            (None, Some(member)) if !matches!(member, Member::Unknown(_)) => {
                (member, "holds a member too many")
            }
            _ => return self.key.wording(given, &fault.detail, Wording::default()),
        };
        let hint = format!(
            "{} {state}. Take FIRST of each symbol in turn, for as long as those before it can vanish.",
            self.set_name(*row)
        );
        let wording = Wording { hint, ..Wording::saying(self.reason(*row, member)) };
        self.key.wording(given, &fault.detail, wording)
    }

    fn show(&self, given: &GivenSets, judgement: &Judgement<Difference>) -> Shown {
        let differences = judgement.faults.iter().map(|fault| &fault.detail);
        Shown { grids: vec![self.key.grid(given, differences)], ..Shown::default() }
    }
}
