//! Tells the formats of singing synthesizers and karaoke games by how their files start.

use super::project::ultrastar;
use super::unread::{ABC, CCS, DV, S5P, TSSLN, UFDATA, Unread, VSQX};

/// A format shows itself within this many bytes.
const HEAD_BYTES: usize = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    MusicXml,
    Ust,
    Ustx,
    Svp,
    UltraStar,
    Unread(Unread),
}

impl Format {
    /// `None` for plain text, and for an archive, whatever it holds.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        if bytes.starts_with(b"PK\x03\x04") {
            return None;
        }
        // Without its zeros and its bytes above ASCII, the start is the same in every encoding.
        let ascii = bytes.iter().take(HEAD_BYTES).filter(|byte| matches!(byte, 1..0x80));
        let head: String = ascii.map(|&byte| char::from(byte)).collect();
        let lines: Vec<&str> = head.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()).collect();
        let packed = head.replace(char::is_whitespace, "");
        let has = |marks: &[&str]| marks.iter().any(|mark| packed.contains(mark));
        let line_starts = |mark: &str| {
            lines.iter().any(|line| line.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark)))
        };
        let (is_xml, is_json) = (packed.starts_with('<'), packed.starts_with("{\""));
        Some(match () {
            () if is_xml && has(&["<score-partwise", "<score-timewise"]) => Self::MusicXml,
            () if is_xml && has(&["<vsq3", "<vsq4"]) => Self::Unread(VSQX),
            () if is_xml && has(&["<Scenario"]) => Self::Unread(CCS),
            () if is_json && has(&["\"formatVersion\":"]) => Self::Unread(UFDATA),
            () if is_json && has(&["\"mainGroup\":", "\"library\":", "\"time\":{", "\"renderConfig\":"]) => Self::Svp,
            () if is_json && has(&["\"beatPerMeasure\":"]) => Self::Unread(S5P),
            () if bytes.starts_with(b"SHARPKEY") => Self::Unread(DV),
            () if bytes.starts_with(b"TSSolution\0") => Self::Unread(TSSLN),
            () if ["[#VERSION]", "[#SETTING]", "[#0000]"].into_iter().any(line_starts) => Self::Ust,
            () if ["ustx_version:", "voice_parts:"].into_iter().any(line_starts) => Self::Ustx,
            () if ["#BPM", "#TITLE"].into_iter().any(line_starts) && lines.iter().any(|it| ultrastar::is_note(it)) => {
                Self::UltraStar
            }
            () if line_starts("#BPM:") && ["#MP3:", "#AUDIO:"].into_iter().any(line_starts) => Self::UltraStar,
            () if is_abc(&lines) => Self::Unread(ABC),
            () => return None,
        })
    }

    /// Why a file of this format is no script.
    pub fn not_a_script(self) -> String {
        let kind = match self {
            Self::MusicXml => "a MusicXML score",
            Self::Ust => "a UTAU project",
            Self::Ustx => "an OpenUtau project",
            Self::Svp => "a Synthesizer V project",
            Self::UltraStar => "an UltraStar song",
            Self::Unread(unread) => return unread.to_string(),
        };
        format!("it is {kind}, not a script; `sing --score FILE` sings it")
    }
}

/// A tune's header runs from its number to its key.
fn is_abc(lines: &[&str]) -> bool {
    let value = |line: &&str, field: &str| line.strip_prefix(field).and_then(|rest| rest.trim().chars().next());
    let is_number = |line: &&str| value(line, "X:").is_some_and(|first| first.is_ascii_digit());
    let is_key = |line: &&str| value(line, "K:").is_some_and(|first| matches!(first, 'A'..='H' | 'n'));
    lines.first().is_some_and(|first| first.starts_with("%abc"))
        || lines.iter().skip_while(|line| !is_number(line)).any(is_key)
}
