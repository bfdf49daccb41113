//! The side chain as the framework must be given it.
//!
//! nice-plug 0.4.2 reads past a host's empty list of inputs, and through the null channels of an input that is off.

/// Two channels to read, whatever the host has: one channel twice, or else the output's first, cleared.
/// `None` if there is not even that.
///
/// # Safety
///
/// Each list is null or has its count of channels, and each channel is null or has `samples`.
pub unsafe fn channels(
    input: Option<(*mut *mut f32, usize)>,
    output: Option<(*mut *mut f32, usize)>,
    samples: usize,
) -> Option<[*mut f32; 2]> {
    let channel = |bus: Option<(*mut *mut f32, usize)>, index| {
        let (list, _) = bus.filter(|&(list, count)| !list.is_null() && index < count)?;
        Some(unsafe { *list.add(index) }).filter(|channel| !channel.is_null())
    };
    let silence = || channel(output, 0).inspect(|channel| unsafe { channel.write_bytes(0, samples) });
    let first = channel(input, 0).or_else(silence)?;
    Some([first, channel(input, 1).unwrap_or(first)])
}
