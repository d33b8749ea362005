//! A SoundFont, SF2 or SF3: read, and played.
#![no_main]

use std::panic;
use std::sync::LazyLock;

use ordinate::prelude::*;
use ordinate_fuzz::{Share, accepted, written};

/// Low and high, soft and loud, a glide and a drum, all within the first block of sound.
static SCORE: LazyLock<Score> = LazyLock::new(|| {
    let keys = voice("Keys").then(notes("C-1:1/32!ppp A4!fff G9"));
    let glide = voice("Glide").then(note(A4, r(1, 16)).glide(7));
    let drums = voice("Drums").instrument("drums").then(notes("kick:1/32 kick"));
    piece("").voice(keys).voice(glide).voice(drums).render().unwrap()
});

/// Ordinate catches the panics of its Vorbis decoder, so they are no findings.
fn pass_over_the_decoder() {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("lewton")) {
            report(panic);
        }
    }));
}

libfuzzer_sys::fuzz_target!(init: pass_over_the_decoder(), |bytes: &[u8]| {
    let Some(font) = accepted(SoundFont::read("a.sf2", bytes)) else { return };
    // Each note's samples are chosen before the first byte is written. Mixing them is slow.
    let room = if Share::of(bytes).one_in(16) { 100 } else { 0 };
    written(&SCORE, Format::Wav, &SaveOptions::new().soundfont(font), room);
});
