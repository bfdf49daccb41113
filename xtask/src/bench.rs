//! Runs the benchmark on the very files that users get.

use anyhow::Result;

use crate::bundle::{self, Options};
use crate::workspace;

pub fn run(options: &Options) -> Result<()> {
    let built = bundle::build(options)?;
    let mut cargo = workspace::cargo();
    cargo.args(["run", "--package", "speed"]).args(options.profile_flag());
    workspace::run(cargo.arg("--").args([built.clap, built.command_line]))
}
