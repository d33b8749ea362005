//! Keys, channels, bends and controllers.

use std::collections::BTreeSet;

use ordinate_score::Instrument;
use ordinate_time::r;

use super::*;

fn just(ratio: f64) -> f64 {
    60.0 + 12.0 * libm::log2(ratio)
}

fn on(instrument: &str, note: Note) -> Note {
    note.with_instrument(instrument.parse::<Instrument>().unwrap())
}

fn gliding(note: Note, semitones: f64) -> Note {
    note.with_glide(semitones).unwrap()
}

fn steady(value: f64) -> Contour<f64> {
    Contour::constant(value).unwrap()
}

/// A voice with one long note for each of `programs`.
fn ensemble(programs: impl IntoIterator<Item = u8>) -> Vec<Part> {
    let voice = |(index, program): (usize, u8)| {
        let instrument = Instrument::from_program(program).unwrap();
        part(&format!("V{index}"), instrument.name(), [note("0", "1", 60.0)])
    };
    programs.into_iter().enumerate().map(voice).collect()
}

#[test]
fn a_key_is_released_before_it_is_struck_again() {
    let notes = [note("0", "1/4", 60.0), on("oboe", note("1/4", "1/4", 60.0))];
    let jump = || contour(Curve::Step, &[("1/4", 0.0, 8.0)]);
    let voice = controlled(controlled(part("A", "flute", notes), "pan", jump()), "0", jump());
    let heard = play(&score([voice]));
    let sounds = heard.each(|n| (n.start, n.end, n.channel, n.bank, n.program, n.controllers[&10]));
    assert_eq!(sounds, [(0, 480, 1, 0, 73, 0), (480, 960, 1, 8, 68, 8)]);
}

#[test]
fn a_new_bank_is_followed_by_a_program() {
    let banks = contour(Curve::Step, &[("1/8", 0.0, 8.0)]);
    let heard = play(&score([controlled(part("A", "flute", run(2, r(1, 4))), "0", banks)]));
    assert_eq!(heard.each(|note| note.bank), [0, 8]);
}

#[test]
fn a_held_key_is_struck_again_and_sounds_to_the_later_end() {
    let heard = play(&solo([note("0", "1", 67.0), note("1/4", "1/4", 67.0)]));
    assert_eq!(heard.each(|n| (n.start, n.end)), [(0, 480), (480, 1920)]);
    let loud = note("0", "1/4", 67.0).with_velocity(111).unwrap();
    let heard = play(&solo([note("0", "1/2", 67.0), loud, note("0", "1", 67.0)]));
    assert_eq!(heard.each(|n| (n.start, n.end, n.velocity)), [(0, 1920, 111)]);
}

#[test]
fn drums_are_on_ten_and_nothing_else_is() {
    let mut parts = ensemble(0..11);
    parts.insert(3, part("Kick", "drums", [note("0", "1", 36.0)]));
    parts.push(part("Hat", "drums", [note("0", "1", 42.0)]));
    let channels = play(&score(parts)).each(|note| note.channel);
    assert_eq!(channels, [1, 2, 3, 10, 4, 5, 6, 7, 8, 9, 11, 12, 10]);
}

#[test]
fn a_notes_own_instrument_decides_whether_it_is_on_ten() {
    let heard = play(&score([
        part("Flute", "flute", [note("0", "1", 72.0), on("drums", note("1", "1", 36.0))]),
        part("Drums", "drums", [note("2", "1", 38.0), on("timpani", note("3", "1", 45.0))]),
    ]));
    assert_eq!(heard.each(|n| (n.channel, n.program)), [(1, 73), (10, 0), (10, 0), (2, 47)]);
}

#[test]
fn each_drum_note_has_its_own_kit() {
    let brushes = Instrument::drum_kit(40);
    let hits = |key| [note("0", "1/4", key), note("1/4", "1/4", key)];
    let both = [note("1", "1/4", 36.0), note("1", "1/4", 38.0).with_instrument(brushes)];
    let heard = play(&score([
        part("A", "drums", hits(36.0).into_iter().chain(both)),
        part("B", brushes.name(), hits(38.0)),
    ]));
    assert_eq!(heard.each(|n| (n.key, n.program)), [(36, 0), (38, 40)].repeat(3));
}

