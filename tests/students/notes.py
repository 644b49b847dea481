"""A made-up student's explanatory note, written as Word's XML with no help from gradekit."""

import io
import zipfile
from xml.sax.saxutils import escape

_WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_MAIN = "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"
_SIDES = ("top", "left", "bottom", "right", "insideH", "insideV")
HEADERS = {
    "phi": "φ, град",
    "K_A": "KA",
    "K_V": "KV",
    "K_S": "KS",
    "S": "S, мм",
    "dS": "S′, мм/рад",
    "d2S": "S″, мм/рад²",
    "theta": "Θ, град",
    "R": "R, мм",
    "psi": "ψ, град",
    "rho": "ρ, мм",
}
OLD_EQUATION = "<w:p><w:r><w:object/></w:r></w:p>"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def as_docx(parts):
    body = "".join(part if part.startswith("<w:") else paragraph(part) for part in parts)
    return zipped(
        {
            "[Content_Types].xml": f'<Types xmlns="{_PACKAGE}/content-types">'
            '<Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            f'<Override PartName="/word/document.xml" ContentType="{_MAIN}"/></Types>',
            "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}/relationships"><Relationship Id="r" '
            f'Type="{_OFFICE}/relationships/officeDocument" Target="word/document.xml"/>'
            "</Relationships>",
            "word/document.xml": f'<w:document xmlns:w="{_WORD}" xmlns:m="{_OFFICE}/math">'
            f"<w:body>{body}</w:body></w:document>",
        }
    )


def paragraph(text, size=24):
    style = f'<w:rPr><w:sz w:val="{size}"/></w:rPr>'
    return f'<w:p><w:r>{style}<w:t xml:space="preserve">{escape(text)}</w:t></w:r></w:p>'


def equation(symbol, numerator, denominator, result):
    def run(text):
        return f'<m:r><m:t xml:space="preserve">{text}</m:t></m:r>'

    fraction = f"<m:f><m:num>{run(numerator)}</m:num><m:den>{run(denominator)}</m:den></m:f>"
    return f"<w:p><m:oMath>{run(symbol + '=')}{fraction}{run('=' + result)}</m:oMath></w:p>"


def number(value, decimals=3):
    return f"{value:.{decimals}f}".replace(".", ",") if isinstance(value, float) else str(value)


def table(rows):
    """A cell given as a pair is merged over so many columns."""
    count = max(map(len, rows))

    def cell(content):
        text, span = content if isinstance(content, tuple) else (content, 1)
        style = f'<w:tcPr><w:gridSpan w:val="{span}"/></w:tcPr>'
        return f"<w:tc>{style}{paragraph(number(text), 14)}</w:tc>"

    borders = "".join(f'<w:{side} w:val="single" w:sz="4"/>' for side in _SIDES)
    grid = f'<w:gridCol w:w="{9300 // count}"/>' * count
    body = "".join(f"<w:tr>{''.join(map(cell, row))}</w:tr>" for row in rows)
    style = f"<w:tblPr><w:tblBorders>{borders}</w:tblBorders></w:tblPr>"
    return f"<w:tbl>{style}<w:tblGrid>{grid}</w:tblGrid>{body}</w:tbl>"


def _rows(answers, keys):
    return [["i", *(HEADERS[key] for key in keys)]], [
        [row + 1, *(answers[key][row] for key in keys)] for row in range(43)
    ]


def continued(answers, keys):
    header, body = _rows(answers, keys)
    numbers = [list(range(1, len(keys) + 2))]
    merged = [["", ("Результаты расчёта", len(keys))]]
    first = table(merged + header + numbers + body[:41])
    return [first, "Продолжение таблицы", table(numbers + body[41:])]


def with_captions(answers, keys):
    """Each stroke stands under a row that is merged across the table."""
    header, body = _rows(answers, keys)
    rise, fall = ([(name, len(keys) + 1)] for name in ("Подъём", "Опускание"))
    return [table([*header, rise, *body[:21], fall, *body[21:]])]


def in_halves(answers, keys):
    (header,), body = _rows(answers, keys)
    body.append(["–"] * len(header))
    return [table([header * 2, *(a + b for a, b in zip(body[:22], body[22:], strict=True))])]


def across(answers, keys):
    (header,), body = _rows(answers, keys)
    pieces = [table(list(zip(header, *body[at : at + 10], strict=True))) for at in range(0, 43, 10)]
    return [part for piece in pieces for part in ("Продолжение таблицы", piece)][1:]


def note(work, tabulated=continued):
    parts = ["Пояснительная записка", f"Вариант {work['variant']}"]
    for chapter, (law, answers) in enumerate(work["law"].items(), 1):
        said = {k: number(float(v), 2) for k, v in answers.items() if not isinstance(v, list)}
        parts.append(f"{chapter} Закон J = {law}")
        keys = [key for key in HEADERS if key in answers]
        for index, group in enumerate(filter(None, (keys[:4], keys[4:8], keys[8:]))):
            parts += [f"Таблица {chapter}.{index + 1} – Результаты", *tabulated(answers, group)]
        parts += [
            f"Смещение после округления составило {said['e']} мм. Принимаем R0 = {said['R0']} мм, "
            f"при этом наибольший угол давления оказался равным {said['theta_max']}°.",
            f"η = 1 – 0,3·tg {said['theta_max']}° = {number(answers['efficiency'], 4)}",
        ]
        if "rho_min" in answers:
            parts += [
                equation("ρmin", "3,1·3,2·6,3", "4·0,5", f"{said['rho_min']} мм"),
                f"Ролик не должен быть больше 0,7ρmin = {number(0.7 * answers['rho_min'], 1)} мм.",
            ]
    other = next(law for law in work["law"] if int(law) != work["chosen_law"])
    return [
        *parts,
        f"Закон {other} проще, но ближе к заданию закон {work['chosen_law']}, который и принят.",
        f"Беру стандартный ролик радиусом {number(float(work['roller_radius']), 1)} мм.",
    ]


def printout(work, separator):
    lines = [f"Вариант {work['variant']}"]
    for law, answers in work["law"].items():
        (header,), body = _rows(answers, [key for key in HEADERS if key in answers])
        lines += ["", f"Закон {law}", "-" * 60]
        lines.append(separator.join(f"{name.split(',')[0]:>11}" for name in header))
        lines += [separator.join(f"{value:11.4f}" for value in row) for row in body]
        lines += [f"{k} = {v:.4f}" for k, v in answers.items() if not isinstance(v, list)]
    ending = [f"Выбран закон {work['chosen_law']}", f"Радиус ролика = {work['roller_radius']}"]
    return "\n".join([*lines, *ending])
