//! The CLAP bundle in a host. The host's and the framework's share of each block is counted too.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use clap_host::{Instance, Library, Message, Song, framed, parameter_number};
use serde_json::{Value, json};

use crate::meter::{
    Both, REPEATS, compare, cpu_seconds, least, percentile, report, resident_megabytes, thread_seconds,
};

const RATE: f64 = 48000.0;
const BLOCK: usize = 64;
const LARGE_BLOCK: usize = 512;
const VOICES: u8 = 16;
const SINGERS: u8 = 8;
const LOWEST_KEY: u8 = 45;
const SECONDS: f64 = 10.0;
const FURTHER_INSTANCES: usize = 8;
const FIRST_INSTANCES: usize = 15;
/// Makes this program time a first instance, and nothing else.
pub const FIRST_INSTANCE_FLAG: &str = "--first-instance";

/// Every parameter of both builds that has no steps.
const CONTINUOUS: [&str; 13] = [
    "pitch",
    "rate",
    "intonation",
    "formant",
    "breath",
    "effort",
    "vibrato_depth",
    "vibrato_rate",
    "glide",
    "position",
    "gain",
    "spread",
    "dynamics",
];

pub fn measure(paths: Both<&Path>, script: &str) {
    first_instances(paths);
    let libraries = paths.map(Library::load);
    starting(&libraries, script);
    let both = |voices, singers, mode| libraries.each_ref().map(|it| sounding(it, script, voices, singers, mode));
    let percent = |shares: Both<f64>| shares.map(|share| 100.0 * share);

    for (mode, doing) in [("speak", "speaking"), ("sing", "singing")] {
        let shares = least(&mut both(VOICES, 1, mode), |instance| share_once(instance, BLOCK, BLOCK));
        compare(&format!("16 voices {doing} in blocks of 64, share of one core"), percent(shares), "%");
        let shares = least(&mut libraries.each_ref(), |it| slow_block(&mut sounding(it, script, VOICES, 1, mode)));
        compare("Their 99.9th-percentile block with everything automated, share of its deadline", percent(shares), "%");
        let shares = least(&mut both(VOICES, SINGERS, mode), |instance| share_once(instance, BLOCK, BLOCK));
        compare(&format!("The whole choir {doing}, 16 voices of 8 singers"), percent(shares), "%");
    }
    let seconds = least(&mut both(1, 1, "speak"), |instance| keystroke_seconds(instance, script));
    compare("From a keystroke in a 50-line script to its program", seconds.map(|seconds| 1000.0 * seconds), " ms");

    let [mut voice, mut silent] = [(); 2].map(|()| sounding(&libraries[0], script, 1, 1, "speak"));
    silent.audio.play(&[(0.0, Message::Off(LOWEST_KEY))], 10.0);
    for block in [BLOCK, LARGE_BLOCK] {
        let [silent, voice, host] = shares_in_turn(&mut silent, &mut voice, block).map(|share| 100.0 * share);
        report(
            &format!("A silent instance against one voice, in blocks of {block}"),
            format!(
                "{:.1}% ({silent:.4}% of a core against {voice:.3}%); {:.1}% less the host's {host:.4}%",
                100.0 * silent / voice,
                100.0 * (silent - host) / (voice - host)
            ),
        );
    }
}

fn sounding(library: &Library, script: &str, voices: u8, singers: u8, mode: &str) -> Instance {
    let mut instance =
        start(library, script, &json!({"voices": voices, "unison": singers, "mode": mode, "loop": true}));
    // Spread out in speech, so that the voices are on different phonemes.
    let gap = if mode == "speak" { 0.05 } else { 0.0 };
    let notes: Vec<_> = (0..voices).map(|voice| (gap * f64::from(voice), Message::On(LOWEST_KEY + voice))).collect();
    assert!(instance.audio.play(&notes, 1.0).iter().any(|sample| sample.abs() > 0.01), "the plugin is silent");
    instance
}

fn start(library: &Library, script: &str, values: &Value) -> Instance {
    let mut control = library.create();
    control.load(script, values);
    let mut instance = Instance::activate(control, RATE);
    instance.audio.song = Some(Song { beat: 0.0, tempo: 120.0 });
    instance.audio.process(BLOCK);
    instance
}

/// The milliseconds that pass until the end of the first block, in a process that has made no instance before.
pub fn first_instance_ms(path: &Path, script: &str) -> f64 {
    let (library, began) = (Library::load(path), Instant::now());
    let _instance = start(&library, script, &json!({}));
    1000.0 * began.elapsed().as_secs_f64()
}

