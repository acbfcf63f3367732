"""Compares IPASIR libraries under real clients. Run `python3 -m bench.incremental --help`."""
