// Shows one step of a run at a time. The user's text reaches the document only as text nodes.

/**
 * @typedef {number} Ref A place in `pool`.
 * @typedef {[label: Ref, state: number, changes: Ref, lines: Ref]} Step
 *   A change is a belief's Ref, doubled, plus one if it is added. Lines are [file: Ref, first, last], or empty.
 * @typedef {[goals: Ref, plan: Ref, summary: Ref, findings?: Ref]} State
 *   A finding is [standing: Ref, ...sentences: Ref], and a sentence is [text: Ref, file?: Ref, line?].
 * @typedef {{file: string, firstLine: number, text: string}} Source
 * @typedef {{name: string, docs: string, sources: Source[], loopStart: number, beliefs: Ref[], steps: Step[],
 *   states: State[], pool: (string | number[])[]}} Data
 */

const ROW_HEIGHT = 24;
/** Browsers cannot lay out an element much taller than this. */
const MOST_HEIGHT = 8e6;
const MOST_CHIPS = 300;
const MOST_FINDINGS = 100;
const KEYWORDS = /(\/\/.*)|\b(pub|mod|type|const|open|static|pred|def|believe|law|goal|action|event|plan|start|rule|revise|react|recover|method|achieve|perform|maintain|dormant|check|prove|if|else|while|wait|do)\b/g;

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const input = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (byId(id));
/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const text = (/** @type {Ref} */ ref) => /** @type {string} */ (data.pool[ref]);
const list = (/** @type {Ref} */ ref) => /** @type {number[]} */ (data.pool[ref]);
const changesAt = (/** @type {number} */ step) => list(data.steps[step][2]);
const stateAt = (/** @type {number} */ step) => data.states[data.steps[step][1]];
const count = (/** @type {number} */ number) => number.toLocaleString("en");
const last = data.steps.length - 1;
const beliefOrder = new Map(data.beliefs.map((ref, order) => [ref, order]));

let current = -1;
/** @type {Set<Ref>} */
const believed = new Set();
/** @type {Map<string, HTMLElement>} By `file:line`. */
const sourceLines = new Map();

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** What stands between backquotes is code. @type {(sentence: string) => (Node | string)[]} */
const prose = (sentence) => sentence.split("`").map((part, index) => (index % 2 ? element("code", "", part) : part));

/** @type {(line: string) => (Node | string)[]} */
function highlighted(line) {
  const parts = [];
  let end = 0;
  for (const match of line.matchAll(KEYWORDS)) {
    parts.push(line.slice(end, match.index), element("span", match[1] ? "comment" : "keyword", match[0]));
    end = match.index + match[0].length;
  }
  return parts.length < 1000 ? [...parts, line.slice(end)] : [line];
}

