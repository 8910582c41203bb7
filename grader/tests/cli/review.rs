//! `review`, without a browser.

use serde_json::{Value, json};

use crate::grade::{RIGHT, SLIPPING};
use crate::platforms::{self, feedback, scores};
use crate::support::{Live, call, exchange};
use crate::{Scratch, assert_holds};

const OVERRIDES: &str = "overrides/hw.toml";

struct Desk {
    port: u16,
    home: String,
    _server: Live,
}

impl Desk {
    fn of(course: &Scratch) -> Self {
        let server = Live::start(course.command().args(["review", "--port", "0"]));
        let (port, home) = server.address();
        Self { port, home, _server: server }
    }

    fn call(&self, name: &str, body: Value) -> (u16, Value) {
        call(self.port, "POST", &format!("{}{name}", self.home), &body)
    }

    #[track_caller]
    fn ask(&self, name: &str, body: Value) -> Value {
        let (status, answer) = self.call(name, body);
        assert_eq!(status, 200, "{answer}");
        answer
    }

    #[track_caller]
    fn refusal(&self, name: &str, body: Value) -> String {
        let (status, answer) = self.call(name, body);
        assert_eq!(status, 409, "{answer}");
        answer.as_str().unwrap().to_owned()
    }

    fn item(&self, student: &str, question: &str) -> Value {
        self.ask("item", json!({ "student": student, "question": question }))
    }

    /// The request that rules on an answer as it is now.
    fn ruling(&self, student: &str, question: &str, verdict: Value) -> Value {
        let version = &self.item(student, question)["version"];
        json!({
            "student": student, "question": question, "version": version,
            "together": true, "verdict": verdict,
        })
    }

    /// `question student size` for each open item.
    fn queue(&self) -> Vec<String> {
        let words = |it: &Value| format!("{} {} {}", it["question"], it["student"], it["size"]);
        let overview = self.ask("overview", json!({}));
        overview["queue"].as_array().unwrap().iter().map(|it| words(it).replace('"', "")).collect()
    }
}

fn score(points: f64) -> Value {
    json!({ "kind": "score", "score": points, "comment": "" })
}

/// A graded course with these files in `submissions/hw/`.
fn graded(files: &[(&str, &str)]) -> Scratch {
    let course = Scratch::with(&[("exercises/hw.toml", crate::grade::EXERCISE)]);
    files.iter().for_each(|(name, text)| course.write(&format!("submissions/hw/{name}"), text));
    course.succeed("grade");
    course
}

#[test]
fn it_needs_a_graded_class() {
    let course = crate::grade::course();
    assert_holds(&course.refuse("review"), "run `parsegrade grade` first");
    assert_holds(&course.refuse("review exercises/hw.toml"), "holds no graded class");
}

#[test]
fn it_answers_only_its_own_page_and_serves_only_the_classs_files() {
    let svg = "<svg xmlns='http://www.w3.org/2000/svg'/>";
    let course = graded(&[("s001/a.svg", svg), ("s001/b.html", "<p>Mine</p>")]);
    let desk = Desk::of(&course);
    let (port, home) = (desk.port, desk.home.as_str());
    let get = |path: &str, host: &str| {
        exchange(port, &format!("GET {path} HTTP/1.1\r\nHost: {host}\r\n\r\n"))
    };
    let own = format!("127.0.0.1:{port}");
    assert_eq!(get(home, &own).0, 200);
    assert_eq!(get(home, &format!("other.example:{port}")).0, 403);
    assert_eq!(get(home, &format!("{own}\r\nOrigin: http://other.example")).0, 403);
    assert_eq!(get("/", &own).0, 403);
    assert_ne!(Desk::of(&course).home, home);

    let views = &desk.item("s001", "first")["views"];
    let address = views[0]["address"].as_str().unwrap();
    assert_eq!(get(address, &own), (200, svg.to_owned()));
    let folder = address.strip_suffix('0').unwrap();
    for path in [format!("{folder}2"), format!("{folder}a.svg"), format!("{home}exercises/hw.toml")]
    {
        assert_eq!(get(&path, &own).0, 404, "{path}");
    }
    let file_token = address.split('/').nth(1).unwrap();
    assert_eq!(call(port, "POST", &format!("/{file_token}/overview"), &json!({})).0, 403);
}

#[test]
fn answers_are_equal_only_if_all_that_is_in_doubt_is() {
    let unreadable = "[first]\nS = 'a c'\nA = 'a ?? c'\n[follow]\nS = '$'\nA = 'b'";
    let spaced = format!("# By s002\n{}", unreadable.replace("a c", "a  c"));
    let course = graded(&[
        ("s001.toml", unreadable),
        ("s002.toml", &spaced),
        ("s003.toml", &unreadable.replace("??", "?!")),
        ("s004/hw.toml", SLIPPING),
        ("s004/hw.png", "a photo"),
        ("s005/hw.toml", SLIPPING),
        ("s005/hw.png", "another photo"),
        ("s006/hw.toml", RIGHT),
        ("s006/hw.png", "a photo"),
    ]);
    let queue = ["first s001 2", "first s003 1", "first s004 1", "first s005 1", "null s006 1"];
    assert_eq!(Desk::of(&course).queue(), queue);
}

