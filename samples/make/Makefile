# Curry and continuation-passing Prolog from one program. Editing a file that it includes
# rebuilds both, because each depfile lists what was read.

HORNPIPE ?= hornpipe
OUT ?= out

all: $(OUT)/Family.curry $(OUT)/family_cps.pl

$(OUT)/Family.curry: family.pl | $(OUT)
	$(HORNPIPE) compile $< --to curry -g 'ancestor(Who, dana)' -o $@ --depfile $@.d --deny-warnings
	@touch $@

$(OUT)/family_cps.pl: family.pl | $(OUT)
	$(HORNPIPE) compile $< --to prolog --cps -o $@ --depfile $@.d --deny-warnings
	@touch $@

$(OUT):
	mkdir -p $@

clean:
	rm -rf $(OUT)

-include $(wildcard $(OUT)/*.d)

.PHONY: all clean
