//! Who sings which notes, to whose words, and in what voice.

use super::*;
use crate::Settings;

fn summary(named_bars: &[(&str, &str)]) -> Vec<String> {
    parts(score(named_bars)).iter().map(|part| format!("{}; {}; {}", part.name, tune(part), words(part))).collect()
}

#[test]
fn two_singers_share_a_staff_in_chords_and_in_voices() {
    let staff = "C4+G4=one G4=two | A4:2=three <2 F4 E4";
    assert_eq!(
        summary(&[("Soprano/Alto", staff)]),
        ["Soprano; 0:67 1:67 2:69; one two three", "Alto; 0:60 1:67 2:65 3:64; one two three _"]
    );
}

#[test]
fn a_singer_keeps_silent_through_a_rest_of_their_own() {
    assert_eq!(
        summary(&[("Duet", "G4=one r <2 r C4=two | G4:2=three <2 E4:2=four")]),
        ["Duet 1; 0:67 2:67; one three", "Duet 2; 1:60 2:64; two four"]
    );
}

#[test]
fn a_voice_without_words_shares_them_and_an_instrument_is_left_out() {
    let parts = [("Piano", "C3 C3 | C3:2"), ("Soprano", "G4=hap- G4=py | A4:2=day"), ("Bass", "C3:2 | D3 E3")];
    assert_eq!(summary(&parts), ["Soprano; 0:67 1:67 2:69; hap-py day", "Bass; 0:48 1:48 2:50 3:52; hap-py day _"]);
    assert_eq!(summary(&[parts[1], ("Bass Guitar", "C3 C3 | C3:2"), ("Alto Sax", "C4 C4 | C4:2")]).len(), 1);
}

#[test]
fn an_unnamed_staff_sings_only_if_it_moves_with_the_words() {
    let tune = ("", "G4=hap- G4=py | A4:2=day");
    assert_eq!(summary(&[tune, ("", "C3 E3 | F3:2")])[1], "Part 2; 0:48 1:52 2:53; hap-py day");
    assert_eq!(summary(&[tune, ("", "C3:0.5 E3:0.5 G3:0.5 E3:0.5 | C3:0.5 E3:0.5 G3:0.5 E3:0.5")]).len(), 1);
}

#[test]
fn a_few_divided_notes_make_a_last_part_of_whole_words() {
    let parts = [("Soprano", "C5=one C5=two | C5=three C5=a- | A4+C5:2=men"), ("Alto", "C4:2=one")];
    assert_eq!(summary(&parts)[1..], ["Alto; 0:60; one", "Soprano divisi; 3:72 4:69; a-men"]);
}

#[test]
fn the_example_has_four_voices_from_small_to_large_and_from_left_to_right() {
    let parts = parts(include_str!("../../../examples/amazing-grace.musicxml"));
    assert_eq!(parts.iter().map(|part| part.name.as_str()).collect::<Vec<_>>(), ["Soprano", "Alto", "Tenor", "Bass"]);
    let singers = choir::cast(&parts);
    let formant = |singer: &choir::Singer| singer.settings(Settings::default(), Some("modern")).formant;
    assert!(singers.is_sorted_by(|a, b| formant(a) > formant(b) + 0.5 && a.pan() < b.pan()));
    assert!(formant(&singers[1]) > 1.5 && formant(&singers[2]) < 1.0);
    assert_eq!(choir::cast(&parts[..1])[0].pan(), 0.0);
}
