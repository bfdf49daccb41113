//! A track made of straight pieces.

/// A time in milliseconds, and the value of a track then.
pub type Corner = (f32, f32);

/// The value on the line through some corners, which are in order of time. It is level beyond its ends.
pub fn value_at(corners: &[Corner], ms: f32) -> f32 {
    let passed = corners.partition_point(|&(corner_ms, _)| corner_ms <= ms);
    match (corners[..passed].last(), corners.get(passed)) {
        (Some(&(from_ms, from)), Some(&(to_ms, to))) => from + (to - from) * (ms - from_ms) / (to_ms - from_ms),
        (Some(&(_, value)), None) | (None, Some(&(_, value))) => value,
        (None, None) => 0.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_straight_between_corners_and_steps_where_two_share_a_time() {
        let corners = [(10.0, 100.0), (30.0, 300.0), (30.0, 700.0), (50.0, 500.0)];
        let values = [0.0, 15.0, 30.0, 40.0, 90.0].map(|ms| value_at(&corners, ms));
        assert_eq!(values, [100.0, 150.0, 700.0, 600.0, 500.0]);
    }
}
