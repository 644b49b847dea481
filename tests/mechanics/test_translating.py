"""Published least radii."""

import pytest

from gradekit.mechanics.laws import standard_law
from gradekit.mechanics.motion import Motion, Phases, fine_motion
from gradekit.mechanics.translating import least_prime_radius, smallest_cam


def motion(law, stroke, phases):
    return fine_motion(standard_law(law), phases, stroke)


@pytest.mark.parametrize(
    ("law", "offset", "radius"),
    [
        (7, 0, 14.0076),
        (7, 1, 15.7713),
        (7, -1, 15.7713),
        (4, 0, 10.4222),
        (4, 1, 12.1953),
        (4, -1, 12.1953),
    ],
)
def test_least_radius(law, offset, radius):
    assert least_prime_radius(motion(law, 8, Phases(90, 45, 90)), offset, 30) == pytest.approx(
        radius, abs=6e-5
    )


def test_best_offset_with_the_limit_on_the_rise_alone():
    turn = motion(4, 110, Phases(120, 30, 120))
    rise = Motion(
        *(
            column[turn.angle <= 120]
            for column in (turn.angle, turn.displacement, turn.velocity, turn.acceleration)
        )
    )
    assert smallest_cam(rise, 35) == pytest.approx((26.27, 45.79), abs=0.006)
