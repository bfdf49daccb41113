//! Where the voices are summed, a little ahead of the output.

/// No output passes this, 18 dB above full scale, whatever is played.
const CEILING: f32 = 8.0;

/// A gain that moves in a straight line across the samples that it scales.
#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    pub from: f32,
    pub to: f32,
}

/// One channel of the coming samples, as a ring.
struct Ring {
    samples: Box<[f32]>,
    /// From this time on it holds only zeros.
    silent_from: u64,
}

impl Ring {
    fn new(reach: usize) -> Self {
        Self { samples: vec![0.0; reach.next_power_of_two()].into(), silent_from: 0 }
    }

    /// The samples from a time on, before and after the ring wraps.
    #[inline(always)]
    fn span(&mut self, time: u64, len: usize) -> [&mut [f32]; 2] {
        let start = time as usize & (self.samples.len() - 1);
        let (wrapped, first) = self.samples.split_at_mut(start);
        let first_len = len.min(first.len());
        [&mut first[..first_len], &mut wrapped[..len - first_len]]
    }

    #[inline(always)]
    fn add(&mut self, time: u64, mut source: &[f32], gain: Ramp) {
        self.silent_from = self.silent_from.max(time + source.len() as u64);
        let step = (gain.to - gain.from) / source.len() as f32;
        let mut done = 0;
        for part in self.span(time, source.len()) {
            let pairs = part.iter_mut().zip(source);
            if step == 0.0 {
                pairs.for_each(|(sum, sample)| *sum += sample * gain.to);
            } else {
                for (index, (sum, sample)) in pairs.enumerate() {
                    *sum += sample * (gain.from + step * (done + 1 + index as i32) as f32);
                }
            }
            done += part.len() as i32;
            source = &source[part.len()..];
        }
    }

    #[inline(always)]
    fn take(&mut self, time: u64, out: &mut [f32]) {
        let [first, wrapped] = self.span(time, out.len());
        let (front, back) = out.split_at_mut(first.len());
        for (part, out) in [(first, front), (wrapped, back)] {
            part.iter_mut().zip(out).for_each(|(sum, out)| *out = std::mem::take(sum).clamp(-CEILING, CEILING));
        }
    }
}

/// A mid and a side channel, so that a voice in the centre is added only once.
pub struct Bus {
    mid: Ring,
    side: Ring,
}

impl Bus {
    /// A bus that can be written up to `reach` samples past the next one to be taken.
    pub fn new(reach: usize) -> Self {
        Self { mid: Ring::new(reach), side: Ring::new(reach) }
    }

    pub fn clear(&mut self) {
        for ring in [&mut self.mid, &mut self.side] {
            ring.samples.fill(0.0);
            ring.silent_from = 0;
        }
    }

    pub fn is_silent_from(&self, time: u64) -> bool {
        time >= self.mid.silent_from
    }

    /// Adds samples from a time on. A positive `side` moves them to the right.
    #[inline(always)]
    pub fn add(&mut self, time: u64, source: &[f32], mid: Ramp, side: Ramp) {
        self.mid.add(time, source, mid);
        if side.from != 0.0 || side.to != 0.0 {
            self.side.add(time, source, side);
        }
    }

    /// Moves the samples from a time on into two channels of the same length.
    #[inline(always)]
    pub fn take(&mut self, time: u64, left: &mut [f32], right: &mut [f32]) {
        self.mid.take(time, left);
        if time >= self.side.silent_from {
            right.copy_from_slice(left);
            return;
        }
        self.side.take(time, right);
        for (left, right) in left.iter_mut().zip(right) {
            (*left, *right) = ((*left - *right).clamp(-CEILING, CEILING), (*left + *right).clamp(-CEILING, CEILING));
        }
    }
}
