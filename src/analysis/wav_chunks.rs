//! Finds the two chunks of a WAV file that matter.
//!
//! `hound` loses its place after a chunk of odd length, such as a field recorder's notes, and refuses the
//! length that a program writes when its output is a pipe. It also misreads some of the longer forms of `fmt `.

use std::io::{self, Read, Seek, SeekFrom};

/// A length from here up stands for "until the end of the file", if the file is shorter.
const UNKNOWN_LENGTH: u32 = 0x7fff_0000;
/// The longest form of the `fmt ` chunk.
const FORMAT_BYTES: u32 = 40;
const EXTENSIBLE: u16 = 0xfffe;

/// Moves `file` to its first sample, and returns a plain header to stand before that.
pub fn plain_header(file: &mut (impl Read + Seek)) -> io::Result<Vec<u8>> {
    let file_bytes = file.seek(SeekFrom::End(0))?;
    file.rewind()?;
    let mut header = next_bytes::<12>(file)?.to_vec();
    let mut frame_bytes = 1;
    loop {
        let (name, mut length) = (next_bytes::<4>(file)?, u32::from_le_bytes(next_bytes(file)?));
        let start = file.stream_position()?;
        if name == *b"data" {
            if length >= UNKNOWN_LENGTH {
                length = u64::from(length).min(file_bytes.saturating_sub(start)) as u32;
                length -= length % frame_bytes;
            }
            header.extend(name.into_iter().chain(length.to_le_bytes()));
            return Ok(header);
        } else if name == *b"fmt " {
            let mut format = vec![0; length.min(FORMAT_BYTES) as usize];
            file.read_exact(&mut format)?;
            let format = plain_format(&format).ok_or_else(|| io::Error::other("its format is incomplete"))?;
            frame_bytes = u16::from_le_bytes([format[12], format[13]]).max(1).into();
            header.extend(name.into_iter().chain((format.len() as u32).to_le_bytes()).chain(format));
        } else if !name.iter().all(|byte| (b' '..=b'~').contains(byte)) {
            return Err(io::Error::other("a chunk has no name"));
        }
        file.seek(SeekFrom::Start(start + u64::from(length).next_multiple_of(2)))?;
    }
}

/// The oldest form of a `fmt ` chunk. Samples that do not fill their bytes lie at the top of them, so they can be
/// read as if they did.
fn plain_format(format: &[u8]) -> Option<[u8; 16]> {
    let number = |at: usize| Some(u16::from_le_bytes(*format.get(at..)?.first_chunk()?));
    let mut plain = *format.first_chunk::<16>()?;
    let (tag, bits) = if number(0)? == EXTENSIBLE {
        // The first bytes of the subformat's GUID are the old tag.
        (number(24)?, number(12)?.checked_div(number(2)?)?.saturating_mul(8))
    } else {
        (number(0)?, number(14)?.checked_next_multiple_of(8)?)
    };
    plain[..2].copy_from_slice(&tag.to_le_bytes());
    plain[14..].copy_from_slice(&bits.to_le_bytes());
    Some(plain)
}

fn next_bytes<const COUNT: usize>(file: &mut impl Read) -> io::Result<[u8; COUNT]> {
    let mut bytes = [0; COUNT];
    file.read_exact(&mut bytes).map(|()| bytes)
}
