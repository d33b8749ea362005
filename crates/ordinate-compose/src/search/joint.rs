//! Searching whole voices together: those of a choir that has rules, or one voice that has.
//!
//! Their rhythms and written notes are known first. All their notes then make one line for the
//! search, by onset and from the lowest voice up.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use ordinate_report::{Error, Limits, Result};
use ordinate_time::Ratio;

use super::breaches::Breaches;
use super::clause::{Partners, Test};
use super::effort::Effort;
use super::judge::Judge;
use super::panel::{Layout, Panel, Thread};
use super::rules::Rules;
use super::slot::{Cast, Chord, Request, Slot};
use super::solve::solve;
use super::state::Search;
use super::ties::{Lines, Placed, Tie};
use crate::source::SourceState;
use crate::time::Clock;

/// The most notes and rests in one search, and the most tests between its voices.
const MAX_ENTRIES: usize = 500_000;
const MAX_TIES: usize = 3_000_000;

/// A step of a generator, or a note or chord that is written or played.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) voice: usize,
    pub(crate) line: usize,
    pub(crate) slot: Slot,
    /// Where its note ends, on the score's clock.
    pub(crate) end: Ratio,
    /// The number of its generator in the voice, and of the first step of its pass.
    pub(crate) pass: Option<(usize, u64)>,
}

/// One of the voices.
#[derive(Debug)]
pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) clock: Arc<Clock>,
    /// The rules for each of its lines.
    pub(crate) rules: Rules,
}

/// Whose notes a thread holds, in one voice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Owner {
    Line(usize),
    Generator(usize),
}

/// The notes that one judge hears: a line, or one pass of a generator.
struct Strand {
    key: (usize, Owner),
    pass: u64,
    notes: Vec<usize>,
    slots: Vec<Slot>,
}

/// Voices that are searched together, whole or a window at a time.
#[derive(Debug, Default)]
pub(crate) struct Joint {
    pub(crate) members: Vec<Member>,
    /// The preferences that each member has broken.
    pub(crate) breaches: Vec<Breaches>,
    /// What has yet to be searched.
    pub(crate) pending: Vec<Entry>,
    /// The passes that have steps still to come, by voice, generator and first step.
    pub(crate) open_passes: BTreeSet<(usize, usize, u64)>,
    /// The pitches of each step, by voice, generator and step.
    pub(crate) found: HashMap<(usize, usize, u64), (Slot, Option<Chord>)>,
    sources: BTreeMap<(usize, usize), SourceState>,
    /// The rules of each thread, and the pass that its last note was in.
    threads: BTreeMap<(usize, Owner), (Rules, Option<u64>)>,
    /// The last notes of earlier windows, and the time at which those end.
    context: Vec<Entry>,
    from: Ratio,
}

impl Joint {
    pub(crate) fn new(members: Vec<Member>) -> Self {
        let breaches = members.iter().map(|_| Breaches::default()).collect();
        Self { members, breaches, ..Self::default() }
    }

    /// Fails if `count` entries are too many for one search.
    pub(crate) fn check_size(count: usize) -> Result<()> {
        if count > MAX_ENTRIES {
            return Err(Error::limit(format!(
                "voices that share rules have more than {MAX_ENTRIES} notes and rests"
            ))
            .help("shorten them, or put them in sections, which are searched one by one"));
        }
        Ok(())
    }

    /// Adds a generator of a voice, with its source of pitches and its own rules.
    pub(crate) fn add_generator(
        &mut self,
        voice: usize,
        generator: usize,
        source: SourceState,
        rules: Rules,
    ) {
        self.sources.insert((voice, generator), source);
        self.threads.insert((voice, Owner::Generator(generator)), (rules, None));
    }

