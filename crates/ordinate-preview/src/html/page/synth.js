// Plays the patches of the built-in synthesiser through Web Audio. patch.rs says what they mean.

const DECAYS_TO_SILENCE = 6.5;
const VIBRATO = { rate: 5.4, delay: 0.25, growth: 0.5 };
const MAX_HARMONICS = 128;
const ZONE_SEMITONES = 6;
const ROOM = { seconds: 0.9, gap: 0.02, level: 0.17 };

const hertz = (pitch) => 440 * 2 ** ((pitch - 69) / 12);

function harmonicStrength({ listed, slope, cutoff, even, strike, formants }, k, fundamental) {
  if (listed.length) return listed[k - 1] ?? 0;
  const frequency = k * fundamental;
  const resonance = (sum, [centre, width, gain]) => sum + gain / (1 + ((frequency - centre) / width) ** 2);
  const comb = strike ? 0.15 + Math.abs(Math.sin(Math.PI * k * strike)) : 1;
  return (k ** -slope * formants.reduce(resonance, 1) * (k % 2 ? 1 : even) * comb) / (1 + (frequency / cutoff) ** 2);
}

class Synth {
  constructor(context) {
    this.context = context;
    this.waves = new Map();
    this.noise = this.noiseBuffer(1, 2, () => 1);
    this.input = new GainNode(context);

    const tail = (time) => (time < ROOM.gap ? 0 : 1e-3 ** (time / ROOM.seconds));
    const buffer = this.noiseBuffer(2, ROOM.seconds, tail);
    const room = new ConvolverNode(context, { buffer, disableNormalization: true });
    const tailPower = buffer.getChannelData(0).reduce((sum, sample) => sum + sample * sample, 0);
    const wet = new GainNode(context, { gain: ROOM.level / Math.sqrt(tailPower) });
    const walls = new BiquadFilterNode(context, { frequency: 4500 });
    const limiter = new DynamicsCompressorNode(context, { threshold: -6, knee: 3, ratio: 20, attack: 0.001 });
    // The compressor adds gain of its own, which this takes back.
    this.output = new GainNode(context, { gain: 0.75 });
    this.input.connect(walls).connect(room).connect(wet).connect(limiter);
    this.input.connect(limiter).connect(this.output).connect(context.destination);
  }

  noiseBuffer(channels, seconds, level) {
    const rate = this.context.sampleRate;
    const buffer = this.context.createBuffer(channels, Math.round(seconds * rate), rate);
    for (let channel = 0; channel < channels; channel++) {
      const samples = buffer.getChannelData(channel);
      for (let at = 0; at < samples.length; at++) samples[at] = (2 * Math.random() - 1) * level(at / rate);
    }
    return buffer;
  }

  /** A wave whose root-mean-square is 1. The browser drops the harmonics that would alias. */
  wave(spectrum, pitch) {
    const zone = spectrum.listed.length ? 0 : Math.floor(pitch / ZONE_SEMITONES);
    const name = JSON.stringify([zone, spectrum]);
    if (!this.waves.has(name)) {
      const fundamental = hertz((zone + 0.5) * ZONE_SEMITONES);
      const strength = (_, k) => k && harmonicStrength(spectrum, k, fundamental);
      const strengths = Array.from({ length: MAX_HARMONICS + 1 }, strength);
      const scale = Math.SQRT2 / Math.hypot(...strengths);
      const part = (turn) => strengths.map((size, k) => scale * size * turn((2 * Math.PI * (k * k - 1)) / 29));
      const terms = { real: part(Math.sin), imag: part(Math.cos), disableNormalization: true };
      this.waves.set(name, new PeriodicWave(this.context, terms));
    }
    return this.waves.get(name);
  }

