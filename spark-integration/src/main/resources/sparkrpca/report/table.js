add(document.head, "style", {}, `
.incidents .scroll { max-height: 260px; }
.incidents tbody tr { cursor: pointer; }
.incidents tbody tr:hover { background: #f4f5f7; }
.incidents tbody tr[aria-selected="true"] { background: #fbe9ed; }
.incidents button { min-width: 36px; }
.blame .scroll { max-height: 200px; max-width: 640px; margin-bottom: 12px; }
.blame h3 { margin-top: 0; }
.blamed h3 { color: var(--alert); }
.controls { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 16px; margin-bottom: 4px; }
.controls label, .controls select { font: inherit; min-width: 0; max-width: 100%; overflow-wrap: anywhere; }
.controls button { padding: 3px 10px; }
.range { color: var(--muted); font-size: 13px; }
.charts .u-legend .edge { display: none; }
.charts .u-legend th, .charts .u-legend td { padding: 2px 4px; }
`);

const BAND = "rgba(217, 138, 31, 0.22)";
const INCIDENT = "rgba(201, 42, 75, 0.09)";
const CHOSEN = "rgba(201, 42, 75, 0.18)";
/** Rows shown on each side of a chosen incident, at least. */
const CONTEXT_ROWS = 24;
/** Equal for all charts, so that their times line up. */
const AXIS_WIDTH = 64;

/** What is on show: a key, perhaps one of its incidents, and the range that all its charts share. */
const view = { key: data.keys[0], incident: null, range: null, charts: [] };

/** A place on the axis in words. Times are the table's own, so they are shown as UTC shows them. */
function place(position) {
  if (position == null) return "";
  if (view.key.axis === "ROW" || view.key.axis === "NUMBER") return String(position);
  const [day, clock] = new Date(Math.round(position * 1000)).toISOString().split("T");
  const short = clock.replace(/(:00)?\.000Z|Z/, "");
  return view.key.axis === "CLOCK" ? short : `${day} ${short}`;
}

/** Ticks name the day where it changes, and the time of day unless they are days apart. */
function timeTicks(_, ticks) {
  let lastDay = null;
  const daily = ticks.every((tick) => tick % 86400 === 0);
  return ticks.map((tick) => {
    if (view.key.axis === "CLOCK") return place(tick);
    const [day, clock] = place(tick).split(" ");
    const label = daily ? day : day === lastDay ? clock : `${clock}\n${day}`;
    lastDay = day;
    return label;
  });
}

function compact(value) {
  return Math.abs(value) >= 1e6 && Math.abs(value) < 1e15
    ? value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 5 })
    : number(value);
}

function wholeRange() {
  const positions = [view.key.scores, ...view.key.traces.map((trace) => trace.points)].map(([x]) => x ?? []);
  const ends = positions.flatMap((x) => (x.length ? [x[0], x.at(-1)] : []));
  const [from, to] = [Math.min(...ends), Math.max(...ends)];
  return from < to ? [from, to] : [from - 1, to + 1];
}

function zoom(range) {
  view.range = range ?? wholeRange();
  const [min, max] = view.range;
  view.charts.forEach((chart) => chart.setScale("x", { min, max }));
  rangeLabel.textContent = `${place(min)} to ${place(max)}`;
  zoomOut.disabled = range == null;
}

function shadeIncidents(chart) {
  const { left, top, width, height } = chart.bbox;
  const least = 3 * devicePixelRatio;
  chart.ctx.save();
  chart.ctx.beginPath();
  chart.ctx.rect(left, top, width, height);
  chart.ctx.clip();
  for (const incident of data.incidents.filter(({ series }) => series === view.key.id)) {
    const [from, to] = incident.span.map((x) => chart.valToPos(x, "x", true));
    chart.ctx.fillStyle = incident === view.incident ? CHOSEN : INCIDENT;
    chart.ctx.fillRect(from - least, top, to - from + 2 * least, height);
  }
  chart.ctx.restore();
}

/** A chart over the key's time. Dragging or double-clicking in one zooms them all. */
function addTimeChart(parent, { series, ...options }, columns) {
  const timed = view.key.axis === "DATE" || view.key.axis === "CLOCK";
  const whole = view.key.axis === "ROW" ? { incrs: WHOLE_STEPS } : {};
  const chart = addChart(
    parent,
    {
      ...options,
      x: timed ? { size: 42, space: 90, values: timeTicks } : whole,
      y: { size: AXIS_WIDTH, values: (_, ticks) => ticks.map(compact) },
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
      scales: { x: { time: timed, range: (_, min, max) => view.range ?? [min, max] } },
      series: [{ label: timed ? "Time" : view.key.axis === "ROW" ? "Row" : "At", value: (_, x) => place(x) }, ...series],
      cursor: { sync: { key: "time" }, drag: { setScale: false }, bind: { dblclick: () => () => zoom(null) } },
      hooks: { drawClear: [shadeIncidents], setSelect: [zoomToSelection] },
    },
    columns,
  );
  view.charts.push(chart);
}

