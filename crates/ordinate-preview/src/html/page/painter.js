// Draws a stretch of the piece on the canvas: keys, bars, notes, markers, chords and lanes.

const KEY_NAMES = 46;
const DRUM_NAMES = 84;
const RULER = 24;
const MARKER_STRIP = 22;
const LANE = 46;
const CHORD_LANE = 34;
const BLACK_KEYS = [1, 3, 6, 8, 10];

/** The most notes in view that are drawn one by one. Beyond it, cells show where they lie thickest. */
const MAX_DRAWN = 15000;

class Painter {
  /** `view` has the `from` and `span` of the stretch, in seconds. */
  constructor(canvas, piece, { from, span }) {
    const { clientWidth: width, clientHeight: height } = canvas;
    Object.assign(this, { piece, from, span, width, height, pen: canvas.getContext("2d") });
    this.top = RULER + (piece.markers.length ? MARKER_STRIP : 0);
    this.lanesTop = height - LANE * piece.lanes.length;
    this.bottom = this.lanesTop - CHORD_LANE * piece.harmonies.length;
    // Below the lowest key come a gap and then a row for each drum.
    const drumRows = piece.drums.length && piece.drums.length + 1;
    const spare = Math.max(2, Math.ceil(((this.bottom - this.top) / 20 - drumRows - (piece.high - piece.low)) / 2));
    this.lowestKey = Math.max(Math.floor(piece.low) - spare, -1);
    this.highest = piece.hasKeys ? Math.min(Math.ceil(piece.high) + spare, 128) : this.lowestKey - 1;
    this.lowest = this.lowestKey - (piece.hasKeys ? drumRows : Math.max(drumRows, 12));
    this.row = (this.bottom - this.top) / (this.highest - this.lowest + 1);
    this.namesDrums = piece.drums.length > 0 && this.row >= 9;
    this.gutter = this.namesDrums ? DRUM_NAMES : KEY_NAMES;
    this.scale = (width - this.gutter) / span;
    const style = getComputedStyle(document.body);
    this.ink = (name) => style.getPropertyValue(`--${name}`);
    this.family = style.fontFamily;
    this.palette = piece.palette();
  }

  static leastHeight(piece) {
    const below = CHORD_LANE * piece.harmonies.length + LANE * piece.lanes.length;
    return RULER + MARKER_STRIP + Math.max(200, 2.5 * (piece.high - piece.low + piece.drums.length)) + below;
  }

  x(time) {
    return this.gutter + (time - this.from) * this.scale;
  }

  timeAt(x) {
    return this.from + (x - this.gutter) / this.scale;
  }

  /** The top of the row that is centred on `pitch`. */
  y(pitch) {
    return this.top + (this.highest - pitch) * this.row;
  }

  pitchAt(y) {
    return this.highest - (y - this.top) / this.row + 0.5;
  }

  /** The row that a note is on at `time`: its pitch, or its drum's. */
  rowOf(voice, note, time) {
    return voice.isDrum(note) ? this.lowest + this.piece.drumRows.get(voice.patch[note]) : voice.pitchAt(note, time);
  }

  paint() {
    const { pen, width, height } = this;
    [pen.canvas.width, pen.canvas.height] = [width, height].map((size) => Math.round(size * devicePixelRatio));
    if (width <= this.gutter || this.row <= 0) return;
    pen.scale(pen.canvas.width / width, pen.canvas.height / height);
    pen.textBaseline = "middle";
    this.drums();
    this.keys();
    this.laneFrames();
    pen.beginPath();
    pen.rect(this.gutter, 0, width, height);
    pen.clip();
    this.bars();
    this.notes();
    this.markers();
    this.piece.harmonies.forEach(({ chords }, index) => this.chords(chords, this.bottom + CHORD_LANE * index));
    this.piece.lanes.forEach((lane, index) => this.lane(lane, this.lanesTop + LANE * index));
  }

  box(ink, x, y, width, height) {
    this.pen.fillStyle = this.ink(ink);
    this.pen.fillRect(Math.round(x), Math.round(y), width, Math.round(y + height) - Math.round(y));
  }

  /** Writes `text` and gives its width. */
  label(text, x, y, { strong = false, align = "left" } = {}) {
    Object.assign(this.pen, { font: `${strong ? 600 : 400} 11px ${this.family}`, textAlign: align });
    this.pen.fillStyle = this.ink(strong ? "ink" : "muted");
    this.pen.fillText(text, x, y);
    return this.pen.measureText(text).width;
  }

  /** Those of `items` that are in view, and one on each side. */
  inView(items, timeOf) {
    const after = (time) => firstWhere(items.length, (index) => timeOf(items[index]) > time);
    return items.slice(Math.max(after(this.from) - 1, 0), after(this.from + this.span) + 1);
  }

