# Targets for trying, testing and packaging reheat; docs/internals/development.md describes them.
# None needs PGXS when make starts, so that those which install packages work on a bare machine.

export PG_CONFIG

SUITES = unit regress tap docs-test server
.PHONY: test test-long lint fuzz $(SUITES)

test:
	@test/harness/install-packages test
	+@test/run $(SUITES)

test-long:
	@test/harness/install-packages test fuzz
	+@test/run long $(T)

$(SUITES):
	+@test/run $@ $(T)

lint:
	+@test/run lint $(T)

# Objects compiled for one major version of the server do not load into another.
ifdef PGXS
$(OBJS): build/postgresql-$(MAJORVERSION).stamp
build/postgresql-$(MAJORVERSION).stamp:
	@mkdir -p build && rm -f build/postgresql-*.stamp && touch $@
endif

# The core builds without the server, with its own assertions on and under the sanitizers.
CORE_SOURCES = $(filter-out src/pg/%,$(OBJS:.o=.c))
SUPPORT_SOURCES = $(wildcard test/unit/support/*.c)
CORE_FLAGS = -std=gnu11 -ffp-contract=off -Isrc -Itest/unit -Wall -Wextra
# -g1 gives the sanitizers their line numbers, and compiles sooner than -g.
CHECKED_FLAGS = $(CORE_FLAGS) -O1 -g1 -DREHEAT_DEBUG -fno-omit-frame-pointer \
	-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

build/unit/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CHECKED_FLAGS) -MMD -MP -c -o $@ $<

build/unit/test_%: build/unit/test/unit/test_%.o \
		$(patsubst %.c,build/unit/%.o,$(CORE_SOURCES) $(SUPPORT_SOURCES))
	$(CC) $(CHECKED_FLAGS) -o $@ $^ -lcmocka $(SHLIB_LINK)

# For the long runs, which would take hours under the sanitizers.
build/fast/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CORE_FLAGS) -O2 -MMD -MP -c -o $@ $<

build/fast/test_%: build/fast/test/unit/test_%.o \
		$(patsubst %.c,build/fast/%.o,$(CORE_SOURCES) $(SUPPORT_SOURCES))
	$(CC) -o $@ $^ -lcmocka $(SHLIB_LINK)

build/fuzz/%.o: %.c
	@mkdir -p $(@D)
	clang $(CHECKED_FLAGS) -fsanitize=fuzzer-no-link -MMD -MP -c -o $@ $<

build/fuzz/fuzz_%: build/fuzz/test/fuzz/fuzz_%.o \
		$(patsubst %.c,build/fuzz/%.o,$(CORE_SOURCES) $(SUPPORT_SOURCES))
	clang $(CHECKED_FLAGS) -fsanitize=fuzzer -o $@ $^ -lcmocka $(SHLIB_LINK)

FUZZ_SECONDS = 60
fuzz: build/fuzz/fuzz_$(T)
	@mkdir -p build/fuzz/corpus/$(T)
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 -len_control=0 -print_funcs=0 \
		-artifact_prefix=build/fuzz/ \
		$(addprefix -dict=,$(wildcard test/fuzz/$(T).dict)) \
		build/fuzz/corpus/$(T) $(wildcard test/fuzz/seeds/$(T))

# Not .SECONDARY, under which make would not miss a stamp.
.PRECIOUS: build/unit/%.o build/fast/%.o build/fuzz/%.o
-include $(wildcard build/*/*/*/*.d build/*/*/*/*/*.d)

-include test/*/*.mk test/*/*/*.mk
