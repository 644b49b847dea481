"""Writes the README's pictures: `python -m scripts.make_pictures`. It needs Chromium."""

import shutil
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image
from playwright.sync_api import sync_playwright

import gradekit

ROOT = Path(__file__).parent.parent
PAGES = (9, 10, 13, 32)
HEIGHT, GAP = 760, 10


def pack_picture(folder):
    path = gradekit.pack(
        "Образцов", "765431", variant=30, group="7-31", date="2026-05-20", out=folder
    )[0]
    document = pypdfium2.PdfDocument(path.read_bytes())
    pages = [
        document[n].render(scale=2 * HEIGHT / document[n].get_height()).to_pil().reduce(2)
        for n in PAGES
    ]
    picture, left = (
        Image.new("L", (sum(page.width + GAP for page in pages) + GAP, HEIGHT + 2 * GAP), 200),
        GAP,
    )
    for page in pages:
        picture.paste(page, (left, GAP))
        left += page.width + GAP
    picture.save(ROOT / "docs/images/pack.png", optimize=True)


def group_picture(folder):
    gradekit.grade(ROOT / "student_inputs", folder, roster=ROOT / "student_inputs/roster.xlsx")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1400, "height": 1050})
        page.goto((folder / "index.html").as_uri())
        page.screenshot(path=ROOT / "docs/images/group.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        pack_picture(Path(scratch))
        group_picture(Path(scratch))
