//! The formats that are known, but not read.

const BY_UTAFORMATIX: &str = "convert it to USTX with the free UtaFormatix, and open that";

/// A format that is only named, with a way to one that is read.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error("it is {kind}, which Locution does not read; {advice}")]
pub struct Unread {
    kind: &'static str,
    advice: &'static str,
}

const fn by_utaformatix(kind: &'static str) -> Unread {
    Unread { kind, advice: BY_UTAFORMATIX }
}

pub const VSQ: Unread = by_utaformatix("a VOCALOID sequence (VSQ)");
pub const VPR: Unread = by_utaformatix("a VOCALOID project (VPR)");
pub const PPSF: Unread = by_utaformatix("a Piapro Studio project (PPSF)");
pub const VSQX: Unread = by_utaformatix("a VOCALOID project (VSQX)");
pub const CCS: Unread = by_utaformatix("a CeVIO project (CCS)");
pub const UFDATA: Unread = by_utaformatix("UtaFormatix data (UFDATA)");
pub const S5P: Unread = by_utaformatix("a project of the first Synthesizer V (S5P)");
pub const DV: Unread = by_utaformatix("a DeepVocal project (DV)");
pub const TSSLN: Unread = by_utaformatix("a VoiSona project (TSSLN)");
pub const ABC: Unread = Unread {
    kind: "a tune in ABC notation",
    advice: "convert it to MIDI with `abc2midi FILE -o song.mid`, or to MusicXML with abc2xml, and open that",
};
