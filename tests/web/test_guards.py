"""Each guard, tried on the running command."""

import re
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

from gradekit.web.desk.site import _ROUTES
from tests.groups import snapshot, submission
from tests.servers import parts, serving, text_of

HEAD = '--b\r\nContent-Disposition: form-data; name="{}"; filename="{}"\r\n\r\n'
FORM = "multipart/form-data; boundary=b"


def unfinished_request(served, headers, body=b""):
    """The server's status line and text, while the client still has more to send."""
    address = urlsplit(served.base)
    head = f"POST /check HTTP/1.1\r\nHost: {address.netloc}\r\nContent-Type: {FORM}\r\n"
    connection = socket.create_connection((address.hostname, address.port), timeout=60)
    connection.sendall(f"{head}Accept: application/json\r\n{headers}\r\n\r\n".encode() + body)
    return connection


def answer_on(connection):
    with connection:
        answer = b""
        while not answer.endswith(b"}"):
            answer += connection.recv(4096)
    return answer.decode()


def test_without_the_key_every_route_is_refused(marked_desk):
    paths = [(re.sub("{.*}", "x", route.path), route.methods) for route in _ROUTES]
    paths += [(path, ["GET"]) for path in ("/static/desk.js", "/downloads/gradebook.xlsx", "/no")]
    with marked_desk.stranger() as stranger:
        for path, methods in paths:
            for method in methods:
                for query in ("", "?key=", "?key=ключ"):
                    assert stranger.request(method, path + query).status_code == 401, path


@pytest.mark.parametrize(
    "headers",
    [
        {"host": "other.example"},
        {"host": "other.example@127.0.0.1"},
        {"host": "192.0.2.1"},
        {"origin": "http://other.example"},
        {"origin": "http://127.0.0.1:1"},
        {"origin": "null"},
        {"sec-fetch-site": "same-site"},
    ],
)
def test_another_site_cannot_drive_the_desk_even_with_the_key(marked_desk, headers):
    path = marked_desk.link("Верная")
    form = {"seen": marked_desk.seen(path), "score": "10"}
    assert marked_desk.post(path, data=form, headers=headers).status_code == 403
    assert not (marked_desk.out / "desk/decisions.json").exists()


def test_a_form_on_another_port_is_refused_in_a_browser(marked_desk, open_page):
    page = open_page(marked_desk.address)
    form = f'<form method="post" action="{marked_desk.base}/works/mark"><button>Go</button></form>'
    page.route(
        "http://127.0.0.1:1234/", lambda route: route.fulfill(body=form, content_type="text/html")
    )
    page.goto("http://127.0.0.1:1234/")
    with page.expect_response("**/works/mark") as answer:
        page.click("button")
    assert answer.value.status == 403


def test_both_listen_on_loopback_alone(marked_desk, students):
    for served in (marked_desk, students):
        listening = [c for c in served.processes[0].net_connections() if c.status == "LISTEN"]
        assert [connection.laddr.ip for connection in listening] == ["127.0.0.1"]


def test_no_upload_lands_outside_the_folder(desk, tmp_path):
    names = ("../../../../a.json", f"{tmp_path}/b.json", "..\\..\\..\\..\\c.json", "x" * 400, "..")
    assert desk.drop(dict.fromkeys(names, submission())).status_code == 303
    assert [path.name for path in tmp_path.iterdir()] == ["out"]
    assert len([path for path in (tmp_path / "out/desk/works").rglob("*") if path.is_file()]) == 5