#[test]
fn nothing_is_lost_to_an_editor_a_second_tab_or_a_stopped_desk() {
    let course = graded(&[("s001.png", "a photo"), ("s002.toml", SLIPPING)]);
    let desk = Desk::of(&course);
    let (one_tab, other_tab) =
        (desk.ruling("s001", "first", score(7.0)), desk.ruling("s001", "first", score(1.0)));
    let by_hand = "# Mine\r\n[student.s002]\r\nbonus = 1 # For the errata\r\n";
    course.write(OVERRIDES, by_hand);
    let step = desk.ask("rule", one_tab)["step"].clone();
    assert_holds(&desk.refusal("rule", other_tab), "changed elsewhere");
    let saved = course.read(OVERRIDES);
    assert!(
        saved.starts_with(&format!(
            "{by_hand}\r\n[student.s001.question.first]\r\nscore = 7\r\nseen = "
        )),
        "{saved}"
    );

    assert_holds(&desk.refusal("rule", desk.ruling("s001", "follow", score(5.0))), "from 0 to 4");
    let waiting = desk.ruling("s001", "follow", score(4.0));
    course.write(OVERRIDES, format!("{saved}half typed"));
    assert_holds(&desk.refusal("rule", waiting), "hw.toml:8: this is not valid TOML");
    course.write(OVERRIDES, saved.replace("= 7", "= 6"));
    assert_holds(&desk.refusal("undo", step.clone()), "changed elsewhere");
    course.write(OVERRIDES, &saved);
    desk.ask("undo", step);
    assert_eq!(course.read(OVERRIDES), by_hand);

    desk.ask("rule", desk.ruling("s001", "first", score(7.0)));
    drop(desk);
    assert_eq!(Desk::of(&course).queue(), ["follow s001 1"]);
}

#[test]
fn a_changed_submission_opens_its_rulings_again_and_a_new_one_replaces_them() {
    let course = graded(&[("s001.toml", SLIPPING)]);
    let desk = Desk::of(&course);
    desk.ask("rule", desk.ruling("s001", "first", score(1.0)));
    course.write("submissions/hw/s001.toml", RIGHT);
    desk.ask("finish", json!({}));
    assert_eq!(
        (desk.queue(), scores(&course)),
        (vec!["first s001 1".into()], vec!["s001=12".into()])
    );
    desk.ask("rule", desk.ruling("s001", "first", json!({ "kind": "stands" })));
    assert_eq!(desk.ask("finish", json!({}))["unsettled"], 0);
    assert_eq!(scores(&course), ["s001=12"]);
}

#[test]
fn a_change_for_the_class_is_shown_before_it_is_saved() {
    // FOLLOW(S) lacks the end marker, which is one of two facts.
    let course = graded(&[("s001.toml", RIGHT), ("s002.toml", &RIGHT.replace("'$'", "[]"))]);
    let desk = Desk::of(&course);
    let change = |change: Value| json!({ "question": "follow", "changes": [change] });
    let price =
        change(json!({ "kind": "price", "misconception": "end-marker-missing", "points": 3 }));
    let effect = |to: u8| json!([{ "student": "s002", "from": 10, "to": to }]);
    assert_eq!(desk.ask("preview", price.clone()), effect(9));
    assert_eq!(desk.ask("preview", change(json!({ "kind": "credit", "given": true }))), effect(12));
    assert!(!course.path(OVERRIDES).exists());
    assert_eq!(desk.item("s002", "follow")["score"], 2);
    desk.ask("change", price);
    course.succeed("grade");
    assert_eq!(scores(&course), ["s001=12", "s002=9"]);
}

#[test]
fn a_ruling_on_a_groups_work_is_the_groups_and_finishing_keeps_the_feedback_level() {
    let roster = "Student,ID,Section,Group\nA,101,S,Team_7\nB,102,S,Team_7\n";
    let course =
        platforms::course(&[("team_7_101_9001_hw.png", "a photo")], &[("roster.csv", roster)]);
    course.succeed("grade --feedback hints");
    let desk = Desk::of(&course);
    let student = desk.ask("overview", json!({}))["students"][0]["id"].as_str().unwrap().to_owned();
    let typed = json!({ "kind": "transcribe", "text": "[first]\nS = \"a\"\nA = \"a c\"\n" });
    desk.ask("rule", desk.ruling(&student, "first", typed));
    desk.ask("rule", desk.ruling(&student, "follow", score(4.0)));
    assert_holds(&course.read(OVERRIDES), "[student.Team_7.question.first]");
    assert_holds(
        desk.ask("finish", json!({}))["uploads"][0].as_str().unwrap(),
        "canvas.csv: 2 grades",
    );
    assert_holds(&feedback(&course)["team_7_101_9001_hw.png"], "10 / 12");
    assert_eq!(course.json(&format!("reports/hw/students/{student}.json"))["feedback"], "hints");
}
