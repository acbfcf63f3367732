"""Formulas to train on: generated families, and unrollings of circuits."""
