//! Ties the schemas in `schemas/` to the code that reads and writes their files, both ways.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::schema::{Schema, project, sorted};
use crate::course::Overrides;
use crate::files;
use grader_core::exercise::{Exercise, Question};
use grader_core::kinds::KINDS;
use grader_core::kinds::classes::Class;
use grader_core::results::{Cause, DoubtKind, Feedback, Misconception, Status, Verdict};

const QUESTION: &str = "/definitions/question/properties";

fn frozen(path: &str) -> PathBuf {
    project().join("grader/tests/frozen/format-1").join(path)
}

fn sample(path: &str) -> Value {
    from_toml(&fs::read_to_string(frozen(path)).unwrap())
}

/// Why the code refuses an exercise, if it does.
fn exercise_refusal(document: &Value) -> Option<String> {
    let text = toml::to_string(document).unwrap();
    Exercise::parse(&text, &frozen("exercises/any.toml"), &files::read_text)
        .err()
        .map(|error| error.to_string())
}

fn overrides_refusal(document: &Value) -> Option<String> {
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&file, toml::to_string(document).unwrap()).unwrap();
    let exercise = files::load_exercise(&frozen("exercises/class.toml")).unwrap();
    Overrides::load(&file, &exercise).err().map(|error| error.to_string())
}

/// The frozen exercises, cut down to each one of their questions that stands by itself.
fn single_questions() -> Vec<Value> {
    let later = files(&project().join("grader/tests/frozen/sheets/exercises"), "toml");
    let mut singles = Vec::new();
    for all in
        [sample("exercises/kinds.toml")].into_iter().chain(later.iter().map(|it| from_toml(it)))
    {
        let questions = all["question"].as_array().unwrap().iter();
        let questions = questions.filter(|question| question.get("grammar_from").is_none());
        singles.extend(questions.map(|it| with(&all, "", "question", Some(json!([it])))));
    }
    singles
}

/// Sets or removes a key of the table at a JSON pointer.
fn with(document: &Value, table: &str, key: &str, value: Option<Value>) -> Value {
    let mut document = document.clone();
    let table = document.pointer_mut(table).unwrap().as_object_mut().unwrap();
    match value {
        Some(value) => table.insert(key.into(), value),
        None => table.remove(key),
    };
    document
}

/// The names that a refusal offers in place of an unknown one.
fn offered(refusal: &str) -> Vec<&str> {
    let list = refusal.split_once(" can be ").unwrap_or_else(|| panic!("{refusal}")).1;
    sorted(list.split([',', ' ']).filter(|word| !["", "or"].contains(word)))
}

/// Misspells and removes each key of a table, and gives it values of every type and size. What the
/// code takes, the schema must. What the code refuses for its form, the schema must refuse too.
fn check_table(
    schema: &Schema,
    refusal: fn(&Value) -> Option<String>,
    document: &Value,
    table: &str,
) {
    let probes = json!([true, -1, 0, 0.5, 1, 2, 9, 10, 100, 101, 1001, 1e7, "zz", ["zz"], [true]]);
    for (key, value) in document.pointer(table).unwrap().as_object().unwrap() {
        let misspelt = with(document, table, &format!("{key}z"), Some(value.clone()));
        assert!(!schema.accepts(&misspelt) && refusal(&misspelt).is_some(), "{misspelt}");
        for probe in probes.as_array().unwrap().iter().cloned().map(Some).chain([None]) {
            let changed = with(document, table, key, probe);
            let Some(cause) = refusal(&changed) else {
                schema.check(&changed);
                continue;
            };
            let faults = [format!("`{key}` must be"), format!("`{key}` is missing")];
            let is_of_form = faults.iter().any(|fault| cause.contains(fault))
                || cause.contains(&format!("unknown {key} "));
            // How high a score may be depends on the exercise.
            let is_too_high = key == "score" && changed.pointer(table).unwrap()[key].is_number();
            assert!(!is_of_form || is_too_high || !schema.accepts(&changed), "{cause}\n{changed}");
        }
    }
}

