// The desk: which answer is open, and what each key does to it.

/** @import { Draft, Item, Key, Overview, Place, RubricItem, Saved, Verdict } from "./api.js" */
/** @import { Command } from "./keyboard.js" */
import { api } from "./api.js";
import { ask, askChanges, askPlace, askRubricItem, askScore, confirmChanges, tellFinished } from "./dialogs.js";
import { bindCommands, commandTable, showCommands } from "./keyboard.js";
import { rubricScore, showHeading, showMarks, showRubric } from "./marks.js";
import { counted, names } from "./names.js";
import { neighbour, otherAnswer, showProgress, topicName, topicOf } from "./queue.js";
import { Transcription } from "./transcription.js";
import { Viewer } from "./viewer.js";

const viewer = new Viewer();
/** @type {Map<string | null, Key>} */
const keys = new Map();
/** @type {Overview} */
let overview;
/** @type {Item} */
let item;
/** The rubric's items that are ticked, or `null` while the rubric is not in use. @type {Set<string> | null} */
let ticks = null;
/** Whether a ruling goes to all equal answers. */
let together = false;
/** @type {Transcription | null} */
let transcription = null;
/** What this tab can undo. Like the open answer, it outlasts a reload. @type {(Place & { step: number })[]} */
const undoable = history.state?.undoable ?? [];

const topic = () => topicOf(overview, item.question);
const isTicking = () =>
  ticks !== null && (!item.ticked || ticks.size !== item.ticked.length || item.ticked.some((text) => !ticks.has(text)));

/** @param {string} text @param {string} [className] */
function tell(text, className = "") {
  Object.assign(document.getElementById("news"), { textContent: text, className });
}

/**
 * Runs one thing at a time. Keys are dropped meanwhile, so that none rules on an answer unseen.
 * @param {() => unknown} work
 */
async function act(work) {
  if (document.body.ariaBusy) return;
  document.body.ariaBusy = "true";
  try {
    await work();
  } catch (error) {
    tell(`Not done: ${error.message}`, "incorrect");
  } finally {
    if (item) refresh();
    document.body.ariaBusy = null;
  }
}

/** @param {Place} place */
async function open(place) {
  const next = await api.item(place);
  if (!next.isKeyShared || !keys.has(next.question)) keys.set(next.question, await api.key(place));
  if (!next.isKeyShared || next.question !== item?.question) {
    document.getElementById("key-text").innerHTML = keys.get(next.question).markup;
  }
  stopEditing();
  item = next;
  ticks = item.ticked && new Set(item.ticked);
  together = item.isOpen || item.isRuled;
  history.replaceState({ undoable, student: item.student, question: item.question }, "");
  showMarks(item, (reason) => viewer.showReason(reason));
  viewer.show(item);
  document.querySelector("#read .inside").scrollTo(0, 0);
}

function refresh() {
  showProgress(overview, item, (place) => act(() => open(place)));
  showHeading(overview, item, together);
  showRubric(topic(), ticks, (own) => act(() => toggle(own)));
  showCommands(commands());
  if (!transcription) viewer.focus();
}

function stopEditing() {
  transcription?.close();
  transcription = null;
  viewer.endChoice();
}

/** @param {1 | -1} direction */
async function advance(direction) {
  await open(neighbour(overview, item, direction) ?? item);
  if (!overview.queue.length)
    tell("Nothing is left to review. Press F to bring the reports and uploads up to date.", "correct");
}

/** @param {Saved} saved */
function record(saved) {
  overview = saved.overview;
  undoable.push({ step: saved.step, student: item.student, question: item.question });
}

/** @param {Verdict} verdict @param {string} words What was done, for the line of news. */
async function rule(verdict, words) {
  const saved = await api.rule(item, together, verdict).catch(async (error) => {
    await catchUp();
    throw error;
  });
  record(saved);
  const others = saved.entries - 1;
  const who = names.ofStudent(overview, item.student) + (others ? ` and ${counted(others, "other")}` : "");
  tell(`Saved for ${who}, ${topicName(item.question)}: ${words}. U takes it back.`);
}

/** Shows what another tab or an editor has changed. What is being typed stays. */
async function catchUp() {
  overview = await api.overview();
  const now = await api.item(item);
  if (now.version === item.version) return;
  if (!transcription) return open(item);
  item = now;
  showMarks(item, (reason) => viewer.showReason(reason));
}

