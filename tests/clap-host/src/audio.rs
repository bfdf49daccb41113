//! An instance as the host's audio thread sees it.

use clack_host::events::event_types::NoteEndEvent;
use clack_host::prelude::*;

use crate::{Bar, Host, Message, Song};

pub const MAX_BLOCK: usize = 8192;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stereo {
    pub left: Vec<f32>,
    pub right: Vec<f32>,
}

pub struct Audio {
    /// Moves on with every block. `None` for a host with no transport.
    pub song: Option<Song>,
    /// `None` for a song that is in 4/4 throughout.
    pub bar: Option<Bar>,
    /// The keys of the notes that the plugin has said are over.
    pub ended_keys: Vec<u16>,
    /// The coming samples of each channel of the side chain, and then silence. With no channels, there is no such port.
    pub side_chain: Vec<Vec<f32>>,
    processor: StartedPluginAudioProcessor<Host>,
    sample_rate: f64,
    ports: AudioPorts,
    input_ports: AudioPorts,
    events: EventBuffer,
    replies: EventBuffer,
    buffers: [Vec<f32>; 2],
}

impl Audio {
    pub(crate) fn new(processor: StartedPluginAudioProcessor<Host>, sample_rate: f64) -> Self {
        // Hosts hand over whatever was in the buffer, so a sample that the plugin fails to write should show.
        let buffers = [vec![f32::NAN; MAX_BLOCK], vec![f32::NAN; MAX_BLOCK]];
        let (ports, events) = (AudioPorts::with_capacity(2, 1), EventBuffer::new());
        // The plugin must not allocate while it replies.
        let (replies, ended_keys) = (EventBuffer::with_capacity(MAX_BLOCK), Vec::new());
        Self {
            song: None,
            bar: None,
            ended_keys,
            replies,
            side_chain: Vec::new(),
            input_ports: AudioPorts::with_capacity(2, 1),
            processor,
            sample_rate,
            ports,
            events,
            buffers,
        }
    }

    pub(crate) fn stop(self) -> StoppedPluginAudioProcessor<Host> {
        self.processor.stop_processing()
    }

    pub fn reset(&mut self) {
        self.processor.reset();
    }

    /// Adds a message to the next block. Messages must come in the order of their samples.
    pub fn send(&mut self, sample: usize, message: Message) {
        message.push(sample as u32, &mut self.events);
    }

    /// Runs one block, and gives the plugin's status and both channels.
    pub fn process(&mut self, samples: usize) -> (ProcessStatus, [&[f32]; 2]) {
        let channels = self.buffers.iter_mut().map(|buffer| &mut buffer[..samples]);
        let port = AudioPortBuffer { latency: 0, channels: AudioPortBufferType::f32_output_only(channels) };
        self.side_chain.iter_mut().for_each(|channel| channel.resize(channel.len().max(samples), 0.0));
        let is_connected = !self.side_chain.is_empty();
        let channels = self.side_chain.iter_mut().map(|channel| InputChannel::variable(&mut channel[..samples]));
        let input = is_connected
            .then(|| AudioPortBuffer { latency: 0, channels: AudioPortBufferType::f32_input_only(channels) });
        let status = self.processor.process(
            &if is_connected { self.input_ports.with_input_buffers(input) } else { InputAudioBuffers::empty() },
            &mut self.ports.with_output_buffers([port]),
            &self.events.as_input(),
            &mut self.replies.as_output(),
            None,
            self.song.map(|song| song.event(self.bar)).as_ref(),
        );
        self.events.clear();
        self.side_chain.iter_mut().for_each(|channel| drop(channel.drain(..samples)));
        let ends = self.replies.iter().filter_map(|reply| reply.as_event::<NoteEndEvent>());
        self.ended_keys.extend(ends.filter_map(|end| end.pckn().key.into_specific()));
        self.replies.clear();
        if let Some(song) = &mut self.song {
            song.beat += samples as f64 / self.sample_rate * song.tempo / 60.0;
        }
        (status.unwrap(), self.buffers.each_ref().map(|buffer| &buffer[..samples]))
    }

    /// Plays messages, each at its time in seconds, in blocks of the given sizes in turn.
    pub fn play_in_blocks(&mut self, score: &[(f64, Message)], seconds: f64, sizes: &[usize]) -> Stereo {
        let sample_rate = self.sample_rate;
        let sample_at = |seconds: f64| (seconds * sample_rate).round() as usize;
        let mut score: Vec<_> = score.iter().map(|&(time, message)| (sample_at(time), message)).collect();
        score.sort_by_key(|&(sample, _)| sample);
        let mut score = score.into_iter().peekable();

        let mut output = Stereo::default();
        for &size in sizes.iter().cycle() {
            let start = output.left.len();
            if start == sample_at(seconds) {
                break;
            }
            let size = size.min(sample_at(seconds) - start);
            while let Some((sample, message)) = score.next_if(|&(sample, _)| sample < start + size) {
                self.send(sample - start, message);
            }
            let (_, [left, right]) = self.process(size);
            output.left.extend(left);
            output.right.extend(right);
        }
        output
    }

    /// The left channel, in blocks of a usual size.
    pub fn play(&mut self, score: &[(f64, Message)], seconds: f64) -> Vec<f32> {
        self.play_in_blocks(score, seconds, &[512]).left
    }
}
