# Written by sl2red, which replaces this file.
#
# `make` has Coq check every file of theorems/, and fails if one rests on an axiom. It compiles library/ once.
# `make recheck` has coqchk check them again. Read claims/, the files library/Statement*.v that those import,
# and theorems/.

COQC ?= coqc
COQDEP ?= coqdep
COQCHK ?= coqchk
PATHS := -Q library SL2Red -Q claims Claims -Q proofs Proofs -Q theorems Theorems
THEOREMS := $(wildcard theorems/*.v)
SOURCES := $(wildcard library/*.v claims/*.v proofs/*.v) $(THEOREMS)
# A command of Coq can write a file, so those that are read must be the same after the proofs as before.
SUM := cat Makefile claims/*.v theorems/*.v library/Statement*.v | cksum
BEFORE := $(shell $(SUM))

.PHONY: all recheck clean
.DELETE_ON_ERROR:

all: $(THEOREMS:.v=.vo)

recheck: all
	$(COQCHK) -silent -o $(PATHS) $(THEOREMS:theorems/%.v=Theorems.%)

clean:
	rm -f .depend */*.vo */*.vok */*.vos */.*.aux theorems/*.log

theorems/%.vo: theorems/%.v
	$(COQC) -noglob $(PATHS) $< >theorems/$*.log
	@cat theorems/$*.log && test "$$(uniq theorems/$*.log)" = 'Closed under the global context'
	@test "$$($(SUM))" = '$(BEFORE)' || { echo 'A claim or a definition has changed.'; exit 1; }

%.vo: %.v
	$(COQC) -noglob -w -deprecated $(PATHS) $<

.depend: $(SOURCES)
	@$(COQDEP) $(PATHS) $(SOURCES) >$@

include .depend
