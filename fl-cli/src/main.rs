//! The `fl` command.
//!
//! A command in [`commands`] gets its operands from [`input`], asks `fl-core`, and returns an
//! [`Answer`](output::Answer) or a [`Failure`](failure::Failure). Only [`output`] prints, so the
//! rules for `--json`, colour, pipes and exit status hold for every command.

mod commands;
mod context;
mod failure;
mod help;
mod input;
mod limit_flags;
mod machines;
mod output;
mod picture;

use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, FromArgMatches, Parser, ValueEnum};

use crate::commands::Command;
use crate::context::Context;
use crate::limit_flags::LimitFlags;

/// A grammar analyzer and parser generator
#[derive(Debug, Parser)]
#[command(name = "fl", version)]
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
    /// Fit tables into this many characters, or with 0 never [default: COLUMNS, or the terminal's width]
    #[arg(long, global = true, value_name = "N", display_order = 101)]
    width: Option<usize>,
    #[command(flatten)]
    reading: input::ReadOptions,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 101)]
    color: ColorChoice,
    #[command(flatten)]
    limits: LimitFlags,
}

/// The whole command line, with its help.
fn command() -> clap::Command {
    help::with_examples(Cli::command())
}

/// The value of `--color`, for help and usage errors, which are printed before the flags are all read.
fn early_color() -> Option<ColorChoice> {
    let args = std::env::args_os().map(|arg| arg.to_string_lossy().into_owned());
    let args: Vec<_> = args.take_while(|arg| arg != "--").collect();
    let value = args.windows(2).find_map(|pair| match &*pair[0] {
        "--color" => Some(&*pair[1]),
        _ => pair[1].strip_prefix("--color="),
    });
    ColorChoice::from_str(value?, false).ok()
}

fn main() -> ExitCode {
    let matches = command().color(early_color().unwrap_or_default()).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    output::set_color(cli.color);
    let mut cx = Context {
        limits: cli.limits.0,
        json: cli.json,
        steps: cli.steps,
        format: cli.format,
        width: cli.width,
        reading: cli.reading,
        ..Context::default()
    };
    let result = cx
        .format
        .check(cli.json, &cli.command)
        .and_then(|()| output::progress::with_spinner(|| cli.command.run(&mut cx)));
    output::finish(cx, result).into()
}
