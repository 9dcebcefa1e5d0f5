# `make run` and `make test` do all their own set-up, given Rust, a C compiler and make.

# .cargo/config.toml asks for AVX and FMA. Without them, build the portable arithmetic instead.
ifeq ($(shell uname -m)$(shell grep -qsw fma /proc/cpuinfo || [ ! -e /proc/cpuinfo ] || echo -plain),x86_64-plain)
export RUSTFLAGS ?=
endif

SL2RED = $(abspath $(or $(CARGO_TARGET_DIR),target))/release/sl2red
CERTIFICATES = $(dir $(SL2RED))example-certificates.jsonl

# $(call need,COMMAND,PACKAGE,REASON) installs a Debian package if its command is missing.
define need
@command -v $(1) >/dev/null || { \
	echo "$(1) is missing, and $(3). Installing the Debian package $(2) with apt-get."; \
	root=$$([ "$$(id -u)" = 0 ] || echo sudo); \
	$$root apt-get update -qq && $$root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $(2); }
endef

.PHONY: run test test-ignored build lint proofs bench install m4 pari

run: build
	$(SL2RED) curve --input examples/curves.txt --certificate $(CERTIFICATES)
	$(SL2RED) verify $(CERTIFICATES)

test: m4
	cargo test --locked

# The tests that need outside programs, or the reference values in ../shared/cases.
test-ignored: m4 pari
	$(call need,coqc,coq,some examples of the manual call it)
	cargo test --locked --tests -- --ignored

build: m4
	cargo build --locked --release

install: m4
	cargo install --locked --path .

lint: m4
	cargo fmt --check
	cargo check --locked
	cargo clippy --locked --all-targets -- -D warnings
	CC=false cargo clippy --locked --no-default-features --features verifier -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps

proofs: build
	$(call need,coqc,coq,the proofs are checked by Coq)
	$(MAKE) -C proofs/coq check SL2RED=$(SL2RED)

# CURVES is a file of lines `label:[[f],[h]]`; a few thousand of them make a fair measurement.
CURVES ?= examples/curves.txt
bench: build pari
	cargo bench --locked
	SL2RED=$(SL2RED) benches/versus-pari.sh $(CURVES)

m4:
	$(call need,m4,m4,GMP needs it to build)

pari:
	$(call need,gp,pari-gp,it is the peer in tests and benchmarks)
