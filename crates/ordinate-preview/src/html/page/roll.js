// The roll as a control: which stretch is in view, the cursor, and the pointer's gestures.

const byId = (id) => document.getElementById(id);

/** The seconds in view at the closest zoom. */
const SHORTEST_VIEW = 0.5;

/** The pixels that a press may stray and still be a click. */
const CLICK_SLACK = 4;

class Roll {
  /**
   * `seek` is called with the time that is clicked, and `pick` with the note there, if any. `point` is called with
   * words for what is under the pointer, and `select` with the two times of a drag along the numbers of the bars.
   */
  constructor(handlers) {
    this.piece = Piece.empty();
    this.view = { from: 0, span: 1 };
    [this.element, this.canvas, this.cursor, this.scroller] = ["roll", "canvas", "cursor", "scroller"].map(byId);
    this.position = 0;
    this.range = null;
    this.paint();
    new ResizeObserver(() => this.paint()).observe(this.element);
    this.watchPointer(handlers);
    this.element.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.scroller.addEventListener("scroll", () => {
      const { scrollLeft, scrollWidth, clientWidth } = this.scroller;
      // Painting and resizing scroll it too; only the user's scrolling moves the view.
      const { left, width } = this.scrolled;
      if (Math.abs(scrollLeft - left) < 1 || scrollWidth !== width || scrollWidth <= clientWidth) return;
      this.look((scrollLeft / (scrollWidth - clientWidth)) * (this.length - this.view.span), this.view.span);
    });
  }

  get length() {
    return this.piece.seconds || 1;
  }

  /** Takes another piece, and keeps the stretch in view; if that was the whole, it stays the whole. */
  load(piece) {
    const span = this.view.span < this.length ? this.view.span : Infinity;
    this.piece = piece;
    this.element.style.minHeight = `${Painter.leastHeight(piece)}px`;
    this.canvas.setAttribute("aria-label", `Piano roll, ${pitchText(piece.low)} to ${pitchText(piece.high)}: ${piece.summary}`);
    this.look(this.view.from, span);
  }

  look(from, wanted) {
    const span = Math.min(Math.max(wanted, SHORTEST_VIEW), this.length);
    this.view = { from: clamp(from, 0, this.length - span), span };
    this.scroller.hidden = span === this.length;
    this.waiting ??= requestAnimationFrame(() => this.paint());
  }

  /** Zooms in by `factor` about `time`: the cursor if it is in view, else the middle. */
  zoom(factor, time = this.shows(this.position) ? this.position : this.view.from + this.view.span / 2) {
    const { from, span } = this.view;
    const closer = Math.max(span / factor, Math.min(span, SHORTEST_VIEW));
    this.look(time - ((time - from) * closer) / span, closer);
  }

  shows(time) {
    return time >= this.view.from && time <= this.view.from + this.view.span;
  }

  /** Moves the cursor, and turns the page if it runs out of view or `insist` is set. */
  follow(position, insist) {
    if (!this.shows(position) && (insist || this.followed)) this.look(position - this.view.span * 0.03, this.view.span);
    this.followed = this.shows(position);
    this.position = position;
    this.placeCursor();
  }

  placeCursor() {
    this.cursor.hidden = !this.shows(this.position);
    this.cursor.style.transform = `translateX(${this.painter.x(this.position)}px)`;
  }

  /** Marks the seconds that are looped, or none. */
  mark(range) {
    this.range = range;
    const band = byId("range");
    band.hidden = !range;
    if (!range) return;
    const [left, right] = range.map((time) => clamp(this.painter.x(time), this.painter.gutter, this.painter.width));
    Object.assign(band.style, { left: `${left}px`, width: `${right - left}px`, borderTopWidth: `${this.painter.top}px` });
  }

