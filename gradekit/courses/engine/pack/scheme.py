"""The crank train with the forces on it, each in its positive direction."""

import math

from gradekit.eskd import dimensions, symbols
from gradekit.eskd.pen import CHAIN, THICK, THIN, Pen
from gradekit.eskd.shapes import Rect, polar

_CRANK_ANGLE = 50


def draw_scheme(pen: Pen, area: Rect, rod_ratio: float) -> None:
    ratio = min(max(rod_ratio, 0.25), 0.33)
    radius = area.height / (2.75 + 1 / ratio)
    centre = area.at(0.5, 0) + 1j * (radius + 2)
    pin, tilt = (
        centre + polar(radius, 90 - _CRANK_ANGLE),
        math.asin(ratio * math.sin(math.radians(_CRANK_ANGLE))),
    )
    down_rod = polar(1, math.degrees(tilt) - 90)
    piston, unit = pin - down_rod * radius / ratio, 0.95 * radius
    body = Rect(
        piston.real - 0.55 * radius, piston.imag - 0.3 * radius, 1.1 * radius, 0.65 * radius
    )
    pen.line([centre - 1j * (radius + 2), area.at(0.5, 1)], CHAIN)
    pen.circle(centre, radius, CHAIN)
    pen.line(body.corners, THICK, closed=True)
    symbols.guide(pen, piston - 0.5j * radius, 1.1 * radius, 0.55 * radius + 1)
    pen.line([centre, pin, piston], THICK)
    symbols.pivot(pen, centre, 5)

    def force(start: complex, length: complex, name: str, aside: complex) -> None:
        pen.line([start, start + length * (1 - 2 / abs(length))], THICK)
        dimensions.arrow(pen, start + length, length)
        pen.label(start + length + aside - 1.75j, f"${name}$", clear=True)

    force(piston + 1j * (0.35 * radius + 0.7 * unit), -0.7j * unit, "P_г + P_j", 10 + 0.55j * unit)
    force(piston, -1j * unit, "P_Σ", -5)
    force(piston, -unit * math.tan(tilt) * 1.8, "N", 4j)
    rod_force, inwards = down_rod * unit / math.cos(tilt), (centre - pin) / radius
    radial = (rod_force * inwards.conjugate()).real * inwards
    force(pin, rod_force, "P_ш", 4.5 - 1j)
    force(pin, radial, "Z", -0.55 * radial - 4j * inwards)
    force(pin, rod_force - radial, "T", 4)
    pen.line([pin + radial, pin + rod_force, pin + rod_force - radial], THIN)
    dimensions.angular(pen, centre, 0.33 * radius, 90 - _CRANK_ANGLE, 90, "φ")
    dimensions.angular(pen, piston, 2.2 * radius, -90, math.degrees(tilt) - 90, "β")
    dimensions.turning_arrow(pen, centre, radius + 4, 150, "ω", clockwise=True)
    for joint in (pin, piston):
        symbols.hinge(pen, joint)
