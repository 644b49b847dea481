"""Writes student_inputs/: a made-up group that shows each feature of `gradekit grade`.

Run it as `python -m scripts.make_student_inputs` in a clone. It needs LibreOffice for xls and ods.
"""

import datetime
import json
import random
import shutil
import subprocess
import tempfile
from pathlib import Path

import gradekit
from tests.students import layouts
from tests.students.cam import laws_of, work

GROUP = "7-31"
STUDENTS = {
    "Верная Анна Петровна": "100101",
    "Градусов Борис Ильич": "100102",
    "Датская Вера Олеговна": "100103",
    "Зеркальный Глеб Юрьевич": "100104",
    "Исправин Денис Львович": "100105",
    "Копиева Елена Игоревна": "100106",
    "Неполный Захар Ильич": "000107",
    "Образцова Инна Павловна": "100108",
    "Радиусов Кирилл Олегович": "100109",
    "Сканов Лев Андреевич": "100110",
    "Тихая Мария Львовна": "100111",
}
SHARED_VARIANT = "33"


def answers_of(surname, variant=None, **habits):
    name = next(name for name in STUDENTS if name.startswith(surname))
    variant = variant or gradekit.variant(name, STUDENTS[name])["variant"]
    answers = work(variant, decimals=4, slipped_law=laws_of(variant)[1], **habits)
    return {"surname": name, "record_book": STUDENTS[name], "group": GROUP, **answers}


def with_shared_errors(answers):
    for row, error in ((4, 1.37), (9, -2.11), (13, 0.93), (27, 3.19)):
        answers["law"]["8"]["d2S"][row] += 7 * error
    return answers


def converted(sheets, extension):
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "work.xlsx")
        source.write_bytes(layouts.as_xlsx(sheets))
        command = ["soffice", "--headless", "--convert-to", extension, "--outdir", folder, source]
        subprocess.run(command, check=True, capture_output=True)
        return source.with_suffix(f".{extension}").read_bytes()


def roster():
    rows = [
        [f"Список группы {GROUP} (все имена вымышлены)"],
        [],
        ["№", "ФИО", "Зачётная книжка", "Вариант", "E-mail"],
    ]
    for number, (name, book) in enumerate(STUDENTS.items(), 1):
        variant = SHARED_VARIANT if name.startswith(("Копиева", "Образцова")) else None
        rows.append([number, name, book, variant, f"student{number}@example.org"])
    return layouts.as_xlsx({"Группа": rows})


def files():
    tidy, xlsx = layouts.tidy_sheets, layouts.as_xlsx
    dated = answers_of("Датская")
    next(iter(dated["law"].values()))["S"][7] = datetime.date(2026, 5, 4)
    partial = answers_of("Неполный")
    partial["law"] = dict(list(partial["law"].items())[:2])
    del partial["chosen_law"], partial["roller_radius"]
    mirrored = answers_of("Зеркальный", velocity_sign=-1, angle_sign=-1, offset_sign=-1, pi=3.14)
    return {
        "roster.xlsx": roster(),
        "Верная.xlsx": xlsx(
            layouts.scattered_sheets(answers_of("Верная"), random.Random(1), on_one_sheet=False)
        ),
        "Градусов.xls": converted(tidy(answers_of("Градусов", slip="degrees_for_radians")), "xls"),
        "Датская.xlsx": xlsx(tidy(dated)),
        "Зеркальный.ods": converted(tidy(mirrored), "ods"),
        "Исправин/1 черновик.xlsx": xlsx(tidy(answers_of("Исправин", slip="phase_not_squared"))),
        "Исправин/2 исправлено.xlsx": xlsx(tidy(answers_of("Исправин"))),
        "Копиева.xlsx": xlsx(tidy(with_shared_errors(answers_of("Копиева", SHARED_VARIANT)))),
        "Неполный.csv": layouts.as_csv(layouts.one_sheet(partial), "cp1251"),
        "Образцова.json": json.dumps(
            with_shared_errors(answers_of("Образцова", SHARED_VARIANT)), ensure_ascii=False
        ).encode(),
        "Радиусов.csv": layouts.as_csv(
            layouts.one_sheet(answers_of("Радиусов", slip="stale_radius"))
        ),
        "Сканов.xlsx": xlsx(tidy(answers_of("Сканов")))[:3000],
    }


def write(folder):
    contents = files()
    shutil.rmtree(folder, ignore_errors=True)
    for name, content in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


if __name__ == "__main__":
    write(Path(__file__).parent.parent / "student_inputs")
