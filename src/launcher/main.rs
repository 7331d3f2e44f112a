//! `tessera`: runs programs on the library, and saves or checks what they draw.

mod capture;
mod diagnostics;
mod golden;
mod info;
mod library;
mod picture;
mod program;
mod run;
mod scratch;
mod xvfb;

use clap::Parser;
use program::Ending;
use std::io::Write;

/// OpenGL on the CPU.
#[derive(Parser)]
#[command(name = "tessera", version)]
enum Command {
    /// Run a program on Tessera, with a private X server if there is no DISPLAY
    Run(run::Options),
    /// Print the version, SIMD level, threads and extensions
    Info,
}

/// Why the launcher gave up: one line for the user, and the exit status.
#[derive(Debug)]
struct Failure {
    message: String,
    status: u8,
}

type Result<T = ()> = std::result::Result<T, Failure>;

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self { message, status: 125 }
    }
}

/// Standard output is left to the program.
fn say(message: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "tessera: {message}");
}

fn main() {
    let outcome = match Command::parse() {
        Command::Run(options) => run::run(&options),
        Command::Info => info::print().map(|()| Ending::Status(0)),
    };
    let ending = outcome.unwrap_or_else(|failure| {
        say(failure.message);
        Ending::Status(failure.status)
    });
    ending.end_likewise()
}
