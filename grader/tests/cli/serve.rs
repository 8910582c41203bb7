//! `serve` and `template --format html`, without a browser.

use std::net::TcpStream;

use serde_json::{Value, json};

use crate::support::{Live, call, exchange};
use crate::{Scratch, assert_holds};

const EXERCISE: &str = r#"
grammar = "S -> ( S ) | x"
[[question]]
id = "first"
kind = "first"
[[question]]
id = "table"
kind = "lr-table"
method = "slr"
"#;
/// The SLR table, with states named `q10` and on.
const TABLE: &str = r#"[table]
q10 = { "(" = "s q12", x = "s q13", S = "q11" }
q11 = { "$" = "acc" }
q12 = { "(" = "s q12", x = "s q13", S = "q14" }
q13 = { ")" = "r2", "$" = "r2" }
q14 = { ")" = "s q15" }
q15 = { ")" = "r1", "$" = "r1" }
"#;

struct Site {
    scratch: Scratch,
    port: u16,
    _server: Live,
}

impl Site {
    fn with(answers: &str, options: &[&str]) -> Self {
        let scratch = Scratch::with(&[("hw.toml", EXERCISE), ("answers.toml", answers)]);
        let server =
            Live::start(scratch.command().args(["serve", "hw.toml", "--port", "0"]).args(options));
        Self { scratch, port: server.port("http://127.0.0.1:"), _server: server }
    }

    fn answers(&self) -> Value {
        call(self.port, "GET", "/answers", &Value::Null).1
    }

    /// Saves the first question as a page would that last saw `seen`.
    fn save(&self, seen: &Value, text: &str, keep: Option<&str>) -> (u16, Value) {
        let (identity, base) = (&seen["identity"], &seen["sections"][0]["source"]);
        let save =
            json!({"identity": identity, "question": 0, "base": base, "text": text, "keep": keep});
        call(self.port, "POST", "/answers", &save)
    }

    fn check(&self) -> Value {
        call(self.port, "POST", "/check", &json!({})).1
    }

    fn file(&self) -> String {
        self.scratch.read("answers.toml")
    }
}

#[test]
fn a_save_changes_one_table_of_an_ordinary_file() {
    let site = Site::with(&format!("# mine\r\n{}", TABLE.replace('\n', "\r\n")), &[]);
    assert_eq!(site.save(&site.answers(), "[first]\nS = \"( x\"\n", None).0, 200);
    assert_eq!(
        site.file(),
        format!("# mine\n{TABLE}\n[first]\nS = \"( x\"\n").replace('\n', "\r\n")
    );
    assert_holds(&site.scratch.succeed("check hw.toml answers.toml"), "20 / 20");
    assert_eq!(site.scratch.files("").len(), 2, "nothing else is left in the folder");
}

#[test]
fn a_page_cannot_overwrite_what_it_has_not_seen() {
    let site = Site::with("[first]\nS = \"old\"\n", &[]);
    let seen = site.answers();
    site.scratch.write("answers.toml", "[first]\nS = \"outside\"\n");
    let (status, seen) = site.save(&seen, "[first]\nS = \"page\"\n", None);
    assert_eq!((status, &*site.file()), (409, "[first]\nS = \"outside\"\n"));
    assert_eq!(seen["sections"][0]["draft"]["rows"], json!([["S", "outside"]]));

    let (_, seen) = site.save(&seen, "[first]\nS = \"page\"\n", Some("page"));
    let (_, seen) = site.save(&seen, "[first]\nS = \"tab\"\n", Some("file"));
    assert_eq!(seen["sections"][0]["draft"]["rows"], json!([["S", "page"]]));
    assert_holds(&site.file(), "# | S = \"outside\"");
    assert_holds(&site.file(), "# | S = \"tab\"");

    // An edit of another question is in nobody's way.
    site.scratch.write("answers.toml", site.file() + TABLE);
    assert_eq!(site.save(&seen, "[first]\nS = \"x\"\n", None).0, 200);
    assert_holds(&site.file(), TABLE);
}

#[test]
fn a_save_for_another_worksheet_or_table_is_refused() {
    let site = Site::with("", &[]);
    let mut seen = site.answers();
    assert_eq!(site.save(&seen, "[first]\n[table.0]\n", None).0, 500);
    seen["identity"] = json!("another");
    assert_eq!(site.save(&seen, "[first]\n", None).0, 400);
    assert_eq!(site.file(), "");
}

