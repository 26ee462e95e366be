"""DVR-Scan at its defaults.

motion_scan.py VIDEO...    the videos as one recording; prints each event's start and end in seconds
motion_scan.py             only starts it
"""

import re
import subprocess
import sys


def seconds(timecode: str) -> float:
    hours, minutes, rest = timecode.split(":")
    return 3600 * int(hours) + 60 * int(minutes) + float(rest)


def main(videos: list[str]) -> None:
    command = [sys.executable, "-m", "dvr_scan", "--scan-only", "--quiet"]
    command += ["--input", *videos] if videos else ["--version"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    times = [seconds(found) for found in re.findall(r"\d+:\d\d:\d\d\.\d+", printed)]
    for start, end in zip(times[::2], times[1::2], strict=True):
        print(start, end)


if __name__ == "__main__":
    main(sys.argv[1:])