#[test]
fn drums_are_never_bent() {
    let (heard, warning) = play_warned(&score([part("D", "drums", [note("1", "1", 38.3)])]), None);
    assert_eq!(heard.each(|note| note.pitch()), [38.0]);
    assert_says(&warning, &["voice `D`, bar 2", "1 note"]);
}

#[test]
fn a_stated_channel_is_kept_unless_it_breaks_the_rule_of_ten() {
    let voices = |first: Part, channel| {
        score([first.with_channel(channel).unwrap(), part("B", "oboe", [note("0", "1", 62.0)])])
    };
    let flute = || part("A", "flute", [note("0", "1", 60.0)]);
    assert_eq!(play(&voices(flute(), 1)).each(|n| n.channel), [1, 2]);
    assert_eq!(play(&voices(flute(), 16)).each(|n| n.channel), [16, 1]);
    let (heard, warning) = play_warned(&voices(flute(), 10), None);
    assert_eq!(heard.each(|n| n.channel), [1, 2]);
    assert_says(&warning, &["voice `A`", "channel 10 is for drums"]);
    let (heard, warning) =
        play_warned(&voices(part("A", "drums", [note("0", "1", 36.0)]), 3), None);
    assert_eq!(heard.each(|n| n.channel), [10, 1]);
    assert_says(&warning, &["10, not 3"]);

    let line = part("A", "flute", [note("0", "1", 60.25), note("1", "1", 62.4)]);
    assert_eq!(play(&score([line.with_channel(5).unwrap()])).each(|n| n.channel), [5, 5]);
}

#[test]
fn voices_on_one_channel_do_not_cut_each_other() {
    let duo = |a: Note, b: Note| {
        score(
            [("A", a), ("B", b)].map(|(name, n)| part(name, "harp", [n]).with_channel(4).unwrap()),
        )
    };
    let spans = |heard: Recording| heard.each(|n| (n.track, n.start, n.end));
    let (first, second) = (note("0", "1", 60.0), note("1", "1", 60.0));
    assert_eq!(spans(play(&duo(first, second))), [(1, 0, 1920), (2, 1920, 3840)]);
    assert_eq!(spans(play(&duo(second, first))), [(2, 0, 1919), (1, 1920, 3840)]);

    let (heard, warning) = play_warned(&duo(note("0", "2", 60.0), note("1", "1/4", 60.0)), None);
    assert_eq!(spans(heard), [(1, 0, 1920), (2, 1920, 3840)]);
    assert_says(&warning, &["voice `B`, bar 2", "`A`"]);

    let (heard, warning) = play_warned(&duo(first, note("1/2", "1", 64.25)), None);
    assert_eq!(heard.each(|n| (n.channel, n.pitches.len())), [(4, 1), (1, 1)]);
    assert_says(&warning, &["voice `B`, bar 1", "other channels play 1 note"]);
}

#[test]
fn different_controllers_on_one_channel_are_a_warning() {
    let drums =
        |name, key, pan| controlled(part(name, "drums", [note("0", "1", key)]), "pan", steady(pan));
    play(&score([drums("A", 36.0, 20.0), drums("B", 38.0, 20.0)]));
    let (_, warning) = play_warned(&score([drums("A", 36.0, 20.0), drums("B", 38.0, 99.0)]), None);
    assert_says(&warning, &["voice `B`", "channel 10 with `A`"]);
}

#[test]
fn further_ports_come_after_all_fifteen_channels() {
    assert!(play(&score(ensemble(0..15))).notes.iter().all(|note| note.port == 0));
    let (heard, warning) = play_warned(&score(ensemble((0..15).chain([12, 99]))), None);
    let lanes = heard.each(|note| (note.port, note.channel));
    assert_eq!((lanes[12], lanes[15], lanes[16]), ((0, 14), (1, 14), (1, 1)));
    assert_says(&warning, &["voice `V15`", "2 ports"]);

    let (heard, _) = play_warned(&score(ensemble([40; 16].into_iter().chain([73]))), None);
    let programs =
        |channel| heard.notes.iter().filter(move |n| n.channel == channel).map(|n| n.program);
    assert!((1..=16).all(|channel| programs(channel).collect::<BTreeSet<_>>().len() <= 1));
}

