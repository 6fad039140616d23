import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import test from "node:test";

const require = createRequire(import.meta.url);
const [textmate, oniguruma] = [require("vscode-textmate"), require("vscode-oniguruma")];
const { contributes } = require("./package.json");
const CASES = new URL("../../tests/conformance/cases/", import.meta.url);

await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const [{ scopeName, path }] = contributes.grammars;
const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => require(path) });
const grammar = await registry.loadGrammar(scopeName);

/** Each piece with its innermost scope, and whether all that was opened is closed. */
function tokenize(text) {
  let stack = textmate.INITIAL;
  const tokens = text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens.map((it) => ({ text: line.slice(it.startIndex, it.endIndex).trim(), scope: it.scopes.at(-1) }));
  });
  return { tokens: tokens.filter((it) => it.text), isClosed: stack.depth === 1 };
}

test("every word of the conformance cases is coloured, and each item starts with a keyword", () => {
  const files = readdirSync(CASES, { recursive: true }).filter((it) => it.endsWith(".agent"));
  assert.ok(files.length > 40);
  for (const file of files) {
    const { tokens, isClosed } = tokenize(readFileSync(new URL(file, CASES), "utf8"));
    assert.ok(isClosed, file);
    assert.deepEqual(tokens.filter((it) => it.scope === scopeName && /\w/.test(it.text)), [], file);
    const code = tokens.filter((it) => !it.scope.startsWith("comment"));
    let depth = 0;
    code.forEach(({ text }, at) => {
      depth += (text === "{") - (text === "}");
      const next = code[at + 1];
      // The steps of a Hoare triple stand bare.
      if (depth === 1 && text === ";" && /^\w/.test(next.text) && !code.slice(0, at).some((it) => it.text === "prove")) {
        assert.match(next.scope, /^storage/, `${file}: ${next.text}`);
      }
    });
  }
});

for (const [line, scopes] of Object.entries({
  "input pred at(one Room);": { input: "storage.modifier", at: "entity.name.function", one: "storage.modifier", Room: "entity.name.type" },
  "rule go: G(at(r)) && n < 20 by lowest n => do drive(Hall);": {
    rule: "storage.type", go: "entity.name.function", G: "support.function", r: "variable.other", 20: "constant.numeric",
    "by lowest": "keyword.control", "=>": "keyword.operator", do: "keyword.control", drive: "entity.name.function.call", Hall: "constant.other",
  },
  "within 5 { try { send buyer.bid } }": { within: "keyword.control", try: "keyword.control", send: "keyword.control" },
  "rule r: goal && open => { plan; sleep; retry }": { goal: "variable.other", open: "variable.other", plan: "variable.other", sleep: "variable.other" },
  "#[running] check safe: always !hot;": { running: "entity.other.attribute-name", always: "keyword.operator.word" },
  "/* a /* b */ rule c */ law d; /// e": { "rule c": "comment.block", law: "storage.type", "/// e": "comment.line.documentation" },
  'include "a // b";': { include: "storage.type", "a // b": "string.quoted.double" },
})) {
  test(line, () => {
    const { tokens } = tokenize(line);
    for (const [text, scope] of Object.entries(scopes)) {
      assert.equal(tokens.find((it) => it.text === text)?.scope, `${scope}.agent`, text);
    }
  });
}
