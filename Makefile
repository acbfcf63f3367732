# Builds and installs the C libraries and the command. docs/linking.md has the details.
#
#   make                  builds into BUILD
#   make install          also install-strip and uninstall; after `make` they need no cargo
#   make dist             packs an archive that needs no Rust
#   make release          builds the archives and wheels for x86-64 and aarch64 into build/dist
#
#   PREFIX, DESTDIR       where to install
#   LIBDIR                for the libraries: absolute, or relative to PREFIX
#   CARGO_FLAGS           for `cargo build`, such as --no-default-features
#   FROM                  take cargo's output from this folder, and do not run cargo

PREFIX ?= /usr/local
LIBDIR ?= lib
BUILD ?= build/release

# The scripts get paths through the environment, where spaces are safe.
export PREFIX LIBDIR DESTDIR BUILD FROM CARGO CARGO_FLAGS

.PHONY: all built install install-strip uninstall dist release
.NOTPARALLEL:

all:
	@packaging/build.sh

built:
	@packaging/build.sh --if-stale

install install-strip: built
	@packaging/install.sh $@

uninstall:
	@packaging/install.sh $@

dist: built
	@packaging/dist.sh

release:
	@packaging/release.sh
