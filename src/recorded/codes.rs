//! A recording's frames as whole numbers, and the text in which a project keeps those.
//!
//! The text is `1:` and then a gzip stream in Base64, whose CRC-32 shows any damage. The stream holds the key as
//! one byte. For each of [`STEPS`] there follow the low bytes and then the high bytes of every frame's change from
//! the frame before, in zigzag code.

use std::io::{Read, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::{Compression, read::GzDecoder, write::GzEncoder};

use super::MAX_MINUTES;
use crate::motion::courses::{Point, Quantity};
use crate::program::{FRAME_MS, Track};

const VERSION: u32 = 1;
const MOST_FRAMES: usize = MAX_MINUTES as usize * 60_000 / FRAME_MS as usize;
const FRAME_BYTES: usize = 2 * STEPS.len();
const LOUDEST_DB: f32 = 84.0;

#[derive(Clone, Copy)]
enum Step {
    Linear(f32),
    /// In nepers.
    Log(f32),
}

/// Each is below what the ear can tell. Saved projects rely on the order and on the sizes.
const STEPS: [(Quantity, Step); 26] = {
    use {Quantity::Track as Of, Track::*};
    const FREQUENCY: Step = Step::Log(0.005);
    const WIDTH: Step = Step::Log(0.04);
    const GAIN: Step = Step::Linear(0.5);
    [
        (Quantity::Level, Step::Linear(0.25)),
        (Quantity::Voiced, Step::Linear(100.0)),
        (Of(Pitch), Step::Linear(0.02)),
        (Of(Crossover), WIDTH),
        (Of(F1), FREQUENCY),
        (Of(F2), FREQUENCY),
        (Of(F3), FREQUENCY),
        (Of(F4), FREQUENCY),
        (Of(F5), FREQUENCY),
        (Of(F6), FREQUENCY),
        (Of(F7), FREQUENCY),
        (Of(B1), WIDTH),
        (Of(B2), WIDTH),
        (Of(B3), WIDTH),
        (Of(B4), WIDTH),
        (Of(B5), WIDTH),
        (Of(B6), WIDTH),
        (Of(B7), WIDTH),
        (Of(TiltLow), GAIN),
        (Of(Tilt), GAIN),
        (Of(G1), GAIN),
        (Of(G2), GAIN),
        (Of(G3), GAIN),
        (Of(G4), GAIN),
        (Of(G5), GAIN),
        (Of(G6), GAIN),
    ]
};

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Damage {
    #[error("was saved by a newer Locution")]
    Newer,
    #[error("is damaged")]
    Corrupt,
}

#[derive(Debug, PartialEq)]
pub struct Codes {
    /// The MIDI key about which the pitch is counted.
    pub key: u8,
    /// At least one.
    frames: Vec<[i16; STEPS.len()]>,
}

impl Codes {
    pub fn of(points: &[Point], key: u8) -> Self {
        let code = |point: &Point| {
            STEPS.map(|(quantity, step)| match step {
                Step::Linear(_) if quantity == Quantity::Level && point.level_db < 0.0 => 0,
                Step::Linear(size) => (point[quantity] / size).round() as i16,
                Step::Log(size) => (point[quantity].ln() / size).round() as i16,
            })
        };
        Self { key, frames: points.iter().take(MOST_FRAMES).map(code).collect() }
    }

    /// Within the synthesizer's limits, whatever the codes.
    pub fn points(&self) -> Vec<Point> {
        let point = |codes: &[i16; STEPS.len()]| {
            let mut point = Point::default();
            for ((quantity, step), &code) in STEPS.into_iter().zip(codes) {
                point[quantity] = match step {
                    Step::Linear(size) => size * f32::from(code),
                    Step::Log(size) => (size * f32::from(code)).exp(),
                };
            }
            (point.level_db, point.voiced) = (point.level_db.clamp(0.0, LOUDEST_DB), point.voiced.clamp(0.0, 100.0));
            point.normalise();
            point
        };
        self.frames.iter().map(point).collect()
    }

    pub fn to_text(&self) -> String {
        let mut bytes = vec![self.key];
        for index in 0..STEPS.len() {
            let mut last = 0;
            let change = |frame: &[i16; STEPS.len()]| {
                let change = frame[index].wrapping_sub(std::mem::replace(&mut last, frame[index]));
                ((change << 1) ^ (change >> 15)).to_le_bytes()
            };
            let (low, high): (Vec<u8>, Vec<u8>) = self.frames.iter().map(change).map(<(u8, u8)>::from).unzip();
            bytes.extend(low.into_iter().chain(high));
        }
        let mut stream = GzEncoder::new(Vec::new(), Compression::default());
        let packed = stream.write_all(&bytes).and_then(|()| stream.finish()).expect("a vector takes any bytes");
        format!("{VERSION}:{}", BASE64_STANDARD.encode(packed))
    }

    pub fn from_text(text: &str) -> Result<Self, Damage> {
        let (version, packed) = text.split_once(':').ok_or(Damage::Corrupt)?;
        match version.parse() {
            Ok(VERSION) => {}
            Ok(VERSION..) => return Err(Damage::Newer),
            _ => return Err(Damage::Corrupt),
        }
        let (packed, mut bytes) = (BASE64_STANDARD.decode(packed).map_err(|_| Damage::Corrupt)?, Vec::new());
        // One byte more than is allowed, so that a longer stream is refused without being unpacked.
        let mut stream = GzDecoder::new(&packed[..]).take((2 + MOST_FRAMES * FRAME_BYTES) as u64);
        stream.read_to_end(&mut bytes).map_err(|_| Damage::Corrupt)?;
        Self::from_bytes(&bytes).ok_or(Damage::Corrupt)
    }

    /// From what the stream holds.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (&key, changes) = bytes.split_first()?;
        let count = changes.len() / FRAME_BYTES;
        if key > 127 || changes.len() % FRAME_BYTES != 0 || !(1..=MOST_FRAMES).contains(&count) {
            return None;
        }
        let mut frames = vec![[0; STEPS.len()]; count];
        for (index, planes) in changes.chunks_exact(2 * count).enumerate() {
            let mut code = 0i16;
            for (frame, codes) in frames.iter_mut().enumerate() {
                let zigzag = u16::from_le_bytes([planes[frame], planes[count + frame]]);
                code = code.wrapping_add((zigzag >> 1).cast_signed() ^ -(zigzag & 1).cast_signed());
                codes[index] = code;
            }
        }
        Some(Self { key, frames })
    }
}
