use egui::vec2;

use super::files::open;
use super::*;
use crate::player::tests::measure::key_of;
use crate::recorded::tests::{WORDS, steady_clip, write_recording};

impl User {
    fn with_recording(script: &str, said: &str) -> Self {
        let mut user = Self::with_script(script);
        write_recording(&user.path("My Take.wav"), said, 1);
        open(&mut user, "My Take.wav");
        user
    }

    /// Opens a minute of speech, and returns while that is being analysed.
    fn analysing() -> Self {
        let mut user = Self::with_script("Mine.");
        write_recording(&user.path("long.wav"), WORDS, 25);
        user.click("Open");
        user.click("long.wav");
        user.click_without_waiting("Open the file");
        for _ in 0..1000 {
            user.harness.step();
            if user.sees("Analysing the recording") {
                user.harness.run_steps(2);
                return user;
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        panic!("no progress was shown");
    }

    fn has_recorded_line(&self, line: usize) -> bool {
        self.rig.link().compiled().program.lines.get(line).is_some_and(|line| line.phrase.is_recorded)
    }
}

#[test]
fn an_opened_recording_becomes_the_phrase_that_is_drawn_and_played() {
    let mut user = User::with_recording("Mine.", "[aa<900,15>]");
    assert_eq!(user.script(), "Mine.\n@recording=my-take ");
    assert!(user.sees("My Take.wav is phrase 2") && user.sees("Recorded on D3") && !user.sees("Phoneme _"));
    assert_eq!(user.rig.link().settings().phrase, 2);
    assert!(user.rig.save().values().all(|field| !field.contains(".wav")));
    user.click("Play");
    assert!((key_of(&user.rig.render(0.6)[12_000..]) - 50.0).abs() < 0.05);
}

#[test]
fn undo_brings_a_deleted_recording_back_even_in_another_window() {
    let mut user = User::with_recording("", "Go.");
    user.click("Undo");
    assert!(user.script().is_empty() && !user.rig.save().contains_key("recordings"));
    let mut user = user.reopen(|_| {});
    user.click("Redo");
    assert!(user.has_recorded_line(0) && user.rig.save().contains_key("recordings"));
}

#[test]
fn opening_the_file_mends_a_line_whose_recording_is_missing() {
    let user = User::with_recording("@recording=my-take\nMine.", "Go.");
    assert!(user.script() == "@recording=my-take\nMine." && user.has_recorded_line(0));
}

#[test]
fn with_its_words_the_timeline_has_its_phonemes_and_the_song_page_pins_it() {
    let mut user = User::with_recording("", WORDS);
    user.rig.link().set_text(Field::Script, &format!("@recording=my-take {WORDS}"));
    user.wait();
    assert!(user.sees("Phoneme SH") && user.sees("5 syllables on 5 notes"));
    user.click("Sing");
    user.rig.play_song(&[0.0, 1.0, 1.5, 2.0, 3.0].map(|beat| (beat, 0.5, 50)));
    user.click("Song");
    user.click("Pin all");
    assert_eq!(user.script(), format!("@recording=my-take @bar=1 @beats=0,1,1.5,2,3 {WORDS}"));
    user.click("Script");
    user.drag("Length of IY", vec2(30.0, 0.0));
    assert!(user.script().contains("{~SH IY1<") && user.has_recorded_line(0), "{}", user.script());
}

#[test]
fn the_analysis_can_be_cancelled() {
    let mut user = User::analysing();
    user.click_without_waiting("Cancel");
    user.wait();
    assert!(user.script() == "Mine." && !user.sees("Analysing") && !user.sees("Could not"));
}

#[test]
fn closing_the_window_ends_the_analysis() {
    let user = User::analysing().reopen(|_| {});
    assert!(user.script() == "Mine." && user.rig.link().compiled().recordings.0.is_empty());
}

#[test]
fn a_recording_that_is_silent_too_long_or_too_much_for_the_project_is_refused() {
    let script = "// @recording=a @recording=b @recording=c @recording=d";
    let mut user = User::with_script(script);
    write_recording(&user.path("silent.wav"), "{_<100>}", 1);
    write_recording(&user.path("more.wav"), "Go.", 1);
    let spec =
        hound::WavSpec { channels: 1, sample_rate: 6000, bits_per_sample: 8, sample_format: hound::SampleFormat::Int };
    let mut wav = hound::WavWriter::create(user.path("long.wav"), spec).unwrap();
    (0..6000 * 301).for_each(|_| wav.write_sample(0i8).unwrap());
    wav.finalize().unwrap();
    for (name, cause) in
        [("silent.wav", "it is silent"), ("long.wav", "limit of 5 minutes"), ("more.wav", "20 minutes")]
    {
        if name == "more.wav" {
            for name in ["a", "b", "c", "d"] {
                user.rig.link().add_recording(name, steady_clip(30_000, 45)).unwrap();
            }
        }
        open(&mut user, name);
        assert!(user.sees(&format!("Could not open {name}: ")) && user.sees(cause) && user.script() == script);
    }
}
