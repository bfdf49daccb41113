//! The built plugin in a real CLAP host. In the dev profile it aborts if its audio thread allocates or frees.

mod extensions;
#[path = "../../src/player/tests/measure.rs"]
mod measure;
mod notes;
mod parameters;
mod released;
mod safety;
mod sequencer;
mod soak;
mod song;
mod speech;
mod state;
mod talk_box;

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::sync::LazyLock;

use clap_host::{Instance, Library};
use serde_json::Value;

const RATE: f64 = 48000.0;
const SENTENCE: &str = "The small red boat drifts past the old stone bridge.";

/// Cargo builds the library beside the test's own program.
static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    Library::load(&std::env::current_exe().unwrap().with_file_name(format!("{DLL_PREFIX}locution{DLL_SUFFIX}")))
});

/// A running instance, with a script and parameter values restored before it was activated.
fn start_at(sample_rate: f64, script: &str, values: Value) -> Instance {
    let mut control = LIBRARY.create();
    control.load(script, &values);
    Instance::activate(control, sample_rate)
}

fn start(script: &str, values: Value) -> Instance {
    start_at(RATE, script, values)
}
