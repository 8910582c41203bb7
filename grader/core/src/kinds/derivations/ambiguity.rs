//! `ambiguity`: two leftmost derivations of one sentence, which the student may choose.

use reference_engine::grammar::Symbol;
use reference_engine::language::{Order, Tree, ambiguity};

use super::forms::{self, Line, is_sentence};
use super::productions_used;
use super::step::Step;
use crate::document::Block;
use crate::form::{Entry, Form, Grid, Picture, Position, Value};
use crate::kinds::sentences::{Parses, with_markers};
use crate::kinds::trees::picture;
use crate::kinds::{Kind, Setting, Solved};
use crate::layout::fields::Fields;
use crate::lexicon::{Words, fields};
use crate::marking::{Answered, Cause, Earlier, Fit, Marked, Marks, Mistake, Problem};
use crate::notation::{Notation, Notes};
use crate::results::Verdict;

pub const AMBIGUITY: Kind =
    Kind { name: "ambiguity", keys: &["input"], aliases: &["ambiguous"], solve };

const PARTS: [&str; 2] = ["first", "second"];
static NAMES: [&Words; 2] = [&fields::FIRST_DERIVATION, &fields::SECOND_DERIVATION];
/// That each of the two is a leftmost derivation, and that together they show an ambiguity.
const FACTS: usize = 3;

struct Ambiguity {
    notation: Notation,
    /// The sentence, if the question sets it.
    input: Option<Vec<Symbol>>,
    trees: [Tree; 2],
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
            "Show that the grammar is ambiguous: give two different leftmost derivations of {}.",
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

impl Marks for Ambiguity {
    fn fit(&self, block: &Block) -> Fit {
        // `first` also names sets, so the name alone says nothing.
        let parts = self.read(&[block], &mut Notes::default()).unwrap_or_default();
        let fits = parts.iter().any(|lines| {
            forms::is_derivation(&self.notation, lines) || forms::is_chain(block, lines)
        });
        if fits { Fit::Content } else { Fit::No }
    }

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        let mut marked = Marked { facts: FACTS, rows: FACTS, ..Marked::default() };
        let parts = match self.read(blocks, &mut marked.notes) {
            Ok(parts) if parts.iter().all(Vec::is_empty) => return Marked::blank(),
            Ok(parts) => parts,
            Err(cause) => return Marked::unreadable(&blocks[0].location, cause),
        };
        let flaws = parts.each_ref().map(|lines| self.flaw(lines, Order::Leftmost));
        let are_rightmost = parts.iter().all(|lines| self.flaw(lines, Order::Rightmost).is_none());
        let are_sound = flaws.iter().all(Option::is_none);
        let mut grid = Grid {
            header: vec!["part".into(), "answer".into()],
            separator: "\n".into(),
            ..Grid::default()
        };
        for (row, (lines, flaw)) in parts.iter().zip(flaws).enumerate() {
            let mut entries: Vec<_> =
                lines.iter().map(|line| Entry::plain(&line.cell.text)).collect();
            if let Some((at, mistake)) = flaw {
                entries.resize(entries.len().max(at + 1), Entry::default());
                entries[at].finding = Some(marked.mistakes.len());
                // Taking the wrong end throughout is one slip.
                let cause =
                    (are_rightmost && !marked.mistakes.is_empty()).then(|| Cause::within(0));
                let position = Some(Position { row, column: 1 });
                marked.add(Mistake { row: Some(PARTS[row].into()), position, cause, ..mistake });
            }
            grid.rows.push(vec![vec![Entry::plain(PARTS[row])], entries]);
        }
        marked.grids.push(grid);
        if parts.iter().flatten().all(|line| line.form.is_err()) {
            marked.answered = Answered::Unreadable;
        } else if let Some(hint) = self.objection(&parts, are_sound, &mut marked.notes) {
            marked.forfeit = Some("The answer shows no ambiguity, so it earns nothing.".into());
            let location = parts.iter().flatten().last().map(|line| line.cell.location.clone());
            let explanation = format!("{hint} {}", self.witness());
            marked.add(Mistake { location, hint, explanation, ..Mistake::new(Verdict::Wrong) });
        }
        marked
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

