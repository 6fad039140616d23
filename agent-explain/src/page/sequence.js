// A team's message sequence chart. Its rows are those of the timeline beside it.

const LIFELINE_WIDTH = 104;
const lifelineX = (/** @type {number} */ member) => (member + 0.5) * LIFELINE_WIDTH;

function showMembers() {
  const buttons = data.members.map(({ name }, member) => {
    const button = element("button", "", name);
    button.title = `Show the mind of ${name}`;
    button.onclick = () => go(current, member);
    return button;
  });
  byId("members").replaceChildren(...buttons);
}

/** From where a message is sent to where it is taken. @type {(letter: Letter, y: (step: number) => number) => SVGElement} */
function arrow([message, from, to, sent, taken], y) {
  const [x2, y1, y2] = [lifelineX(to), y(sent), taken === null ? y(sent) + ROW_HEIGHT / 2 : y(taken)];
  const x1 = from === null ? x2 - LIFELINE_WIDTH / 2 : lifelineX(from);
  const route = from === to ? `Q ${x1 + LIFELINE_WIDTH / 2} ${(y1 + y2) / 2}` : "L";
  const fate = taken === null ? "unread" : mood(taken);
  const side = x1 <= x2 ? 1 : -1;
  const isNow = sent === current || taken === current;
  return shape(
    "g",
    { class: `letter ${fate}${isNow ? " present" : ""}` },
    shape("path", { d: `M ${x1} ${y1} ${route} ${x2 - 5 * (from === to ? -1 : side)} ${y2}`, "marker-end": "url(#head)" }),
    shape("text", { x: x1 + 9 * side, y: y1 - 3, "text-anchor": side > 0 ? "start" : "end" }, text(message)),
  );
}

/** `offset` is the height of the rows above the first in view. @type {(offset: number) => void} */
function showSequence(offset) {
  if (!data.isTeam) return;
  const [width, height] = [data.members.length * LIFELINE_WIDTH, byId("timeline").clientHeight];
  const [first, end] = [Math.floor(offset / ROW_HEIGHT), Math.min(last + 1, Math.ceil((offset + height) / ROW_HEIGHT))];
  const y = (/** @type {number} */ step) => (step + 0.5) * ROW_HEIGHT - offset;
  const head = shape("path", { d: "M 0 0 L 8 4 L 0 8 z" });
  const parts = [
    shape("marker", { id: "head", refX: 7, refY: 4, markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse", orient: "auto" }, head),
    shape("rect", { class: "now", y: y(current) - ROW_HEIGHT / 2, width: "100%", height: ROW_HEIGHT }),
    ...data.members.map((_, at) => shape("line", { class: "lifeline", x1: lifelineX(at), x2: lifelineX(at), y2: height })),
    ...data.letters.filter(([, , , sent, taken]) => sent < end && (taken ?? sent) >= first).map((it) => arrow(it, y)),
  ];
  for (let step = first; step < end; step++) {
    const mover = data.steps[step][2];
    if (mover !== null) parts.push(shape("circle", { class: mood(step), cx: lifelineX(mover), cy: y(step), r: 4 }));
  }
  const chart = shape("svg", { width, height }, ...parts);
  chart.onclick = (event) => {
    const { left, top } = chart.getBoundingClientRect();
    go(Math.floor((event.clientY - top + offset) / ROW_HEIGHT), Math.floor((event.clientX - left) / LIFELINE_WIDTH));
  };
  byId("lifelines").replaceChildren(chart);
  [...byId("members").children].forEach((button, member) => (button.ariaPressed = String(member === shown)));
}

