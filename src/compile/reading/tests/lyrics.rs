//! Syllables, held notes, and the spellings of songs.

use super::*;

/// The notes that each syllable takes, word by word.
fn notes(text: &str) -> String {
    let of_word = |word: &Word| word.syllables.iter().map(|it| (it.extra_notes + 1).to_string()).collect::<String>();
    words(text).iter().map(of_word).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_split_word_is_pronounced_whole() {
    assert_same(
        "hap-py birth-day to you => happy birthday to you
        hap- py => happy
        hap - py => happy
        A -- maz -- ing => amazing
        lit-tle star-span-gled ba-na-na => little star spangled banana
        glo-_-_-ry => glory
        lo-o-ove => love
        the re-cord, to re-cord => the record, to record
        WED-DING Sun-day => wedding sunday
        dream-in' => dreamin'",
    );
}

#[test]
fn compounds_keep_their_words() {
    assert_same(
        "twenty-one => twenty one
        well-known T-shirt => well known tee shirt
        co-op => {K OW AA P}
        la-la-la => la la la
        whoa-oh-oh ooh-ooh-ah oh-la-la => whoa oh oh ooh ooh ah oh la la
        murder-er => {M ER D R ER}
        L-O-V-E => ell oh vee {IY1}
        b-b-baby => {B AH B AH} baby
        pre- and post-war => pre and post war",
    );
}

#[test]
fn each_typed_part_is_one_note() {
    let rows = "
        banana => 111
        hap-py day _ _ => 11 3
        la - sa => 2 1
        day, _ - go__ => 3 3
        glo-_-_-ry => 31
        glo- _ _ ry _ => 32
        glo-o-o-ri-a => 311
        a-a-men => 21
        a-a-a => 3
        love-ove-ove tonight-ight => 3 12
        ev-er-y ev-ery => 111 11
        fam-ily glo-rious => 11 11
        lov-ed bless-ed => 11 11
        sal-va-ti-on in-spi-re => 1111 111
        ye-ah => 2
        su-per-cal-i-frag-il-is-tic => 11111111
        beauti-ful => 111
        {L AA1} _ {G L AO1 _ R IY0} => 2 21";
    assert_rows(rows, |text, wanted| (notes(text), wanted.to_owned()));
}

#[test]
fn letters_that_are_left_out_or_drawn_out() {
    assert_in_full(
        "lov'd => L AH1 V D
        heav'n => HH EH1 V N
        ev'ry wand'ring => EH1 V R IY0 | W AA1 N D R IH0 NG
        ne'er => N EH1 R
        blessèd => B L EH1 S IH0 D
        walkin' talkin => W AO1 K IH0 N | T AO1 K IH0 N
        looooove => L AH1 V
        goooood noooo yesss => G UH1 D | N OW1 | Y EH1 S
        ooooh aaaah => UW1 | AA1
        mmm shh zzzz => M | SH | Z",
    );
}

#[test]
fn a_syllable_fifty_times_over_is_fifty_syllables() {
    assert_eq!(sounds(&"la".repeat(50)), sounds(&"la ".repeat(50)));
}

#[test]
fn a_syllable_takes_the_longest_onset_that_english_allows() {
    let split = |text| -> String {
        let spell = |it: &crate::phoneme::Syllable| it.phones.iter().map(|it| it.phoneme.arpabet()).collect::<String>();
        words(text)[0].syllables.iter().map(spell).collect::<Vec<_>>().join("-")
    };
    assert_eq!(["astray", "atlas", "singer", "extra"].map(split), ["AH-STREY", "AET-LAHS", "SIHNG-ER", "EHK-STRAH"]);
    assert_eq!(split("{AH0 S - T R EY1}"), "AHS-TREY");
}

#[test]
fn chords_and_time_stamps_are_not_sung() {
    assert_in_full(
        "[00:12.34]go home[2] => G OW1 | HH OW1 M
        [Am]go [F#m7/C#]ho[Gsus4]me => G OW1 | HH OW1 M
        go [Ed] home => G OW1, EH1 D, HH OW1 M",
    );
}

#[test]
fn a_hold_with_nothing_before_it_is_a_warning() {
    assert_eq!(marked("_ la", &phrase("_ la").diagnostics), ["_"]);
}
