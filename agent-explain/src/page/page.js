// The timeline, and moving along it.

/** Browsers cannot lay out an element much taller than this. */
const MOST_HEIGHT = 8e6;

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
    const own = text(data.steps[step][1]);
    const [kind, owner] = [own.split(" ", 1)[0], label.endsWith(own) ? label.slice(0, label.length - own.length) : ""];
    const number = element("span", "number", String(step).padStart(String(last).length));
    const row = element("div", `row ${mood(step)}`, number, owner, element("span", "kind", kind), own.slice(kind.length));
    row.classList.toggle("loop", isInLoop(step));
    row.classList.toggle("current", step === current);
    row.style.top = `${step * ROW_HEIGHT - offset + scrollTop}px`;
    row.title = label;
    row.onclick = () => go(step);
    rows.push(row);
  }
  byId("rows").replaceChildren(...rows);
  showSequence(offset);
}

const isInLoop = (/** @type {number} */ step) => data.loopStart > 0 && step >= data.loopStart;

/** Shows the mind of the member that moved, unless another is named. @type {(step: number, member?: number) => void} */
function go(step, member) {
  current = Math.max(0, Math.min(last, step));
  const [label, , mover, lane, clock, lines] = data.steps[current];
  shown = Math.min(member ?? mover ?? shown, data.members.length - 1);
  const lanes = list(data.members[mover ?? 0].lanes);
  const where = (clock ? `, at tick ${count(clock)}` : "") + (lane ? `, in lane ${text(lanes[lane])}` : "");
  const loop = isInLoop(current) ? `; steps ${count(data.loopStart)} to ${count(last)} repeat for ever` : "";
  byId("position").textContent = `Step ${count(current)} of ${count(last)}${where}${loop}`;
  byId("label").textContent = text(label);
  input("slider").value = String(current);
  showMind();
  showLanes();
  markSource("pointed");
  markSource("fired", ...list(lines));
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
    if (matches(data.steps[step][0])) return go(step);
    const member = data.members.findIndex((_, member) => changesAt(step, member).some((code) => matches(code >> 1)));
    if (member >= 0) return go(step, member);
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
byId("timeline").onscroll = showTimeline;
byId("lifelines").onwheel = (event) => (byId("timeline").scrollTop += event.deltaY);
window.onresize = () => (showLanes(), showTimeline());
window.onhashchange = () => go(parseInt(location.hash.slice(1)) || 0);

document.title = `A run of ${data.name}`;
byId("name").textContent = data.name;
document.body.classList.toggle("team", data.isTeam);
byId("rows").style.height = `${Math.min(data.steps.length * ROW_HEIGHT, MOST_HEIGHT)}px`;
showSources();
showMembers();
go(parseInt(location.hash.slice(1)) || 0);
