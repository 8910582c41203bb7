//! What the tests of long-running commands share with the browser tests.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::Value;

/// Only keeps a broken test from hanging.
pub const PATIENCE: Duration = Duration::from_secs(120);
const LOOPBACK: &str = "http://127.0.0.1:";

/// A process that runs until this is dropped.
pub struct Live {
    child: Child,
    lines: Receiver<String>,
}

impl Live {
    pub fn start(command: &mut Command) -> Self {
        let started = command.stdout(Stdio::piped()).spawn();
        let mut child = started.unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let output = BufReader::new(child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Self { child, lines }
    }

    /// What it prints from here, up to the end of a line that holds `part`.
    #[track_caller]
    pub fn read_to(&self, part: &str) -> String {
        let mut text = String::new();
        while !text.contains(part) {
            let Ok(line) = self.lines.recv_timeout(PATIENCE) else {
                panic!("`{part}` never came after:\n{text}")
            };
            text += &(line + "\n");
        }
        text
    }

    /// The port and the path of the address on this computer that it prints.
    #[track_caller]
    pub fn address(&self) -> (u16, String) {
        let text = self.read_to(LOOPBACK);
        let rest = text.split_once(LOOPBACK).unwrap().1.trim_end();
        let (port, path) = rest.split_at(rest.find('/').unwrap());
        (port.parse().unwrap(), path.to_owned())
    }

    /// The number that it prints after these words.
    #[track_caller]
    pub fn port(&self, words: &str) -> u16 {
        let text = self.read_to(words);
        let rest = text.split_once(words).unwrap().1;
        rest.split(|next: char| !next.is_ascii_digit()).next().unwrap().parse().unwrap()
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// Sends these very bytes to a port of this computer. Gives the status and the body.
pub fn exchange(port: u16, request: &str) -> (u16, String) {
    let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.write_all(request.as_bytes()).unwrap();
    let mut reader = BufReader::new(stream);
    let lines = reader.by_ref().lines().map(|line| line.unwrap().to_lowercase());
    let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    let length = head.iter().find_map(|line| line.strip_prefix("content-length:")).unwrap();
    let mut body = vec![0; length.trim().parse().unwrap()];
    reader.read_exact(&mut body).unwrap();
    (head[0].split(' ').nth(1).unwrap().parse().unwrap(), String::from_utf8(body).unwrap())
}

/// A body that is not JSON comes back as a string. `Null` sends none.
pub fn call(port: u16, method: &str, path: &str, body: &Value) -> (u16, Value) {
    let body = if body.is_null() { String::new() } else { body.to_string() };
    let (status, text) = exchange(
        port,
        &format!(
            "{method} {path} HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\n\
             Content-Type: application/json\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        ),
    );
    (status, serde_json::from_str(&text).unwrap_or(Value::String(text)))
}
