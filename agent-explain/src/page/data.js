// The run's data, and what the other parts share. The user's text reaches the document only as text nodes.

/**
 * @typedef {number} Ref A place in `pool`.
 * @typedef {[label: Ref, own: Ref, mover: ?number, lane: ?number, clock: number, lines: Ref, failure: Ref]} Step
 *   `own` is the label without member and lane. Lines are [file: Ref, first, last], or empty. A failure is a list of blocks.
 * @typedef {[step: number, state: number, changes: Ref, lanes: Ref, lapses: Ref, mail: Ref]} Version
 *   A change is a belief's Ref, doubled, plus one if it is added. A lane is [number, blocks: Ref, running?: Ref], and a
 *   block is [head: Ref, file: Ref, line, fate, ticks?]. Lapses are a belief and its ticks, in turn.
 * @typedef {[goals: Ref, plan: Ref, summary: Ref, findings?: Ref]} State
 *   A finding is [standing: Ref, ...sentences: Ref], and a sentence is [text: Ref, file?: Ref, line?].
 * @typedef {[text: Ref, from: ?number, to: number, sent: number, taken: ?number]} Letter
 * @typedef {{name: string, docs: string, lanes: Ref, versions: Version[]}} Member
 * @typedef {{file: string, firstLine: number, text: string}} Source
 * @typedef {{name: string, isTeam: boolean, sources: Source[], loopStart: number, beliefs: Ref[], letters: Letter[],
 *   members: Member[], steps: Step[], states: State[], pool: (string | number[])[]}} Data
 */

const ROW_HEIGHT = 24;

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const input = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (byId(id));
/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const text = (/** @type {Ref} */ ref) => /** @type {string} */ (data.pool[ref]);
const list = (/** @type {Ref} */ ref) => /** @type {number[]} */ (data.pool[ref]);
const count = (/** @type {number} */ number) => number.toLocaleString("en");
const ticksLeft = (/** @type {number} */ ticks) => `${count(ticks)} tick${ticks === 1 ? "" : "s"} left`;
const last = data.steps.length - 1;

let current = 0;
/** The member whose mind is shown. */
let shown = 0;

/** The place of the member's latest version at a step. @type {(step: number, member?: number) => number} */
function versionNumber(step, member = shown) {
  const { versions } = data.members[member];
  let [low, high] = [0, versions.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    [low, high] = versions[middle][0] <= step ? [middle, high] : [low, middle];
  }
  return low;
}

const versionAt = (/** @type {number} */ step, member = shown) => data.members[member].versions[versionNumber(step, member)];
const stateAt = (/** @type {number} */ step, member = shown) => data.states[versionAt(step, member)[1]];
const lanesAt = (/** @type {number} */ step) => list(versionAt(step)[3]).map(list);

/** @type {(step: number, member?: number) => number[]} */
function changesAt(step, member = shown) {
  const [since, , changes] = versionAt(step, member);
  return since === step ? list(changes) : [];
}

/** The class that colours a move. @type {(step: number) => string} */
function mood(step) {
  const own = text(data.steps[step][1]);
  if (/^(failed|recover|abandoned|refuse|lose|stop(?! done| waiting)|execute fail$)\b/.test(own)) return "trouble";
  return own.startsWith("execute") ? "execute" : "plain";
}

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
  made.append(...children);
  return made;
}

