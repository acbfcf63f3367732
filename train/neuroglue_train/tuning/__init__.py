"""The `tune` command: a model and options for one family, trained on the solver's own cost."""
