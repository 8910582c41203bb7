//! Tables whose rows and columns have fixed names.

mod problem;
mod reading;
mod report;
mod tabular;

pub use problem::TableProblem;
pub use tabular::{
    Answer, Coordinates, Diagnosis, Difference, Given, KeyCell, Reworked, TableBelief, TableKey,
    Tabular, Walk,
};
