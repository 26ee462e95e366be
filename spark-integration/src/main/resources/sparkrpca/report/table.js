function addAnomalies() {
  const section = add(main, "section");
  add(section, "h2", {}, "Strongest anomalies");
  if (data.anomalies.length === 0) return addHint(section, "None was found.");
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

// A point is [row, value or null, expected, whether it is an anomaly].
function addSeries(grid, { column, points }) {
  const cell = add(grid, "div");
  add(cell, "h3", {}, column);
  const value = (_, y) => number(y);
  addChart(
    cell,
    {
      height: 170,
      x: { incrs: WHOLE_STEPS },
      series: [
        { label: "Row", value },
        { label: "Value", stroke: COLOUR.accent, value },
        { label: "Expected", stroke: COLOUR.second, points: { show: false }, value },
        { label: "Anomaly", stroke: COLOUR.alert, paths: () => null, points: { show: true, size: 8, fill: COLOUR.alert }, value },
      ],
    },
    [...[0, 1, 2].map((i) => points.map((point) => point[i])), points.map((point) => (point[3] ? point[1] : null))],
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
addNotes("Notes", data.notes);
addAnomalies();
const seriesSection = add(main, "section");
add(seriesSection, "h2", {}, "Each series against its expected value");
addHint(seriesSection, "Drag to zoom, double-click to zoom out.");
const grid = add(seriesSection, "div", { className: "series" });
data.series.forEach((series) => addSeries(grid, series));
addSingularValues();
