//! What hosts may do to a plugin.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use clap_host::Message::{Expression, Midi, Off, On};
use clap_host::{Expression as Kind, Instance, MAX_BLOCK, Message, ProcessStatus, Song};
use serde_json::json;

use crate::measure::*;
use crate::soak::LOUDEST;
use crate::{LIBRARY, RATE, SENTENCE, start, start_at};

#[test]
fn it_speaks_at_every_sample_rate_in_blocks_of_every_size() {
    for rate in [8000.0, 11025.0, 16000.0, 22050.0, 44100.0, 45678.9, 88200.0, 192000.0, 384000.0] {
        let mut instance = start_at(rate, SENTENCE, json!({}));
        let sound = instance.audio.play_in_blocks(&[(0.0, On(45))], 1.2, &[1, 0, MAX_BLOCK, 33, 2, 4097]);
        for channel in [sound.left, sound.right] {
            assert!((0.05..1.0).contains(&peak(&channel)), "a peak of {} at {rate} Hz", peak(&channel));
        }
    }
}

#[test]
fn activating_again_or_resetting_keeps_the_words_and_starts_afresh() {
    let play = |instance: &mut Instance| instance.audio.play(&[(0.0, On(45))], 0.5);
    let values = json!({"unison": 3, "pitch": 2.0});
    let expected = play(&mut start(SENTENCE, values.clone()));
    let mut instance = start_at(96000.0, SENTENCE, values);
    play(&mut instance);
    for _ in 0..2 {
        instance = Instance::activate(instance.deactivate(), RATE);
        assert!(play(&mut instance) == expected);
    }
    instance.audio.reset();
    assert!(play(&mut instance) == expected);
}

#[test]
fn instances_made_and_dropped_in_any_order_leave_each_other_alone() {
    let scripts = ["{AA1}", "{IY1}"];
    let play = |instance: &mut Instance| {
        instance.audio.reset();
        instance.audio.play(&[(0.0, On(45))], 0.1)
    };
    let expected = scripts.map(|script| play(&mut start(script, json!({}))));
    assert!(expected[0] != expected[1]);

    let mut random = fastrand::Rng::with_seed(3);
    let mut alive: Vec<(usize, Instance)> = Vec::new();
    for target in [32, 5, 32, 0] {
        while alive.len() < target {
            let which = random.usize(..scripts.len());
            alive.push((which, start(scripts[which], json!({}))));
        }
        while alive.len() > target {
            // Dropped while it sounds, and while its compiler's thread has just been given work.
            let (which, mut instance) = alive.swap_remove(random.usize(..alive.len()));
            assert!(play(&mut instance) == expected[which]);
            instance.control.load(SENTENCE, &json!({}));
        }
    }
}

#[test]
fn states_are_restored_while_another_thread_plays() {
    let mut instance = start("{AA1}", json!({"loop": true, "voices": 4}));
    let Instance { audio, control } = &mut instance;
    let restores = AtomicUsize::new(0);
    const RESTORES: usize = 200;
    thread::scope(|scope| {
        let playing = scope.spawn(|| {
            for key in (40..60).cycle().take_while(|_| restores.load(Relaxed) < RESTORES) {
                assert!(peak(&audio.play_in_blocks(&[(0.0, On(key))], 0.01, &[64]).left) <= LOUDEST);
            }
        });
        let loading = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            for count in 0..RESTORES {
                control.load(&format!("Take {count}."), &json!({}));
                restores.store(count, Relaxed);
            }
        }));
        restores.store(RESTORES, Relaxed);
        playing.join().and(loading).unwrap();
    });
    control.load("{IY1}", &json!({}));
    assert!(is_ee(between(&audio.play(&[(0.0, On(45))], 0.6), 0.2, 0.6)));
}

#[test]
fn a_host_is_never_told_that_it_may_stop_running_the_plugin() {
    let mut instance = start("one two", json!({"mode": "sing"}));
    instance.audio.send(0, On(48));
    assert_eq!(instance.audio.process(512).0, ProcessStatus::Continue);
    // In a rest too, since waking it would reset its place in the lyrics.
    instance.audio.play(&[(0.0, Off(48))], 2.0);
    assert_eq!(instance.audio.process(512).0, ProcessStatus::Continue);
}

#[test]
fn a_block_with_every_controller_in_it_loses_no_note() {
    let mut instance = start("{AA1}", json!({}));
    for channel in 0..16 {
        for number in 0..130 {
            let number = number % 120;
            instance.audio.send(0, Midi([0xB0 + channel, number, if matches!(number, 7 | 11) { 127 } else { 0 }]));
        }
    }
    assert!(is_audible(&instance.audio.play(&[(0.0, On(45))], 0.2)));
}

#[test]
fn nonsense_from_the_host_leaves_the_output_finite_and_the_plugin_working() {
    let mut instance = Instance::activate(LIBRARY.create(), RATE);
    let good = instance.control.save();
    for wild in [f64::NAN, f64::INFINITY, -1e30, 1e30] {
        instance.audio.song = Some(Song { beat: wild, tempo: wild });
        let mut score =
            vec![(0.0, On(0)), (0.0, On(127)), (0.0, Midi([0x90, 255, 255])), (0.0, Midi([0xE0, 255, 255]))];
        score.extend(
            [Kind::Tuning, Kind::Volume, Kind::Pressure, Kind::Brightness]
                .map(|kind| (0.01, Expression(None, kind, wild))),
        );
        let parameters = instance.control.parameters();
        score.extend(
            parameters.iter().map(|parameter| (0.05, Message::Parameter { number: parameter.number, value: wild })),
        );
        assert!(peak(&instance.audio.play(&score, 0.2)) <= LOUDEST, "{wild}");

        let saved = instance.control.save();
        instance.control.restore(&saved);
        instance.control.restore(&good);
    }
    instance.audio.song = None;
    instance.audio.reset();
    assert!(is_audible(&instance.audio.play(&[(0.0, On(45))], 0.5)));
}

/// Nothing flushes denormals for us, and arithmetic on them is many times slower.
#[test]
#[cfg(target_arch = "x86_64")]
fn neither_speech_nor_the_silence_after_it_meets_a_denormal() {
    use std::arch::asm;

    /// Whether any instruction since the last call had a denormal operand: bit 1 of the MXCSR register.
    fn take_denormal_flag() -> bool {
        let mut status = 0u32;
        // SAFETY: only a flag changes, which Rust's own code never reads.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) &mut status);
            asm!("ldmxcsr [{}]", in(reg) &(status & !2));
        }
        status & 2 != 0
    }

    std::hint::black_box(std::hint::black_box(f32::MIN_POSITIVE / 4.0) * 3.0);
    assert!(take_denormal_flag(), "the flag would miss a denormal");
    for mode in ["speak", "sing"] {
        let mut instance = start("Stop. Wait, then speak.", json!({"mode": mode, "breath": 0.5}));
        let clear = instance.control.automation("breath", "0");
        take_denormal_flag();
        let sound = instance.audio.play(&[(0.0, On(45)), (0.1, clear), (5.0, Off(45))], 20.0);
        assert!(!take_denormal_flag(), "{mode}");
        assert!(is_audible(&sound) && peak(between(&sound, 6.0, 20.0)) == 0.0);
    }
}
