"""A plain HTTP client of the gateway."""

import http.client
import json
from urllib.parse import urlsplit

from harness import PATIENCE, ROOT, wait_until

BOUNDARY = "------0123456789"
MULTIPART = {"Content-Type": f"multipart/form-data; boundary={BOUNDARY}"}
OWN_PAGE = {"X-Ldpm-Request": "1"}


def multipart(job, *files, first="job"):
    parts = [(f'name="{first}"', job.encode())] + [(f'name="file"; filename="{name}"', data) for name, data in files]
    head = f"--{BOUNDARY}\r\nContent-Disposition: form-data; {{}}\r\n\r\n"
    return b"".join(head.format(label).encode() + data + b"\r\n" for label, data in parts) + f"--{BOUNDARY}--\r\n".encode()


def example_files(job):
    """The files of examples/ that a job names, as `multipart` takes them."""
    return [(file.name, file.read_bytes()) for file in ROOT.glob("examples/*.*") if f'"{file.name}"' in job]


def events_of(response):
    """Yields each server-sent event as a dict of its fields."""
    event = {}
    for line in response:
        name, _, value = line.decode().rstrip("\n").partition(": ")
        if name:
            event[name] = value
            continue
        if "data" in event:
            yield {**event, "data": json.loads(event["data"])}
        event = {}


class Web:
    def __init__(self, server, token=None, tls=None):
        self.server = server
        self.tls = tls
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}

    def connect(self):
        address = urlsplit(self.server.web).netloc
        if self.tls:
            return http.client.HTTPSConnection(address, timeout=PATIENCE, context=self.tls)
        return http.client.HTTPConnection(address, timeout=PATIENCE)

    def open(self, method, path, body=None, headers=None):
        """A body that is an iterator is sent chunked."""
        connection = self.connect()
        body = json.dumps(body) if isinstance(body, dict) else body
        body = body.encode() if isinstance(body, str) else body
        connection.request(method, path, body, {"Connection": "close", **self.headers, **(headers or {})})
        return connection.getresponse()

    def __call__(self, method, path, body=None, headers=None, expect=200):
        with self.open(method, path, body, headers) as response:
            content = response.read()
        assert response.status == expect, (method, path, content)
        return json.loads(content) if response.getheader("Content-Type") == "application/json" else content

    def sign_in(self, token):
        """Keeps the cookie, and returns the whole Set-Cookie header."""
        with self.open("POST", "/api/session", {"token": token}, OWN_PAGE) as response:
            assert response.status == 200
        self.headers = {"Cookie": response.getheader("Set-Cookie").partition(";")[0]}
        return response.getheader("Set-Cookie")

    def await_end(self, job):
        return wait_until(lambda: "end_time" in (now := self("GET", f"/api/jobs/{job['id']}")) and now)