  keys() {
    for (let key = this.lowestKey; key <= this.highest; key++) {
      const [y, step] = [this.y(key), (key + 12) % 12];
      if (BLACK_KEYS.includes(step)) this.box("black-key", this.gutter, y, this.width, this.row);
      else if (step === 0 || this.row >= 12 || (step === 7 && this.row >= 5)) {
        this.label(pitchText(key), this.gutter - 7, y + this.row / 2, { strong: step === 0, align: "right" });
      }
      if (step === 11 || step === 4) this.box(step === 11 ? "rule" : "faint", this.gutter, y, this.width, 1);
    }
    this.box("rule", 0, this.top - 1, this.width, 1);
    this.box("rule", this.gutter - 1, 0, 1, this.height);
  }

  /** Sets the band of drums apart, and names each where there is room. */
  drums() {
    const { drums, hasKeys } = this.piece;
    const write = (words, y) => this.label(words.length > 14 ? `${words.slice(0, 13)}…` : words, this.gutter - 5, y, { align: "right" });
    drums.forEach(([, name], index) => {
      const y = this.y(this.lowest + index);
      if (index % 2 === 0) this.box("black-key", this.gutter, y, this.width, this.row);
      if (this.namesDrums) write(name, y + this.row / 2);
    });
    const top = this.y(this.lowestKey - 1);
    if (drums.length && hasKeys) this.box("muted", 0, top, this.width, 1);
    if (drums.length && !this.namesDrums) write("drums", (top + this.bottom) / 2);
  }

  bars() {
    const beats = this.inView(this.piece.beats, (time) => time);
    for (const time of beats.length * 14 < this.width ? beats : []) {
      this.box("faint", this.x(time), this.top, 1, this.height);
    }
    const bars = this.inView(this.piece.bars, ([time]) => time);
    const least = ((bars.at(-1)?.[1] - bars[0]?.[1]) * (22 + 7 * String(bars.at(-1)?.[1]).length)) / this.width;
    const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
    const stride = power * [1, 2, 5, 10].find((digit) => digit * power >= least);
    let [free, lastMeter] = [-Infinity, ""];
    for (const [time, number, meter] of bars.filter(([, number]) => number % stride === 0 || number === 1)) {
      const x = this.x(time);
      if (time > 0) this.box("rule", x, this.top - RULER + 5, 1, this.height);
      if (x < free || number === 0) continue;
      const y = this.top - RULER / 2;
      free = x + 9 + this.label(number, x + 5, y);
      if (meter !== lastMeter) free += this.label(meter, free + 1, y, { strong: true });
      lastMeter = meter;
    }
  }

  markers() {
    let [free, last] = [-Infinity, -Infinity];
    for (const [time, text] of this.inView(this.piece.markers, ([time]) => time)) {
      const x = this.x(time);
      if (x < last + 8) continue;
      this.box("muted", x, 4, 1, this.bottom - 4);
      if (x >= free) free = x + 10 + this.label(text.slice(0, 40), x + 5, 13, { strong: true });
      last = x;
    }
  }

  notes() {
    const range = (voice) => ({ voice, first: voice.firstReaching(this.from), last: voice.firstFrom(this.from + this.span) });
    const ranges = this.piece.voices.map(range);
    const inView = ({ voice, first, last }) => {
      let count = 0;
      for (let note = first; note < last && count <= MAX_DRAWN; note++) count += voice.end[note] > this.from;
      return count;
    };
    if (ranges.reduce((sum, range) => sum + inView(range), 0) > MAX_DRAWN) {
      this.density(ranges.filter(({ voice }) => voice.audible));
    } else {
      for (const range of ranges.sort((a, b) => a.voice.audible - b.voice.audible)) this.voice(range);
    }
    this.pen.globalAlpha = 1;
    this.pen.setLineDash([]);
  }

  voice({ voice, first, last }) {
    const { pen } = this;
    const gap = this.row > 5 ? 1 : 0.2;
    const height = this.row - 2 * gap;
    const outline = this.piece.outlineOf(voice);
    pen.fillStyle = this.palette[voice.index % this.palette.length];
    pen.strokeStyle = outline === "none" ? pen.fillStyle : this.ink("ink");
    pen.setLineDash(outline === "dashed" ? [2, 2] : []);
    for (let note = first; note < last; note++) {
      if (voice.end[note] <= this.from) continue;
      // A note is cut to the view, since a canvas loses precision far outside it.
      const [from, to] = [Math.max(voice.start[note], this.timeAt(0)), Math.min(voice.end[note], this.timeAt(this.width + 9))];
      const [left, room] = [this.x(from), (to - from) * this.scale];
      const width = room < 3 ? Math.max(room, 1) : room - 1.5;
      const [top, arrival] = [from, to].map((time) => this.y(this.rowOf(voice, note, time)) + gap);
      pen.globalAlpha = voice.audible ? 0.15 + (0.85 * voice.velocity[note]) / 127 : 0.1;
      pen.beginPath();
      if (top === arrival) pen.roundRect(left, top, width, height, room < 6 ? 0 : 2);
      else for (const [x, y] of [[0, top], [width, arrival], [width, arrival + height], [0, top + height]]) pen.lineTo(left + x, y);
      pen.closePath();
      pen.fill();
      pen.globalAlpha = voice.audible ? 1 : 0.15;
      if (room >= 6 && this.row > 5) pen.stroke();
    }
  }

