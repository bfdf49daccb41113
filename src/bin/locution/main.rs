//! The `locution` command. Start at `commands.rs`.

fn main() -> std::process::ExitCode {
    locution::run_command_line()
}
