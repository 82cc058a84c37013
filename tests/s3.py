"""moto's S3 server on loopback, behind a layer that can fail requests and signal a client in mid-upload."""

import json
import logging
import os
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from tests.support import free_port, listens, wait_until

BUCKET = "gears"
_UNAVAILABLE = b"<Error><Code>ServiceUnavailable</Code><Message>Please try again.</Message></Error>"
_REFUSED = b"<Error><Code>AccessDenied</Code><Message>No.</Message></Error>"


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

        `down`: every request gets a 503. `refusing`: a request with this text in its query gets a 403.
        `signal`: [pid, number, text] signals a process once, as it begins to upload an object so named.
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

    moto, faults = create_backend_app("s3"), {}

    def application(environ, respond):
        path = environ["PATH_INFO"]
        if path == "/_faults":
            faults.clear()
            faults.update(json.loads(Request(environ).get_data()))
            return Response()(environ, respond)
        refused = "refusing" in faults and faults["refusing"] in environ["QUERY_STRING"]
        if refused or faults.get("down"):
            Request(environ).get_data()
            answer = (_REFUSED, 403) if refused else (_UNAVAILABLE, 503)
            return Response(*answer, content_type="application/xml")(environ, respond)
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