    /// Both derivations, each from the start symbol down. Without names, the second begins where
    /// the start symbol comes again.
    fn read(&self, blocks: &[&Block], notes: &mut Notes) -> Result<[Vec<Line>; 2], String> {
        let notation = &self.notation;
        let fields = Fields::find(blocks, &NAMES);
        let [mut first, mut second] = [0, 1].map(|field| Vec::from_iter(fields.named(field)));
        if first.is_empty() && second.is_empty() && fields.unnamed().is_some() {
            first = forms::cells(notation, blocks)?;
        } else if first.is_empty() || second.is_empty() {
            if first.is_empty() { &mut first } else { &mut second }.extend(fields.unnamed());
        }
        let mut parts =
            [forms::read(notation, &first, notes)?, forms::read(notation, &second, notes)?];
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
    fn flaw(&self, lines: &[Line], order: Order) -> Option<(usize, Mistake)> {
        let start = [Symbol::from(self.notation.grammar().start())];
        let mut above = &start[..];
        let wrong = |at: usize, cause: String| {
            let Line { cell, .. } = &lines[at];
            let (location, given) = (Some(cell.location.clone()), Some(cell.text.clone()));
            Some((at, Mistake { location, given, ..Mistake::new(Verdict::Wrong).saying(cause) }))
        };
        for (at, line) in lines.iter().enumerate() {
            let below = match &line.form {
                Ok(form) => &form[..],
                Err(cause) => return Some((at, Mistake::unreadable(&line.cell, cause))),
            };
            let flaw = Step { above, below }.flaw(&self.notation, order);
            if let Some(flaw) = flaw.filter(|_| at > 0 || below != start) {
                return wrong(at, flaw);
            }
            above = below;
        }
        if lines.is_empty() {
            let cause = "This derivation is missing. Write its forms under `first` or `second`.";
            return Some((0, Mistake::new(Verdict::Missing).saying(cause)));
        }
        let cause = format!(
            "The derivation stops at {}, which still holds a nonterminal. Go on to a sentence.",
            self.notation.text(above)
        );
        wrong(lines.len() - 1, cause).filter(|_| !is_sentence(above))
    }

    /// Why the two show no ambiguity. Those with slips do if they lean towards different trees.
    fn objection(
        &self,
        parts: &[Vec<Line>; 2],
        are_sound: bool,
        notes: &mut Notes,
    ) -> Option<String> {
        let notation = &self.notation;
        let forms = parts.each_ref().map(|lines| {
            lines.iter().filter_map(|line| line.form.clone().ok()).collect::<Vec<_>>()
        });
        let (Some(one), Some(other)) = (forms[0].last(), forms[1].last()) else {
            return Some("It takes two derivations of one sentence.".into());
        };
        let is_allowed = |end: &&Vec<Symbol>| self.input.as_ref().is_none_or(|input| input == *end);
        let ends: Vec<_> = [one, other].into_iter().filter(is_allowed).collect();
        let shows = if are_sound {
            let start = [notation.grammar().start().into()];
            let [first, second] =
                forms.each_ref().map(|forms| &forms[usize::from(forms[0] == start)..]);
            one == other && !ends.is_empty() && first != second
        } else {
            ends.iter().any(|end| self.lean_apart(&forms, end, notes))
        };
        let [one, other] = [one, other].map(|form| notation.text(form));
        let objection = match &self.input {
            _ if shows => return None,
            Some(input) if ends.is_empty() => format!("Both must derive {}.", notation.text(input)),
            _ if one != other => {
                format!(
                    "One derivation ends in {one} and the other in {other}, but both must derive the same sentence."
                )
            }
            _ if are_sound => format!(
                "This is the same derivation of {one} twice. At some step the two must replace the \
                 same nonterminal by different right sides."
            ),
            _ => format!(
                "These are not derivations of two different parse trees of {one}. Taking the same \
                 steps in another order gives the same tree."
            ),
        };
        Some(objection)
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
            notes.doubt(
                "The sentence has too many parse trees to compare the answer with them all.",
            );
        }
        are_apart
    }
}
