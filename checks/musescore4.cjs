// Has MuseScore 4's library play each MusicXML file that is named to NAME.4.mid.
const fs = require("node:fs");
const process = require("node:process");
const WebMscore = require(process.env.WEBMSCORE);

async function main() {
  await WebMscore.ready;
  for (const page of process.argv.slice(2)) {
    // The library crashes if it loads one score after another was destroyed, so none is.
    const score = await WebMscore.load("musicxml", fs.readFileSync(page));
    fs.writeFileSync(`${page}.4.mid`, await score.saveMidi());
  }
}

main().catch((error) => {
  process.stderr.write(`${error}\n`);
  process.exit(1);
});