  paint() {
    cancelAnimationFrame(this.waiting);
    this.waiting = null;
    this.painter = new Painter(this.canvas, this.piece, this.view);
    this.painter.paint();
    this.followed = this.shows(this.position);
    this.placeCursor();
    this.mark(this.range);
    const { scroller, view } = this;
    scroller.firstChild.style.width = `${100 * Math.min(this.length / view.span, 2000)}%`;
    scroller.scrollLeft = (view.from / (this.length - view.span || 1)) * (scroller.scrollWidth - scroller.clientWidth);
    this.scrolled = { left: scroller.scrollLeft, width: scroller.scrollWidth };
  }

  wheel(event) {
    const unit = event.deltaMode ? 16 : 1;
    const [across, down] = event.shiftKey ? [event.deltaX || event.deltaY, 0] : [event.deltaX, event.deltaY];
    if (event.ctrlKey || event.metaKey) this.zoom(1.01 ** -clamp(down * unit, -40, 40), this.painter.timeAt(event.offsetX));
    else if (Math.abs(across) > Math.abs(down)) this.look(this.view.from + (across * unit) / this.painter.scale, this.view.span);
    else return;
    event.preventDefault();
  }

  watchPointer({ seek, pick, point, select }) {
    let press = null;
    const on = (name, handler) => this.element.addEventListener(name, handler);
    on("pointerdown", (event) => {
      if (event.button !== 0) return;
      press = { x: event.clientX, from: this.view.from, dragged: false, onRuler: event.offsetY < this.painter.top };
      this.element.setPointerCapture(event.pointerId);
    });
    on("pointermove", (event) => {
      if (!press) return point(this.describe(event.offsetX, event.offsetY));
      press.dragged ||= Math.abs(event.clientX - press.x) > CLICK_SLACK;
      const timeAt = (x) => this.painter.timeAt(Math.max(x - this.element.getBoundingClientRect().x, this.painter.gutter));
      if (press.dragged && press.onRuler) select(timeAt(press.x), timeAt(event.clientX));
      else if (press.dragged) this.look(press.from - (event.clientX - press.x) / this.painter.scale, this.view.span);
    });
    on("click", ({ offsetX, offsetY }) => {
      if (press?.dragged) return;
      pick(this.noteAt(offsetX, offsetY));
      seek(this.painter.timeAt(Math.max(offsetX, this.painter.gutter)));
    });
    for (const name of ["click", "pointercancel"]) on(name, () => (press = null));
    on("pointerleave", () => point(""));
  }

  /** Words for the note, the chord, or the lane's value, at a point of the canvas. */
  describe(x, y) {
    const { painter, piece } = this;
    const time = painter.timeAt(x);
    if (y < painter.top) return "Drag along the bars to loop them";
    const harmony = piece.harmonies[Math.floor((y - painter.bottom) / CHORD_LANE)];
    if (harmony) return `${harmony.name} · ${harmony.chords.findLast(([start]) => start <= time)?.[1] ?? "N.C."}`;
    const lane = piece.lanes[Math.floor((y - painter.lanesTop) / LANE)];
    if (lane) return `${lane.name} · ${Number(valueAt(lane.points, time).toPrecision(4))}`;
    return this.noteAt(x, y)?.words ?? "";
  }

  /** The note at a point of the canvas: its voice, its place among that voice's, and words for it. */
  noteAt(x, y) {
    const { painter, piece } = this;
    const [time, row] = [painter.timeAt(x), painter.pitchAt(y)];
    if (x < painter.gutter) return null;
    for (const voice of piece.voices.toReversed()) {
      for (let note = voice.firstReaching(time); note < voice.count && voice.start[note] <= time; note++) {
        if (voice.end[note] <= time || Math.abs(painter.rowOf(voice, note, time) - row) > 0.5) continue;
        const pitches = [...new Set([voice.pitch[note], voice.arrival[note]])].map(pitchText).join(" → ");
        const name = piece.drums[piece.drumRows.get(voice.patch[note])]?.[1] ?? pitches;
        return { voice, note, words: `${voice.name} · ${name} · velocity ${voice.velocity[note]}` };
      }
    }
    return null;
  }
}
