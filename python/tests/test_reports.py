"""The reports, in a real browser."""

import json
import math
import re
import shutil
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

HOSTILE = "<img src=x onerror=alert(1)><script>"
WIDTHS = [1280, 375]
DAY = 86_400
FIRST_DAY = datetime(2025, 3, 1, tzinfo=UTC).timestamp()


@pytest.fixture
def visit(browser):
    """Opens a file offline. The test fails if the page errs, alerts or asks for anything."""
    page = browser.new_context(offline=True).new_page()
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda asked: asked.url.startswith("http") and faults.append(asked.url))

    def open_at(path, width):
        page.set_viewport_size({"width": width, "height": 900})
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        return page

    yield open_at
    page.context.close()
    assert faults == []


@pytest.fixture(scope="module")
def hostile(tmp_path_factory, demo, root, run):
    """Reports of a video and a table whose names are markup."""
    folder = tmp_path_factory.mktemp("hostile")
    shutil.copy(demo / "scene/street.mp4", folder / f"{HOSTILE}.mp4")
    (folder / "<b>broken.mp4").write_text("not a video")
    shutil.copytree(demo / "scene/groundtruth", folder / "untimed")
    run(folder, root / "rpca", "separate", ".", "--out", "video", "--write", "none")
    lines = [f"note,</script>{HOSTILE},b,c,d,e"]
    for t in range(1, 301):
        row = [k * math.sin(t / 9) + 0.02 * math.sin(t * t * k) for k in range(1, 6)]
        row[0] += 5 * (t == 120)
        lines.append(f"<i>day {t}," + ",".join(map(str, row)))
    (folder / "table.csv").write_text("\n".join(lines))
    run(folder, root / "rpca", "decompose", "table.csv", "--out", "table")
    return folder


@pytest.fixture(scope="module")
def crowded(tmp_path_factory, demo):
    """The demo's page with 100,000 events: 1,000 a day from two cameras, and none on day 11."""
    page = (demo / "report.html").read_text()
    block = re.search(r'id="data">(.*?)</script>', page)
    data = json.loads(block[1])
    stream, events = data["streams"][0], data["events"]
    at = {name: i for i, name in enumerate(events["fields"])}
    model = next(row for row in events["rows"] if events["kinds"][row[at["kind"]]] == "activity")
    recorded = [[FIRST_DAY + a * DAY, FIRST_DAY + b * DAY] for a, b in [(0, 10), (11, 101)]]
    data["streams"] = [
        {**stream, "name": name, "camera": name, "recorded": recorded} for name in ["door", "yard"]
    ]
    thumbnail = events["thumbnails"][f"0/{model[at['peak']]}"]
    events["thumbnails"][f"1/{model[at['peak']]}"] = thumbnail
    events["rows"], events["total"], data["overlay"] = [], 100_000, ""
    for i in range(100_000):
        row = list(model)
        start = FIRST_DAY + 86.4 * i + (DAY if i >= 10_000 else 0)
        planted = {"stream": i % 2, "clock": round(1000 * start), "clip": 0}
        planted |= {"seconds": 60 if i % 100 == 0 else 5, "share": 0.2 if i % 250 == 0 else 0.01}
        for name, value in planted.items():
            row[at[name]] = value
        events["rows"].append(row)
    path = tmp_path_factory.mktemp("crowded") / "report.html"
    path.write_text(page.replace(block[1], json.dumps(data)))
    return path


@pytest.mark.parametrize("width", WIDTHS)
def test_an_event_has_a_thumbnail_with_its_path_and_plays_in_place(visit, demo, width):
    page = visit(demo / "report.html", width)
    card = page.locator(".card.activity").first
    expect(card).to_contain_text("2025-06-01 08:00:")
    expect(card.locator("img")).to_have_js_property("naturalWidth", 320)
    assert len(card.locator("polyline.path").first.get_attribute("points").split()) >= 4
    card.click()
    expect(page.locator(".player video")).not_to_have_js_property("currentTime", 0, timeout=30_000)
    assert "/street/clips/" in page.locator(".player video").evaluate("video => video.currentSrc")
    expect(page.locator(".player")).to_contain_text("street.mp4")
    page.get_by_role("button", name="Close").click()
    expect(page.locator(".player")).to_have_count(0)
    expect(page.locator(".heat canvas")).to_be_visible()
    expect(page.locator(".calendar")).to_have_count(0)


