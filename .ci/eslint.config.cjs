const { configs } = require("@eslint/js");
const globals = require("globals");

module.exports = [
  configs.recommended,
  // The page's files are joined into one script. Each names what it uses and shares in a comment at its top.
  { files: ["**/*.js"], languageOptions: { sourceType: "script" } },
  { files: ["**/*.cjs"], languageOptions: { globals: globals.node } },
];
