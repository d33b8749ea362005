//! Decodes the Ogg Vorbis samples of an SF3 file, and guards the decoder, which trusts what headers say.

use std::io::Cursor;
use std::panic::catch_unwind;

use lewton::audio::{PreviousWindowRight, read_audio_packet};
use lewton::header::{read_header_ident, read_header_setup};
use ogg::PacketReader;
use ordinate_report::budget;

/// The most points in all the channels of a sample: 25 minutes at 44.1 kHz.
const MAX_POINTS: usize = budget!(1 << 26);
/// The most values in all the codebooks of a sample.
const MAX_CODEBOOK_VALUES: usize = 1 << 20;

/// The first channel of `stream`, with the low byte of each point first, unless it is damaged.
pub(super) fn decode(stream: &[u8]) -> Option<Vec<[u8; 2]>> {
    // The decoder panics at some headers that contradict themselves.
    catch_unwind(|| first_channel(stream)).ok()?
}

fn first_channel(stream: &[u8]) -> Option<Vec<[u8; 2]>> {
    let mut packets = PacketReader::new(Cursor::new(stream));
    let mut header = || Some(packets.read_packet().ok()??.data);
    // The comments are left unread, since the decoder would reserve whatever room they claim.
    let (identity, _comments, setup) = (header()?, header()?, header()?);
    let identity = read_header_ident(&identity).ok()?;
    check_codebooks(&setup)?;
    let blocks = (identity.blocksize_0, identity.blocksize_1);
    let setup = read_header_setup(&setup, identity.audio_channels, blocks).ok()?;

    let (mut points, mut overlap) = (Vec::new(), PreviousWindowRight::new());
    while let Some(packet) = packets.read_packet().ok()? {
        let channels = read_audio_packet(&identity, &setup, &packet.data, &mut overlap).ok()?;
        points.extend(channels.first()?.iter().map(|point| point.to_le_bytes()));
        if points.len() * channels.len() > MAX_POINTS {
            return None;
        }
        if packet.last_in_stream() {
            // The last page gives the true length, which may end within a block.
            points.truncate(packet.absgp_page().try_into().unwrap_or(usize::MAX));
            break;
        }
    }
    points.shrink_to_fit();
    Some(points)
}

/// Passes over the codebooks of a `setup` header, as section 3.2.1 of the Vorbis I specification
/// lays them out. It fails if one is empty, or if they are too large.
fn check_codebooks(setup: &[u8]) -> Option<()> {
    let mut bits = Bits { bytes: setup.strip_prefix(b"\x05vorbis")?, at: 0 };
    let mut room = MAX_CODEBOOK_VALUES;
    for _ in 0..=bits.take(8)? {
        let (_sync, dimensions, entries) = (bits.take(24)?, bits.take(16)?, bits.take(24)?);
        let values = entries.checked_mul(dimensions).filter(|&values| values > 0)?;
        room = room.checked_sub(values)?;
        skip_word_lengths(&mut bits, entries)?;
        let listed = match bits.take(4)? {
            0 => continue,
            1 => {
                let fits = |side: &usize| {
                    side.checked_pow(dimensions as u32).is_some_and(|all| all <= entries)
                };
                (1..).take_while(fits).count()
            }
            _ => values,
        };
        // The least value and the step; the bits of a value; a flag and the values.
        bits.at += 64;
        let width = bits.take(4)? + 1;
        bits.at += 1 + listed * width;
    }
    Some(())
}

fn skip_word_lengths(bits: &mut Bits<'_>, entries: usize) -> Option<()> {
    let is_ordered = bits.take(1)? == 1;
    if is_ordered {
        bits.at += 5;
        let mut left = entries;
        while left > 0 {
            left = left.checked_sub(bits.take(left.ilog2() + 1)?)?;
        }
    } else {
        let is_sparse = bits.take(1)? == 1;
        for _ in 0..entries {
            if !is_sparse || bits.take(1)? == 1 {
                bits.at += 5;
            }
        }
    }
    Some(())
}

/// A packet as bits, the lowest of each byte first.
struct Bits<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Bits<'_> {
    /// The number in the next `count` bits.
    fn take(&mut self, count: u32) -> Option<usize> {
        (0..count).try_fold(0, |number, place| {
            let bit = self.bytes.get(self.at / 8)? >> (self.at % 8) & 1;
            self.at += 1;
            Some(number | usize::from(bit) << place)
        })
    }
}

#[cfg(test)]
mod tests {
    use ogg::{PacketWriteEndInfo, PacketWriter};

    use super::*;

    const SINE: &[u8] = include_bytes!("../../../tests/data/sine.ogg");

    /// The sine with right checksums, after a `change` to the header of that `number`.
    fn changed(number: usize, change: impl Fn(&mut Vec<u8>)) -> Vec<u8> {
        let mut reader = PacketReader::new(Cursor::new(SINE));
        let mut writer = PacketWriter::new(Vec::new());
        for (index, packet) in std::iter::from_fn(|| reader.read_packet().unwrap()).enumerate() {
            let end = match packet.last_in_stream() {
                true => PacketWriteEndInfo::EndStream,
                false => PacketWriteEndInfo::EndPage,
            };
            let (position, mut data) = (packet.absgp_page(), packet.data);
            if index == number {
                change(&mut data);
            }
            writer.write_packet(data.into(), 1, end, position).unwrap();
        }
        writer.into_inner()
    }

    #[test]
    fn a_sample_has_the_length_that_was_encoded() {
        assert_eq!(decode(SINE).unwrap().len(), 4400);
    }

    #[test]
    fn comments_that_claim_billions_of_items_do_no_harm() {
        let stream = changed(1, |it| *it = b"\x03vorbis\0\0\0\0\xff\xff\xff\xff".to_vec());
        assert_eq!(decode(&stream).unwrap(), decode(SINE).unwrap());
    }

    #[test]
    fn a_codebook_of_a_trillion_values_is_refused() {
        // 65,535 dimensions and 2²³ entries, in order and all of 23 bits; one value makes them all.
        let book = b"\x05vorbis\0BCV\xff\xff\0\0\x80\x2d\0\0\x60\0\0\0\0\0\0\0\0\0\0\0\0";
        assert_eq!(decode(&changed(2, |it| *it = book.to_vec())), None);
    }

    #[test]
    fn a_codebook_of_no_dimensions_is_refused() {
        assert_eq!(decode(&changed(2, |it| it[11..13].fill(0))), None);
    }

    #[test]
    #[cfg(debug_assertions)]
    fn a_header_that_overflows_the_decoder_is_refused() {
        assert_eq!(decode(&changed(2, |it| *it.iter_mut().nth_back(149).unwrap() ^= 64)), None);
    }
}
