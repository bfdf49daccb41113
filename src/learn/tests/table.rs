use proptest::prelude::*;

use crate::learn::Size;
use crate::learn::search::coefficients;
use crate::learn::spreadsheet::{self, Spreadsheet};
use crate::learn::table::{self, Error, Fit};

/// Table 3 of ten Bosch (1991): the first frame of /l/ before 13 Dutch vowels.
const TABLE_3: &str = "\
diphone,low,front,length,round,f1,f2,f3
L1A1,3,1,1,0,352,1263,2871
L1AA1,3,1,2,0,357,1399,2820
L1C1,2,1,1,0,258,1453,2645
L1CC1,2,1,1,0,260,1405,2691
L1E1,2,2,1,0,334,1528,2637
L1EE1,2,2,2,0,283,1582,2750
L1I1,1,2,1,0,265,1560,2811
L1II1,1,2,2,0,269,1719,2609
L1O1,2,0,1,1,299,1098,2857
L1OE1,1,1,2,1,257,1506,2588
L1OO1,2,0,2,1,271,1453,2634
L1U1,1,0,1,1,239,1477,2240
L1Y1,1,1,1,1,181,1584,2488
";

fn l_rules(target: &str, size: Size) -> Vec<Fit> {
    let features = ["low", "front", "length", "round"].map(str::to_owned);
    let fits = table::fits(&spreadsheet::read(TABLE_3, target, &features).unwrap(), size, 50).unwrap();
    assert!(fits.is_exhaustive);
    fits.best
}

fn spreadsheet_of(target: Vec<f64>, columns: &[Vec<f64>]) -> Spreadsheet {
    let features = columns.iter().enumerate().map(|(index, column)| (format!("x{index}"), column.clone())).collect();
    Spreadsheet { target, features, warnings: Vec::new() }
}

#[test]
fn every_row_of_ten_boschs_table_4_is_found() {
    let table_4 = [
        ("f1", 185.0, 53.0, "low", 30.0),
        ("f1", 228.0, 14.0, "low*low", 29.0),
        ("f2", 1686.0, -126.0, "low", 132.0),
        ("f2", 1324.0, 130.0, "front", 126.0),
        ("f2", 1362.0, 60.0, "front*front", 125.0),
        ("f2", 1346.0, 76.0, "front*length", 123.0),
        ("f2", 1373.0, 37.0, "front*front*length", 122.0),
        ("f3", 2398.0, 150.0, "low", 139.0),
    ];
    for (target, constant, slope, term, error) in table_4 {
        let fits = l_rules(target, Size { terms: 2, degree: 3 });
        let fit = fits.iter().find(|fit| fit.terms.last().unwrap().0 == term).unwrap();
        let found = [fit.terms[0].1, fit.terms[1].1, fit.error].map(f64::round);
        assert_eq!(found, [constant, slope, error], "{target} by {term}");
    }
}

#[test]
fn his_rules_for_f2_are_the_best_of_each_degree() {
    let best = [1, 2, 3].map(|degree| l_rules("f2", Size { terms: 2, degree }).remove(0).terms.remove(1).0);
    assert_eq!(best, ["front", "front*length", "front*front*length"]);
}

#[test]
fn an_exact_polynomial_comes_first_without_needless_terms() {
    let (a, b): (Vec<f64>, Vec<f64>) = (0..30).map(|row| (f64::from(row % 5) + 1000.0, f64::from(row % 7))).unzip();
    let target = a.iter().zip(&b).map(|(a, b)| 3.0 - 2.0 * b + 0.5 * a * b * b).collect();
    let fits = table::fits(&spreadsheet_of(target, &[a, b]), Size { terms: 5, degree: 3 }, 3).unwrap();
    assert_eq!(fits.best[0].to_string(), "3 - 2 x1 + 0.5 x0*x1*x1  (error 0)");
}

#[test]
fn a_table_with_nothing_to_fit_or_too_much_is_refused() {
    let size = Size { terms: 5, degree: 6 };
    assert_eq!(table::fits(&spreadsheet_of(vec![1.0], &[]), size, 1).err(), Some(Error::TooFewRows(1)));
    let columns: Vec<Vec<f64>> = (2..40).map(|it| vec![f64::from(it).ln(), f64::from(it).sqrt()]).collect();
    assert!(matches!(table::fits(&spreadsheet_of(vec![1.0, 2.0], &columns), size, 1), Err(Error::TooLarge { .. })));
}

proptest! {
    #![proptest_config(crate::testing::seeded(24))]

    #[test]
    fn no_pair_of_columns_fits_better_than_the_best_found(
        mut columns in prop::collection::vec(prop::collection::vec(-9.0..9.0, 12), 7),
    ) {
        let target = columns.remove(0);
        let error = |(one, other): (usize, usize)| {
            let [c, a, b] = coefficients(&[columns[one].clone(), columns[other].clone()], &target)[..] else { panic!() };
            let squares = (0..12).map(|row| (target[row] - c - a * columns[one][row] - b * columns[other][row]).powi(2));
            (squares.sum::<f64>() / 9.0).sqrt()
        };
        let least = (0..6).flat_map(|one| (0..one).map(move |other| (one, other))).map(error).fold(f64::MAX, f64::min);
        let fits = table::fits(&spreadsheet_of(target.clone(), &columns), Size { terms: 3, degree: 1 }, 50).unwrap().best;
        prop_assert_eq!(fits.len(), 1 + 6 + 15);
        prop_assert!((fits.iter().find(|fit| fit.terms.len() == 3).unwrap().error - least).abs() < 1e-9);
    }
}
