//! Answers in words: `written`, which a person marks, and `short`, which a person marks unless it
//! is one of the accepted texts.

use super::{Keys, Kind, Refusal, Setting, Solved};
use crate::document::{Block, Cell};
use crate::form::{Entry, Form, Value};
use crate::layout::fields::{Fields, entries};
use crate::lexicon::{Words, fields};
use crate::marking::{
    Collection, Collector, Criterion, Earlier, Fit, Guide, Marked, Marks, Problem,
};
use crate::notation::{clean, listed};
use crate::results::Points;

pub const WRITTEN: Kind =
    Kind { name: "written", keys: &["answer", "rubric"], aliases: &[], solve: written };
pub const SHORT: Kind = Kind { name: "short", keys: &["answer"], aliases: &[], solve: short };

static NAMES: [&Words; 1] = [&fields::ANSWER];

const END_PUNCTUATION: [char; 7] = ['.', ',', ';', ':', '!', '?', '。'];

struct Written(Guide);

struct Short {
    accepted: Vec<String>,
    guide: Guide,
}

fn written(setting: &Setting) -> Solved {
    setting.asked_by_prompt()?;
    let criterion = |keys: &Keys| -> Result<_, Refusal> {
        keys.allow_only(&["text", "points"])?;
        let points = keys.required("points", |keys, key| keys.number(key, 0.0..=1e6))?;
        let text = keys.required("text", Keys::text)?.trim().to_owned();
        Ok(Criterion { text, points: Points::nearest(points) })
    };
    let rubric = setting.tables("rubric")?.unwrap_or_default().into_iter().map(criterion);
    let model = setting.text("answer")?.map(|model| model.trim().to_owned());
    Ok(Box::new(Written(Guide { model, rubric: rubric.collect::<Result<_, _>>()? })))
}

fn form(value: Value) -> Form {
    Form::Fields { fields: vec![("answer".into(), value)] }
}

impl Problem for Written {
    fn task(&self) -> String {
        "Answer in your own words.".into()
    }

    fn key(&self) -> Form {
        form(Value::Text(self.0.model.clone().unwrap_or_default()))
    }

    fn reasons(&self) -> Vec<String> {
        self.0.rubric.iter().map(|it| format!("For {}: {}", it.points, it.text)).collect()
    }

    fn guide(&self) -> Option<&Guide> {
        Some(&self.0)
    }
}

impl Marks for Written {
    fn fit(&self, _: &Block) -> Fit {
        Fit::No
    }

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        self.collected(Collection::of(blocks, &self.blank()))
    }

    fn collector(&self) -> Option<&dyn Collector> {
        Some(self)
    }
}

impl Collector for Written {
    fn collected(&self, answer: Collection) -> Marked {
        answer.for_a_person("This answer waits for a person to mark it.")
    }
}

fn short(setting: &Setting) -> Solved {
    setting.asked_by_prompt()?;
    let accepted = setting.required("answer", Keys::texts)?;
    if accepted.is_empty() || accepted.iter().any(|text| folded(text).is_empty()) {
        return Err(setting.refuse("answer", "`answer` must list the accepted texts, none empty"));
    }
    let guide = Guide { model: Some(listed(&accepted, "or")), rubric: Vec::new() };
    Ok(Box::new(Short { accepted, guide }))
}

/// Without markup, case and blanks.
fn folded(text: &str) -> String {
    clean(text).chars().filter(|next| !next.is_whitespace()).flat_map(char::to_lowercase).collect()
}

impl Short {
    /// A sign that ends an accepted text may be its point, as in `a?`. A full stop is not.
    fn accepts(&self, value: &Cell) -> bool {
        let given = folded(&value.text);
        self.accepted.iter().map(|text| folded(text)).any(|text| {
            let text = text.strip_suffix('.').filter(|it| !it.is_empty()).unwrap_or(&text);
            let rest = given.strip_prefix(text);
            rest.is_some_and(|rest| rest.trim_matches(END_PUNCTUATION).is_empty())
        })
    }
}

impl Problem for Short {
    fn task(&self) -> String {
        "Answer in a few words.".into()
    }

    fn key(&self) -> Form {
        form(Value::Line(self.accepted[0].clone()))
    }

    fn reasons(&self) -> Vec<String> {
        vec![format!("Accepted: {}. A person marks any other text.", listed(&self.accepted, "or"))]
    }

    fn guide(&self) -> Option<&Guide> {
        Some(&self.guide)
    }
}

impl Marks for Short {
    fn fit(&self, block: &Block) -> Fit {
        let lines = Fields::find(&[block], &NAMES).only().map(|value| entries(&value));
        if lines.iter().flatten().any(|line| self.accepts(line)) { Fit::Content } else { Fit::No }
    }

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        let fields = Fields::find(blocks, &NAMES);
        let Some(value) = fields.only().filter(|value| self.accepts(value)) else {
            let why = "This is not one of the texts that the exercise lists, so a person marks it.";
            return Collection::of(blocks, &self.blank()).for_a_person(why);
        };
        let mut grid = self.blank().grid();
        grid.rows[0][1] = vec![Entry::plain(&value.text)];
        let used = Some(fields.used(&value, &[""; 0]));
        Marked { facts: 1, rows: 1, used, grids: vec![grid], ..Marked::default() }
    }
}
