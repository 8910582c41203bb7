// The student's own files, with zoom and turning, and the choice of lines in them.

/** @import { Item, Line, Passage, Reason, Spot, View } from "./api.js" */
import { element } from "../../core/templates/worksheet/dom.js";
import { counted, names } from "./names.js";

const ZOOM_STEP = 1.25;
const ZOOM_RANGE = [0.4, 8];
const SCROLL_PIXELS = 80;
/** The height of an A4 page over its width. No script can ask a PDF for its own. */
const PAGE_RATIO = Math.SQRT2;

const pane = document.getElementById("viewer");

/** @param {View} view @param {Spot | null} spot */
const isIn = (view, spot) => view.file === spot?.file && view.sheet === spot.sheet;

export class Viewer {
  /** @type {Item} */
  item;
  /** @type {View | undefined} */
  view;
  /** @type {Spot | null} */
  spot = null;
  /** How each file was last held, by its address. @type {Map<string, { zoom: number, turns: number }>} */
  poses = new Map();
  /** The node of each of the view's lines. @type {HTMLElement[]} */
  nodes = [];
  /** Indices of lines, while lines are being chosen. @type {{ anchor: number, cursor: number } | null} */
  choice = null;
  page = 1;

  constructor() {
    new ResizeObserver(() => this.fit()).observe(pane);
    // A PDF's frame would keep every key to itself.
    addEventListener("blur", () => setTimeout(() => document.activeElement?.tagName === "IFRAME" && this.focus()));
  }

  focus() {
    pane.focus({ preventScroll: true });
  }

  /** Opens the file that the first reason is about, or else that of the answer. @param {Item} item */
  show(item) {
    [this.item, this.choice] = [item, null];
    const placed = item.reasons.filter(({ spot }) => spot);
    const own = placed.filter(({ doubt }) => doubt.question);
    const reason =
      own.find(({ doubt }) => doubt.kind === "figure") ?? own[0] ?? (item.start && item.score ? null : placed[0]);
    if (reason) this.showReason(reason);
    else this.open(item.views.find((view) => isIn(view, item.start)) ?? this.sameView() ?? item.views[0], item.start);
  }

  /** A settled photo is named by no reason, and should stay in view. */
  sameView() {
    return this.item.views.find(({ address, kind }) => address === this.view?.address && kind === this.view.kind);
  }

  /** @param {Reason} reason */
  showReason({ doubt, spot }) {
    const { views } = this.item;
    const pictures = doubt.kind === "figure" ? views.filter(({ kind }) => kind === "picture") : [];
    const picture =
      pictures.find(({ file }) => doubt.message.includes(file.split("/").at(-1))) ??
      pictures.find(({ file }) => file.startsWith(`${spot.file}/`));
    const own = views.filter((view) => isIn(view, spot));
    // Only the text of a PDF can show which of it was taken and which was not, and it opens sooner.
    const view = picture ?? (["unused-text", "pending"].includes(doubt.kind) ? own.at(-1) : own[0]);
    const isAnyPhoto = !doubt.question && view?.kind === "picture" && this.sameView()?.kind === "picture";
    this.open(isAnyPhoto ? this.sameView() : (view ?? views[0]), spot);
  }

  /** @param {View | undefined} view @param {Spot | null} spot */
  open(view, spot) {
    const page = view && isIn(view, spot) ? (spot.page ?? this.page) : 1;
    const isShown = view?.address === this.view?.address && view?.kind === this.view?.kind;
    const stays = isShown && (view?.kind === "picture" || (view?.kind === "pdf" && page === this.page));
    [this.view, this.spot, this.page] = [view, spot, page];
    this.showTabs();
    if (!stays) this.render();
    if (this.choice) this.startChoice();
  }