#[test]
fn the_exercise_schema_has_the_kinds_and_keys_of_the_code() {
    let schema = Schema::load("exercise");
    assert_eq!(schema.names("/properties"), sorted(Exercise::known_keys()));
    assert_eq!(schema.names("/definitions/common_key/enum"), sorted(Question::common_keys()));
    let special = KINDS.iter().flat_map(|kind| kind.keys).copied();
    assert_eq!(schema.names(QUESTION), sorted(special.chain(Question::common_keys())));
    assert_eq!(schema.names("/definitions/class/enum"), sorted(Class::NAMED.map(|it| it.0)));
    let misconceptions = sorted(Misconception::ALL.iter().map(|it| it.name()));
    assert_eq!(schema.names("/definitions/penalties/propertyNames/enum"), misconceptions);
    let kinds = sorted(KINDS.iter().map(|kind| kind.name));
    assert_eq!(schema.names(&format!("{QUESTION}/kind/enum")), kinds);
    assert_eq!(Schema::load("result").names(&format!("{QUESTION}/kind/enum")), kinds);

    let cases = schema.json["definitions"]["question"]["allOf"].as_array().unwrap();
    for kind in KINDS {
        let is_own = |case: &&Value| {
            case["if"]["properties"]["kind"]["enum"].as_array().unwrap().contains(&kind.name.into())
        };
        let case = cases.iter().find(is_own).expect(kind.name);
        let keys = case["then"]["propertyNames"]["anyOf"][1]["enum"].as_array();
        let keys = keys.into_iter().flatten().filter_map(Value::as_str);
        assert_eq!(sorted(keys), sorted(kind.keys.iter().copied()), "{}", kind.name);
    }
}

#[test]
fn the_exercise_schema_and_the_code_agree_on_each_value() {
    let (schema, all) = (Schema::load("exercise"), single_questions());
    let of = |id: &str| all.iter().find(|one| one["question"][0]["id"] == id).unwrap();
    for document in &all {
        check_table(&schema, exercise_refusal, document, "/question/0");
    }
    for (id, table, pointer) in [
        ("tokens", "/question/0/tokens/1", "/definitions/token/properties".to_owned()),
        ("regex", "/question/0/automaton", format!("{QUESTION}/automaton/properties")),
    ] {
        check_table(&schema, exercise_refusal, of(id), table);
        let refusal = exercise_refusal(&with(of(id), table, "zz", Some(1.into())));
        assert_eq!(schema.names(&pointer), offered(&refusal.unwrap()));
    }
    for (id, table, key, pointer) in [
        ("first", "", "feedback", "/properties"),
        ("first", "", "style", "/definitions"),
        ("first", "/question/0", "scoring", "/definitions"),
        ("lr-table", "", "prefer", "/definitions"),
        ("regex", "", "union", "/definitions"),
        ("lr-table", "/question/0", "method", QUESTION),
        ("lr-trace", "/question/0", "method", QUESTION),
        ("derivation", "/question/0", "order", QUESTION),
    ] {
        let refusal = exercise_refusal(&with(of(id), table, key, Some("zz".into())));
        assert_eq!(schema.names(&format!("{pointer}/{key}/enum")), offered(&refusal.unwrap()));
    }
}

#[test]
fn the_overrides_schema_and_the_code_agree() {
    let (schema, document) = (Schema::load("overrides"), sample("overrides/class.toml"));
    let students = ["s001", "s002", "s003", "s004", "s005"].map(|id| format!("/student/{id}"));
    let rulings = students.iter().map(|table| (table.as_str(), "/definitions/ruling"));
    let others = [
        ("", ""),
        ("/late", "/properties/late"),
        ("/student/s003/question/first", "/definitions/amendment"),
    ];
    for (table, pointer) in rulings.chain(others) {
        check_table(&schema, overrides_refusal, &document, table);
        let refusal = overrides_refusal(&with(&document, table, "zz", Some(1.into()))).unwrap();
        assert_eq!(schema.names(&format!("{pointer}/properties")), offered(&refusal));
    }
}