  /**
   * Plays a note into `output` from the piece's second `from`, which is the context's `when`, until its
   * second `last` at the latest. A drum rings on.
   * Gives the context's time at which it falls silent, and a way to stop it sooner.
   */
  play(piece, voice, note, from, when, output, last) {
    const { context } = this;
    const patch = piece.patches[voice.patch[note]];
    const age = from - voice.start[note];
    const stopped = voice.isDrum(note) ? voice.damped[note] : Math.min(voice.damped[note], last);
    const [arrives, damped] = [voice.end[note] - from + when, stopped - from + when];
    const pitch = voice.pitchAt(note, from);
    const decayScale = 2 ** ((patch.tracking * (60 - voice.pitch[note])) / 12);
    const damper = new GainNode(context);
    damper.connect(output);
    if (damped < Infinity) damper.gain.setTargetAtTime(0, damped, patch.release);

    const sources = [];
    let [silent, vibrato] = [when, null];
    const run = (source, until) => {
      source.start(when, source.buffer ? Math.random() : undefined);
      source.stop(until);
      sources.push({ source, until });
      silent = Math.max(silent, until);
    };
    const swells = when + Math.max(VIBRATO.delay - age, 0);
    if (patch.vibrato && damped > swells + 0.1) {
      const wobble = new OscillatorNode(context, { frequency: VIBRATO.rate });
      vibrato = wobble.connect(new GainNode(context, { gain: 0 }));
      vibrato.gain.setValueAtTime(0, swells).linearRampToValueAtTime(100 * patch.vibrato, swells + VIBRATO.growth);
      run(wobble, damped + patch.release);
    }

    for (const layer of patch.layers) {
      const decay = layer.decay * decayScale;
      const decayed = layer.sustain ? Infinity : when - age + DECAYS_TO_SILENCE * decay + 3 * layer.attack;
      const layerPitch = layer.semitones + (layer.fixed ? 0 : pitch);
      if (decayed <= when || (layer.wave && hertz(layerPitch) > 0.45 * context.sampleRate)) continue;
      const { source, end, scale } = layer.wave ? this.oscillator(layer, layerPitch) : this.band(layer, layerPitch);
      if (layer.sweep) {
        source.detune.setValueAtTime(100 * layer.sweep, when).setTargetAtTime(0, when, layer.settle);
      } else if (layer.wave && !layer.fixed) {
        const cents = 100 * (voice.arrival[note] - pitch);
        if (cents) source.detune.setValueAtTime(0, when).linearRampToValueAtTime(cents, arrives);
        vibrato?.connect(source.detune);
      }
      const full = scale * layer.gain * (voice.velocity[note] / 127) ** (piece.velocityCurve + layer.touch);
      const rise = 3 * layer.attack;
      const peak = full * (layer.sustain + (1 - layer.sustain) * Math.exp(-(age + rise) / decay));
      const envelope = new GainNode(context, { gain: 0 });
      envelope.gain.setTargetAtTime(peak, when, layer.attack).setTargetAtTime(full * layer.sustain, when + rise, decay);
      end.connect(envelope).connect(damper);
      run(source, Math.min(decayed, damped + DECAYS_TO_SILENCE * patch.release));
    }

    const stop = (time) => {
      damper.gain.cancelScheduledValues(time).setTargetAtTime(0, time, 0.005);
      for (const { source, until } of sources) source.stop(Math.min(until, time + 0.04));
    };
    return { silent, stop };
  }

  oscillator(layer, pitch) {
    const periodicWave = this.wave(layer.wave, pitch);
    const source = new OscillatorNode(this.context, { periodicWave, frequency: hertz(pitch) });
    return { source, end: source, scale: 1 };
  }

  band(layer, pitch) {
    const rate = this.context.sampleRate;
    const frequency = Math.min(hertz(pitch), 0.34 * rate);
    const source = new AudioBufferSourceNode(this.context, { buffer: this.noise, loop: true });
    const end = source.connect(new BiquadFilterNode(this.context, { type: "bandpass", frequency, Q: layer.noise }));
    const alpha = Math.sin((2 * Math.PI * frequency) / rate) / (2 * layer.noise);
    return { source, end, scale: Math.sqrt((3 * (1 + alpha)) / alpha) };
  }
}
