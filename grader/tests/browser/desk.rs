//! The review desk and the class page.

use std::fs;
use std::process::Command;

use crate::Scene;
use crate::driver::{Browser, eventually};
use crate::support::Live;

/// FIRST has four members in all, and FOLLOW two, at 2 points each.
const EXERCISE: &str = r#"
grammar = "S -> A b\nA -> a | c"
question = [
  { id = "first", kind = "first", points = 8 },
  { id = "follow", kind = "follow", points = 4 },
  { id = "why", kind = "written", points = 5, prompt = "Why is it LL(1)?", rubric = [
    { text = "Compares FIRST sets", points = 3 }, { text = "Mentions ε", points = 2 },
  ] },
]
"#;
const FIRST: &str = "## first\n\nFIRST(S) = { a, c }\nFIRST(A) = { a, c }\n\n";
const FOLLOW: &str = "## follow\n\nFOLLOW(S) = { $ }\nFOLLOW(A) = { b }\n\n";
const CORRECTED: &str = "## follow\n\nS: $\nA: a\n\n## Correction\n\nS: $\nA: b\n\n";
const WHY: &str = "## why\n\nThe FIRST sets are disjoint.\n";
const PHOTO: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="300" height="100">
<text y="50">FIRST(S) = FIRST(A) = { a }</text><script>document.documentElement.id = "ran"</script></svg>"#;
const OVERRIDES: &str = "overrides/hw.toml";

