//! Looks at each block, and at the arrangement of the buses, before the framework does.

use std::mem::MaybeUninit;
use std::sync::Arc;

use nice_plug::wrapper::vst3::Wrapper;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::Event_::EventTypes_::kNoteOnEvent;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    AudioBusBuffers, AudioBusBuffers__type0, IAudioProcessor, IAudioProcessorVtbl, IEventList, IEventListTrait,
    ProcessData, SpeakerArrangement,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{int32, kInvalidArgument, kResultFalse, kResultOk, tresult};
use nice_plug::wrapper::vst3::vst3::{ComRef, ComWrapper};

use crate::plugin::instrument::Locution;
use crate::plugin::note_tunings::NoteTunings;
use crate::plugin::{Shared, side_chain};

/// One instance's own table of functions, with what its `process` needs behind it.
#[repr(C)]
struct Table {
    outer: IAudioProcessorVtbl,
    inner: IAudioProcessorVtbl,
    tunings: *const NoteTunings,
}

// SAFETY: it never changes, and the tunings are atomic.
unsafe impl Send for Table {}
unsafe impl Sync for Table {}

/// Gives an instance a table with our `process` in it. The table lasts as long as the plugin inside.
///
/// # Safety
///
/// The instance is new, and `shared` is its own.
pub unsafe fn intercept(wrapper: &ComWrapper<Wrapper<Locution>>, shared: &Arc<Shared>) {
    let Some(processor) = wrapper.as_com_ref::<IAudioProcessor>().map(|it| it.as_ptr()) else { return };
    let inner = unsafe { *(*processor).vtbl };
    let table = Arc::new(Table {
        outer: IAudioProcessorVtbl { process, setBusArrangements: arrange, ..inner },
        inner,
        tunings: &shared.note_tunings,
    });
    let pointer = Arc::as_ptr(&table);
    if shared.wrapper_data.set(table).is_ok() {
        unsafe { (*processor).vtbl = pointer.cast() };
    }
}

unsafe extern "system" fn process(this: *mut IAudioProcessor, block: *mut ProcessData) -> tresult {
    // SAFETY: only a `Table` holds this function, and the host's block is valid during the call.
    unsafe {
        let table = &*(*this).vtbl.cast::<Table>();
        let Some(mut block) = block.as_ref().copied() else { return kInvalidArgument };
        if let Some(events) = ComRef::from_raw(block.inputEvents) {
            note_tunings(events, &*table.tunings);
        }
        let first = |buses: *mut AudioBusBuffers, count| {
            if count > 0 { buses.as_ref() } else { None }
                .map(|bus| (bus.__field0.channelBuffers32, bus.numChannels as usize))
        };
        let (input, output) = (first(block.inputs, block.numInputs), first(block.outputs, block.numOutputs));
        let mut channels = side_chain::channels(input, output, block.numSamples.max(0) as usize);
        let list = channels.as_mut().map_or(std::ptr::null_mut(), |channels| channels.as_mut_ptr());
        let buffers = AudioBusBuffers__type0 { channelBuffers32: list };
        let mut input = AudioBusBuffers { numChannels: 2, silenceFlags: 0, __field0: buffers };
        (block.inputs, block.numInputs) = (&mut input, 1);
        (table.inner.process)(this, &mut block)
    }
}

/// The framework looks for the side chain's arrangement one place too far. A host may also leave that out.
unsafe extern "system" fn arrange(
    _: *mut IAudioProcessor,
    inputs: *mut SpeakerArrangement,
    input_count: int32,
    outputs: *mut SpeakerArrangement,
    output_count: int32,
) -> tresult {
    let is_stereo = |bus: *mut SpeakerArrangement| unsafe { bus.as_ref() }.is_some_and(|it| it.count_ones() == 2);
    let fits = output_count == 1 && is_stereo(outputs) && (input_count == 0 || input_count == 1 && is_stereo(inputs));
    if fits { kResultOk } else { kResultFalse }
}

unsafe fn note_tunings(events: ComRef<IEventList>, tunings: &NoteTunings) {
    for index in 0..unsafe { events.getEventCount() } {
        let mut event = MaybeUninit::zeroed();
        let is_read = unsafe { events.getEvent(index, event.as_mut_ptr()) } == kResultOk;
        // SAFETY: an event is all numbers and pointers, and its type says which part of it is filled in.
        let event = unsafe { event.assume_init() };
        if is_read && event.r#type == kNoteOnEvent as u16 {
            let note = unsafe { event.__field0.noteOn };
            tunings.set(note.channel as u8, note.pitch as u8, 0.01 * note.tuning);
        }
    }
}