#[test]
fn marks_go_to_their_cells_and_say_what_the_level_allows() {
    let table = TABLE.replace(r#"")" = "r2", "#, "").replace(r#""$" = "r1""#, r#""$" = "<b>""#);
    let review = |level| Site::with(&table, &["--feedback", level]).check();
    let (hints, full) = (review("hints"), review("full"));
    let header = Site::with("", &[]).answers()["sections"][1]["draft"]["header"].take();
    let place =
        |mark: &Value| json!([mark["row"], header[mark["column"].as_u64().unwrap() as usize]]);
    let places: Vec<_> =
        hints["questions"][1]["marks"].as_array().unwrap().iter().map(place).collect();
    assert_eq!(places, [json!([3, ")"]), json!([5, "$"])]);

    let shown = |review: &Value| {
        format!("{}", json!([review["questions"][1]["marks"], review["questions"][1]["markup"]]))
    };
    assert!(shown(&full).contains("r2") && !shown(&hints).contains("r2"), "{hints:#}");
    assert_holds(&shown(&hints), "<code>&lt;b&gt;</code>");
    assert_eq!(shown(&review("score")), r#"[[],""]"#);
}

#[test]
fn only_the_worksheets_own_page_is_answered() {
    let site = Site::with("", &[]);
    let port = site.port;
    // A connection that says nothing holds nobody up.
    let _idle = TcpStream::connect(("127.0.0.1", port)).unwrap();
    let status = |head: String| exchange(port, &format!("{head}\r\n\r\n")).0;
    let own = format!("HTTP/1.1\r\nHost: localhost:{port}");
    assert_eq!(status(format!("GET / {own}\r\nOrigin: http://localhost:{port}")), 200);
    for host in [
        format!("example.test:{port}"),
        format!("localhost.example.test:{port}"),
        "localhost".into(),
    ] {
        assert_eq!(status(format!("GET / HTTP/1.1\r\nHost: {host}")), 403, "{host}");
    }
    assert_eq!(status("GET / HTTP/1.0".into()), 403);
    for origin in ["null", "http://example.test", "http://localhost:1"] {
        assert_eq!(status(format!("GET /answers {own}\r\nOrigin: {origin}")), 403, "{origin}");
    }
    for path in ["/hw.toml", "/answers.toml", "/../hw.toml", "/%2e%2e/hw.toml"] {
        assert_eq!(status(format!("GET {path} {own}")), 404, "{path}");
    }
    let post = format!("POST /check {own}\r\nContent-Type:");
    assert_eq!(status(format!("{post} text/plain\r\nContent-Length: 0")), 400);
    assert_eq!(status(format!("{post} application/json\r\nTransfer-Encoding: chunked")), 400);
    assert_eq!(status(format!("{post} application/json\r\nContent-Length: {}", u64::MAX)), 413);
    assert_eq!(status(format!("GET / {own}\r\nCookie: {}", "x".repeat(70_000))), 413);
    assert_eq!(status("nonsense".into()), 400);
    assert_eq!(status(format!("GET /answers {own}")), 200);
}

#[test]
fn files_that_it_would_spoil_and_a_busy_port_are_refused() {
    let site = Site::with("", &[]);
    site.scratch.write("notes.toml", "Dear diary,\nno table today.");
    assert_holds(&site.scratch.refuse("serve hw.toml hw.toml"), "the exercise itself");
    assert_holds(&site.scratch.refuse("serve hw.toml table.csv"), "in TOML");
    assert_holds(&site.scratch.refuse("serve hw.toml notes.toml"), "not TOML");
    assert_holds(&site.scratch.refuse(&format!("serve hw.toml --port {}", site.port)), "--port 0");
}

#[cfg(unix)]
#[test]
fn saving_keeps_a_link_and_its_permissions() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let site = Site::with("", &[]);
    let (link, real) = (site.scratch.path("answers.toml"), site.scratch.path("real.toml"));
    fs::rename(&link, &real).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o600)).unwrap();
    symlink(&real, &link).unwrap();
    site.save(&site.answers(), "[first]\nS = \"x\"\n", None);
    assert_holds(&site.scratch.read("real.toml"), "S = \"x\"");
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn the_static_page_holds_no_key_and_keeps_text_as_text() {
    let exercise = EXERCISE.replace("| x", "| x | '</script>'");
    let page = |method| {
        let scratch = Scratch::with(&[("hw.toml", &exercise.replace("slr", method))]);
        scratch.succeed("template hw.toml --format html --out site");
        scratch.read("site/worksheet.html")
    };
    let (slr, lr1) = (page("slr"), page("lr1"));
    assert_eq!(slr.matches("</script>").count(), 2);
    assert!(!slr.contains("connect-src") && !slr.contains("://"), "it uses no network");
    // The two keys have different numbers of states, and the pages differ in the method's name.
    let script = |page: &str| page.split_once("<script").unwrap().1.to_owned();
    assert_eq!(script(&slr), script(&lr1));
    assert!(slr.len().abs_diff(lr1.len()) < 20);
}
