// The review page's model: cameras, events, and the filter that picks among them.
// A camera's axis is the wall clock if it is known, else seconds from its start, else frames.
// Wall-clock seconds read, in UTC, as the camera's clock did.
const DAY = 86400;
const EPOCH_SECONDS = 1e9; // Later than this, a time is a date rather than an offset.
const KIND_NAMES = { activity: "Activity", stopped: "Stopped", scene_change: "Scene change" };

const two = (n) => String(Math.floor(n)).padStart(2, "0");
const isoOf = (seconds) => new Date(Math.floor(seconds) * 1000).toISOString().slice(0, 19);
const dateOf = (seconds) => isoOf(seconds).replace("T", " ");
const percent = (share) => `${Number((100 * share).toPrecision(2))}%`;
const picture = (type, base64) => `data:image/${type};base64,${base64}`;
const bytesOf = (base64) => Array.from(atob(base64), (letter) => letter.charCodeAt(0));
const counted = (count, thing) => `${number(count)} ${thing}${count === 1 ? "" : "s"}`;
const fileUrl = (stream, name) => `./${stream.folder.split("/").map(encodeURIComponent).join("/")}/${name}`;

function clock(seconds) {
  if (seconds > EPOCH_SECONDS) return dateOf(seconds);
  const tenths = Math.round(seconds * 10);
  const minutes = Math.floor(tenths / 600);
  const head = minutes >= 60 ? `${Math.floor(minutes / 60)}:${two(minutes % 60)}` : minutes;
  return `${head}:${two((tenths % 600) / 10)}${tenths % 10 ? "." + (tenths % 10) : ""}`;
}

function duration(seconds) {
  if (seconds < 59.5) return `${Number(seconds.toFixed(seconds < 10 ? 1 : 0))} s`;
  const whole = Math.round(seconds);
  return whole < 3600 ? `${Math.floor(whole / 60)} min ${whole % 60} s` : `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

const placeText = (axis, at) => (axis === "frames" ? `frame ${number(Math.round(at))}` : axis === "clock" ? dateOf(at) : clock(at));

/** Files of one camera share a row only if the wall clock lines them up. */
function makeCameras(events) {
  const clocked = new Set(events.filter((event) => event.clock != null).map((event) => event.stream));
  const timed = new Set(events.filter((event) => event.time != null).map((event) => event.stream));
  const cameras = new Map();
  for (const stream of data.streams) {
    const [first, last] = [stream.details?.timeline[0], stream.details?.timeline.at(-1)];
    const axis = stream.recorded.length || clocked.has(stream) ? "clock" : timed.has(stream) || last?.[1] != null ? "seconds" : "frames";
    const name = axis === "clock" ? stream.camera : stream.name;
    const key = `${axis}/${name}`;
    if (!cameras.has(key)) cameras.set(key, { name, axis, zone: stream.zone, spans: [], index: cameras.size });
    stream.row = cameras.get(key);
    const field = axis === "seconds" ? 1 : 0;
    const spans = axis === "clock" ? stream.recorded : last ? [[first[field], last[field]]] : [];
    spans.forEach((span) => stream.row.spans.push(span));
  }
  return [...cameras.values()];
}

/** In order, without the slivers between files whose names give whole seconds. */
function joinSpans(spans) {
  const joined = [];
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && from - last[1] < 1.5) last[1] = Math.max(last[1], to);
    else joined.push([from, to]);
  }
  return joined;
}

function readEvents() {
  const at = Object.fromEntries(data.events.fields.map((name, i) => [name, i]));
  return data.events.rows.map((row) => ({
    stream: data.streams[row[at.stream]],
    kind: data.events.kinds[row[at.kind]],
    time: row[at.time],
    seconds: row[at.seconds],
    clock: row[at.clock] == null ? null : row[at.clock] / 1000,
    share: row[at.share],
    firstFrame: row[at.firstFrame],
    lastFrame: row[at.lastFrame],
    start: 0,
    end: 0,
    field: (name) => row[at[name]],
  }));
}

const events = readEvents();
const cameras = makeCameras(events);
cameras.forEach((camera) => (camera.spans = joinSpans(camera.spans)));
for (const event of events) {
  const axis = event.stream.row.axis;
  event.start = axis === "frames" ? event.firstFrame : axis === "clock" ? event.clock : event.time;
  event.end = axis === "frames" ? event.lastFrame : event.start + (event.seconds ?? 0);
}
const AXES = ["clock", "seconds", "frames"].filter((axis) => cameras.some((camera) => camera.axis === axis));
const earlierFirst = (a, b) => (a.stream.row.axis === b.stream.row.axis ? 0 : AXES.indexOf(a.stream.row.axis) - AXES.indexOf(b.stream.row.axis)) || a.start - b.start;
events.sort(earlierFirst);

const NO_FILTER = { camera: null, kind: "", axis: null, from: null, to: null, seconds: 0, share: 0 };
const filter = { ...NO_FILTER };
const watchers = [];

const passesAllButTime = (event) =>
  (!filter.camera || event.stream.row === filter.camera) &&
  (!filter.kind || event.kind === filter.kind) &&
  (event.seconds == null || event.seconds >= filter.seconds) &&
  event.share >= filter.share;

const passesTime = (event) =>
  (filter.from == null && filter.to == null) ||
  (event.stream.row.axis === filter.axis &&
    event.start != null &&
    (filter.from == null || event.end >= filter.from) &&
    (filter.to == null || event.start < filter.to));

/** Changes the filter. Each watcher gets the events that pass, and those that would at any time. */
function setFilter(changes) {
  Object.assign(filter, changes);
  const anyTime = events.filter(passesAllButTime);
  const passing = anyTime.filter(passesTime);
  watchers.forEach((watch) => watch(passing, anyTime));
}
