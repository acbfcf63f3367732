"""Lets `python3 -m bench` run the command."""

import sys

from bench.command import main

sys.exit(main())
