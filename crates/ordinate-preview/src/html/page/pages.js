// The view of the engraved pages. They are asked for only while it is open, and the old ones stay until the new have come.
/* global AbortController, Blob, URL, byId, element, fromBase64, request, setText */
/* exported Pages */

class Pages {
  constructor() {
    // Takes of the piece: the latest, and the one whose pages are shown or on their way.
    this.latest = this.asked = null;
    byId("view-roll").addEventListener("click", () => this.open(false));
    byId("view-pages").addEventListener("click", () => this.open(true));
  }

  open(isOpen) {
    byId("pages").hidden = !isOpen;
    byId("view-roll").setAttribute("aria-pressed", !isOpen);
    byId("view-pages").setAttribute("aria-pressed", isOpen);
    this.follow(this.latest);
  }

  async follow(take) {
    this.latest = take;
    if (take === this.asked) return;
    this.stopper?.abort();
    this.asked = byId("pages").hidden ? null : take;
    if (!this.asked) return;
    const { signal } = (this.stopper = new AbortController());
    setText(byId("engraving"), "Engraving…");
    try {
      const sheets = (await (await request("/pages", { signal })).json()).map(Pages.sheet);
      await Promise.all(sheets.map((sheet) => sheet.decode()));
      signal.throwIfAborted();
      for (const { src } of byId("sheets").children) URL.revokeObjectURL(src);
      byId("sheets").replaceChildren(...sheets);
      setText(byId("engraving"), "");
    } catch (error) {
      if (!signal.aborted) setText(byId("engraving"), error.message);
    }
  }

  static sheet(base64, index) {
    const src = URL.createObjectURL(new Blob([fromBase64(base64)], { type: "image/png" }));
    return element("img", { src, alt: `Page ${index + 1}` });
  }
}
