"""What follows from the path of a roller's centre, whatever carries the roller.

Plane points are complex numbers about the centre of a cam that turns clockwise.
"""

import numpy as np

from gradekit.mechanics.arrays import Array
from gradekit.mechanics.curves import Points
from gradekit.records import entity


def on_cam(points: Points | complex, angle: Array) -> Points:
    """Reversed motion: where points of the frame lie on the cam at these cam angles in degrees."""
    return np.asarray(points * np.exp(1j * np.radians(angle)), dtype=complex)


@entity
class RollerPath:
    """The centre in the frame, with its first and second derivatives by the cam angle."""

    angle: Array
    centre: Points
    velocity: Points
    acceleration: Points
    heading: Points
    """The unit vector along which it rises."""

    @property
    def _tangent(self) -> Points:
        return self.velocity + 1j * self.centre

    @property
    def curvature_radius(self) -> Array:
        """ρ of the pitch curve, positive where convex."""
        bend = self.acceleration + 2j * self.velocity - self.centre
        with np.errstate(divide="ignore"):
            radius: Array = np.abs(self._tangent) ** 3 / (self._tangent.conjugate() * bend).imag
        return radius

    def envelope(self, roller: float) -> Points:
        """A roller's inner envelope; the outer one for a negative radius; at 0, the path."""
        return on_cam(self.centre + roller * 1j * self._tangent / np.abs(self._tangent), self.angle)

    @property
    def transfer_points(self) -> Points:
        """The S–S′ diagram: from the cam's centre, each lies at Θ to the heading."""
        return self.centre - 1j * self.velocity
