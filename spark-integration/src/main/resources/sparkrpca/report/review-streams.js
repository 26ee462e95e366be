// The review page's part for each stream: where things moved, and how the masks came about.
// A point is [frame, seconds or null, foreground share, rank].
const OPEN_STREAMS = 6;

/** Frame, background and mask side by side. Returns a function that shows the nearest moment. */
function addViewer(section, stream, where, onShow) {
  const moments = stream.details.moments;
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

/** The heat map over the background, and beside it the places whose changes were ignored. */
function addPlaces(section, stream) {
  const [columns, rows] = data.grid;
  const { heat, ignored } = stream.details;
  const places = add(section, "div", { className: "places" });
  const addMap = (title, className, caption) => {
    const figure = add(places, "figure", { className });
    add(figure, "h3", {}, title);
    const map = add(figure, "div", { className: "map" });
    add(map, "img", { src: backgroundOf(stream), alt: "" });
    add(figure, "figcaption", {}, caption);
    return map;
  };
  if (heat) {
    const map = addMap("Where things moved", "heat", "Yellow where most passed, red where few did.");
    const pixels = bytesOf(heat).flatMap((level) => [255, (level * level) / 270, 30, level && 60 + 0.55 * level]);
    add(map, "canvas", { width: columns, height: rows }).getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(pixels), columns, rows), 0, 0);
  }
  if (ignored.length) {
    const map = addMap("What was ignored", "restless", "The blue places change all the time, as a clock does. Only a thing that travels makes an event there.");
    const cells = ignored.map((cell) => `M${(cell % columns) - 0.3} ${Math.floor(cell / columns) - 0.3}h1.6v1.6h-1.6z`);
    addShape(addShape(map, "svg", { viewBox: `0 0 ${columns} ${rows}`, preserveAspectRatio: "none" }), "path", { class: "ignored", d: cells.join("") });
  }
}

function addStream(section, stream) {
  const changes = events.filter((event) => event.stream === stream && event.kind === "scene_change");
  const facts = [["Frames", number(stream.frames)], ...data.events.kinds.map((kind, i) => [KIND_NAMES[kind], number(stream.counts[i])])];
  if (stream.score) {
    const { f, precision, recall } = stream.score;
    facts.push(["F-measure", f.toFixed(3)], ["Precision", precision.toFixed(3)], ["Recall", recall.toFixed(3)]);
  }
  addFacts(section, facts);
  if (stream.score) addHint(section, "Against the ground truth: precision is the share of marked pixels that are right, recall the share of true ones found, and 1 is best.");
  if (data.overlay) {
    const href = fileUrl(stream, data.overlay);
    add(add(section, "p"), "a", { href }, "Play the video with its foreground tinted");
  }
  addPlaces(section, stream);

  const points = stream.details.timeline;
  const timed = points.every((point, i) => point[1] != null && (i === 0 || point[1] > points[i - 1][1]));
  const where = (point) => point[timed ? 1 : 0];
  const x = { incrs: timed ? CLOCK_STEPS : WHOLE_STEPS, space: points.at(-1)?.[1] > EPOCH_SECONDS ? 140 : 95, values: (_, ticks) => ticks.map(timed ? clock : number) };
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
    changes.forEach((event) => rule(where([event.firstFrame, event.time]), COLOUR.alert));
    if (marked) rule(where(marked), "#1d2430");
  }

  add(section, "h3", {}, "Foreground");
  const help = [
    "The share of the picture that is foreground.",
    stream.details.moments.length ? "Click to see the nearest stored frame." : "",
    "Drag to zoom, double-click to zoom out.",
    changes.length ? "Red lines are scene changes." : "",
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
  const detailed = data.streams.filter((stream) => stream.details);
  if (data.streams.length > detailed.length) addHint(section, `The busiest ${detailed.length} of ${number(data.streams.length)}; summary.json has all.`);
  const scored = detailed.some((stream) => stream.score);
  addTable(
    section,
    ["Stream", "Frames", ...data.events.kinds.map((kind) => KIND_NAMES[kind]), ...(scored ? ["F-measure"] : [])],
    detailed.map((stream, index) => [
      add(section, "a", { href: `#stream-${index}`, onclick: () => void (document.querySelector(`#stream-${index} details`).open = true) }, stream.name),
      ...[stream.frames, ...stream.counts].map(number),
      ...(scored ? [stream.score?.f.toFixed(3) ?? ""] : []),
    ]),
  );
}

/** Of many streams, each is drawn only when it is opened. */
function addStreams() {
  if (data.streams.length > 1) addOverview();
  const detailed = data.streams.filter((stream) => stream.details);
  detailed.forEach((stream, index) => {
    const section = add(main, "section", { id: `stream-${index}` });
    const fold = add(section, "details", { open: detailed.length <= OPEN_STREAMS });
    add(add(fold, "summary"), "h2", {}, stream.name);
    fold.ontoggle = () => fold.open && fold.children.length === 1 && addStream(fold, stream);
    fold.ontoggle();
    watchers.push(() => (section.hidden = filter.camera != null && filter.camera !== stream.row));
  });
}
