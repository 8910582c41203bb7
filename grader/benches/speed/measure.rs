//! Times processes, watches their memory, and prints the verdicts.

use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fmt, fs, thread};

use anyhow::{Context, Result, ensure};

#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    /// The peak of resident memory, where the system tells it.
    pub megabytes: Option<f64>,
}

impl Cost {
    /// The median time, with the highest peak.
    pub fn typical(costs: &[Self]) -> Self {
        let peaks = costs.iter().filter_map(|cost| cost.megabytes);
        let time = median(costs.iter().map(|cost| cost.time).collect());
        Self { time, megabytes: peaks.reduce(f64::max) }
    }

    pub fn over(self, other: Self) -> f64 {
        self.time.div_duration_f64(other.time)
    }
}

impl From<Duration> for Cost {
    fn from(time: Duration) -> Self {
        Self { time, megabytes: None }
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:.1} ms", self.time.as_secs_f64() * 1e3)?;
        self.megabytes.map_or(Ok(()), |peak| write!(formatter, ", peak {peak:.0} MB"))
    }
}

pub fn median(mut times: Vec<Duration>) -> Duration {
    times.sort();
    times[times.len() / 2]
}

pub fn parsegrade(folder: &Path, words: &[&str]) -> Command {
    command(env!("CARGO_BIN_EXE_parsegrade"), folder, words)
}

pub fn command(program: &str, folder: &Path, words: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).args(words).env("LC_ALL", "C");
    command
}

pub fn is_installed(program: &str) -> bool {
    Command::new(program).arg("--version").output().is_ok()
}

/// Has earlier files written to disk, where the system can, so that no run pays for another's.
pub fn settle() {
    _ = Command::new("sync").status();
}

/// Runs a process from start to end. It must end with this status.
pub fn run(mut command: Command, status: i32) -> Result<(Cost, Output)> {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let start = Instant::now();
    let child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    let (id, (running, ended)) = (child.id(), mpsc::channel::<()>());
    let watcher = thread::spawn(move || {
        let mut peak = None;
        let pause =
            || (start.elapsed() / 50).clamp(Duration::from_micros(200), Duration::from_millis(10));
        while ended.recv_timeout(pause()) == Err(RecvTimeoutError::Timeout) {
            peak = peak_so_far(id).or(peak);
        }
        peak
    });
    let output = child.wait_with_output()?;
    let time = start.elapsed();
    drop(running);
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.code() == Some(status), "{command:?}: {}\n{errors}", output.status);
    Ok((Cost { time, megabytes: watcher.join().ok().flatten() }, output))
}

/// Linux's high-water mark of a living process.
fn peak_so_far(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: f64 = line.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}

pub fn figure(what: &str, cost: Cost) {
    println!("   {what:<44}{cost}");
}

pub fn at_most(what: &str, ratio: f64, target: f64) {
    verdict(what, ratio, &format!("at most {target:.2}"), ratio <= target);
}

pub fn at_least(what: &str, ratio: f64, target: f64) {
    verdict(what, ratio, &format!("at least {target:.2}"), ratio >= target);
}

fn verdict(what: &str, ratio: f64, target: &str, is_met: bool) {
    println!("   {what:<44}{ratio:.2}, target {target}: {}", if is_met { "met" } else { "MISSED" });
}
