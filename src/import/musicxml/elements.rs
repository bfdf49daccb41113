//! Reads the children, texts and numbers of XML elements.

use std::ops::RangeInclusive;

use roxmltree::Node;

use crate::import::{Error, limits, names};

pub fn children<'a>(node: Node<'a, 'a>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

pub fn child<'a>(node: Node<'a, 'a>, tag: &'static str) -> Option<Node<'a, 'a>> {
    children(node, tag).next()
}

/// The text of a child, unless it is blank.
pub fn text<'a>(node: Node<'a, 'a>, tag: &'static str) -> Option<&'a str> {
    Some(child(node, tag)?.text()?.trim()).filter(|text| !text.is_empty())
}

/// Programs in some countries write a decimal comma.
pub fn decimal(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// The number in a child, if there is such a child.
pub fn number(node: Node, tag: &'static str, range: RangeInclusive<f64>) -> Result<Option<f64>, Error> {
    let Some(text) = text(node, tag) else { return Ok(None) };
    let (low, high) = (range.start(), range.end());
    let fault = || invalid(node, format!("<{tag}> is `{}`, not a number from {low} to {high}", names::tidy(text)));
    decimal(text).filter(|number| range.contains(number)).map(Some).ok_or_else(fault)
}

pub fn invalid(node: Node, cause: impl Into<String>) -> Error {
    Error::Invalid { line: node.document().text_pos_at(node.range().start).row, cause: cause.into() }
}

/// The whole numbers in a list such as "1, 2" or "1.-3.".
pub fn numbers_in(list: &str) -> Vec<u32> {
    let mut numbers: Vec<u32> = Vec::new();
    for (index, run) in list.split(['-', '–']).take(limits::VERSES).enumerate() {
        let mut listed = run.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse::<u32>().ok());
        let Some(first) = listed.next() else { continue };
        let from = numbers.last().filter(|_| index > 0).map_or(first, |last| last.saturating_add(1));
        numbers.extend((from..=first).chain(listed).take(limits::VERSES - numbers.len()));
    }
    numbers
}
