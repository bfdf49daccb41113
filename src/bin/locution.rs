//! The `locution` command. Its code is in the library, in `src/commands/`, so that the layers can stay private.

fn main() -> std::process::ExitCode {
    locution::run_command_line()
}
