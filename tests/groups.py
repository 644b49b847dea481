"""Groups of made-up students, and what `grade` wrote about them."""

import csv
import html
import io
import json
import os
import re
import zipfile
from functools import cache
from pathlib import Path

from tests.students.cam import work

EXAMPLE_GROUP = Path(__file__).parent.parent / "student_inputs"


@cache
def submission(surname="", record_book="", slip=""):
    answers = work("30", slip=slip, slipped_law=4) | {
        "surname": surname,
        "record_book": record_book,
    }
    return json.dumps(answers).encode()


def make_folder(folder, files):
    """Later files are newer."""
    for age, (name, content) in enumerate(files.items()):
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        os.utime(path, (1e9 + 60 * age,) * 2)
    return Path(folder)


def make_zip(files, compression=zipfile.ZIP_STORED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def results(out="out"):
    return json.loads(Path(out, "results.json").read_bytes())


def statuses(out="out"):
    return {file["file"]: file["status"] for file in results(out)["files"]}


def scores(out="out"):
    return [(result["student"]["surname"], result["score"]) for result in results(out)["results"]]


def csv_rows(path, delimiter=";"):
    return list(csv.DictReader(io.StringIO(Path(path).read_text("utf-8-sig")), delimiter=delimiter))


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


def gradebook(out="out"):
    """Each student's score, and whether the row is marked for review or as decided."""
    return {
        row["Student"]: (row["Score"], row["Review"]) for row in csv_rows(f"{out}/gradebook.csv")
    }


def owners(out="out"):
    return {
        file["file"]: file["student"] and file["student"]["surname"]
        for file in results(out)["files"]
    }


def signs(out="out"):
    return sorted((sign["kind"], sorted(sign["files"])) for sign in results(out)["signs"])


def feedback_of(surname, out="out"):
    (page,) = Path(out, "feedback").glob(f"{surname}*.html")
    text = re.sub(r"(?s)<style.*</style>|<[^>]+>", " ", page.read_text("utf-8"))
    return " ".join(html.unescape(text).split())
