//! The `xmlgram` command. Each subcommand has a module of its own.

mod commands;
mod shared;
mod web;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{
    commands::{
        canon, check, completions, conform, explain, fmt, generate, grammar, lsp, man, trace, tree,
    },
    shared::exit,
    web::{explore, site},
};

/// The XML specification made executable.
#[derive(Parser)]
#[command(version, after_help = exit::HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

// Setting up the options of every subcommand would be a good part of a small check.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Check that documents are well-formed, and with --valid that they are valid
    Check(check::Args),
    /// Lay out files anew, and change nothing but white space between elements and inside tags
    Fmt(fmt::Args),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp(lsp::Args),
    /// Print what the application sees, in the conformance suite's second canonical form
    Canon(canon::Args),
    /// Print the typed syntax tree
    Tree(tree::Args),
    /// Show how the grammar derives a text
    Trace(trace::Args),
    /// Explain a production, a constraint or a diagnostic code
    Explain(explain::Args),
    /// Print an edition's grammar, or how it differs from another's
    Grammar(grammar::Args),
    /// Make strings that match a production, or just fail to
    Generate(generate::Args),
    /// Run a test suite in the W3C index format
    Conform(conform::Args),
    /// Write one web page that explores a document
    Explore(explore::Args),
    /// Write the browsable grammar reference
    Site(site::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
    /// Print the manual page
    Man(man::Args),
}

fn main() -> ExitCode {
    exit::code(match shared::arguments::parse::<Cli>().command {
        Command::Check(args) => check::run(&args),
        Command::Fmt(args) => fmt::run(&args),
        Command::Lsp(args) => lsp::run(&args),
        Command::Canon(args) => canon::run(&args),
        Command::Tree(args) => tree::run(&args),
        Command::Trace(args) => trace::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Grammar(args) => grammar::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Conform(args) => conform::run(&args),
        Command::Explore(args) => explore::run(&args),
        Command::Site(args) => site::run(&args),
        Command::Completions(args) => completions::run(&args),
        Command::Man(args) => man::run(&args),
    })
}
