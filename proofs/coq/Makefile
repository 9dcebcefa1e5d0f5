# `make` builds the development. `make check` has Coq judge the copy of it in the binary SL2RED, and its exports.

ROOT := $(abspath ../..)
SL2RED ?= $(ROOT)/target/debug/sl2red
BUILD ?= $(ROOT)/target/coq
COQC ?= coqc

SOURCES := $(filter-out Assumptions.v,$(wildcard *.v))
OBJECTS := $(SOURCES:%.v=$(BUILD)/%.vo)

.PHONY: all check clean

all: $(OBJECTS)

check:
	COQC='$(COQC)' sh check.sh '$(SL2RED)' '$(BUILD)'

clean:
	rm -rf '$(BUILD)'

$(BUILD)/%.vo: %.v
	@mkdir -p $(BUILD)
	$(COQC) -noglob -w -deprecated -Q $(BUILD) SL2Red -o $@ $<

requires = $(shell sed -n 's/^From SL2Red Require Export \(.*\)\.$$/\1/p' $(1))
$(foreach source,$(SOURCES),$(eval $(BUILD)/$(source)o: $(patsubst %,$(BUILD)/%.vo,$(call requires,$(source)))))