    /// Searches the pending entries that start by `until`, or all. In a window it keeps about half.
    /// It returns the time before which all pitches are then found; `None` if all are.
    pub(crate) fn search(
        &mut self,
        until: Option<Ratio>,
        score: &Clock,
        limits: &Limits,
    ) -> Result<Option<Ratio>> {
        let mut pending = std::mem::take(&mut self.pending);
        pending.sort_by_key(|it| (it.slot.score_time, std::cmp::Reverse(it.voice), it.line));
        let seen =
            pending.partition_point(|it| until.is_none_or(|until| it.slot.score_time <= until));
        let (old, mut entries) = (self.context.len(), std::mem::take(&mut self.context));
        entries.extend_from_slice(&pending[..seen]);
        let times = entries[old..].iter().map(|it| it.slot.score_time);
        let cut =
            until.map(|until| times.skip(seen / 2).find(|&time| time > self.from).unwrap_or(until));
        let kept = entries.partition_point(|it| cut.is_none_or(|cut| it.slot.score_time < cut));
        let mut open_passes = self.open_passes.clone();
        open_passes.extend(
            pending[seen..].iter().filter_map(|it| it.pass.map(|(id, pass)| (it.voice, id, pass))),
        );
        if kept > old {
            let chords =
                self.solve(&mut entries, (old, kept), until.map(|_| &open_passes), score, limits)?;
            entries
                .iter_mut()
                .zip(chords)
                .skip(old)
                .for_each(|(entry, chord)| self.keep(entry, chord));
        }
        self.pending = pending.split_off(kept - old);
        let mut counts = BTreeMap::<_, usize>::new();
        let notes =
            entries.into_iter().take(kept).rev().filter(|it| it.slot.is_note() && cut.is_some());
        self.context = notes
            .filter(|it| {
                *counts.entry((it.voice, it.line)).and_modify(|count| *count += 1).or_default() < 16
            })
            .collect();
        self.context.reverse();
        self.from = cut.unwrap_or(self.from);
        Ok(cut)
    }

    /// Hands `chord` to the generator of `entry`, which is then as if written.
    fn keep(&mut self, entry: &mut Entry, chord: Option<Chord>) {
        let Some((generator, _)) = entry.pass.take() else { return };
        self.found.insert(
            (entry.voice, generator, entry.slot.step.number),
            (entry.slot.clone(), chord.clone()),
        );
        if let Some(chord) = chord.filter(|_| entry.slot.is_note()) {
            entry.slot.cast = Cast::Fixed(chord);
        }
    }