def test_no_route_reads_or_removes_outside_the_folder(desk, tmp_path):
    (secret := tmp_path / "secret.toml").write_text('schema = 1\nbase = "cam"\n# private')
    desk.drop({"a.json": submission("Образцов")})
    for link in ("feedback/c.html", "desk/works/1/b.json", "desk/handouts/variants-1/course.toml"):
        (tmp_path / "out" / link).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "out" / link).symlink_to(secret)
    desk.post("/works/remove", data={"drop": "../../.."})
    assert desk.drop(course=str(secret)).status_code == 400
    font = f'schema = 1\nbase = "cam"\ndrafting_font = "{secret}"'.encode()
    assert desk.drop(course_file={"course.toml": font}).status_code == 400
    for start in ("/downloads/", "/handouts/", "/static/"):
        for path in (
            "..%2Fsecret.toml",
            "%2e%2e/%2e%2e/%2e%2e/secret.toml",
            "variants-1/course.toml",
            secret,
        ):
            assert desk.get(f"{start}{path}").status_code == 404
    assert b"c.html" not in desk.get("/downloads/feedback.zip").content
    assert "is a link" in text_of(desk.get("/"))
    assert "private" not in desk.get(desk.link("b.json") + "/original").text
    assert secret.exists()


def test_a_declared_size_past_the_limit_is_refused_at_once(students):
    answer = answer_on(unfinished_request(students, f"Content-Length: {10**9}"))
    assert " 413 " in answer and "80 MB" in answer


@pytest.mark.parametrize(
    ("name", "megabytes", "limit"), [("work.xlsx", 21, "20 MB"), ("work.zip", 81, "80 MB")]
)
def test_a_stream_is_refused_as_it_passes_the_limit(students, name, megabytes, limit):
    chunk = HEAD.format("file", name).encode() + bytes(megabytes << 20)
    body = b"%x\r\n%s\r\n" % (len(chunk), chunk)
    answer = answer_on(unfinished_request(students, "Transfer-Encoding: chunked", body))
    assert " 413 " in answer and limit in answer


def test_too_many_files_and_bad_forms_are_named(students):
    many = students.check({f"{number}.csv": b"1" for number in range(201)})
    assert many.status_code == 413 and "200 files" in many.json()["error"]
    cut = (HEAD.format("file", "a.json") + "{}").encode()
    for answer, cause in (
        (students.post("/check", content=cut, headers={"content-type": FORM}), "cut off"),
        (students.post("/check", content=b"\0" * 99, headers={"content-type": FORM}), "damaged"),
        (students.post("/check", json={}), "multipart"),
        (students.post("/check", files=parts("work", {"a.json": b"{}"})), "“file”"),
        (students.post("/check", files={"variant": (None, "30")}), "Choose the files"),
    ):
        assert answer.status_code == 400 and cause in text_of(answer)


def test_a_full_queue_says_so_and_recovers():
    with serving("--students") as served:
        waiting = [unfinished_request(served, "Content-Length: 1000") for _ in range(64)]
        assert served.get("/").status_code == 200
        refused = served.check({"a.json": submission()})
        assert (refused.status_code, refused.headers["retry-after"]) == (503, "30")
        assert "Try again" in refused.json()["error"]
        for connection in waiting:
            connection.close()
        served.get("/")
        assert served.check({"a.json": submission()}).status_code == 200


def test_a_busy_port_is_a_clear_error(cli, students):
    outcome = cli("serve", "out", "--port", urlsplit(students.base).port, "--no-browser")
    assert outcome.status == 2 and "is in use" in outcome.err
    assert snapshot(".") == {}


def test_ctrl_c_while_marking_leaves_no_process_and_no_trace(desk, tmp_path):
    works = {f"{number}.json": submission("Образцов", f"{number}1") for number in range(60)}
    desk.post("/works", files=parts("works", works))
    processes = desk.processes
    status, said = desk.interrupt()
    assert status == 0 and "Traceback" not in said
    assert not list((tmp_path / "out").glob(".*"))
    assert not [each for each in processes if each.is_running() and each.status() != "zombie"]


def test_no_other_command_loads_the_server(tmp_path):
    (tmp_path / "a.json").write_bytes(submission())
    for arguments in (["--help"], ["check", "a.json"], ["grade", ".", "--out", "out"]):
        command = [sys.executable, "-X", "importtime", "-m", "gradekit", *arguments]
        loaded = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stderr
        assert not re.search(rb"gradekit\.web|starlette|uvicorn", loaded)
