"""Closed outlines as a DXF in millimetres."""

import io
import re
from collections.abc import Mapping

import ezdxf
from ezdxf.filemanagement import new

from gradekit.mechanics.curves import Points

_MILLIMETRES = 4
_COLOURS = (1, 7, 5)


def outlines_dxf(layers: Mapping[str, Points]) -> bytes:
    """Each outline on a layer of its own, about the origin."""
    # Despite its name, this is ezdxf's only way to leave out dates and random identifiers.
    options = ezdxf.options  # type: ignore[attr-defined]
    former, options.write_fixed_meta_data_for_testing = (
        options.write_fixed_meta_data_for_testing,
        True,
    )
    try:
        drawing = new("R2000", units=_MILLIMETRES)
        space = drawing.modelspace()
        for (name, points), colour in zip(layers.items(), _COLOURS, strict=False):
            drawing.layers.add(name, color=colour)
            outline = space.add_lwpolyline([], close=True, dxfattribs={"layer": name})
            # Adding points one by one takes time that grows with the square of their count.
            outline.lwpoints.set(
                [(round(p.real, 6), round(p.imag, 6), 0, 0, 0) for p in points.tolist()]
            )
        drawing.set_modelspace_vport(
            2.2 * max(float(abs(points).max()) for points in layers.values())
        )
        stream = io.StringIO()
        drawing.write(stream)
    finally:
        options.write_fixed_meta_data_for_testing = former
    return _with_sorted_classes(stream.getvalue()).encode("ascii")


def _with_sorted_classes(text: str) -> str:
    """ezdxf writes them in the order of a set, which differs from run to run."""

    def in_order(section: re.Match[str]) -> str:
        mark = "  0\nCLASS\n"
        return "".join(mark + entry for entry in sorted(section[0].split(mark)[1:]))

    return re.sub(r"(?s)  0\nCLASS\n.*?(?=  0\nENDSEC\n)", in_order, text, count=1)
