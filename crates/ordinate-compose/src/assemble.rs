//! Putting finished parts together as a score, with its signs, harmonies and contours.

use std::collections::BTreeMap;
use std::sync::Arc;

use ordinate_report::Result;
use ordinate_score::theory::Chord;
use ordinate_score::{Part, Progression, Score};
use ordinate_time::Ratio;

use crate::cost;
use crate::finish::{Played, on_score_clock, overlaid};
use crate::plan::Plan;
use crate::resolve::tree::Voice;
use crate::resolve::{Holder, ScopeId, bare};

type Chords = Vec<(Ratio, Chord)>;

/// The score of `plan`, whose voices have made these `parts`, each with its end.
pub(crate) fn assemble(mut plan: Plan, parts: Vec<(Part, Ratio)>) -> Result<Score> {
    let (runs, score) =
        (std::mem::take(&mut plan.voices), std::mem::replace(&mut plan.score, Score::new("")));
    let (signs, resolved, findings) = (&plan.signs, plan.resolved(), plan.findings());
    let (mut played, form_end) =
        signs.form.as_ref().map(|form| form.since(Ratio::ZERO)).unwrap_or_default();
    let heard = || parts.iter().zip(&resolved.voices).filter(|(_, voice)| !voice.setup.is_mute);
    let length =
        plan.length().unwrap_or_else(|| heard().map(|((_, end), _)| *end).fold(form_end, Ord::max));
    played.retain(|it| it.start < length);
    let score = score.with_length(length)?.with_meters(signs.bars.until(length)?);
    let mut score = score.with_tempo(signs.tempo(&played, length)?);
    signs.keys(&played, length).into_iter().try_for_each(|(at, key)| score.add_key(at, key))?;
    add_section_names(&mut score, &played)?;
    add_harmonies(&mut score, &played, &plan)?;
    signs.form.iter().for_each(|form| form.report_to(findings));

    let (mut firsts, printed) = (vec![0], printed_harmonies(&played));
    for ((mut run, (mut part, _)), voice) in runs.into_iter().zip(parts).zip(&resolved.voices) {
        run.report_to(findings, |warning| warning);
        if !voice.setup.is_mute {
            run.add_controls(&mut part, &score)?;
            let part = with_chords(
                with_counting(part, voice, length, &plan),
                voice,
                &mut score,
                printed.get(&*format!("@{}", voice.index)).map_or(&[], Vec::as_slice),
                &plan,
            )?;
            cost::pay_for_words(&part, plan.limits())?;
            score.add_part(part)?;
        }
        firsts.push(score.parts().len());
    }
    resolved.choirs.iter().try_for_each(|(name, voices)| {
        score.add_choir(name, firsts[voices.start]..firsts[voices.end])
    })?;
    add_named_contours(&mut score, &plan);
    score.check_ornaments()?;
    findings.warnings().into_iter().for_each(|warning| score.add_warning(warning));
    let inputs = resolved.files.iter().cloned().chain(findings.files()).collect();
    Ok(score.with_inputs(inputs).with_broken_preferences(findings.remarks()))
}

/// `part` with the meters and the tempo that its player counts in, where they are not the score's.
fn with_counting(part: Part, voice: &Voice, end: Ratio, plan: &Plan) -> Part {
    let clock = plan.clock(voice.scope);
    if voice.setup.meters.is_empty() && clock.shift().is_some() {
        return part;
    }
    // These are only for the page, so a clock that cannot be written out is no reason to refuse the piece.
    let Ok((meters, tempo)) = clock.counting(end) else { return part };
    let is_own = !voice.setup.meters.is_empty() || voice.setup.at.is_some();
    part.with_meters(is_own.then_some(meters)).with_tempo(tempo)
}

fn add_section_names(score: &mut Score, played: &[Arc<Played>]) -> Result<()> {
    for played in played {
        played
            .placed(played.score.tempo_texts())
            .into_iter()
            .try_for_each(|(at, text)| score.add_tempo_text(at, text))?;
        if !played.marker.is_empty() {
            score.add_marker(played.start, &played.marker)?;
        }
    }
    Ok(())
}

/// The name under which pictures show what `scope` defines.
fn shown_name(name: &str, scope: ScopeId, plan: &Plan) -> String {
    let holder = match &plan.resolved().scopes.all[scope].holder {
        Holder::Choir(name) => name,
        Holder::Voice(index) => plan.resolved().voices[*index].part.name(),
        Holder::Score | Holder::Section(_) | Holder::Part(..) => "",
    };
    if holder.is_empty() { bare(name).into() } else { format!("{holder}: {}", bare(name)) }
}

/// The chords of a harmony that lies in no section, on the score's clock and up to `end`.
fn chords(id: usize, end: Ratio, plan: &Plan) -> Result<Chords> {
    let clock = plan.clock(plan.resolved().harmonies[id].scope);
    let own = plan.harmony(id)?.until(clock.own_time(end)?)?;
    let mut chords = own
        .into_iter()
        .map(|(at, chord)| Ok((clock.score_time(at)?, chord)))
        .collect::<Result<Chords>>()?;
    chords.dedup_by_key(|(at, _)| *at);
    Ok(chords)
}

