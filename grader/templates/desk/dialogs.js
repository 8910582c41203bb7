// Questions to the instructor. Enter answers each, and Esc gives `null`.

/** @import { Change, Finished, Overview, Place, RubricItem, ScoreChange, Topic } from "./api.js" */
import { element } from "../../core/templates/worksheet/dom.js";
import { counted, names } from "./names.js";
import { topicName } from "./queue.js";

const STUDENTS_LISTED = 200;

/**
 * @template T
 * @param {string} title @param {Node[]} parts @param {string} action @param {() => T} answer
 * @returns {Promise<T | null>}
 */
export function ask(title, parts, action, answer) {
  const submit = element("button", { className: "main", type: "submit" }, action);
  const cancel = element("button", { type: "button" }, "Close");
  const form = element(
    "form",
    {},
    element("h2", {}, title),
    ...parts,
    element("p", { className: "commands" }, submit, " ", cancel),
  );
  const dialog = element("dialog", { ariaLabel: title }, form);
  document.body.append(dialog);
  dialog.showModal();
  const first = /** @type {HTMLInputElement} */ (form.querySelector("input"));
  (first ?? submit).focus({ preventScroll: true });
  first?.select();
  return new Promise((resolve) => {
    /** @param {T | null} value */
    const close = (value) => {
      dialog.close();
      dialog.remove();
      resolve(value);
    };
    cancel.onclick = dialog.oncancel = () => close(null);
    form.onsubmit = (event) => {
      event.preventDefault();
      close(answer());
    };
    form.onkeydown = (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing || event.target instanceof HTMLButtonElement)
        return;
      event.preventDefault();
      form.requestSubmit();
    };
  });
}

/** @param {string} text @param {HTMLElement} control */
const labelled = (text, control) => element("label", {}, element("span", {}, text), control);

/** @param {number | null} value @param {Partial<HTMLInputElement>} properties */
const numberInput = (value, properties) =>
  element("input", { type: "number", step: "any", value: String(value ?? ""), ...properties });

/** @param {number | null} score @param {number} most @param {string} comment */
export function askScore(score, most, comment) {
  const points = numberInput(score, { min: "0", max: String(most), required: true });
  const words = element("textarea", { rows: 3, value: comment });
  const fields = [labelled(`Score, out of ${most}`, points), labelled("Comment for the student", words)];
  return ask("Score and comment", fields, "Save", () => ({ score: points.valueAsNumber, comment: words.value }));
}

/** @param {Topic} topic @returns {Promise<RubricItem | null>} */
export function askRubricItem(topic) {
  const text = element("input", { required: true, pattern: ".*\\S.*" });
  const isTaken = () => topic.rubric.some((item) => item.text === text.value.trim());
  text.oninput = () => text.setCustomValidity(isTaken() ? "The rubric has this item already." : "");
  const points = numberInput(null, { required: true });
  const fields = [labelled("What the answer does", text), labelled("Points; below 0 to deduct", points)];
  return ask(`A new rubric item for ${topic.id}`, fields, "Add", () => ({
    text: text.value.trim(),
    points: points.valueAsNumber,
  }));
}

/** @param {Topic} topic @returns {Promise<Change[] | null>} */
export function askChanges({ id, credited, rubric, misconceptions }) {
  const worths = rubric.map(({ points }) => numberInput(points, { required: true }));
  const prices = misconceptions.map(({ price }) => numberInput(price, { min: "0", placeholder: "by facts" }));
  const credit = element("input", { type: "checkbox", checked: credited });
  const fields = [
    ...rubric.map(({ text }, index) => labelled(`Points for “${text}”`, worths[index])),
    ...misconceptions.map(({ description, students }, index) =>
      labelled(`The least cost of “${description}” (${counted(students, "student")})`, prices[index]),
    ),
    labelled("Give its points to everyone who handed in work", credit),
  ];
  return ask(`${id}, for the whole class`, fields, "Show the effect", () => {
    /** @type {Change[]} */
    const changes = credit.checked === credited ? [] : [{ kind: "credit", given: credit.checked }];
    rubric.forEach(({ text, points }, index) => {
      if (worths[index].valueAsNumber !== points)
        changes.push({ kind: "item", text, points: worths[index].valueAsNumber });
    });
    misconceptions.forEach(({ name, price }, index) => {
      const points = prices[index].value === "" ? null : prices[index].valueAsNumber;
      if (points !== price) changes.push({ kind: "price", misconception: name, points });
    });
    return changes;
  });
}

