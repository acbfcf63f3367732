"""Lets `python -m neuroglue_train` stand for the command."""

import sys

from .cli import main

sys.exit(main())
