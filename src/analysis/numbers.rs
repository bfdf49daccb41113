//! Small sums over lists of numbers.

pub fn median(values: impl Iterator<Item = f32>) -> Option<f32> {
    let mut values: Vec<f32> = values.collect();
    values.sort_by(f32::total_cmp);
    values.get(values.len() / 2).copied()
}

pub fn mean(values: impl Iterator<Item = f32>) -> Option<f32> {
    let (sum, count) = values.fold((0.0, 0), |(sum, count), value| (sum + f64::from(value), count + 1));
    (count > 0).then(|| (sum / f64::from(count)) as f32)
}

/// Fills each gap with a straight line, and holds the values at both ends.
pub fn bridged(values: &[Option<f32>], otherwise: f32) -> Vec<f32> {
    let known: Vec<(usize, f32)> = values.iter().enumerate().filter_map(|(at, value)| Some((at, (*value)?))).collect();
    let at = |frame: usize| {
        let next = known.partition_point(|&(at, _)| at < frame);
        match (next.checked_sub(1).map(|before| known[before]), known.get(next).copied()) {
            (Some((start, from)), Some((end, to))) => {
                from + (to - from) * (frame - start) as f32 / (end - start) as f32
            }
            (before, after) => before.or(after).map_or(otherwise, |(_, value)| value),
        }
    };
    (0..values.len()).map(at).collect()
}

/// In partial sums, so that it vectorises, and gives the same bits with any instructions.
#[inline(always)]
pub fn dot(one: &[f32], other: &[f32]) -> f32 {
    let ((blocks, rest), (other_blocks, other_rest)) = (one.as_chunks::<16>(), other.as_chunks::<16>());
    let mut sums = [0.0; 16];
    for (one, other) in blocks.iter().zip(other_blocks) {
        for lane in 0..16 {
            sums[lane] += one[lane] * other[lane];
        }
    }
    let halves: [f32; 8] = std::array::from_fn(|lane| sums[lane] + sums[lane + 8]);
    let quarters: [f32; 4] = std::array::from_fn(|lane| halves[lane] + halves[lane + 4]);
    (quarters[0] + quarters[2])
        + (quarters[1] + quarters[3])
        + rest.iter().zip(other_rest).map(|(a, b)| a * b).sum::<f32>()
}
