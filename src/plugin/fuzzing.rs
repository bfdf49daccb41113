//! A saved state as a function of raw bytes, for the fuzzer.

use std::collections::BTreeMap;

use nice_plug::prelude::Params;

use super::audio::Audio;
use super::migration;
use super::shared::Shared;
use crate::player::{Event, Mode, PARAMETERS, Player, Settings, Transport};

/// Each line is a key and its field, since few changes would leave JSON inside JSON whole. `params` has the parameters.
pub fn saved_state(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let pairs = text.lines().filter_map(|line| line.split_once(' '));
    let mut fields: BTreeMap<_, _> = pairs.map(|(key, field)| (key.to_owned(), field.to_owned())).collect();
    if let Some(values) = fields.remove("params").and_then(|values| serde_json::from_str(&values).ok()) {
        assert_eq!(migration::restored(&PARAMETERS, &values).len(), PARAMETERS.len());
    }

    let (shared, channels, _jobs) = Shared::new();
    shared.deserialize_fields(&fields);
    let saved = shared.serialize_fields();
    shared.deserialize_fields(&saved);
    assert_eq!(shared.serialize_fields(), saved, "a second opening changes the project");
    Audio::new(channels).catch_up(&shared);

    // From the middle of the song, which goes through the remembered notes.
    let (mut player, mut left, mut right) = (Player::new(8000.0), [0.0; 800], [0.0; 800]);
    drop(player.set_program(shared.compiled().program.clone()));
    player.set_settings(&Settings { mode: Mode::Sing, ..Settings::default() });
    player.set_memory(&shared.memory().latest());
    player.set_transport(&Transport::playing_at(5.0, 120.0, 4.0));
    player.event(Event::note_on(48));
    player.render(&mut left, &mut right);
    assert!(left.iter().all(|sample| sample.is_finite()));
}
