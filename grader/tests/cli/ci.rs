//! What `check` and `grade` write for CI services and autograders.

use serde_json::{Value, json};

use crate::grade::course;
use crate::{Run, Scratch, assert_holds};

const CHECK: &str = "check exercises/hw.toml submissions/hw/s002 --format";
pub const CLASSROOM50: [(&str, &str); 5] = [
    ("CLASSROOM", "compilers"),
    ("ASSIGNMENT", "hw"),
    ("SUBMISSION_TAG", "submit/1"),
    ("COMMIT_URL", "https://example.org/commit"),
    ("RELEASE_URL", "https://example.org/release"),
];

fn run(course: &Scratch, arguments: &str) -> Run {
    let mut command = course.command();
    command.envs(CLASSROOM50).env("SOURCE_DATE_EPOCH", "951868799").env_remove("REVIEW_URL");
    command.env("GITHUB_STEP_SUMMARY", course.path("summary.md"));
    Run::of(command.env("GITHUB_WORKSPACE", course.path("")).args(arguments.split(' ')))
}

/// The lines that GitHub's runner would take for commands.
fn commands(log: &str) -> Vec<&str> {
    let lines = log.split(['\n', '\r']);
    lines.filter(|line| line.trim_start().starts_with("::") || line.contains("##[")).collect()
}

#[test]
fn github_gets_an_annotation_at_the_line_and_a_summary() {
    let course = course();
    course.write("summary.md", "Earlier\n");
    let run = run(&course, &format!("{CHECK} github"));
    assert_eq!(run.status, 1);
    let [annotation] = commands(&run.stdout)[..] else { panic!("{run:#?}") };
    assert_holds(
        annotation,
        "::error file=submissions/hw/s002/answers.toml,line=2,title=first%3A row S",
    );
    let summary = course.read("summary.md");
    assert!(summary.starts_with("Earlier\n## Homework: 10 / 12\n"), "{summary}");
    assert_holds(&summary, "| first | 6 / 8 |");
}

#[test]
fn a_class_gets_as_many_annotations_as_github_shows() {
    let course = course();
    for student in 10..25 {
        course.write(&format!("submissions/hw/t{student},x.toml"), crate::grade::SLIPPING);
    }
    let run = run(&course, "grade --format github");
    assert_eq!((run.status, commands(&run.stdout).len()), (0, 10));
    assert_holds(
        &run.stdout,
        "::error file=submissions/hw/t10%2Cx.toml,line=2,title=t10%2Cx%3A first",
    );
    assert_holds(&course.read("summary.md"), "| t24,x | 10 / 12 |");
}

#[test]
fn junit_has_a_case_for_each_answer() {
    let course = course();
    let own = run(&course, &format!("{CHECK} junit"));
    assert_eq!(own.status, 1);
    assert_holds(&own.stdout, "tests=\"2\" failures=\"1\"");
    assert_holds(&own.stdout, "name=\"first\">\n      <failure>6 / 8");
    course.succeed("grade --format junit");
    let class = course.read("reports/hw/junit.xml");
    assert_holds(&class, "tests=\"6\" failures=\"2\"");
    assert_holds(&class, "classname=\"Homework: s003\" name=\"first\">\n      <failure>0 / 8");
}

#[test]
fn classroom50_gets_whole_numbers_and_status_0() {
    let course = course();
    let run = run(&course, &format!("{CHECK} classroom50"));
    assert_eq!(run.status, 0);
    let mut result: Value = serde_json::from_str(&run.stdout).unwrap();
    for test in result["tests"].as_array_mut().unwrap() {
        test.as_object_mut().unwrap().remove("output");
    }
    let expected = json!({
        "schema": "classroom50/result/v1", "classroom": "compilers", "assignment": "hw",
        "submission": "submit/1", "commit": "https://example.org/commit",
        "release": "https://example.org/release", "review": "https://example.org/commit",
        "datetime": "2000-02-29T23:59:59Z", "score": 1000, "max-score": 1200,
        "tests": [
            { "test-name": "first", "passed": false, "score": 600, "max-score": 800 },
            { "test-name": "follow", "passed": true, "score": 400, "max-score": 400 },
        ],
    });
    assert_eq!(result, expected);
    let mut outside = course.command();
    outside.env_remove("CLASSROOM").args(CHECK.split(' ')).arg("classroom50");
    assert_holds(&Run::of(&mut outside).stderr, "CLASSROOM is not set");
}

#[test]
fn a_students_text_is_no_command_in_any_output() {
    let course = course();
    let text = "##[group]x\\n::notice::x\\r::notice::x%0A]]>\\uffff";
    let answers =
        format!("[first]\nS = [\"{text}\"]\n\"{text}\" = 'a'\n::notice::x\n[\"{text}\"]\na = 1");
    course.write("submissions/hw/s002/answers.toml", &answers);
    course.write("submissions/hw/s002/##[group]x.toml", "[follow]\nS = 'a'");
    course.write("submissions/hw/##[group]x/a.toml", &answers);
    course.write("roster.txt", "s001");
    let formats = ["text", "json", "github", "junit", "gradescope", "classroom50"];
    let checks = formats.map(|format| format!("{CHECK} {format} --feedback full"));
    for arguments in checks.iter().map(String::as_str).chain(["grade", "grade --format github"]) {
        let run = run(&course, arguments);
        let log = run.stdout + &run.stderr;
        assert_holds(&log, "[group]x");
        for line in commands(&log) {
            let is_ours = line.starts_with("::error ") || line.starts_with("::warning ");
            assert!(is_ours && arguments.contains("github") && !line.contains("##["), "{line}");
        }
        assert!(!arguments.contains("junit") || !log.contains("]]>") && !log.contains('\u{ffff}'));
    }
    let result = run(&course, &format!("{CHECK} json")).stdout;
    assert_holds(&serde_json::from_str::<Value>(&result).unwrap().to_string(), "##[group]x");
}
