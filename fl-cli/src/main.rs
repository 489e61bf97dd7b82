//! The `fl` command.
//!
//! A command in [`commands`] gets its operands from [`input`], asks `fl-core`, and returns an
//! [`Answer`](output::Answer) or a [`Failure`](failure::Failure). Only [`output`] prints, so the
//! rules for `--json`, colour, pipes and exit status hold for every command.

mod commands;
mod context;
mod failure;
mod input;
mod limit_flags;
mod machines;
mod output;
mod picture;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::context::Context;
use crate::limit_flags::LimitFlags;

const AFTER_HELP: &str = "\
Examples:
  fl check json.fl                     Is the grammar accepted, and with what lookahead?
  fl parse json.fl --text '[1, 2]'     Print the tree of an input
  fl show first json.fl -k 2           Print the FIRST sets
  fl gen json.fl -o src/json.rs        Write the parser

Exit status: 0 yes or done, 1 no, 2 bad usage or unreadable input, 3 undecided within a limit.";

/// A grammar analyzer and parser generator
#[derive(Debug, Parser)]
#[command(name = "fl", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print the result as one JSON object
    #[arg(long, global = true, display_order = 100)]
    json: bool,
    /// Show the working, step by step
    #[arg(long, global = true, display_order = 100)]
    steps: bool,
    /// How to print tables and text
    #[arg(long, global = true, default_value = "text", display_order = 100)]
    format: output::Format,
    #[command(flatten)]
    reading: input::ReadOptions,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 101)]
    color: clap::ColorChoice,
    #[command(flatten)]
    limits: LimitFlags,
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    output::set_color(cli.color);
    let mut cx = Context {
        limits: cli.limits.0,
        json: cli.json,
        steps: cli.steps,
        format: cli.format,
        reading: cli.reading,
        ..Context::default()
    };
    let result = cx
        .format
        .check(cli.json, &cli.command)
        .and_then(|()| output::progress::with_spinner(|| cli.command.run(&mut cx)));
    output::finish(cx, result).into()
}
