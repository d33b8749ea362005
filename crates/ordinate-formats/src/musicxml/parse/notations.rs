//! What a note carries: ties, slurs, slides and marks.

use ordinate_score::Pitch;
use ordinate_score::marks::{Mark, Marks};
use ordinate_time::Ratio;

use super::direction::read_dynamics;
use super::part::Context;
use super::spans::Slur;
use crate::musicxml::written::{Sign, TimedSign};
use crate::musicxml::xml::Element;

/// The widest slide that becomes a glide, in semitones. MIDI can bend no further.
const MAX_SLIDE: f64 = 48.0;

/// The note or rest that notations stand on.
pub(super) struct Target {
    pub(super) at: Ratio,
    pub(super) line: usize,
    pub(super) staff: u8,
    /// The place that its head is about to take among the part's.
    pub(super) head: Option<usize>,
    pub(super) pitch: Option<Pitch>,
}

#[derive(Default)]
pub(super) struct Notations {
    pub(super) marks: Marks,
    pub(super) starts_tie: bool,
    pub(super) stops_tie: bool,
    pub(super) ends_slide: bool,
}

pub(super) fn read(note: Element, target: &Target, context: &mut Context) -> Notations {
    let mut found = Notations::default();
    let all = note.all("notations").flat_map(Element::children).chain(note.all("tie"));
    // A line that ends here may share its number with one that starts here.
    let is_stop = |element: &Element| element.get("type") == Some("stop");
    for element in all.clone().filter(is_stop).chain(all.filter(|it| !is_stop(it))) {
        match (element.name(), element.get("type")) {
            ("tie" | "tied", Some("start")) => found.starts_tie = true,
            ("tie" | "tied", Some("stop")) => found.stops_tie = true,
            ("tied", Some("let-ring")) => found.marks = found.marks | Mark::LetRing,
            ("slur", Some("start" | "stop")) => read_slur(element, target, context),
            ("slide", Some("start")) => {
                context.part.spans.slides.extend(target.head.map(|head| (number(element), head)));
            }
            ("slide", Some("stop")) => found.ends_slide |= end_slide(element, target, context),
            ("dynamics", _) => read_dynamics(element, target.at, target.staff, context),
            ("articulations" | "ornaments" | "technical", _) => {
                element.children().for_each(|sign| found.add_mark(sign, context));
            }
            ("tie" | "tied" | "slur" | "tuplet" | "footnote" | "level", _) => {}
            _ => found.add_mark(element, context),
        }
    }
    found
}

impl Notations {
    fn add_mark(&mut self, sign: Element, context: &mut Context) {
        let mark = match (sign.name(), sign.get("type")) {
            ("staccato", _) => Mark::Staccato,
            ("staccatissimo", _) => Mark::Staccatissimo,
            ("spiccato", _) => Mark::Spiccato,
            ("detached-legato", _) => Mark::Portato,
            ("tenuto", _) => Mark::Tenuto,
            ("accent", _) => Mark::Accent,
            ("strong-accent", _) => Mark::Marcato,
            ("fermata", _) => Mark::Fermata,
            ("breath-mark", _) => Mark::Breath,
            ("trill-mark", _) | ("wavy-line", Some("start")) => Mark::Trill,
            ("mordent", _) => Mark::Mordent,
            ("turn", _) => Mark::Turn,
            ("tremolo", None | Some("single" | "unmeasured")) => Mark::Tremolo,
            ("arpeggiate", _) => Mark::Arpeggio,
            ("harmonic", _) => Mark::Harmonic,
            ("up-bow", _) => Mark::UpBow,
            ("down-bow", _) => Mark::DownBow,
            (_, Some("stop" | "continue")) => return,
            (name, _) => return context.losses.leave_out_element(name),
        };
        self.marks = self.marks | mark;
    }
}

fn number(element: Element) -> u8 {
    element.get("number").and_then(|number| number.parse().ok()).unwrap_or(1)
}

fn read_slur(element: Element, target: &Target, Context { part, .. }: &mut Context) {
    let (number, spot) = (number(element), (part.bar, target.at));
    let slur = match element.get("type") {
        Some("start") => part.spans.start_slur(number, target.line, spot),
        _ => part.spans.stop_slur(number, target.line, spot),
    };
    if let Some(Slur { line, from, to }) = slur {
        let sign = |((bar, at), starts)| TimedSign {
            bar,
            at,
            staff: 0,
            sign: Sign::Slur { line, starts },
        };
        part.signs.extend([(from, true), (to, false)].map(sign));
    }
}

/// Makes the note that a slide starts on glide to `target`, and returns whether there is one.
fn end_slide(
    element: Element,
    target: &Target,
    Context { part, losses, .. }: &mut Context,
) -> bool {
    let start = part.spans.slides.remove(&number(element));
    let Some((head, goal)) = start.and_then(|it| part.heads.get_mut(it)).zip(target.pitch) else {
        return false;
    };
    match head.note.with_glide_to(goal).ok().filter(|note| note.glide().abs() <= MAX_SLIDE) {
        Some(note) => head.note = note,
        None => losses.leave_out_element("slide"),
    }
    true
}
