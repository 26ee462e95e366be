// The review page's views of time: a calendar, and a row for each camera.
const CLOCK_STEPS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, ...[1, 2, 7, 14, 30, 91, 365, 3650].map((days) => days * DAY)];
const KIND_COLOURS = { activity: COLOUR.accent, stopped: COLOUR.second, scene_change: COLOUR.alert };
const AXIS_TITLES = { clock: "", seconds: "Cameras without a clock, by time from their start", frames: "Cameras without times, by frame" };
const MOST_ROWS = 100;
const MOST_MONTHS = 60;
const CALENDAR_FROM_DAYS = 3;

/** From the first to the last moment that these cameras recorded or had an event at. */
function extentOf(rows) {
  let [from, to] = [Infinity, -Infinity];
  const reach = (start, end) => ([from, to] = [Math.min(from, start), Math.max(to, end)]);
  rows.forEach((row) => row.spans.forEach(([start, end]) => reach(start, end)));
  const among = new Set(rows);
  for (const event of events) if (event.start != null && among.has(event.stream.row)) reach(event.start, event.end);
  return from > to ? [0, 1] : [from, Math.max(to, from + 1)];
}

function addCalendar(parent) {
  const rows = cameras.filter((camera) => camera.axis === "clock");
  const [firstDay, lastDay] = extentOf(rows).map((seconds) => Math.floor(seconds / DAY));
  if (rows.length === 0 || lastDay - firstDay + 1 < CALENDAR_FROM_DAYS) return;
  const recorded = new Set(events.filter((event) => event.clock != null).map((event) => Math.floor(event.start / DAY)));
  for (const [start, end] of rows.flatMap((row) => row.spans)) {
    for (let day = Math.floor(start / DAY); day * DAY < end; day++) recorded.add(day);
  }
  const calendar = add(parent, "div", { className: "calendar" });
  const buttons = new Map();
  const months = [...new Set([...recorded].sort((a, b) => a - b).map((day) => isoOf(day * DAY).slice(0, 7)))];
  for (const month of months.slice(-MOST_MONTHS)) {
    const start = new Date(`${month}-01T00:00:00Z`);
    const sheet = add(calendar, "div", { className: "month" });
    add(sheet, "b", {}, start.toLocaleDateString("en", { month: "long", year: "numeric", timeZone: "UTC" }));
    [..."MTWTFSS"].forEach((initial) => add(sheet, "small", {}, initial));
    for (let day = start / 1000 / DAY; isoOf(day * DAY).startsWith(month); day++) {
      const date = new Date(day * DAY * 1000);
      const button = add(sheet, "button", { disabled: !recorded.has(day) }, String(date.getUTCDate()));
      button.style.gridColumn = ((date.getUTCDay() + 6) % 7) + 1;
      button.onclick = () => setFilter(button.ariaPressed === "true" ? { from: null, to: null } : { axis: "clock", from: day * DAY, to: (day + 1) * DAY });
      buttons.set(day, button);
    }
  }
  watchers.push((_, anyTime) => {
    const counts = new Map();
    for (const event of anyTime) {
      const day = Math.floor(event.start / DAY);
      if (event.clock != null) counts.set(day, (counts.get(day) ?? 0) + 1);
    }
    const most = Math.max(1, ...counts.values());
    for (const [day, button] of buttons) {
      const count = counts.get(day) ?? 0;
      const depth = count && 0.15 + (0.85 * count) / most;
      button.style.background = count ? `rgb(37 99 201 / ${depth})` : "";
      button.style.color = depth > 0.6 ? "#fff" : "";
      button.title = button.ariaLabel = `${isoOf(day * DAY).slice(0, 10)}: ${button.disabled ? "no footage" : counted(count, "event")}`;
      button.ariaPressed = String(filter.axis === "clock" && filter.from === day * DAY && filter.to === (day + 1) * DAY);
    }
  });
}

function tickText(axis, at, step) {
  if (axis !== "clock") return axis === "frames" ? number(at) : clock(at);
  const iso = isoOf(at);
  return at % DAY === 0 ? iso.slice(0, 10) : iso.slice(11, step < 60 ? 19 : 16);
}

/** Draws a camera's footage and events. Events are counted by pixel, so any number is quick. */
function drawRow(canvas, row, shown, [from, to]) {
  const width = (canvas.width = Math.round(canvas.clientWidth * devicePixelRatio));
  const height = (canvas.height = Math.round(canvas.clientHeight * devicePixelRatio));
  const pen = canvas.getContext("2d");
  const pixel = (at) => Math.max(0, Math.min(width, ((at - from) / (to - from)) * width));
  pen.fillStyle = "#e3eaf6";
  const spans = row.spans.length ? row.spans : [[from, to]];
  spans.forEach(([start, end]) => end >= from && start <= to && pen.fillRect(pixel(start), 0, Math.max(1, pixel(end) - pixel(start)), height));
  const thinnest = Math.ceil(2 * devicePixelRatio);
  for (const [kind, top, share] of [["stopped", 0.8, 0.2], ["activity", 0, 0.76], ["scene_change", 0, 1]]) {
    const covered = new Uint16Array(width);
    for (const event of shown) {
      if (event.kind !== kind) continue;
      const left = Math.min(width - thinnest, Math.floor(pixel(event.start)));
      for (let x = left, right = Math.max(left + thinnest, pixel(event.end)); x < right; x++) covered[x]++;
    }
    const most = covered.reduce((a, b) => Math.max(a, b), 1);
    pen.fillStyle = KIND_COLOURS[kind];
    covered.forEach((count, x) => {
      // Where events crowd, height shows how many there are.
      const tall = height * share * (most > 3 ? 0.2 + (0.8 * count) / most : 1);
      if (count) pen.fillRect(x, height * (top + share) - tall, 1, tall);
    });
  }
}