#[test]
fn every_port_can_be_filled_and_no_more() {
    let voices = |count| score(ensemble((0..128).cycle().take(count)));
    let (heard, _) = play_warned(&voices(1920), None);
    assert_eq!(
        heard.each(|n| (n.port, n.channel)).into_iter().collect::<BTreeSet<_>>().len(),
        1920
    );
    assert_says(&refusal(&voices(1921), None), &["all 1920 on 128 ports"]);
    let cluster = solo((0..1921).map(|i| note("1", "1", 60.0 + f64::from(i) / 2000.0)));
    assert_says(&refusal(&cluster, None), &["voice `Solo`, bar 2", "no channel left"]);
}

#[test]
fn a_just_triad_takes_three_channels_and_its_controllers_follow() {
    let triad = [1.0, 1.25, 1.5].map(|ratio| note("1/2", "1/2", just(ratio)));
    let swell = contour(Curve::Linear, &[("1", 20.0, 100.0)]);
    let heard = play(&score([controlled(part("A", "violin", triad), "expression", swell)]));
    let sounds =
        heard.each(|n| (n.channel, n.key, n.wheel, n.range, n.program, n.controllers[&11]));
    assert_eq!(
        sounds,
        [(1, 60, 8192, 2, 40, 60), (2, 64, 7631, 2, 40, 60), (3, 67, 8272, 2, 40, 60)]
    );
    for note in &heard.notes {
        let values = heard.controllers.iter().filter(|c| (c.1, c.2) == (note.channel, 11));
        let first = if note.channel == 1 { 20 } else { 60 };
        assert!(values.map(|c| c.3).eq(first..=100) && note.pitches.len() == 1);
    }
}

#[test]
fn a_new_bend_takes_the_channel_silent_longest() {
    let lengths = (0..15).map(|i| Ratio::new(if i == 6 { 1 } else { 20 - i }, 32).to_string());
    let cluster =
        (0..).zip(lengths).map(|(i, length)| note("0", &length, 60.0 + f64::from(i) / 50.0));
    let heard = play(&solo(cluster.chain([note("1", "1/4", 70.41), note("2", "1/4", 70.43)])));
    assert_eq!(heard.each(|note| note.channel)[15..], [7, 16]);
}

#[test]
fn a_borrowed_channel_changes_hands_clean() {
    let chord = |onset| (0..14).map(move |i| note(onset, "1", 50.0 + f64::from(i) * 1.01));
    let first = controlled(
        part("A", "violin", chord("0")),
        "pan",
        contour(Curve::Linear, &[("2", 0.0, 30.0)]),
    );
    let heard = play(&score([first, part("B", "oboe", chord("1"))]));
    for note in heard.notes.iter().filter(|note| note.track == 2) {
        assert_eq!((note.program, note.controllers.get(&10).copied().unwrap_or(64)), (68, 64));
    }
    assert!(heard.controllers.iter().all(|&(tick, channel, ..)| tick <= 1920 || channel == 1));
}

#[test]
fn the_pedal_keeps_a_channel_busy() {
    let line = (0..16).map(|i| note(&i.to_string(), "1/2", 60.0 + f64::from(i) / 50.0));
    let pedalled = |until| {
        let pedal = contour(Curve::Step, &[(until, 127.0, 0.0)]);
        score([controlled(part("A", "piano", line.clone()), "sustain", pedal)])
    };
    assert!(play(&pedalled("15")).notes.iter().all(|note| note.pitches.len() == 1));
    let (heard, _) = play_warned(&pedalled("16"), None);
    assert!(heard.notes.iter().all(|note| note.pitches.len() == 1) && heard.notes[15].port == 1);
}

#[test]
fn another_instrument_borrows_a_channel_only_when_it_overlaps() {
    let notes = [note("0", "1", 60.0), on("oboe", note("1", "1", 62.0)), note("3/2", "1", 64.0)];
    assert_eq!(play(&solo(notes)).each(|n| (n.channel, n.program)), [(1, 73), (1, 68), (2, 73)]);
}

