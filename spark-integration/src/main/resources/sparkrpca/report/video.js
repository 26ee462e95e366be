// A point is [frame, seconds or null, foreground share, rank].
const CLOCK_STEPS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 86400, 604800, 2592000];
const EPOCH_SECONDS = 1e9; // Later than this, a time is a date rather than an offset.

function clock(seconds) {
  if (seconds > EPOCH_SECONDS) return new Date(seconds * 1000).toISOString().slice(5, 19).replace("T", " ");
  const tenths = Math.round(seconds * 10);
  const two = (n) => String(Math.floor(n)).padStart(2, "0");
  const minutes = Math.floor(tenths / 600);
  const head = minutes >= 60 ? `${Math.floor(minutes / 60)}:${two(minutes % 60)}` : minutes;
  return `${head}:${two((tenths % 600) / 10)}${tenths % 10 ? "." + (tenths % 10) : ""}`;
}

const percent = (share) => `${Number((100 * share).toPrecision(2))}%`;
const picture = (type, base64) => `data:image/${type};base64,${base64}`;

/** Frame, background and mask side by side. Returns a function that shows the nearest moment. */
function addViewer(section, stream, where, onShow) {
  const moments = stream.moments;
  if (moments.length === 0) return () => {};
  const stepper = add(section, "div", { className: "stepper" });
  const earlier = add(stepper, "button", { ariaLabel: "Earlier moment" }, "\u2190");
  const later = add(stepper, "button", { ariaLabel: "Later moment" }, "\u2192");
  const caption = add(stepper, "span", { className: "caption", ariaLive: "polite" });
  const viewer = add(section, "div", { className: "viewer" });
  const images = ["Frame", "Background", "Mask"].map((name) => {
    const figure = add(viewer, "figure");
    const image = add(figure, "img", { alt: name });
    add(figure, "figcaption", {}, name);
    return image;
  });
  let shown = 0;
  function show(index) {
    shown = Math.max(0, Math.min(moments.length - 1, index));
    const { at, frame, background, mask } = moments[shown];
    [picture("jpeg", frame), picture("jpeg", background), picture("png", mask)].forEach((src, i) => (images[i].src = src));
    caption.textContent = `Frame ${at[0]}${at[1] == null ? "" : " at " + clock(at[1])}, ${percent(at[2])} foreground`;
    earlier.disabled = shown === 0;
    later.disabled = shown === moments.length - 1;
    onShow(at);
  }
  const best = (cost) => moments.reduce((a, moment, i) => (cost(moment.at) < cost(moments[a].at) ? i : a), 0);
  earlier.onclick = () => show(shown - 1);
  later.onclick = () => show(shown + 1);
  show(best((at) => -at[2]));
  return (x) => {
    show(best((at) => Math.abs(where(at) - x)));
    viewer.scrollIntoView({ block: "nearest" });
  };
}

function addEvents(section, stream, label, where, showNear) {
  add(section, "h3", {}, "Events");
  const total = stream.activity + stream.sceneChanges;
  if (total === 0) addHint(section, "Nothing moved.");
  if (total > stream.events.length) addHint(section, `The largest ${stream.events.length} of ${number(total)}; events.csv has all.`);
  const list = add(section, "div", { className: "events" });
  for (const event of stream.events) {
    const card = add(list, "button", { className: event.kind });
    const moment = stream.moments.find(({ at }) => at[0] === event.peak);
    if (moment) add(card, "img", { src: picture("jpeg", moment.frame), alt: "", loading: "lazy" });
    add(card, "span", { className: "kind" }, event.kind === "activity" ? "Activity" : "Scene change");
    const [from, to] = [label(where(event.first)), label(where(event.last))];
    add(card, "span", {}, event.kind === "activity" && from !== to ? `${from} to ${to}` : from);
    card.onclick = () => showNear(where(moment ? moment.at : event.first));
  }
}

