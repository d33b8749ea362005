//! From a piece to its score, in three stages.
//!
//! 1. [`survey`] finds the scopes, clocks and names.
//! 2. The [`compiler`] checks every element, starts its sources and makes the phrases. All the
//!    mistakes found so far are reported together.
//! 3. The [`voices`] make their notes, in parallel. Each has streams of its own, so the result is
//!    the same on any number of threads.

mod budget;
mod change;
mod clock;
mod compiler;
mod controls;
mod elements;
mod findings;
mod generator;
mod hints;
mod host;
mod learn;
mod node;
mod passage;
mod player;
mod plays;
mod reader;
mod rules;
mod scales;
mod scope;
mod stretch;
mod survey;
mod timeline;
mod voices;
mod words;

use std::collections::HashMap;
use std::sync::Arc;

use ordinate_report::{Place, Result, Warning};
use ordinate_score::Score;

pub use host::draws;
pub use rules::Line;

use self::budget::Budget;
use self::compiler::Compiler;
use self::rules::Ensemble;
use self::scope::ROOT;
use self::survey::Cast;
use self::timeline::Reach;
use self::voices::{Finished, Stage, VoiceNode};
use crate::Piece;

/// A piece with no mistake that shows before its notes are drawn.
struct Checked<'p> {
    compiler: Compiler<'p>,
    /// All of the score but its parts.
    score: Score,
    cast: Cast<'p>,
    voices: Vec<VoiceNode>,
    ensemble: Ensemble,
}

pub(crate) fn check(piece: &Piece) -> Result<()> {
    checked(piece).map(drop)
}

fn checked(piece: &Piece) -> Result<Checked<'_>> {
    let _span = tracing::info_span!("check").entered();
    let mut compiler = Compiler::new(piece);
    compiler.findings.warn(piece.warnings.iter().cloned());
    let meters = timeline::meters(&piece.meters, &mut compiler.findings);
    compiler.length = compiler.span(piece.length.as_ref(), &meters, "length");
    compiler.open_score(meters.clone());
    let site = compiler.scopes.site(ROOT);
    let tempo = piece.tempo.as_ref().map(|tempo| {
        timeline::tempo(
            tempo,
            &compiler.scopes,
            &site,
            compiler.length.map(Reach::Time),
            &mut compiler.findings,
        )
    });
    let tempo = tempo.and_then(|tempo| compiler.findings.keep(tempo)).unwrap_or_default();
    let mut cast = Cast::default();
    compiler.open_members(&piece.members, ROOT, &Arc::new(tempo.clone()), &mut cast);
    compiler.check_definitions();
    let voices = cast.voices.iter().map(|&(voice, scope)| compiler.voice(voice, scope)).collect();
    let names: Vec<&str> = cast.voices.iter().map(|(voice, _)| &*voice.name).collect();
    let ensemble = compiler.casting.ensemble(&names, &mut compiler.findings);

    let mut score = Score::new(&piece.title)
        .with_seed(piece.seed)
        .with_tempo(tempo)
        .with_meters(meters)
        .with_inputs(std::mem::take(&mut compiler.files));
    if let Some(composer) = &piece.composer {
        score = score.with_composer(composer);
    }
    timeline::add_signs(piece, &mut score, &mut compiler.findings);
    compiler.findings.verdict()?;
    Ok(Checked { compiler, score, cast, voices, ensemble })
}

pub(crate) fn render(piece: &Piece) -> Result<Score> {
    let Checked { mut compiler, mut score, cast, mut voices, ensemble } = checked(piece)?;
    let span = tracing::info_span!("generate").entered();
    let score_clock = Arc::clone(&compiler.scopes.0[ROOT].clock);
    let mut stage = Stage {
        ensemble,
        score_clock: &score_clock,
        length: compiler.length,
        budget: Budget::new(piece.max_notes),
    };
    let results = stage.perform(&mut voices);
    let finished: Vec<Finished> =
        results.into_iter().filter_map(|result| compiler.findings.keep(result)).collect();
    compiler.findings.verdict()?;
    drop(span);

    let longest = finished.iter().map(|voice| voice.end.max(voice.part.end())).max();
    let length = compiler.length.or(longest).unwrap_or_default();
    score = score.with_length(length)?;
    for (voice, Finished { mut part, warnings, remarks, readings, .. }) in
        voices.into_iter().zip(finished)
    {
        for control in voice.controls {
            let added = control.add_to(&mut part, &voice.clock, &score, &mut compiler.copies);
            compiler.findings.keep(added);
        }
        // A loop that is too long for one voice is not unrolled again for each of the others.
        compiler.findings.verdict()?;
        compiler.findings.warn(warnings);
        compiler.findings.remarks.extend(remarks);
        compiler.readings.extend(readings);
        score.add_part(part)?;
    }
    for (name, voices) in cast.choirs.into_iter().filter(|(_, voices)| !voices.is_empty()) {
        score.add_choir(name, voices)?;
    }
    compiler.add_named_contours(&mut score);
    compiler.findings.warn(unheard(&compiler.readings));
    score = score.with_broken_preferences(std::mem::take(&mut compiler.findings.remarks));
    compiler.findings.into_warnings().for_each(|warning| score.add_warning(warning));
    Ok(score)
}

/// A warning for each contour that had ended before every generator that reads it started.
fn unheard(readings: &[(Place, bool)]) -> Vec<Warning> {
    let mut all_ended = HashMap::new();
    for (place, has_ended) in readings {
        *all_ended.entry(place).or_insert(true) &= has_ended;
    }
    let places = readings
        .iter()
        .map(|(place, _)| place)
        .filter(|place| all_ended.remove(place) == Some(true));
    let warning = Warning::new(
        "these segments end before their generator starts, so only their last value is heard",
    )
    .help("add `time=\"local\"` (`local()` in a script) to count from the generator's start");
    places.map(|place| warning.clone().at(place)).collect()
}
