"""HTML pages. Each is one file that needs no network."""

from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from gradekit.core.resources import TEMPLATES
from gradekit.reports import plots
from gradekit.reports.feedback import Feedback

GENERATOR = '<meta name="generator" content="gradekit">'
OVERRIDE_SLOT = "<!--override-->"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / "html"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["path"] = _path
    return environment


def _path(points: list[plots.Point], after_each: str = "") -> str:
    """SVG path data: one line through the points, or a mark at each."""
    if after_each:
        return "".join([f"M{x} {y}{after_each}" for x, y in points])
    return "M" + " ".join([f"{x} {y}" for x, y in points])


def render(template: str, **context: object) -> str:
    return _environment().get_template(template).render(context)


def feedback_page(feedback: Feedback) -> str:
    return render(
        "feedback.html", feedback=feedback, say=feedback.say, lang=feedback.lang, plots=plots
    )
