//! Runs the shell steps of the shipped workflows on scratch repositories, and the scripts of a
//! Gradescope bundle in a scratch folder. A test is left out where its tools are missing.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;

use crate::ci::CLASSROOM50;
use crate::grade::{EXERCISE, RIGHT, SLIPPING};
use crate::{Run, Scratch, assert_holds};

const PROGRAM: &str = env!("CARGO_BIN_EXE_parsegrade");
/// An exercise under which the slip costs nothing.
const EASIER: &str = "grammar = 'S -> a'\n[[question]]\nid = 'first'\nkind = 'first'";

fn has(tools: &[&str]) -> bool {
    let is_there = tools.iter().all(|tool| Command::new(tool).arg("--version").output().is_ok());
    if !is_there {
        eprintln!("skipped: this test needs {tools:?}");
    }
    is_there
}

fn shipped(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../workflows").join(name))
        .unwrap()
}

fn bash(scratch: &Scratch, folder: &str, script: &str) -> Command {
    let mut command = Command::new("bash");
    command.current_dir(scratch.path(folder)).args(["-e", "-c", script]).env_clear();
    command.env("PATH", std::env::var_os("PATH").unwrap()).env("TMPDIR", scratch.path(""));
    command
}

fn commit(scratch: &Scratch, folder: &str) {
    let script =
        "git init -q; git add -A; git -c user.name=t -c user.email=t@example.org commit -qm t";
    let mut command = bash(scratch, folder, script);
    let run = Run::of(command.env("GIT_COMMITTER_DATE", "2026-10-05T21:00:00Z"));
    assert_eq!(run.status, 0, "{run:#?}");
}

/// The text of each `run: |` or `- |` block.
fn steps(workflow: &str) -> Vec<String> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let lines: Vec<&str> = workflow.lines().collect();
    let starts = (0..lines.len()).filter(|&at| ["run: |", "- |"].contains(&lines[at].trim()));
    let block = |at: usize| {
        let inside = lines[at + 1..].iter().take_while(|line| indent(line) > indent(lines[at]));
        inside.map(|line| format!("{}\n", line.trim())).collect()
    };
    starts.map(block).collect()
}

/// Runs a workflow on a repository with these files, with the program already in the cache.
fn run_workflow(name: &str, files: &[(&str, &str)]) -> (Scratch, Run) {
    let scratch = Scratch::with(&[("course/exercises/hw.toml", EXERCISE)]);
    files.iter().for_each(|(path, text)| scratch.write(&format!("repo/{path}"), text));
    ["course", "repo"].into_iter().for_each(|folder| commit(&scratch, folder));
    let is_github = name.starts_with("github");
    let cache =
        scratch.path(if is_github { "temp/parsegrade/bin" } else { "repo/.parsegrade/bin" });
    fs::create_dir_all(&cache).unwrap();
    symlink(PROGRAM, cache.join("parsegrade")).unwrap();
    // GitHub gives each step a shell of its own, and GitLab one for all.
    let step = |step: &String| if is_github { format!("(\n{step})\n") } else { step.clone() };
    let mut command =
        bash(&scratch, "repo", &steps(&shipped(name)).iter().map(step).collect::<String>());
    command.envs([("EXERCISE", "hw"), ("ANSWERS", "."), ("FEEDBACK", "hints")]);
    command.env("PARSEGRADE_COURSE", format!("file://{}", scratch.path("course").display()));
    for (name, path) in [
        ("RUNNER_TEMP", "temp"),
        ("GITHUB_WORKSPACE", "repo"),
        ("GITHUB_STEP_SUMMARY", "summary.md"),
        ("CI_PROJECT_DIR", "repo"),
    ] {
        command.env(name, scratch.path(path));
    }
    let run = Run::of(&mut command);
    (scratch, run)
}

#[test]
fn a_students_repository_is_checked_with_the_courses_exercise() {
    if !has(&["bash", "git"]) {
        return;
    }
    let slipping = [("answers.toml", SLIPPING), ("exercises/hw.toml", EASIER)];
    let (scratch, run) = run_workflow("github-student.yml", &slipping);
    assert_eq!(run.status, 1, "{run:#?}");
    assert_holds(&run.stdout, "::error file=answers.toml,line=2,");
    assert_holds(&scratch.read("summary.md"), "10 / 12");
    let (scratch, run) = run_workflow("gitlab-student.yml", &slipping);
    assert_eq!(run.status, 1, "{run:#?}");
    assert_holds(&scratch.read("repo/.junit.xml"), "<failure>6 / 8");
    for name in ["github-student.yml", "gitlab-student.yml"] {
        assert_eq!(run_workflow(name, &[("answers.toml", RIGHT)]).1.status, 0);
    }
    let (_, run) = run_workflow("gitlab-student.yml", &[(".parsegrade/bin/other", "")]);
    assert_holds(&run.stdout, "Remove .parsegrade");
}