  showTabs() {
    const { views } = this.item;
    const tabs = views.map((view, index) => {
      const isTwin = view.kind === "text" && views[index - 1]?.kind === "pdf" && views[index - 1].file === view.file;
      const file = names.ofFile(views, view.file).split("/").at(-1);
      const tab = element(
        "button",
        { tabIndex: -1 },
        isTwin ? "as text" : [file, view.sheet].filter(Boolean).join(": "),
      );
      tab.onclick = () => this.open(view, this.spot);
      tab.ariaCurrent = view === this.view ? "true" : null;
      return tab;
    });
    document.getElementById("views").replaceChildren(...tabs);
  }

  nextView() {
    const views = this.item.views.filter(({ lines }) => lines.length || !this.choice);
    this.open(views[(views.indexOf(this.view) + 1) % views.length], this.spot);
  }

  render() {
    const { view } = this;
    this.nodes = [];
    pane.replaceChildren(
      ...(view ? this.content(view) : [element("p", { className: "quiet" }, "Nothing was handed in.")]),
    );
    pane.scrollTo(0, 0);
    this.fit();
    const line = view && isIn(view, this.spot) ? view.lines.findIndex(({ number }) => number >= this.spot.line) : -1;
    if (line >= 0)
      pane.scrollTop =
        this.nodes[line].getBoundingClientRect().top - pane.getBoundingClientRect().top - pane.clientHeight / 5;
  }

  /** @param {View} view */
  content(view) {
    if (!view.address)
      return [element("p", {}, "This file cannot be opened here. It is too large, damaged or a link.")];
    const download = names.ofFile(this.item.views, view.file).split("/").at(-1);
    const link = element("p", {}, element("a", { href: view.address, download }, "Download the file"));
    const unshown = [element("p", {}, "The browser cannot show this file."), link];
    if (view.kind === "other") return unshown;
    if (view.kind === "text") {
      const rest = view.omitted ? [element("p", {}, `${counted(view.omitted, "more line")} are not shown.`)] : [];
      return [this.listing(view), ...rest, link];
    }
    const shown =
      view.kind === "pdf"
        ? element("iframe", {
            title: "The student's PDF",
            tabIndex: -1,
            src: `${view.address}#page=${this.page}&view=FitH&toolbar=0&navpanes=0`,
          })
        : element("img", { alt: "The student's picture", src: view.address, onload: () => this.fit() });
    shown.onerror = () => shown.isConnected && pane.replaceChildren(...unshown);
    return [element("div", { className: "easel" }, shown), link];
  }

  /** Neighbouring rows of cells share a table. @param {View} view */
  listing(view) {
    const listing = element("div", { className: "listing" });
    const doubted = this.item.reasons.filter(({ spot }) => isIn(view, spot)).map(({ spot }) => spot.line);
    let table = null;
    this.nodes = view.lines.map((line, index) => {
      const className = `line ${line.role ?? ""} ${doubted.includes(line.number) ? "doubted" : ""}`;
      const node = lineNode(line, className);
      node.onclick = (event) => this.choice && this.choose(event.shiftKey ? this.choice.anchor : index, index);
      if (!line.cells) table = null;
      else if (!table) listing.append((table = element("table")));
      (table ?? listing).append(node);
      return node;
    });
    return listing;
  }

  get pose() {
    const address = this.view?.address;
    if (!this.poses.has(address)) this.poses.set(address, { zoom: 1, turns: 0 });
    return this.poses.get(address);
  }

  /** At a zoom of 1, a picture or a page is as wide as the pane. */
  fit() {
    const { zoom, turns } = this.pose;
    pane.style.setProperty("--zoom", String(zoom));
    const shown = /** @type {HTMLElement} */ (pane.querySelector(".easel > *"));
    if (!shown) return;
    const width = pane.clientWidth * zoom;
    const ratio = (shown instanceof HTMLImageElement && shown.naturalHeight / shown.naturalWidth) || PAGE_RATIO;
    const height = width * (turns % 2 ? 1 / ratio : ratio);
    const [across, down] = turns % 2 ? [height, width] : [width, height];
    Object.assign(shown.parentElement.style, { width: `${width}px`, height: `${height}px` });
    Object.assign(shown.style, { width: `${across}px`, height: `${down}px`, rotate: `${90 * turns}deg` });
  }