function showSources() {
  for (const { file, firstLine, text } of data.sources) {
    byId("source").append(element("h3", "", file));
    text.trimEnd().split(/\r?\n/).forEach((line, index) => {
      const shown = element("div", "line", ...highlighted(line));
      shown.dataset.line = String(firstLine + index);
      sourceLines.set(`${file}:${firstLine + index}`, shown);
      byId("source").append(shown);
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

/** The rows of the timeline, in pixels, for each pixel that it scrolls. */
function scrollScale() {
  const visible = byId("timeline").clientHeight;
  return Math.max(1, (data.steps.length * ROW_HEIGHT - visible) / (MOST_HEIGHT - visible));
}

/** Only the rows in view exist. */
function showTimeline() {
  const { scrollTop, clientHeight } = byId("timeline");
  const [offset, rows] = [scrollTop * scrollScale(), []];
  for (let step = Math.floor(offset / ROW_HEIGHT); step <= last && step * ROW_HEIGHT < offset + clientHeight; step++) {
    const label = text(data.steps[step][0]);
    const kind = label.split(" ", 1)[0];
    const number = element("span", "number", String(step).padStart(String(last).length));
    const row = element("div", "row", number, element("span", "kind", kind), label.slice(kind.length));
    row.classList.toggle("execute", kind === "execute");
    row.classList.toggle("trouble", ["failed", "recover", "abandoned", "stop"].includes(kind) && label !== "stop done");
    row.classList.toggle("loop", isInLoop(step));
    row.classList.toggle("current", step === current);
    row.style.top = `${step * ROW_HEIGHT - offset + scrollTop}px`;
    row.title = label;
    row.onclick = () => go(step);
    rows.push(row);
  }
  byId("rows").replaceChildren(...rows);
}

const isInLoop = (/** @type {number} */ step) => data.loopStart > 0 && step >= data.loopStart;

/** @type {(id: string, items: HTMLElement[], total: number, ifNone: string) => void} */
function fill(id, items, total, ifNone) {
  const note = total === 0 ? ifNone : total > items.length ? `and ${count(total - items.length)} more` : "";
  byId(id).replaceChildren(...items, ...(note ? [element("li", "none", note)] : []));
}

/** Changes are always shown. Where there are too many other beliefs, those that match the search are. */
function showBeliefs() {
  const marks = new Map(current ? changesAt(current).map((code) => [code >> 1, code & 1 ? "added" : "removed"]) : []);
  const order = (/** @type {Ref} */ a, /** @type {Ref} */ b) => Number(beliefOrder.get(a)) - Number(beliefOrder.get(b));
  const others = [...believed].filter((ref) => !marks.has(ref)).sort(order);
  const wanted = others.length > MOST_CHIPS ? others.filter(matcher()) : others;
  const shown = [...marks.keys(), ...(wanted.length ? wanted : others)].slice(0, MOST_CHIPS);
  const chips = (others.length > MOST_CHIPS ? shown : shown.sort(order)).map((ref) => {
    const chip = element("li", marks.get(ref) ?? "", text(ref));
    chip.onclick = () => go(data.steps.findLastIndex((_, at) => at <= current && changesAt(at).includes(2 * ref + 1)));
    return chip;
  });
  fill("beliefs", chips, marks.size + others.length, "none");
}

function showGoalsAndPlan() {
  const [goals, plan] = stateAt(current).slice(0, 2).map((ref) => list(Number(ref)));
  const before = current ? list(stateAt(current - 1)[0]) : goals;
  const held = goals.map((ref) => element("li", before.includes(ref) ? "" : "added", text(ref)));
  const gone = before.filter((ref) => !goals.includes(ref)).map((ref) => element("li", "removed", text(ref)));
  fill("goals", [...held, ...gone], held.length + gone.length, "none");
  fill("plan", plan.map((ref) => element("li", "", text(ref))), plan.length, "empty");
}

/** @type {(ref: Ref) => HTMLElement} */
function sentence(ref) {
  const [words, file, line] = list(ref);
  const shown = element("p", file === undefined ? "" : "located", ...prose(text(words)));
  if (file !== undefined) {
    shown.append(element("span", "place", `${data.sources.length === 1 ? "line " : `${text(file)}:`}${line}`));
    shown.onclick = () => markSource("pointed", file, line, line);
  }
  return shown;
}

function showExplanation(most = MOST_FINDINGS) {
  const [, , summary, findings] = stateAt(current);
  byId("summary").replaceChildren(...prose(text(summary)));
  const all = findings === undefined ? [] : list(findings).map(list);
  const items = all.slice(0, most).map(([standing, ...rest]) => element("li", text(standing), ...rest.map(sentence)));
  const leftOut = `The run is too long to explain in full here. Print recording.agent(${current}).unwrap().explain().`;
  fill("findings", items, all.length, findings === undefined ? leftOut : "");
  if (all.length > most) {
    const button = element("button", "", "Show all");
    button.onclick = () => showExplanation(all.length);
    byId("findings").lastElementChild?.append(" ", button);
  }
}

/** Why the move just made was made, if it is the one that the state before it foretold. */
function cause() {
  const [, , summary, findings] = stateAt(Math.max(current - 1, 0));
  if (!current || findings === undefined || text(summary) !== `next: ${text(data.steps[current][0])}`) return [];
  const notes = list(findings).map(list).filter(([standing]) => text(standing) === "Chosen").flatMap((it) => it.slice(2));
  return prose(notes.map((ref) => text(list(ref)[0])).join("; "));
}

/** @type {(step: number) => void} */
function go(step) {
  const wanted = Math.max(0, Math.min(last, step));
  const put = (/** @type {number} */ code) => (code & 1 ? believed.add(code >> 1) : believed.delete(code >> 1));
  while (current < wanted) changesAt(++current).forEach(put);
  while (current > wanted) changesAt(current--).forEach((code) => put(code ^ 1));
  const loop = isInLoop(current) ? `; steps ${count(data.loopStart)} to ${count(last)} repeat for ever` : "";
  byId("position").textContent = `Step ${count(current)} of ${count(last)}${loop}`;
  byId("label").textContent = text(data.steps[current][0]);
  byId("cause").replaceChildren(...cause());
  input("slider").value = String(current);
  showBeliefs();
  showGoalsAndPlan();
  showExplanation();
  markSource("pointed");
  markSource("fired", ...list(data.steps[current][3]));
  const [pane, scale, top] = [byId("timeline"), scrollScale(), current * ROW_HEIGHT];
  pane.scrollTop = Math.min(Math.max(pane.scrollTop * scale, top + 3 * ROW_HEIGHT - pane.clientHeight), top - 2 * ROW_HEIGHT) / scale;
  showTimeline();
}

/** Whether a text holds what is searched for, whatever its case and spacing. @type {() => (ref: Ref) => boolean} */
function matcher() {
  const plain = (/** @type {string} */ words) => words.toLowerCase().replaceAll(" ", "");
  const query = plain(input("search").value);
  return (ref) => plain(text(ref)).includes(query);
}

/** Goes to the nearest step whose label or changes match, round the ends. @type {(direction: 1 | -1) => void} */
function find(direction) {
  const matches = matcher();
  for (let distance = 1; distance <= last + 1; distance++) {
    const step = (current + direction * distance + last + 1) % (last + 1);
    if (matches(data.steps[step][0]) || changesAt(step).some((code) => matches(code >> 1))) return go(step);
  }
  input("search").ariaInvalid = "true";
}

/** @type {Record<string, () => void>} */
const KEYS = {
  ArrowLeft: () => go(current - 1),
  ArrowUp: () => go(current - 1),
  ArrowRight: () => go(current + 1),
  ArrowDown: () => go(current + 1),
  PageUp: () => go(current - 100),
  PageDown: () => go(current + 100),
  Home: () => go(0),
  End: () => go(last),
  n: () => find(1),
  N: () => find(-1),
  "/": () => input("search").select(),
};

/** @type {Record<string, () => void>} */
const KEYS_IN_SEARCH = {
  Enter: () => (input("search").blur(), find(1)),
  Escape: () => input("search").blur(),
};

document.onkeydown = (event) => {
  const action = (event.target === input("search") ? KEYS_IN_SEARCH : KEYS)[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};
input("search").oninput = () => ((input("search").ariaInvalid = "false"), showBeliefs());
input("slider").oninput = () => go(input("slider").valueAsNumber);
input("slider").max = String(last);
byId("back").onclick = KEYS.ArrowLeft;
byId("forward").onclick = KEYS.ArrowRight;
byId("timeline").onscroll = window.onresize = showTimeline;
window.onhashchange = () => go(parseInt(location.hash.slice(1)) || 0);

document.title = `A run of ${data.name}`;
byId("name").textContent = data.name;
byId("docs").textContent = data.docs;
byId("rows").style.height = `${Math.min(data.steps.length * ROW_HEIGHT, MOST_HEIGHT)}px`;
showSources();
go(parseInt(location.hash.slice(1)) || 0);
