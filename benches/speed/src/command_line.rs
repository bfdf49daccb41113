//! `locution say` beside eSpeak NG, each from a text file to a WAV file.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::meter::{Both, Usage, compare, percentile, report, usage_of};

const TIMES_LONGER: usize = 10;
/// A shared machine's speed drifts by a third within seconds, so runs are compared only within their round.
const ROUNDS: usize = 15;

#[derive(Clone, Copy)]
struct Run {
    usage: Usage,
    audio_seconds: f64,
}

impl Run {
    fn speed(&self) -> f64 {
        self.audio_seconds / self.usage.cpu_seconds
    }
}

pub fn measure(builds: Both<&Path>, script: &str) {
    let scratch = tempfile::tempdir().unwrap();
    let [short, long, wav] = ["short.txt", "long.txt", "out.wav"].map(|name| scratch.path().join(name));
    fs::write(&short, script).unwrap();
    fs::write(&long, script.repeat(TIMES_LONGER)).unwrap();
    let run = |command: &mut Command, text: &Path| {
        let usage = usage_of(command.arg(&wav).arg("-f").arg(text));
        let audio = hound::WavReader::open(&wav).unwrap();
        fs::remove_file(&wav).unwrap();
        Run { usage, audio_seconds: f64::from(audio.duration()) / f64::from(audio.spec().sample_rate) }
    };

    let say =
        |build: &Path, model: &str, text: &Path| run(Command::new(build).args(["say", "--model", model, "-o"]), text);
    // In turn, so that all meet the same conditions.
    let round = |_| {
        [
            say(builds[0], "natural", &short),
            say(builds[0], "natural", &long),
            say(builds[0], "modern", &long),
            say(builds[1], "modern", &long),
            run(Command::new("espeak-ng").args(["-v", "en-us", "-w"]), &long),
        ]
    };
    let rounds: [_; ROUNDS] = std::array::from_fn(round);
    let median = |figure: &dyn Fn(&[Run; 5]) -> f64| percentile(rounds.iter().map(figure).collect(), 50.0);
    let espeak = median(&|[.., espeak]| espeak.speed());
    let natural = median(&|[_, natural, .., espeak]| natural.speed() / espeak.speed());
    let modern = median(&|[_, _, modern, _, espeak]| modern.speed() / espeak.speed());
    let baseline = median(&|[.., baseline, espeak]| baseline.speed() / espeak.speed());

    report("eSpeak NG at 22 kHz, audio seconds per CPU second", format!("{espeak:.0}"));
    compare("`say` at 48 kHz, times as fast as eSpeak NG", [natural, baseline], "");
    compare("The same with `modern`", [modern, baseline], "");
    let growth = median(&|[short, long, ..]| long.usage.cpu_seconds / short.usage.cpu_seconds);
    report("`say`, time for ten times the text", format!("{growth:.1} times"));
    let [short, long, ..] = rounds[0];
    report(
        "`say`, peak memory for 50 lines and for 500",
        format!("{:.1} MB, {:.1} MB", short.usage.peak_megabytes, long.usage.peak_megabytes),
    );
}
