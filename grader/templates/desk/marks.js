// Whose answer it is, why it is here, its rubric, and what was read of it.

/** @import { Item, Overview, Reason, RubricItem, Topic } from "./api.js" */
import { element } from "../../core/templates/worksheet/dom.js";
import { counted, names } from "./names.js";
import { topicName, topicOf } from "./queue.js";

/** Of a larger group, the rest are only counted. */
const NAMES_SHOWN = 30;

/** @param {number} points */
const signed = (points) => (points < 0 ? `−${-points}` : `+${points}`);

/** What stands between backticks is set as code, if they pair up. @param {string} message */
function withCode(message) {
  const parts = message.split("`");
  return parts.length % 2 ? parts.map((part, index) => (index % 2 ? element("code", {}, part) : part)) : [message];
}

/** As the server adds it up. @param {Topic} topic @param {Set<string>} ticks */
export function rubricScore({ rubric, points }, ticks) {
  const sum = rubric.filter(({ text }) => ticks.has(text)).reduce((all, item) => all + item.points, 0);
  return Math.round(100 * Math.min(Math.max(sum, 0), points)) / 100;
}

/** @param {Overview} overview @param {Item} item @param {boolean} together */
export function showHeading(overview, item, together) {
  const { points } = topicOf(overview, item.question);
  const queue = overview.queue.filter(({ question }) => question === item.question);
  const turn = queue.findIndex(({ student }) => student === item.student || item.equal.includes(student));
  const state = item.isOpen ? `open, ${turn + 1} of ${queue.length}` : item.isRuled ? "settled" : "not in doubt";
  const others = item.equal.slice(0, NAMES_SHOWN).map((student) => names.ofStudent(overview, student));
  const listed = others.join(", ") + (item.equal.length > NAMES_SHOWN ? " and more" : "");
  const sharing = together
    ? `A ruling also goes to ${counted(item.equal.length, "equal answer")}: ${listed}`
    : `A ruling leaves out ${counted(item.equal.length, "equal answer")}`;
  const group = `A ruling goes to the whole group${names.areHidden ? "" : `, ${item.group}`}`;
  document
    .getElementById("who")
    .replaceChildren(
      element("h2", {}, `${topicName(item.question)} · ${names.ofStudent(overview, item.student)}`),
      element("b", { id: "mark" }, `${item.score ?? "…"} / ${points}`),
      element("span", {}, item.status),
      element("span", { className: `state ${item.isOpen ? "carried" : "correct"}` }, state),
      element("span", { className: "quiet" }, item.group ? group : ""),
      element(
        "span",
        { className: `equal ${together ? "sharing" : "quiet"}`, title: listed },
        item.equal.length ? sharing : "",
      ),
    );
}

/** @param {Item} item @param {(reason: Reason) => void} visit */
export function showMarks(item, visit) {
  const reasons = item.reasons.map((reason) => {
    const { doubt, spot } = reason;
    const about = item.question === null && doubt.question ? `${doubt.question}: ` : "";
    const place = spot && [spot.file, spot.sheet, spot.place].filter(Boolean).join(", ");
    const link = place
      ? [element("button", { className: "link", tabIndex: -1, onclick: () => visit(reason) }, place)]
      : [];
    const className = doubt.kind === "pending" ? "quiet" : "notice";
    return element("p", { className }, about, ...withCode(doubt.message), " ", ...link);
  });
  const adjustments = item.adjustments.map((text) => element("p", { className: "notice ruled prose" }, text));
  document.getElementById("reasons").replaceChildren(...reasons, ...adjustments);
  // The server escaped whatever in it is the student's.
  document.getElementById("marks").innerHTML = item.markup;
  names.mask(document.getElementById("read"), item.views);
}

/** @param {Topic} topic @param {Set<string> | null} ticks @param {(item: RubricItem) => void} toggle */
export function showRubric(topic, ticks, toggle) {
  const rows = topic.rubric.map((item, index) => {
    const isTicked = Boolean(ticks?.has(item.text));
    const parts = [element("kbd", {}, index < 9 ? String(index + 1) : " "), element("span", {}, isTicked ? "☑" : "☐")];
    const properties = { ariaPressed: String(isTicked), onclick: () => toggle(item) };
    return element(
      "button",
      properties,
      ...parts,
      element("span", { className: "text" }, item.text),
      element("b", {}, signed(item.points)),
    );
  });
  document.getElementById("rubric").replaceChildren(...rows);
}
