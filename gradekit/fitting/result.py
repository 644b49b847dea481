"""What `fit` finds, and its JSON."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from gradekit.core.documents import SCHEMA
from gradekit.core.messages import Language, Message
from gradekit.fitting.identification import LawFit
from gradekit.fitting.measurements import Measurement
from gradekit.fitting.regression import FourierSeries, Model, PowerSeries, Statistics
from gradekit.mechanics.arrays import Array
from gradekit.mechanics.laws import ACCELERATION, DISPLACEMENT, VELOCITY, Order
from gradekit.records import record

ORDERS: Mapping[str, Order] = {"S": DISPLACEMENT, "dS": VELOCITY, "d2S": ACCELERATION}


@record
class ColumnFit:
    measurement: Measurement
    models: Mapping[str, tuple[Model, Statistics]]

    @property
    def best(self) -> str:
        """The least standard error; of exact fits, the smaller model."""
        return min(
            self.models,
            key=lambda name: (self.models[name][1].standard_error, self.models[name][0].size),
        )


@record
class FitResult:
    file: str
    columns: Sequence[ColumnFit]
    integrated: Mapping[str, Array]
    """`phi`, and S′ and S worked back from S″."""
    differences: Mapping[str, float]
    """The greatest, between those and the measured ones."""
    laws: Sequence[LawFit]
    rivals: Sequence[int]
    notes: Sequence[Message]

    def to_json(self, lang: Language) -> dict[str, Any]:
        back = {key: column.tolist() for key, column in self.integrated.items()}
        return {
            "schema": SCHEMA,
            "file": self.file,
            "columns": {
                column.measurement.quantity.key: _column(column) for column in self.columns
            },
            "integrated": {**back, "greatest_difference": dict(self.differences)} if back else None,
            "laws": [{"J": fit.law, "rms": fit.rms, **law_sizes(fit)} for fit in self.laws],
            "indistinguishable": list(self.rivals),
            "notes": [note.text(lang) for note in self.notes],
        }


def law_sizes(fit: LawFit) -> dict[str, float]:
    angles = zip(
        ("start_deg", "rise_deg", "upper_dwell_deg", "return_deg"), fit.edges, strict=False
    )
    sizes = {"stroke_mm": fit.stroke, **dict(angles)}
    return sizes if fit.turn_start is None else sizes | {"start_deg": fit.edges[0] % 360}


def coefficients(model: Model) -> dict[str, Any]:
    if isinstance(model, PowerSeries):
        return {"coefficients": model.coefficients}
    if isinstance(model, FourierSeries):
        first, *rest = model.weights.tolist()
        return {
            "period": model.period,
            "a0": first,
            "a": rest[: len(rest) // 2],
            "b": rest[len(rest) // 2 :],
        }
    return {"split": model.split, **coefficients(model.before), **coefficients(model.after)}


def _column(column: ColumnFit) -> dict[str, Any]:
    models = {
        name: {
            **coefficients(model),
            "eta": found.correlation_ratio,
            "mean_error_percent": found.mean_error,
            "standard_error": found.standard_error,
            "F": found.fisher if math.isfinite(found.fisher) else None,
            "F_critical": found.critical_fisher,
            "significant": found.fisher > found.critical_fisher,
        }
        for name, (model, found) in column.models.items()
    }
    return {"points": len(column.measurement.angle), "best": column.best, "models": models}
