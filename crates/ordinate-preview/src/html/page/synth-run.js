// Hands the notes of a stretch of the piece to the synthesiser, a little ahead of time.
/* global AudioContext, GainNode, StereoPannerNode, Synth, clamp, setTimeout, valueAt */
/* exported SynthOutput */

const CONTROL_STEP = 0.02;

/** What a browser can play without stuttering. The WAV file has no such bounds. */
const MAX_SOUNDING = 80;
const MAX_NOTES_A_SECOND = 250;
const TOO_DENSE = "Too dense for a browser to play in full: the WAV file plays more of it.";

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
  constructor(synth, piece, from, when, end = piece.seconds) {
    Object.assign(this, { synth, piece, from, end, planned: from, offset: when - from, sounding: [] });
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
      for (let note = first; note < voice.count && voice.start[note] < Math.min(until, this.end); note++) {
        const held = voice.damped[note] < Infinity ? voice.damped[note] : voice.start[note];
        if (voice.start[note] >= from || Math.min(held, this.end) > from) due.push({ voice, note, time: Math.max(voice.start[note], from) });
      }
    }
    due.sort((a, b) => a.time - b.time);
    this.sounding = this.sounding.filter(({ silent }) => silent > now);
    const allowed = Math.ceil(MAX_NOTES_A_SECOND * (until - from)) + Math.max(MAX_SOUNDING - this.sounding.length, 0);
    const count = Math.min(due.length, allowed);
    if (count < due.length) this.notice = TOO_DENSE;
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
      if (soonest.end > time) this.notice = TOO_DENSE;
    }
    const sound = this.synth.play(this.piece, voice, note, time, when, this.channels.get(voice).input, this.end);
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

/** The output that plays the built-in sounds. player.js says what an output is. */
class SynthOutput {
  lookAhead = 0.4;
  leadIn = 0.06;

  /** All outputs of sound share one synthesiser, at the rate of the WAV file. */
  get synth() {
    return (SynthOutput.synth ??= new Synth(new AudioContext({ latencyHint: "playback", sampleRate: 44100 })));
  }

  get now() {
    return this.synth.context.currentTime;
  }

  get latency() {
    return this.synth.context.outputLatency ?? 0;
  }

  start(piece, from, when, end) {
    this.synth.context.resume();
    return new Run(this.synth, piece, from, when, end);
  }
}
