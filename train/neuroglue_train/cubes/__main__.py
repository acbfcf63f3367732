"""Lets `python -m neuroglue_train.cubes` stand for the command."""

import sys

from .command import main

sys.exit(main())