    /// The pitches of the first `kept` entries, of which the first `old` are settled. In a window, some passes are `open`.
    fn solve(
        &mut self,
        entries: &mut [Entry],
        (old, kept): (usize, usize),
        open: Option<&BTreeSet<(usize, usize, u64)>>,
        score: &Clock,
        limits: &Limits,
    ) -> Result<Vec<Option<Chord>>> {
        let keys: BTreeSet<_> =
            entries.iter().filter_map(|it| Some((it.voice, it.pass?.0))).collect();
        let keys = Vec::from_iter(keys);
        for entry in entries.iter_mut() {
            if let (Cast::Joint { source, .. }, Some((generator, _))) =
                (&mut entry.slot.cast, entry.pass)
            {
                *source = keys.partition_point(|key| *key < (entry.voice, generator));
            }
        }
        let notes: Vec<&Entry> = entries.iter().filter(|it| it.slot.is_note()).collect();
        let (strands, slots) =
            (self.strands(&notes, old), Vec::from_iter(entries.iter().map(|it| it.slot.clone())));
        let mut judges = Vec::<Judge<'_>>::new();
        for (index, strand @ Strand { key: (voice, owner), pass, slots, .. }) in
            strands.iter().enumerate()
        {
            let (rules, last_pass) = self
                .threads
                .entry(strand.key)
                .or_insert_with(|| (self.members[*voice].rules.clone(), None));
            let before = index.checked_sub(1).filter(|&before| strands[before].key == strand.key);
            let past = before.map_or(rules.past.clone(), |it| {
                judges[it].past_after(strands[it].slots.len().checked_sub(1))
            });
            let is_open = open.is_some_and(|open| !matches!(owner, Owner::Generator(id) if !open.contains(&(*voice, *id, *pass))));
            let request = Request {
                slots,
                continues: *last_pass == Some(*pass),
                is_open,
                clock: &self.members[*voice].clock,
                limits,
            };
            judges.push(
                Judge::new(&mut rules.clauses, &rules.voices, &past, request)
                    .map_err(|it| it.in_voice(&self.members[*voice].name))?,
            );
        }
        let end = notes
            .iter()
            .map(|it| if open.is_some() { it.slot.score_time } else { it.end })
            .max()
            .unwrap_or_default();
        let layout = self.layout(&notes, &strands, &judges, end)?;
        let source = |&(voice, id): &(usize, usize)| {
            (
                self.sources[&(voice, id)].clone(),
                self.threads[&(voice, Owner::Generator(id))].0.path,
            )
        };
        let (request, mut line) = (
            Request {
                slots: &slots,
                continues: old > 0,
                is_open: open.is_some(),
                clock: score,
                limits,
            },
            Vec::new(),
        );
        let mut search = Search::new(
            Panel::new(judges, Some(layout)),
            request,
            keys.iter().map(source).collect(),
            &mut line,
        );
        let mut effort = if open.is_some() { Effort::ENDLESS } else { Effort::JOINT };
        let (choices, mut best) = solve(&mut search, &mut effort, |error, slot| {
            error.in_voice(&self.members[entries[slot].voice].name)
        })?;
        if kept < slots.len() {
            search.slots = &slots[..kept];
            search.line.clear();
            best = search.replay(&choices[..best.notes.partition_point(|&slot| slot < kept)])?;
        }
        for (&rule, &(count, first)) in &best.breaches {
            self.breaches[strands[rule.0].key.0].add(
                search.panel.clause(rule),
                count,
                search.bar(first),
            );
        }
        for (key, end) in keys.iter().zip(best.sources) {
            self.sources.entry(*key).and_modify(|it| it.running = end);
        }
        for (strand, judge) in strands.iter().zip(&search.panel.judges) {
            let kept =
                &strand.notes[..strand.notes.partition_point(|&note| note < search.line.len())];
            if let Some((rules, pass)) =
                self.threads.get_mut(&strand.key).filter(|_| !kept.is_empty())
            {
                rules.line.extend(kept.iter().map(|&note| search.line[note]));
                let forgotten = rules.past.forgotten;
                (rules.past, *pass) = (judge.past_after(Some(kept.len() - 1)), Some(strand.pass));
                rules.past.forgotten = forgotten;
                rules.forget();
            }
        }
        Ok(best.chords)
    }

    /// Each line, and each pass of a generator that has rules of its own. The first `old` notes are in none.
    fn strands(&self, notes: &[&Entry], old: usize) -> Vec<Strand> {
        let mut strands = BTreeMap::new();
        for (note, entry) in notes.iter().enumerate().skip(old) {
            let pass = entry.pass.map(|(id, pass)| ((entry.voice, Owner::Generator(id)), pass));
            let pass = pass.filter(|(key, _)| !self.threads[key].0.clauses.is_empty());
            for (key, pass) in [((entry.voice, Owner::Line(entry.line)), 0)].into_iter().chain(pass)
            {
                let strand = strands.entry((key, pass)).or_insert_with(|| Strand {
                    key,
                    pass,
                    notes: Vec::new(),
                    slots: Vec::new(),
                });
                strand.notes.push(note);
                strand.slots.push(entry.slot.clone());
            }
        }
        strands.into_values().collect()
    }

