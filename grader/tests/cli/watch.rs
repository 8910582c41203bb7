//! `check --watch`, colours and `completions`.

use std::fs;

use crate::support::Live;
use crate::{Run, Scratch, assert_holds};

const EXERCISE: &str = r#"
title = "Sets"
grammar_file = "grammar.txt"
[[question]]
id = "first"
kind = "first"
[[question]]
id = "follow"
kind = "follow"
"#;
const GRAMMAR: &str = "S -> A b\nA -> a | ε";
const FIRST: &str = "[first]\nS = \"a b\"\nA = \"a ε\"\n";
const FOOTER: &str = "Watching for changes";

fn course() -> Scratch {
    Scratch::with(&[("hw.toml", EXERCISE), ("grammar.txt", GRAMMAR), ("mine/answers.toml", FIRST)])
}

fn watch(scratch: &Scratch, answers: &str) -> Live {
    Live::start(scratch.command().args(["check", "hw.toml", answers, "--watch"]))
}

/// Saves as careful editors do, so that no half-written file is ever seen.
fn save(scratch: &Scratch, path: &str, text: &str) {
    scratch.write(".swap", text);
    fs::rename(scratch.path(".swap"), scratch.path(path)).unwrap();
}

#[test]
fn each_save_shows_progress_and_the_first_mistake_alone() {
    let scratch = course();
    let live = watch(&scratch, "mine");
    let screen = live.read_to(FOOTER);
    assert_holds(&screen, "Sets: 10 / 20");
    assert_holds(&screen, "Next: follow.");

    save(&scratch, "mine/answers.toml", "[first]\nS = \"a b $\"\nA = \"a ε\"\n[follow]\nS = \"a\"");
    let screen = live.read_to(FOOTER);
    assert_holds(&screen, "The first mistake is in first.");
    assert_holds(&screen, "answers.toml:2");
    assert_holds(&screen, "✗ follow");
    assert!(!screen.contains("answers.toml:5") && !screen.contains('\x1b'), "{screen}");

    save(&scratch, "mine/answers.toml", &format!("{FIRST}[follow]\nS = \"$\"\nA = \"b\""));
    assert_holds(&live.read_to(FOOTER), "Every answer is right.");
}

#[test]
fn watching_outlasts_a_missing_file_and_a_broken_exercise() {
    let scratch = course();
    let live = watch(&scratch, "mine/answers.toml");
    live.read_to(FOOTER);
    fs::remove_file(scratch.path("mine/answers.toml")).unwrap();
    assert_holds(&live.read_to(FOOTER), "Nothing to mark for now: cannot read mine/answers.toml");
    save(&scratch, "mine/answers.toml", FIRST);
    assert_holds(&live.read_to(FOOTER), "10 / 20");

    save(&scratch, "hw.toml", &EXERCISE.replace("kind = \"first\"", "kind = \"frist\""));
    assert_holds(&live.read_to(FOOTER), "hw.toml:6");
    save(&scratch, "hw.toml", EXERCISE);
    assert_holds(&live.read_to(FOOTER), "10 / 20");
    save(&scratch, "grammar.txt", &GRAMMAR.replace("| ε", "| c | ε"));
    assert_holds(&live.read_to(FOOTER), "The first mistake is in first.");
}

#[test]
fn watching_needs_an_exercise_and_a_terminal_format() {
    assert_holds(&course().refuse("check nothing.toml mine --watch"), "nothing.toml");
    assert_holds(&course().refuse("check hw.toml mine --watch --format json"), "--watch");
}

#[test]
fn colour_is_for_terminals_and_gives_way_to_no_color() {
    let scratch = course();
    let is_coloured = |variables: &[&str]| {
        let mut command = scratch.command();
        command.env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1")));
        let watched = Live::start(command.args(["check", "hw.toml", "mine", "--watch"]));
        let mut command = scratch.command();
        command.env_remove("NO_COLOR").envs(variables.iter().map(|name| (name, "1")));
        let once = Run::of(command.args(["check", "hw.toml", "mine"])).stdout;
        [once, watched.read_to(FOOTER)].map(|text| text.contains('\x1b'))
    };
    assert_eq!(is_coloured(&[]), [false; 2]);
    assert_eq!(is_coloured(&["CLICOLOR_FORCE"]), [true; 2]);
    assert_eq!(is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]), [false; 2]);
}

#[test]
fn completions_know_the_commands_and_their_options() {
    let scratch = Scratch::with(&[]);
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = scratch.succeed(&format!("completions {shell}"));
        ["parsegrade", "serve", "watch"].iter().for_each(|word| assert_holds(&script, word));
    }
    assert_holds(&scratch.refuse("completions cmd"), "bash");
}