/// Adds `chords` under `name`, or under a name like it if that is taken, and returns the name.
fn add_harmony(score: &mut Score, name: &str, chords: Chords) -> Result<String> {
    let numbered = (2..).map(|number| format!("{name} {number}"));
    let name = [name.to_owned()]
        .into_iter()
        .chain(numbered)
        .find(|name| score.harmony(name).is_none())
        .unwrap_or_default();
    score.add_harmony(Progression::new(&name, chords)?).map(|()| name)
}

/// Adds the piece's harmonies, and those of its sections. Those of one name in several sections are one.
fn add_harmonies(score: &mut Score, played: &[Arc<Played>], plan: &Plan) -> Result<()> {
    let (resolved, end) = (plan.resolved(), score.length());
    for (id, harmony) in resolved
        .harmonies
        .iter()
        .enumerate()
        .filter(|(_, it)| resolved.scopes.section_of(it.scope).is_none())
    {
        add_harmony(
            score,
            &shown_name(&harmony.written.name, harmony.scope, plan),
            chords(id, end, plan)?,
        )?;
    }
    let mut by_name = BTreeMap::<&str, Vec<_>>::new();
    for played in played {
        for harmony in played.score.harmonies().iter().filter(|it| !it.name().starts_with('@')) {
            by_name
                .entry(harmony.name())
                .or_default()
                .push((played.placed(harmony.chords()), played.end));
        }
    }
    by_name.into_iter().try_for_each(|(name, spans)| {
        add_harmony(score, name, joined(&[], spans.into_iter(), Some(&Chord::silence()), end))
            .map(drop)
    })
}

fn joined(
    base: &[(Ratio, Chord)],
    spans: impl Iterator<Item = (Chords, Ratio)>,
    none: Option<&Chord>,
    end: Ratio,
) -> Chords {
    let mut chords = overlaid(base, spans, none, end);
    chords.retain(|(at, _)| *at < end);
    chords
}

/// A harmony that a part prints, and the play of its section.
type Printed<'a> = (&'a Played, &'a Progression);

/// What the parts of sections print, by the name that stands for each voice.
fn printed_harmonies(played: &[Arc<Played>]) -> BTreeMap<&str, Vec<Printed<'_>>> {
    let mut by_name = BTreeMap::<_, Vec<_>>::new();
    for played in played {
        for harmony in played.score.harmonies().iter().filter(|it| it.name().starts_with('@')) {
            by_name.entry(harmony.name()).or_default().push((&**played, harmony));
        }
    }
    by_name
}

/// `part` with the symbols that its voice and its sections print. `score` gains them, unless it has the same.
fn with_chords(
    part: Part,
    voice: &Voice,
    score: &mut Score,
    printed: &[Printed<'_>],
    plan: &Plan,
) -> Result<Part> {
    let heard = printed.iter().filter(|(it, _)| !it.without.contains(&voice.index));
    let mut spans = heard.map(|(it, harmony)| (it.placed(harmony.chords()), it.end)).peekable();
    if voice.chords.is_none() && spans.peek().is_none() {
        return Ok(part);
    }
    let own =
        voice.chords.map(|id| chords(id, score.length(), plan)).transpose()?.unwrap_or_default();
    let help = "print the chords above fewer voices, or shorten the piece";
    let steps = own.iter().map(|(_, chord)| cost::chord(chord)).sum();
    plan.limits().work(steps).map_err(|error| error.instead(help).in_voice(part.name()))?;
    // A section that prints no symbols is not one with no chord.
    let all = joined(&own, spans, None, score.length());
    let named = voice
        .chords
        .map(|id| &plan.resolved().harmonies[id])
        .and_then(|it| score.harmony(&shown_name(&it.written.name, it.scope, plan)));
    let known = named
        .into_iter()
        .chain(score.harmonies())
        .find(|it| it.chords() == all)
        .map(|it| it.name().to_owned());
    let name = known.map_or_else(|| add_harmony(score, part.name(), all), Ok)?;
    Ok(part.with_chords(&*name))
}

/// Puts the contours that the piece names in `score`, on its clock.
fn add_named_contours(score: &mut Score, plan: &Plan) {
    let scopes = &plan.resolved().scopes;
    for (id, scope) in
        scopes.all.iter().enumerate().filter(|(id, _)| scopes.section_of(*id).is_none())
    {
        for (name, source) in &scope.defined {
            let Some(written) = source.contour().filter(|contour| !contour.is_local()) else {
                continue;
            };
            let contour =
                plan.contour(written, id).and_then(|counted| match plan.clock(id).shift() {
                    Some(at) => counted.contour.shifted(at),
                    None => on_score_clock(
                        &counted.contour,
                        plan.clock(id),
                        score.length(),
                        plan.limits(),
                    ),
                });
            // A lane is only a picture: one that cannot be drawn is no reason to refuse the piece.
            contour
                .into_iter()
                .for_each(|contour| score.add_contour(shown_name(&name.value, id, plan), contour));
        }
    }
}
