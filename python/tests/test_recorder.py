"""Footage that FFmpeg's own program records, by the recipe in the docs."""

import csv
import json
import re
import shutil
from datetime import datetime, timezone

import pytest

pytestmark = pytest.mark.skipif(shutil.which("ffmpeg") is None, reason="ffmpeg is not on the PATH")


@pytest.fixture(scope="module")
def recorded(tmp_path_factory, root, demo, run):
    """Runs the recipe with the demo's street, played twice and fast, in place of the camera."""
    folder = tmp_path_factory.mktemp("recorder")
    recipe = re.search(
        r"^mkdir -p cameras.*?(?=^```)", (root / "docs/video.md").read_text(), re.S | re.M
    )
    assert recipe
    camera = "-rtsp_transport tcp -i rtsp://CAMERA/PATH"
    assert camera in recipe[0]
    script = (
        recipe[0]
        .replace(camera, '-nostdin -readrate 5 -stream_loop 1 -i "$1"')
        .replace(" &\n", "\n")
        .replace("./rpca stream cameras", "rpca stream cameras --once --settle 0")
    )
    run(folder, "bash", "-eu", "-c", script, "recipe", demo / "scene/street.mp4")
    return folder


def test_stream_takes_the_segments_as_one_camera(recorded):
    assert len(list((recorded / "cameras/gate").iterdir())) == 3
    masks = sorted(mask.name for mask in (recorded / "live/gate/masks").iterdir())
    assert masks == [f"{frame:06}.png" for frame in range(600)]


def test_scan_times_the_segments_and_cuts_clips_that_ffmpeg_decodes(recorded, run):
    run(recorded, "rpca", "scan", "cameras", "--out", "review")
    (recording,) = json.loads((recorded / "review/summary.json").read_text())["recordings"]
    first = min((recorded / "cameras/gate").iterdir())
    named = datetime.strptime(first.stem, "%Y%m%dT%H%M%SZ").replace(tzinfo=timezone.utc)
    assert datetime.fromisoformat(recording["start"]) == named
    with (recorded / "review/events.csv").open() as file:
        events = [event for event in csv.DictReader(file) if event["kind"] == "activity"]
    assert events
    for event in events:
        decode = ["ffmpeg", "-nostdin", "-v", "error", "-xerror", "-i", f"review/{event['clip']}"]
        frames = re.findall(r"^0,", run(recorded, *decode, "-f", "framecrc", "-"), re.M)
        before, after = int(event["first_frame"]) - 50, int(event["last_frame"]) + 51
        assert len(frames) == min(after, 600) - max(before, 0)
