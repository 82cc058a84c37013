"""moto's S3 server on loopback, behind a layer that can fail requests and signal a client in mid-upload."""

import json
import logging
import os
import random
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from tests.support import free_port, listens, wait_until

BUCKET = "gears"
_UNAVAILABLE = b"<Error><Code>ServiceUnavailable</Code><Message>Please try again.</Message></Error>"


class Server:
    def __init__(self, port):
        self.url = f"http://127.0.0.1:{port}"
        self.environment = {
            "AWS_ENDPOINT_URL": self.url,
            "AWS_REGION": "us-east-1",
            "AWS_ACCESS_KEY_ID": "test",
            "AWS_SECRET_ACCESS_KEY": "test",
            "AWS_EC2_METADATA_DISABLED": "true",
        }

    def request(self, method, path, data=None):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        headers = {"Content-Type": "application/octet-stream"}
        with opener.open(urllib.request.Request(self.url + path, data, headers, method=method)) as answer:
            return answer.read()

    def misbehave(self, **faults):
        """Replaces the faults. Without any, the server is sound again.

        `failing`: the share of requests that get a 503. `signal`: [pid, number, text], which signals a
        process once, when it begins to upload an object whose name has the text.
        """
        self.request("POST", "/_faults", json.dumps(faults).encode())


@contextmanager
def s3_server():
    port = free_port()
    root = Path(__file__).parent.parent
    command = [sys.executable, "-m", "tests.s3", str(port)]
    process = subprocess.Popen(command, cwd=root, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        wait_until(lambda: listens(port), process=process)
        server = Server(port)
        server.request("PUT", f"/{BUCKET}")
        yield server
    finally:
        process.kill()
        process.wait()


def serve(port):
    from moto.moto_server.werkzeug_app import create_backend_app
    from werkzeug.serving import run_simple
    from werkzeug.wrappers import Request, Response

    moto, faults, rng = create_backend_app("s3"), {}, random.Random(0)

    def application(environ, respond):
        path = environ["PATH_INFO"]
        if path == "/_faults":
            faults.clear()
            faults.update(json.loads(Request(environ).get_data()))
            return Response()(environ, respond)
        if rng.random() < faults.get("failing", 0):
            Request(environ).get_data()
            return Response(_UNAVAILABLE, 503, content_type="application/xml")(environ, respond)
        if (
            "signal" in faults
            and faults["signal"][2] in path
            and environ["REQUEST_METHOD"] in ("POST", "PUT")
        ):
            os.kill(*faults.pop("signal")[:2])
            time.sleep(0.2)
        return moto(environ, respond)

    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    run_simple("127.0.0.1", port, application, threaded=True)


if __name__ == "__main__":
    serve(int(sys.argv[1]))
