//! The project's own commands, run as `cargo xtask COMMAND`.

mod bench;
mod bundle;
mod cross;
mod dictionary;
mod dist;
mod homographs;
mod install;
mod macos;
mod notices;
mod target;
mod windows;
mod workspace;

use anyhow::{Context, Result, bail};

use bundle::Options;
use target::Target;

const USAGE: &str = "\
usage: cargo xtask COMMAND [--debug] [--standalone] [--target TRIPLE]

  bundle      Build Locution.vst3 and Locution.clap in target/bundled
  install     Bundle, then copy both to the plugin folders
  dist        Pack the bundles, the command line, the manual and all licences in target/dist
  lint        Run clippy for a target
  test        Run the tests for Windows under Wine, or the engine's for ARM64 under qemu-user.
              What follows `--` is given to `cargo test`
  bench       Measure speed and memory beside espeak-ng, on Linux
  dictionary  Rebuild data/dictionary from CMUdict
  homographs  Rebuild data/homographs, given the folders of the training sentences and of WordNet

  --debug       Use the dev profile, which aborts if the audio thread allocates
  --standalone  Also build the application that needs no host
  --target      Another system: x86_64-pc-windows-gnu, aarch64-unknown-linux-gnu, universal-apple-darwin, …";

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let mut command = arguments.next().unwrap_or_default();
    if command == "homographs" {
        return homographs::run(&arguments.collect::<Vec<_>>());
    }
    let mut options = Options::default();
    while let Some(argument) = arguments.next().filter(|argument| argument != "--") {
        match argument.as_str() {
            "--debug" => options.debug = true,
            "--standalone" => options.standalone = true,
            "--target" => options.target = Target::named(&arguments.next().context("`--target` needs a triple")?)?,
            joined if joined.starts_with("--target=") => options.target = Target::named(&joined["--target=".len()..])?,
            "--help" | "-h" => command = "help".into(),
            // What other plugins' bundlers are given. It is the default here.
            workspace::PACKAGE | "--release" => {}
            _ => bail!("there is no option `{argument}`\n\n{USAGE}"),
        }
    }
    match command.as_str() {
        "bundle" => bundle::build(&options).map(drop),
        "install" => install::run(&options),
        "lint" => cross::lint(&options.target),
        "test" => cross::test(&options.target, &arguments.collect::<Vec<_>>()),
        "dist" => dist::run(&options),
        "bench" => bench::run(&options),
        "dictionary" => dictionary::run(),
        "" | "help" | "--help" | "-h" => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("there is no command `{command}`\n\n{USAGE}"),
    }
}
