# `make run` and `make test` do all their own set-up, given Rust, a C compiler and make.

# .cargo/config.toml asks for AVX and FMA. Without them, build the portable arithmetic instead.
ifeq ($(shell uname -m)$(shell grep -qsw fma /proc/cpuinfo || [ ! -e /proc/cpuinfo ] || echo -plain),x86_64-plain)
export RUSTFLAGS ?=
endif

TARGET = $(abspath $(or $(CARGO_TARGET_DIR),target))
# `make run`, the tests and the proofs share one build. `make build` and `make install` give the fast one.
SL2RED = $(TARGET)/debug/sl2red
RELEASE = $(TARGET)/release/sl2red
# The virtual environment that holds SageMath and the Python tools.
VENV ?= $(TARGET)/venv
CERTIFICATES = $(dir $(SL2RED))example-certificates.jsonl

# $(call install,PACKAGE,COMMAND,REASON) installs a Debian package.
define install
echo "$(2) is missing, and $(3). Installing the Debian package $(1) with apt-get."; \
	root=$$([ "$$(id -u)" = 0 ] || echo sudo); \
	$$root apt-get update -qq && $$root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $(1)
endef

# $(call need,COMMAND,PACKAGE,REASON) does that if the command is missing.
need = @command -v $(1) >/dev/null || { $(call install,$(2),$(1),$(3)); }

.PHONY: run test test-ignored quick build lint proofs bench install wheel python python-lint installs m4 pari sage

run: quick
	$(SL2RED) curve --minimise --input examples/curves.txt --certificate $(CERTIFICATES)
	$(SL2RED) verify $(CERTIFICATES)

test: m4
	cargo test --locked

# The tests that need outside programs, or the reference values in ../shared/cases.
test-ignored: m4 pari sage
	$(call need,coqc,coq,some examples of the manual call it)
	$(call need,pdflatex,texlive-latex-base,the LaTeX output is compiled)
	SAGE_PYTHON=$(VENV)/bin/python cargo test --locked --tests -- --ignored

quick: m4
	cargo build --locked

build: m4
	cargo build --locked --release

install: m4
	cargo install --locked --path .

lint: m4
	cargo fmt --check
	cargo check --locked
	cargo clippy --locked --all-targets -- -D warnings
	PYO3_NO_PYTHON=1 PYO3_BUILD_EXTENSION_MODULE=1 cargo clippy --locked --features python -- -D warnings
	CC=false cargo clippy --locked --no-default-features --features verifier -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps

proofs: quick
	$(call need,coqc,coq,the proofs are checked by Coq)
	$(MAKE) -j2 -C proofs/coq check SL2RED=$(SL2RED)

wheel: m4 $(VENV)/bin/maturin
	rm -rf $(TARGET)/wheels
	$(VENV)/bin/maturin build --locked --release --interpreter $(VENV)/bin/python --out $(TARGET)/wheels

python: quick wheel sage
	$(VENV)/bin/pip install -q --force-reinstall $(TARGET)/wheels/*.whl
	SL2RED=$(SL2RED) $(VENV)/bin/pytest

python-lint: $(VENV)/bin/ruff $(VENV)/bin/mypy
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy

installs: wheel
	.ci/installs

# CURVES is a file of lines `label:[[f],[h]]`; a few thousand of them make a fair measurement.
CURVES ?= examples/curves.txt
bench: build pari
	cargo bench --locked
	SL2RED=$(RELEASE) benches/versus-pari.sh $(CURVES)
	SL2RED=$(RELEASE) benches/fields-versus-pari.sh

m4:
	$(call need,m4,m4,GMP needs it to build)

sage: $(VENV)/bin/sage $(VENV)/bin/pytest

$(VENV)/bin/sage: | $(VENV)/bin/pip
	$(VENV)/bin/pip install -q --no-compile --prefer-binary passagemath-standard sympy

$(addprefix $(VENV)/bin/,maturin mypy pytest ruff): | $(VENV)/bin/pip
	$(VENV)/bin/pip install -q $(@F)

$(VENV)/bin/pip:
	@python3 -c 'import ensurepip' 2>/dev/null || { $(call install,python3-venv,pip,the Python tools need it); }
	python3 -m venv $(VENV)

pari:
	$(call need,gp,pari-gp,it is the peer in tests and benchmarks)
