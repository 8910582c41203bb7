// Puts the page together, and works the bar at its top.

import { element, storage } from "./dom.js";
import { insertText } from "./keys.js";
import { Link } from "./link.js";
import { Question } from "./question.js";

const byId = (id) => document.getElementById(id);
const setup = JSON.parse(byId("setup").textContent);
/** The grid that last had the focus. */
let active = null;

const questions = setup.questions.map((part, index) => {
  const question = new Question(part, index, setup.served?.identity ?? "", () => {
    link?.saveSoon();
    showState();
  });
  question.grid.table.addEventListener("focusin", () => {
    active = question.grid;
    showState();
  });
  question.grid.table.addEventListener("focusout", () => (byId("tip").hidden = true));
  return question;
});
const link = setup.served && new Link(setup.served, questions, showState);

/** The explanation of a large table's mistake may be a screen away from its cell. */
function showTip() {
  const place = active?.places.get(document.activeElement);
  const [mark] = place ? [...active.cell(...place).marks, ...active.heads[place[0]].marks] : [];
  byId("tip").hidden = !mark;
  if (mark) byId("tip").textContent = `${mark.sign}${mark.number ?? ""} ${mark.message}`;
}

function showState() {
  showTip();
  byId("insert").toggleAttribute("disabled", !active?.editor.open);
  byId("remove").toggleAttribute("disabled", !active?.canRemoveRow);
  byId("undo").toggleAttribute("disabled", !active?.history.past.length);

  const unsaved = questions.filter((question) => question.isUnsaved);
  const disputed = unsaved.find((question) => link?.disputes.has(question));
  const waiting = link?.trouble || disputed ? "Not saved" : "Saving…";
  const kept = unsaved.length && storage.works ? "Draft kept" : "";
  const saved = link?.isLoaded ? "Saved" : "";
  byId("saved").textContent = link ? (unsaved.length ? waiting : saved) : kept;

  const fallback = storage.works ? "What you type is kept in this browser until then." : "";
  let trouble = storage.works || link ? "" : "This browser cannot keep a draft. Download your work before you leave.";
  if (disputed) trouble = `Choose which answer to ${disputed.id} counts.`;
  if (link?.trouble) trouble = `Cannot save or check: ${link.trouble}. ${fallback}`;
  const alert = byId("trouble").firstChild;
  if (alert.textContent !== trouble) alert.textContent = trouble;
  byId("trouble").hidden = !trouble;
}

async function check() {
  const review = await link.check();
  if (!review) return;
  review.questions.forEach((outcome, index) => questions[index].showOutcome(outcome));
  showTip();
  byId("score").textContent = review.score;
  byId("notes").replaceChildren(...review.notes.map((note) => element("li", {}, note)));
  const here = questions.find((question) => question.node.contains(document.activeElement));
  const own = here ? `${here.id}: ${review.questions[here.index].summary}. ` : "";
  byId("spoken").textContent = `${own}In all ${review.score}.`;
}

function download() {
  const isAsInFile = (question) => link && !question.isUnsaved && question.base;
  const text = questions.map((question) => isAsInFile(question) || question.toml).join("\n");
  const href = URL.createObjectURL(new Blob([text], { type: "application/toml" }));
  element("a", { href, download: "answers.toml" }).click();
}

function bindTool(node, act) {
  // The cell keeps the focus, and a phone its keyboard.
  node.onmousedown = (event) => event.preventDefault();
  node.onclick = () => active?.place && act(active);
}

for (const node of document.querySelectorAll("[data-symbol]")) {
  bindTool(node, (grid) => insertText(grid, node.getAttribute("data-symbol")));
}
bindTool(byId("insert"), (grid) => grid.insertRow(0));
bindTool(byId("remove"), (grid) => grid.removeRow());
bindTool(byId("undo"), (grid) => grid.travel("past"));
document.querySelectorAll(".check").forEach((node) => node.addEventListener("click", check));
document.querySelectorAll(".download").forEach((node) => node.addEventListener("click", download));

addEventListener("keydown", (event) => {
  const act = { Enter: link && check, s: link ? () => link.sync() : download }[event.key];
  if (!act || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  act();
});
addEventListener("focus", () => link?.sync());
addEventListener("storage", (event) => {
  // While the server answers, tabs meet in the file.
  if (link && !link.trouble) return;
  questions.find((question) => question.storageKey === event.key)?.restoreDraft();
  showState();
});
addEventListener("beforeunload", (event) => {
  // The student may be about to hand in a file that lacks their last change.
  const isAtRisk = link || !storage.works;
  if (isAtRisk && questions.some((question) => question.isUnsaved)) event.preventDefault();
});

// On a narrow screen the grammar stands above each question, where once is enough.
if (matchMedia("(max-width: 56rem)").matches) {
  const grammars = [...document.querySelectorAll("aside details")];
  grammars.forEach((node, at) => node.toggleAttribute("open", node.textContent !== grammars[at - 1]?.textContent));
}
showState();
