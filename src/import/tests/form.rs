//! Repeats, jumps and verses.

use super::*;

/// Puts XML in the place of the signs `(:`, `:)`, `[1`, `[2`, `]` and `@NAME`.
fn sung(bars: &str) -> Part {
    let sign = |token: &str| match token {
        "(:" => r#"<barline location="left"><repeat direction="forward"/></barline>"#.to_owned(),
        ":)" => r#"<barline><repeat direction="backward"/></barline>"#.to_owned(),
        ":)3" => r#"<barline><repeat direction="backward" times="3"/></barline>"#.to_owned(),
        "]" => r#"<barline><ending number="" type="stop"/></barline>"#.to_owned(),
        _ => match token.split_at(1) {
            ("[", passes) => format!(r#"<barline location="left"><ending number="{passes}" type="start"/></barline>"#),
            ("@", name) => format!(r#"<sound {name}="yes"/>"#),
            ("\"", text) => format!("<direction><direction-type><words>{text}</words></direction-type></direction>"),
            ("&", name) => format!("<direction><direction-type><{name}/></direction-type></direction>"),
            _ => token.to_owned(),
        },
    };
    solo(&bars.split(' ').map(sign).collect::<Vec<_>>().join("  "))
}

#[test]
fn repeats_endings_and_jumps_are_played_out() {
    for (bars, expected) in [
        ("C4:2=one | (: C4:2=two :) | C4:2=three", "one two two three"),
        ("C4:2=one :)3 | C4:2=two :)", "one one one two two"),
        ("C4:2=one | [1 C4:2=two | C4:2=three ] :) | [2 C4:2=four ] | C4:2=five", "one two three one four five"),
        ("C4:2=one | [1,2 C4:2=two ] :) | [3 C4:2=three ] | (: C4:2=four :)", "one two one two one three four four"),
        ("C4:2=one | [1 C4:2=two ] :) | C4:2=three", "one two one three"),
        ("C4:2=one @fine | C4:2=two @dacapo", "one two one"),
        ("C4:2=one :) | C4:2=two @fine | C4:2=three @dacapo", "one one two three one two"),
        ("C4:2=one | [1 C4:2=two ] :) | [2 C4:2=three @fine ] | C4:2=four @dacapo", "one two one three four one three"),
        (
            "C4:2=one | @segno C4:2=two @tocoda | C4:2=three @dalsegno | (: @coda C4:2=four :)",
            "one two three two four four",
        ),
        ("C4:2=one \"Fine | C4:2=two \"D.C.al.Fine", "one two one"),
        ("C4:2=one | &segno C4:2=two &coda | C4:2=three \"D.S. | &coda C4:2=four", "one two three two four"),
        ("C4:2=one @tocoda @dacapo | @coda C4:2=two :)", "one one two two"),
        ("C4:2=one @dacapo | C4:2=two @dacapo", "one one two one two"),
    ] {
        assert_eq!(words(&sung(bars)), expected, "{bars}");
    }
}

#[test]
fn each_pass_sings_the_next_verse() {
    for (bars, expected) in [
        ("C4=1.One/2.Red C4=two/blue :) | C4:2=end", "One two Red blue end"),
        ("C4=one/red C4=two/blue | [1 C4:2=three ] :) | [2 C4:2=/green ]", "one two three red blue green"),
        ("C4=one/red C4=two/blue | [1 C4:2=three ] :) | [2 C4:2=green ]", "one two three red blue green"),
        ("C4=one/red C4=two/blue @fine | C4:2=then @dacapo", "one two then red blue"),
        ("C4=one/red C4=two/blue | C4=all C4=sing :)", "one two all sing red blue all sing"),
    ] {
        assert_eq!(words(&sung(bars)), expected, "{bars}");
    }
}

#[test]
fn verses_that_the_repeats_leave_over_are_sung_too() {
    for (bars, expected) in [
        ("C4=one/red/cat C4=two/blue/dog | C4=all C4=sing", "one two all sing red blue all sing cat dog all sing"),
        ("C4:2=start | (: C4:2=one/red/cat | [1 C4:2=more ] :) | [2 C4:2=end ]", "start one more red more cat end"),
        ("C4:2=one/two/red/blue :) | C4:2=three/green", "one two three red blue green"),
    ] {
        assert_eq!(words(&sung(bars)), expected, "{bars}");
    }
}

#[test]
fn one_choice_of_words_is_not_a_second_verse() {
    let part = sung("C4=I C4=love | C4=him/her C4=so | C4=much C4=and | C4=more C4=each | C4:2=day");
    assert_eq!(words(&part), "I love him so much and more each day");
}

#[test]
fn the_next_verses_upbeat_completes_the_last_bar() {
    assert_eq!(tune(&sung("C4=one/red | D4:2=two/blue | E4=three/green")), "1:60 2:62 4:64 5:60 6:62 8:64");
}

#[test]
fn a_verse_with_fewer_syllables_holds_or_leaves_out_the_spare_notes() {
    let part = sung("r:0.5 C4:0.5=and D4=one/red | E4:0.5~=two/blue E4:0.5=more F4:0.5=to/green G4:0.5=go :)");
    assert_eq!(words(&part), "and one two more to go red blue green _");
    assert!(tune(&part).ends_with(" 5:62 6:64 7:65 7.5:67"), "{}", tune(&part));
}

#[test]
fn a_verse_may_have_its_own_rhythm_in_a_second_voice() {
    let part = sung("C4=one/red C4=two/blue | D4:2=three <2 E4=/green F4=/grass :)");
    assert_eq!(words(&part), "one two three red blue green grass");
    assert_eq!(tune(&part), "0:60 1:60 2:62 4:60 5:60 6:64 7:65");
}

#[test]
fn a_jump_that_leads_nowhere_gets_a_warning() {
    let imported = import(score(&[("Voice", r#"C4:2=one  <sound dalsegno="s"/>"#)])).unwrap();
    assert_eq!(imported.warnings, ["there is a dal segno but no segno, so it is not obeyed"]);
}
