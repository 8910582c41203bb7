//! `ambiguity`: two derivations or parse trees of one sentence, which the student may choose.

use reference_engine::grammar::Symbol;
use reference_engine::language::{Order, Tree, ambiguity};

use super::forms::{self, ADVICE, Line, is_sentence};
use super::step::Step;
use super::{mark_entry, productions_used};
use crate::document::{Block, Used};
use crate::form::{Entry, Form, Grid, Picture, Position, Value};
use crate::kinds::sentences::{Parses, with_markers};
use crate::kinds::trees::{derivations_in, picture};
use crate::kinds::{Kind, Setting, Solved};
use crate::layout::fields::Fields;
use crate::lexicon::{Words, fields};
use crate::marking::{
    Answered, Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
};
use crate::notation::{Notation, Notes};
use crate::results::Verdict;

pub const AMBIGUITY: Kind =
    Kind { name: "ambiguity", keys: &["input", "tokens"], aliases: &["ambiguous"], solve };

const PARTS: [&str; 2] = ["first", "second"];
static NAMES: [&Words; 2] = [&fields::FIRST_DERIVATION, &fields::SECOND_DERIVATION];
/// That each of the two is a derivation, and that together they show an ambiguity.
const FACTS: usize = 3;

struct Ambiguity {
    notation: Notation,
    /// The sentence, if the question sets it.
    input: Option<Vec<Symbol>>,
    trees: [Tree; 2],
}

/// Both derivations, each from the start symbol down.
type Answer = [Vec<Line>; 2];

enum Defect {
    /// The first place at which one part is no derivation of a sentence.
    Derivation { part: usize, at: usize, flaw: Flaw },
    /// The two show no ambiguity.
    Pair(Objection),
}

#[derive(Clone, Copy)]
enum Flaw {
    Missing,
    Unreadable,
    NoStep,
    Unfinished,
}

enum Objection {
    OnlyOne,
    OtherInput,
    OtherSentences,
    SameDerivation,
    SameTree,
}

fn solve(setting: &Setting) -> Solved {
    let notation = setting.notation()?;
    let grammar = notation.grammar();
    let (mut input, mut cause) = (
        None,
        "a bounded search found no sentence with two parse trees; \
        if the grammar has one, give it as `input`",
    );
    let trees = if setting.has("input") {
        let tokens: Vec<_> = setting.input()?.into_iter().map(Symbol::from).collect();
        (input, cause) = (Some(with_markers(grammar, &tokens)), "`input` has only one parse tree");
        Parses::of_key(setting, "input", &tokens)?.trees.first_chunk().cloned()
    } else {
        ambiguity(grammar)
    };
    let differ = |[one, other]: &[Tree; 2]| {
        one.derivation(Order::Leftmost) != other.derivation(Order::Leftmost)
    };
    let trees = trees.filter(differ).ok_or_else(|| setting.refuse("input", cause))?;
    Ok(Box::new(Ambiguity { notation, input, trees }))
}

impl Problem for Ambiguity {
    fn task(&self) -> String {
        let sentence = self.input.as_ref().map(|input| self.notation.text(input));
        format!(
            "Show that the grammar is ambiguous: give two different leftmost derivations of {}. \
             Two rightmost derivations or two parse trees will do as well.",
            sentence.as_deref().unwrap_or("one sentence of your choice")
        )
    }

    fn key(&self) -> Form {
        let field = |(name, tree): (&&str, &Tree)| {
            let forms = tree.derivation(Order::Leftmost);
            (
                name.to_string(),
                Value::List(forms.iter().map(|form| self.notation.text(form)).collect()),
            )
        };
        Form::Fields { fields: PARTS.iter().zip(&self.trees).map(field).collect() }
    }

    fn pictures(&self) -> Vec<Picture> {
        self.trees.iter().filter_map(|tree| picture(&self.notation, tree)).collect()
    }

    fn reasons(&self) -> Vec<String> {
        let used =
            self.trees.iter().map(|tree| productions_used(&self.notation, tree, Order::Leftmost));
        [self.witness()].into_iter().chain(used).collect()
    }
}

impl Marker for Ambiguity {
    type Answer = Answer;
    type Fault = Defect;
    /// The order that both are held to.
    type Working<'a> = Order;

