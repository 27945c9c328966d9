# make          build the module and build/vagary
# make run      install what is missing, build, and run the DeLeNoX study
# make test     install what is missing, build, and run the suite (SPECS=path picks part of it)
# make bench    time the hot paths beside their peers (ROWS=word picks some)
# make lint     linters, format checks and type checks;  make format  rewrites the sources

BUILD ?= build
LUA ?= lua5.4
CFLAGS ?= -O2 -g
LUA_CFLAGS ?= $(shell pkg-config --cflags lua5.4)
LIB_CFLAGS ?= $(shell pkg-config --cflags libpng zlib openblas)
LIBS ?= $(shell pkg-config --libs libpng zlib openblas)

WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
BASE_FLAGS = -std=c11 -D_GNU_SOURCE -Isrc -fPIC -fvisibility=hidden -fno-math-errno -pthread \
  $(WARNINGS) $(patsubst -I%,-isystem %,$(LUA_CFLAGS) $(LIB_CFLAGS))
COMPILE = $(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP

# A file named *_simd.c is compiled once for each instruction set; cpu.h picks one at run time.
ISAS = portable $(if $(findstring x86_64,$(shell $(CC) -dumpmachine)),avx2 avx512)
FLAGS_avx2 = -mavx2 -mfma -mbmi -mbmi2 -mpopcnt
FLAGS_avx512 = $(FLAGS_avx2) -mavx512f -mavx512bw -mavx512dq -mavx512vl -mavx512vpopcntdq

KERNELS = $(wildcard src/core/*_simd.c)
SOURCES = $(filter-out $(KERNELS),$(wildcard src/core/*.c src/bind/*.c))
OBJECTS = $(SOURCES:src/%.c=$(BUILD)/obj/%.o) \
  $(foreach isa,$(ISAS),$(KERNELS:src/%.c=$(BUILD)/obj/%.$(isa).o))

# Each src/bind/optional/NAME.c is a module of its own, built where pkg-config finds PACKAGE_NAME.
PACKAGE_http = libmicrohttpd
PACKAGE_mpi = ompi-c
OPTIONAL ?= $(foreach name,$(basename $(notdir $(wildcard src/bind/optional/*.c))), \
  $(shell pkg-config --exists $(PACKAGE_$(name)) && echo $(name)))
optional_flags = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGE_$(1))))

.PHONY: all run test bench lint format clean
all: $(BUILD)/lib/vagary.so $(BUILD)/vagary $(OPTIONAL:%=$(BUILD)/lib/vagary/core/%.so)

$(BUILD)/lib/vagary.so: $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) -shared -pthread $(CFLAGS) $(LDFLAGS) -o $@ $(OBJECTS) $(LIBS) -lm

$(BUILD)/lib/vagary/core/%.so: src/bind/optional/%.c $(BUILD)/obj/bind/bind.o
	@mkdir -p $(@D)
	$(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) $(call optional_flags,$*) -shared $(LDFLAGS) -o $@ $^ \
	  $(shell pkg-config --libs $(PACKAGE_$*))

$(BUILD)/obj/%.o: src/%.c
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

define kernel_rule
$$(BUILD)/obj/%.$(1).o: src/%.c
	@mkdir -p $$(@D)
	$$(COMPILE) -ffp-contract=fast $$(FLAGS_$(1)) -DVG_ISA=$(1) -c -o $$@ $$<
endef
$(foreach isa,$(ISAS),$(eval $(call kernel_rule,$(isa))))

$(BUILD)/vagary: src/command/vagary.sh
	@mkdir -p $(@D)
	ln -sfn "$$PWD/lua" $(BUILD)/lua
	ln -sfn "$$PWD/experiments" $(BUILD)/experiments
	sed 's|@LUA@|$(LUA)|' $< > $@.tmp && chmod +x $@.tmp && mv $@.tmp $@

-include $(OBJECTS:.o=.d)

JOBS = -j$(shell getconf _NPROCESSORS_ONLN)
IN_BUILD = LUA_PATH='$(BUILD)/lua/?.lua;$(BUILD)/lua/?/init.lua;;' \
  LUA_CPATH='$(BUILD)/lib/?.so;;' VAGARY_BUILD='$(BUILD)' OPENBLAS_NUM_THREADS=1

run:
	@.ci/packages build
	@$(MAKE) -s $(JOBS) all
	$(BUILD)/vagary run delenox

test:
	@.ci/packages build test
	@$(MAKE) -s $(JOBS) all
	$(IN_BUILD) $(LUA) tests/support/busted.lua $(SPECS)

bench:
	@.ci/packages build bench
	@$(MAKE) -s $(JOBS) all
	@$(IN_BUILD) $(LUA) tests/bench/main.lua $(ROWS)

C_FILES = $(shell find src tests -name '*.[ch]')
JS_FILES = $(shell find lua tests -name '*.js' -o -name '*.mjs' -o -name '*.css')
LUA_FOLDERS = lua experiments tests
TIDY ?= $(filter %.c,$(C_FILES))
NODE_BIN = build/tools/node_modules/.bin

lint:
	@.ci/packages build lint
	clang-format --dry-run --Werror $(C_FILES)
	$(NODE_BIN)/stylua --check $(LUA_FOLDERS)
	luacheck --quiet $(LUA_FOLDERS)
	@$(MAKE) -s $(JOBS) BUILD=build/strict CFLAGS='-O2 -Werror' all
	$(if $(wildcard lua/vagary/serve/page/jsconfig.json),$(NODE_BIN)/tsc --checkJs -p lua/vagary/serve/page/jsconfig.json)
	$(if $(JS_FILES),$(NODE_BIN)/prettier --log-level warn --print-width 100 --check $(JS_FILES))
	printf '%s\n' $(TIDY) | xargs -P 2 -I {} clang-tidy --quiet {} -- $(BASE_FLAGS) \
	  -DVG_ISA=portable $(foreach name,$(OPTIONAL),$(call optional_flags,$(name)))

format:
	@.ci/packages lint
	clang-format -i $(C_FILES)
	$(NODE_BIN)/stylua $(LUA_FOLDERS)
	$(if $(JS_FILES),$(NODE_BIN)/prettier --log-level warn --print-width 100 --write $(JS_FILES))

clean:
	rm -rf $(BUILD)
