// The order of work, and the bar that shows how far it has got.

/** @import { Overview, Place } from "./api.js" */
import { element } from "../../core/templates/worksheet/dom.js";

/** @param {string | null} question */
export const topicName = (question) => question ?? "whole submission";

/** @param {Overview} overview @param {string | null} question */
export const topicOf = (overview, question) => overview.topics.find(({ id }) => id === question);

/**
 * The open item after or before a place, which need not be open itself. The queue is a ring.
 * @param {Overview} overview @param {Place} from @param {1 | -1} direction
 * @returns {Place | undefined}
 */
export function neighbour({ topics, students, queue }, from, direction) {
  const seats = new Map(students.map(({ id }, index) => [id, index]));
  /** @param {Place} place */
  const rank = ({ student, question }) =>
    topics.findIndex(({ id }) => id === question) * students.length + seats.get(student);
  const ahead = direction > 0 ? queue : [...queue].reverse();
  return ahead.find((place) => direction * (rank(place) - rank(from)) > 0) ?? ahead[0];
}

/**
 * The same student's next or last answer.
 * @param {Overview} overview @param {Place} from @param {1 | -1} direction
 * @returns {Place}
 */
export function otherAnswer({ topics }, { student, question }, direction) {
  const index = topics.findIndex(({ id }) => id === question);
  return { student, question: topics.at((index + direction) % topics.length).id };
}

/** @param {Overview} overview @param {Place} here @param {(place: Place) => void} open */
export function showProgress(overview, here, open) {
  const tabs = overview.topics.map(({ id, open: count }) => {
    const first = overview.queue.find(({ question }) => question === id);
    const tab = element("button", { tabIndex: -1 }, topicName(id), element("b", {}, count ? String(count) : "✓"));
    tab.onclick = () => open(first ?? { student: here.student, question: id });
    tab.className = count ? "waiting" : "";
    tab.ariaCurrent = id === here.question ? "true" : null;
    return tab;
  });
  document.getElementById("topics").replaceChildren(...tabs);
  const waiting = overview.topics.reduce((sum, topic) => sum + topic.open, 0);
  const settled = overview.topics.reduce((sum, topic) => sum + topic.settled, 0);
  Object.assign(document.getElementById("progress"), {
    max: settled + waiting || 1,
    value: waiting ? settled : settled || 1,
  });
  document.getElementById("count").textContent = `${settled} settled, ${waiting} open`;
  document.getElementById("title").textContent = overview.title;
  document.title = `${overview.title}: review`;
}