  /** Gives each cell the colour that fills it most. A note costs the same however long it is. */
  density(ranges) {
    const [columns, rows] = [Math.ceil((this.width - this.gutter) / 2), this.highest - this.lowest + 1];
    const [colours, scale] = [this.palette.length, columns / this.span];
    const changes = new Float64Array(rows * (columns + 2) * colours);
    const enter = (row, time, colour, change) => {
      const edge = clamp((time - this.from) * scale, 0, columns);
      const [at, beyond] = [(row * (columns + 2) + Math.floor(edge)) * colours + colour, edge % 1];
      changes[at] += change * (1 - beyond);
      changes[at + colours] += change * beyond;
    };
    for (const { voice, first, last } of ranges) {
      for (let note = first; note < last; note++) {
        const row = this.highest - Math.round(this.rowOf(voice, note, 0));
        enter(row, voice.start[note], voice.index % colours, voice.velocity[note]);
        enter(row, voice.end[note], voice.index % colours, -voice.velocity[note]);
      }
    }
    const [totals, leaders] = [new Float64Array(rows * columns), new Uint8Array(rows * columns)];
    for (let row = 0; row < rows; row++) {
      const weights = new Float64Array(colours);
      for (let column = 0, cell = row * columns; column < columns; column++, cell++) {
        for (let colour = 0; colour < colours; colour++) {
          totals[cell] += weights[colour] += changes[(row * (columns + 2) + column) * colours + colour];
          if (weights[colour] > weights[leaders[cell]]) leaders[cell] = colour;
        }
      }
    }
    const sorted = totals.filter((total) => total > 1e-7).sort();
    const full = sorted[Math.floor(sorted.length * 0.95)];
    const channels = this.palette.map((hex) => [1, 3, 5].map((at) => parseInt(hex.trim().slice(at, at + 2), 16)));
    const image = new ImageData(columns, rows);
    totals.forEach((total, cell) => {
      if (total <= 1e-7) return;
      image.data.set(channels[leaders[cell]], 4 * cell);
      image.data[4 * cell + 3] = 50 + 205 * Math.sqrt(total / full);
    });
    const cells = new OffscreenCanvas(columns, rows);
    cells.getContext("2d").putImageData(image, 0, 0);
    this.pen.imageSmoothingEnabled = false;
    this.pen.drawImage(cells, this.gutter, this.top, this.width - this.gutter, this.bottom - this.top);
  }

  /** A symbol that would cover the one before takes a second row, or else is left out. */
  chords(chords, top) {
    const free = [-Infinity, -Infinity];
    this.box("panel", this.gutter, top + 1, this.width, CHORD_LANE - 1);
    for (const [time, symbol] of this.inView(chords, ([time]) => time)) {
      const x = Math.max(this.x(time), this.gutter - 1);
      const row = free.findIndex((edge) => edge <= x);
      if (row < 0) continue;
      const y = top + (row * CHORD_LANE) / 2;
      this.box("rule", x, y, 1, CHORD_LANE / 2);
      free[row] = x + 8 + this.label(symbol.slice(0, 24), x + 4, y + CHORD_LANE / 4 + 1, { strong: true });
    }
  }

  laneFrames() {
    this.piece.harmonies.forEach(({ name }, index) => {
      const top = this.bottom + CHORD_LANE * index;
      this.box("rule", 0, top, this.width, 1);
      this.label(name.length > 7 ? `${name.slice(0, 6)}…` : name, this.gutter - 3, top + CHORD_LANE / 4 + 1, { align: "right" });
    });
    this.piece.lanes.forEach(({ low, high }, index) => {
      const top = this.lanesTop + LANE * index;
      const write = (value, y) => this.label(Number(value.toPrecision(3)), this.gutter - 7, top + y, { align: "right" });
      this.box("rule", 0, top, this.width, 1);
      write(low, LANE - (low < high ? 9 : 18));
      if (low < high) write(high, 12);
    });
  }

  lane({ name, low, high, points }, top) {
    const { pen } = this;
    const y = (value) => top + LANE - (low < high ? 7 + ((LANE - 16) * (value - low)) / (high - low) : 18);
    const inside = this.inView(points, ([time]) => time).map(([time, value]) => {
      const near = clamp(time, this.from, this.from + this.span);
      return [this.x(near), y(near === time ? value : valueAt(points, near))];
    });
    pen.beginPath();
    for (const point of inside) pen.lineTo(...point);
    Object.assign(pen, { strokeStyle: this.ink("muted"), fillStyle: this.ink("muted"), lineWidth: 1.5, lineJoin: "round" });
    pen.stroke();
    pen.lineTo(inside.at(-1)[0], top + LANE);
    pen.lineTo(this.gutter, top + LANE);
    pen.globalAlpha = 0.1;
    pen.fill();
    pen.globalAlpha = 0.8;
    this.box("panel", this.gutter + 2, top + 4, 8 + this.label(name.slice(0, 40), -1e4, 0, { strong: true }), 15);
    pen.globalAlpha = 1;
    this.label(name.slice(0, 40), this.gutter + 6, top + 12, { strong: true });
  }
}
