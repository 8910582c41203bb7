//! `template`, `handout` and `solve`

use crate::grade::{EXERCISE, RIGHT};
use crate::{Scratch, assert_holds};

/// Its grammar has five LR(0) states and six transitions.
const AUTOMATON: &str = "
grammar = 'S -> a S | b'
[[question]]
id = 'states'
kind = 'lr-states'
method = 'lr0'
prompt = 'Mind <b> & 100% of $_'
";

fn statuses(folder: &Scratch, answers: &str) -> Vec<String> {
    let printed = folder.run(&format!("check hw.toml {answers} --format json")).stdout;
    let result: serde_json::Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(result["needs_review"], false);
    let questions = result["questions"].as_array().unwrap().iter();
    questions.map(|question| question["status"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn an_untouched_template_is_missing_and_the_same_each_time() {
    let folder = Scratch::with(&[("hw.toml", EXERCISE)]);
    for format in ["toml", "csv", "xlsx"] {
        for out in [format, format, "again"] {
            folder.succeed(&format!("template hw.toml --format {format} --out {out}"));
        }
        assert_eq!(statuses(&folder, format), ["missing"; 2]);
        let again = folder.files("again");
        assert!(folder.files(format).iter().all(|(name, bytes)| again[name] == *bytes));
    }
    assert_holds(&folder.refuse("template hw.toml --format xlsx"), "--out");
}

#[test]
fn a_template_is_filled_in_between_its_quotes() {
    let folder = Scratch::with(&[("hw.toml", EXERCISE)]);
    let mut text = folder.succeed("template hw.toml");
    for set in ["{ a, c }", "{ a, c }", "{ $ }", "{ b }"] {
        text = text.replacen("= \"\"\n", &format!("= \"{set}\"\n"), 1);
    }
    folder.write("answers.toml", text);
    assert_eq!(statuses(&folder, "answers.toml"), ["correct"; 2]);
}

#[test]
fn a_template_never_overwrites_answers() {
    let answers = [("mine/answers.toml", RIGHT), ("mine/follow.csv", "S,$")];
    let folder = Scratch::with(&[("hw.toml", EXERCISE), answers[0], answers[1]]);
    let before = folder.files("mine");
    assert_holds(&folder.refuse("template hw.toml --out mine"), "answers.toml exists");
    assert_holds(&folder.refuse("template hw.toml --format csv --out mine"), "follow.csv exists");
    assert_eq!(folder.files("mine"), before);
}

#[test]
fn a_key_replaces_the_last_one_and_earns_full_marks() {
    let folder = Scratch::with(&[("hw.toml", EXERCISE), ("toml/answers.toml", "old")]);
    for (format, files) in [("toml", 1), ("csv", 2)] {
        folder.succeed(&format!("solve hw.toml --format {format} --out {format}"));
        assert_eq!(statuses(&folder, format), ["correct"; 2]);
        assert_eq!(folder.files(format).len(), files);
    }
}

#[test]
fn a_handout_has_the_prompt_and_the_key_has_the_answer() {
    let folder = Scratch::with(&[("hw.toml", AUTOMATON)]);
    for (format, extension, prompt) in [
        ("markdown", "md", r"Mind \<b> \& 100% of \$\_"),
        ("html", "html", "Mind &lt;b&gt; &amp; 100% of $_"),
        ("latex", "tex", r"Mind \ascii{60}b\ascii{62} \& 100\% of \ascii{36}\ascii{95}"),
    ] {
        for (command, stem) in [("handout", "handout"), ("solve", "key")] {
            folder.succeed(&format!("{command} hw.toml --format {format} --out out"));
            let text = folder.read(&format!("out/{stem}.{extension}"));
            assert_holds(&text, prompt);
            assert_eq!(text.contains("a . S"), command == "solve", "{text}");
        }
    }
}

#[test]
fn dot_has_each_state_and_transition() {
    let folder = Scratch::with(&[("hw.toml", AUTOMATON), ("sets.toml", EXERCISE)]);
    let text = folder.succeed("solve hw.toml --format dot");
    assert_eq!(text.matches("shape=box").count(), 5);
    assert_eq!(text.matches(" [label=").count(), 6);
    assert_holds(&folder.refuse("solve sets.toml --format dot"), "no answer in this exercise");
}

#[test]
fn help_has_examples() {
    for command in ["", "grade", "solve", "template", "handout"] {
        let help = Scratch::with(&[]).succeed(&format!("{command} --help"));
        assert_holds(&help, &format!("Examples:\n  parsegrade {command}"));
    }
}
