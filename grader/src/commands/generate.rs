//! `parsegrade generate`

use std::process::ExitCode;

use anyhow::{Result, anyhow};
use clap::Args;

use crate::individual::{Order, Span, Wish};

/// Find a small grammar to order, and print an exercise on it
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade generate --class \"SLR but not LR(0)\" --states 8-12 > exercises/hw4.toml
  parsegrade generate --class ll1 --nullable 2 --trace-length 15 --seed 7

The same options always give the same exercise; another --seed gives another.")]
pub struct Arguments {
    /// Any number or word
    #[arg(long, default_value = "1")]
    seed: String,
    /// Classes to be in or, after "not", to stay out of: ll1 to ll9, lr0, slr, lalr, lr1, operator,
    /// operator-precedence, simple-precedence, weak-precedence, left-recursive [default: lr1]
    #[arg(long, value_name = "CLASSES")]
    class: Vec<String>,
    /// The number of LR(0) states, or of LR(1) states if the table is canonical
    #[arg(long, value_name = "N|LOW-HIGH")]
    states: Option<Span>,
    /// The number of nullable nonterminals
    #[arg(long, value_name = "N|LOW-HIGH")]
    nullable: Option<Span>,
    /// The number of steps in the trace, with the last
    #[arg(long, value_name = "N|LOW-HIGH")]
    trace_length: Option<Span>,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let Arguments { seed, class, states, nullable, trace_length } = arguments;
    let classes = Wish::read_all(&class.join(",")).map_err(|cause| anyhow!("--class: {cause}"))?;
    let (states, nullable, trace_length) = (*states, *nullable, *trace_length);
    let order = Order { seed: seed.clone(), classes, states, nullable, trace_length };
    super::print(&order.fill().map_err(anyhow::Error::msg)?)?;
    Ok(ExitCode::SUCCESS)
}
