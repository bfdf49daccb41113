//! From a file's bytes to its XML: the archive of an `.mxl`, and the encoding.

use std::io::{Cursor, Read};

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8};
use zip::ZipArchive;

use super::document;
use crate::import::{Error, code_page, limits, unread};
use crate::text_file;

const INDEX: &str = "META-INF/container.xml";
/// The XML declaration lies within this many bytes of the start.
const HEAD_BYTES: usize = 512;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// The XML in a file, or `None` if it is neither XML nor an archive.
pub fn find(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Option<String>, Error> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
        return decode(&unpack(bytes)?, warnings).map(Some);
    }
    let head = ascii_head(bytes);
    let is_xml = ["<?xml", "<!", "<score-", "<opus", "<html"].iter().any(|start| head.starts_with(start));
    is_xml.then(|| decode(bytes, warnings)).transpose()
}

/// The start of a file without byte-order marks and zeros, which is the same in any encoding.
fn ascii_head(bytes: &[u8]) -> String {
    let visible = bytes.iter().take(HEAD_BYTES).filter(|byte| byte.is_ascii_graphic());
    visible.map(|&byte| char::from(byte.to_ascii_lowercase())).collect()
}

/// An editor that saves a file in Unicode leaves its declaration as it was, so Unicode goes first.
fn decode(bytes: &[u8], warnings: &mut Vec<String>) -> Result<String, Error> {
    let head = ascii_head(bytes);
    let declaration = head.strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let label = declaration.and_then(|it| it.split_once("encoding=")?.1.split(['"', '\'']).nth(1));
    let is_wide = bytes.iter().take(HEAD_BYTES).any(|&byte| byte == 0);
    let is_unicode = is_wide || std::str::from_utf8(bytes).is_ok();
    let declared = label.map(|label| Encoding::for_label_no_replacement(label.as_bytes()).ok_or(label));
    let code_page = match declared {
        // This one is written in ASCII, so it passes for UTF-8.
        Some(Ok(encoding)) if encoding == ISO_2022_JP => Some(encoding),
        _ if is_unicode => None,
        Some(Ok(encoding)) if encoding.output_encoding() != UTF_8 => Some(encoding),
        Some(Err(label)) => return Err(Error::UnknownEncoding(label.to_owned())),
        _ => code_page::guess(bytes.split(|byte| b"<>".contains(byte)), warnings),
    };
    Ok(match code_page {
        Some(encoding) => text_file::decode(encoding.decode(bytes).0.as_bytes())?,
        None => text_file::decode(bytes)?,
    })
}

fn unpack(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let names: Vec<String> = archive.file_names().flatten().map(String::from).collect();
    let listed = if names.iter().any(|name| name == INDEX) { root_file(&mut archive)? } else { None };
    let ends_with = |name: &str, ending: &str| name.to_ascii_lowercase().ends_with(ending);
    if names.iter().any(|name| ends_with(name, ".mscx")) {
        return Err(Error::MuseScore);
    } else if names.iter().any(|name| ends_with(name, "sequence.json")) {
        return Err(unread::VPR.into());
    } else if names.iter().any(|name| ends_with(name, "ppsf.json")) {
        return Err(unread::PPSF.into());
    }
    let is_score = |name: &&String| {
        (ends_with(name, ".musicxml") || ends_with(name, ".xml"))
            && !["META-INF", "__MACOSX", "[Content_Types]"].iter().any(|other| name.contains(other))
    };
    let name = names.iter().find(|&name| Some(name) == listed.as_ref()).or_else(|| names.iter().find(is_score));
    entry(&mut archive, name.ok_or_else(|| Error::NotScore("a zip archive of other files".to_owned()))?)
}

/// The score is the first file that the index lists.
fn root_file(archive: &mut Archive) -> Result<Option<String>, Error> {
    let index = decode(&entry(archive, INDEX)?, &mut Vec::new())?;
    let index = document::parse(&index)?;
    let root = index.descendants().find(|node| node.has_tag_name("rootfile"));
    Ok(root.and_then(|root| root.attribute("full-path")).map(str::to_owned))
}

/// The size that an archive states may be false, so the reading stops at the limit too.
fn entry(archive: &mut Archive, name: &str) -> Result<Vec<u8>, Error> {
    let file = archive.by_name(name).map_err(damaged)?;
    let (limit, mut bytes) = (limits::FILE_BYTES as u64, Vec::new());
    if file.size() > limit || file.take(limit + 1).read_to_end(&mut bytes).map_err(damaged)? > limits::FILE_BYTES {
        return Err(Error::UnpacksTooLarge);
    }
    Ok(bytes)
}

fn damaged(cause: impl ToString) -> Error {
    Error::damaged("an archive", cause)
}
