//! Headless Chromium, driven through `chromedriver` by the WebDriver protocol.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Live, PATIENCE, call};

/// What [`Browser::press`] takes for keys that type nothing. A modifier is held until `{}`.
#[rustfmt::skip]
const KEYS: [(&str, &str); 11] = [
    ("\t", "\u{e004}"), ("\n", "\u{e007}"), ("{Backspace}", "\u{e003}"), ("{Esc}", "\u{e00c}"),
    ("{Up}", "\u{e013}"), ("{Down}", "\u{e015}"), ("{Right}", "\u{e014}"), ("{Ctrl}", "\u{e009}"),
    ("{Shift}", "\u{e008}"), ("{Alt}", "\u{e00a}"), ("{}", "\u{e000}"),
];

pub struct Browser {
    port: u16,
    session: String,
    _driver: Live,
}

impl Browser {
    /// Its downloads go to `folder`.
    pub fn start(folder: &Path) -> Self {
        let driver = Live::start(Command::new("chromedriver").arg("--port=0"));
        let port = driver.port("successfully on port ");
        let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
                     --disable-background-networking --disable-component-update \
                     --disable-dev-shm-usage --window-size=1200,900";
        let flags = flags.split(' ').chain(is_root(folder).then_some("--no-sandbox"));
        let options = json!({
            "binary": chromium(),
            "args": flags.collect::<Vec<_>>(),
            "prefs": { "download.default_directory": folder },
        });
        let wanted =
            json!({ "capabilities": { "alwaysMatch": { "goog:chromeOptions": options } } });
        let (_, answer) = call(port, "POST", "/session", &wanted);
        let session = answer["value"]["sessionId"].as_str().unwrap_or_else(|| panic!("{answer}"));
        Self { port, session: format!("/session/{session}"), _driver: driver }
    }

    #[track_caller]
    fn command(&self, path: &str, body: Value) -> Value {
        let (status, mut answer) =
            call(self.port, "POST", &format!("{}{path}", self.session), &body);
        assert_eq!(status, 200, "{path} {body}: {answer}");
        answer["value"].take()
    }

    pub fn open(&self, url: &str) {
        self.command("/url", json!({ "url": url }));
    }

    pub fn back(&self) {
        self.command("/back", json!({}));
    }

    pub fn reload(&self) {
        self.command("/refresh", json!({}));
    }

    /// Runs a script in the page, with `all` as every element that the selector finds.
    #[track_caller]
    pub fn with_all(&self, selector: &str, script: &str) -> Value {
        let script = format!("const all = [...document.querySelectorAll(arguments[0])]; {script}");
        self.command("/execute/sync", json!({ "script": script, "args": [selector] }))
    }

    #[track_caller]
    pub fn click(&self, selector: &str) {
        let found =
            self.with_all(selector, "all[0].scrollIntoView({block: 'center'}); return all[0]");
        let id = found.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.command(&format!("/element/{id}/click"), json!({}));
    }

    /// Presses keys, wherever the focus is.
    pub fn press(&self, keys: &str) {
        let keys = KEYS.iter().fold(keys.to_owned(), |keys, (name, key)| keys.replace(name, key));
        let (mut actions, mut held) = (Vec::new(), Vec::new());
        for key in keys.chars() {
            let action = |kind, key: char| json!({ "type": kind, "value": key });
            match key {
                '\u{e000}' => actions.extend(held.drain(..).map(|key| action("keyUp", key))),
                '\u{e008}'..='\u{e00a}' => {
                    held.push(key);
                    actions.push(action("keyDown", key));
                }
                _ => actions.extend([action("keyDown", key), action("keyUp", key)]),
            }
        }
        self.command(
            "/actions",
            json!({ "actions": [{ "type": "key", "id": "keys", "actions": actions }] }),
        );
    }

    pub fn paste(&self, text: &str) {
        let script = format!(
            "const clipboardData = new DataTransfer(); clipboardData.setData('text/plain', {});
             all[0].dispatchEvent(new ClipboardEvent('paste', {{ clipboardData, bubbles: true }}))",
            json!(text)
        );
        self.with_all(":focus", &script);
    }

    /// The text of all that the selector finds, parted by `|`.
    pub fn text(&self, selector: &str) -> String {
        let script = "return all.map((node) => node.value ?? node.innerText).join('|')";
        self.with_all(selector, script).as_str().unwrap().to_owned()
    }

    #[track_caller]
    pub fn wait_for(&self, selector: &str, part: &str) {
        let is_there = eventually(|| self.text(selector).contains(part));
        assert!(is_there, "no `{part}` in `{}`:\n{}", self.text(selector), self.text("body"));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        call(self.port, "DELETE", &self.session, &Value::Null);
    }
}

pub fn eventually(holds: impl Fn() -> bool) -> bool {
    let pause = Duration::from_millis(100);
    (0..PATIENCE.as_millis() / pause.as_millis() / 4).any(|_| {
        std::thread::sleep(pause);
        holds()
    })
}

fn chromium() -> PathBuf {
    let folders: Vec<_> = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect();
    let names = ["chromium", "chromium-browser", "google-chrome"].into_iter();
    let mut paths = names.flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    paths.find(|path| path.is_file()).expect("Chromium should be on PATH")
}

/// Chromium's sandbox refuses to run as root. `own` is a folder that this process made.
#[cfg(unix)]
fn is_root(own: &Path) -> bool {
    std::os::unix::fs::MetadataExt::uid(&own.metadata().unwrap()) == 0
}

#[cfg(not(unix))]
fn is_root(_: &Path) -> bool {
    false
}
