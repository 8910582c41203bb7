//! `parsegrade completions`

use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, Command};
use clap_complete::Shell;

/// Print a script that completes commands and options in a shell
#[derive(Args)]
#[command(after_help = "Examples:
  parsegrade completions bash > ~/.local/share/bash-completion/completions/parsegrade
  parsegrade completions zsh > ~/.zfunc/_parsegrade
  parsegrade completions fish > ~/.config/fish/completions/parsegrade.fish
  parsegrade completions powershell >> $PROFILE")]
pub struct Arguments {
    /// The shell that will load the script
    shell: Shell,
}

pub fn run(arguments: &Arguments, mut command_line: Command) -> Result<ExitCode> {
    let (name, mut script) = (command_line.get_name().to_owned(), Vec::new());
    clap_complete::generate(arguments.shell, &mut command_line, name, &mut script);
    super::print(&String::from_utf8(script)?)?;
    Ok(ExitCode::SUCCESS)
}
