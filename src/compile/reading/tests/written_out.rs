//! Numbers, abbreviations, signs and odd characters sound like their words.

use super::*;

#[test]
fn numbers() {
    assert_same(
        "0 7 13 40 99 => zero seven thirteen forty ninety nine
        101 => one hundred one
        1,234,567 => one million two hundred thirty four thousand five hundred sixty seven
        20 000 and 12 500 => twenty thousand and twelve five hundred
        1024 => one thousand twenty four
        3.14 and .5 => three point one four and point five
        it is -5 => it is minus five
        agent 007 => agent zero zero seven
        1st 2nd 3rd 12th 20th 101st => first second third twelfth twentieth one hundred first
        1/2 3/4 2/3 => one half three quarters two thirds
        2 1/2 or 1½ => two and a half or one and a half
        24/7 => twenty four seven
        pages 10-20 => pages ten to twenty
        1-2-3-4 => one two three four
        1,2,3 => one, two, three
        #1 and No. 5 => number one and number five
        call 555-0199 => call five five five, zero one nine nine
        212.555.0199 => two one two, five five five, zero one nine nine
        100.2345 => one hundred point two three four five
        call 911 => call nine one one
        v1.2.3 => vee one point two point three
        2 * 3 = 6 => two times three equals six
        R2D2 => are. two dee two
        Henry VIII, Chapter IV => Henry the eighth, chapter four
        the part I like => the part eye like",
    );
}

#[test]
fn a_number_of_eighty_digits_is_read_digit_by_digit() {
    assert_eq!(sounds(&"12".repeat(40)), sounds(&"one two ".repeat(40)));
}

#[test]
fn money_and_units() {
    assert_same(
        "$1 => one dollar
        $0.05 => five cents
        $20.00 => twenty dollars
        $1,200.5 => one thousand two hundred dollars and fifty cents
        $1.5 million or $10k => one point five million dollars or ten thousand dollars
        a $5 bill => a five dollar bill
        £2.01 => two pounds and one penny
        5 € or 99¢ => five euros or ninety nine cents
        €5,50 or ₹20 => five euros and fifty cents or twenty rupees
        $5,10,15 => five dollars, ten, fifteen
        $5-$10 or 1kg–2kg => five dollars to ten dollars or one kilogram to two kilograms
        10in wide, 10 in all => ten inches wide, ten in all
        2.5 % => two point five percent
        1kg and 5 KM => one kilogram and five kilometers
        20°C => twenty degrees celsius
        60 mph. Then stop => sixty miles per hour. Then stop
        5'10\" tall => five foot ten tall",
    );
}

#[test]
fn dates_and_times() {
    assert_same(
        "1905, 1900, 2005, 2024 => nineteen oh five, nineteen hundred, two thousand five, twenty twenty four
        in 1066 => in ten sixty six
        1500 miles => one thousand five hundred miles
        the 1980s and the '60s => the nineteen eighties and the sixties
        1914-18 => nineteen fourteen to eighteen
        July 4, 1776 => July fourth, seventeen seventy six
        on 4 July => on the fourth of July
        Jan. 5 => January fifth
        12/25/2020 => December twenty fifth twenty twenty
        2020-12-25 => December twenty fifth twenty twenty
        25.12.2020 => December twenty fifth twenty twenty
        Mon, Jan 5 or Sat 5th Dec => Monday, January fifth or Saturday fifth December
        The Sun may rise => the son may rise
        9am-5pm => nine AM to five PM
        7:05 => seven oh five
        at 7:00 => at seven o'clock
        7:00 pm or 7PM => seven pee em or seven pee em
        14:00 => fourteen hundred",
    );
}

#[test]
fn abbreviations_and_initialisms() {
    assert_same(
        "Mr. and Mrs Jones => mister and missus Jones
        St. Paul is on Oak Dr. => Saint Paul is on Oak Drive.
        dr. smith lives on elm st. => Doctor Smith lives on Elm Street.
        DR. SMITH LIVES ON ELM ST. => Doctor Smith lives on Elm Street.
        cats, e.g. lions, etc. => cats, for example lions, et cetera
        I said no. He sat. => I said know. He {S AE1 T}.
        the FBI => the {EH1 F B IY1 AY1}
        two DJs => two dee jays
        the US army saw us => the you {EH1 S} army saw {AH1 S}
        LET US GO, I AM HERE => let us go, I am here
        the U.K. team => the you kay team
        NASA and HDMI => nasa and {EY1 CH} dee em eye
        Plan A is a plan => plan {EY1} is {AH0} plan
        Like A Stone => like a stone
        J. Smith => jay smith",
    );
}

#[test]
fn addresses_and_names() {
    assert_same(
        "Apt 4, 5th Ave NW => apartment four, fifth avenue NW
        Sing Ave Maria => sing {AA V EY} Maria
        Salem, OR 97301-1234 => Salem, oh are. nine seven three zero one, one two three four
        jo.lee@example.org => jo dot lee at example dot org
        Stay (feat. Drake) => stay, featuring Drake
        a great feat. John won => a great feet. John won
        OpenAI #ThrowbackThursday => open AI hashtag throwback Thursday
        McDonald LaToya => mcdonald latoya",
    );
}

#[test]
fn a_full_stop_after_an_abbreviation_ends_a_sentence_only_before_a_new_one() {
    assert_eq!(in_full("Dr. Smith"), in_full("doctor Smith"));
    assert_eq!(in_full("Elm St. It rains"), in_full("Elm Street. It rains"));
}

#[test]
fn signs_and_odd_characters() {
    assert_same(
        "me@example.org => me at example dot org
        C# + 1 => see sharp plus one
        naïve fac\u{327}ade Straße => naive facade strasse
        ＷＩＤＥ ﬁre => wide fire
        \u{feff}one\u{a0}two\u{200b}three hy\u{ad}phen => one two three hyphen
        ‘tis ‘quoted’ => 'tis quoted
        ## title => title
        > quoted => quoted
        ===== title ----- => title
        résumé => {R EH1 Z AH0 M EY2}",
    );
}

#[test]
fn what_cannot_be_spoken_is_named_and_the_rest_is_read() {
    let script = "I love you 🙂 こんにちは、世界";
    let reading = phrase(script);
    assert_eq!(write::phonemes(&reading.utterance), "AY1 | L AH1 V | Y UW1");
    assert_eq!(marked(script, &reading.diagnostics), ["🙂", "こんにちは、世界"]);
    assert!(
        reading
            .diagnostics
            .iter()
            .all(|fault| !fault.is_error() && fault.message.contains(&script[fault.span.range()]))
    );
}

#[test]
fn a_face_is_skipped_like_an_emoji() {
    let script = "love you <3 :D if x <30";
    let reading = phrase(script);
    assert_eq!(marked(script, &reading.diagnostics), ["<3", ":D"]);
    assert_eq!(write::phonemes(&reading.utterance), write::phonemes(&phrase("love you if x <30").utterance));
}

#[test]
fn words_that_the_dictionary_lacks_are_built_or_guessed() {
    assert_same(
        "vocoders formanted synthing => {V OW K OW D ER Z} {F AO R M AH N T IH D} {S IH N TH IH NG}
        unfriendliness => {AH N F R EH N D L IY N AH S}
        moonbeam's catlike => moon beams cat like
        thunderpuddle => thunder puddle
        blorft => {B L AO R F T}
        xkcd => ex kay see dee",
    );
}