#[test]
fn a_glide_is_even_and_leaves_the_next_note_in_tune() {
    let heard = play(&solo([gliding(note("0", "1", 60.0), 5.0), note("1", "1", 60.0)]));
    let [glide, plain] = &heard.notes[..] else { panic!() };
    assert!(glide.range == 5 && (glide.last_pitch() - 65.0).abs() < 0.001);
    assert!(glide.pitches.windows(2).all(|pair| (0.0..0.021).contains(&(pair[1].1 - pair[0].1))));
    for &(tick, pitch) in &glide.pitches {
        assert!((pitch - 60.0 - 5.0 * tick as f64 / 1920.0).abs() < 0.01);
    }
    assert_eq!(plain.pitches, [(1920, 60.0)]);
}

#[test]
fn a_wide_glide_is_played_from_a_key_along_it_or_refused() {
    for (origin, glide) in [(30.0, 24.0), (30.3, 24.0), (30.0, 48.0), (100.0, -40.5)] {
        let heard = &play(&solo([gliding(note("0", "1", origin), glide)])).notes[0];
        assert!((heard.pitch() - origin).abs() < 0.01);
        assert!((heard.last_pitch() - origin - glide).abs() < 0.01);
    }
    let refusal = refusal(&solo([gliding(note("2", "1", 30.0), 49.0)]), None);
    assert_says(&refusal, &["voice `Solo`, bar 3", "49 semitones"]);
}

#[test]
fn a_chord_that_glides_as_one_needs_one_channel() {
    let chord = [60.0, 64.0, 67.0].map(|pitch| gliding(note("0", "1", pitch), -2.0));
    let heard = play(&solo(chord));
    assert_eq!(heard.each(|n| (n.channel, n.last_pitch())), [(1, 58.0), (1, 62.0), (1, 65.0)]);
}

#[test]
fn a_controller_is_sent_when_its_value_changes() {
    let segments = [(1, 2, 10.0, 12.0), (2, 3, 12.0, 12.4), (4, 5, 90.0, 90.0), (5, 9, 0.0, 8.0)];
    let segments = segments.map(|(from, to, a, b)| Segment::new(from, to, a, b).unwrap());
    let shape = Contour::from_segments(segments).unwrap();
    let heard = play(&score([controlled(part("A", "flute", run(6, r(1, 1))), "breath", shape)]));
    let changes: Vec<_> = heard.controllers.iter().map(|c| (c.0 / 480, c.3)).collect();
    assert_eq!(changes, [(0, 10), (5, 11), (7, 12), (16, 90), (20, 0), (21, 1), (23, 2)]);
}

#[test]
fn no_note_reaches_the_writer_beyond_the_keys() {
    let too_high = Note::unchecked(Ratio::ZERO, Ratio::ONE, Pitch::from_micro(128_000_000), 80);
    let error = Part::new("Climb").push(too_high).unwrap_err();
    assert_says(&error.to_string(), &["voice `Climb`", "128"]);
    let edges = play(&solo([note("0", "1", -0.5), note("0", "1", 127.49)]));
    assert_eq!(edges.each(|note| note.key), [0, 127]);
}

#[test]
fn a_page_is_told_the_channels_that_the_file_has() {
    let on = |onset, name: &str| note(onset, "1/4", 60.0).with_instrument(name.parse().ok());
    let mixed =
        part("Mixed", "violin", [note("0", "1/4", 60.0), on("1", "drums"), on("2", "pizzicato")]);
    let stated = part("Stated", "tuba", [note("0", "1/4", 40.0)]).with_channel(1).unwrap();
    let crowd = (0..16).map(|index| part(&format!("V{index}"), "flute", [note("0", "1/4", 70.0)]));
    let score = score([mixed, stated].into_iter().chain(crowd));
    let (heard, _) = play_warned(&score, None);
    let told = crate::midi::channels(&score).unwrap().concat();
    let mut told: Vec<_> =
        told.iter().map(|it| (it.port, it.channel, it.instrument.program())).collect();
    let mut played = heard.each(|note| (note.port, note.channel, note.program));
    told.sort_unstable();
    played.sort_unstable();
    assert_eq!(told, played);
}
