"""The table report, in a real browser."""

import math
import random
from datetime import datetime, timedelta

import pytest
from playwright.sync_api import expect

HOSTILE = "<img src=x onerror=alert(1)></script>"
ROWS = 6_000
FAULT = 3_456
START = datetime(2025, 3, 3)
SCALES = "view.charts.map((chart) => [chart.scales.x.min, chart.scales.x.max])"


@pytest.fixture(scope="module")
def report(tmp_path_factory, root, run):
    """Two hosts by the minute, as JSON lines. The second host and its faulty column are markup."""
    folder = tmp_path_factory.mktemp("table")
    noise = random.Random(1)
    lines = []
    for minute in range(ROWS):
        for host in ["calm", HOSTILE]:
            load = 2 + math.sin(minute * math.pi / 12)
            a, b, c, d = (k * (load + noise.uniform(-0.05, 0.05)) for k in (900, 400, 20, 12))
            c += 25 * (minute == FAULT and host == HOSTILE)
            lines.append(
                f'{{"time": "{START + timedelta(minutes=minute)}", "host": "{host}",'
                f' "a": {a:.1f}, "b": {b:.1f}, "<b>cpu": {c:.2f}, "d": {d:.2f}}}'
            )
    (folder / "table.jsonl").write_text("\n".join(lines))
    run(folder, root / "rpca", "decompose", "table.jsonl", "--out", "out")
    return folder / "out/report.html"


@pytest.fixture
def page(browser, report):
    """The report, offline and in a time zone of its own. It must not err, alert or fetch."""
    context = browser.new_context(offline=True, timezone_id="America/New_York")
    opened = context.new_page()
    faults = []
    opened.on("pageerror", lambda error: faults.append(error))
    opened.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    opened.on("request", lambda asked: asked.url.startswith("http") and faults.append(asked.url))
    opened.set_viewport_size({"width": 1280, "height": 1200})
    opened.goto(report.as_uri())
    yield opened
    context.close()
    assert faults == []


def test_it_leads_with_the_incident_on_an_axis_of_the_tables_own_time(page, report):
    expect(page.locator("h2").first).to_have_text("Incidents")
    cells = page.locator(".incidents tbody tr").first.locator("td").all_inner_texts()
    assert cells[1] == HOSTILE
    assert cells[2] <= str(START + timedelta(minutes=FAULT)) <= cells[3]
    assert cells[-1].startswith("<b>cpu")
    expect(page.locator(".range")).to_have_text("2025-03-03 00:00 to 2025-03-07 03:59")
    assert report.stat().st_size < 1_000_000


@pytest.mark.parametrize("width", [1280, 375])
def test_choosing_an_incident_shows_its_key_and_its_columns_outside_their_band(page, width):
    page.set_viewport_size({"width": width, "height": 900})
    page.locator("select").select_option(label="calm")
    page.get_by_label("Show incident 1", exact=True).click()

    expect(page.locator("select")).to_have_value(HOSTILE)
    expect(page.locator(".blame tbody td").first).to_have_text("<b>cpu")
    expect(page.locator(".series .blamed h3").first).to_have_text("<b>cpu")
    low, high = page.evaluate(SCALES)[0]
    times, upper, lower, _, values, _ = page.evaluate("view.charts[1].data")
    shown = [i for i, time in enumerate(times) if low <= time <= high]
    assert len(shown) == (high - low) / 60 + 1
    outside = [times[i] for i in shown if not lower[i] <= values[i] <= upper[i]]
    assert outside == [(START - datetime(1970, 1, 1)).total_seconds() + 60 * FAULT]
    page.wait_for_function(f"document.documentElement.scrollWidth <= {width}")


def test_dragging_in_one_chart_zooms_them_all(page):
    whole = page.evaluate(SCALES)
    assert len(whole) == 5
    box = page.locator(".series .u-over").nth(1).bounding_box()
    page.mouse.move(box["x"] + box["width"] / 4, box["y"] + 20)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 20, steps=3)
    page.mouse.up()

    expect(page.get_by_role("button", name="Zoom out")).to_be_enabled()
    start, end = whole[0]
    quarter = (end - start) / 4
    wanted = pytest.approx([start + quarter, start + 2 * quarter], abs=quarter / 20)
    assert page.evaluate(SCALES) == [wanted] * 5
    page.locator(".score .u-over").dblclick()
    expect(page.get_by_role("button", name="Zoom out")).to_be_disabled()
    assert page.evaluate(SCALES) == whole


def test_choosing_a_key_draws_its_own_values(page):
    anomalies = "view.charts[3].data[5].filter((value) => value !== null).length"
    assert page.evaluate(anomalies) == 1
    page.locator("select").select_option(label="calm")
    assert page.evaluate(anomalies) == 0
