"""`gradekit serve` as a process of its own, and a client that fills in its forms."""

import html
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import httpx
import psutil

ROOT = Path(__file__).parent.parent


def text_of(page):
    body = page.text.partition("<main>")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", body)).split())


def parts(field, files):
    """`files` are paths, or a mapping of names to contents."""
    named = files if isinstance(files, dict) else {path.name: path.read_bytes() for path in files}
    return [(field, (name, content)) for name, content in named.items()]


class Served:
    def __init__(self, process):
        self.process = process
        self.address = process.stdout.readline().strip()
        assert self.address.startswith("http"), process.stderr.read()
        self.base = re.match(r"http://[^/]+", self.address)[0]
        self.client = self.stranger()
        self.get, self.post = self.client.get, self.client.post
        self.get(self.address)

    def stranger(self):
        """A client that has not been given the key."""
        return httpx.Client(base_url=self.base, timeout=120, trust_env=False)

    @property
    def processes(self):
        own = psutil.Process(self.process.pid)
        return [own, *own.children(recursive=True)]

    def kill(self):
        with suppress(psutil.NoSuchProcess):
            for process in self.processes:
                process.kill()
        self.process.wait()

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(30), self.process.stderr.read()

    def check(self, files, **fields):
        headers = {"accept": "application/json"}
        return self.post("/check", files=parts("file", files), data=fields, headers=headers)

    def wait(self):
        deadline = time.monotonic() + 240
        while self.get("/progress").json()["running"]:
            assert time.monotonic() < deadline
            time.sleep(0.05)

    def drop(self, works=(), roster=(), course_file=(), **fields):
        files = [
            *parts("works", works),
            *parts("roster", roster),
            *parts("course_file", course_file),
        ]
        answer = self.post("/works", files=files + [(k, (None, v)) for k, v in fields.items()])
        self.wait()
        return answer

    def link(self, text, page="/"):
        """The address of the first link on a page that starts with this text."""
        links = re.findall(r'<a href="([^"]+)">([^<]*)<', self.get(page).text)
        return next(path for path, label in links if html.unescape(label).startswith(text))

    def seen(self, path):
        return re.search(r'name="seen" value="(\w*)"', self.get(path).text)[1]

    def decide(self, name, /, **fields):
        path = self.link(name)
        return self.post(path, data={"seen": self.seen(path), **fields})


@contextmanager
def serving(*arguments, program=("-m", "gradekit"), **environment):
    command = [
        sys.executable,
        *program,
        "serve",
        "--port",
        "0",
        "--no-browser",
        *map(str, arguments),
    ]
    variables = os.environ | {"LC_ALL": "C.UTF-8", "PYTHONPATH": str(ROOT)} | environment
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, env=variables, encoding="utf-8", **pipes) as process:
        try:
            served = Served(process)
            with closing(served.client):
                yield served
        finally:
            process.terminate()
