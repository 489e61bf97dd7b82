//! A flag for each of [`Limit::ALL`], so that a new limit needs no code here.

use clap::builder::RangedU64ValueParser;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use fl_core::{Limit, Limits};

/// The limits that the command line sets. They win over those of a grammar file.
#[derive(Debug, Default)]
pub(crate) struct LimitFlags(pub(crate) Limits);

/// Parses a value from 1 to the limit's ceiling.
pub(crate) fn values_of(limit: Limit) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=limit.ceiling() as u64)
}

impl Args for LimitFlags {
    fn augment_args(command: Command) -> Command {
        command.args(Limit::ALL.iter().map(|&limit| {
            Arg::new(limit.name())
                .long(limit.flag().trim_start_matches('-').to_owned())
                .value_name("N")
                .value_parser(values_of(limit))
                .help(format!("The most {} [default: {}]", limit.unit(), limit.default_value()))
                .help_heading("Limits")
                .global(true)
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for LimitFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for &limit in Limit::ALL {
            if let Some(&value) = matches.get_one(limit.name()) {
                self.0.set(limit, value);
            }
        }
        Ok(())
    }
}
