//! A channel for each note.

use ordinate_time::r;

use super::*;
use crate::midi::{Options, write_with};

pub(super) fn play_mpe(score: &Score) -> (Recording, Vec<Warning>) {
    let mut bytes = Vec::new();
    let warnings = write_with(score, Options { ppq: None, mpe: true }, &mut bytes).unwrap();
    (Recording::of(&bytes), warnings)
}

fn cluster(count: u8) -> impl Iterator<Item = Note> {
    (0..count).map(|step| note("0", "1", 48.0 + 1.25 * f64::from(step)))
}

#[test]
fn fifteen_notes_have_a_channel_each_and_more_need_a_port() {
    let (heard, warnings) = play_mpe(&solo(cluster(15)));
    assert_eq!((warnings, &heard.zones[..]), (vec![], &[(0, 15)][..]));
    assert_eq!(
        heard.each(|note| note.channel),
        [2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 15, 16, 10]
    );
    for (heard, note) in heard.notes.iter().zip(cluster(15)) {
        assert!(heard.range == 48 && (heard.pitch() - note.pitch().semitones()).abs() < 0.003);
    }
    let (heard, warnings) = play_mpe(&solo(cluster(16)));
    assert_eq!(heard.zones, [(0, 15), (1, 15)]);
    assert_says(&warnings[0].to_string(), &["MPE zone", "2 ports"]);
}

#[test]
fn voices_share_one_zone_that_stops_short_of_any_drums() {
    let voices = ["flute", "oboe", "drums"].map(|name| part(name, name, run(12, r(1, 4))));
    let (heard, warnings) = play_mpe(&score(voices));
    assert_eq!((warnings, &heard.zones[..]), (vec![], &[(0, 8)][..]));
    let channels = heard.each(|note| note.channel);
    assert_eq!(channels[..15], [2, 3, 10, 4, 5, 10, 6, 7, 10, 8, 9, 10, 2, 3, 10]);
}

#[test]
fn a_glide_may_span_four_octaves_from_its_own_key() {
    let (heard, _) = play_mpe(&solo([note("0", "1", 40.0).with_glide(47.0).unwrap()]));
    assert!(heard.notes[0].key == 40 && (heard.notes[0].last_pitch() - 87.0).abs() < 0.003);
}

#[test]
fn controllers_go_to_the_master_channel_where_all_voices_agree() {
    let down = contour(Curve::Step, &[("20", 127.0, 127.0)]);
    let pedalled = controlled(part("A", "piano", run(40, r(1, 4))), "sustain", down);
    let pedals = |heard: &Recording| -> Vec<u8> {
        heard.controllers.iter().filter(|it| it.2 == 64 && it.3 > 0).map(|it| it.1).collect()
    };
    let (heard, warnings) = play_mpe(&score([pedalled.clone()]));
    assert_eq!((pedals(&heard), warnings), (vec![1], vec![]));
    let (heard, warnings) = play_mpe(&score([part("B", "flute", run(1, r(1, 4))), pedalled]));
    assert!(!pedals(&heard).contains(&1) && !heard.notes[0].controllers.contains_key(&64));
    assert_says(&warnings[0].to_string(), &["different controllers"]);
}
