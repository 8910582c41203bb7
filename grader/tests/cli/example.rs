//! The example course, and the commands of the README.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::{Run, Scratch, assert_holds};

fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn example_course() -> Scratch {
    let (scratch, project) = (Scratch::with(&[]), project());
    for folder in ["exercises", "submissions"] {
        let entries = walkdir::WalkDir::new(project.join(folder)).into_iter().map(Result::unwrap);
        for file in entries.filter(|entry| entry.file_type().is_file()) {
            let name = file.path().strip_prefix(&project).unwrap().to_string_lossy().into_owned();
            scratch.write(&name, fs::read(file.path()).unwrap());
        }
    }
    scratch
}

#[test]
fn the_example_course_has_every_kind_and_its_students_get_what_they_deserve() {
    let scratch = example_course();
    scratch.succeed("grade");
    let mut kinds = BTreeSet::new();
    for name in scratch.files("reports").into_keys().filter(|name| name.contains("/students/")) {
        let Some(student) = name.strip_suffix(".json").and_then(|name| name.rsplit('/').next())
        else {
            continue;
        };
        let result = scratch.json(&format!("reports/{name}"));
        let is_faultless = ["s001", "s002", "s010"].contains(&student);
        let answers = || result["questions"].as_array().unwrap().iter();
        let mut marked = answers().filter(|it| it["status"] != "pending");
        assert_eq!(marked.all(|it| it["score"] == it["max_score"]), is_faultless, "{name}");
        let mut doubts = result["doubts"].as_array().unwrap().iter();
        assert_eq!(doubts.any(|it| it["kind"] != "pending"), student == "s005", "{name}");
        kinds.extend(
            result["questions"].as_array().unwrap().iter().map(|it| it["kind"].to_string()),
        );
    }
    let page = fs::read_to_string(project().join("docs/exercises.md")).unwrap();
    let listed = page.lines().filter(|line| line.starts_with("| [") && line.contains("](kinds/"));
    let listed = listed.flat_map(|line| line.split('`').skip(1).step_by(2));
    assert_eq!(kinds, listed.map(|kind| format!("\"{kind}\"")).collect());
    assert_holds(
        &fs::read_to_string(project().join("README.md")).unwrap(),
        &format!("all {} kinds", kinds.len()),
    );
}

#[test]
fn the_reports_are_the_same_on_one_thread_or_many() {
    let scratch = example_course();
    scratch.succeed("grade --jobs 1 --out one");
    scratch.succeed("grade --jobs 4 --out many");
    assert!(scratch.files("one") == scratch.files("many"));
}

#[test]
fn the_example_exercises_have_no_warnings() {
    let scratch = example_course();
    for name in scratch.files("exercises").into_keys() {
        assert_holds(&scratch.succeed(&format!("lint exercises/{name}")), "Nothing is wrong");
    }
}

#[test]
fn the_readme_starts_a_course_that_works() {
    let readme = fs::read_to_string(project().join("README.md")).unwrap();
    let block = readme.split("```").find(|block| block.contains("parsegrade init")).unwrap();
    let (scratch, mut folder, mut count) = (Scratch::with(&[]), ".", 0);
    for line in block.lines() {
        folder = line.strip_prefix("cd ").unwrap_or(folder);
        if let Some(arguments) = line.strip_prefix("parsegrade ") {
            let mut command = scratch.command();
            let run = Run::of(command.current_dir(scratch.path(folder)).args(arguments.split(' ')));
            assert_eq!(run.status, 0, "{line}: {run:#?}");
            count += 1;
        }
    }
    assert!(count > 2);
}

#[test]
fn every_link_in_the_docs_leads_somewhere() {
    let pages = walkdir::WalkDir::new(project().join("docs")).into_iter();
    let pages = pages.map(|entry| entry.unwrap().into_path());
    let pages = pages.chain(["README.md", "ARCHITECTURE.md"].map(|name| project().join(name)));
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for link in links.filter(|link| !link.is_empty() && !link.contains("://")) {
            assert!(page.with_file_name(link).exists(), "{}: {link}", page.display());
        }
    }
}
