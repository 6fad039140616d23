// One agent at the present step: what it holds, and what it will do next.

const MOST_CHIPS = 300;
const MOST_FINDINGS = 100;
const FATES = [
  { name: "open", note: "" },
  { name: "broken", note: "fails" },
  { name: "catches", note: "catches the failure" },
  { name: "dropped", note: "is dropped" },
];

const beliefOrder = new Map(data.beliefs.map((ref, order) => [ref, order]));
/** For each member, its beliefs as of one version. */
const replayed = data.members.map(() => ({ version: -1, believed: /** @type {Set<Ref>} */ (new Set()) }));

function believedNow() {
  const [own, { versions }, wanted] = [replayed[shown], data.members[shown], versionNumber(current)];
  const put = (/** @type {number} */ code) => (code & 1 ? own.believed.add(code >> 1) : own.believed.delete(code >> 1));
  while (own.version < wanted) list(versions[++own.version][2]).forEach(put);
  while (own.version > wanted) list(versions[own.version--][2]).forEach((code) => put(code ^ 1));
  return own.believed;
}

/** What stands between backquotes is code. @type {(sentence: string) => (Node | string)[]} */
const prose = (sentence) => sentence.split("`").map((part, index) => (index % 2 ? element("code", "", part) : part));

/** @type {(id: string, items: HTMLElement[], total: number, ifNone: string) => void} */
function fill(id, items, total, ifNone) {
  const note = total === 0 ? ifNone : total > items.length ? `and ${count(total - items.length)} more` : "";
  byId(id).replaceChildren(...items, ...(note ? [element("li", "none", note)] : []));
}

/** Changes are always shown. Where there are too many other beliefs, those that match the search are. */
function showBeliefs() {
  const believed = believedNow();
  const marks = new Map(current ? changesAt(current).map((code) => [code >> 1, code & 1 ? "added" : "removed"]) : []);
  const order = (/** @type {Ref} */ a, /** @type {Ref} */ b) => Number(beliefOrder.get(a)) - Number(beliefOrder.get(b));
  const others = [...believed].filter((ref) => !marks.has(ref)).sort(order);
  const wanted = others.length > MOST_CHIPS ? others.filter(matcher()) : others;
  const listed = [...marks.keys(), ...(wanted.length ? wanted : others)].slice(0, MOST_CHIPS);
  const chips = (others.length > MOST_CHIPS ? listed : listed.sort(order)).map((ref) => {
    const chip = element("li", marks.get(ref) ?? "", text(ref));
    chip.onclick = () => go(data.steps.findLastIndex((_, at) => at <= current && changesAt(at).includes(2 * ref + 1)), shown);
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
  const [words, file, number] = list(ref);
  return located(element("p", "", ...prose(text(words))), file, number);
}

/** Adds the line that something speaks of. @type {(made: HTMLElement, file: Ref | undefined, line: number) => HTMLElement} */
function located(made, file, line) {
  if (file === undefined) return made;
  made.classList.add("located");
  made.append(element("span", "place", `${data.sources.length === 1 ? "line " : `${text(file)}:`}${line}`));
  made.onclick = () => markSource("pointed", file, line, line);
  return made;
}

/** Those of the lane that has just moved, or else of all lanes. At a failure, those that were around it. */
function showBlocks() {
  const [, , mover, moved, , , failure] = data.steps[current];
  const [lane, names] = [mover === shown ? moved : null, list(data.members[shown].lanes)];
  const failed = lane === null ? [] : list(failure);
  const lanes = failed.length ? [[Number(lane), failure]] : lanesAt(current).filter(([number]) => (lane ?? number) === number);
  const items = lanes.flatMap(([number, blocks]) =>
    list(blocks).map(list).map(([head, file, line, fate, ticks], depth) => {
      const note = FATES[fate].note || (ticks === undefined ? "" : ticksLeft(ticks));
      const owner = names.length > 1 && depth === 0 ? `${text(names[number])}: ` : "";
      const item = element("li", FATES[fate].name, owner, element("code", "", text(head)), note && ` ${note}`);
      item.style.marginLeft = `${2 * depth}ch`;
      return located(item, file, line);
    }),
  );
  const isUncaught = failed.length && !items.some((it) => it.classList.contains("catches"));
  byId("blocks").replaceChildren(...items, ...(isUncaught ? [element("li", "broken", "Nothing catches the failure.")] : []));
  byId("around").hidden = !items.length;
}

function showMind() {
  const mail = list(versionAt(current)[5]);
  byId("whose").textContent = data.members[shown].name;
  byId("docs").textContent = data.members[shown].docs;
  byId("cause").replaceChildren(...cause());
  fill("mail", mail.map((ref) => element("li", "", text(ref))), mail.length, "none");
  showBeliefs();
  showGoalsAndPlan();
  showBlocks();
  showExplanation();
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
  const [, own, mover] = data.steps[current];
  const isForetold = mover === shown && text(summary).split(" (in the lane ")[0] === `next: ${text(own)}`;
  if (!current || findings === undefined || !isForetold) return [];
  const notes = list(findings).map(list).filter(([standing]) => text(standing) === "Chosen").flatMap((it) => it.slice(2));
  return prose(notes.map((ref) => text(list(ref)[0])).join("; "));
}