/**
 * Gives a mark. Work on the queue goes on, and a dispute stays in view.
 * @param {Verdict} verdict @param {string} words
 */
async function settle(verdict, words) {
  await rule(verdict, words);
  await (item.isOpen ? advance(1) : open(item));
}

/** @param {string} comment */
const settleByRubric = (comment) =>
  settle({ kind: "rubric", items: [...ticks], comment }, `${rubricScore(topic(), ticks)} by the rubric`);

/** What Enter does. @returns {[string, () => unknown]} */
function mainAction() {
  if (isTicking()) return [`Give ${rubricScore(topic(), ticks)} by the rubric`, () => settleByRubric(item.comment)];
  if (!item.isOpen) return ["Next open answer", () => advance(1)];
  if (item.score !== null)
    return [`The mark of ${item.score} stands`, () => settle({ kind: "stands" }, "the mark stands")];
  return topic().rubric.length
    ? ["Tick the rubric first", () => tell("Press the numbers of the items that apply, or 0 if none does.")]
    : ["Give a score", score];
}

async function score() {
  const byRubric = ticks && rubricScore(topic(), ticks);
  const given = await askScore(byRubric ?? item.score, topic().points, item.comment);
  if (given?.score === byRubric) await settleByRubric(given.comment);
  else if (given) await settle({ kind: "score", ...given }, `a score of ${given.score}`);
}

/** @param {RubricItem | undefined} own */
function toggle(own) {
  if (own && !ticks?.delete(own.text)) (ticks ??= new Set()).add(own.text);
}

async function addRubricItem() {
  const added = await askRubricItem(topic());
  if (!added) return;
  record(await api.change(item.question, [{ kind: "item", ...added }]));
  toggle(added);
}

async function changeForClass() {
  const changes = await askChanges(topic());
  if (!changes?.length) return;
  tell("Marking the class with that change…");
  const effect = await api.preview(item.question, changes);
  tell("");
  if (!(await confirmChanges(overview, effect))) return;
  record(await api.change(item.question, changes));
  tell(`Saved for the class: ${counted(effect.length, "total")} changed. U takes it back.`);
  const unsaved = isTicking() ? ticks : null;
  await open(item);
  ticks = unsaved ?? ticks;
}

/** @param {Draft | null} start */
function transcribe(start) {
  transcription = new Transcription(item, keys.get(item.question).editor, start, () => act(saveTranscription));
}

/** The answer stays in view, so that a slip in typing shows in its marks. */
async function saveTranscription() {
  await rule({ kind: "transcribe", text: transcription.text }, "transcribed and marked");
  transcription.forget();
  await open(item);
}

async function point() {
  await rule({ kind: "point", ...viewer.passage }, "those lines are marked");
  await open(item);
}

async function withdraw() {
  await rule({ kind: "withdraw" }, "the ruling is withdrawn");
  await open(item);
}

async function undo() {
  const last = undoable.pop();
  if (!last) return tell("This tab has nothing to undo. X withdraws the ruling on the answer in view.");
  overview = await api.undo(last.step);
  await open(last);
  tell("Undone.");
}

async function finish() {
  tell("Writing the reports…");
  const finished = await api.finish();
  overview = await api.overview();
  keys.clear();
  await open(item);
  tell("");
  await tellFinished(finished);
}

/**
 * @param {string[]} chords @param {string} label @param {Command["bar"]} bar @param {(chord: string) => unknown} work
 * @returns {Command}
 */
const command = (chords, label, bar, work) => ({ keys: chords, label, bar, run: (chord) => act(() => work(chord)) });

/** These touch only the viewer, so they wait for nothing. @returns {Command[]} */
function viewingCommands() {
  /** @type {Command[]} */
  const all = [
    { keys: ["+", "="], label: "Larger", bar: "viewing", repeats: true, run: () => viewer.zoom(1) },
    { keys: ["-"], label: "Smaller", bar: "viewing", repeats: true, run: () => viewer.zoom(-1) },
    { keys: ["r"], label: "Turn", bar: "viewing", run: () => viewer.turn() },
    { keys: ["v"], label: "Next file", bar: "viewing", run: () => viewer.nextView() },
  ];
  const scrolling = [
    "PageDown",
    "PageUp",
    ...(transcription ? [] : ["ArrowDown", "ArrowUp", "Shift+ArrowRight", "Shift+ArrowLeft"]),
  ];
  return [
    ...all,
    {
      keys: scrolling,
      label: "Scroll the file, or turn a PDF's pages",
      repeats: true,
      run: (chord) => viewer.scroll(chord),
    },
  ];
}

