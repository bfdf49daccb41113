//! A folder to run the binary in.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use hound::{SampleFormat, WavReader, WavSpec};
use tempfile::TempDir;

pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names in a folder, in order.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn run(&self, arguments: &[&str], input: &[u8]) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_locution"));
        command.args(arguments).current_dir(&self.0);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap()
    }

    /// Runs a line of shell, in which `$0` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Output {
        Command::new("sh").args(["-c", line, env!("CARGO_BIN_EXE_locution")]).current_dir(&self.0).output().unwrap()
    }

    /// Runs a command that should succeed, and returns its standard output and its standard error.
    pub fn succeed(&self, arguments: &[&str]) -> (String, String) {
        let Output { status, stdout, stderr } = self.run(arguments, b"");
        let stderr = String::from_utf8(stderr).unwrap();
        assert!(status.success(), "{arguments:?} failed: {stderr}");
        (String::from_utf8(stdout).unwrap(), stderr)
    }

    /// Runs a command that should fail with no panic and no output, and returns its standard error.
    pub fn fail(&self, arguments: &[&str]) -> String {
        let Output { status, stdout, stderr } = self.run(arguments, b"");
        let stderr = String::from_utf8(stderr).unwrap();
        assert!(matches!(status.code(), Some(1 | 2)) && stdout.is_empty(), "{arguments:?} gave {status}: {stderr}");
        stderr
    }

    /// A WAV file's format, and its samples with full scale at 1.
    pub fn wav(&self, name: &str) -> (WavSpec, Vec<f32>) {
        let mut reader = WavReader::open(self.path(name)).unwrap();
        let spec = reader.spec();
        let full_scale = (1_u64 << (spec.bits_per_sample - 1)) as f32;
        let samples = match spec.sample_format {
            SampleFormat::Float => reader.samples().map(Result::unwrap).collect(),
            SampleFormat::Int => reader.samples::<i32>().map(|sample| sample.unwrap() as f32 / full_scale).collect(),
        };
        (spec, samples)
    }
}
