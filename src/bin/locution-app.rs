//! Locution as an application, with the plugin's own window.

fn main() -> std::process::ExitCode {
    locution::run_application()
}
