use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{base, phrase, random, rules};
use crate::rules::check::check;
use crate::rules::{limits, model};

fn faults(text: &str) -> Vec<String> {
    base().extended(text).1.iter().map(|fault| fault.describe("", text).replacen(": error:", "", 1)).collect()
}

#[test]
fn each_fault_has_its_line_column_and_cause() {
    let cases = [
        ("AA -> durration := 1", ":1:7 there is no value `durration`; did you mean `duration`?"),
        ("\n  [vowl] -> x := 1", ":2:4 there is no feature or set `vowl`; did you mean `vowel`?"),
        ("{AA IYY} -> x := 1", ":1:5 there is no phoneme or allophone `IYY`; did you mean `IY`?"),
        ("AA1 -> x := 1", ":1:1 there is no phoneme or allophone `AA1`; as a class, it is written `[AA primary]`"),
        ("vowel -> x := 1", ":1:1 there is no phoneme or allophone `vowel`; as a class, it is written `[vowel]`"),
        ("AA -> f1 = 650", ":1:10 expected `:=`, but found `=`"),
        ("AA -> f1 :=", ":1:12 expected a number, a value or a variable here"),
        ("AA -> f1 := 650Hz", ":1:13 `650hz` is not a number; write it without a unit"),
        ("AA -> f1 := 1e39", ":1:13 `1e39` is larger than 1e9"),
        ("AA -> f1 := nan", ":1:13 there is no value or variable `nan`"),
        ("AA -> f1 /= 0", ":1:13 this divides by zero"),
        ("AA -> f1 := (2 / 0", ":1:18 this divides by zero"),
        ("AA -> f1 := (2", ":1:15 expected `)` here"),
        ("AA -> f1 := table(0.5).f1", ":1:19 a neighbour is a whole number from -30 to 30"),
        ("AA -> f1 := 1 / B", ":1:17 this context has no `_`; put one, with spaces round it, where the focus stands"),
        ("AA -> B / [stop]", ":1:11 this context has no `_`; put one, with spaces round it, where the focus stands"),
        ("AA -> B / _ B _", ":1:15 a context has only one `_`"),
        ("[vowel -> B", ":1:8 expected a feature, a set or `]`, but found `->`"),
        ("AA → B", ":1:4 `→` has no meaning in a rule file; write `->`"),
        ("AA => B", ":1:4 `=>` has no meaning in a rule file; write `->`"),
        ("ʃ -> S", ":1:1 `ʃ` has no meaning in a rule file; write `SH`"),
        ("AA -> B // mine", ":1:9 `//` has no meaning in a rule file; write `#`"),
        ("D -> T / _ #", ":1:12 `#` starts a comment; a word boundary is `|`"),
        ("D -> T / AA _# [vowel]", ":1:14 `#` starts a comment; a word boundary is `|`"),
        ("D -> T / # _", ":1:10 `#` starts a comment; a word boundary is `|`"),
        ("D -> T / _ (R) AA", ":1:12 parentheses only group classes; for an optional sound, write `?` after it"),
        ("D -> T / _ ([+nasal])", ":1:12 parentheses only group classes; for an optional sound, write `?` after it"),
        (
            "D -> T / _ [stop]+ AA",
            ":1:18 `+` joins two classes, and does not repeat one; write `A + B` for either, or `A A*` for one or more",
        ),
        (
            "[P T] -> K",
            ":1:4 no sound is all of the symbols in these brackets; for any of them, write braces: `{P T K}`",
        ),
        ("[stop + nasal] -> K", ":1:7 expected a feature, a set or `]`, but found `+`"),
        ("[plosive] -> K", ":1:2 there is no feature or set `plosive`; did you mean `stop`?"),
        ("set V = [vowel]", ":1:5 V is already a sound; give the set another name"),
        ("AA -> x *= 1,2", ":1:14 expected the name of a value, but found `2`; write `1.2` or `1200`, with no comma"),
        ("0 -> x := 1", ":1:6 after `0 ->` come the symbols to insert"),
        ("tabel f1", ":1:1 there is no statement `tabel`; did you mean `table`?"),
        ("table f1\nAA 1\nAA -> x := 1", ":1:1 this table has no `end`"),
        ("table f1 f1\nend", ":1:10 the table has this column already"),
        ("table f1\n[stressed] 1\nend", ":2:1 a table row cannot depend on stress or position; use a rule"),
        (
            "table f1 f2\nAA 1\nend",
            ":2:1 expected 2 cells in this row, but found 1; write `.` to leave a value as it was",
        ),
        ("var a = 1 in 0..2\nvar a = 3", ":2:9 3 is outside the range of `a`, 0..2"),
        ("var f1 = 1", ":1:5 `f1` is already a value of every segment"),
        ("var a = 1\nAA -> a := 2", ":2:7 `a` is a variable, not a value of a segment; set it with `var a = ...`"),
        ("allophone IY of AH", ":1:11 IY is already a phoneme"),
        ("allophone AX of AH\nallophone AX of AH\nallophone AX of IH", ":3:11 AX is already an allophone of AH"),
        ("use comon", ":1:5 there is no built-in rule file `comon`; did you mean `common`?"),
        ("method modren", ":1:8 there is no method `modren`; did you mean `modern`?"),
        ("AA -> x := 1\nmethod modern", ":2:8 this replaces the model, so it must be the first statement"),
    ];
    for (text, expected) in cases {
        assert_eq!(faults(text), [expected], "{text}");
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let numbered = |count: usize, line: &str| (0..count).map(|n| line.replace('@', &n.to_string())).collect::<String>();
    let pairs = ["onset coda", "question last", "stressed function", "word_initial word_final", "comma accented"];
    let more = ["content nucleus", "primary emphatic"];
    let intricate: String = pairs.iter().chain(&more).map(|pair| format!(" - [{pair}]")).collect();
    let cases = [
        ("#".repeat(limits::FILE_BYTES + 1), "the limit is 1048576"),
        (format!("AA -> x := 1{}", " + 1".repeat(2000)), "longer than 4096 bytes"),
        (format!("AA -> x := {}1", "(".repeat(999)), "nested more than 32 deep"),
        (format!("AA -> x := {}1", "-".repeat(999)), "nested more than 32 deep"),
        (format!("{}AA -> B", "!(".repeat(999)), "nested more than 32 deep"),
        (format!("AA -> B / _{}", " AA".repeat(31)), "at most 30 elements"),
        (format!("AA -> B{}", " / _".repeat(limits::CONTEXTS + 1)), "at most 16 contexts"),
        (format!("AA ->{}", " B".repeat(9)), "at most 8 symbols"),
        (format!("[]{intricate} -> B"), "more than 64 alternatives"),
        (format!("set {} = AA", "a".repeat(limits::NAME_BYTES + 1)), "at most 64 characters"),
        (
            format!("set a = [onset] + [coda]\n{}", format!("[{}] -> B\n", "a ".repeat(2000)).repeat(130)),
            "1000000 steps",
        ),
        (numbered(87, "allophone A@ of AA\n"), "only 128 phonemes and allophones"),
        (numbered(250, "value v@ = 0\n"), "only 256 values"),
        (numbered(1025, "var v@ = 0\n"), "only 1024 variables"),
        ("AA -> B\n".repeat(limits::RULES + 1), "only 20000 rules"),
        ("?\n".repeat(5000), "after 100 faults"),
    ];
    for (text, cause) in cases {
        let faults = faults(&text);
        assert!(faults.last().is_some_and(|fault| fault.contains(cause)), "{cause}: {faults:?}");
    }
}

#[test]
fn a_file_as_editors_save_it_reads_like_a_clean_one() {
    let clean = "var up = 2 # Lift\ntable f1\nAA 9\nend\nAA -> f1 += up / _ B\n";
    let saved = format!("\u{feff}{}", clean.replace('\n', " \r\n\r\n").replace(' ', "\t\u{a0}").to_uppercase());
    assert_eq!(rules(&saved).apply(phrase("AA B")), rules(clean).apply(phrase("AA B")));
    assert_eq!(rules(&saved).variables()[0].description, "LIFT");
}

#[test]
fn a_file_that_names_a_method_replaces_the_model_but_keeps_its_values() {
    let modern = model("modern").expect("the default model");
    let (whole, faults) = modern.extended("method modern\nAA -> f1 := 1");
    assert_eq!((faults.len(), whole.rules.len()), (0, 1));
    assert!(whole.value_names().eq(modern.value_names()));
    for on_top_of in [modern, &base()] {
        let (layered, faults) = on_top_of.extended("use modern\nuse common\nAA -> f1 := 1");
        assert_eq!((faults.len(), layered.rules.len()), (0, modern.rules.len() + 1));
    }
}

#[test]
fn the_manuals_examples_have_no_faults_and_no_idle_rules() {
    let blocks = include_str!("../../../docs/rules.md").split("```rules").skip(1);
    let examples: Vec<&str> = blocks.filter_map(|block| block.split("```").next()).collect();
    assert!(!examples.is_empty());
    for example in examples {
        let report = check(model("modern").expect("the default model"), example);
        assert_eq!((report.faults, report.idle), (Vec::new(), Vec::new()), "{example}");
    }
}

const TOKENS: &str = "AA pause ax [ ] { } ( ) vowel coda -> -> := += /= = / _ 0 1.5 1e - + * ? ! & , . .. | f1 x min \
    table current end var value set allophone of in unless use # é";

fn token() -> impl Strategy<Value = &'static str> {
    select(TOKENS.split(' ').chain(["\n"; 3]).chain([" "; 4]).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(crate::testing::seeded(1000))]

    #[test]
    fn any_text_is_read_with_faults_inside_it(
        sound in random::file(3),
        noise in vec((any::<prop::sample::Index>(), token()), 0..4),
        soup in vec(token(), 0..30),
    ) {
        let mut text = sound;
        for (place, token) in noise {
            text.insert_str(text.floor_char_boundary(place.index(text.len())), token);
        }
        text = format!("{text}\n{}", soup.join(" "));
        let (rules, faults) = base().extended(&text);
        prop_assert!(faults.iter().all(|fault| text.get(fault.span.range()).is_some()));
        let segments = rules.apply(phrase("S AA1 . T AH0 N , IY1"));
        prop_assert!(segments.iter().flat_map(|segment| &segment.values).all(|value| value.is_finite()));
    }
}
