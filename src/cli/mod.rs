//! The command line: a thin layer over the library. This module is no part of the stable interface.

mod batch;
#[cfg(feature = "engine")]
mod commands;
mod destination;
mod files;
mod folder;
#[cfg(feature = "engine")]
mod job;
mod mistyped;
mod options;
mod output;
#[cfg(feature = "python")]
mod python;
#[cfg(feature = "engine")]
mod renamed;
#[cfg(feature = "engine")]
mod request;
#[cfg(unix)]
mod signals;
mod table;
mod verify;
mod writer;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::error::{Result, with_flags};
use crate::status::Status;

#[derive(Parser)]
#[command(
    name = "sl2red",
    version,
    about = "Reduces binary forms and their relatives under SL2, and proves its answers",
    after_help = "Exit codes: 0 done, proved or equivalent; 1 refuted, not equivalent or an invalid \
        certificate; 2 bad input or usage; 3 undecided, or a limit was reached. A batch exits with \
        the highest, but `verify` with 1 if any certificate is invalid.\n\nEach command's --help has examples.",
    max_term_width = 100
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[cfg(feature = "engine")]
    #[command(flatten)]
    Engine(Box<commands::Command>),
    Verify(verify::Arguments),
    /// Print a script of completions for a shell
    #[command(after_help = "Example:\n  sl2red completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command named by the program's arguments.
pub fn main() -> ExitCode {
    let (program, words) = (Arguments::command(), Vec::from_iter(std::env::args_os()));
    if let Some(refusal) = mistyped::refusal(&program, &words) {
        refusal.exit();
    }
    let arguments = Arguments::from_arg_matches_mut(&mut program.get_matches_from(words));
    let status =
        run(arguments.unwrap_or_else(|refusal| refusal.exit()).command).unwrap_or_else(|error| {
            output::complain(&with_flags(&format!("error: {error}\n")));
            Status::from(&error)
        });
    ExitCode::from(status as u8)
}

fn run(command: Command) -> Result<Status> {
    match command {
        #[cfg(feature = "engine")]
        Command::Engine(command) => command.request().and_then(|(job, request)| job.run(&request)),
        Command::Verify(arguments) => arguments.run(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "sl2red", &mut script);
            std::io::stdout()
                .write_all(&script)
                .map_err(|why| destination::cannot_write("the output", &why))?;
            Ok(Status::Done)
        }
    }
}
