// The review page's filters, and its events as cards that play in place.
const PAGE_EVENTS = 48;
const ORDERS = {
  "Earliest first": null,
  "Latest first": (a, b) => earlierFirst(b, a),
  "Longest first": (a, b) => b.end - b.start - (a.end - a.start),
  "Largest first": (a, b) => b.share - a.share,
};
let openEvent = () => {};

function addField(parent, label, tag, properties, onChange) {
  const field = add(add(parent, "label", {}, label), tag, { ariaLabel: label, ...properties });
  field.addEventListener(tag === "select" ? "change" : "input", () => onChange(field.value));
  return field;
}

function addChoice(parent, label, options, onChange) {
  const select = addField(parent, label, "select", {}, onChange);
  options.forEach(([value, text]) => add(select, "option", { value }, text));
  return select;
}

function addFilters(parent) {
  const bar = add(parent, "div", { className: "filters" });
  const axisNow = () => filter.camera?.axis ?? ((filter.from ?? filter.to) != null ? filter.axis : AXES[0]);
  const pickCamera = (index) => {
    const camera = cameras[index] ?? null;
    setFilter(camera && camera.axis !== filter.axis ? { camera, from: null, to: null } : { camera });
  };
  const camera = addChoice(bar, "Camera", [["", "All"], ...cameras.map(({ index, name }) => [index, name])], pickCamera);
  const kind = addChoice(bar, "Kind", [["", "All"], ...Object.entries(KIND_NAMES)], (value) => setFilter({ kind: value }));
  const readTime = (text) => (text === "" ? null : axisNow() === "clock" ? Date.parse(`${text}Z`) / 1000 : Number(text));
  const times = [["from", "From"], ["to", "To"]].map(([end, label]) => [end, addField(bar, label, "input", { step: 1 }, (text) => setFilter({ axis: axisNow(), [end]: readTime(text) }))]);
  const least = { type: "number", min: 0, step: "any" };
  const seconds = addField(bar, "At least (seconds)", "input", least, (text) => setFilter({ seconds: Number(text) }));
  const share = addField(bar, "At least (% of picture)", "input", least, (text) => setFilter({ share: Number(text) / 100 }));
  const reset = add(bar, "button", {}, "Show all");
  reset.onclick = () => {
    [camera, kind, seconds, share].forEach((field) => (field.value = ""));
    setFilter(NO_FILTER);
  };
  watchers.push(() => {
    const dated = axisNow() === "clock";
    for (const [end, input] of times.filter(([, field]) => field !== document.activeElement)) {
      Object.assign(input, { type: dated ? "datetime-local" : "number", placeholder: axisNow() === "frames" ? "frame" : "seconds" });
      input.value = filter[end] == null ? "" : dated ? isoOf(filter[end]) : filter[end];
    }
    reset.disabled = Object.keys(NO_FILTER).every((key) => key === "axis" || filter[key] === NO_FILTER[key]);
  });
}

function addShape(parent, tag, attributes) {
  const shape = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  Object.entries(attributes).forEach(([name, value]) => shape.setAttribute(name, value));
  return shape;
}

const sixDigits = (n) => String(n).padStart(6, "0");
const backgroundOf = (stream) => (stream.details?.moments.length ? picture("jpeg", stream.details.moments[0].background) : fileUrl(stream, "background.png"));

/** The event at its peak, which has its boxes drawn in; over it, the paths of its things. */
function addThumbnail(parent, event) {
  const peak = event.field("peak");
  const embedded = data.events.thumbnails[`${event.field("stream")}/${peak}`];
  const src = embedded ? picture("jpeg", embedded) : peak < 0 ? backgroundOf(event.stream) : fileUrl(event.stream, `thumbnails/${sixDigits(peak)}.jpg`);
  const frame = add(parent, "span", { className: "thumbnail" });
  const image = add(frame, "img", { src, alt: "", loading: "lazy" });
  // A page that was sent on without its folder still shows where the event happened.
  image.addEventListener("error", () => (image.src = backgroundOf(event.stream)), { once: true });
  const drawing = addShape(frame, "svg", { viewBox: "0 0 255 255", preserveAspectRatio: "none" });
  const [left, top, right, bottom] = bytesOf(event.field("box"));
  if (peak < 0 && left != null) addShape(drawing, "rect", { x: left, y: top, width: right - left, height: bottom - top });
  for (const path of event.kind === "activity" ? event.field("paths").map(bytesOf) : []) {
    addShape(drawing, "polyline", { class: "shade", points: path.join(" ") });
    addShape(drawing, "polyline", { class: "path", points: path.join(" ") });
    addShape(drawing, "path", { class: "end", d: `M${path.slice(-2).join(" ")}h0` });
  }
}

const startText = (event) => (event.start == null ? placeText("frames", event.firstFrame) : placeText(event.stream.row.axis, event.start));
const lengthText = (event) => (event.seconds ? duration(event.seconds) : counted(event.lastFrame - event.firstFrame + 1, "frame"));

