//! A thread that turns music into passages, well before they are due.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use ordinate_compose::Piece;
use ordinate_formats::midi::{self, Continuation, Message};
use ordinate_report::{Error, ErrorKind, Result, Warning, counted, quoted};
use ordinate_score::Score;
use ordinate_time::{Meters, Ratio, Tempo, Time, r};

use crate::music::{Kind, Music};
use crate::passage::{Close, Passage};

/// The seconds of an endless piece from one passage to the next.
const STRIDE: f64 = 8.0;
/// The seconds that a passage reaches past its seams. No shift or grace note goes further.
const MARGIN: f64 = 12.0;
/// Seams lie on multiples of this.
const SEAM_GRID: Ratio = r(1, 64);
/// The steps in which the first passage is made, so that one which is too dense is soon refused.
const FIRST_STEPS: i64 = 64;
/// The most notes in a passage of an endless piece.
const MAX_NOTES: usize = 500_000;
/// The most days of an endless piece that are made and passed over to reach its start.
const MAX_SKIPPED_DAYS: f64 = 30.0;
/// How many passages wait for the conductor.
const WAITING: usize = 2;
/// The quarter notes a minute above which MIDI clock would take a third of a cable.
const MAX_CLOCKED_TEMPO: f64 = 2500.0;

/// What the outputs need of a passage.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Needs {
    /// How many MIDI ports there are.
    pub(crate) ports: usize,
    pub(crate) mpe: bool,
    pub(crate) clock: bool,
}

/// Where a feed begins.
#[derive(Clone, Debug)]
pub(crate) enum Begin {
    /// Where the user asks, which must be in the piece.
    At(Time),
    /// At this bar or before it.
    ByBar(i64),
}

impl Begin {
    fn time(&self, meters: &Meters) -> Result<Ratio> {
        match self {
            Self::At(place) => match place.position(meters)? {
                time if time.is_negative() => Err(Error::new("playing cannot start before time 0")),
                time => Ok(time),
            },
            Self::ByBar(bar) => Ok(meters.bar_start(*bar).unwrap_or_default()),
        }
    }

    /// Fails if the user asks for a place at or after `end`.
    fn check(&self, meters: &Meters, end: Ratio) -> Result<()> {
        let time = self.time(meters)?;
        let (Self::At(place), true) = (self, time.is_positive() && time >= end) else {
            return Ok(());
        };
        let bar = meters.bar_at(end);
        let last = bar - i64::from(end.is_positive() && meters.bar_start(bar) == Ok(end));
        let message =
            format!("the piece ends in bar {last}, so it cannot start from {}", quoted(place));
        Err(Error::new(message)
            .help("a number counts whole notes from 0; for a bar, write `bar 5`"))
    }
}

/// The passages of one piece. Dropping it stops the work.
#[derive(Debug)]
pub(crate) struct Feed {
    passages: Receiver<Result<Passage>>,
    is_abandoned: Arc<AtomicBool>,
}

impl Feed {
    pub(crate) fn start(music: Music, begin: Begin, needs: Needs) -> Self {
        let (out, passages) = mpsc::sync_channel(WAITING);
        let is_abandoned = Arc::<AtomicBool>::default();
        let said = BTreeSet::new();
        let mut maker = Maker { begin, needs, out, is_abandoned: Arc::clone(&is_abandoned), said };
        thread::spawn(move || {
            if let Err(error) = maker.make(&music) {
                let _ = maker.out.send(Err(error));
            }
        });
        Self { passages, is_abandoned }
    }

    #[cfg(test)]
    pub(crate) fn of(passages: Receiver<Result<Passage>>) -> Self {
        Self { passages, is_abandoned: Arc::default() }
    }

    /// Waits for the next passage.
    pub(crate) fn wait(&self) -> Result<Passage> {
        self.passages.recv().unwrap_or_else(|_| Err(died()))
    }

    /// The next passage, if it is ready within `patience`.
    pub(crate) fn poll(&self, patience: Duration) -> Option<Result<Passage>> {
        match self.passages.recv_timeout(patience) {
            Ok(passage) => Some(passage),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err(died())),
        }
    }
}

impl Drop for Feed {
    fn drop(&mut self) {
        self.is_abandoned.store(true, Relaxed);
    }
}

fn died() -> Error {
    Error::new("the thread that made the notes has panicked")
}

struct Maker {
    begin: Begin,
    needs: Needs,
    out: SyncSender<Result<Passage>>,
    is_abandoned: Arc<AtomicBool>,
    /// The kinds of warning that have been given, since each excerpt would give them again.
    said: BTreeSet<String>,
}

impl Maker {
    fn make(&mut self, music: &Music) -> Result<()> {
        match &music.0 {
            Kind::Score(score) => self.whole(score),
            Kind::Piece(piece) => match piece.render_unless(&self.is_abandoned) {
                Ok(score) => self.whole(&score),
                // A stream may be planned where a score cannot, and may pass the limit on notes.
                Err(error) if error.kind() != ErrorKind::Limit && piece.check().is_ok() => {
                    Err(error)
                }
                Err(_) => self.stream(piece),
            },
        }
    }

