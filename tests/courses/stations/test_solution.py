import csv
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from gradekit.courses.registry import load_course
from tests.students.stations import DATA, RODS, VARIANTS, data_of, disc

METHOD = load_course("stations").method
with (DATA / "table-5.csv").open(encoding="utf-8") as stream:
    PRINTED = {row["drive"]: row for row in csv.DictReader(stream)}
AS_PRINTED = METHOD.workings("0").given(
    eccentric_bore=32, eccentric_ratio=27, pistons=2, booster_bore=50, booster_gain=25
)


@pytest.mark.parametrize("drive", list(PRINTED)[:5])
def test_the_five_printed_forces(drive):
    assert AS_PRINTED[f"{drive}_force"] == pytest.approx(
        float(PRINTED[drive]["force_N"]), rel=0.002
    )


@pytest.mark.parametrize("drive", list(PRINTED)[:3])
def test_the_three_printed_air_figures(drive):
    printed = PRINTED[drive]
    assert round(AS_PRINTED[f"{drive}_air"], 1) == float(printed["air_l_cycle"])
    assert AS_PRINTED[f"{drive}_flow"] == pytest.approx(
        float(printed["air_l_min_in_text"]), abs=0.1
    )


def test_variant_0_finds_the_printed_sizes(cli):
    solved = cli("solve", "--course", "stations", "--variant", "0", "--json").json
    keys = ("tandem_bore", "lever_bore", "lever_ratio", "lever_stroke", "membrane_diameter")
    assert [solved[key] for key in keys] == [100, 63, 6, 60, 200]
    assert solved["best_drive"] == "membrane"


@pytest.mark.parametrize("variant", VARIANTS)
def test_no_lever_on_the_grid_takes_less_air(variant):
    d, w = data_of(variant), METHOD.workings(variant)
    volumes = [
        (2 * disc(bore) - disc(RODS[bore])) * stroke
        for bore, ratio, stroke in product(RODS, np.arange(30, 81) / 10, range(5, 150, 5))
        if d["p_MPa"] * disc(bore) * ratio - d["spring_N"] >= d["asked"]["lever"]
        and stroke >= d["lever_idle_mm"] + ratio * d["h_mm"] - 1e-9
    ]
    assert w["lever_volume"] == pytest.approx(min(volumes))
    assert METHOD.breaches(w) == []


def with_change(text):
    Path("own.toml").write_text(f'schema = 1\nbase = "stations"\n[variants.2]\n{text}', "utf-8")
    return "--course", "own.toml", "--variant", "2"


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ("force_kN = 60", ["“force_kN” = 60", "36.9 kN"]),
        ("force_kN = [8, 9]", ["“force_kN”", "five"]),
        ("idle_bore_mm = 42", ["“idle_bore_mm”", "nearest is 40"]),
        ("p_MPa = 6", ["variants.2.p_MPa", "1.6"]),
    ],
)
def test_bad_data_are_refused_with_the_nearest_that_works(cli, change, named):
    outcome = cli("solve", *with_change(change))
    assert (outcome.status, [text in outcome.err for text in named]) == (2, [True, True])


@pytest.mark.parametrize("force", [0.5, 36.9])
def test_the_reference_scores_100_at_either_end(cli, force):
    options = with_change(f"force_kN = {force}")
    Path("own.json").write_text(cli("solve", "--json", *options).out, "utf-8")
    assert cli("check", "own.json", "--json", *options).json["score"] == 100
