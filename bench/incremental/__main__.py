"""Lets `python3 -m bench.incremental` run the command."""

import sys

from bench.incremental.command import main

sys.exit(main())
