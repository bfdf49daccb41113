//! Tells a CLAP host when each of its notes is over, so that it can stop that note's modulators.

use std::collections::VecDeque;

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::{NoteEvent, Plugin, ProcessContext};

use crate::player::Notes;

/// More than the player has keys and voices for. Past it, the oldest is taken to be over.
const MOST_NOTES: usize = 256;

type Note = (VoiceID, Channel, Key);

pub struct NoteEnds(VecDeque<Note>);

impl Default for NoteEnds {
    fn default() -> Self {
        Self(VecDeque::with_capacity(MOST_NOTES))
    }
}

impl NoteEnds {
    pub fn watch<P: Plugin<SysExMessage = ()>>(&mut self, event: &NoteEvent<()>, context: &mut impl ProcessContext<P>) {
        if let NoteEvent::NoteOn { voice_id, channel, key, .. } = *event {
            if self.0.len() == MOST_NOTES {
                self.0.pop_front().into_iter().for_each(|oldest| send_end(oldest, context));
            }
            self.0.push_back((voice_id, channel, key));
        }
    }

    /// At the start of a block, for the notes that ended in the last.
    pub fn report<P: Plugin<SysExMessage = ()>>(
        &mut self,
        lasts: impl Fn(Notes) -> bool,
        context: &mut impl ProcessContext<P>,
    ) {
        self.0.retain(|&note @ (id, channel, key)| {
            let is_open = lasts(Notes { channel: channel.number(), key: key.number(), id: id.id() });
            if !is_open {
                send_end(note, context);
            }
            is_open
        });
    }
}

/// A host that takes no events has no use for this one.
fn send_end<P: Plugin<SysExMessage = ()>>((voice_id, channel, key): Note, context: &mut impl ProcessContext<P>) {
    context.try_send_event(NoteEvent::VoiceTerminated { timing: 0, voice_id, channel, key }).ok();
}