function addStream(stream, index) {
  const section = add(main, "section", { id: `stream-${index}` });
  add(section, "h2", {}, stream.name);
  const facts = [["Frames", number(stream.frames)], ["Activity events", number(stream.activity)], ["Scene changes", number(stream.sceneChanges)]];
  if (stream.score) {
    const { f, precision, recall } = stream.score;
    facts.push(["F-measure", f.toFixed(3)], ["Precision", precision.toFixed(3)], ["Recall", recall.toFixed(3)]);
  }
  addFacts(section, facts);
  if (stream.score) addHint(section, "Against the ground truth: precision is the share of marked pixels that are right, recall the share of true ones found, and 1 is best.");
  if (data.overlay) {
    const href = `./${encodeURIComponent(stream.name)}/${data.overlay}`;
    add(add(section, "p"), "a", { href }, "Play the video with its foreground tinted");
  }

  const points = stream.timeline;
  const timed = points.every((point, i) => point[1] != null && (i === 0 || point[1] > points[i - 1][1]));
  const where = (point) => point[timed ? 1 : 0];
  const label = timed ? clock : (frame) => `frame ${number(frame)}`;
  const x = { incrs: timed ? CLOCK_STEPS : WHOLE_STEPS, space: 95, values: (_, ticks) => ticks.map(timed ? clock : number) };
  const along = { label: timed ? "Time" : "Frame", value: (_, at) => (at == null ? "" : timed ? clock(at) : number(at)) };
  let marked = null;
  function drawMarks(chart) {
    const rule = (at, colour) => {
      const left = chart.valToPos(at, "x", true);
      chart.ctx.fillStyle = colour;
      if (left >= chart.bbox.left && left <= chart.bbox.left + chart.bbox.width) {
        chart.ctx.fillRect(left - devicePixelRatio, chart.bbox.top, 2 * devicePixelRatio, chart.bbox.height);
      }
    };
    stream.events.filter((event) => event.kind !== "activity").forEach((event) => rule(where(event.first), COLOUR.alert));
    if (marked) rule(where(marked), "#1d2430");
  }

  add(section, "h3", {}, "Activity");
  const help = [
    "The share of the picture that is foreground.",
    stream.moments.length ? "Click to see the nearest stored frame." : "",
    "Drag to zoom, double-click to zoom out.",
    stream.sceneChanges ? "Red lines are scene changes." : "",
  ];
  addHint(section, help.join(" "));
  const timeline = addChart(
    section,
    {
      className: "timeline",
      height: 150,
      x,
      y: { size: 56, values: (_, ticks) => ticks.map(percent) },
      scales: { y: { range: (_, low, high) => [0, Math.max(1.05 * high, 0.01)] } },
      series: [along, { label: "Foreground", stroke: COLOUR.accent, fill: COLOUR.accent + "33", points: { show: points.length < 3 }, value: (_, share) => (share == null ? "" : percent(share)) }],
      hooks: { draw: [drawMarks] },
    },
    [points.map(where), points.map((point) => point[2])],
  );
  const showNear = addViewer(section, stream, where, (at) => {
    // The first moment is marked when the chart first draws.
    const drawn = marked !== null;
    marked = at;
    if (drawn) timeline.redraw();
  });
  timeline.over.addEventListener("click", (click) => showNear(timeline.posToVal(click.offsetX, "x")));
  addEvents(section, stream, label, where, showNear);

  add(section, "h3", {}, "Rank of the background");
  addHint(section, "How many pictures the model mixes to make the background, as the light changes.");
  addChart(
    section,
    {
      className: "rank",
      height: 110,
      x,
      y: { size: 56, incrs: WHOLE_STEPS, space: 18 },
      scales: { y: { range: (_, low, high) => [0, high + 1] } },
      series: [along, { label: "Rank", stroke: COLOUR.second, width: 2, points: { show: points.length < 3 }, paths: uPlot.paths.stepped({ align: 1 }) }],
    },
    [points.map(where), points.map((point) => point[3])],
  );
}

function addOverview() {
  const section = add(main, "section");
  add(section, "h2", {}, "Streams");
  if (data.streamCount > data.streams.length) addHint(section, `The busiest ${data.streams.length} of ${number(data.streamCount)}; summary.json and events.csv have all.`);
  const scored = data.streams.some((stream) => stream.score);
  addTable(
    section,
    ["Stream", "Frames", "Activity", "Scene changes", ...(scored ? ["F-measure"] : [])],
    data.streams.map((stream, index) => [
      add(section, "a", { href: `#stream-${index}` }, stream.name),
      ...[stream.frames, stream.activity, stream.sceneChanges].map(number),
      ...(scored ? [stream.score?.f.toFixed(3) ?? ""] : []),
    ]),
  );
}

add(main, "h1", {}, "Foreground and background");
addFacts(main, data.facts);
addNotes("Skipped", data.moreSkipped ? [...data.skipped, "summary.json names more."] : data.skipped);
if (data.streams.length > 1) addOverview();
data.streams.forEach(addStream);
