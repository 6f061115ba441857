//! The `xmlgram` command. Each subcommand has a module of its own.

mod canon;
mod check;
mod exit;
mod files;
mod reading;
mod report;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// The XML specification made executable.
#[derive(Parser)]
#[command(version, after_help = exit::HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check that documents are well-formed, and with --valid that they are valid
    Check(check::Args),
    /// Print what the application sees, in the conformance suite's second canonical form
    Canon(canon::Args),
}

fn main() -> ExitCode {
    exit::code(match Cli::parse().command {
        Command::Check(args) => check::run(&args),
        Command::Canon(args) => canon::run(&args),
    })
}