/** A drag filters by time, and a click opens the nearest event. */
function listenOn(canvas, axis, state) {
  const timeAt = (x) => state().view[0] + (x / canvas.clientWidth) * (state().view[1] - state().view[0]);
  const band = add(canvas.parentNode, "div", { className: "band", hidden: true });
  let pressed = null;
  canvas.onpointerdown = (press) => {
    pressed = press.offsetX;
    canvas.setPointerCapture(press.pointerId);
  };
  canvas.onpointermove = (move) => {
    canvas.title = placeText(axis, timeAt(move.offsetX));
    band.hidden = pressed == null;
    if (pressed != null) Object.assign(band.style, { left: `${Math.min(pressed, move.offsetX)}px`, width: `${Math.abs(move.offsetX - pressed)}px` });
  };
  canvas.onpointercancel = () => ([pressed, band.hidden] = [null, true]);
  canvas.onpointerup = (release) => {
    if (pressed == null) return;
    const [from, to] = [timeAt(Math.min(pressed, release.offsetX)), timeAt(Math.max(pressed, release.offsetX))];
    const dragged = Math.abs(release.offsetX - pressed) > 5;
    canvas.onpointercancel();
    if (dragged) return setFilter({ axis, from: Math.floor(from), to: Math.ceil(to) });
    const distance = (event) => Math.max(event.start - from, from - event.end, 0) + (event.kind === "stopped" ? 1e-3 : 0);
    const { shown } = state();
    if (shown.length) openEvent(shown.reduce((best, event) => (distance(event) < distance(best) ? event : best)));
  };
}

function addTimeline(parent, axis) {
  const all = cameras.filter((camera) => camera.axis === axis);
  const whole = extentOf(all);
  const box = add(parent, "div");
  if (AXES.length > 1 && AXIS_TITLES[axis]) add(box, "h3", {}, AXIS_TITLES[axis]);
  const rows = add(box, "div", { className: "rows" });
  const ruler = add(add(box, "div", { className: "row" }, document.createElement("span")), "div", { className: "ruler" });
  const note = add(box, "p", { className: "hint" });
  let passing = [];
  function draw() {
    const mine = filter.axis === axis;
    const view = [(mine ? filter.from : null) ?? whole[0], (mine ? filter.to : null) ?? whole[1]];
    view[1] = Math.max(view[1], view[0] + 1);
    const wanted = all.filter((row) => !filter.camera || row === filter.camera);
    box.hidden = wanted.length === 0;
    const byRow = new Map(wanted.slice(0, MOST_ROWS).map((row) => [row, []]));
    passing.forEach((event) => event.start != null && byRow.get(event.stream.row)?.push(event));
    rows.replaceChildren();
    const drawings = [...byRow].map(([row, shown]) => {
      const line = add(rows, "div", { className: "row" });
      add(line, "span", { title: row.name }, row.name);
      const label = `${counted(shown.length, "event")}, ${counted(Math.max(0, row.spans.length - 1), "gap")}`;
      const canvas = add(add(line, "div", { className: "track" }), "canvas", { role: "img", ariaLabel: label });
      listenOn(canvas, axis, () => ({ view, shown }));
      return () => drawRow(canvas, row, shown, view);
    });
    drawings.forEach((drawing) => drawing());
    const room = ((view[1] - view[0]) * 90) / Math.max(90, ruler.clientWidth);
    const step = (axis === "frames" ? WHOLE_STEPS : CLOCK_STEPS).find((size) => size >= Math.max(room, axis === "clock" ? 1 : 0)) ?? room;
    ruler.replaceChildren();
    for (let tick = Math.ceil(view[0] / step); tick * step < view[1] - 0.8 * room; tick++) {
      add(ruler, "span", {}, tickText(axis, tick * step, step)).style.left = `${(100 * (tick * step - view[0])) / (view[1] - view[0])}%`;
    }
    const zones = [...new Set(wanted.map((row) => row.zone))];
    const zone = axis !== "clock" ? "" : zones.length === 1 && zones[0] ? ` (${zones[0] === "Z" ? "UTC" : zones[0]})` : " by the cameras' own clocks";
    const more = wanted.length > MOST_ROWS ? ` The first ${MOST_ROWS} of ${number(wanted.length)} cameras; pick one to see it.` : "";
    note.textContent = `From ${placeText(axis, view[0])} to ${placeText(axis, view[1])}${zone}.${more}`;
  }
  watchers.push((now) => {
    passing = now;
    draw();
  });
  addEventListener("resize", draw);
}

function addLegend(parent) {
  const legend = add(parent, "p", { className: "hint legend" });
  for (const [kind, name] of [...Object.entries(KIND_NAMES), ["gap", "No footage"]]) {
    add(add(legend, "span"), "i", { className: kind }).after(name);
  }
  add(legend, "span", {}, "Drag to zoom; click to open an event.");
}
