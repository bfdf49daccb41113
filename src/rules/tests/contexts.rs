use super::{phrase, places, values};

const NOWHERE: [usize; 0] = [];

#[test]
fn classes_have_union_difference_intersection_and_complement() {
    let sounds = "P AA1 T . M IY0 N";
    assert_eq!(places("{P T K} + [nasal]", "", sounds), [0, 2, 3, 5]);
    assert_eq!(places("[nasal] - {M}", "", sounds), [5]);
    assert_eq!(places("[stop labial]", "", sounds), [0]);
    assert_eq!(places("([stop] + [nasal]) & [coda]", "", sounds), [2, 5]);
    assert_eq!(places("[consonant] - [stop stressed coda]", "", sounds), [0, 3, 5]);
    assert_eq!(places("![consonant]", "", sounds), [1, 4, 6]);
    assert_eq!(places("[Vowel !FRONT]", "", sounds), [1]);
    assert_eq!(places("[iy unstressed]", "", sounds), [4]);
}

#[test]
fn features_may_have_signs_and_the_focus_a_long_line() {
    let sounds = "P AA1 T . M IY0 N";
    assert_eq!(places("[+consonant -voiced]", "", sounds), [0, 2]);
    assert_eq!(places("[nasal]", "/ [stop] ___ ([vowel] - AA) # after a stop", sounds), [3]);
    assert_eq!(places("[stop]+[nasal]", "/ _ (PAUSE)? PAUSE", sounds), [5]);
}

#[test]
fn contexts_skip_the_boundaries_that_they_do_not_name() {
    let sounds = "AA N T . AA N . T AA N | T AA N || T AA";
    assert_eq!(places("T", "/ N _", sounds), [2, 5, 8, 11]);
    assert_eq!(places("T", "/ N . _", sounds), [5, 8, 11]);
    assert_eq!(places("T", "/ N | _", sounds), [8, 11]);
    assert_eq!(places("T", "/ N || _", sounds), [11]);
    assert_eq!(places("T", "/ N !. _", sounds), [2]);
    assert_eq!(places("N", "/ _ !| T", sounds), [1, 4]);
    assert_eq!(places("N", "/ _ . !|| T AA", sounds), [4, 7]);
}

#[test]
fn silence_lies_beyond_both_ends() {
    assert_eq!(places("[]", "/ [silence] [silence] || _", "AA B"), [0]);
    assert_eq!(places("[!silence]", "/ _ PAUSE PAUSE PAUSE", "AA , B"), [2]);
    assert_eq!(places("AA", "/ [silence] [silence]* [silence] _", "AA"), [0]);
}

#[test]
fn elements_can_be_optional_or_repeated() {
    let sounds = "AA | AA S | AA S T S | AA";
    assert_eq!(places("AA", "/ _ S? AA", sounds), [0, 1]);
    assert_eq!(places("AA", "/ _ [consonant]* AA", sounds), [0, 1, 3]);
    assert_eq!(places("AA", "/ T [consonant]* | _", sounds), [7]);
    assert_eq!(places("AA", "/ _ []* T", sounds), [0, 1, 3]);
}

#[test]
fn a_rule_can_have_several_contexts_and_exceptions() {
    let sounds = "S AA T | S AA N | M AA T";
    assert_eq!(places("AA", "/ S _ / _ T", sounds), [1]);
    assert_eq!(places("AA", "/ S _ unless _ T", sounds), [4]);
    assert_eq!(places("AA", "unless S _ T", sounds), [4, 7]);
}

#[test]
fn each_feature_of_the_situation_marks_its_segments() {
    let sounds = "~ HH IY1 | AH0 . B AW1 T , * N OW2 || OW3 . OW4 ?";
    let expected: &[(&str, &[usize])] = &[
        ("stressed", &[0, 1, 3, 4, 5, 7, 8, 9, 10]),
        ("unstressed", &[2]),
        ("primary", &[0, 1, 3, 4, 5]),
        ("secondary", &[7, 8]),
        ("tertiary", &[9]),
        ("quaternary", &[10]),
        ("onset", &[0, 3, 7]),
        ("nucleus", &[1, 2, 4, 8, 9, 10]),
        ("coda", &[5]),
        ("function", &[0, 1]),
        ("content", &[2, 3, 4, 5, 9, 10]),
        ("emphatic", &[7, 8]),
        ("accented", &[3, 4, 5]),
        ("word_initial", &[0, 2, 7, 9]),
        ("word_final", &[1, 5, 8, 10]),
        ("first_syllable", &[0, 1, 2, 7, 8, 9]),
        ("last_syllable", &[0, 1, 3, 4, 5, 7, 8, 10]),
        ("phrase_final", &[3, 4, 5, 7, 8, 10]),
        ("question", &[7, 8, 9, 10, 11]),
        ("comma", &[6]),
        ("last", &[11]),
    ];
    assert_eq!(phrase(sounds).len(), 12);
    for (feature, marked) in expected {
        assert_eq!(places(&format!("[{feature}]"), "", sounds), *marked, "{feature}");
    }
    assert_eq!(places("[unstressed]", "", "_"), NOWHERE);
}

#[test]
fn a_set_shadows_a_feature_from_there_on_but_not_in_the_next_layer() {
    let text = "[back] -> x += 1\nset back = {IY}\n[back] -> x += 10";
    assert_eq!(values(text, "AA . IY", "x"), [1.0, 10.0, 0.0]);
    let (layered, _) = super::rules(text).extended("[back] -> x += 100");
    assert_eq!(layered.apply(phrase("AA"))[0].values[0], 101.0);
}

#[test]
fn a_phoneme_and_its_sets_match_its_allophones() {
    let text = "set mine = {AH}\nallophone AX of AH\nAH -> AX / _ B\n\
                AH -> x += 1\n[mine] -> x += 10\nAX -> x += 100\nAH - AX -> x += 1000\n[central] -> x += 10000";
    assert_eq!(values(text, "AH . AH B", "x"), [11011.0, 10111.0, 0.0, 0.0]);
}
