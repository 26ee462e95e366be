"""The reports, in a real browser."""

import math
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

HOSTILE = "<img src=x onerror=alert(1)><script>"
WIDTHS = [1280, 375]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("the reports are tested in Chromium, which is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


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
    event = page.locator(".events button").first
    event.click()
    assert images[0].get_attribute("src") == event.locator("img").get_attribute("src")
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


@pytest.mark.parametrize("width", WIDTHS)
def test_a_table_shows_its_series_anomalies_and_singular_values(visit, hostile, width):
    page = visit(hostile / "table/report.html", width)
    strongest = page.locator(".anomalies tbody tr").first.locator("td").all_inner_texts()
    assert strongest[:2] == ["120", f"</script>{HOSTILE}"]
    assert "<i>day 120" in strongest[-1]
    expect(page.locator(".series canvas")).to_have_count(5)
    expect(page.locator(".singular canvas")).to_be_visible()