function zoomToSelection(chart) {
  const { left, width } = chart.select;
  if (width > 2 && chart.cursor.event) {
    const range = [chart.posToVal(left, "x"), chart.posToVal(left + width, "x")];
    zoom(range[1] - range[0] > 10 ? range.map(Math.round) : range);
  }
  view.charts.forEach((one) => one.setSelect({ left: 0, width: 0 }, false));
}

const value = (_, y) => number(y);
const LINE = { points: { show: false }, value };
const marks = (size) => ({ stroke: COLOUR.alert, paths: () => null, points: { show: true, size, fill: COLOUR.alert }, value });
const marked = (values, flags) => values.map((y, i) => (flags[i] ? y : null));

function addScores(parent) {
  const [positions, scores, flags] = view.key.scores;
  if (!positions) return addHint(parent, "These rows are too few to be judged.");
  add(parent, "h3", {}, "Row score");
  const series = [
    { ...LINE, label: "Score", stroke: COLOUR.accent },
    { ...marks(4), label: "Flagged" },
  ];
  addTimeChart(parent, { className: "score", height: 150, series }, [positions, scores, marked(scores, flags)]);
}

function addTrace(grid, { column, increments, points }, blamed) {
  const cell = add(grid, "div", { className: blamed ? "blamed" : "" });
  add(cell, "h3", {}, increments ? `${column} (increments)` : column);
  const [positions, values, expected, lower, upper, anomalous] = points;
  const edge = { ...LINE, stroke: "transparent", class: "edge" };
  const series = [
    { ...edge, label: "Upper" },
    { ...edge, label: "Lower" },
    { ...LINE, label: "Expected", stroke: COLOUR.second },
    { label: "Value", stroke: COLOUR.accent, points: { size: 3, space: 12 }, value },
    { ...marks(6), label: "Anomaly", class: "edge" },
  ];
  addTimeChart(
    cell,
    { height: 170, series, bands: [{ series: [1, 2], fill: BAND }] },
    [positions, upper, lower, expected, values, marked(values, anomalous)],
  );
}

/** Draws the key's charts, those of the chosen incident's columns first. */
function drawCharts(range) {
  view.charts.splice(0).forEach((chart) => chart.destroy());
  chartBox.replaceChildren();
  view.range = range ?? wholeRange();
  const blamed = view.incident?.blamed.map(([column]) => column) ?? [];
  const rank = ({ column }) => (blamed.includes(column) ? blamed.indexOf(column) : blamed.length);
  addScores(chartBox);
  const grid = add(chartBox, "div", { className: "series" });
  for (const trace of [...view.key.traces].sort((a, b) => rank(a) - rank(b))) {
    addTrace(grid, trace, blamed.includes(trace.column));
  }
  if (view.key.thinned) {
    addHint(chartBox, "Long charts keep the highest and lowest of each few rows, and every row where a column is to blame for a strong incident.");
  }
  if (view.key.traces.length < view.key.columns) {
    addHint(chartBox, `${view.key.traces.length} of ${view.key.columns} columns are drawn; low_rank has them all.`);
  }
  if (keyChoice) keyChoice.selectedIndex = data.keys.indexOf(view.key);
  zoom(range);
}

/** The incident with some rows on each side, within the key's own range. */
function around({ span: [from, to] }) {
  const positions = view.key.scores[0];
  const first = Math.max(0, positions.findIndex((x) => x >= from) - CONTEXT_ROWS);
  const last = Math.min(positions.length - 1, positions.findLastIndex((x) => x <= to) + CONTEXT_ROWS);
  const [least, most] = wholeRange();
  const margin = (to - from) / 2;
  return [Math.max(least, Math.min(positions[first], from - margin)), Math.min(most, Math.max(positions[last], to + margin))];
}

const through = ([first, last]) => (first === last ? String(first) : `${first} to ${last}`);

function choose(incident) {
  const key = data.keys.find(({ id }) => id === incident?.series);
  view.incident = incident;
  view.key = key ?? view.key;
  incidentRows.forEach((row, i) => row.setAttribute("aria-selected", data.incidents[i] === incident));
  blameBox.replaceChildren();
  chartBox.hidden = incident != null && !key;
  if (incident) {
    const when = incident.times[0] ? through(incident.times) : `${incident.rows[0] === incident.rows[1] ? "row" : "rows"} ${through(incident.rows)}`;
    add(blameBox, "h3", {}, `Incident ${data.incidents.indexOf(incident) + 1}: `, incident.key && `${incident.key}, `, when);
    addTable(
      blameBox,
      ["Column to blame", "Value", "Expected", "Its median"],
      incident.blamed.map(([column, ...values]) => [column, ...values.map(number)]),
    );
    if (incident.blamed.length > 5) addHint(blameBox, `${incident.blamed.length} columns are to blame; scroll the list for the rest.`);
    if (!key) return addHint(blameBox, "This key has no charts here; run decompose on its rows alone to see them.");
  }
  drawCharts(incident ? around(incident) : null);
}

