"""Access to the `templates` folder."""

from functools import cache
from pathlib import Path
from typing import Any

import tomli

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the folder inside the package; a checkout keeps it beside the package.
TEMPLATES = next(
    folder for folder in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if folder.is_dir()
)


@cache
def load_toml(name: str) -> dict[str, Any]:
    """A TOML file under `templates`. The result is shared: do not change it."""
    return tomli.loads((TEMPLATES / name).read_text(encoding="utf-8"))
