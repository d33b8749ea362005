// Starts the page that is a file: the piece and its MIDI file are inside it.

show(JSON.parse(byId("piece").textContent));

outputs.midiFile = async () => {
  if (!byId("midi").textContent) throw new Error("A MIDI file cannot hold this piece.");
  return fromBase64(byId("midi").textContent);
};

if (!byId("midi").textContent) {
  Object.assign(byId("download-mid"), { disabled: true, title: "A MIDI file cannot hold this piece" });
}
byId("download-mid").addEventListener("click", () => {
  const blob = new Blob([fromBase64(byId("midi").textContent)], { type: "audio/midi" });
  const name = player.piece.title.replace(/[\s<>:"/\\|?*]+/g, " ").trim().slice(0, 100);
  saveFile(blob, `${name || "piece"}.mid`);
});
