//! The host's note events, as the player's.

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::{NoteEvent, PluginApi};

use crate::player::{Event, Notes};

/// Ardour sets every controller to this when it loads a project, which would press the pedal and raise the
/// wheel. MIDI's seven bits cannot express it.
const UNSET_CONTROLLER: f32 = 0.5;
/// The pitch wheel has 14 bits, and rests just above the middle of them.
const BEND_TOP: f32 = 16383.0;
const BEND_REST: f32 = 8192.0;

pub fn translate(event: NoteEvent<()>, api: PluginApi) -> Option<Event> {
    let notes =
        |id: VoiceID, channel: Channel, key: Key| Notes { channel: channel.number(), key: key.number(), id: id.id() };
    Some(match event {
        NoteEvent::NoteOn { voice_id, channel, key, velocity, .. } => Event::NoteOn {
            channel: channel.number().unwrap_or(0),
            key: key.number().filter(|&key| key < 128)?,
            id: voice_id.id(),
            velocity,
        },
        NoteEvent::NoteOff { voice_id, channel, key, .. } => Event::NoteOff(notes(voice_id, channel, key)),
        NoteEvent::Choke { voice_id, channel, key, .. } => Event::Choke(notes(voice_id, channel, key)),
        NoteEvent::PolyTuning { voice_id, channel, key, tuning, .. } => {
            Event::Tuning { notes: notes(voice_id, channel, key), semitones: tuning }
        }
        NoteEvent::PolyPressure { voice_id, channel, key, pressure, .. } => {
            Event::Pressure { notes: notes(voice_id, channel, key), amount: pressure }
        }
        NoteEvent::PolyVolume { voice_id, channel, key, gain, .. } => {
            Event::Volume { notes: notes(voice_id, channel, key), gain }
        }
        NoteEvent::PolyBrightness { voice_id, channel, key, brightness: amount, .. }
        | NoteEvent::PolyExpression { voice_id, channel, key, expression: amount, .. } => {
            // nice-plug 0.4.2 reports VST3's brightness as expression, and its expression as brightness.
            let is_brightness = matches!(event, NoteEvent::PolyBrightness { .. }) != (api == PluginApi::Vst3);
            let notes = notes(voice_id, channel, key);
            if is_brightness { Event::Brightness { notes, amount } } else { Event::Pressure { notes, amount } }
        }
        NoteEvent::MidiPitchBend { channel, value, .. } => {
            Event::Bend { channel, amount: ((value * BEND_TOP).round() - BEND_REST) / BEND_REST }
        }
        NoteEvent::MidiCC { channel, cc, value, .. } if value != UNSET_CONTROLLER => {
            Event::Controller { channel, number: cc, value }
        }
        NoteEvent::MidiChannelPressure { channel, pressure, .. } if pressure != UNSET_CONTROLLER => {
            Event::ChannelPressure { channel, amount: pressure }
        }
        NoteEvent::MidiProgramChange { program, .. } => Event::ProgramChange(program),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_controllers_that_ardour_sends_on_loading_change_nothing() {
        let vst3 = |event| translate(event, PluginApi::Vst3);
        for cc in 0..128 {
            assert_eq!(vst3(NoteEvent::MidiCC { timing: 0, channel: 0, cc, value: 0.5 }), None);
        }
        assert_eq!(vst3(NoteEvent::MidiChannelPressure { timing: 0, channel: 0, pressure: 0.5 }), None);
        let bend = vst3(NoteEvent::MidiPitchBend { timing: 0, channel: 0, value: 0.5 });
        assert_eq!(bend, Some(Event::Bend { channel: 0, amount: 0.0 }));
    }

    #[test]
    fn every_value_that_midi_can_send_gets_through() {
        let from_midi = |bytes: [u8; 3]| translate(NoteEvent::from_midi(0, &bytes).unwrap(), PluginApi::Clap);
        for step in 0..128 {
            let value = f32::from(step) / 127.0;
            assert_eq!(from_midi([0xB2, 64, step]), Some(Event::Controller { channel: 2, number: 64, value }));
        }
        assert_eq!(from_midi([0xE0, 0, 64]), Some(Event::Bend { channel: 0, amount: 0.0 }));
        assert_eq!(from_midi([0xE0, 0, 0]), Some(Event::Bend { channel: 0, amount: -1.0 }));
    }

    #[test]
    fn brightness_is_brightness_in_both_formats() {
        let (timing, voice_id, channel, key) = (0, VoiceID::Wildcard, Channel::Wildcard, Key::Wildcard);
        let expected = Some(Event::Brightness { notes: Notes::ALL, amount: 0.75 });
        let from_clap = NoteEvent::PolyBrightness { timing, voice_id, channel, key, brightness: 0.75 };
        let from_vst3 = NoteEvent::PolyExpression { timing, voice_id, channel, key, expression: 0.75 };
        assert_eq!(translate(from_clap, PluginApi::Clap), expected);
        assert_eq!(translate(from_vst3, PluginApi::Vst3), expected);
    }
}
