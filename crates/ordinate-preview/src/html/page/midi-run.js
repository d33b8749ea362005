// Plays the piece's MIDI file to a Web MIDI port, and leaves no note and no pedal on.
/* global firstWhere, performance, readMidi */
/* exported MidiOutput */

const [NOTE_OFF, NOTE_ON, CONTROLLER, BEND] = [0x80, 0x90, 0xb0, 0xe0];
const DRUM_CHANNEL = 9;
const PEDALS = [64, 66, 69];
const DATA_ENTRY = [6, 38];
const PARAMETER = [101, 100];

/** The seconds by which the file's ticks may miss a barline. */
const TICK_SLACK = 0.001;

const FOLDED = "The piece needs more than 16 channels, so some voices share one on this port.";

const kindOf = ([status, , value]) => ((status & 0xf0) === NOTE_ON && value === 0 ? NOTE_OFF : status & 0xf0);
const channelOf = ([status]) => status & 15;
const keyOf = (message) => channelOf(message) * 128 + message[1];

/** The fewest events that bring a synthesiser to where the first `count` of `events` leave it. */
function chase(events, count) {
  const [latest, held, parameters] = [new Map(), new Map(), []];
  const keep = (name, ...kept) => {
    latest.delete(name);
    latest.set(name, kept);
  };
  for (const event of events.slice(0, count)) {
    const { message } = event;
    const [kind, channel, number] = [kindOf(message), channelOf(message), message[1]];
    const chosen = (parameters[channel] ??= []);
    if (kind === NOTE_ON && channel !== DRUM_CHANNEL) held.set(keyOf(message), event);
    else if (kind === NOTE_ON || kind === NOTE_OFF) held.delete(keyOf(message));
    else if (kind !== CONTROLLER) keep(message[0], event);
    else if (DATA_ENTRY.includes(number)) keep(`${keyOf(message)} ${chosen.map((it) => it.message)}`, ...chosen.filter(Boolean), event);
    else keep(`${keyOf(message)}`, event);
    if (kind === CONTROLLER && PARAMETER.includes(number)) chosen[PARAMETER.indexOf(number)] = event;
  }
  return [...[...latest.values()].flat(), ...held.values()];
}

class MidiRun {
  constructor(output, piece, from, when, end) {
    Object.assign(this, { output, from, end, offset: when - from, isOver: false });
    this.voices = new Map(piece.voices.map((voice) => [voice.name, voice]));
    /** The message that ends each note or pedal that is down, and its voice if it is a note. */
    this.down = new Map();
    this.isWhole = end >= piece.seconds;
    piece.midi ??= { reading: output.midiFile().then((bytes) => (piece.midi.events = readMidi(bytes))) };
    piece.midi.reading.catch((error) => ([this.failure, piece.midi] = [error.message, null]));
    this.file = piece.midi;
  }

  plan(until) {
    const { events } = this.file;
    if (!events) this.offset = Math.max(this.offset, this.output.now + this.output.leadIn - this.from);
    if (!events || this.isOver || until < this.from) return;
    if (this.next === undefined) this.begin(events);
    const last = this.isWhole && until >= this.end ? Infinity : Math.min(until, this.end - TICK_SLACK);
    for (; events[this.next]?.time < last; this.next++) this.send(events[this.next], Math.min(events[this.next].time, this.end));
    if (until >= this.end) this.stop(this.end + this.offset);
  }

  begin(events) {
    this.next = firstWhere(events.length, (index) => events[index].time >= this.from - TICK_SLACK);
    this.output.straighten(this.from + this.offset);
    const ending = new Set();
    for (let at = this.next; events[at]?.time < this.from + TICK_SLACK; at++) {
      if (kindOf(events[at].message) === NOTE_OFF) ending.add(keyOf(events[at].message));
    }
    const isEnding = ({ message }) => kindOf(message) === NOTE_ON && ending.has(keyOf(message));
    for (const event of chase(events, this.next)) if (!isEnding(event)) this.send(event, this.from);
  }

  send({ message, track }, time) {
    const [kind, voice] = [kindOf(message), this.voices.get(track.name)];
    if (track.port > 0) this.notice = FOLDED;
    if (kind === NOTE_ON && voice?.audible === false) return;
    if (kind === NOTE_OFF && !this.down.delete(keyOf(message))) return;
    if (kind === NOTE_ON) this.down.set(keyOf(message), { voice, lift: [NOTE_OFF | channelOf(message), message[1], 64] });
    if (kind === CONTROLLER && PEDALS.includes(message[1])) {
      if (message[2] > 0) this.down.set(`${keyOf(message)}`, { lift: [message[0], message[1], 0] });
      else this.down.delete(`${keyOf(message)}`);
    }
    this.output.send(message, time + this.offset);
  }

  remix() {
    this.lift(({ voice }) => voice?.audible === false, 0);
  }

  stop(when = 0) {
    this.isOver = true;
    this.lift(() => true, when);
  }

  lift(test, when) {
    for (const [name, down] of this.down) {
      if (test(down) && this.down.delete(name)) this.output.send(down.lift, when);
    }
  }
}

/** player.js says what an output is. What was sent ahead cannot be called back, so it looks ahead but little. */
class MidiOutput {
  lookAhead = 0.1;
  leadIn = 0.11;
  latency = 0;

  /** `midiFile` fetches the bytes of the piece that is shown. */
  constructor(port, midiFile) {
    Object.assign(this, { port, midiFile, latest: 0, bent: new Set() });
  }

  get now() {
    return performance.now() / 1000;
  }

  start(piece, from, when, end) {
    return new MidiRun(this, piece, from, when, end);
  }

  /** Sends at `when`, but never before what was sent already: a note-off must not pass its note-on. */
  send(message, when) {
    this.latest = Math.max(this.latest, when);
    if (kindOf(message) === BEND) this.bent.add(message[0]);
    if (this.port.state !== "disconnected") this.port.send(message, 1000 * this.latest);
  }

  /** Takes back the bends of an earlier run, since the file starts with none. */
  straighten(when) {
    for (const status of this.bent) this.send([status, 0, 64], when);
    this.bent.clear();
  }
}
