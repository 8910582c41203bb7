//! The students' copy of an exercise. It has no secret, so some of its questions cannot be marked.

use std::path::Path;

use toml::{Table, Value};

use super::{Error, Exercise, Fetch, Question, table};
use crate::document::Block;
use crate::form::Form;
use crate::kinds::{ANSWER_KEYS, Keys, Setting, Solved};
use crate::marking::{Collection, Collector, Earlier, Fit, Marked, Marks, Problem};

/// What stands in the place of a question whose key was taken out.
struct Withheld {
    task: String,
    options: Vec<String>,
    blank: Form,
}

/// The text of the copy. It is written afresh, since a comment may hold an answer too.
pub fn for_students(text: &str, path: &Path, fetch: Fetch) -> Result<String, Error> {
    let (exercise, mut top) = (Exercise::parse(text, path, fetch)?, table(text, path)?);
    top.entry("title").or_insert(exercise.title.clone().into());
    let written = match top.remove("question") {
        Some(Value::Array(all)) => all,
        one => one.into_iter().collect(),
    };
    let document = |top: &Table, questions: &[Table]| {
        let mut document = top.clone();
        document.insert("question".into(), questions.to_vec().into());
        document.to_string()
    };
    let mut copies: Vec<Table> = Vec::new();
    for (question, own) in exercise.questions.iter().zip(written.iter().filter_map(Value::as_table))
    {
        let (secrets, mut public) = (question.secrets(), own.clone());
        public.retain(|key, _| !secrets.contains(&key));
        let is_whole =
            secrets.is_empty() && question.grammar_from.is_none() && !question.hides_source();
        let can_do_without = || {
            let trial = document(&top, &[&copies[..], &[public.clone()]].concat());
            secrets.iter().all(|key| ANSWER_KEYS.contains(key))
                && !question.hides_source()
                && Exercise::parse(&trial, path, fetch).is_ok()
        };
        let copy = if is_whole || can_do_without() { public } else { withheld(question, public) };
        copies.push(copy);
    }
    // What the top of the file holds for withheld questions alone is as secret as they are.
    let pairs = || exercise.questions.iter().zip(&copies);
    let is_used = |key: &str| match key {
        "grammar" | "grammar_file" | "start" => pairs().any(|(question, copy)| {
            question.shown_grammar().is_some()
                && !copy.contains_key("grammar")
                && !copy.contains_key("grammar_file")
        }),
        "definitions" | "tokens" => {
            pairs().any(|(question, copy)| question.keys.has(key) && !copy.contains_key("withheld"))
        }
        _ => true,
    };
    top.retain(|key, _| is_used(key));
    Ok(document(&top, &copies))
}

fn withheld(question: &Question, mut public: Table) -> Table {
    let common = Question::common_keys();
    public.retain(|key, _| {
        common.contains(&key) && !["grammar_from", "stock_wording"].contains(&key)
    });
    let mut stand_in = Table::new();
    stand_in.insert("task".into(), question.task().into());
    if !question.problem.options().is_empty() {
        stand_in.insert("options".into(), question.problem.options().to_vec().into());
    }
    stand_in.insert("shows_grammar".into(), question.shown_grammar().is_some().into());
    stand_in.insert("blank".into(), serde_json::json!(question.blank()).to_string().into());
    public.insert("withheld".into(), stand_in.into());
    public
}

pub(super) fn solve_withheld(setting: &Setting) -> Solved {
    let keys = setting.required("withheld", Keys::table)?;
    keys.allow_only(&["task", "options", "shows_grammar", "blank"])?;
    if keys.flag("shows_grammar")? == Some(true) {
        setting.notation_with_ebnf()?;
    }
    let blank = serde_json::from_str::<Form>(keys.required("blank", Keys::text)?);
    let cause = "this `blank` was changed; write the copy again with `handout --format toml`";
    let options = keys.texts("options")?.unwrap_or_default();
    if options.len() > ('a'..='z').count() {
        return Err(keys.refuse("options", "there are more `options` than letters"));
    }
    Ok(Box::new(Withheld {
        task: keys.required("task", Keys::text)?.to_owned(),
        options,
        blank: blank.map_err(|_| keys.refuse("blank", cause))?.blank(),
    }))
}

impl Problem for Withheld {
    fn task(&self) -> String {
        self.task.clone()
    }

    fn options(&self) -> &[String] {
        &self.options
    }

    fn key(&self) -> Form {
        self.blank.clone()
    }

    fn reasons(&self) -> Vec<String> {
        vec!["This copy of the exercise has no key for this question.".into()]
    }
}

impl Marks for Withheld {
    fn fit(&self, _: &Block) -> Fit {
        Fit::No
    }

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        self.collected(Collection::of(blocks, &self.blank))
    }

    fn collector(&self) -> Option<&dyn Collector> {
        Some(self)
    }
}

impl Collector for Withheld {
    fn collected(&self, answer: Collection) -> Marked {
        let mut marked = answer.unmarked();
        marked.notes.note("This question is not checked here: only the instructor has its key.");
        marked
    }
}
