// The piece: notes unpacked into arrays, and the questions that drawing and playing ask of them.

const TICKS = 10000;
const PITCH_STEPS = 1000;

function fromBase64(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}

/** The first index below `count` that passes `test`, which must fail for a while and then pass. */
function firstWhere(count, test) {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The value at `time` of straight lines through `points`, each a time and a value. */
function valueAt(points, time) {
  const next = firstWhere(points.length, (index) => points[index][0] > time);
  const [from, origin] = points[Math.max(next - 1, 0)];
  const [to, goal] = points[next] ?? [from, origin];
  return to > from ? origin + ((goal - origin) * (time - from)) / (to - from) : origin;
}

function clamp(value, least, most) {
  return Math.max(least, Math.min(value, most));
}

function clockText(seconds) {
  const whole = Math.floor(seconds);
  const two = (part) => String(Math.floor(part) % 60).padStart(2, "0");
  const minutes = whole < 3600 ? Math.floor(whole / 60) : `${Math.floor(whole / 3600)}:${two(whole / 60)}`;
  return `${minutes}:${two(whole)}`;
}

function pitchText(pitch) {
  const key = Math.round(pitch);
  const cents = Math.round((pitch - key) * 100);
  const name = ["C", "C♯", "D", "E♭", "E", "F", "F♯", "G", "A♭", "A", "B♭", "B"][(key + 12) % 12];
  return `${name}${Math.floor(key / 12) - 1}${cents ? `${cents > 0 ? "+" : "−"}${Math.abs(cents)}c` : ""}`;
}

class Voice {
  /** `pack` in data.rs describes the bytes. */
  constructor({ name, instrument, controls, count, notes }, index, firstDrum) {
    Object.assign(this, { name, instrument, controls, count, index, firstDrum, audible: true, low: Infinity, high: -Infinity });
    // `reach` is the latest end so far, by which the notes that sound at a time can be found.
    for (const field of ["start", "end", "damped", "reach"]) this[field] = new Float64Array(count);
    for (const field of ["pitch", "arrival"]) this[field] = new Float32Array(count);
    for (const field of ["patch", "velocity"]) this[field] = new Uint8Array(count);

    const bytes = fromBase64(notes);
    let [at, ticks, reach] = [0, 0, 0];
    const read = () => {
      let [number, scale] = [0, 1];
      for (; bytes[at] >= 128; scale *= 128) number += (bytes[at++] - 128) * scale;
      return number + bytes[at++] * scale;
    };
    for (let note = 0; note < count; note++) {
      ticks += read();
      this.start[note] = ticks / TICKS;
      this.end[note] = this.damped[note] = (ticks + read()) / TICKS;
      this.pitch[note] = this.arrival[note] = read() / PITCH_STEPS - 1;
      this.patch[note] = read();
      const twice = read();
      this.velocity[note] = twice >> 1;
      if (twice & 1) {
        this.arrival[note] = read() / PITCH_STEPS - 1;
        const rung = read();
        this.damped[note] = rung ? (ticks + rung - 1) / TICKS : Infinity;
      }
      reach = Math.max(reach, this.end[note], this.damped[note] < Infinity ? this.damped[note] : 0);
      this.reach[note] = reach;
      if (this.isDrum(note)) continue;
      this.low = Math.min(this.low, this.pitch[note], this.arrival[note]);
      this.high = Math.max(this.high, this.pitch[note], this.arrival[note]);
    }
  }

  isDrum(note) {
    return this.patch[note] >= this.firstDrum;
  }

  /** The first note that starts at `time` or later. */
  firstFrom(time) {
    return firstWhere(this.count, (note) => this.start[note] >= time);
  }

  /** The first note that may still sound at `time`. */
  firstReaching(time) {
    return firstWhere(this.count, (note) => this.reach[note] > time);
  }

  pitchAt(note, time) {
    const share = clamp((time - this.start[note]) / (this.end[note] - this.start[note] || 1), 0, 1);
    return this.pitch[note] + (this.arrival[note] - this.pitch[note]) * share;
  }
}

class Piece {
  constructor(data) {
    Object.assign(this, data);
    this.voices = data.voices.map((voice, index) => new Voice(voice, index, data.drums[0]?.[0] ?? Infinity));
    this.drumRows = new Map(data.drums.map(([patch], row) => [patch, row]));
    // A note on a barline must not round to before it.
    for (const bar of this.bars) bar[0] = Math.round(bar[0] * TICKS) / TICKS;
    [this.low, this.high] = [Infinity, -Infinity];
    for (const voice of this.voices) {
      this.low = Math.min(this.low, voice.low);
      this.high = Math.max(this.high, voice.high);
      this.seconds = Math.max(this.seconds, voice.reach.at(-1) ?? 0);
    }
    this.hasKeys = this.low <= this.high || !this.drums.length;
    if (this.low > this.high) [this.low, this.high] = [60, 72];
  }

  static empty() {
    const lists = { voices: [], drums: [], bars: [], beats: [], markers: [], harmonies: [], lanes: [], colours: [] };
    return new Piece({ title: "", summary: "", seconds: 0, gain: 0, ...lists });
  }

  /** The number of the bar at `time`, unless the piece is too long for every bar to be listed. */
  barAt(time) {
    const { bars } = this;
    if (bars.length && bars.at(-1)[1] - bars[0][1] >= bars.length) return undefined;
    return bars[firstWhere(bars.length, (bar) => bars[bar][0] > time) - 1]?.[1];
  }

  /** The second at which the bar of this `number` starts; past the last bar, the end. */
  startOfBar(number) {
    const { bars } = this;
    return bars[firstWhere(bars.length, (bar) => bars[bar][1] >= number)]?.[0] ?? this.seconds;
  }

  /** When the colours run out they come round again with an outline. */
  outlineOf(voice) {
    return ["none", "solid", "dashed"][Math.floor(voice.index / this.colours.length) % 3];
  }

  /** The colours of voices, as the style sheet has them for a light or a dark page. */
  palette() {
    const style = getComputedStyle(document.body);
    return this.colours.map((colour, index) => style.getPropertyValue(`--voice-${index}`) || colour);
  }
}
