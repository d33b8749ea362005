// The list of voices, which is the legend too, with mute and solo. Both are kept by name.

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

class VoiceList {
  /** `changed` is called when the user has changed which voices are heard. */
  constructor(changed) {
    Object.assign(this, { changed, muted: new Set(), soloed: new Set(), voices: [], rows: [] });
  }

  load(piece) {
    const palette = piece.palette();
    this.voices = piece.voices;
    this.rows = piece.voices.map((voice) => this.row(voice, palette[voice.index % palette.length], piece.outlineOf(voice)));
    const list = document.createDocumentFragment();
    for (const row of this.rows) list.append(row);
    byId("voices").replaceChildren(list);
    this.apply();
  }

  row({ name, instrument, count }, background, borderStyle) {
    const swatch = element("span", { className: "swatch" });
    Object.assign(swatch.style, { background, borderStyle });
    const detail = `${instrument} · ${count.toLocaleString("en")} note${count === 1 ? "" : "s"}`;
    const words = element(
      "div",
      { className: "words", title: `${name}\n${detail}` },
      element("div", { className: "name" }, name),
      element("div", { className: "detail" }, detail),
    );
    return element("li", {}, swatch, words, this.toggle("Mute", this.muted, name), this.toggle("Solo", this.soloed, name));
  }

  toggle(verb, names, name) {
    const button = element("button", { className: verb.toLowerCase(), title: verb }, verb[0]);
    button.setAttribute("aria-label", `${verb} ${name}`);
    button.setAttribute("aria-pressed", names.has(name));
    button.addEventListener("click", () => {
      if (!names.delete(name)) names.add(name);
      button.setAttribute("aria-pressed", names.has(name));
      this.apply();
      this.changed();
    });
    return button;
  }

  apply() {
    const anySolo = this.voices.some(({ name }) => this.soloed.has(name));
    for (const voice of this.voices) {
      voice.audible = anySolo ? this.soloed.has(voice.name) : !this.muted.has(voice.name);
      this.rows[voice.index].classList.toggle("silent", !voice.audible);
    }
  }
}
