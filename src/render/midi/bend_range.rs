//! The bend range that a file gives a channel, as registered parameter 0.

use crate::player::controller::{DATA_ENTRY, DATA_ENTRY_FINE, NRPN, NRPN_FINE, RESET, RPN, RPN_FINE};

/// General MIDI's, for a file that gives only the cents.
const USUAL_SEMITONES: u8 = 2;

#[derive(Clone, Copy, Default)]
pub struct BendRange {
    /// The two halves of the chosen parameter's number.
    chosen: [Option<u8>; 2],
    semitones: Option<u8>,
}

impl BendRange {
    /// Gives the range in semitones, if this controller sets it.
    pub fn follow(&mut self, controller: u8, value: u8) -> Option<f32> {
        let is_chosen = self.chosen == [Some(0); 2];
        match controller {
            RPN => self.chosen[0] = Some(value),
            RPN_FINE => self.chosen[1] = Some(value),
            NRPN | NRPN_FINE | RESET => self.chosen = [None; 2],
            DATA_ENTRY if is_chosen => return Some(f32::from(*self.semitones.insert(value))),
            DATA_ENTRY_FINE if is_chosen => {
                return Some(f32::from(self.semitones.unwrap_or(USUAL_SEMITONES)) + 0.01 * f32::from(value));
            }
            _ => {}
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_range(controllers: &[(u8, u8)]) -> Option<f32> {
        let mut range = BendRange::default();
        controllers.iter().filter_map(|&(controller, value)| range.follow(controller, value)).last()
    }

    #[test]
    fn only_data_for_registered_parameter_zero_is_a_range() {
        assert_eq!(last_range(&[(101, 0), (100, 0), (6, 12), (38, 50)]), Some(12.5));
        assert_eq!(last_range(&[(100, 0), (101, 0), (6, 7), (101, 127), (100, 127), (6, 1)]), Some(7.0));
        assert_eq!(last_range(&[(6, 12)]), None);
        assert_eq!(last_range(&[(101, 0), (100, 1), (6, 64)]), None);
        assert_eq!(last_range(&[(101, 0), (100, 0), (99, 1), (98, 8), (6, 64)]), None);
    }
}
