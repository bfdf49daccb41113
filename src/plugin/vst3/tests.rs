//! The plugin as a VST3 host calls it.

use std::ptr::null_mut;

use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::Event_::EventTypes_::kNoteOnEvent;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::{ComPtr, Interface};

use super::*;

const BLOCK: usize = 24_000;

struct OneNote(NoteOnEvent);

impl Class for OneNote {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for OneNote {
    unsafe fn getEventCount(&self) -> int32 {
        1
    }

    unsafe fn getEvent(&self, _: int32, event: *mut Event) -> tresult {
        unsafe {
            event.write(Event {
                r#type: kNoteOnEvent as u16,
                __field0: Event__type0 { noteOn: self.0 },
                ..std::mem::zeroed()
            });
        }
        kResultOk
    }

    unsafe fn addEvent(&self, _: *mut Event) -> tresult {
        kInvalidArgument
    }
}

/// The start of a new instance's greeting.
fn greeting_on(pitch: i16, tuning: f32) -> Vec<f32> {
    let note =
        ComWrapper::new(OneNote(NoteOnEvent { channel: 0, pitch, tuning, velocity: 0.8, length: 0, noteId: -1 }));
    let (mut left, mut right) = (vec![0.0f32; BLOCK], vec![0.0f32; BLOCK]);
    let mut channels = [left.as_mut_ptr(), right.as_mut_ptr()];
    unsafe {
        let mut object = null_mut();
        let (class, interface) = (Locution::PLATFORM_VST3_CLASS_ID, IAudioProcessor::IID);
        let factory = ComPtr::from_raw(factory()).unwrap();
        assert_eq!(factory.createInstance(class.as_ptr().cast(), interface.as_ptr().cast(), &mut object), kResultOk);
        let processor = ComPtr::<IAudioProcessor>::from_raw(object.cast()).unwrap();
        processor.setupProcessing(&mut ProcessSetup {
            maxSamplesPerBlock: BLOCK as i32,
            sampleRate: 48e3,
            ..std::mem::zeroed()
        });
        processor.cast::<IComponent>().unwrap().setActive(1);
        let buffers = AudioBusBuffers__type0 { channelBuffers32: channels.as_mut_ptr() };
        let mut block = ProcessData {
            numSamples: BLOCK as i32,
            // What an empty list may look like, and must not be read.
            inputs: std::ptr::dangling_mut(),
            numOutputs: 1,
            outputs: &mut AudioBusBuffers { numChannels: 2, silenceFlags: 0, __field0: buffers },
            inputEvents: note.as_com_ref::<IEventList>().unwrap().as_ptr(),
            ..std::mem::zeroed()
        };
        assert_eq!(processor.process(&mut block), kResultOk);
    }
    left
}

#[test]
fn a_note_that_starts_200_cents_sharp_sounds_as_the_key_two_above() {
    let (tuned, above, plain) = (greeting_on(48, 200.0), greeting_on(50, 0.0), greeting_on(48, 0.0));
    let distance = |other: &[f32]| tuned.iter().zip(other).map(|(one, other)| (one - other).powi(2)).sum::<f32>();
    assert!(distance(&above) < 0.01 * distance(&plain), "{} against {}", distance(&above), distance(&plain));
}
