//! The channel that each voice keeps from start to end.

use std::collections::{BTreeMap, BTreeSet};

use ordinate_report::{Error, Result, Warning, quoted};
use ordinate_score::{Part, Score};

use super::mpe::{self, Zone};
use super::survey::Survey;
use crate::midi::protocol::{CHANNELS, DRUM_CHANNEL, Lane, MOST_PORTS};

/// The 15 channels of a port that are not for drums.
pub(super) fn pitched_channels() -> impl Iterator<Item = u8> {
    (0..CHANNELS as u8).filter(|&channel| channel != DRUM_CHANNEL)
}

pub(super) fn out_of_channels() -> Error {
    Error::new(format!(
        "MIDI has no channel left: all {} on {MOST_PORTS} ports are taken",
        pitched_channels().count() * usize::from(MOST_PORTS)
    ))
}

/// Where a voice plays.
#[derive(Clone, Default)]
pub(super) struct Seat {
    /// The channel of its pitched notes.
    pub(super) home: Option<Lane>,
    /// Whether the score states that channel.
    pub(super) is_stated: bool,
    pub(super) plays_drums: bool,
    pub(super) drum_port: u8,
    /// The bend range that it declares, or 0 if nothing on its home is ever bent.
    pub(super) range: u8,
    /// Whether another voice plays on its home, or on the drum channel with it.
    pub(super) shares: bool,
    /// Whether its notes must be placed with other voices' notes in view.
    pub(super) roams: bool,
    /// The MPE zone of its pitched notes. Its home is then the master channel, which plays none.
    pub(super) zone: Option<Zone>,
}

impl Seat {
    pub(super) fn lanes(&self) -> impl Iterator<Item = Lane> + use<> {
        self.home
            .filter(|_| self.zone.is_none())
            .into_iter()
            .chain(self.plays_drums.then_some(Lane::new(self.drum_port, DRUM_CHANNEL)))
    }
}

/// The voices of each channel that is some voice's home.
pub(super) fn residents(seats: &[Seat]) -> BTreeMap<Lane, Vec<usize>> {
    let mut residents = BTreeMap::<_, Vec<_>>::new();
    for (index, seat) in seats.iter().enumerate() {
        seat.lanes().for_each(|lane| residents.entry(lane).or_default().push(index));
    }
    residents
}

