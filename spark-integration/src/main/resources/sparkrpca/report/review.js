// The review page: when things happened, what they were, and each stream's background.
add(main, "h1", {}, "What happened");
addFacts(main, data.facts);
addNotes("Skipped", data.skipped);
addNotes("Notes", data.notes);
const when = add(main, "section", { id: "when" });
addFilters(when);
addCalendar(when);
AXES.forEach((axis) => addTimeline(when, axis));
addLegend(when);
addEvents(add(main, "section", { id: "events" }));
addStreams();
setFilter({});
