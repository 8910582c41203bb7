//! Which nonterminals derive ε: a verdict for each, or a list of those that do.

use std::collections::BTreeMap;

use reference_engine::grammar::{NonterminalId, Symbol};
use reference_engine::sets::Fact;

use super::reasons::{why, why_not};
use crate::document::{Block, Body, Cell};
use crate::form::{Entry, Form, Grid, Position};
use crate::kinds::Kind;
use crate::layout::cells::{has_words, is_tick};
use crate::lexicon::signs;
use crate::lexicon::verdicts;
use crate::marking::believed::{Believed, Family, SetBelief, Theory};
use crate::marking::rows::{Label, Row, Standing, Wanted};
use crate::marking::sets::{Claim, carry};
use crate::marking::{Earlier, Fit, Marked, Marks, Mistake, Problem};
use crate::notation::{Notation, Notes, excerpt};
use crate::results::{Misconception, Verdict};

pub const NULLABLE: Kind = Kind {
    name: "nullable",
    keys: &[],
    aliases: &["nullables", "nullability", "anulable", "anulables", "annulable"],
    solve: |setting| Ok(Box::new(Nullable(Theory::new(setting.notation_with_ebnf()?)))),
};

struct Nullable(Theory);

/// What the student says of each nonterminal, and where. `None` could not be read.
type Said = BTreeMap<NonterminalId, (Option<bool>, Cell)>;

impl Nullable {
    fn notation(&self) -> &Notation {
        &self.0.notation
    }

    fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        self.0.grammar().nonterminals().filter(|&id| self.0.grammar().group(id).is_none())
    }

    fn look_for<T>(&self, search: impl FnOnce(&Wanted) -> T) -> T {
        let notation = self.notation();
        let is_name = |text: &str| notation.read_nonterminal(text, &mut Notes::default()).is_some();
        let is_value =
            |cell: &Cell| self.verdict(cell, true).is_some() || self.list(cell).is_some();
        search(&Wanted { notation, label: Label::Nullable, is_name: &is_name, is_value: &is_value })
    }

    /// A cross is a tick unless something else says yes.
    fn verdict(&self, cell: &Cell, cross_is_tick: bool) -> Option<bool> {
        let text = self.notation().clean(&cell.text).to_lowercase();
        match text.as_str() {
            "x" | "×" => Some(cross_is_tick),
            "nullable" | "ε" | "λ" => Some(true),
            "not nullable" | "non-nullable" | "not" => Some(false),
            "" => None,
            text => verdicts::verdict(text).or_else(|| is_tick(text)),
        }
    }

    fn list(&self, cell: &Cell) -> Option<Vec<NonterminalId>> {
        let text = self.notation().clean(&cell.text);
        if signs::is_empty_set(&text) || cell.members.as_ref().is_some_and(Vec::is_empty) {
            return Some(Vec::new());
        }
        let text = text.trim_matches(['{', '}', '.', ' ']).replace(['\n', ',', ';'], " ");
        let sentence = text.strip_suffix(" are nullable").or(text.strip_suffix(" is nullable"));
        let text = sentence.map(|names| names.replace(" and ", " ")).unwrap_or(text);
        let symbols = self.notation().read_symbols(&text, &mut Notes::default()).ok()?;
        symbols
            .into_iter()
            .map(Symbol::nonterminal)
            .collect::<Option<_>>()
            .filter(|_| !text.is_empty())
    }

    fn read(&self, blocks: &[&Block], notes: &mut Notes) -> Said {
        let rows = self.look_for(|wanted| wanted.rows(blocks));
        let has_yes = rows.iter().any(|row| self.verdict(&row.value, false) == Some(true));
        let named =
            |row: &Row, notes: &mut Notes| self.notation().read_nonterminal(&row.name, notes);
        let mut said = Said::new();
        for row in rows.iter().rev().filter(|row| !row.value.text.is_empty()) {
            if let Some(nonterminal) = named(row, notes) {
                let verdict = self.verdict(&row.value, !has_yes);
                let first = said.entry(nonterminal).or_insert((verdict, row.value.clone()));
                if first.0 != verdict {
                    let name = excerpt(&row.name);
                    notes
                        .doubt(format!("{name} has two different verdicts; the later was marked."));
                }
            }
        }
        if said.values().any(|said| said.0.is_some()) {
            return said;
        }
        // A list of the nullable ones says no to all the others.
        let wholes = rows.iter().filter(|row| row.name.is_empty()).map(|row| &row.value);
        let bare = blocks
            .iter()
            .filter(|block| block.body != Body::Pairs)
            .flat_map(|block| &block.rows)
            .flatten();
        let is_form = rows.iter().any(|row| {
            row.standing == Standing::Stated && row.value.text.is_empty() && !row.name.is_empty()
        });
        let lists = wholes
            .chain(bare.filter(|_| !is_form))
            .filter_map(|cell| Some((self.list(cell)?, cell)));
        let lists: Vec<_> = lists.collect();
        for nonterminal in self.nonterminals().filter(|_| !lists.is_empty()) {
            let holder = lists.iter().find(|list| list.0.contains(&nonterminal));
            said.insert(
                nonterminal,
                (Some(holder.is_some()), holder.unwrap_or(&lists[0]).1.clone()),
            );
        }
        said
    }

    fn mistake(&self, nonterminal: NonterminalId, said: Option<&(Option<bool>, Cell)>) -> Mistake {
        let (theory, fact) = (&self.0, Fact::Nullable(nonterminal));
        let name = self.notation().name(nonterminal);
        let is_nullable = theory.sets.nullable(nonterminal);
        let mut mistake = match said {
            Some((None, cell)) => {
                let cause = signs::formula_error(&cell.text);
                let plain = || format!("`{}` is neither a yes nor a no.", excerpt(&cell.text));
                Mistake::unreadable(cell, cause.unwrap_or_else(plain))
            }
            _ => Mistake {
                location: said.map(|said| said.1.location.clone()),
                given: said.map(|_| word(!is_nullable).into()),
                hint: format!(
                    "Look at {name} again. A nonterminal is nullable just if one of its right sides \
                     is empty or made of nullable nonterminals."
                ),
                explanation: match is_nullable {
                    true => format!("{name} is nullable. {}", why(theory, fact, None)),
                    false => format!("{name} is not nullable: {}.", why_not(theory, fact)),
                },
                ..Mistake::new(if is_nullable { Verdict::Missing } else { Verdict::Extra })
            },
        };
        (mistake.row, mistake.expected) = (Some(name.into()), Some(word(is_nullable).into()));
        if mistake.verdict == Verdict::Extra
            && super::diagnosis::opens_nullable(theory, nonterminal)
        {
            mistake.misconception = Some(Misconception::EpsilonTooEarly);
        }
        mistake
    }
}

