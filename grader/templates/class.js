"use strict";
// Tables sort and filter. Only a page of rows is in the document at a time, so that a class of
// many thousands stays quick.
const PAGE = 100;
const collator = new Intl.Collator("en", { numeric: true });

function make(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

function sortKey(row, column) {
  const text = row.cells[column].textContent.trim();
  const figure = /^[○?… ]*(-?\d+(\.\d+)?)%?$/.exec(text);
  return { row, text, figure: figure ? Number(figure[1]) : -Infinity };
}

function enliven(table) {
  let rows = [...table.tBodies].flatMap(body => [...body.rows]);
  let limit = PAGE;
  const body = table.tBodies[0];
  const filter = make("input", { type: "search", placeholder: "Filter" });
  filter.setAttribute("aria-label", `Filter the ${table.dataset.rows}`);
  const count = make("small");
  const more = make("button", { className: "more", textContent: "Show more", hidden: true });
  const texts = new Map();

  function textOf(row) {
    if (!texts.has(row)) {
      texts.set(row, [...row.cells].map(cell => cell.textContent).join(" ").toLowerCase());
    }
    return texts.get(row);
  }

  function show() {
    const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = rows.filter(row => words.every(word => textOf(row).includes(word)));
    body.replaceChildren(...found.slice(0, limit));
    count.textContent = `${body.rows.length} of ${found.length} ${table.dataset.rows}`;
    more.hidden = found.length <= limit;
  }

  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => {
    const button = make("button");
    button.append(...heading.childNodes);
    heading.append(button);
    button.onclick = () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach(other => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      rows = rows
        .map(row => sortKey(row, column))
        .sort((a, b) => sign * (a.figure - b.figure || collator.compare(a.text, b.text)))
        .map(key => key.row);
      show();
    };
  });
  filter.oninput = () => { limit = PAGE; show(); };
  more.onclick = () => { limit += 5 * PAGE; show(); };
  if (rows.length > 10 || table.dataset.rows === "students") {
    const tools = make("p", { className: "tools" });
    tools.append(filter, count);
    table.parentNode.before(tools);
    table.parentNode.after(more);
  }
  show();
}

document.querySelectorAll("table[data-rows]").forEach(enliven);
