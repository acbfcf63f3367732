"""The harness's meter, under its earlier name."""

from neuroglue_train.harness.meter import CancelledError, Meter, Usage

__all__ = ["CancelledError", "Meter", "Usage"]
