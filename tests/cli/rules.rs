use serde_json::{Value, json};

use crate::scratch::Scratch;

const SISTERS: &str = "M -> f1 += 40 / _ [vowel]\nM -> f1 += 20 / _ [vowel] [stop]\nM -> f1 -= 30 / _ IY\n";

fn with_rules(text: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("my.rules", text);
    scratch
}

#[test]
fn check_draws_the_tree_and_warns_of_overlaps_and_idle_rules() {
    let scratch = with_rules(&format!("{SISTERS}[vowel stop] -> f2 := 1"));
    let expected = "f1
     1  M -> f1 += 40 / _ [vowel]
     2      M -> f1 += 20 / _ [vowel] [stop]
     3      M -> f1 -= 30 / _ IY

my.rules:3:1: warning: this rule overlaps its sister on line 2: both change f1 in <M> IY1 P
my.rules:4:1: warning: this rule can never take effect: no phrase fits its focus and context
my.rules: no errors; 1 pair of sisters overlaps; 1 rule can never take effect
";
    assert_eq!(scratch.succeed(&["rules", "check", "my.rules"]).0, expected);
    assert_eq!(scratch.run(&["rules", "check", "my.rules", "--strict"], b"").status.code(), Some(1));
}

#[test]
fn a_fault_stops_every_command_and_leaves_no_file() {
    let scratch = with_rules("# Mine\nAA -> durration := 1\n");
    let commands: [&[&str]; 4] = [
        &["rules", "check", "my.rules"],
        &["rules", "check", "my.rules", "--rewrite", "-o", "new.rules"],
        &["rules", "explain", "ah", "--rules", "my.rules"],
        &["say", "ah", "--rules", "my.rules", "-o", "ah.wav"],
    ];
    for arguments in commands {
        let expected = "my.rules:2:7: error: there is no value `durration`; did you mean `duration`?\n";
        assert_eq!(scratch.fail(arguments), expected);
    }
    assert_eq!(scratch.list("."), ["my.rules"]);
}

#[test]
fn a_rewritten_file_passes_a_strict_check_and_gives_the_same_frames() {
    let scratch = with_rules(SISTERS);
    scratch.succeed(&["rules", "check", "my.rules", "--rewrite", "-o", "new.rules"]);
    scratch.succeed(&["rules", "check", "new.rules", "--strict"]);
    let frames = |more: &[&str]| scratch.succeed(&[&["frames", "Meet me on my mat."], more].concat()).0;
    assert_eq!(frames(&["--rules", "new.rules"]), frames(&["--rules", "my.rules"]));
    assert_ne!(frames(&["--rules", "new.rules"]), frames(&["--model", "modern"]));
    assert!(scratch.fail(&["rules", "check", "my.rules", "--rewrite", "-o", "my.rules"]).contains("also an input"));
}

#[test]
fn explain_names_the_line_that_set_each_value() {
    let scratch = with_rules("AA -> f1 := 650\nAA -> f1 += 5 / _ M\nIY -> f1 := 1\n");
    let arguments = ["rules", "explain", "{AA1 M}\n{IY1}", "--rules", "my.rules"];
    let (text, _) = scratch.succeed(&arguments);
    assert!(text.contains("655  my.rules:2         AA -> f1 += 5 / _ M\n"), "{text}");

    let phrases: Value = serde_json::from_str(&scratch.succeed(&[&arguments[..], &["--json"]].concat()).0).unwrap();
    let vowel = &phrases[0]["segments"][0];
    assert_eq!((&vowel["phoneme"], &vowel["role"]), (&json!("AA"), &json!("nucleus")));
    assert_eq!(vowel["values"]["f1"], 655.0);
    let change = json!({"value": "f1", "before": 650.0, "after": 655.0});
    let rule = json!({"file": "my.rules", "line": 2, "text": "AA -> f1 += 5 / _ M", "changes": [change]});
    assert_eq!(vowel["rules"].as_array().unwrap().last(), Some(&rule));
    assert_eq!(phrases[1]["segments"][0]["values"]["f1"], 1.0);
    assert!(scratch.fail(&["rules", "explain", "ah", "--value", "f99"]).contains("no value called `f99`"));
}

