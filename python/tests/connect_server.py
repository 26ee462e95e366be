"""A Spark Connect server in a process of its own, on a free port of the loopback interface."""

import contextlib
import socket
import subprocess
import time
from pathlib import Path

import pyspark

import sparkrpca

START_SECONDS = 300


@contextlib.contextmanager
def connect_server(folder):
    """Gives the server's URL."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = free.getsockname()
    settings = {
        "spark.connect.grpc.binding.address": address[0],
        "spark.connect.grpc.binding.port": address[1],
        "spark.driver.bindAddress": address[0],
        "spark.driver.host": address[0],
        "spark.sql.shuffle.partitions": 2,
        "spark.ui.enabled": "false",
    }
    command = [
        Path(pyspark.__file__).parent / "bin/spark-submit",
        *("--master", "local[2]", "--jars", sparkrpca.jar_path()),
        *(part for key, value in settings.items() for part in ("--conf", f"{key}={value}")),
        *("--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "spark-internal"),
    ]
    log = folder / "server.log"
    with log.open("w") as file:
        server = subprocess.Popen(command, cwd=folder, stdout=file, stderr=file)
    try:
        deadline = time.monotonic() + START_SECONDS
        while not listens(address):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield f"sc://{address[0]}:{address[1]}"
    finally:
        server.terminate()
        server.wait()


def listens(address):
    with socket.socket() as client:
        return client.connect_ex(address) == 0
