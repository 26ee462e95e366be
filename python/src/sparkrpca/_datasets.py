"""Generated data to try things on."""

import os
from pathlib import Path

from pyspark.sql import SparkSession

from sparkrpca._session import java_class, through_connect


def render_street(folder: str | os.PathLike[str], frames: int = 300, seed: int = 1) -> str:
    """Renders the demo's street at 320 x 240, and returns the path of the video.

    The video is ``street.mp4`` in the folder, and its exact masks are in ``groundtruth/`` beside
    it. Spark must be running.
    """
    if through_connect():
        raise RuntimeError(
            "render_street does not run through Spark Connect; "
            "run `rpca demo` and give the server its scene/street.mp4"
        )
    scene = java_class("sparkrpca.datasets.RenderedScene")(320, 240, seed)
    hadoop = SparkSession.active().sparkContext._jsc.hadoopConfiguration()
    root = Path(folder).resolve()
    video = (root / "street.mp4").as_posix()
    storage = java_class("sparkrpca.storage.Storage")(hadoop)
    truth = (root / "groundtruth").as_posix()
    java_class("sparkrpca.jobs.separate.DemoJob").render(scene, frames, storage, video, truth)
    return video
