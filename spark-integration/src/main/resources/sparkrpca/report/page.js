"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const main = document.querySelector("main");
const COLOUR = { accent: "#2563c9", alert: "#c92a4b", second: "#d98a1f", grid: "#eceef2" };

/** Appends a new element. Strings among its children become text, never markup. */
function add(parent, tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return parent.appendChild(element);
}

function addFacts(parent, facts) {
  const list = add(parent, "dl", { className: "facts" });
  for (const [label, value] of facts) {
    const item = add(list, "div");
    add(item, "dt", {}, label);
    add(item, "dd", {}, String(value));
  }
}

function addHint(parent, text) {
  add(parent, "p", { className: "hint" }, text);
}

function addNotes(title, notes) {
  if (notes.length === 0) return;
  const section = add(main, "section");
  add(section, "h2", {}, title);
  const list = add(section, "ul");
  notes.forEach((note) => add(list, "li", {}, note));
}

/** Each cell is a string or an element. */
function addTable(parent, header, rows) {
  const table = add(add(parent, "div", { className: "scroll" }), "table");
  const top = add(add(table, "thead"), "tr");
  header.forEach((name) => add(top, "th", {}, name));
  const body = add(table, "tbody");
  for (const cells of rows) {
    const row = add(body, "tr");
    cells.forEach((cell) => add(row, "td", {}, cell));
  }
}

function number(value) {
  if (value == null) return "";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(3);
  return value.toLocaleString("en", size >= 1e5 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 5 });
}

const WHOLE_STEPS = Array.from({ length: 15 }, (_, power) => [1, 2, 5].map((n) => n * 10 ** power)).flat();

/** A chart that follows its box's width. The axes x and y extend the defaults. */
function addChart(parent, { className = "", height, x = {}, y = {}, ...options }, columns) {
  const box = add(parent, "div", { className: `chart ${className}` });
  const axis = { stroke: "#5d6776", grid: { stroke: COLOUR.grid, width: 1 }, ticks: { show: false } };
  const fit = (_, labels) => 18 + 7 * Math.max(4, ...(labels ?? []).map((label) => String(label).length));
  const chart = new uPlot(
    {
      width: box.clientWidth,
      height,
      axes: [{ ...axis, size: 30, space: 70, ...x }, { ...axis, size: fit, values: (_, ticks) => ticks.map(number), ...y }],
      ...options,
      scales: { x: { time: false }, ...options.scales },
    },
    columns,
    box,
  );
  new ResizeObserver(() => chart.setSize({ width: box.clientWidth, height })).observe(box);
  return chart;
}
