//! `tessera`: runs programs on the library, and saves or checks what they draw.

mod album;
mod capture;
mod clock;
mod deliver;
mod diagnostics;
mod difference;
mod failure;
mod files;
mod golden;
mod info;
mod inspect;
mod library;
mod messages;
mod options;
mod pages;
mod picture;
mod program;
mod report;
mod run;
mod scratch;
mod why;
mod xvfb;

use clap::Parser;
use failure::Result;
use program::Ending;
use std::io::Write;

/// OpenGL on the CPU.
#[derive(Parser)]
#[command(name = "tessera", version, after_help = options::EXAMPLES)]
enum Command {
    /// Run a program on Tessera, with a private X server if there is no DISPLAY
    Run(Box<options::Options>),
    /// Print the version, SIMD level, threads and extensions
    Info,
}

/// Standard output is left to the program.
fn say(message: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "tessera: {message}");
}

fn main() {
    let outcome = match Command::parse() {
        Command::Run(options) => run::run(&options),
        Command::Info => info::print().map(|()| Ending::SUCCESS),
    };
    let ending = outcome.unwrap_or_else(|failure| {
        say(failure.message);
        Ending::Status(failure.status)
    });
    ending.end_likewise()
}
