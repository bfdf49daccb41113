//! A recording as the talk box's carrier.

use std::sync::Arc;

use super::BLOCK;
use crate::player::Player;

/// At the output's sample rate.
#[derive(Clone, Debug)]
pub struct Carrier {
    pub samples: Arc<[f32]>,
    /// If not, silence follows it.
    pub repeats: bool,
}

/// Renders the player's samples from `start` on, with those of the carrier if there is one.
pub fn render(player: &mut Player, carrier: Option<&Carrier>, start: u64, left: &mut [f32], right: &mut [f32]) {
    let Some(Carrier { samples, repeats }) = carrier else { return player.render(left, right) };
    let mut times = start as usize..;
    let mut next = || times.next().and_then(|time| if *repeats { time.checked_rem(samples.len()) } else { Some(time) });
    player.connect_carrier();
    for (left, right) in left.chunks_mut(BLOCK).zip(right.chunks_mut(BLOCK)) {
        let block = &mut [0.0; BLOCK][..left.len()];
        block.fill_with(|| next().and_then(|index| samples.get(index)).copied().unwrap_or(0.0));
        player.render_with_carrier(block, left, right);
    }
}