    /// Who judges each note, and which notes are tied by rules between voices. Chords that start before `end` count.
    fn layout(
        &self,
        notes: &[&Entry],
        strands: &[Strand],
        judges: &[Judge<'_>],
        end: Ratio,
    ) -> Result<Layout> {
        let place = |it: &&Entry| {
            let lower = if let Cast::Fixed(chord) = &it.slot.cast {
                chord.lower.clone()
            } else {
                Vec::new()
            };
            Placed { voice: it.voice, line: it.line, time: it.slot.score_time..it.end, lower }
        };
        let mut layout = Layout {
            placed: notes.iter().map(place).collect(),
            seats: vec![Vec::new(); notes.len()],
            names: self.members.iter().map(|member| member.name.clone()).collect(),
            ..Layout::default()
        };
        let mut last_use: Vec<usize> = (0..notes.len()).collect();
        for same in strands.chunk_by(|a, b| a.key == b.key) {
            let mut thread =
                Thread { earlier: self.threads[&same[0].key].0.line.clone(), notes: Vec::new() };
            for strand in same {
                strand.notes.iter().enumerate().for_each(|(seat, &note)| {
                    layout.seats[note].push((layout.strands.len(), seat))
                });
                layout.strands.push((layout.threads.len(), thread.notes.len()));
                thread.notes.extend(&strand.notes);
            }
            // A pass that goes back in time may come before an earlier one, which it then does not follow.
            if !thread.notes.is_sorted() {
                return Err(Error::new("under a voice's or a choir's rules, the repetitions of a generator with rules of its own may not overlap")
                    .help("move its rules to the voice, or remove the `at` that goes back in time"));
            }
            thread
                .notes
                .windows(2)
                .for_each(|pair| last_use[pair[0]] = last_use[pair[0]].max(pair[1]));
            layout.threads.push(thread);
        }

        layout.ties.resize_with(notes.len(), Vec::new);
        let (lines, mut count, mut done) = (Lines::new(&layout.placed), 0, Vec::new());
        let mut add = |rule, seat, (tied, holds): Tie| {
            let last = tied.iter().copied().max().unwrap_or(0);
            tied.iter().for_each(|&note| last_use[note] = last_use[note].max(last));
            let voices = || tied.iter().map(|&note| notes[note].voice as u32);
            let pair = voices().min().zip(voices().max()).map(<[u32; 2]>::from);
            let pair =
                pair.filter(|pair| pair[0] < pair[1] && voices().all(|it| pair.contains(&it)));
            layout.ties[last].push((rule, seat, holds, pair));
            count += 1;
            (count <= MAX_TIES).then_some(()).ok_or_else(|| {
                Error::limit(format!(
                    "the rules of a choir compare more than {MAX_TIES} pairs of notes"
                ))
                .help("use fewer voices, or put them in sections")
            })
        };
        for (judge, strand) in strands.iter().enumerate() {
            for (index, article) in judges[judge]
                .articles
                .iter()
                .enumerate()
                .filter(|(_, it)| it.clause.partners != Partners::None)
            {
                let (clause, clock) = (&article.clause, &*self.members[strand.key.0].clock);
                let (Test::Complete | Test::Resolve, Partners::Choir(voices, _), Some(harmony)) = (
                    &clause.test,
                    &clause.partners,
                    clause.scale.clone().as_mut().and_then(|it| it.reader().cloned()),
                ) else {
                    for (seat, &note) in strand
                        .notes
                        .iter()
                        .enumerate()
                        .filter(|(seat, _)| article.covers(*seat, seat.checked_sub(1)))
                    {
                        lines
                            .of_note(clause, note, article.number(seat))
                            .into_iter()
                            .try_for_each(|tie| add((judge, index), seat, tie))?;
                    }
                    continue;
                };
                if done.contains(&&clause.partners) {
                    continue;
                }
                done.push(&clause.partners);
                // A test of a whole chord belongs to the line of its last note.
                for tie in
                    lines.of_chords(&clause.test, voices, (harmony, clock), self.from..end)?
                {
                    if let Some(&(judge, seat)) =
                        tie.0.iter().max().and_then(|&last| layout.seats[last].first())
                    {
                        let own = judges[judge].articles.iter().position(|it| {
                            it.clause.partners == clause.partners
                                && it.covers(seat, seat.checked_sub(1))
                        });
                        own.map_or(Ok(()), |index| add((judge, index), seat, tie))?;
                    }
                }
            }
        }
        let mut live = Vec::new();
        for note in 0..notes.len() {
            live.retain(|&earlier: &usize| last_use[earlier] >= note);
            layout.live.push(live.clone());
            live.push(note);
        }
        Ok(layout)
    }
}
