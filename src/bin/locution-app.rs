//! Locution as an application, with the plugin's own window.

use std::process::ExitCode;

fn main() -> ExitCode {
    if nice_plug::nice_export_standalone::<locution::plugin::Locution>() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
