// The transport: it keeps the position, and hands notes to the synthesiser a little ahead of time.

const LOOK_AHEAD = 0.4;
const HIDDEN_LOOK_AHEAD = 1.5;
const LEAD_IN = 0.06;
const CONTROL_STEP = 0.02;

/** What a browser can play without stuttering. The WAV file has no such bounds. */
const MAX_SOUNDING = 80;
const MAX_NOTES_A_SECOND = 250;

/** One voice's way into the mix: volume and expression, pan, then mute. */
class Channel {
  constructor(context, voice, output) {
    this.voice = voice;
    this.input = new GainNode(context);
    this.panner = new StereoPannerNode(context);
    this.gate = new GainNode(context);
    this.input.connect(this.panner).connect(this.gate).connect(output);
    this.moves = Object.values(voice.controls).some((points) => points.length > 1);
  }

  /** Brings the controllers to their values at the piece's `time`, by the parameters' `method`. */
  set(method, time, when) {
    const { volume, expression, pan } = this.voice.controls;
    this.input.gain[method](((valueAt(volume, time) * valueAt(expression, time)) / 127 ** 2) ** 2, when);
    this.panner.pan[method](clamp((valueAt(pan, time) - 64) / 63, -1, 1), when);
  }
}

/** One unbroken stretch of playing. */
class Run {
  constructor(synth, piece, from, when) {
    Object.assign(this, { synth, piece, from, planned: from, offset: when - from, sounding: [], thinned: false });
    this.output = new GainNode(synth.context, { gain: piece.gain });
    this.output.connect(synth.input);
    this.channels = new Map();
    this.entering = new Set(piece.voices);
  }

  /** Plans all that happens before the piece's second `until`. */
  plan(until) {
    const now = this.synth.context.currentTime;
    const from = Math.max(this.planned, now - this.offset);
    if (until <= from) return;
    const due = [];
    for (const voice of this.piece.voices.filter(({ audible }) => audible)) {
      // A voice that enters, or has been kept waiting, takes up the notes that it is in the midst of.
      const first = this.entering.delete(voice) ? voice.firstReaching(this.planned) : voice.firstFrom(this.planned);
      for (let note = first; note < voice.count && voice.start[note] < until; note++) {
        const held = voice.damped[note] < Infinity ? voice.damped[note] : voice.start[note];
        if (voice.start[note] >= from || held > from) due.push({ voice, note, time: Math.max(voice.start[note], from) });
      }
    }
    due.sort((a, b) => a.time - b.time);
    this.sounding = this.sounding.filter(({ silent }) => silent > now);
    const allowed = Math.ceil(MAX_NOTES_A_SECOND * (until - from)) + Math.max(MAX_SOUNDING - this.sounding.length, 0);
    const count = Math.min(due.length, allowed);
    this.thinned ||= count < due.length;
    for (let index = 0; index < count; index++) this.start(due[Math.floor((index * due.length) / count)], from);

    const steps = Math.ceil((until - from) / CONTROL_STEP);
    for (const channel of this.channels.values()) {
      for (let step = 1; channel.moves && step <= steps; step++) {
        const time = from + ((until - from) * step) / steps;
        channel.set("linearRampToValueAtTime", time, time + this.offset);
      }
    }
    this.planned = until;
  }

  start({ voice, note, time }, from) {
    if (!this.channels.has(voice)) {
      this.channels.set(voice, new Channel(this.synth.context, voice, this.output));
      this.channels.get(voice).set("setValueAtTime", from, Math.max(from + this.offset, 0));
    }
    const when = Math.max(time + this.offset, 0);
    if (this.sounding.length >= MAX_SOUNDING) {
      const [soonest] = this.sounding.sort((a, b) => a.silent - b.silent).splice(0, 1);
      soonest.stop(when);
      this.thinned ||= soonest.end > time;
    }
    const sound = this.synth.play(this.piece, voice, note, time, when, this.channels.get(voice).input);
    this.sounding.push({ ...sound, voice, end: voice.end[note] });
  }

  /** Follows a change of mute or solo at once. */
  remix() {
    const now = this.synth.context.currentTime;
    for (const voice of this.piece.voices.filter(({ audible }) => !audible)) {
      this.channels.get(voice)?.gate.gain.setTargetAtTime(0, now, 0.008);
      this.channels.delete(voice);
      this.entering.add(voice);
    }
    for (const sound of this.sounding) if (!sound.voice.audible) sound.stop(now);
  }

  stop() {
    const now = this.synth.context.currentTime;
    this.output.gain.setTargetAtTime(0, now, 0.008);
    for (const sound of this.sounding) sound.stop(now);
    setTimeout(() => this.output.disconnect(), 200);
  }
}

class Player {
  /** `changed` is called when playing starts or stops, and `thinned` when notes are left out. */
  constructor({ changed, thinned }) {
    Object.assign(this, { changed, thinned, piece: Piece.empty(), resting: 0, looping: false });
    // The run that is heard; the one before it, whose last notes may ring; and a loop's next.
    this.run = this.previous = this.next = null;
  }

  get playing() {
    return this.run !== null;
  }

  get position() {
    if (!this.run) return Math.min(this.resting, this.piece.seconds);
    const { currentTime, outputLatency = 0 } = this.synth.context;
    return Math.min(Math.max(currentTime - outputLatency - this.run.offset, this.run.from), this.piece.seconds);
  }

  /** Takes another piece, and keeps the position. */
  load(piece) {
    if (this.playing) this.resting = this.position;
    this.piece = piece;
    if (this.playing) this.seek(this.resting);
  }

  toggle() {
    if (this.playing) this.rest(this.position);
    else this.play(this.resting < this.piece.seconds ? this.resting : 0);
    this.changed();
  }

  seek(time) {
    const inside = clamp(time, 0, this.piece.seconds);
    if (this.playing) this.play(inside);
    else this.resting = inside;
  }

  remix() {
    for (const run of [this.previous, this.run, this.next]) run?.remix();
  }

  play(from) {
    this.rest(from);
    this.synth ??= new Synth(new AudioContext({ latencyHint: "playback" }));
    this.synth.context.resume();
    this.run = new Run(this.synth, this.piece, from, this.synth.context.currentTime + LEAD_IN);
    this.timer = setInterval(() => this.tick(), 50);
    this.tick();
  }

  rest(position) {
    for (const run of [this.previous, this.run, this.next]) run?.stop();
    this.run = this.previous = this.next = null;
    this.resting = position;
    clearInterval(this.timer);
  }

  tick() {
    const now = this.synth.context.currentTime;
    const ahead = now + (document.hidden ? HIDDEN_LOOK_AHEAD : LOOK_AHEAD);
    const ends = this.run.offset + this.piece.seconds;
    if (this.looping && this.piece.seconds > 0 && ahead > ends) {
      this.next ??= new Run(this.synth, this.piece, 0, Math.max(ends, now));
    }
    for (const run of [this.run, this.next]) run?.plan(ahead - run.offset);
    if (this.run.thinned) this.thinned();
    if (now < ends) return;
    this.previous?.stop();
    [this.previous, this.run, this.next] = [this.run, this.next, null];
    if (!this.run) {
      this.resting = 0;
      clearInterval(this.timer);
      this.changed();
    }
  }
}
