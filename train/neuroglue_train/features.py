"""The features that the `state` architecture is given. Only the solver computes them."""

from dataclasses import dataclass

from .formula import Floats

VARIABLE_FEATURES = (
    *("occurrence", "balance", "binaries", "originals", "resolvents", "span", "place"),
    *("learned", "used", "glue_count", "activity", "recency", "saved_phase", "best_phase"),
    *("assumed", "conflicts"),
)
CLAUSE_FEATURES = ("length", "learned", "glue", "used")
NAMES = f"{','.join(VARIABLE_FEATURES)};{','.join(CLAUSE_FEATURES)}"
"""As files give them."""


@dataclass(frozen=True, eq=False)
class Features:
    variables: Floats
    """A row for each variable."""
    clauses: Floats
    """A row for each clause."""
