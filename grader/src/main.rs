//! parsegrade marks the scanning and parsing homework of compiler courses.

mod commands;

mod course;

mod exercise;

mod form;

mod grading;

mod individual;

mod intake;

mod kinds;

mod lint;

mod marking;

mod notation;

mod report;

mod results;

mod sheet;

mod worksheet;

#[cfg(test)]
mod tests;

fn main() -> std::process::ExitCode {
    commands::run()
}