fn first_instances(paths: Both<&Path>) {
    let in_own_process = |path: &Path| -> f64 {
        let output = Command::new(std::env::current_exe().unwrap()).arg(FIRST_INSTANCE_FLAG).arg(path).output();
        String::from_utf8(output.unwrap().stdout).unwrap().trim().parse().unwrap()
    };
    let rounds = [(); FIRST_INSTANCES].map(|()| paths.map(in_own_process));
    let medians = [0, 1].map(|build| percentile(rounds.iter().map(|round| round[build]).collect(), 50.0));
    compare("The first instance, which also reads the rules, time elapsed", medians, " ms");
}

/// Reports the time and the memory that further instances take, up to the end of their first block.
fn starting(libraries: &Both<Library>, script: &str) {
    // All are kept, so that none is given memory that another has freed.
    let mut instances = Vec::new();
    let mut add = |library| {
        let began = Instant::now();
        let cpu = cpu_seconds(|| instances.push(start(library, script, &json!({}))));
        [began.elapsed().as_secs_f64(), cpu].map(|seconds| 1000.0 * seconds)
    };
    let megabytes = libraries.each_ref().map(|library| {
        add(library);
        let before = resident_megabytes();
        (0..FURTHER_INSTANCES).for_each(|_| _ = add(library));
        (resident_megabytes() - before) / FURTHER_INSTANCES as f64
    });
    // In turn, so that both meet the same conditions.
    let rounds: Vec<_> = (0..FURTHER_INSTANCES).map(|_| libraries.each_ref().map(&mut add)).collect();
    let [elapsed, cpu] = [0, 1]
        .map(|clock| [0, 1].map(|build| percentile(rounds.iter().map(|round| round[build][clock]).collect(), 50.0)));
    compare("Creating a further instance and restoring a 50-line script, time elapsed", elapsed, " ms");
    compare("The same, CPU time on all threads", cpu, " ms");
    compare("Memory for each further instance with that script", megabytes, " MB");
}

fn blocks_of(samples: usize) -> usize {
    (SECONDS * RATE) as usize / samples
}

/// The share of a core that blocks of some samples take, when they come as often as those of `block` samples.
fn share_once(instance: &mut Instance, samples: usize, block: usize) -> f64 {
    thread_seconds(|| (0..blocks_of(block)).for_each(|_| _ = instance.audio.process(samples))) / SECONDS
}

/// The shares of a silent instance, of a sounding one, and of empty blocks, which cost what the host and the
/// framework spend on any call.
fn shares_in_turn(silent: &mut Instance, voice: &mut Instance, block: usize) -> [f64; 3] {
    (0..REPEATS).fold([f64::INFINITY; 3], |[least_silent, least_voice, least_host], _| {
        [
            least_silent.min(share_once(silent, block, block)),
            least_voice.min(share_once(voice, block, block)),
            least_host.min(share_once(silent, 0, block)),
        ]
    })
}

/// Every continuous parameter and the pitch wheel move in every block, each at its own sample. Ten times a
/// second a key is struck again, and once a second the phrase changes.
fn slow_block(instance: &mut Instance) -> f64 {
    let per_second = RATE as usize / BLOCK;
    let time_block = |index: usize| {
        let audio = &mut instance.audio;
        let wave = |lane: usize| 0.5 + 0.4 * (index as f64 / per_second as f64 * (1.0 + lane as f64)).sin();
        if index.is_multiple_of(per_second) {
            audio
                .send(0, Message::Parameter { number: parameter_number("phrase"), value: (index / per_second) as f64 });
        }
        if index.is_multiple_of(per_second / 10) {
            let key = LOWEST_KEY + (index / (per_second / 10) % usize::from(VOICES)) as u8;
            audio.send(0, Message::Off(key));
            audio.send(0, Message::On(key));
        }
        audio.send(0, Message::Midi([0xE0, 0, (127.0 * wave(0)) as u8]));
        for (lane, id) in CONTINUOUS.into_iter().enumerate() {
            let message = Message::Parameter { number: parameter_number(id), value: wave(lane) };
            audio.send(lane * BLOCK / CONTINUOUS.len(), message);
        }
        thread_seconds(|| _ = audio.process(BLOCK))
    };
    percentile((0..blocks_of(BLOCK)).map(time_block).collect(), 99.9) * RATE / BLOCK as f64
}

/// The median while a sentence is typed into the middle of the script. Each text arrives as a restored state,
/// which takes the same way through the compiler as one from the window.
fn keystroke_seconds(instance: &mut Instance, script: &str) -> f64 {
    const TYPED: &str = "And then we all went down to the sea again.";
    let mut lines: Vec<&str> = script.lines().collect();
    let middle = lines.len() / 2;
    let keystroke = |length: usize| {
        lines[middle] = &TYPED[..length];
        let state = framed(instance.control.edited("script", &lines.join("\n"), &json!({})).to_string().as_bytes());
        cpu_seconds(|| assert!(instance.control.restore_bytes(&state)))
    };
    percentile((1..=TYPED.len()).map(keystroke).collect(), 50.0)
}
