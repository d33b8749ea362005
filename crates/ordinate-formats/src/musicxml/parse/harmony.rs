//! Chord symbols.

use ordinate_report::Result;
use ordinate_score::theory::{Chord, DegreeChange, DegreeType, MusicXmlHarmony};

use super::part::{Context, staff_of};
use super::pitch::{Transposition, chord_tone};
use crate::musicxml::written::Sign;
use crate::musicxml::xml::Element;

/// The most degrees that are read in one chord, and the most bytes of its text.
const MAX_CHORD_SIZE: usize = 200;

pub(super) fn read(harmony: Element, Context { part, losses, .. }: &mut Context) -> Result<()> {
    let staff = staff_of(harmony);
    match chord(harmony, part.transposition(staff)) {
        Some(chord) => {
            part.add(part.cursor.offset(harmony.child("offset")), staff, Sign::Chord(chord))
        }
        None => losses.leave_out(1, "chord symbol", " with no root or of no known kind"),
    }
    harmony.all("frame").for_each(|_| losses.leave_out_element("frame"));
    Ok(())
}

fn chord(harmony: Element, transposition: Transposition) -> Option<Chord> {
    let tone = |element: Element, step, alter| {
        chord_tone(element.child(step)?, element.child(alter), transposition).ok()?
    };
    let kind = harmony.child("kind")?;
    if kind.text() == "none" {
        return Some(Chord::silence());
    }
    let degree = |degree: Element| {
        Some(DegreeChange {
            value: degree.number_of("degree-value")?,
            alter: degree.number_of::<f64>("degree-alter").unwrap_or_default() as i8,
            degree_type: DegreeType::from_name(degree.text_of("degree-type")?)?,
        })
    };
    let text = kind.words("text").filter(|text| text.len() <= MAX_CHORD_SIZE);
    let read = MusicXmlHarmony {
        root: tone(harmony.child("root")?, "root-step", "root-alter")?,
        kind: harmony.text_of("kind").unwrap_or("major").to_owned(),
        suffix: text.unwrap_or_default(),
        kind_text: String::new(),
        bass: harmony.child("bass").and_then(|bass| tone(bass, "bass-step", "bass-alter")),
        degrees: harmony.all("degree").take(MAX_CHORD_SIZE).map(degree).collect::<Option<_>>()?,
    };
    Chord::from_musicxml(&read).ok()
}