function addIncidents() {
  const section = add(main, "section", { className: "incidents" });
  add(section, "h2", {}, "Incidents");
  const more = data.incidentCount > data.incidents.length ? " These are the strongest; incidents.csv has them all." : "";
  addHint(section, data.verdict + (data.incidents.length ? " Choose one to see its columns." : "") + more);
  if (data.incidents.length === 0) return [];
  const timed = data.incidents.some(({ times }) => times[0] !== "");
  const either = (shown, ...cells) => (shown ? cells : []);
  addTable(
    section,
    ["Incident", ...either(data.keyName, data.keyName), ...either(timed, "Start", "End"), "Rows", "Score", "Columns"],
    data.incidents.map(({ key, times, rows, score, blamed }, i) => [
      Object.assign(document.createElement("button"), { textContent: i + 1, ariaLabel: `Show incident ${i + 1}` }),
      ...either(data.keyName, key),
      ...either(timed, ...times),
      through(rows),
      score.toFixed(1),
      blamed.map(([column]) => column).join(", "),
    ]),
  );
  const rows = [...section.querySelectorAll("tbody tr")];
  rows.forEach((row, i) =>
    row.addEventListener("click", () => {
      choose(data.incidents[i]);
      blameBox.scrollIntoView({ block: "nearest" });
    }),
  );
  return rows;
}

function addKeyChoice(parent) {
  if (data.keys.length < 2) return null;
  const choice = add(add(parent, "label", {}, `${data.keyName || "Piece"} `), "select");
  const repeated = (key) => data.keys.filter((other) => other.key === key.key).length > 1;
  for (const key of data.keys) {
    view.key = key;
    add(choice, "option", {}, repeated(key) ? `${key.key} from ${place(wholeRange()[0])}` : key.key);
  }
  view.key = data.keys[0];
  choice.addEventListener("change", () => {
    view.key = data.keys[choice.selectedIndex];
    choose(null);
  });
  return choice;
}

function addAnomalies() {
  const section = add(main, "section", { className: "anomalies" });
  add(section, "h2", {}, "Strongest single values");
  if (data.anomalies.length === 0) return addHint(section, "No single value stands out.");
  addHint(section, "anomalies.csv has all of them.");
  const labelled = data.anomalies.some(([, label]) => label !== "");
  addTable(
    section,
    ["Row", "Column", "Value", "Expected", "Score", ...(labelled ? ["Label"] : [])],
    data.anomalies.map(([row, label, column, value, expected, score]) => [
      String(row), column, number(value), number(expected), score?.toFixed(1) ?? "", ...(labelled ? [label] : []),
    ]),
  );
}

function addSingularValues() {
  const section = add(main, "section");
  add(section, "h2", {}, "Singular values");
  const values = data.singularValues;
  if (values.length === 0) return addHint(section, "The columns share no pattern: each is expected at its own centre.");
  addHint(section, "The strength of each pattern that the columns share.");
  addChart(
    section,
    {
      className: "singular",
      height: 170,
      x: { incrs: WHOLE_STEPS, space: 30 },
      scales: { x: { time: false, range: [0.4, values.length + 0.6] }, y: { range: (_, low, high) => [0, 1.05 * high] } },
      series: [
        { label: "Component" },
        { label: "Singular value", stroke: COLOUR.accent, fill: COLOUR.accent, points: { show: false }, paths: uPlot.paths.bars({ size: [0.6, 60] }), value: (_, y) => number(y) },
      ],
    },
    [values.map((_, i) => i + 1), values],
  );
}

add(main, "h1", {}, data.name);
addFacts(main, data.facts);
const incidentRows = addIncidents();
const chartSection = add(main, "section", { className: "charts" });
add(chartSection, "h2", {}, "Each column against what is expected");
const blameBox = add(chartSection, "div", { className: "blame" });
const controls = add(chartSection, "div", { className: "controls" });
const keyChoice = addKeyChoice(controls);
const zoomOut = add(controls, "button", { onclick: () => zoom(null) }, "Zoom out");
const rangeLabel = add(controls, "span", { className: "range" });
addHint(
  chartSection,
  "Drag to zoom all charts. The band holds the values that are no anomaly, and incidents are shaded red." +
    (data.keyCount > data.keys.length ? ` Of ${data.keyCount} keys, the ${data.keys.length} with the strongest incidents are drawn.` : ""),
);
const chartBox = add(chartSection, "div");
drawCharts(null);
addNotes("Notes", data.notes);
addAnomalies();
addSingularValues();