impl Scene {
    fn with_class(files: &[(&str, &str)]) -> Self {
        let scene = Self::new();
        scene.write("exercises/hw.toml", EXERCISE);
        files.iter().for_each(|(name, text)| scene.write(&format!("submissions/hw/{name}"), text));
        scene.succeed("grade");
        scene
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    fn review(&self) -> Live {
        let server = Live::start(&mut self.command("review --port 0"));
        let (port, home) = server.address();
        self.browser.open(&format!("http://127.0.0.1:{port}{home}"));
        self.browser.wait_for("#who", "open");
        server
    }
}

impl Browser {
    /// Presses each run of keys once the desk is ready for it, and waits for these words above the panes.
    #[track_caller]
    fn rule(&self, runs: &[&str], heading: &[&str]) {
        let is_ready =
            || self.with_all("body:not([aria-busy]), dialog", "return all.length > 0") == true;
        for keys in runs {
            assert!(eventually(is_ready));
            self.press(keys);
        }
        heading.iter().for_each(|words| self.wait_for("#who", words));
    }
}

#[test]
fn a_class_is_settled_by_keyboard_and_grade_agrees() {
    let scene = Scene::with_class(&[
        ("s001.md", &[&FIRST.replace("(A) = { a, c", "(A) = { a, c, ??"), FOLLOW, WHY].concat()),
        ("s002.svg", PHOTO),
        ("s003.md", &[FIRST, CORRECTED, WHY].concat()),
        (
            "s004.md",
            &["# Homework\n\n", FIRST, CORRECTED, "## why\n\nNo rule is empty.\n"].concat(),
        ),
    ]);
    scene.write(OVERRIDES, "# Agreed at the meeting\n");
    let (browser, _server) = (&scene.browser, scene.review());

    // What cannot be read is one extra beside four facts. That mark stands.
    browser.rule(&[], &["first · s001", "6 / 8"]);
    browser.wait_for("#viewer .doubted", "??");
    browser.rule(&["\n"], &["first · s002"]);
    browser.rule(&["u"], &["first · s001", "open"]);
    browser.rule(&["\n"], &["first · s002"]);

    // The photo lacks `c` in FIRST(A), and so in FIRST(S), which costs once.
    assert!(eventually(|| browser.with_all("#viewer img", "return all[0].naturalWidth") == 300));
    browser.rule(&["r", "t", "a\na{Ctrl}\n{}"], &["6 / 8", "settled"]);
    browser.rule(&["\n"], &["follow · s002"]);
    browser.rule(&["k", "{Ctrl}\n{}"], &["4 / 4"]);

    // Two students have the same correction, on different lines.
    browser.rule(&["\n"], &["follow · s003", "1 equal answer"]);
    browser.wait_for("#viewer .unused", "A: b");
    browser.rule(&["a", "\n"], &["4 / 4", "settled"]);

    browser.rule(&["\n"], &["why · s001", "1 equal answer"]);
    browser.rule(&["\n", "1", "\n"], &["why · s002"]);
    browser.rule(&["s", "1\tHard to read.\n"], &["why · s004"]);
    browser.rule(&["2", "i", "Too short\t-0.5\n", "\n"], &["1.5 / 5"]);

    // The first item is now worth 4, to the two who have it.
    browser.rule(&["c", "4\n"], &[]);
    browser.wait_for("dialog", "2 totals would change");
    browser.rule(&["\n", "h"], &["Student 4"]);
    assert!(!browser.text("body").contains("s00"), "{}", browser.text("body"));
    browser.rule(&["f"], &[]);
    browser.wait_for("dialog", "Nobody is left to review");

    let grades = "student,score,max_score,first,follow,why,needs_review,name,group,remark\n\
                  s001,14,17,6,4,4,false,,,overridden\ns002,11,17,6,4,1,false,,,overridden\n\
                  s003,16,17,8,4,4,false,,,overridden\ns004,13.5,17,8,4,1.5,false,,,overridden\n";
    assert_eq!(scene.read("reports/hw/grades.csv"), grades);
    fs::remove_dir_all(scene.folder.path().join("reports")).unwrap();
    assert!(!scene.succeed("grade").contains("To review"));
    assert_eq!(scene.read("reports/hw/grades.csv"), grades);
    let report = scene.read("reports/hw/students/s002.html");
    assert!(report.contains("Staff transcribed") && report.contains("Hard to read."));
    assert!(scene.read(OVERRIDES).starts_with("# Agreed at the meeting\n"));
}

#[test]
fn a_students_picture_runs_no_script_and_has_no_origin_when_it_is_opened_by_itself() {
    let scene = Scene::with_class(&[("s001.svg", PHOTO)]);
    let (browser, _server) = (&scene.browser, scene.review());
    browser.open(browser.with_all("#viewer img", "return all[0].src").as_str().unwrap());
    assert_eq!(browser.with_all("svg", "return `${all[0].id}|${origin}`"), "|null");
}

#[test]
fn two_assistants_rulings_merge_with_git() {
    let scene = Scene::with_class(&[("s001.svg", PHOTO), ("s002.svg", &format!("{PHOTO} "))]);
    let (browser, _server) = (&scene.browser, scene.review());
    let base = "format = 1\n";
    for (name, student) in [("ours", "s001"), ("theirs", "s002")] {
        scene.write(OVERRIDES, base);
        for question in ["first", "follow"] {
            browser.rule(
                &["g", &format!("{student}\t{question}\n")],
                &[&format!("{question} · {student}")],
            );
            browser.rule(&["k", "{Ctrl}\n{}"], &["settled"]);
        }
        scene.write(name, &scene.read(OVERRIDES));
    }
    scene.write("base", base);
    let mut git = Command::new("git");
    git.current_dir(&scene.folder).args(["merge-file", "--union", "-p", "ours", "base", "theirs"]);
    scene.write(OVERRIDES, &String::from_utf8(git.output().unwrap().stdout).unwrap());
    scene.succeed("grade");
    let grades = scene.read("reports/hw/grades.csv");
    assert!(grades.contains("s001,12,") && grades.contains("s002,12,"), "{grades}");
}

#[test]
fn the_class_page_sorts_by_name_ignores_accents_and_keeps_both_across_back() {
    let scene = Scene::with_class(&[("s001.md", FIRST), ("s002.md", FIRST), ("s003.md", FIRST)]);
    scene.write("roster.txt", "s001, Tést Two\ns002, Test One\ns003, Other\n");
    scene.succeed("grade");
    let (browser, table) = (&scene.browser, "[data-rows=students]");
    browser
        .open(&format!("file://{}", scene.folder.path().join("reports/hw/index.html").display()));
    browser.click(&format!("{table} thead th:nth-child(2) button"));
    browser.click("input");
    browser.press("test");
    let links = format!("{table} tbody a");
    assert_eq!(browser.text(&links), "s002|s001");
    browser.click(&links);
    browser.wait_for("h1", "Test One");
    browser.back();
    browser.wait_for("h1", "3 students");
    browser.reload();
    assert_eq!(browser.text(&links), "s002|s001");
}