#[test]
fn the_overrides_schema_and_the_code_agree_on_later_rulings() {
    let (schema, document) = (Schema::load("overrides"), sample("../rulings/overrides/class.toml"));
    for table in ["/question/follow", "/student/s002", "/student/s003/question/first"] {
        check_table(&schema, overrides_refusal, &document, table);
    }
    let document = sample("../desk/overrides/class.toml");
    for table in [
        "/question/first",
        "/question/first/rubric/Neat",
        "/student/s001/question/first",
        "/student/s002/question/follow",
        "/student/s002/question/follow/answer_at",
        "/student/s003/question/first",
    ] {
        check_table(&schema, overrides_refusal, &document, table);
    }
}

#[test]
fn every_exercise_and_overrides_file_of_the_project_validates() {
    let (exercise, overrides) = (Schema::load("exercise"), Schema::load("overrides"));
    let mut texts = Vec::new();
    for folder in ["exercises", "grader/starter", "grader/tests/frozen"] {
        texts.extend(files(&project().join(folder), "toml"));
    }
    for page in files(&project().join("docs"), "md") {
        texts.extend(
            page.split("```").filter_map(|it| it.strip_prefix("toml\n")).map(str::to_owned),
        );
    }
    let mut counts = [0, 0];
    for text in texts {
        if text.contains("[[question]]") || text.contains("\nquestion = [") {
            exercise.check(&from_toml(&text));
            counts[0] += 1;
        } else if text.contains("[student.") {
            overrides.check(&from_toml(&text));
            counts[1] += 1;
        }
    }
    assert!(counts[0] > 20 && counts[1] > 1, "{counts:?}");
}

#[test]
fn the_frozen_exercises_have_every_kind_and_key() {
    let (mut kinds, mut keys) = (BTreeSet::new(), BTreeSet::new());
    let samples = files(&project().join("grader/tests/frozen"), "toml");
    for document in samples.iter().map(|text| from_toml(text)) {
        let Some(questions) = document["question"].as_array() else { continue };
        kinds.extend(questions.iter().map(|one| one["kind"].as_str().unwrap().to_owned()));
        let tables = questions.iter().chain([&document]);
        keys.extend(tables.flat_map(|table| table.as_object().unwrap().keys().cloned()));
    }
    let schema = Schema::load("exercise");
    assert_eq!(Vec::from_iter(kinds), schema.names(&format!("{QUESTION}/kind/enum")));
    let known = [schema.names("/properties"), schema.names(QUESTION)].concat();
    assert_eq!(Vec::from_iter(keys), sorted(known));
}

#[test]
fn the_result_schema_lists_every_variant() {
    /// Serde names them all when it meets an unknown one.
    fn variants<T: DeserializeOwned>() -> String {
        serde_json::from_value::<T>("zz".into()).err().unwrap().to_string()
    }
    let schema = Schema::load("result");
    for (refusal, pointer) in [
        (variants::<Feedback>(), "/properties/feedback"),
        (variants::<Status>(), "/definitions/question/properties/status"),
        (variants::<Verdict>(), "/definitions/finding/properties/verdict"),
        (variants::<Misconception>(), "/definitions/finding/properties/misconception"),
        (variants::<DoubtKind>(), "/definitions/doubt/properties/kind"),
        (variants::<Cause>(), "/definitions/adjustment/properties/cause"),
    ] {
        let variants = sorted(refusal.split('`').skip(3).step_by(2));
        assert_eq!(schema.names(&format!("{pointer}/enum")), variants);
    }
}

/// The text of each file under the folder that has this extension.
fn files(folder: &Path, extension: &str) -> Vec<String> {
    let paths = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    let paths = paths.filter(|path| path.extension().is_some_and(|own| own == extension));
    paths.map(|path| fs::read_to_string(path).unwrap()).collect()
}

/// Dates become texts, as they do in editors.
fn from_toml(text: &str) -> Value {
    fn convert(value: toml::Value) -> Value {
        match value {
            toml::Value::Datetime(date) => date.to_string().into(),
            toml::Value::Array(all) => all.into_iter().map(convert).collect(),
            toml::Value::Table(all) => all.into_iter().map(|it| (it.0, convert(it.1))).collect(),
            plain => json!(plain),
        }
    }
    convert(toml::Value::Table(text.parse().unwrap()))
}
