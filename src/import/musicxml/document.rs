//! The XML of a score, part by part or bar by bar.

use std::collections::HashMap;

use roxmltree::{Document, Node, ParsingOptions};

use super::elements::{child, children, text};
use super::score::{Bar, Part, Score};
use super::{directions, part, swing};
use crate::import::{Error, limits, names};

pub fn read(xml: &str) -> Result<Score, Error> {
    let document = parse(xml)?;
    let root = document.root_element();
    let listed = child(root, "part-list").into_iter().flat_map(|list| children(list, "score-part"));
    let listed: HashMap<&str, Node> = listed.map(|entry| (entry.attribute("id").unwrap_or(""), entry)).collect();
    let (mut parts, mut bars) = (Vec::new(), Vec::new());
    for (index, (id, measures)) in measures_by_part(root)?.into_iter().enumerate() {
        Error::check(measures.len(), limits::BARS, "bars")?;
        bars.resize(bars.len().max(measures.len()), Bar::default());
        let entry = listed.get(id).copied();
        let name = entry.and_then(|entry| text(entry, "part-name")).map(names::tidy).filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| format!("Part {}", index + 1));
        let is_voice = entry.is_some_and(|entry| is_voice(entry, &name));
        parts.push(Part { name, is_voice, bars: part::read(&measures, &mut bars)? });
    }
    directions::resolve_coda_signs(&mut bars);
    swing::apply(&mut parts, &bars);
    let title = text(root, "movement-title").or_else(|| text(child(root, "work")?, "work-title"));
    Ok(Score { title: names::tidy(title.unwrap_or("")), parts, bars })
}

/// A DOCTYPE is accepted, but nothing that it names is ever fetched.
pub fn parse(xml: &str) -> Result<Document<'_>, Error> {
    if xml.contains("<!ENTITY") {
        return Err(Error::Entities);
    }
    // The parser sets room aside before it reads, and doubles it before it counts, so count first.
    Error::check(count_nodes(xml), limits::XML_NODES as usize, "XML nodes")?;
    Error::check(xml.matches('=').count(), limits::XML_ATTRIBUTES, "XML attributes")?;
    Error::check(xml.matches("xmlns").count(), limits::XML_NAMESPACES, "XML namespaces")?;
    let attributes = |tag: &str| tag.matches('=').count().min(tag.matches(['"', '\'']).count() / 2);
    let long_tags = xml.split('<').filter(|tag| tag.len() > limits::XML_ATTRIBUTES_IN_ELEMENT);
    let most_attributes = long_tags.map(attributes).max().unwrap_or(0);
    Error::check(most_attributes, limits::XML_ATTRIBUTES_IN_ELEMENT, "attributes in one element")?;
    let options = ParsingOptions { allow_dtd: true, nodes_limit: limits::XML_NODES, ..ParsingOptions::default() };
    let document = Document::parse_with_options(xml.trim_start(), options).map_err(|fault| match fault {
        roxmltree::Error::NodesLimitReached => Error::Limit(limits::XML_NODES as usize, "XML nodes"),
        _ => Error::Damaged { kind: "XML", cause: fault.to_string() },
    })?;
    if document.descendants().any(|node| node.ancestors().nth(limits::XML_DEPTH + 1).is_some()) {
        return Err(Error::Limit(limits::XML_DEPTH, "elements nested in one another"));
    }
    Ok(document)
}

/// Opening tags, and runs of text after any tag. It is too high only where a comment holds markup.
fn count_nodes(xml: &str) -> usize {
    xml.split('<').skip(1).map(|tag| usize::from(!tag.starts_with('/')) + usize::from(!tag.ends_with('>'))).sum()
}

/// Each part's id, and the elements that hold its music for each bar.
fn measures_by_part<'a>(root: Node<'a, 'a>) -> Result<Vec<(&'a str, Vec<Node<'a, 'a>>)>, Error> {
    let id = |part: Node<'a, 'a>| part.attribute("id").unwrap_or("");
    match root.tag_name().name() {
        "score-partwise" => Ok(children(root, "part").map(|it| (id(it), children(it, "measure").collect())).collect()),
        "score-timewise" => {
            let (mut parts, mut places) = (Vec::<(&str, Vec<Node>)>::new(), HashMap::new());
            for (bar, measure) in children(root, "measure").enumerate() {
                for part in children(measure, "part") {
                    let place = *places.entry(id(part)).or_insert(parts.len());
                    if place == parts.len() {
                        parts.push((id(part), Vec::new()));
                    }
                    Error::check(parts.len() * bar, limits::XML_NODES as usize, "XML nodes")?;
                    // The root holds no music, so it stands for the bars that leave a part out.
                    parts[place].1.resize(bar, root);
                    parts[place].1.push(part);
                }
            }
            Ok(parts)
        }
        "museScore" => Err(Error::MuseScore),
        other => Err(Error::NotScore(format!("an XML document of the kind <{}>", names::tidy(other)))),
    }
}

fn is_voice(entry: Node, name: &str) -> bool {
    let find = |tag| entry.descendants().find(|node| node.has_tag_name(tag)).and_then(|node| node.text());
    let program = find("midi-program").and_then(|number| number.trim().parse::<u8>().ok()?.checked_sub(1));
    find("instrument-sound").is_some_and(|sound| sound.trim().starts_with("voice."))
        || names::is_voice_program(program)
        || names::is_voice(name, program)
}
