"""HTML pages. Each is one file that needs no network."""

from collections.abc import Iterator
from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from gradekit.core.resources import TEMPLATES
from gradekit.reports import plots
from gradekit.reports.feedback import Feedback, Verdict

GENERATOR = '<meta name="generator" content="gradekit">'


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
    environment.filters["svg"] = _svg
    environment.globals["plots"] = plots
    return environment


def _svg(layout: plots.Layout) -> Markup:
    """A plot's content. It holds only numbers, and a template would spend most of its time here."""
    left, right, top, bottom = (
        10 * edge for edge in (plots.LEFT, plots.RIGHT, plots.TOP, plots.BOTTOM)
    )
    paths = {
        "grid": [f"M{x} {top}V{bottom}" for x, _ in layout.x_ticks]
        + [f"M{left} {y}H{right}" for y, _ in layout.y_ticks],
        "expected": ["M" + "".join([f"{x} {y} " for x, y in run]) for run in layout.expected],
        "right": [f"M{x} {y}h0" for x, y in layout.right],
        "off": [f"M{x} {y}m-22-22l44 44m0-44l-44 44" for x, y in layout.wrong],
    }
    parts = [f'<path class="{name}" d="{"".join(steps)}"/>' for name, steps in paths.items()]
    parts += [
        f'<text text-anchor="middle" x="{x - 10}" y="{bottom + 150}">{label}</text>'
        for x, label in layout.x_ticks
    ]
    parts += [
        f'<text text-anchor="end" x="{left - 50}" y="{y + 35}">{label}</text>'
        for y, label in layout.y_ticks
    ]
    return Markup("".join(parts))


def render(template: str, /, **context: object) -> str:
    return _environment().get_template(template).render(context)


def render_in_pieces(template: str, /, **context: object) -> Iterator[str]:
    return _environment().get_template(template).generate(context)


def with_verdict(page: str, verdict: Verdict) -> str:
    """A feedback page under another verdict."""
    before, after = page.partition("<!--verdict-->")[0], page.partition("<!--/verdict-->")[2]
    return before + render("verdict.html", verdict=verdict) + after


def feedback_page(feedback: Feedback) -> str:
    return render("feedback.html", feedback=feedback, lang=feedback.lang)