/// A seat for each voice.
pub(super) fn assign(
    score: &Score,
    surveys: &[Survey],
    is_mpe: bool,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Seat>> {
    let parts = score.parts();
    let mut seats: Vec<Seat> =
        parts.iter().zip(surveys).map(|(part, survey)| as_stated(part, survey, warnings)).collect();
    if is_mpe {
        seat_in_zone(parts, surveys, &mut seats, warnings);
    }
    let waiting = (0..parts.len()).filter(|&i| surveys[i].has_pitched && seats[i].home.is_none());
    let waiting: Vec<usize> = waiting.collect();
    let overflow = fill_first_port(parts, &mut seats, waiting);
    fill_further_ports(parts, &mut seats, &overflow)?;

    for (lane, voices) in residents(&seats).into_iter().filter(|(_, voices)| voices.len() > 1) {
        let range = voices.iter().map(|&voice| surveys[voice].range).max().unwrap_or_default();
        for &voice in &voices {
            seats[voice].shares = true;
            seats[voice].roams = true;
            if !lane.is_for_drums() {
                seats[voice].range = range;
            }
        }
        let first = &parts[voices[0]];
        if let Some(&other) = voices.iter().find(|&&v| parts[v].controls() != first.controls()) {
            let message = format!(
                "it shares MIDI channel {} with {}, so the controllers of each act on both",
                lane.channel() + 1,
                quoted(first.name())
            );
            let help = "give the voices of one channel the same controls, as a choir does";
            warnings.push(Warning::new(message).help(help).in_voice(parts[other].name()));
        }
    }
    Ok(seats)
}

/// The seat of a voice, with a home only if it states one that it can have.
fn as_stated(part: &Part, survey: &Survey, warnings: &mut Vec<Warning>) -> Seat {
    let stated = part.channel().map(|channel| Lane::new(0, channel - 1));
    let home = stated.filter(|&lane| lane != Lane::DRUMS);
    let only_drums = survey.has_drums && !survey.has_pitched;
    let refusal = match stated {
        Some(Lane::DRUMS) if survey.has_pitched && !part.instrument().is_drums() => Some(
            Warning::new("MIDI channel 10 is for drums, so the voice plays on another")
                .help("give it `instrument=\"drums\"`, or another `channel`"),
        ),
        Some(lane) if lane != Lane::DRUMS && only_drums => Some(
            Warning::new(format!("drums play on MIDI channel 10, not {}", lane.channel() + 1))
                .help("leave `channel` out"),
        ),
        _ => None,
    };
    warnings.extend(refusal.map(|warning| warning.in_voice(part.name())));
    Seat {
        home: home.filter(|_| !only_drums),
        is_stated: home.is_some(),
        plays_drums: survey.has_drums || (part.notes().is_empty() && stated == Some(Lane::DRUMS)),
        drum_port: part.drum_port().min(MOST_PORTS - 1),
        range: survey.range,
        shares: false,
        roams: survey.is_mixed || survey.range > 0,
        zone: None,
    }
}

/// Puts every pitched voice in one MPE zone, whatever channel it states.
fn seat_in_zone(
    parts: &[Part],
    surveys: &[Survey],
    seats: &mut [Seat],
    warnings: &mut Vec<Warning>,
) {
    let mut pitched = parts.iter().zip(surveys).filter(|it| it.1.has_pitched).map(|it| it.0);
    let first = pitched.clone().next();
    let is_one_instrument =
        pitched.clone().all(|part| Some(part.instrument()) == first.map(Part::instrument));
    let odd = pitched.find(|part| Some(part.controls()) != first.map(Part::controls));
    let zone = Zone {
        spares_drums: seats.iter().any(|seat| seat.plays_drums),
        shares_controls: odd.is_none(),
        program: first
            .map(Part::instrument)
            .filter(|it| is_one_instrument && !it.is_drums())
            .map(|it| it.program()),
    };
    warnings.extend(odd.map(|part| {
        Warning::new(
            "the voices of the MPE zone have different controllers, so each note's channel gets \
             its own; an MPE synthesiser may follow only `brightness` there",
        )
        .help("give the voices the same controls, or write a file for each voice")
        .in_voice(part.name())
    }));
    for (seat, survey) in seats.iter_mut().zip(surveys) {
        (seat.home, seat.is_stated) = (None, false);
        if survey.has_pitched {
            (seat.home, seat.zone) = (Some(Zone::master(0)), Some(zone));
            (seat.range, seat.roams) = (mpe::RANGE, true);
        }
    }
}

/// Seats as many of `waiting` as the first port holds, and returns the others. Every instrument
/// gets a channel before any gets a second, since some synthesisers fold all ports into one.
fn fill_first_port(parts: &[Part], seats: &mut [Seat], mut waiting: Vec<usize>) -> Vec<usize> {
    let taken = residents(seats);
    let lanes = pitched_channels().map(|channel| Lane::new(0, channel));
    let free: Vec<Lane> = lanes.filter(|lane| !taken.contains_key(lane)).collect();
    let seated = parts.iter().zip(&*seats).filter(|(_, seat)| seat.home.is_some());
    let mut programs: BTreeSet<u8> = seated.map(|(part, _)| part.instrument().program()).collect();
    let (firsts, doubles): (Vec<usize>, Vec<usize>) =
        waiting.iter().partition(|&&voice| programs.insert(parts[voice].instrument().program()));
    waiting = [firsts, doubles].concat();
    let mut overflow = waiting.split_off(free.len().min(waiting.len()));
    waiting.sort_unstable();
    overflow.sort_unstable();
    for (voice, lane) in waiting.into_iter().zip(free) {
        seats[voice].home = Some(lane);
    }
    overflow
}

/// Seats `voices` on further ports, each where it can under a voice with its instrument.
fn fill_further_ports(parts: &[Part], seats: &mut [Seat], voices: &[usize]) -> Result<()> {
    let mut instruments = [None; CHANNELS];
    for (part, seat) in parts.iter().zip(&*seats) {
        if let Some(home) = seat.home {
            instruments[usize::from(home.channel())].get_or_insert(part.instrument());
        }
    }
    let mut next_ports = [1; CHANNELS];
    let mut take = |suits: &dyn Fn(usize) -> bool| {
        let channels = pitched_channels().map(usize::from).filter(|&channel| suits(channel));
        let channel = channels.min_by_key(|&channel| next_ports[channel])?;
        let port = Some(next_ports[channel]).filter(|&port| port < MOST_PORTS)?;
        next_ports[channel] += 1;
        Some(Lane::new(port, channel as u8))
    };
    for &voice in voices {
        seats[voice].home =
            take(&|channel| instruments[channel] == Some(parts[voice].instrument()));
    }
    for &voice in voices {
        let home = seats[voice].home.or_else(|| take(&|_| true)).ok_or_else(|| {
            let help = "join some voices, or give several the same `channel`";
            out_of_channels().help(help).in_voice(parts[voice].name())
        })?;
        seats[voice].home = Some(home);
    }
    Ok(())
}
