//! The pages in headless Chromium. It needs `chromium`, `chromedriver` and `git` on PATH:
//! `cargo test -p grader --test browser`.

mod desk;
mod driver;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use driver::{Browser, eventually};
use support::Live;

const EXERCISE: &str = r#"
grammar = "S -> ( S ) | ε"
question = [
  { id = "nullable", kind = "nullable" },
  { id = "first", kind = "first" },
  { id = "states", kind = "lr-states", method = "lr0", items = "kernel" },
  { id = "table", kind = "lr-table", method = "slr" },
  { id = "trace", kind = "lr-trace", method = "slr", input = "( )" },
  { id = "tree", kind = "parse-tree", input = "( )" },
  { id = "dfa", kind = "dfa", regex = "a b*" },
]
"#;
const CHECK: &str = "{Ctrl}\n{}";
const FIRST: &str = "#q1 textarea";

/// A scratch folder and a browser.
struct Scene {
    browser: Browser,
    folder: TempDir,
}

impl Scene {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let scene = Self { browser: Browser::start(folder.path()), folder };
        scene.write("hw.toml", EXERCISE);
        scene
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn answers(&self) -> String {
        fs::read_to_string(self.folder.path().join("answers.toml")).unwrap_or_default()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_parsegrade"));
        command.current_dir(&self.folder).args(arguments.split(' '));
        command
    }

    #[track_caller]
    fn succeed(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.success(), "{text}\n{}", self.answers());
        text
    }

    /// Starts the server and opens its page.
    fn serve(&self) -> (Live, u16) {
        let server = Live::start(&mut self.command("serve hw.toml --port 0"));
        let port = server.port("http://127.0.0.1:");
        self.browser.open(&format!("http://127.0.0.1:{port}/"));
        self.browser.wait_for("#saved", "Saved");
        (server, port)
    }

    /// Types into a question from its first cell on.
    fn answer(&self, question: usize, keys: &str) {
        self.browser.with_all(&format!("#q{question} :is(textarea, select)"), "all[0].focus()");
        self.browser.press(keys);
    }

    /// Every shape by keyboard, the table from a spreadsheet, and FIRST(S) as given.
    fn answer_all(&self, first: &str) {
        self.answer(0, "y");
        self.answer(1, first);
        self.answer(
            2,
            "\tS' -> . S\n\nS = 1\n( = 2\n\nS' -> S .\n\n\nS -> ( . S )\n\nS 3\n( -> 2\n\n\
             S -> ( S . )\n\n) = 4\n\nS -> ( S ) .",
        );
        self.answer(3, "");
        self.browser.paste(
            "state\tS\t(\t)\t$\r\n0\t1\ts2\tr2\tr2\r\n1\t\t\t\tacc\r\n2\t3\ts2\tr2\tr2\r\n\
             3\t\t\ts4\t\r\n4\t\t\tr1\tr1\r\n",
        );
        self.answer(
            4,
            "0\t( ) $\ts2\n0 2\t) $\tr2\n0 2 3\t{Ctrl}d{}\ts4\n0 2 3 4\t$\tr1\n0 1\t$\tacc",
        );
        self.answer(5, "[S ( [S eps] )]");
        self.answer(6, "\t \t\tB\n\t\t \tslip{Ctrl}z{}{Right}B");
    }

    #[track_caller]
    fn wait_for_file(&self, part: &str) {
        assert!(
            eventually(|| self.answers().contains(part)),
            "no `{part}` in:\n{}",
            self.answers()
        );
    }
}

#[test]
fn a_student_gets_a_hint_mends_the_answer_and_earns_full_marks() {
    let scene = Scene::new();
    let (browser, _server) = (&scene.browser, scene.serve());
    scene.answer_all("(");
    browser.press(CHECK);
    browser.wait_for("#score", "65 / 70");
    assert_eq!(browser.text(".editor .mark"), "✗1");
    assert_eq!(browser.text("[aria-invalid]"), "(");
    let hint = browser.text("#q1 .lesson");
    assert!(hint.contains("FIRST(S)") && !hint.contains("expected"), "{hint}");
    for drawn in ["#q2 svg", "#q5 svg", "#q6 svg"] {
        assert_eq!(browser.with_all(drawn, "return all.length"), 1, "{drawn}");
    }

    assert_eq!(browser.text("#q6 aside"), "", "the regex has nothing to do with the grammar");

    browser.click("#q4 .stepper summary");
    browser.press("\t\t\n\n");
    browser.wait_for("#q4 .stepper", "Step 3 of 5");
    assert_eq!(browser.text("#q4 .stepper :is(ins, del, b)"), "3|s4");

    browser.click(FIRST);
    browser.press(" ");
    browser.click("[data-symbol=ε]");
    assert_eq!(browser.text(".editor .mark"), "");
    browser.reload();
    browser.wait_for(FIRST, "( ε");
    browser.click(".check");
    browser.wait_for("#score", "70 / 70");
    assert!(scene.succeed("check hw.toml answers.toml").contains("70 / 70"));
    assert!(scene.answers().parse::<toml::Table>().is_ok(), "{}", scene.answers());
}

