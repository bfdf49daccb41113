//! The text in which a project keeps a recording.

use proptest::prelude::*;
use proptest::sample::Index;

use super::*;
use crate::analysis::copy::analyse;
use crate::motion::courses::Quantity;
use crate::program::Track;
use crate::recorded::codes::{Codes, Damage};

static SAVED: LazyLock<String> = LazyLock::new(|| clip_of("Go.").saved().to_owned());

#[test]
fn the_codes_are_close_to_the_frames_and_take_under_three_kilobytes_a_second() {
    let mut points = analyse(&Recording::of(&speech(WORDS, 16_000), 16_000)).unwrap().points;
    points.retain(|point| point.level_db > 20.0);
    points.iter_mut().for_each(|point| point.frame[Track::Pitch] -= f32::from(KEY));
    let text = Codes::of(&points, KEY).to_text();
    assert!(text.len() < 30 * points.len(), "{} bytes for {} frames", text.len(), points.len());
    for (point, read) in points.iter().zip(Codes::from_text(&text).unwrap().points()) {
        for quantity in Quantity::ALL {
            let most = match quantity {
                Quantity::Track(Track::Pitch) => 0.011,
                Quantity::Track(track) if !track.is_gain() => {
                    point[quantity] * if quantity.is_scaled() { 0.021 } else { 0.003 }
                }
                _ => 0.251,
            };
            assert!((read[quantity] - point[quantity]).abs() < most, "{quantity:?}");
        }
    }
}

#[test]
fn the_first_version_of_the_text_keeps_its_meaning() {
    let codes = Codes::from_text(
        "1:H4sIAAAAAAACAzN6wM7IwMTIwMBwnIFhAgMjwzYGToY8Bm4GKwYehgNArMLAy1AGxDuA+A5QGS6MF3AzMAAAovSxuGkAAAA=",
    )
    .unwrap();
    let [first, second] = codes.points()[..] else { panic!("expected two frames") };
    assert_eq!((codes.key, first.level_db, second.level_db, first.voiced, second.voiced), (50, 60.0, 59.0, 100.0, 0.0));
    let wanted = [(Track::Pitch, -2.0), (Track::F1, 500.2), (Track::F7, 6502.9), (Track::B1, 81.5), (Track::G6, -3.0)];
    for (track, value) in wanted {
        assert!((second.frame[track] - value).abs() < 0.1, "{track:?} is {}", second.frame[track]);
    }
}

#[test]
fn a_later_version_and_too_many_frames_are_refused() {
    assert_eq!(Codes::from_text(&SAVED.replacen('1', "2", 1)), Err(Damage::Newer));
    let frames = |count: usize| Codes::from_bytes(&vec![0; 1 + 52 * count]).is_some();
    assert_eq!([0, 1, 30_000, 30_001].map(frames), [false, true, true, false]);
}

proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    #[test]
    fn a_changed_or_shortened_text_never_gives_other_frames(
        changes in prop::collection::vec((any::<Index>(), b'+'..=b'z'), 1..4),
        cut in any::<Index>(),
    ) {
        let mut bytes = SAVED.clone().into_bytes();
        changes.iter().for_each(|&(place, byte)| *place.get_mut(&mut bytes) = byte);
        if let Ok(codes) = Codes::from_text(str::from_utf8(&bytes).unwrap()) {
            prop_assert_eq!(Ok(codes), Codes::from_text(&SAVED));
        }
        prop_assert!(Codes::from_text(&SAVED[..cut.index(SAVED.len())]).is_err());
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn any_codes_are_read_back_and_play_within_full_scale(
        key in 0..128u8,
        frames in prop::collection::vec(prop::collection::vec(any::<u8>(), 52), 1..30),
    ) {
        let codes = Codes::from_bytes(&[vec![key], frames.concat()].concat()).unwrap();
        let clip = Clip::from_saved(&codes.to_text()).unwrap();
        prop_assert_eq!(Codes::from_text(clip.saved()), Ok(codes));
        let phrase = crate::compile::Recorded::phrase(&clip, Default::default(), crate::program::Takes::All, 1e6);
        let mut show = Show::speech("Oh");
        Arc::make_mut(&mut show.program).lines[0].phrase = Arc::new(phrase.unwrap());
        prop_assert!(crate::player::tests::measure::peak(&show.hold(0.0, key).run(0.4).left) <= 1.0);
    }
}
