//! Measures the built plugin and command line, beside eSpeak NG and a baseline build.
//! `cargo xtask bench` builds and runs it.
//!
//! Times are CPU time unless they say otherwise, so that other work on the machine counts for little.

#[cfg(target_os = "linux")]
mod command_line;
#[cfg(target_os = "linux")]
mod meter;
#[cfg(target_os = "linux")]
mod plugin;

#[cfg(target_os = "linux")]
fn main() {
    /// Fifty sentences.
    const SCRIPT: &str = include_str!("../script.txt");

    let paths: Vec<std::path::PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    if let [flag, plugin] = &paths[..]
        && flag.as_os_str() == plugin::FIRST_INSTANCE_FLAG
    {
        return println!("{}", plugin::first_instance_ms(plugin, SCRIPT));
    }
    let [plugin, command_line, old_plugin, old_command_line] = &paths[..] else {
        panic!("usage: speed PLUGIN.clap COMMAND_LINE BASELINE_PLUGIN BASELINE_COMMAND_LINE")
    };
    println!("| Figure | This build | Baseline | Ratio |\n|---|---|---|---|");
    // First, while this process is small: a child's peak memory starts from its parent's.
    command_line::measure([command_line, old_command_line], SCRIPT);
    plugin::measure([plugin, old_plugin], SCRIPT);
}

#[cfg(not(target_os = "linux"))]
fn main() {
    panic!("the benchmark reads Linux's counts of time and memory");
}
