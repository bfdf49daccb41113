//! The parameters as a host lists them.

use clap_host::parameter_number;

use crate::LIBRARY;

/// Id, name, and the text at the bottom, the middle and the top of the control, and at its default.
/// Saved projects and their automation rely on every one. Rows may only be added.
const PINNED: [(&str, &str, [&str; 4]); 36] = [
    ("mode", "Mode", ["speak", "keys", "scrub", "speak"]),
    ("phrase", "Phrase", ["1", "65", "128", "1"]),
    ("pitch", "Pitch", ["-24.00 st", "0.00 st", "24.00 st", "0.00 st"]),
    ("rate", "Rate", ["0.25x", "1.00x", "4.00x", "1.00x"]),
    ("intonation", "Intonation", ["0.00", "1.00", "2.00", "1.00"]),
    ("formant", "Formant", ["-12.00 st", "0.00 st", "12.00 st", "0.00 st"]),
    ("breath", "Breath", ["0.00", "0.50", "1.00", "0.00"]),
    ("effort", "Effort", ["0.00", "0.50", "1.00", "0.50"]),
    ("vibrato_depth", "Vibrato Depth", ["0.0 cents", "50.0 cents", "200.0 cents", "30.0 cents"]),
    ("vibrato_rate", "Vibrato Rate", ["1.00 Hz", "6.50 Hz", "12.00 Hz", "5.50 Hz"]),
    ("glide", "Glide", ["0.0 ms", "150.0 ms", "1000.0 ms", "70.0 ms"]),
    ("gate", "Gate", ["Off", "Off", "On", "Off"]),
    ("loop", "Loop", ["Off", "Off", "On", "Off"]),
    ("sync", "Sync", ["off", "16", "32", "off"]),
    ("position", "Position", ["0.00", "0.50", "1.00", "0.00"]),
    ("voices", "Voices", ["1", "9", "16", "1"]),
    ("unison", "Unison", ["1", "5", "8", "1"]),
    ("timing", "Timing", ["live", "studio", "studio", "live"]),
    ("gain", "Gain", ["-60.0 dB", "-12.0 dB", "12.0 dB", "0.0 dB"]),
    ("own_key", "Own Key", ["24", "54", "84", "45"]),
    ("spread", "Spread", ["0.00", "0.50", "1.00", "0.50"]),
    ("dynamics", "Dynamics", ["0.00", "0.50", "1.00", "0.50"]),
    ("bend_range", "Bend Range", ["0 st", "24 st", "48 st", "2 st"]),
    ("mpe", "MPE", ["Off", "Off", "On", "Off"]),
    ("mpe_bend_range", "MPE Bend Range", ["0 st", "48 st", "96 st", "48 st"]),
    ("offsets", "Offsets", ["Off", "Off", "On", "On"]),
    ("humanize", "Humanize", ["0.00", "0.50", "1.00", "0.50"]),
    ("shape", "Shape", ["0.00", "0.50", "1.00", "0.50"]),
    ("scoop", "Scoop", ["0.00", "0.50", "1.00", "0.00"]),
    ("inhale", "Inhale", ["0.00", "0.50", "1.00", "0.00"]),
    ("melody", "Melody", ["0.00", "0.50", "1.00", "0.00"]),
    ("consonants", "Consonants", ["-12.00 dB", "0.00 dB", "12.00 dB", "0.00 dB"]),
    ("diction", "Diction", ["0.00", "0.50", "1.00", "1.00"]),
    ("follow", "Follow", ["0.00", "0.50", "1.00", "0.00"]),
    ("lag", "Lag", ["40.0 ms", "95.0 ms", "150.0 ms", "85.0 ms"]),
    ("carrier", "Carrier", ["0.00", "0.50", "1.00", "0.00"]),
];

#[test]
fn ids_names_and_ranges_never_change() {
    let mut control = LIBRARY.create();
    let listed = control.parameters();
    assert_eq!(listed.len(), PINNED.len());
    for (parameter, (id, name, texts)) in listed.iter().zip(PINNED) {
        assert_eq!((parameter.number, &*parameter.name, parameter.automatable), (parameter_number(id), name, true));
        let values = [0.0, parameter.max / 2.0, parameter.max, parameter.default];
        assert_eq!(values.map(|value| control.value_to_text(parameter.number, value)), texts, "{id}");
    }
}

#[test]
fn what_a_host_shows_can_be_typed_back() {
    let mut control = LIBRARY.create();
    for parameter in control.parameters() {
        for step in 0..=40 {
            let shown = control.value_to_text(parameter.number, parameter.max * f64::from(step) / 40.0);
            let value = control.text_to_value(parameter.number, &shown);
            assert_eq!(value.map(|value| control.value_to_text(parameter.number, value)), Some(shown));
        }
        assert_eq!(control.text_to_value(parameter.number, "loud"), None, "{}", parameter.name);
    }
}

#[test]
fn every_parameter_is_on_one_page_of_remote_controls() {
    let mut control = LIBRARY.create();
    let mut on_pages = control.pages().concat();
    let mut listed: Vec<u32> = control.parameters().iter().map(|parameter| parameter.number).collect();
    on_pages.sort_unstable();
    listed.sort_unstable();
    assert_eq!(on_pages, listed);
}