    fn fit(&self, block: &Block) -> Fit {
        // `first` also names sets, so the name alone says nothing.
        let readings = self.read(&[block]).unwrap_or_default();
        let mut parts = readings.iter().flat_map(|reading| &reading.answer);
        let is_tree = || {
            let value = Fields::find(&[block], &NAMES).unnamed();
            let trees = value.map(|it| derivations_in(&self.notation, &it, &mut Notes::default()));
            trees.iter().flatten().any(|forms| forms.len() > 2 && forms.iter().all(Result::is_ok))
        };
        if parts.any(|lines| forms::fits(&self.notation, block, lines)) || is_tree() {
            Fit::Content
        } else {
            Fit::No
        }
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let (mut used, mut notes) = (Used::default(), Notes::default());
        let parts = self.parts(blocks, &mut used, &mut notes);
        let parts = parts.map_err(|cause| Unread::refused(&blocks[0].location, cause))?;
        let is_read = parts.iter().all(|lines| lines.len() > 1 && lines[1].form.is_ok());
        let mut readings = Vec::from_iter(self.drawn(blocks));
        match parts.iter().all(Vec::is_empty) {
            true if readings.is_empty() => {
                return Err(Unread::Nothing { frame: used, advice: ADVICE.into() });
            }
            true => {}
            false => {
                let place = if is_read { 0 } else { readings.len() };
                readings.insert(place, Reading::new(parts, used, notes));
            }
        }
        Ok(readings)
    }

    fn judge(&self, parts: &Answer, _: &Earlier) -> Judgement<Defect, Order> {
        // The order in which more of the two are sound, or else in which they get further.
        let soundness = |&order: &Order| {
            let flaws = parts.iter().filter_map(|lines| self.flaw(lines, order));
            flaws.fold((0, 0), |(sound, steps), (at, _)| (sound - 1, steps + at))
        };
        let order = [Order::Rightmost, Order::Leftmost].into_iter().max_by_key(soundness);
        let order = order.unwrap_or(Order::Leftmost);
        let mut judgement = Judgement::new(FACTS, FACTS, order);
        for (part, lines) in parts.iter().enumerate() {
            let Some((at, flaw)) = self.flaw(lines, order) else { continue };
            let verdict = match flaw {
                Flaw::Missing => Verdict::Missing,
                Flaw::Unreadable => Verdict::Unreadable,
                Flaw::NoStep | Flaw::Unfinished => Verdict::Wrong,
            };
            let fault = Fault::new(verdict, Defect::Derivation { part, at, flaw });
            judgement.add(Fault { row: Some(PARTS[part].into()), ..fault });
        }
        if parts.iter().flatten().all(|line| line.form.is_err()) {
            judgement.answered = Answered::Unreadable;
        } else if let Some(objection) = self.objection(parts, &mut judgement) {
            judgement.forfeit = Some("The answer shows no ambiguity, so it earns nothing.".into());
            judgement.add(Fault::new(Verdict::Wrong, Defect::Pair(objection)));
        }
        judgement
    }

    fn explain(&self, parts: &Answer, order: &Order, fault: &Fault<Defect>) -> Wording {
        match &fault.detail {
            &Defect::Derivation { part, at, flaw } => Wording {
                position: Some(Position { row: part, column: 1 }),
                ..self.explain_flaw(&parts[part], at, flaw, *order)
            },
            Defect::Pair(objection) => {
                let hint = self.explain_objection(parts, objection);
                let location = parts.iter().flatten().last().map(|line| line.cell.location.clone());
                let explanation = format!("{hint} {}", self.witness());
                Wording { location, hint, explanation, ..Wording::default() }
            }
        }
    }

    fn show(&self, parts: &Answer, judgement: &Judgement<Defect, Order>) -> Shown {
        let row = |(name, lines): (&&str, &Vec<Line>)| {
            vec![
                vec![Entry::plain(*name)],
                lines.iter().map(|it| Entry::plain(&it.cell.text)).collect(),
            ]
        };
        let mut rows: Vec<_> = PARTS.iter().zip(parts).map(row).collect();
        for (finding, fault) in judgement.faults.iter().enumerate() {
            if let Defect::Derivation { part, at, .. } = fault.detail {
                mark_entry(&mut rows[part][1], at, finding);
            }
        }
        let header = vec!["part".into(), "answer".into()];
        let grid = Grid { header, rows, separator: "\n".into(), ..Grid::default() };
        Shown { grids: vec![grid], ..Shown::default() }
    }
}

