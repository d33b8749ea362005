use ordinate_score::{Articulation, Control, Instrument, Note};
use ordinate_time::{Contour, Segment, r};

use super::*;

fn written(score: &Score) -> (String, Vec<Warning>) {
    let mut bytes = Vec::new();
    let warnings = write(score, &mut bytes).unwrap();
    (String::from_utf8(bytes).unwrap(), warnings)
}

fn statements(score: &Score) -> Vec<String> {
    let (text, _) = written(score);
    text.lines().filter(|line| !line.is_empty() && !line.starts_with(';')).map(Into::into).collect()
}

#[test]
fn notes_are_written_as_they_are_performed() -> Result<()> {
    let flute = Part::new("Flute").with_instrument("flute".parse()?).with_notes(vec![
        Note::new(0, r(1, 6), "A4")?.with_velocity(127)?.with_glide(12.0)?,
        Note::new(r(1, 6), r(1, 6), "C4")?,
        Note::new(1, 1, "A3")?.with_articulation(Articulation::Marcato),
    ])?;
    let drums = Part::new("Drums").with_instrument(Instrument::DRUMS);
    let drums = drums.with_notes(vec![Note::new(r(1, 2000), r(1, 1 << 40), 45)?])?;
    let score = Score::new("T").with_length(4)?.with_part(flute)?.with_part(drums)?;
    let expected = [
        "i 1 0 0.333333 1 440 880 1 74 0.620001 0.620001 0.5",
        "i 1 0.333333 0.333334 0.396801 261.625565 261.625565 1 74 0.620001 0.620001 0.5",
        "i 1 2 1.5 0.670593 220 220 1 74 0.620001 0.620001 0.5",
        "i 1 0.001 0.000001 0.396801 110 110 2 0 0.620001 0.620001 0.5",
        "f 0 8",
        "e",
    ];
    assert_eq!(statements(&score), expected);
    assert_eq!(written(&score).1, []);
    Ok(())
}

#[test]
fn a_time_too_large_for_millionths_is_still_true() {
    let score = Score::new("T").with_length(r(1 << 50, 1)).unwrap();
    assert_eq!(statements(&score)[0], format!("f 0 {}", 1_u64 << 51));
}

#[test]
fn users_text_stays_in_its_comment() {
    let awkward = "Flûte 笛\ni 1 0 9\r#include \"x\" $A /* </CsScore> \\";
    let score = Score::new(awkward).with_composer(awkward).with_part(Part::new(awkward)).unwrap();
    let (text, _) = written(&score);
    assert!(text.contains("; voice 1: Flûte 笛 i 1 0 9 "), "{text}");
    assert!(!text.contains(['#', '$', '"', '*', '<', '\\', '\r']), "{text}");
    assert_eq!(statements(&score), ["f 0 0", "e"]);
}

#[test]
fn other_controllers_earn_one_warning() -> Result<()> {
    let mut score = Score::new("T").with_part(Part::new("Plain"))?;
    for name in ["A", "B", "C"] {
        let mut part = Part::new(name);
        let swell = Contour::from_segments([Segment::new(2, 3, 0.0, 127.0)?])?;
        part.add_control(Control::named("modulation", swell)?)?;
        score.add_part(part)?;
    }
    let [warning] = &written(&score).1[..] else { panic!("one warning is expected") };
    assert_eq!((warning.problem().voice(), warning.problem().bar()), (Some("A"), Some(3)));
    assert!(warning.problem().message().contains("2 other voices"));
    Ok(())
}

#[test]
fn volume_expression_and_pan_have_fields() -> Result<()> {
    let mut part = Part::new("A").with_notes(vec![Note::new(0, 1, "A4")?.with_velocity(127)?])?;
    let swell = Contour::from_segments([Segment::new(0, 1, 63.5, 127.0)?])?;
    part.add_control(Control::named("expression", swell)?)?;
    part.add_control(Control::named("volume", Contour::constant(63.5)?)?)?;
    part.add_control(Control::named("pan", Contour::constant(127.0)?)?)?;
    let score = Score::new("T").with_part(part)?;
    assert_eq!(statements(&score)[0], "i 1 0 2 1 440 440 1 1 0.0625 0.25 1");
    assert_eq!(written(&score).1, []);
    Ok(())
}

#[test]
fn a_volume_above_100_is_louder_than_none() -> Result<()> {
    let plain = Part::new("A").with_notes(vec![Note::new(0, 1, "A4")?])?;
    let mut louder = plain.clone().with_name("B");
    louder.add_control(Control::named("volume", Contour::constant(115.0)?)?)?;
    let statements = statements(&Score::new("T").with_part(plain)?.with_part(louder)?);
    let gain = |index: usize| statements[index].split(' ').nth(9).unwrap().parse::<f64>().unwrap();
    assert!((gain(1) / gain(0) - 1.15 * 1.15).abs() < 1e-5);
    Ok(())
}

#[test]
fn marks_are_played() -> Result<()> {
    let note = Note::new(r(1, 4), r(1, 4), "A4")?.with_grace(["A5"])?.with_shift(100)?;
    let note = note.with_marks("mordent fermata".parse::<ordinate_score::marks::Marks>()?);
    let score = Score::new("T").with_part(Part::new("A").with_notes(vec![note])?)?;
    let statements = statements(&score.with_stated_length(true));
    let heads = [
        "i 1 0.5375 0.0625 0.396801 880 ",
        "i 1 0.6 0.0625 0.396801 440 ",
        "i 1 0.6625 0.0625 0.396801 391.995436 ",
        "i 1 0.725 0.775 0.396801 440 ",
        "f 0 1.5",
    ];
    assert!(
        statements.iter().zip(heads).all(|(all, head)| all.starts_with(head)),
        "{statements:?}"
    );
    Ok(())
}
