// The program's text, coloured.

const ITEMS = `pub mod type const pred input open static def believe law goal action event plan start rule revise react
  recover achieve perform maintain dormant method check prove include lane agent message one i32`;
const OTHER_KEYWORDS = `if else while for forall exists wait fail adopt drop do let activate send sleep try retry within
  provided by lowest highest new count abs min max B G unless when redo invariant ensures leadsto until weak_until always
  eventually next all some can after execute commit uncommit committed enabled achieves maintains intends init done
  blocked idle stopped`;
const WORD_CLASSES = new Map([
  ...ITEMS.split(/\s+/).map((word) => /** @type {const} */ ([word, "item"])),
  ...OTHER_KEYWORDS.split(/\s+/).map((word) => /** @type {const} */ ([word, "keyword"])),
]);
const PIECES =
  /(?<comment>\/\/.*|\/\*[^]*?\*\/)|(?<string>"(?:\\.|[^"\\])*")|(?<attribute>#!?\[[^\]\n]*\])|(?<value>(?:[\p{Lu}\d][\p{L}\p{N}_]*|true\b|false\b))|[\p{L}_][\p{L}\p{N}_]*/gu;
/** More in one line would slow the page down. */
const MOST_COLOURED = 1000;

/** @type {Map<string, HTMLElement>} By `file:line`. */
const sourceLines = new Map();

/** The parts of each line. @type {(source: string) => (Node | string)[][]} */
function coloured(source) {
  /** @type {(Node | string)[][]} */
  const lines = [[]];
  const add = (/** @type {string} */ piece, className = "") =>
    piece.split(/\r?\n/).forEach((part, index) => {
      if (index) lines.push([]);
      const line = lines[lines.length - 1];
      if (line.length < MOST_COLOURED) line.push(className ? element("span", className, part) : part);
      else line[MOST_COLOURED] = (line[MOST_COLOURED] ?? "") + part;
    });
  let end = 0;
  for (const match of source.matchAll(PIECES)) {
    const className = WORD_CLASSES.get(match[0]) ?? Object.entries(match.groups ?? {}).find(([, it]) => it)?.[0];
    if (!className) continue;
    add(source.slice(end, match.index));
    add(match[0], className);
    end = match.index + match[0].length;
  }
  add(source.slice(end));
  return lines;
}

function showSources() {
  for (const { file, firstLine, text } of data.sources) {
    byId("source").append(element("h3", "", file));
    // A module inside Rust code is as far in as its closing brace.
    const indent = text.match(/\n([ \t]*)\}\s*$/)?.[1] ?? "";
    coloured(text.trimEnd().replaceAll(`\n${indent}`, "\n")).forEach((parts, index) => {
      const line = element("div", "line", ...parts);
      line.dataset.line = String(firstLine + index);
      sourceLines.set(`${file}:${firstLine + index}`, line);
      byId("source").append(line);
    });
  }
}

/** @type {(className: string, file?: Ref, first?: number, last?: number) => void} */
function markSource(className, file, first = 1, last = 0) {
  byId("source").querySelectorAll(`.${className}`).forEach((line) => line.classList.remove(className));
  if (file === undefined) return;
  for (let line = first; line <= last; line++) sourceLines.get(`${text(file)}:${line}`)?.classList.add(className);
  const [pane, line] = [byId("source"), sourceLines.get(`${text(file)}:${first}`)];
  const top = (line?.getBoundingClientRect().top ?? NaN) - pane.getBoundingClientRect().top;
  if (top < 0 || top > pane.clientHeight - 60) pane.scrollTop += top - pane.clientHeight / 3;
}

