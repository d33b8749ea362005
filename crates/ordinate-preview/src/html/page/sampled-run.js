// Plays the SoundFont. The server makes the sound of the WAV file from any second on, and this plays it as it comes.
/* global AbortController, AudioBufferSourceNode, GainNode, SynthOutput, TICKS, request, setTimeout */
/* exported SampledOutput */

const WAV = { rate: 44100, headerBytes: 44, frameBytes: 4 };

/** The most frames that are handed to the browser at once. */
const MAX_PIECE = 16384;

/** The seconds of sound that must be in hand; with less, the run waits for more. */
const MIN_IN_HAND = 0.03;

/** It has no `remix`: other voices need other sound, and so another run. */
class SampledRun {
  constructor(output, piece, from, when, end) {
    const { context } = output.synth;
    Object.assign(this, { output, context, from, end, offset: when - from, planned: from, wanted: from });
    this.gate = new GainNode(context, { gain: 0 });
    this.gate.gain.setTargetAtTime(1, Math.max(when - 0.002, 0), 0.001);
    this.gate.connect(output.synth.output);
    this.stopper = new AbortController();
    const muted = piece.voices.filter(({ audible }) => !audible).map(({ index }) => index);
    // The page's seconds are rounded, and a note on the closing barline must stay out.
    const route = `/sound/${from.toFixed(6)}/${Math.max(end - 1 / TICKS, 0).toFixed(6)}/${muted}`;
    this.receive(route).catch((error) => (this.failure = error instanceof TypeError ? "The sound broke off." : error.message));
  }

  async receive(route) {
    const reader = (await request(route, { signal: this.stopper.signal })).body.getReader();
    let [bytes, at] = [new Uint8Array(), WAV.headerBytes];
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      const joined = new Uint8Array(bytes.length + next.value.length);
      joined.set(bytes);
      joined.set(next.value, bytes.length);
      while (at + WAV.frameBytes <= joined.length) {
        while (this.planned >= this.wanted) await new Promise((wake) => (this.wake = wake));
        const frames = Math.min(Math.floor((joined.length - at) / WAV.frameBytes), MAX_PIECE);
        this.schedule(new Int16Array(joined.buffer, at, 2 * frames));
        at += frames * WAV.frameBytes;
      }
      [bytes, at] = at > joined.length ? [joined, at] : [joined.slice(at), 0];
    }
    this.planned = Infinity;
  }

  schedule(samples) {
    const buffer = this.context.createBuffer(2, samples.length / 2, WAV.rate);
    const sides = [0, 1].map((side) => buffer.getChannelData(side));
    samples.forEach((sample, at) => (sides[at & 1][at >> 1] = sample / 32768));
    this.wait();
    // Pieces join without a click only if each starts on a frame.
    const frameOf = (seconds) => Math.round(seconds * WAV.rate);
    const source = new AudioBufferSourceNode(this.context, { buffer });
    source.connect(this.gate);
    source.start((frameOf(this.from + this.offset) + frameOf(this.planned - this.from)) / WAV.rate);
    this.planned += buffer.length / WAV.rate;
  }

  /** Holds the piece back if the sound has not come in time. */
  wait() {
    const { now, leadIn } = this.output;
    if (this.planned + this.offset < now + MIN_IN_HAND) this.offset = now + leadIn - this.planned;
  }

  plan(until) {
    this.wait();
    // After the end comes the ringing, which no one will ask for.
    this.wanted = until >= this.end ? Infinity : until;
    this.wake?.();
  }

  stop() {
    this.stopper.abort();
    this.gate.gain.cancelScheduledValues(0).setTargetAtTime(0, this.context.currentTime, 0.008);
    setTimeout(() => this.gate.disconnect(), 200);
  }
}

class SampledOutput extends SynthOutput {
  lookAhead = 1;
  leadIn = 0.1;

  start(piece, from, when, end) {
    this.synth.context.resume();
    return new SampledRun(this, piece, from, when, end);
  }
}
