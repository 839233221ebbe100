EXTENSION = reheat
EXTVERSION = 0.1.0

MODULE_big = reheat
OBJS = $(patsubst %.c,%.o,$(sort $(wildcard src/*/*.c)))
DATA = $(wildcard sql/updates/*.sql)
DATA_built = sql/$(EXTENSION)--$(EXTVERSION).sql
REGRESS = $(sort $(basename $(notdir $(wildcard expected/*.out))))
REGRESS_OPTS = --load-extension=$(EXTENSION)

# Fused multiply-add would make results depend on the CPU.
PG_CFLAGS = -std=gnu11 -ffp-contract=off -fvisibility=hidden -Wno-declaration-after-statement
PG_CPPFLAGS = -Isrc
SHLIB_LINK = -lm

# The JIT has nothing to inline here, and its bitcode would need clang.
override with_llvm = no
override autodepend = yes

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(DATA_built): $(sort $(wildcard sql/extension/*.sql))
	cat $^ > $@
