//! Pronunciations from a spreadsheet that has more than a column of words and then one of sounds.

use csv::StringRecord;

/// So many rows may stand above the names of the columns.
const TITLE_ROWS: usize = 8;
const WORD_COLUMNS: [&str; 4] = ["word", "words", "spelling", "text"];
const SOUND_COLUMNS: [&str; 5] = ["pronunciation", "pronunciations", "phonemes", "arpabet", "ipa"];

/// A list of pronunciations with the table's other columns as comments, and each entry on its old line.
/// Any other text stays as it is.
pub fn from_table(text: String) -> String {
    let mut tables = [b'\t', b';', b','].into_iter().filter_map(|delimiter| entries(&text, delimiter));
    tables.next().unwrap_or(text)
}

fn entries(text: &str, delimiter: u8) -> Option<String> {
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    let mut rows = reader.into_records().flatten();
    let top: Vec<StringRecord> = rows.by_ref().take(TITLE_ROWS + 1).collect();
    let named = |row: &StringRecord, names: &[&str]| {
        row.iter().position(|cell| names.iter().any(|name| name.eq_ignore_ascii_case(cell.trim())))
    };
    // Two columns need no change if their names come first, and in the usual order.
    let is_heading = |(index, row): (usize, &StringRecord)| {
        named(row, &SOUND_COLUMNS)
            .is_some_and(|sounds| row.len() > 2 || named(row, &WORD_COLUMNS).is_some() && (index > 0 || sounds == 0))
    };
    let heading = top.iter().enumerate().position(is_heading);
    let (word, sounds) = if let Some(heading) = heading.map(|index| &top[index]) {
        let sounds = named(heading, &SOUND_COLUMNS)?;
        (named(heading, &WORD_COLUMNS).unwrap_or(usize::from(sounds == 0)), sounds)
    } else {
        let first = top.first().filter(|first| first.len() > 2 && !first[0].contains([' ', '=', ':', '#', '/']))?;
        first[1].trim().contains([' ', '/']).then_some((0, 1))?
    };
    let (mut list, mut lines) = (String::new(), 0);
    for (index, row) in top.into_iter().chain(rows).enumerate() {
        // The reader counts blank lines as part of the row after them.
        let start = row.position()?;
        let blanks = text.as_bytes()[start.byte() as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        let skipped = (start.line() as usize + blanks).saturating_sub(lines + 1);
        let is_heading = Some(index) <= heading;
        let cell = |column| row.get(column).filter(|_| !is_heading).unwrap_or_default();
        let others = (0..).zip(&row).filter(|&(at, it)| !it.is_empty() && (is_heading || at != word && at != sounds));
        let comment: String = others.flat_map(|(_, cell)| [" # ", cell]).collect();
        list += &"\n".repeat(skipped);
        list += format!("{}\t{}{comment}", cell(word), cell(sounds)).replace('\n', " ").trim();
        list.push('\n');
        lines += skipped + 1;
    }
    Some(list)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn other_columns_become_comments_and_lines_keep_their_numbers() {
        for (table, list) in [
            (
                "word,pronunciation,note\n\ngif,JH IH1 F,\"a, b\"\n",
                "# word # pronunciation # note\n\ngif\tJH IH1 F # a, b\n",
            ),
            ("Mine\nNo.;IPA;Word\n1;/ɡɪf/;gif\n", "# Mine\n# No. # IPA # Word\ngif\t/ɡɪf/ # 1\n"),
            ("pronunciation,word\njiff,gif\n", "# pronunciation # word\ngif\tjiff\n"),
            ("sep=,\nword,ipa\ngif,/ɡɪf/\n", "# sep=\n# word # ipa\ngif\t/ɡɪf/\n"),
            ("gif\tJH IH1 F\t\"two\nlines\"\nsql\tsequel\t\n", "gif\tJH IH1 F # two lines\n\nsql\tsequel\n"),
        ] {
            assert_eq!(from_table(table.to_owned()), list);
        }
        for list in ["gif = jif, or so, maybe\n", ";;; a remark\nGIF  JH IH1 F\n", "gif\tJH\tIH1\tF\n", "word,ipa\n"] {
            assert_eq!(from_table(list.to_owned()), list);
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]

        #[test]
        fn no_letter_of_a_table_is_lost(rows in "[a-cé ,;\t\"\n]{0,40}") {
            let table = format!("word,ipa,note\n{rows}");
            let letters = |text: &str| text.chars().filter(|it| it.is_alphabetic()).count();
            prop_assert_eq!(letters(&from_table(table.clone())), letters(&table));
        }
    }
}