#[test]
fn a_class_repository_is_graded_with_the_courses_exercise() {
    if !has(&["bash", "git"]) {
        return;
    }
    for answers in ["submissions/hw/s001/answers.toml", "submissions/s001/hw/answers.toml"] {
        let overrides = ("overrides/hw.toml", "student.s001.score = 12");
        let files = [(answers, SLIPPING), ("exercises/hw.toml", EASIER), overrides];
        let (scratch, run) = run_workflow("github-class.yml", &files);
        assert_eq!(run.status, 0, "{run:#?}");
        assert_holds(&run.stdout, &format!("::error file={answers},line=2,"));
        assert_holds(&scratch.read("temp/reports/hw/grades.csv"), "s001,10,12");
        let (scratch, run) = run_workflow("gitlab-class.yml", &files);
        assert_eq!(run.status, 0, "{run:#?}");
        assert_holds(&scratch.read("repo/reports/hw/junit.xml"), "<failure>6 / 8");
    }
}

#[test]
fn classroom50s_script_writes_marks_and_hints_in_a_checkout_of_another_user() {
    if !has(&["bash", "git", "python3"]) {
        return;
    }
    let scratch = Scratch::with(&[
        ("bundle/autograder.py", &shipped("autograder.py")),
        ("bundle/hw.toml", EXERCISE),
        ("bundle/parsegrade", &format!("#!/bin/sh\nexec '{PROGRAM}' \"$@\"")),
        ("repo/answers.toml", SLIPPING),
        ("repo/result.json", "{\"score\": 1200}"),
    ]);
    commit(&scratch, "repo");
    let script = "GIT_TEST_ASSUME_DIFFERENT_OWNER=1 python3 ../bundle/autograder.py";
    let run = Run::of(bash(&scratch, "repo", script).envs(CLASSROOM50));
    assert_eq!(run.status, 0, "{run:#?}");
    let result = scratch.json("repo/result.json");
    assert_eq!(result["score"], 1000);
    assert_eq!(result["datetime"], "2026-10-05T21:00:00Z");
    let body = scratch.read("repo/release-body.md");
    assert_holds(&body, "10 / 12");
    assert_holds(&body, "at answers.toml:2");
    assert!(!body.contains("; expected"), "{body}");
}

/// Earlier versions declare Node 20, which GitHub's runners no longer have.
#[test]
fn the_artifact_actions_run_on_a_current_node() {
    let workflows = ["github-class.yml", "github-student.yml", "../.github/workflows/release.yml"];
    let text = workflows.map(shipped).concat();
    for (action, least) in [("upload-artifact@v", 6), ("download-artifact@v", 7)] {
        let uses = text.lines().filter_map(|line| line.split_once(action));
        assert!(uses.map(|(_, version)| version.parse::<u32>().unwrap()).min() >= Some(least));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_gradescope_bundle_works_on_its_own() {
    if !has(&["bash"]) {
        return;
    }
    let (top, questions) = EXERCISE.split_at(EXERCISE.find("[[question]]").unwrap());
    let scratch = Scratch::with(&[
        ("course/exercises/it's$hw.toml", &format!("grammar_file = '../g/one.txt'\n{questions}")),
        ("course/g/one.txt", top.split("'''").nth(1).unwrap()),
        ("autograder/submission/answers.toml", SLIPPING),
    ]);
    let bundle = "bundle course/exercises/it's$hw.toml --feedback score";
    assert_holds(
        &scratch.refuse(&format!("{bundle} --binary course/g/one.txt")),
        "not a Linux program",
    );
    scratch.succeed(bundle);
    fs::remove_dir_all(scratch.path("course")).unwrap();
    let zip = File::open(scratch.path("it's$hw-autograder.zip")).unwrap();
    zip::ZipArchive::new(zip).unwrap().extract(scratch.path("autograder/source")).unwrap();
    let run = |script: &str| {
        let mut command = bash(&scratch, "autograder", script);
        Run::of(command.env("AUTOGRADER_ROOT", scratch.path("autograder"))).status
    };

    assert_eq!(run("bash source/setup.sh; cp source/run_autograder .; ./run_autograder"), 0);
    let results = scratch.json("autograder/results/results.json");
    assert_eq!((&results["score"], &results["output_format"]), (&10.into(), &"text".into()));
    let expected = serde_json::json!({
        "name": "first", "number": "1", "score": 6, "max_score": 8, "status": "failed",
        "output": "6 / 8, has mistakes",
    });
    assert_eq!(results["tests"][0], expected);

    assert_eq!(run("rm -r source/exercise; ./run_autograder"), 0);
    let results = scratch.json("autograder/results/results.json");
    assert_holds(results["output"].as_str().unwrap(), "not your mark");
}