  /** @param {1 | -1} direction */
  zoom(direction) {
    this.pose.zoom = Math.min(Math.max(this.pose.zoom * ZOOM_STEP ** direction, ZOOM_RANGE[0]), ZOOM_RANGE[1]);
    this.fit();
  }

  turn() {
    this.pose.turns = (this.pose.turns + 1) % 4;
    this.fit();
  }

  /** In a PDF, Page Up and Page Down turn pages. @param {string} chord */
  scroll(chord) {
    const direction = /Up|Left/.test(chord) ? -1 : 1;
    if (/Left|Right/.test(chord)) return pane.scrollBy(direction * SCROLL_PIXELS, 0);
    if (chord.startsWith("Arrow")) return pane.scrollBy(0, direction * SCROLL_PIXELS);
    if (this.view?.kind !== "pdf") return pane.scrollBy(0, direction * (pane.clientHeight - SCROLL_PIXELS));
    this.page = Math.max(1, this.page + direction);
    this.render();
  }

  get canChoose() {
    return this.item.views.some(({ lines }) => lines.some(({ block }) => block !== null));
  }

  /** Offers the block that is in doubt, or else the first with unused text. */
  startChoice() {
    this.choice = { anchor: 0, cursor: 0 };
    if (!this.view.lines.length) {
      const texts = this.item.views.filter(({ lines }) => lines.length);
      return this.open(texts.find(({ file }) => file === this.view.file) ?? texts[0], this.spot);
    }
    const { lines } = this.view;
    const atSpot =
      isIn(this.view, this.spot) && lines.find(({ number, block }) => number >= this.spot.line && block !== null);
    this.chooseBlock((atSpot || (lines.find(({ role }) => role === "unused") ?? lines[0])).block);
  }

  endChoice() {
    this.choice = null;
    this.nodes.forEach((node) => node.classList.remove("chosen"));
  }

  /** @param {number | null} block */
  chooseBlock(block) {
    const blocks = this.view.lines.map((line) => line.block);
    this.choose(blocks.indexOf(block), blocks.lastIndexOf(block));
  }

  /** @param {number} anchor @param {number} cursor */
  choose(anchor, cursor) {
    this.choice = { anchor, cursor };
    const [first, last] = [Math.min(anchor, cursor), Math.max(anchor, cursor)];
    this.nodes.forEach((node, index) => node.classList.toggle("chosen", index >= first && index <= last));
    for (const index of [anchor, cursor]) this.nodes[index].scrollIntoView({ block: "nearest" });
  }

  /** Left and right go by blocks, and up and down by lines. @param {string} chord */
  moveChoice(chord) {
    const { lines } = this.view;
    const { anchor, cursor } = this.choice;
    const direction = /Up|Left/.test(chord) ? -1 : 1;
    if (/Left|Right/.test(chord)) {
      const ahead = direction > 0 ? lines.slice(cursor) : lines.slice(0, cursor).reverse();
      const next = ahead.find(({ block }) => block !== null && block !== lines[cursor].block);
      return next && this.chooseBlock(next.block);
    }
    const extending = chord.startsWith("Shift");
    const from =
      extending || anchor === cursor ? cursor + direction : (direction > 0 ? Math.max : Math.min)(anchor, cursor);
    const to = Math.min(Math.max(from, 0), lines.length - 1);
    this.choose(extending ? anchor : to, to);
  }

  /** @returns {Passage} */
  get passage() {
    const { file, sheet, lines } = this.view;
    const numbers = [this.choice.anchor, this.choice.cursor].map((index) => lines[index].number);
    return { file, sheet, from: Math.min(...numbers), to: Math.max(...numbers) };
  }
}

/** @param {Line} line @param {string} className */
function lineNode({ number, text, cells, role }, className) {
  const title = role === "unused" ? "Some of this was read for no question" : "";
  const label = element(cells ? "th" : "span", { className: "number" }, String(number));
  const parts = cells?.map((cell) => element("td", {}, cell)) ?? [element("span", { className: "text" }, text)];
  return element(cells ? "tr" : "div", { className, title }, label, ...parts);
}
