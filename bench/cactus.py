"""The harness's plot, under its earlier name."""

from neuroglue_train.harness.cactus import cactus

__all__ = ["cactus"]