/** @returns {Command[]} */
function rulingCommands() {
  const isQuestion = item.question !== null;
  const { rubric } = topic();
  const key = keys.get(item.question);
  // A photo is quickest typed in from top to bottom.
  const goesOn = item.reasons.some(({ doubt }) => doubt.question === null);
  const [label, action] = mainAction();
  return [
    command(["Enter"], label, "rulings", action),
    command(["s"], "Score", "rulings", score),
    isQuestion && command(["t"], "Type it in", "rulings", () => transcribe(null)),
    key.draft && !rubric.length && command(["k"], "Type over the key", "rulings", () => transcribe(key.draft)),
    isQuestion && viewer.canChoose && command(["a"], "Answer is here", "rulings", () => viewer.startChoice()),
    rubric.length > 0 &&
      command([..."123456789"], "Tick a rubric item", undefined, (chord) => toggle(rubric[Number(chord) - 1])),
    rubric.length > 0 && command(["0"], "None applies", "rulings", () => (ticks = new Set())),
    isQuestion && command(["i"], "Rubric item", "rulings", addRubricItem),
    isQuestion && command(["c"], "For the class", "rulings", changeForClass),
    item.equal.length > 0 &&
      command(["o"], together ? "Only this student" : "All equal answers", "rulings", () => (together = !together)),
    item.isRuled && command(["x"], "Withdraw", "rulings", withdraw),
    command(["u", "Ctrl+z"], "Undo", "rulings", undo),
    command(["ArrowRight", "n"], "Skip", "rulings", () => advance(1)),
    command(["ArrowLeft", "p"], "The open answer before this", undefined, () => advance(-1)),
    command(["]"], "Their next question", goesOn ? "rulings" : undefined, () => open(otherAnswer(overview, item, 1))),
    command(["["], "Their question before this", undefined, () => open(otherAnswer(overview, item, -1))),
    command(["g"], "Go to", "general", async () => open((await askPlace(overview, item)) ?? item)),
    command(["h"], names.areHidden ? "Show names" : "Hide names", "general", hideNames),
    command(["f"], "Finish", "general", finish),
    command(["?"], "Keys", "general", () => ask("Keys", [commandTable(commands())], "Done", () => true)),
  ].filter(Boolean);
}

function hideNames() {
  names.toggle();
  tell("");
  showMarks(item, (reason) => viewer.showReason(reason));
  viewer.showTabs();
}

/** @returns {Command[]} */
function commands() {
  if (!item) return [];
  const cancel = command(["Escape"], "Back", "rulings", stopEditing);
  if (transcription)
    return [command(["Ctrl+Enter"], "Mark this", "rulings", saveTranscription), cancel, ...viewingCommands()];
  if (!viewer.choice) return [...rulingCommands(), ...viewingCommands()];
  /** @param {string[]} chords @param {string} label @returns {Command} */
  const move = (chords, label) => ({
    keys: chords,
    label,
    bar: "rulings",
    repeats: true,
    run: (chord) => viewer.moveChoice(chord),
  });
  return [
    command(["Enter"], "Mark these lines", "rulings", point),
    move(["ArrowRight", "ArrowLeft"], "Another block"),
    move(["ArrowDown", "ArrowUp"], "One line"),
    move(["Shift+ArrowDown", "Shift+ArrowUp"], "More or fewer lines"),
    cancel,
    ...viewingCommands(),
  ];
}

bindCommands(commands);
// An explanation's links lead within the page, and must not make entries in the history.
document.getElementById("marks").addEventListener("click", (event) => {
  const link = /** @type {Element} */ (event.target).closest("a");
  if (!link) return;
  event.preventDefault();
  document.getElementById(link.hash.slice(1))?.scrollIntoView({ block: "nearest" });
});
document.addEventListener("visibilitychange", () => item && !document.hidden && act(catchUp));
act(async () => {
  overview = await api.overview();
  if (!overview.students.length) return tell("This class has no students.");
  const isKnown = overview.students.some(({ id }) => id === history.state?.student);
  await open(
    isKnown
      ? history.state
      : (overview.queue[0] ?? { student: overview.students[0].id, question: overview.topics[0].id }),
  );
  if (!overview.queue.length) tell("Nothing is left to review. G opens any student's answer.", "correct");
});
