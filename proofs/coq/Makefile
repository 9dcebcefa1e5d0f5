# `make` builds the development. `make check` also has Coq judge the exports of the binary SL2RED.

ROOT := $(abspath ../..)
SL2RED ?= $(ROOT)/target/debug/sl2red
BUILD ?= $(ROOT)/target/coq
COQC ?= coqc

SOURCES := $(filter-out Assumptions.v,$(wildcard *.v))
OBJECTS := $(SOURCES:%.v=$(BUILD)/%.vo)

.PHONY: all check clean

all: $(OBJECTS)

check: all
	COQC='$(COQC)' sh check.sh '$(SL2RED)' '$(BUILD)'

clean:
	rm -rf '$(BUILD)'

$(BUILD)/%.vo: %.v
	@mkdir -p $(BUILD)
	$(COQC) -noglob -Q $(BUILD) SL2Red -o $@ $<

requires = $(shell sed -n 's/^From SL2Red Require Export \(.*\)\.$$/\1/p' $(1))
$(foreach source,$(SOURCES),$(eval $(BUILD)/$(source)o: $(patsubst %,$(BUILD)/%.vo,$(call requires,$(source)))))