def test_an_event_has_its_date_after_a_reset_of_the_clock_and_its_place_in_the_overlay(visit, demo):
    page = (demo / "report.html").read_text()
    block = re.search(r'id="data">(.*?)</script>', page)[1]
    data = json.loads(block)
    events, reset = data["events"], datetime(2000, 1, 1, tzinfo=UTC).timestamp()
    data["streams"][0]["recorded"] = [[reset, reset + 60]]
    for row in events["rows"]:
        for name, value in {"clock": 1000 * (reset + 7), "clip": 0, "overlayTime": 3}.items():
            row[events["fields"].index(name)] = value
    path = demo / "reset.html"
    path.write_text(page.replace(block, json.dumps(data)))
    page = visit(path, 1280)
    path.unlink()
    card = page.locator(".card.activity").first
    expect(card).to_contain_text("2000-01-01 00:00:07")
    card.click()
    expect(page.locator(".player video")).to_have_attribute("src", re.compile("overlay.mp4#t=3,"))


def test_filters_pick_among_a_hundred_thousand_events_and_few_are_drawn(visit, crowded):
    page = visit(crowded, 1280)
    count = page.locator(".count")
    expect(count).to_have_text("100,000 events")
    assert page.evaluate("document.querySelectorAll('*').length") < 3000
    expect(page.get_by_label("50,000 events, 1 gap")).to_have_count(2)

    page.get_by_label("At least (seconds)").fill("30")
    expect(count).to_contain_text("1,000 of")
    page.get_by_label("At least (% of picture)").fill("10")
    expect(count).to_contain_text("200 of")
    page.get_by_label("Camera", exact=True).select_option(label="yard")
    expect(count).to_have_text("0 of 100,000 events")
    page.get_by_role("button", name="Show all").click()

    expect(page.get_by_label("2025-03-11: no footage")).to_be_disabled()
    page.get_by_label("2025-04-02: 1,000 events").click()
    expect(count).to_contain_text("1,000 of")
    page.get_by_label("From", exact=True).fill("2025-04-02T12:00")
    expect(count).to_contain_text("500 of")
    row = page.locator(".track canvas").first
    row.click(position={"x": row.bounding_box()["width"] / 2, "y": 10})
    expect(page.locator(".player")).to_contain_text(re.compile("2025-04-02 (17:5|18:0)"))
    row.drag_to(row, source_position={"x": 1, "y": 9}, target_position={"x": 100, "y": 9})
    expect(count).to_have_text(re.compile(r"^[45]\d of"))


@pytest.mark.parametrize("width", WIDTHS)
def test_clicking_the_timeline_shows_that_moment_side_by_side(visit, demo, width):
    page = visit(demo / "report.html", width)
    expect(page.get_by_text("F-measure")).to_be_visible()
    timeline = page.locator(".timeline .u-over")
    timeline.click(position={"x": timeline.bounding_box()["width"] * 0.2, "y": 20})
    shown = int(page.locator(".caption").inner_text().split()[1])
    assert abs(shown - 60) <= 4
    images = page.locator(".viewer img").all()
    for image in images:
        expect(image).to_have_js_property("naturalWidth", 320)
    assert len(images) == 3
    assert len({image.bounding_box()["y"] for image in images}) == 1

    page.get_by_label("Later moment").click()
    assert int(page.locator(".caption").inner_text().split()[1]) > shown
    expect(page.locator(".rank canvas")).to_be_visible()


def test_the_browser_plays_the_overlay(visit, demo):
    page = visit(demo / "report.html", 1280)
    page.get_by_role("link", name="Play the video").click()
    page.wait_for_function("document.querySelector('video')?.readyState >= 2")
    video = page.evaluate("v = document.querySelector('video'); [v.videoWidth, v.duration]")
    assert video == [320, pytest.approx(12, abs=0.1)]


@pytest.mark.parametrize("width", WIDTHS)
def test_names_of_streams_and_skipped_files_stay_text(visit, hostile, width):
    page = visit(hostile / "video/report.html", width)
    expect(page.get_by_role("heading", name=HOSTILE)).to_be_visible()
    expect(page.get_by_role("listitem")).to_contain_text("<b>broken.mp4")
    expect(page.locator(".timeline canvas")).to_have_count(2)
    page.locator(".card", has_text=HOSTILE).first.click()
    expect(page.locator(".player")).to_contain_text(f"{HOSTILE}.mp4")


@pytest.mark.parametrize("width", WIDTHS)
def test_a_table_shows_its_series_anomalies_and_singular_values(visit, hostile, width):
    page = visit(hostile / "table/report.html", width)
    strongest = page.locator(".anomalies tbody tr").first.locator("td").all_inner_texts()
    assert strongest[:2] == ["120", f"</script>{HOSTILE}"]
    assert "<i>day 120" in strongest[-1]
    expect(page.locator(".series canvas")).to_have_count(5)
    expect(page.locator(".singular canvas")).to_be_visible()
