"""Whole works and fragments that were made with no knowledge of gradekit."""

import pytest

import gradekit
from tests.marks import by_id, losses
from tests.students.cam import DATA

RIGHT = ["cam-4", "cam-17", "followers-1.3", "followers-5.6", "followers-6.2", "engine-manual"]


def whole(name):
    return gradekit.check(DATA / f"works/{name}.xlsx", course=name.partition("-")[0])


def fragment(name):
    (path,) = DATA.glob(f"*/fragments/{name}.*")
    return gradekit.check(path, course=path.parts[-3])


def slips(result):
    wrong = (c for c in result["checks"] if c["status"] in ("wrong", "partial"))
    return {check["id"]: check["diagnosis"] for check in wrong}


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_work_as_it_was_handed_in(name):
    result = whole(name)
    assert (result["score"], result["score_at_most"], result["needs_review"]) == (100, 100, False)
    assert slips(result) == {}


def test_a_work_by_another_textbook_at_a_coarse_step():
    result = whole("engine-textbook")
    assert (result["score"], result["needs_review"]) == (pytest.approx(90, abs=2), False)
    assert by_id(result)["excess_work"]["status"] == "wrong"


@pytest.mark.parametrize(
    ("name", "named", "quoted"),
    [
        (
            "cam-4",
            {
                "law.5.theta": "inverse_function_lost",
                "law.13.d2S": "return_uses_rise_angle",
                "law.9.rho_min": "range_too_short",
            },
            "=MIN(G55:G75)",
        ),
        (
            "cam-17",
            {
                "law.3.V": "unanchored_reference",
                "law.6.rho": "degrees_in_trig",
                "law.10.R": "formula_differs",
            },
            "Write $B$6",
        ),
        (
            "followers-6.2",
            {"theta": "unanchored_reference", "x": "degrees_in_trig", "y": "degrees_in_trig"},
            "Write $O$1",
        ),
        ("engine-manual", {"N": "degrees_in_trig", "T_mean": "range_too_short"}, "=D57*TAN(J57)"),
    ],
)
def test_each_slip_is_named_once_with_its_formula(name, named, quoted):
    result = whole(f"{name}-mistakes")
    assert slips(result) == named
    assert any(quoted in check["message"] for check in result["checks"])


@pytest.mark.parametrize(
    ("name", "variant", "score"),
    [
        ("abbreviated_headers", "17", 18),
        ("vq_aq_headers", "30", 100),
        ("base_radius_label", "30", 100),
        ("eta_mgn", "4", 5),
        ("symbol_font_private_use", "30", 100),
        ("popov_SB_VqB_aqB", "6.2", 50),
        ("plate_diameter", "5.6", 100),
        ("manual_own_symbols", "1", 29),
        ("own_rod_mass_label", "1", 13),
        ("law_label_number_first", "17", 12),
        ("zn_row_labels", "17", 24),
        ("choice_sentence", "17", 14),
        ("variant_var_dot", "17", 6),
        ("variant_number_first", "24", 6),
        ("flat_table_variant_column", "30", 17),
        ("scheme_variant_in_title", "1.3", 47.37),
        ("fine_step_split_by_phase", "24", 6),
        ("fine_step_rho", "24", 19),
        ("12steps_no_dwell", "5.6", 100),
        ("9steps", "5.6", 100),
        ("specific_forces", "1", 35),
        ("task_table_review", "4", 6),
        ("triangle_side_a", "24", 9),
        ("caption_as_ignition", "1", 6),
        ("m_is_mass_not_wiebe", "1", 6),
    ],
)
def test_whatever_a_fragment_holds_earns_its_points(name, variant, score):
    result = fragment(name)
    assert (result["variant"], result["score"], result["needs_review"]) == (variant, score, False)
    assert slips(result) == {}


def test_a_coarse_step_costs_a_tenth_of_its_tables():
    result = fragment("step30_all_right")
    assert {c["points"] / c["max_points"] for c in result["checks"] if c["max_points"]} == {0.9, 1}
    assert (result["score"], result["needs_review"]) == (94.2, False)


def test_feedback_cites_the_final_column_and_not_a_trial():
    checks = by_id(fragment("trial_column_blamed"))
    assert checks["law.5.theta"]["diagnosis"] == "inverse_function_lost"
    assert all(cell.startswith("J=5!D") for cell in checks["law.5.theta"]["cells"])
    assert "27.63" in checks["law.5.theta_max"]["message"]


def test_a_hidden_copy_does_not_beat_the_visible_sheet():
    result = fragment("hidden_right_sheet")
    assert losses(result) == {"law.4.dS": "degrees_for_radians"}
    assert "hidden sheet" in result["notes"][0]


def test_a_course_may_allow_sizing_on_the_rise_alone(tmp_path):
    (course := tmp_path / "c.toml").write_text(
        'schema = 1\nbase = "followers"\nrules.rise_alone = true'
    )
    result = gradekit.check(DATA / "followers/fragments/rise_only.csv", course=course)
    assert (by_id(result)["R0"]["points"], result["needs_review"]) == (20, False)


def test_a_cam_sized_on_the_rise_alone():
    result = fragment("rise_only")
    radius = by_id(result)["R0"]
    assert (radius["points"], radius["diagnosis"], result["needs_review"]) == (
        10,
        "rise_only",
        True,
    )
