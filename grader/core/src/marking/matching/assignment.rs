//! The cheapest assignment of states, by shortest augmenting paths (Jonker and Volgenant).
//!
//! The exact search needs the dual prices too, which the Hungarian method of the crates at hand
//! keeps to itself.

use super::StateMap;
use super::costs::{Costs, Role};

const FORBIDDEN: i32 = i32::MAX / 4;

/// The matrix is square. Its rows are the student's states, then a stand-in for each of the key's
/// that goes missing. Its columns are the key's states, then a spare place for each student state.
pub(super) struct Assignment {
    pub(super) to_key: StateMap,
    pub(super) total: i32,
    row_prices: Vec<i32>,
    column_prices: Vec<i32>,
}

impl Assignment {
    /// The least by which giving a state this role raises the total.
    pub(super) fn penalty(&self, costs: &Costs, own: usize, role: Role) -> i32 {
        let column = match role {
            Role::Original(theirs) => theirs,
            Role::Extra | Role::Copy(_) => costs.key.len() + own,
        };
        costs.of(own, role) - self.row_prices[own] - self.column_prices[column]
    }

    /// The least by which leaving a state of the key unmatched raises the total.
    pub(super) fn penalty_if_missing(&self, costs: &Costs, theirs: usize) -> i32 {
        let row = costs.student.len() + theirs;
        costs.of_missing(theirs) - self.row_prices[row] - self.column_prices[theirs]
    }
}

pub(super) fn solve(costs: &Costs) -> Assignment {
    let (owns, keys) = (costs.student.len(), costs.key.len());
    let spare = |own| costs.spare_roles(own).min_by_key(|&role| costs.of(own, role));
    let spares: Vec<_> = (0..owns).map(|own| spare(own).unwrap_or(Role::Extra)).collect();
    let cost = |row: usize, column: usize| match (row.checked_sub(owns), column.checked_sub(keys)) {
        (None, None) => costs.of(row, Role::Original(column)),
        (None, Some(own)) if own == row => costs.of(row, spares[row]),
        (Some(theirs), None) if theirs == column => costs.of_missing(theirs),
        (Some(_), Some(_)) => 0,
        _ => FORBIDDEN,
    };
    let Optimum { holders, row_prices, column_prices } = cheapest(owns + keys, cost);
    let mut to_key: StateMap = spares.iter().map(|role| role.key_state()).collect();
    for (theirs, holder) in holders[..keys].iter().enumerate() {
        if let Some(own) = holder.filter(|&row| row < owns) {
            to_key[own] = Some(theirs);
        }
    }
    let total = row_prices.iter().chain(&column_prices).sum();
    Assignment { to_key, total, row_prices, column_prices }
}

/// Each row of a square matrix with a column of its own, at the least cost in all.
pub fn cheapest_pairs(size: usize, cost: impl Fn(usize, usize) -> i32) -> Vec<(usize, usize)> {
    cheapest(size, cost).holders.into_iter().flatten().zip(0..).collect()
}

struct Optimum {
    /// The row that holds each column.
    holders: Vec<Option<usize>>,
    /// No cost is below the sum of the prices of its row and its column.
    row_prices: Vec<i32>,
    column_prices: Vec<i32>,
}

fn cheapest(size: usize, cost: impl Fn(usize, usize) -> i32) -> Optimum {
    let mut holders: Vec<Option<usize>> = vec![None; size];
    let (mut row_prices, mut column_prices) = (vec![0; size], vec![0; size]);
    let (mut distances, mut came_from) = (vec![0; size], vec![None; size]);
    let mut is_reached = vec![false; size];
    for new in 0..size {
        distances.fill(i32::MAX);
        is_reached.fill(false);
        let (mut row, mut through, mut reach) = (new, None, 0);
        let mut end = loop {
            // Of equally near columns a free one is best, since it ends the path.
            let mut nearest = (i32::MAX, true, 0);
            for column in (0..size).filter(|&column| !is_reached[column]) {
                let distance = reach + cost(row, column) - row_prices[row] - column_prices[column];
                if distance < distances[column] {
                    (distances[column], came_from[column]) = (distance, through);
                }
                nearest = nearest.min((distances[column], holders[column].is_some(), column));
            }
            let column = nearest.2;
            reach = nearest.0;
            let Some(holder) = holders[column] else { break column };
            is_reached[column] = true;
            (row, through) = (holder, Some(column));
        };
        row_prices[new] += reach;
        for column in (0..size).filter(|&column| is_reached[column]) {
            column_prices[column] -= reach - distances[column];
            if let Some(holder) = holders[column] {
                row_prices[holder] += reach - distances[column];
            }
        }
        while let Some(previous) = came_from[end] {
            holders[end] = holders[previous];
            end = previous;
        }
        holders[end] = Some(new);
    }
    Optimum { holders, row_prices, column_prices }
}