impl Ambiguity {
    fn witness(&self) -> String {
        let [one, other] = self.trees.each_ref().map(|tree| tree.derivation(Order::Leftmost));
        let shared = one.iter().zip(&other).take_while(|(one, other)| one == other).count();
        let text =
            |forms: &[Vec<Symbol>], at: usize| self.notation.text(&forms[at.min(forms.len() - 1)]);
        format!(
            "{} has two parse trees: from {}, one leftmost derivation goes on to {} and another to {}.",
            text(&one, usize::MAX),
            text(&one, shared - 1),
            text(&one, shared),
            text(&other, shared)
        )
    }

    /// The leftmost derivations of the answer's last two parse trees, if it has two.
    fn drawn(&self, blocks: &[&Block]) -> Option<Reading<Answer>> {
        let (notation, fields) = (&self.notation, Fields::find(blocks, &NAMES));
        let values = [fields.unnamed(), fields.named(0), fields.named(1)];
        let (mut used, mut notes, mut parts) = (fields.frame, Notes::default(), Vec::new());
        for value in values.iter().flatten() {
            let line = |form: Result<Vec<Symbol>, String>| {
                let text = form.as_ref().map_or("?".to_owned(), |form| notation.text(form));
                Line { cell: value.with_text(text), form, order: None }
            };
            let trees = derivations_in(notation, value, &mut notes);
            used.claim_all(trees.first().map(|_| value));
            parts.extend(trees.into_iter().map(|forms| forms.into_iter().map(line).collect()));
        }
        let (second, first) = (parts.pop()?, parts.pop()?);
        notes.note("Each tree was marked as its leftmost derivation.");
        Some(Reading::new([first, second], used, notes))
    }

    /// Without names, the second begins where the start symbol comes again.
    fn parts(
        &self,
        blocks: &[&Block],
        used: &mut Used,
        notes: &mut Notes,
    ) -> Result<Answer, String> {
        let notation = &self.notation;
        let fields = Fields::find(blocks, &NAMES);
        let [mut first, mut second] = [0, 1].map(|field| Vec::from_iter(fields.named(field)));
        if first.is_empty() && second.is_empty() && fields.unnamed().is_some() {
            first = forms::cells(notation, blocks, used)?;
        } else {
            if first.is_empty() || second.is_empty() {
                if first.is_empty() { &mut first } else { &mut second }.extend(fields.unnamed());
            }
            used.absorb(fields.frame);
            used.claim_all(first.iter().chain(&second));
        }
        let mut parts = [
            forms::read(notation, &first, used, notes)?,
            forms::read(notation, &second, used, notes)?,
        ];
        let start = [Symbol::from(notation.grammar().start())];
        let is_start = |line: &Line| line.form.as_deref() == Ok(&start);
        let is_end = |line: &Line| line.form.as_deref().is_ok_and(is_sentence);
        let restart = parts[0].windows(2).position(|pair| is_end(&pair[0]) && is_start(&pair[1]));
        if let Some(at) = restart.filter(|_| parts[1].is_empty()) {
            parts[1] = parts[0].split_off(at + 1);
        }
        for lines in &mut parts {
            if lines.first().is_some_and(is_end) && lines.last().is_some_and(|last| !is_end(last)) {
                lines.reverse();
            }
        }
        Ok(parts)
    }

    /// The first place at which these forms are no derivation of a sentence.
    fn flaw(&self, lines: &[Line], order: Order) -> Option<(usize, Flaw)> {
        let grammar = self.notation.grammar();
        let start = [Symbol::from(grammar.start())];
        let mut above = &start[..];
        for (at, line) in lines.iter().enumerate() {
            let Ok(below) = line.form.as_deref() else { return Some((at, Flaw::Unreadable)) };
            let opens = at == 0 && below == start;
            if !opens && (Step { above, below }).production(grammar, order).is_none() {
                return Some((at, Flaw::NoStep));
            }
            above = below;
        }
        match lines.len().checked_sub(1) {
            None => Some((0, Flaw::Missing)),
            Some(last) => (!is_sentence(above)).then_some((last, Flaw::Unfinished)),
        }
    }

