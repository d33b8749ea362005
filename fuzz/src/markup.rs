//! Changes to XML and JSON that leave it well formed, as most changes of bytes do not.

use std::ops::Range;

use libfuzzer_sys::fuzzer_mutate;

use crate::share::Share;
use crate::values::{NUMBERS, TIMES, WHOLES};

/// Changes the first `size` bytes of `data`, and returns their new size, which is at most `max`.
pub fn mutated(data: &mut [u8], size: usize, max: usize, seed: u32) -> usize {
    let mut chance = Share::of(&seed.to_le_bytes());
    let text = &data[..size];
    let changed = match chance.below(8) {
        _ if !matches!(text, [b'<' | b'{' | b'~', ..]) => None,
        0..3 => value(text, &mut chance, u8::is_ascii_digit).map(|span| {
            let extremes = [NUMBERS, WHOLES, TIMES, "0|1|2|3|4|5|7|8|12|-1|-2"][chance.below(4)];
            let extremes: Vec<_> = extremes.split('|').collect();
            spliced(text, span, extremes[chance.below(extremes.len())].as_bytes())
        }),
        3 | 4 => value(text, &mut chance, u8::is_ascii_alphanumeric).map(|span| {
            let mut value = text[span.clone()].to_vec();
            let room = span.len() + 24;
            value.resize(room, 0);
            let length = fuzzer_mutate(&mut value, span.len(), room);
            spliced(text, span, &value[..length])
        }),
        5 => element(text, &mut chance).map(|span| spliced(text, span, b"")),
        6 => grafted(text, text, &mut chance),
        _ => None,
    };
    changed
        .and_then(|it| put(&it, &mut data[..max]))
        .unwrap_or_else(|| fuzzer_mutate(data, size, max))
}

/// Writes to `out` the `host` with an element of `donor` in it, and returns its size, or else 0.
pub fn crossed(host: &[u8], donor: &[u8], out: &mut [u8], seed: u32) -> usize {
    let child = grafted(host, donor, &mut Share::of(&seed.to_le_bytes()));
    child.and_then(|it| put(&it, out)).unwrap_or(0)
}

/// `host` with an element of `donor`, after a tag like the one that it followed if there is one.
fn grafted(host: &[u8], donor: &[u8], chance: &mut Share) -> Option<Vec<u8>> {
    let graft = element(donor, chance)?;
    let before = &donor[graft.start.saturating_sub(5)..graft.start];
    let at = find(host, chance, |at| host[..at].ends_with(before))
        .or_else(|| Some(element(host, chance)?.end))?;
    let comma: &[u8] = if donor[graft.start] == b'{' { b"," } else { b"" };
    Some(spliced(host, at..at, &[&donor[graft], comma].concat()))
}

/// An attribute's value, an element's text or a value of JSON that has a byte which `is_wanted`.
fn value(text: &[u8], chance: &mut Share, is_wanted: fn(&u8) -> bool) -> Option<Range<usize>> {
    let at = find(text, chance, |at| is_wanted(&text[at]))?;
    let is_edge = |byte: &u8| b"<>\"', :[]{}\n".contains(byte);
    let start = text[..at].iter().rposition(is_edge)? + 1;
    let end = at + text[at..].iter().position(is_edge)?;
    let is_name = text[start - 1] == b'<' || matches!(text[end - 1], b'=' | b'/');
    if is_name && chance.below(16) > 0 { value(text, chance, is_wanted) } else { Some(start..end) }
}

/// An element of XML or an object of JSON, with all that it holds.
fn element(text: &[u8], chance: &mut Share) -> Option<Range<usize>> {
    let is_json = text.starts_with(b"{");
    let step = |at: usize| match (is_json, &text[at..]) {
        (true, [b'{', ..]) | (false, [b'<', b'a'..=b'z', ..]) => 1,
        (true, [b'}', ..]) | (false, [b'<', b'/', ..] | [b'/', b'>', ..]) => -1,
        _ => 0,
    };
    let start = find(text, chance, |at| step(at) == 1)?;
    let mut depth = 0;
    let last = (start..text.len()).find(|&at| {
        depth += step(at);
        depth == 0
    })?;
    Some(start..last + text[last..].iter().position(|byte| b">}".contains(byte))? + 1)
}

/// The first place that `fits`, going round from a random one.
fn find(text: &[u8], chance: &mut Share, fits: impl Fn(usize) -> bool) -> Option<usize> {
    let from = chance.below(text.len().max(1));
    (from..text.len()).chain(0..from).find(|&at| fits(at))
}

fn spliced(text: &[u8], span: Range<usize>, with: &[u8]) -> Vec<u8> {
    [&text[..span.start], with, &text[span.end..]].concat()
}

fn put(text: &[u8], out: &mut [u8]) -> Option<usize> {
    out.get_mut(..text.len())?.copy_from_slice(text);
    Some(text.len())
}

/// Makes the fuzzer of a target change its inputs as markup.
#[macro_export]
macro_rules! mutate_as_markup {
    () => {
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max: usize, seed: u32| {
            $crate::mutated(data, size, max, seed)
        });
        libfuzzer_sys::fuzz_crossover!(|host: &[u8], donor: &[u8], out: &mut [u8], seed: u32| {
            $crate::crossed(host, donor, out, seed)
        });
    };
}
