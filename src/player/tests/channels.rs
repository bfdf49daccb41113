//! What one MIDI channel's messages do to the notes of the others.

use super::measure::{assert_key, level_db};
use super::show::Show;
use super::speech::drone;
use crate::{Event, Notes};

const SILENT_DB: f64 = -90.0;

fn on_second_channel(mpe: &str) -> Show {
    let note = Event::NoteOn { channel: 1, key: 48, id: None, velocity: Event::PLAIN_VELOCITY };
    drone().set("mpe", mpe).set("gate", "on").event(0.0, note)
}

fn still_sounds(show: Show) -> bool {
    level_db(show.run(0.9).between(0.8, 0.9)) > SILENT_DB
}

#[test]
fn the_pedal_and_the_mode_messages_reach_their_own_channel_or_all_from_mpes_master() {
    for (mpe, channel, reaches) in [("off", 1, true), ("off", 0, false), ("on", 0, true), ("on", 2, false)] {
        let sent = |number, value| on_second_channel(mpe).event(0.1, Event::Controller { channel, number, value });
        let released = sent(64, 1.0).event(0.2, Event::NoteOff(Notes::key(1, 48)));
        let heard = [released, sent(120, 0.0), sent(123, 0.0)].map(still_sounds);
        assert_eq!(heard, [reaches, !reaches, !reaches], "channel {channel}, MPE {mpe}");
    }
}

#[test]
fn another_channels_pedal_does_not_let_go_of_a_note() {
    let pedal = |channel, value| Event::Controller { channel, number: 64, value };
    let held = on_second_channel("off").event(0.1, pedal(1, 1.0)).event(0.2, Event::NoteOff(Notes::key(1, 48)));
    assert_eq!([0, 1].map(|channel| still_sounds(held.clone().event(0.3, pedal(channel, 0.0)))), [true, false]);
}

#[test]
fn a_channels_own_bend_range_takes_the_place_of_the_setting() {
    for (mpe, channel, key) in [("off", 1, 54.0), ("off", 2, 49.0), ("on", 2, 54.0)] {
        let ranged = on_second_channel(mpe).event(0.1, Event::BendRange { channel, semitones: 12.0 });
        assert_key(ranged.event(0.1, Event::Bend { channel: 1, amount: 0.5 }).run(0.5).between(0.4, 0.5), key);
    }
}
