// The chart of lanes: a column for each step near the present one, and bars for what lasts.

const COLUMN = 28;
const BAR_HEIGHT = 17;
const NAMES_WIDTH = 120;

/**
 * @typedef {{kind: string, label: string, ticks?: number}} Lasting
 * @typedef {{name: string, lane?: number, at: (step: number) => (Lasting | undefined)[]}} Row
 *   What lasts after a step, each thing at a level of its own.
 */

const hasLanesToShow = data.members.some(
  ({ lanes, versions }) =>
    list(lanes).length > 1 ||
    versions.some((it) => list(it[4]).length || list(it[3]).some((lane) => list(lane).length > 2 || list(list(lane)[1]).length)),
);

/** @type {(lane: number, name: Ref) => Row} */
function laneRow(lane, name) {
  const at = (/** @type {number} */ step) => {
    const [, blocks, running] = lanesAt(step).find(([number]) => number === lane) ?? [];
    const around = (blocks === undefined ? [] : list(blocks).map(list)).map(([head, , , , ticks]) => ({
      kind: ticks === undefined ? "block" : "deadline",
      label: text(head),
      ticks,
    }));
    return [running === undefined ? undefined : { kind: "running", label: text(running) }, ...around];
  };
  return { name: text(name), lane, at };
}

/** @type {(steps: number[]) => Row[]} */
function rowsFor(steps) {
  const names = list(data.members[shown].lanes);
  const busy = new Set(steps.flatMap((step) => [data.steps[step][3], ...lanesAt(step).map(([number]) => number)]));
  const rows = names.flatMap((name, lane) => (names.length <= 12 || busy.has(lane) ? [laneRow(lane, name)] : []));
  const lapses = (/** @type {number} */ step) => list(versionAt(step)[4]);
  const beliefs = [...new Set(steps.flatMap((step) => lapses(step).filter((_, at) => at % 2 === 0)))];
  const lapse = (/** @type {number} */ step, /** @type {Ref} */ belief) => {
    const at = lapses(step).findIndex((it, at) => at % 2 === 0 && it === belief);
    return at < 0 ? undefined : { kind: "deadline", label: text(belief), ticks: lapses(step)[at + 1] };
  };
  const at = (/** @type {number} */ step) => beliefs.map((belief) => lapse(step, belief));
  return beliefs.length ? [...rows, { name: "lapses", at }] : rows;
}

/** One for each stretch of steps over which the same thing lasts. @type {(cells: (Lasting | undefined)[], y: number, now: number) => SVGElement[]} */
function bars(cells, y, now) {
  const goesOn = (/** @type {number} */ at) =>
    cells[at] && cells[at]?.label === cells[at - 1]?.label && (cells[at]?.ticks ?? 0) <= (cells[at - 1]?.ticks ?? 0);
  return cells.flatMap((cell, first) => {
    if (!cell || goesOn(first)) return [];
    let end = first + 1;
    while (goesOn(end)) end++;
    const ticks = first <= now && now < end ? cells[now]?.ticks : undefined;
    const label = ticks === undefined ? cell.label : `${cell.label}: ${ticksLeft(ticks)}`;
    const place = { x: NAMES_WIDTH + first * COLUMN + COLUMN / 2 + 6, y, width: (end - first) * COLUMN - 12, height: BAR_HEIGHT - 2 };
    const parts = [shape("rect", { width: "100%", height: "100%", rx: 3 }), shape("text", { x: 4, y: 11 }, label)];
    return [shape("svg", { class: `bar ${cell.kind}`, ...place }, shape("title", {}, label), ...parts)];
  });
}

function showLanes() {
  if (!hasLanesToShow) return;
  const columns = Math.max(4, Math.floor((byId("lanes").clientWidth - NAMES_WIDTH) / COLUMN) - 1);
  const first = Math.max(0, Math.min(current - (columns >> 1), last + 1 - columns));
  const steps = Array.from({ length: Math.min(columns, last + 1 - first) }, (_, at) => first + at);
  const x = (/** @type {number} */ step) => NAMES_WIDTH + (step - first + 0.5) * COLUMN;
  const advances = steps.filter((step) => step && data.steps[step][4] > data.steps[step - 1][4]);
  const parts = advances.flatMap((step) => [
    shape("line", { class: "tick", x1: x(step), x2: x(step), y1: BAR_HEIGHT, y2: "100%" }),
    shape("text", { class: "clock", x: x(step), y: 13 }, count(data.steps[step][4])),
  ]);
  if (advances.length) parts.push(shape("text", { class: "name", x: 14, y: 13 }, "ticks"));
  let top = advances.length ? BAR_HEIGHT + 1 : 0;
  for (const { name, lane, at } of rowsFor(steps)) {
    const lasting = steps.map(at);
    const levels = Array.from({ length: Math.max(...lasting.map((it) => it.length)) }, (_, level) => level);
    const moves = steps.filter((step) => data.steps[step][2] === shown && data.steps[step][3] === lane);
    const rule = shape("line", { class: "rule", x1: 0, x2: "100%", y1: top, y2: top });
    const row = shape("g", { class: "lane" }, rule, shape("text", { class: "name", x: 14, y: top + 15 }, name));
    row.append(...levels.flatMap((level) => bars(lasting.map((it) => it[level]), top + 3 + level * BAR_HEIGHT, current - first)));
    for (const step of moves) {
      row.append(shape("circle", { class: mood(step), cx: x(step), cy: top + 11, r: 4 }, shape("title", {}, text(data.steps[step][1]))));
    }
    parts.push(row);
    top += levels.length * BAR_HEIGHT + 5;
  }
  const now = shape("rect", { class: "now", x: x(current) - COLUMN / 2, width: COLUMN, height: top });
  const chart = shape("svg", { width: "100%", height: top }, now, ...parts);
  chart.onclick = (event) => go(first + Math.floor((event.clientX - chart.getBoundingClientRect().left - NAMES_WIDTH) / COLUMN));
  byId("lanes").replaceChildren(chart);
}