    fn explain_flaw(&self, lines: &[Line], at: usize, flaw: Flaw, order: Order) -> Wording {
        let Some(Line { cell, form, .. }) = lines.get(at) else {
            let cause = "This derivation is missing. Write its forms under `first` or `second`.";
            return Wording::saying(cause);
        };
        let start = [Symbol::from(self.notation.grammar().start())];
        let above = lines[..at].last().and_then(|line| line.form.as_deref().ok()).unwrap_or(&start);
        let cause = match (form, flaw) {
            (Err(cause), _) => cause.clone(),
            (Ok(form), Flaw::Unfinished) => format!(
                "The derivation stops at {}, which still holds a nonterminal. Go on to a sentence.",
                self.notation.text(form)
            ),
            (Ok(below), _) => Step { above, below }.flaw(&self.notation, order).unwrap_or_default(),
        };
        Wording::saying(cause).at(cell)
    }

    /// Why the two show no ambiguity. Those with slips do if they lean towards different trees.
    fn objection(
        &self,
        parts: &Answer,
        so_far: &mut Judgement<Defect, Order>,
    ) -> Option<Objection> {
        let are_sound = so_far.faults.is_empty();
        let notation = &self.notation;
        let forms = parts.each_ref().map(|lines| {
            lines.iter().filter_map(|line| line.form.clone().ok()).collect::<Vec<_>>()
        });
        let (Some(one), Some(other)) = (forms[0].last(), forms[1].last()) else {
            return Some(Objection::OnlyOne);
        };
        let is_allowed = |end: &&Vec<Symbol>| self.input.as_ref().is_none_or(|input| input == *end);
        let ends: Vec<_> = [one, other].into_iter().filter(is_allowed).collect();
        let shows = if are_sound {
            let start = [notation.grammar().start().into()];
            let [first, second] =
                forms.each_ref().map(|forms| &forms[usize::from(forms[0] == start)..]);
            one == other && !ends.is_empty() && first != second
        } else {
            ends.iter().any(|end| self.lean_apart(&forms, end, &mut so_far.notes))
        };
        match (ends.is_empty(), one == other) {
            _ if shows => None,
            (true, _) => Some(Objection::OtherInput),
            (_, false) => Some(Objection::OtherSentences),
            _ if are_sound => Some(Objection::SameDerivation),
            _ => Some(Objection::SameTree),
        }
    }

    fn explain_objection(&self, parts: &Answer, objection: &Objection) -> String {
        let text = |form: Option<&Vec<Symbol>>| self.notation.text(form.map_or(&[], Vec::as_slice));
        let [one, other] = (parts.each_ref())
            .map(|lines| text(lines.iter().rev().find_map(|line| line.form.as_ref().ok())));
        match objection {
            Objection::OnlyOne => "It takes two derivations of one sentence.".into(),
            Objection::OtherInput => format!("Both must derive {}.", text(self.input.as_ref())),
            Objection::OtherSentences => format!(
                "One derivation ends in {one} and the other in {other}, but both must derive the \
                 same sentence."
            ),
            Objection::SameDerivation => format!(
                "This is the same derivation of {one} twice. At some step the two must replace the \
                 same nonterminal by different right sides."
            ),
            Objection::SameTree => format!(
                "These are not derivations of two different parse trees of {one}. Taking the same \
                 steps in another order gives the same tree."
            ),
        }
    }

    /// Whether two trees of the sentence account for more of the forms than any one tree does.
    fn lean_apart(
        &self,
        parts: &[Vec<Vec<Symbol>>; 2],
        sentence: &[Symbol],
        notes: &mut Notes,
    ) -> bool {
        let Ok(Parses { trees, is_whole }) = Parses::new(&self.notation, sentence) else {
            return false;
        };
        let shared = |tree: &Tree| {
            let keys = [Order::Leftmost, Order::Rightmost].map(|order| tree.derivation(order));
            parts.each_ref().map(|forms| {
                let count =
                    |key: &Vec<Vec<Symbol>>| forms.iter().filter(|form| key.contains(form)).count();
                count(&keys[0]).max(count(&keys[1]))
            })
        };
        let shares: Vec<_> = trees.iter().map(shared).collect();
        let best = |part: usize| shares.iter().map(|share| share[part]).max().unwrap_or(0);
        let are_apart = shares.iter().all(|share| *share != [best(0), best(1)]);
        if !are_apart && !is_whole {
            notes.limit(
                "The sentence has too many parse trees to compare the answer with them all.",
            );
        }
        are_apart
    }
}
