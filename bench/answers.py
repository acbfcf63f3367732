"""The harness's reading of answers, under its earlier name."""

from neuroglue_train.harness.answers import Output, model_fault, read_output

__all__ = ["Output", "model_fault", "read_output"]