/** Its clip; failing that, its part of the overlay. */
function videoOf(event) {
  if (event.field("clip")) return fileUrl(event.stream, `clips/${sixDigits(event.field("number"))}.mp4`);
  const from = event.field("overlayTime");
  if (data.overlay && from != null) return `${fileUrl(event.stream, data.overlay)}#t=${from},${from + event.seconds + 1}`;
  return null;
}

function addPlayer(list, event, step) {
  const player = add(list, "div", { className: "player" });
  const src = videoOf(event);
  const screen = add(player, "div", { className: "screen" });
  if (src) {
    add(screen, "video", { src, controls: true, autoplay: true, muted: true, playsInline: true }).onerror = () => {
      screen.replaceChildren();
      addThumbnail(screen, event);
      addHint(screen, "The video could not be played. Keep this page in its output folder.");
    };
  } else {
    addThumbnail(screen, event);
  }
  const side = add(player, "div");
  const [file, fileTime] = [data.events.files[event.field("file")], event.field("fileTime")];
  const facts = [
    [KIND_NAMES[event.kind], startText(event)],
    ["Lasts", lengthText(event)],
    ["Frames", `${event.firstFrame} to ${event.lastFrame}`],
    ["Things", event.field("objects") || ""],
    ["Size", event.kind === "scene_change" ? "" : `${percent(event.share)} of the picture`],
    ["Stream", event.stream.name],
    ["File", file && file + (fileTime == null ? "" : ` at ${clock(fileTime)}`)],
  ];
  addFacts(side, facts.filter(([, value]) => value));
  const buttons = add(side, "div", { className: "stepper" });
  add(buttons, "button", { ariaLabel: "Previous event", onclick: () => step(-1) }, "\u2190");
  add(buttons, "button", { ariaLabel: "Next event", onclick: () => step(1) }, "\u2192");
  add(buttons, "button", { onclick: () => step(0) }, "Close");
  if (src) add(buttons, "a", { href: src }, "Open the video");
  return player;
}

function addEvents(section) {
  const head = add(section, "div", { className: "filters" });
  const count = add(head, "h2", { className: "count", ariaLive: "polite" });
  const order = addChoice(head, "Order", Object.keys(ORDERS).map((name) => [name, name]), () => setFilter({}));
  if (data.events.total > events.length) addHint(section, `This page has the largest ${number(events.length)} of ${number(data.events.total)} events; events.csv has all.`);
  const list = add(section, "div", { className: "events" });
  const pager = add(section, "div", { className: "stepper" });
  const back = add(pager, "button", { ariaLabel: "Previous page" }, "\u2190");
  const forth = add(pager, "button", { ariaLabel: "Next page" }, "\u2192");
  const place = add(pager, "span");
  let [listed, page] = [[], 0];

  function show(wanted, opened = null) {
    page = wanted;
    list.replaceChildren();
    const onPage = listed.slice(page * PAGE_EVENTS, (page + 1) * PAGE_EVENTS);
    for (const event of onPage) {
      const card = add(list, "button", { className: `card ${event.kind}`, ariaExpanded: String(event === opened) });
      addThumbnail(card, event);
      add(card, "b", {}, startText(event));
      add(card, "span", { className: "kind" }, KIND_NAMES[event.kind] + (event.kind === "scene_change" ? "" : `, ${lengthText(event)}`));
      if (cameras.length > 1) add(card, "span", { className: "camera" }, event.stream.row.name);
      card.onclick = () => show(page, event === opened ? null : event);
      if (event !== opened) continue;
      addPlayer(list, event, (by) => (by ? openEvent(listed[listed.indexOf(event) + by] ?? event) : show(page)));
    }
    pager.hidden = listed.length <= PAGE_EVENTS;
    back.disabled = page === 0;
    forth.disabled = (page + 1) * PAGE_EVENTS >= listed.length;
    place.textContent = `${number(page * PAGE_EVENTS + 1)} to ${number(page * PAGE_EVENTS + onPage.length)} of ${number(listed.length)}`;
    list.querySelector("[aria-expanded=true]")?.focus({ preventScroll: true });
    list.querySelector(".player")?.scrollIntoView({ block: "nearest" });
  }

  const turn = (by) => {
    show(page + by);
    section.scrollIntoView();
  };
  back.onclick = () => turn(-1);
  forth.onclick = () => turn(1);
  openEvent = (event) => show(Math.floor(listed.indexOf(event) / PAGE_EVENTS), event);
  watchers.push((passing) => {
    listed = ORDERS[order.value] ? [...passing].sort(ORDERS[order.value]) : passing;
    count.textContent = events.length === 0 ? "Nothing moved" : listed.length === events.length ? counted(events.length, "event") : `${number(listed.length)} of ${counted(events.length, "event")}`;
    show(0);
  });
}
