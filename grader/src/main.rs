//! parsegrade marks the scanning and parsing homework of compiler courses.

mod form;

mod intake;

mod marking;

mod notation;

mod report;

mod results;

mod sheet;

fn main() {}
