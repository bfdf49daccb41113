//! Locution's command line: one file for each command.

mod copy;
mod frames;
mod import;
mod learn;
mod options;
mod phonemes;
mod plot;
mod report;
mod rules;
mod say;
mod sing;
mod text;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Speaks and sings by rule, through formant resonators
#[derive(Parser)]
#[command(version)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Speak every line of a text into a WAV file
    Say(say::Say),
    /// Sing a text to the notes of a MIDI file, or all the parts of a score
    Sing(sing::Sing),
    /// Turn one part of a score, a karaoke file or a synthesizer's project into a script and a MIDI file
    Import(import::Import),
    /// Print each phrase as ARPAbet
    Phonemes(phonemes::Phonemes),
    /// Print the control frames as CSV, a row every 10 ms
    Frames(frames::Frames),
    /// Check rule files, and see what rules do
    #[command(subcommand)]
    Rules(rules::Rules),
    /// Draw a spectrogram with the formant tracks, the pitch and the phonemes
    Plot(plot::PlotCommand),
    /// Analyse a recording of a voice into control frames, and play them
    Copy(copy::CopyCommand),
    /// Learn rules from labelled recordings, or search a table for polynomials
    Learn(learn::Learn),
}

/// Runs the `locution` command on this process's arguments.
pub fn run_command_line() -> ExitCode {
    let outcome = match CommandLine::parse().command {
        Command::Say(command) => command.run(),
        Command::Sing(command) => command.run(),
        Command::Import(command) => command.run(),
        Command::Phonemes(command) => command.run(),
        Command::Frames(command) => command.run(),
        Command::Rules(command) => command.run(),
        Command::Plot(command) => command.run(),
        Command::Copy(command) => command.run(),
        Command::Learn(command) => command.run(),
    };
    report::exit_code(outcome)
}