#[test]
fn the_static_page_keeps_a_draft_and_downloads_it() {
    let scene = Scene::new();
    scene.succeed("template hw.toml --format html --out .");
    scene.browser.open(&format!("file://{}", scene.folder.path().join("worksheet.html").display()));
    scene.answer_all("( eps");
    scene.browser.reload();
    scene.browser.click(".download");
    scene.wait_for_file("[dfa]");
    assert!(scene.succeed("check hw.toml answers.toml").contains("70 / 70"));
}

#[test]
fn no_work_is_lost_to_a_stopped_server_an_editor_or_a_half_finished_row() {
    let scene = Scene::new();
    scene.write("answers.toml", "# Mine\n[first]\nS = [\"(\"] # unsure\n\n[tree]\nto be drawn\n");
    let (browser, (server, port)) = (&scene.browser, scene.serve());
    browser.wait_for(FIRST, "(");
    browser.wait_for("#q5 .notice", "to be drawn");
    scene.write("answers.toml", &scene.answers().replace("\"(\"", "\"outside\""));
    browser.wait_for(FIRST, "outside");

    // Two rows of one name, and a row that is put in and taken out again.
    scene.answer(3, "7\ts1\n7\t\"s2\\{Alt}{Shift}{Up}{}gone{Alt}{Shift}{Backspace}{}");
    scene.wait_for_file("# unfinished row 2");
    browser.wait_for("#saved", "Saved");
    browser.reload();
    browser.wait_for("#q3 textarea", "7|s1||||7|\"s2\\|");

    drop(server);
    browser.click(FIRST);
    browser.press(" page");
    browser.wait_for("#trouble", "does not answer");
    browser.open("about:blank");
    scene.write("answers.toml", &scene.answers().replace("outside", "editor"));
    let server = Live::start(&mut scene.command(&format!("serve hw.toml --port {port}")));
    browser.open(&format!("http://127.0.0.1:{}/", server.port("http://127.0.0.1:")));
    browser.wait_for("#q1 .notice", "editor");
    browser.click("#q1 .notice button");
    for kept in ["# Mine", "# unsure\nS = \"outside page\"", "# | S = [\"editor\"]", "to be drawn"]
    {
        scene.wait_for_file(kept);
    }
    browser.click("#q5 .notice button");
    scene.wait_for_file("# | to be drawn");

    // An editor saves a copy that it opened long ago.
    browser.wait_for("#q5 .editor", "tree");
    scene.write("answers.toml", "[first]\n");
    browser.wait_for("#q1 .warning", "changed in the file");
    browser.click("#q1 .warning button");
    scene.wait_for_file("outside page");
}

#[test]
fn the_key_of_every_documented_question_survives_the_editors() {
    let scene = Scene::new();
    let pages = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/kinds")).unwrap();
    let pages: String =
        pages.map(|page| fs::read_to_string(page.unwrap().path()).unwrap()).collect();
    let blocks = pages.split("```").filter_map(|block| block.strip_prefix("toml"));
    let exercises: Vec<_> = blocks.filter(|block| block.contains("[[question]]")).collect();
    assert!(!exercises.is_empty());
    for exercise in exercises {
        scene.write("hw.toml", exercise);
        scene.write("answers.toml", &scene.succeed("solve hw.toml --format toml"));
        let _server = scene.serve();
        // An edit that changes nothing makes the page write the whole answer anew.
        scene.browser.with_all(
            ".editor",
            "all.forEach((editor) => editor.querySelector('textarea, select')
                .dispatchEvent(new Event('input', { bubbles: true })))",
        );
        scene.browser.wait_for("#saved", "Saved");
        scene.succeed("check hw.toml answers.toml");
    }
}