#[test]
fn var_sets_a_variable_of_the_model_or_of_the_users_file() {
    let scratch = with_rules("var height = 600 in 200..900 # How open\nAA -> f1 := height\n");
    let own = |more: &[&str]| scratch.succeed(&[more, &["--rules", "my.rules", "--var", "Height=321"]].concat()).0;
    assert!(own(&["rules", "explain", "{AA1}"]).contains("321  my.rules:2"));
    assert!(own(&["rules", "variables"]).ends_with("var height = 321 in 200..900             # How open\n"));

    let frames = |more: &[&str]| scratch.succeed(&[&["frames", "No"], more].concat()).0;
    assert_ne!(frames(&["--var", "baseline=3"]), frames(&[]));
    for (assignment, cause) in [("emphasis=99", "range"), ("emfasis=1", "no variable"), ("emphasis=nan", "NAME=VALUE")]
    {
        assert!(scratch.fail(&["frames", "no", "--var", assignment]).contains(cause), "{assignment}");
    }
}

#[test]
fn a_copy_of_a_built_in_model_speaks_just_like_it() {
    let scratch = Scratch::new();
    let frames = |more: &[&str]| scratch.succeed(&[&["frames", "A little better."], more].concat()).0;
    for model in ["modern", "natural", "natural_woman"] {
        scratch.write("copy.rules", scratch.succeed(&["rules", "show", model]).0);
        assert_eq!(frames(&["--rules", "copy.rules"]), frames(&["--model", model]), "{model}");
    }
    assert!(scratch.fail(&["rules", "show", "nothing"]).contains("choose from"));
}

#[test]
fn the_modern_model_can_be_rewritten() {
    let scratch = Scratch::new();
    scratch.write("copy.rules", scratch.succeed(&["rules", "show", "modern"]).0);
    scratch.succeed(&["rules", "check", "copy.rules", "--rewrite", "-o", "new.rules"]);
    assert!(scratch.succeed(&["rules", "check", "new.rules"]).0.contains("all sisters are disjoint"));

    let script = "Nat and Teddy see the *tiny* sun, and then sit down under a tree.\n\
                  Is it a dented tin seat? {AH0 N T IY1 N S AH2 D} isn't, I understand.";
    for rate in ["rate=0.25", "rate=1", "rate=4"] {
        let frames = |more: &[&str]| scratch.succeed(&[&["frames", script, "--set", rate], more].concat()).0;
        assert_eq!(frames(&["--rules", "new.rules"]), frames(&["--model", "modern"]));
    }
}

#[test]
fn explain_gives_a_learned_model_in_short_rows_with_all_five_points() {
    let scratch = with_rules("use natural\nAA -> f2 += [40 20 10 0 0]\n");
    let explain =
        |more: &[&str]| scratch.succeed(&[&["rules", "explain", "{AA1}", "--rules", "my.rules"], more].concat()).0;
    let all = explain(&[]);
    assert!(all.lines().count() < 800 && all.lines().all(|line| line.len() < 300), "{all}");

    let f2 = explain(&["--value", "f2"]);
    assert!(f2.contains("default") && f2.contains("table") && !f2.contains("f1 += ["), "{f2}");
    let rows: Vec<_> = f2.lines().collect();
    let own = rows.iter().position(|row| row.contains("my.rules:2")).unwrap();
    let points = |row: &str| -> Vec<f32> { row.split_whitespace().take(5).map(|it| it.parse().unwrap()).collect() };
    let changes = points(rows[own]).into_iter().zip(points(rows[own - 1])).map(|(new, old)| (new - old).round());
    assert_eq!(changes.collect::<Vec<_>>(), [40.0, 20.0, 10.0, 0.0, 0.0]);
}

#[test]
fn courses_keep_their_frames_when_they_are_rewritten_or_converted() {
    let courses = "AA -> f2 += [40 20 10 0 0] / _ [nasal]\n[vowel] -> f2 += 9, b1 *= [1 1 1.2 1 1] / M _\n";
    let scratch = with_rules(&format!("use natural\n{courses}AA -> f1 += 30\n"));
    scratch.succeed(&["rules", "check", "my.rules", "--rewrite", "-o", "new.rules"]);
    scratch.succeed(&["rules", "check", "new.rules", "--strict"]);
    scratch.succeed(&["learn", "--convert", "my.rules", "-o", "numerical.txt"]);
    scratch.succeed(&["learn", "--convert", "numerical.txt", "-o", "back.rules"]);
    let frames = |more: &[&str]| scratch.succeed(&[&["frames", "Mom met Don."], more].concat()).0;
    let mine = frames(&["--rules", "my.rules"]);
    assert!(frames(&["--rules", "new.rules"]) == mine && frames(&["--rules", "back.rules"]) == mine);
    assert!(frames(&[]) != mine);
}
