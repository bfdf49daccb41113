use proptest::prelude::*;

use crate::learn::spreadsheet::{self, Error, Spreadsheet};

fn read(text: &str) -> Result<Spreadsheet, Error> {
    spreadsheet::read(text, "f2", &["front".to_owned()])
}

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    let saved = [
        "vowel,front,f2\na,-0.5,1263\ni,2,1719.25\n",
        "Formants; measured\n\nvowel;front;F2;;\na;-0,5;1263;;\n;;;;\ni;2;1719,25;;\n",
        "sep=;\nvowel;front;f2\na;−0,5;1.263\ni;2;1.719,25",
        "f2\nvowel\tfront\tf2\n\"a\tb\"\t-0,5\t1 263\ni\t2\t1 719,25\n",
        "\"vowel\", \"front\", \"f2\"\n\"a\",\"(0.5)\",\"1,263.00\"\nvowel,front,f2\ni,2,\"1,719.25\"\nMean,0.75,1491\n",
        ",,\n,front,f2\n,\"-0,5\",1263\n,1,\n,NA,7\n,2,\"1719,25\"\n",
        "front   f2\n-5e-1   1263\n2   1719.25\n",
    ];
    for text in saved {
        let Spreadsheet { target, features, .. } = read(text).unwrap();
        assert_eq!((target, features), (vec![1263.0, 1719.25], vec![("front".into(), vec![-0.5, 2.0])]), "{text}");
    }
}

#[test]
fn rows_that_are_left_out_are_reported() {
    let spreadsheet =
        spreadsheet::read("name,front,f2,round\na,1,2,yes\n\nb,,3,no\nc,4,5,no\nTotal,5,10,1\n", "f2", &[]).unwrap();
    assert_eq!(spreadsheet.features, [("front".into(), vec![1.0, 4.0]), ("round".into(), vec![1.0, 0.0])]);
    let warnings = ["line 6 has a total or a mean, and is left out", "line 4 has a missing value, and is left out"];
    assert_eq!(spreadsheet.warnings, warnings);
}

#[test]
fn what_cannot_be_read_is_named_with_its_line() {
    let faults = [
        ("", "it has no rows"),
        ("front,f1\n1,2\n", "it has no column `f2`; the header seems to be: front, f1"),
        ("front,f2,f2\n1,2,3\n", "it has two columns called `f2`"),
        ("front,f2\n1,2\n\n1,5,3\n", "line 4 has 3 cells, and the header has 2"),
        ("front,f2\n1,2\nhigh,3\n", "line 3, column `front`: `high` is not a number"),
        ("front,f2\n1,\"1,263\"\n", "line 2, column `f2`: `1,263` could hold a decimal mark or a thousands mark"),
        ("front;f2\n1;1.263\n", "line 2, column `f2`: `1.263` could hold a decimal mark or a thousands mark"),
        ("front;f2\n1,5;2,5\n1;2.5\n", "line 3, column `f2`: `2.5` has another decimal mark"),
        ("front,f2\n1,2\n1,\"3\n4,5\n", "line 3 opens a quote that is never closed"),
    ];
    for (text, cause) in faults {
        let error = read(text).unwrap_err().to_string();
        assert!(error.starts_with(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(128))]

    #[test]
    fn numbers_come_back_in_either_locale(cents in prop::collection::vec(-10_000_000..10_000_000, 1..6), commas: bool) {
        let numbers: Vec<f64> = cents.iter().map(|&cents: &i32| f64::from(cents) / 100.0).collect();
        let text = numbers.iter().fold("front,f2\n".to_owned(), |text, number| format!("{text}1,{number:.2}\n"));
        let text = if commas { text.replace(',', ";").replace('.', ",") } else { text };
        prop_assert_eq!(read(&text).unwrap().target, numbers);
    }

    #[test]
    fn any_body_gives_finite_columns_of_one_length_or_an_error(body in "[-0-9.,;\"\n\t e%é()]{0,40}") {
        if let Ok(Spreadsheet { target, features, .. }) = read(&format!("front,f2\n{body}")) {
            prop_assert!(target.len() == features[0].1.len() && target.iter().all(|number| number.is_finite()));
        }
    }
}
