//! The result JSON against its published schema.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::Scratch;
use crate::schema::{Schema, sorted};

const OVERRIDES: &str = "
late = { percent_per_day = 10, max_percent = 30 }
student.s001.days_late = 1
student.s002.days_late = 0
student.s003.question.first = { score = 1, comment = 'Again.' }
student.s004.excused = true
student.s005.score = 3";
const ROSTER: &str = "id,name,group\ns001,Test One,\ns002,Test Two,\ns007,,pair\ns009,,pair\n\
                      s003,,\ns004,,\ns005,,\ns006,,\ns008,,\n";

/// Validates each result, and collects the names of the fields that they have.
fn check_reports(course: &Scratch, schema: &Schema, fields: &mut BTreeSet<String>) {
    fn collect(value: &Value, fields: &mut BTreeSet<String>) {
        if let Some(all) = value.as_object() {
            fields.extend(all.keys().cloned());
            all.values().for_each(|value| collect(value, fields));
        }
        value.as_array().into_iter().flatten().for_each(|value| collect(value, fields));
    }
    for (name, bytes) in course.files("reports") {
        if name.contains("/students/") && name.ends_with(".json") {
            let result = serde_json::from_slice(&bytes).unwrap();
            schema.check(&result);
            collect(&result, fields);
        }
    }
}

#[test]
fn the_results_of_the_example_course_have_just_the_fields_of_the_schema() {
    let (schema, mut fields) = (Schema::load("result"), BTreeSet::new());
    let course = Scratch::copy("..", &["exercises", "submissions"]);
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet().set_name("first").unwrap();
    sheet.write_row_matrix(0, 0, [["nonterminal", "first"], ["E", "+"]]).unwrap();
    course.write("submissions/hw4-ll1/s006.xlsx", workbook.save_to_buffer().unwrap());
    for is_ruled in [false, true] {
        if is_ruled {
            course.write("roster.csv", ROSTER);
            course.write("submissions/hw4-ll1/pair.toml", "first.F = 'id'");
            course.write("overrides/hw4-ll1.toml", OVERRIDES);
        }
        for level in ["score", "hints", "full"] {
            course.succeed(&format!("grade --feedback {level}"));
            check_reports(&course, &schema, &mut fields);
        }
    }
    let parts = ["", "/definitions/question", "/definitions/finding", "/definitions/adjustment"];
    let parts = parts.into_iter().chain(["/definitions/finding/properties/carried_from"]);
    let declared = parts.flat_map(|part| schema.names(&format!("{part}/properties")));
    assert_eq!(Vec::from_iter(fields), sorted(declared));

    let mut result = course.json("reports/hw4-ll1/students/s003.json");
    result["questions"][0]["undeclared"] = true.into();
    assert!(!schema.accepts(&result));
}