fn word(verdict: bool) -> &'static str {
    if verdict { "yes" } else { "no" }
}

impl Problem for Nullable {
    fn task(&self) -> String {
        format!("Say of each nonterminal whether it can derive {}.", self.notation().epsilon())
    }

    fn key(&self) -> Form {
        let row = |id| (self.notation().name(id).to_owned(), Some(self.0.sets.nullable(id)));
        let header = ["nonterminal".into(), "nullable".into()];
        Form::Verdicts { header, rows: self.nonterminals().map(row).collect() }
    }

    fn reasons(&self) -> Vec<String> {
        self.nonterminals().map(|id| self.mistake(id, None).explanation).collect()
    }
}

impl Marks for Nullable {
    fn fit(&self, block: &Block) -> Fit {
        self.look_for(|wanted| wanted.fit(block))
    }

    fn mark(&self, blocks: &[&Block], earlier: &Earlier) -> Marked {
        let mut marked = Marked::default();
        let said = self.read(blocks, &mut marked.notes);
        if said.values().all(|said| said.0.is_none()) {
            let cause = "No verdict was found here. Give each nonterminal a row with yes or no.";
            let unreadable =
                has_words(blocks).then(|| Marked::unreadable(&blocks[0].location, cause));
            return unreadable.unwrap_or_else(Marked::blank);
        }
        marked.facts =
            self.nonterminals().filter(|&id| self.0.required.nullable(id)).count().max(1);
        marked.rows = marked.facts;

        let (mut claims, mut rows) = (Vec::new(), Vec::new());
        for (row, id) in self.nonterminals().enumerate() {
            let verdict = said.get(&id).and_then(|said| said.0);
            let mut entry = Entry::plain(verdict.map_or("", word));
            let is_unread = said.contains_key(&id) && verdict.is_none();
            let claimed = verdict == Some(true);
            if is_unread
                || claimed != self.0.sets.nullable(id) && claimed != self.0.required.nullable(id)
            {
                let position = Some(Position { row, column: 1 });
                entry.finding =
                    Some(marked.add(Mistake { position, ..self.mistake(id, said.get(&id)) }));
                let fact = Fact::Nullable(id);
                let inferences =
                    self.0.rules(Family::Nullable).get(&fact).map_or(&[][..], Vec::as_slice);
                claims.push(verdict.map(|_| Claim { fact, inferences }));
            }
            rows.push(vec![vec![Entry::plain(self.notation().name(id))], vec![entry]]);
        }
        let header = vec!["nonterminal".into(), "nullable".into()];
        marked.grids.push(Grid { header, rows, ..Grid::default() });

        let yes_to_all = self.nonterminals().filter(|&id| !self.0.sets.nullable(id)).count();
        let is_sound = earlier.reaches_floor(claims.len(), marked.facts)
            && (claims.len() < yes_to_all || yes_to_all == 0);
        let causes = carry(&claims, &Believed::new(&self.0), |_| true, is_sound);
        for (mistake, cause) in marked.mistakes.iter_mut().zip(causes) {
            (mistake.cause, mistake.misconception) =
                (cause, mistake.misconception.filter(|_| cause.is_none()));
        }
        let claims = claims.iter().enumerate();
        let deviations =
            claims.filter_map(|(at, claim)| Some((claim.as_ref()?.fact, at))).collect();
        if is_sound {
            marked.belief = Some(Box::new(SetBelief { family: Family::Nullable, deviations }));
        }
        marked
    }
}
