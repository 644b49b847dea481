"""A course file held against the limits that its course declares."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, ConfigDict, Field, create_model

_CONFIG = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)
_TYPES = {"number": float, "whole": int, "flag": bool, "text": str, "name": int | str}
_BOUNDS = {"least": "ge", "most": "le", "over": "gt", "under": "lt"}
_VARIANT_NAME = r"^[\w.-]{1,12}$"


def validate(changes: Mapping[str, Any], settings: Mapping[str, Any]) -> None:
    """Raises pydantic's ValidationError."""
    variants = {"names": _VARIANT_NAME, "each": {"keys": settings["data"]}}
    limits = {**settings["settable"], "variants": variants}
    # Each table's model takes milliseconds to build.
    _type_of({"keys": {key: limits[key] for key in limits if key in changes}}).model_validate(
        changes
    )


def as_list(value: object) -> object:
    """A list of one may be written without its brackets."""
    return [value] if isinstance(value, int | float) else value


def _type_of(limits: Mapping[str, Any]) -> Any:
    if "keys" in limits:
        fields: dict[str, Any] = {
            f"key{number}": (_type_of(own), Field(... if own.get("needed") else None, alias=key))
            for number, (key, own) in enumerate(limits["keys"].items())
        }
        return create_model("Table", __config__=_CONFIG, **fields)
    fewest, most = limits.get("size", (None, None))
    size = Field(min_length=fewest, max_length=most)
    if "each" in limits:
        name: Any = Annotated[str, Field(pattern=limits.get("names"))]
        each: Any = _type_of(limits["each"])
        return Annotated[dict[name, each], size]
    bounds: dict[str, Any] = {_BOUNDS[key]: limits[key] for key in _BOUNDS if key in limits}
    single: Any = Annotated[_TYPES[limits.get("type", "number")], Field(**bounds)]
    if "size" not in limits:
        return single
    if limits.get("type") == "text":
        return Annotated[str, size]
    return Annotated[list[single], size, BeforeValidator(as_list)]
