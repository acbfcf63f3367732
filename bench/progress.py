"""The progress bar, under its earlier name."""

from neuroglue_train.progress import Progress

__all__ = ["Progress"]
