"""Slips in a workbook's own formulas, with LibreOffice to compute them."""

import pytest

import gradekit
from tests.marks import by_id, losses
from tests.students import layouts

FIRST, LAST = 12, 54
GIVEN = [["Вариант", 30], ["H", 20], ["Φ1", 110], ["Φ2", 40], ["Φ3", 60], ["e", -7]]
GIVEN += [["R0", 42.12]]
HEADER = ["c", "φ, град", "Φ", "S, мм", "S′", "S″", "Θ, град", "R, мм"]


def law_4(slip):
    """Variant 30's cosine law, as a student builds it."""
    rows = [*map(list, GIVEN), ["Θmax", f"=MAX(MAX(G{FIRST}:G{LAST}),-MIN(G{FIRST}:G{LAST}))"]]
    rows += [["Rmax", f"=MAX(H{FIRST}:H{FIRST + 9 if slip == 'range_too_short' else LAST})"], []]
    rows.append(HEADER)
    if slip == "wrong_datum":
        rows[1][1] = 26
    for number, step in enumerate([*range(21), *range(20, -1, -1), 0]):
        r, is_rise = FIRST + number, number < 21
        stroke = f"B{2 + number}" if slip == "unanchored_reference" else "$B$2"
        angle = f"=A{r}*$B$3" if is_rise else f"=$B$3+$B$4+(1-A{r})*$B$5"
        turn = "180" if slip == "degrees_in_trig" else "PI()"
        sign = "" if is_rise else "-"
        ratio = f"(E{r}-$B$6)/(D{r}+SQRT($B$7^2-$B$6^2))"
        root = "$B$6" if slip == "formula_not_filled" and 8 < number < 15 else "SQRT($B$7^2-$B$6^2)"
        is_other = slip == "formula_differs" and not is_rise
        rows.append(
            [
                step / 20,
                360 if number == 42 else angle,
                "=RADIANS($B$3)" if is_rise else "=RADIANS($B$5)",
                f"=$B$2*(1-COS(PI()*A{r}))/2",
                f"={sign}$B$2*PI()/2*SIN(PI()*A{r})/C{r}",
                0
                if number == 42
                else f"={stroke}*PI()^2{'' if is_other else '/2'}*COS({turn}*A{r})/C{r}^2",
                f"=DEGREES({'' if slip == 'inverse_function_lost' else 'ATAN'}({ratio}))",
                f"=SQRT(D{r}^2+$B$7^2+2*D{r}*{root})",
            ]
        )
    return {"J=4": rows}


SLIPS = {
    "unanchored_reference": ("d2S", "Write $B$2"),
    "formula_not_filled": ("R", "Fill it from"),
    "degrees_in_trig": ("d2S", "COS(180*"),
    "inverse_function_lost": ("theta", "=DEGREES(("),
    "range_too_short": ("R_max", "=MAX(H12:H54)"),
    "wrong_datum": ("S", "26"),
    "formula_differs": ("d2S", "PI()^2/2"),
}


@pytest.fixture(scope="module", params=["xlsx", "ods"])
def marked(request, libreoffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("formulas")
    for slip in ("right", *SLIPS):
        (folder / f"{slip}.xlsx").write_bytes(layouts.as_xlsx(law_4(slip)))
    return {p.stem: gradekit.check(p) for p in libreoffice(list(folder.iterdir()), request.param)}


def wrong(result):
    return [c["id"] for c in result["checks"] if c["status"] in ("wrong", "partial")]


def test_the_sheet_is_right_without_a_slip(marked):
    assert wrong(marked["right"]) == []
    assert "law.4.theta" not in losses(marked["right"])


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_is_named_with_its_formula_and_charged_once(marked, slip):
    key, quoted = SLIPS[slip]
    check = by_id(marked[slip])[f"law.4.{key}"]
    assert (check["diagnosis"], wrong(marked[slip])) == (slip, [check["id"]])
    assert quoted in check["message"]