/** @param {Overview} overview @param {ScoreChange[]} changes */
export function confirmChanges(overview, changes) {
  const rows = changes.map(({ student, from, to }) =>
    element(
      "tr",
      {},
      element("td", {}, names.ofStudent(overview, student)),
      element("td", { className: "n" }, `${from ?? "none"} → ${to ?? "none"}`),
    ),
  );
  const mean = changes.reduce((sum, { from, to }) => sum + to - from, 0) / changes.length;
  const effect = changes.length
    ? `${counted(changes.length, "total")} would change, by ${mean.toFixed(2)} on average.`
    : "No total would change.";
  const table = element("div", { className: "long" }, element("table", { className: "list" }, ...rows));
  return ask("The effect on scores", [element("p", {}, effect), table], "Apply", () => true);
}

/**
 * Those who wait at this question come first.
 * @param {Overview} overview @param {Place} here @returns {Promise<Place | null>}
 */
export function askPlace(overview, here) {
  /** @param {string} text */
  const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const search = element("input", { type: "search" });
  const students = element("select", { size: 12, required: true, tabIndex: -1, ariaLabel: "Students" });
  const topics = element(
    "select",
    {},
    ...overview.topics.map(({ id }) => new Option(topicName(id), "", false, id === here.question)),
  );
  const question = () => overview.topics[topics.selectedIndex].id;
  function list() {
    const sizes = new Map(
      overview.queue.filter((place) => place.question === question()).map(({ student, size }) => [student, size]),
    );
    const words = folded(search.value).split(/\s+/);
    const all = overview.students.map(({ id, score }, index) => ({
      id,
      score,
      name: names.ofStudentAt(overview, index),
    }));
    const found = all.filter(({ name }) => words.every((word) => folded(name).includes(word)));
    found.sort((one, other) => Number(sizes.has(other.id)) - Number(sizes.has(one.id)));
    const options = found.slice(0, STUDENTS_LISTED).map(({ id, score, name }) => {
      const waiting = sizes.has(id) ? ` · open${sizes.get(id) > 1 ? `, with ${sizes.get(id) - 1} more` : ""}` : "";
      return new Option(`${name} · ${score ?? "no score"}${waiting}`, id);
    });
    const rest = Object.assign(new Option(`… and ${found.length - options.length} more; type to find them`), {
      disabled: true,
    });
    students.replaceChildren(...options, ...(found.length > options.length ? [rest] : []));
    students.selectedIndex = 0;
  }
  search.oninput = topics.onchange = list;
  search.onkeydown = (event) => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step && students.options[students.selectedIndex + step]?.disabled === false) students.selectedIndex += step;
  };
  students.ondblclick = () => students.form.requestSubmit();
  list();
  const fields = [labelled("Student", search), labelled("Question", topics), students];
  return ask("Open an answer", fields, "Open", () => ({ student: students.value, question: question() }));
}

/** @param {Finished} finished */
export function tellFinished({ unsettled, uploads, gradebook, page, warnings }) {
  /** @param {string[]} lines */
  const list = (lines) => element("ul", {}, ...lines.map((line) => element("li", {}, line)));
  const left = unsettled
    ? `Still unsettled, and left out of the uploads: ${counted(unsettled, "student")}.`
    : "Nobody is left to review.";
  const parts = [
    element("p", { className: unsettled ? "carried" : "correct" }, left),
    element("h3", {}, uploads.length ? "Upload" : "The gradebook"),
    list(uploads.length ? uploads : [gradebook]),
    element("p", { className: "quiet" }, `The class page is ${page}.`),
    ...(warnings.length ? [element("h3", {}, "Warnings"), list(warnings)] : []),
  ];
  return ask("The reports are up to date", parts, "Done", () => true);
}
