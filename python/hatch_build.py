"""Puts the spark-submit jar into the package, building it with Maven if need be.

RPCA_JAR names a jar that is already built, such as one for another platform.
"""

import os
import re
import shutil
import subprocess
import sysconfig
import zipfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

IN_PACKAGE = "sparkrpca/spark-rpca.jar"

# A wheel's platform tag by the FFmpeg libraries in its jar.
PLATFORMS = {
    "linux-x86_64": "linux_x86_64",
    "linux-arm64": "linux_aarch64",
    "macosx-x86_64": "macosx_11_0_x86_64",
    "macosx-arm64": "macosx_11_0_arm64",
    "windows-x86_64": "win_amd64",
}


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        jar = Path(self.root, "src", IN_PACKAGE)
        if not jar.exists():  # A source distribution brings it along.
            jar = Path(os.environ.get("RPCA_JAR") or build(Path(self.root).parent))
            prefix = "" if self.target_name == "wheel" else "src/"
            if version != "editable":
                build_data["force_include"][str(jar)] = prefix + IN_PACKAGE
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform(jar)}"


def build(checkout: Path) -> Path:
    maven = shutil.which("mvn")
    if maven is None or not (checkout / "pom.xml").exists():
        raise RuntimeError("building sparkrpca needs the whole checkout, Maven and JDK 17 or later")
    command = [maven, "-B", "-q", "-Dmaven.test.skip=true", "-pl", "app", "-am", "package"]
    subprocess.run(command, cwd=checkout, check=True)
    return checkout / "app/target/spark-rpca.jar"


def platform(jar: Path) -> str:
    with zipfile.ZipFile(jar) as archive:
        folders = {name.split("/")[3] for name in archive.namelist() if name.count("/") > 3}
    own = re.sub(r"[-.]", "_", sysconfig.get_platform())
    return next((tag for name, tag in PLATFORMS.items() if name in folders), own)
