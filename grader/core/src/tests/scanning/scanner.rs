use super::question;
use crate::results::Feedback;
use crate::tests::{check_keys_and_blanks, mark_at};

const RULES: &str = r#"keywords = ["if", "++"]
    tokens = [
      { name = "ID", pattern = "[a-z]+" },
      { name = "PAREN", pattern = "(" },
      { name = "PAREN", pattern = ")" },
      { name = "DOT", pattern = "." },
      { name = "ARROW", pattern = "->" },
      { name = "STRING", pattern = '"[^"]*"' },
      { name = "BLANK", pattern = "[ \t]+", skip = true },
      { name = "COMMENT", pattern = "//.*", skip = true },
    ]"#;

#[test]
fn a_model_with_awkward_patterns_earns_full_marks() {
    check_keys_and_blanks(&question("scanner", RULES));
}

#[test]
fn no_task_blank_or_hint_holds_a_pattern() {
    let exercise = question("scanner", RULES);
    let answer = [("q.csv", "name,pattern\nID,[a-y]+\nSTRING,x")];
    let findings = mark_at(&exercise, &answer, Feedback::Hints).questions.remove(0).findings;
    assert_eq!(findings.len(), 8);
    let problem = &exercise.questions[0].problem;
    let hints = findings.into_iter().map(|finding| finding.message);
    for text in hints.chain([problem.task(), format!("{:?}", problem.blank())]) {
        let secrets = ["[a-z]", "->", "[^", "//.*", "`(`", "`.`"];
        assert!(!secrets.iter().any(|secret| text.contains(secret)), "{text}");
    }
}