    fn whole(&mut self, score: &Score) -> Result<()> {
        let begin = self.begin.time(score.meters())?;
        self.begin.check(score.meters(), score.length())?;
        score.check_ornaments()?;
        let mut warnings = score.warnings().to_vec();
        let messages = match self.needs.ports {
            0 => Vec::new(),
            _ => midi::messages(score, self.needs.mpe, &mut warnings)?,
        };
        self.send(score, (begin, Close::End(score.length())), true, messages, warnings)
    }

    fn stream(&mut self, piece: &Piece) -> Result<()> {
        let mut excerpts = piece.excerpts(Arc::clone(&self.is_abandoned))?;
        let (mut continuation, mut seam) = (Continuation::default(), Ratio::ZERO);
        loop {
            let (begin, tempo) = (seam, excerpts.ensemble().tempo().written());
            seam = after(tempo, begin, STRIDE)?.max(begin + SEAM_GRID);
            let (from, reach) =
                (after(tempo, begin, -MARGIN)?, after(tempo, seam, MARGIN)?.max(seam));
            let (mut ending, steps) = (None, if begin.is_zero() { FIRST_STEPS } else { 1 });
            for step in 1..=steps {
                ending = excerpts.advance(from, reach * r(step, steps));
                check_density(excerpts.note_count())?;
            }
            // Meters may be drawn as the piece goes, so a bar's time is only known once it is near.
            let meters = excerpts.ensemble().meters();
            let start = self.begin.time(meters)?.max(begin);
            if excerpts.ensemble().tempo().seconds(start) > MAX_SKIPPED_DAYS * 86_400.0
                && matches!(self.begin, Begin::At(_))
                && start > begin
            {
                let message = format!(
                    "a piece with no end cannot start more than {MAX_SKIPPED_DAYS} days in"
                );
                return Err(Error::limit(message).help("start from an earlier bar"));
            }
            let close = match ending {
                Some((end, Some(error))) if end <= start => return Err(error),
                Some((end, Some(error))) => Close::Fault(end, error),
                Some((end, None)) => self.begin.check(meters, end).map(|()| Close::End(end))?,
                None if self.is_abandoned.load(Relaxed) => return Ok(()),
                None if start >= seam => continue,
                None => Close::Seam { seam, reach },
            };
            let (score, is_last) = (excerpts.score()?, !matches!(close, Close::Seam { .. }));
            score.check_ornaments()?;
            let mut warnings = score.warnings().to_vec();
            let messages = match self.needs.ports {
                0 => Vec::new(),
                _ => continuation.messages(&score, begin, self.needs.mpe, &mut warnings)?,
            };
            self.send(&score, (start, close), false, messages, warnings)?;
            if is_last {
                return Ok(());
            }
        }
    }

    fn send(
        &mut self,
        score: &Score,
        span: (Ratio, Close),
        is_whole: bool,
        mut messages: Vec<Message>,
        mut warnings: Vec<Warning>,
    ) -> Result<()> {
        if self.needs.clock {
            check_clock(score)?;
        }
        warnings.extend(fold_ports(&mut messages, self.needs.ports));
        let kind = |warning: &Warning| warning.to_string().replace(char::is_numeric, "");
        let is_new = |warning: &Warning| !self.said.contains(&kind(warning));
        warnings.retain(is_new);
        self.said.extend(warnings.iter().map(kind));
        let sent = self.out.send(Ok(Passage::new(score, span, is_whole, messages, warnings)));
        sent.map_err(|_| Error::new("the playing has stopped"))
    }
}

/// The time that is about `seconds` after `time`, and not below 0.
fn after(tempo: &Tempo, time: Ratio, seconds: f64) -> Result<Ratio> {
    Ratio::on_grid(tempo.time_at((tempo.seconds(time) + seconds).max(0.0)), SEAM_GRID)
}

fn check_density(notes: usize) -> Result<()> {
    if notes <= MAX_NOTES {
        return Ok(());
    }
    Err(Error::limit(format!("about half a minute of the piece has more than {MAX_NOTES} notes"))
        .help("to play it live, make the notes longer; or give it a `length`, and render it"))
}

fn check_clock(score: &Score) -> Result<()> {
    let tempo = score.tempo();
    let fastest = tempo.spans().map(|span| span.origin().max(span.goal())).fold(0.0, f64::max);
    if fastest * 4.0 * tempo.beat().to_f64() <= MAX_CLOCKED_TEMPO {
        return Ok(());
    }
    Err(Error::limit(format!("MIDI clock goes up to {MAX_CLOCKED_TEMPO} quarter notes a minute"))
        .help("halve the tempo and the durations, or play with no clock"))
}

/// Moves messages from ports that are not there to those that are, with a warning.
fn fold_ports(messages: &mut [Message], ports: usize) -> Option<Warning> {
    let needed = messages.iter().map(|message| usize::from(message.port) + 1).max()?;
    if needed <= ports {
        return None;
    }
    messages.iter_mut().for_each(|message| message.port %= ports as u8);
    let message = format!(
        "the piece needs {needed} MIDI ports and has {}, so some voices share a channel",
        counted(ports, "port")
    );
    Some(Warning::new(message).help("give more ports, or have fewer voices or microtones at once"))
}
