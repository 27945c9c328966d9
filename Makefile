# make          build the module and build/vagary
# make run      install what is missing, build, and run the DeLeNoX study
# make test     install what is missing, build, and run the suite (SPECS=path picks part of it)
# make bench    time the hot paths beside their peers (ROWS=word picks some)
# make lint     linters, format checks and type checks;  make format  rewrites the sources
# make types    the type check of the Lua sources alone
# make install  copy the command and the module under PREFIX (and DESTDIR);  make uninstall  undoes it
# make dist     pack the sources;  make rock  as a source rock;  make rockspec  write one for a URL

BUILD ?= build
CFLAGS ?= -O2 -g

# Unlike a recipe, $(shell) is not given the variables of make's command line.
SETTINGS = $(foreach name,LUA_PACKAGE PKG_CONFIG PKG_CONFIG_PATH, \
  $(if $($(name)),$(name)='$($(name))'))
# `make uninstall` works without the sources.
look_up = $(if $(wildcard src/libraries.sh),$(shell $(SETTINGS) sh src/libraries.sh $(1)))
FOUND_LUA_CFLAGS := $(call look_up,cflags lua)
FOUND_LIB_CFLAGS := $(call look_up,cflags png zlib openblas)
FOUND_OPTIONAL := $(call look_up,optional)
LUA := $(or $(LUA),$(call look_up,lua))
export LUA
LUA_CFLAGS ?= $(FOUND_LUA_CFLAGS)
LIB_CFLAGS ?= $(FOUND_LIB_CFLAGS)
LIBS ?= $(call look_up,libs png zlib openblas)
CHECK_LIBRARIES = sh src/libraries.sh check lua png zlib openblas

# A module takes Lua's functions from the program that loads it, which macOS's linker must be told.
TARGET := $(shell $(CC) -dumpmachine 2>/dev/null)
ifneq ($(findstring darwin,$(TARGET))$(findstring macos,$(TARGET)),)
MODULE_FLAGS = -shared -undefined dynamic_lookup
else
MODULE_FLAGS = -shared
SYSTEM_LIBS = -ldl
endif

WARNINGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
# Unless told not to, clang fuses a product with a sum on ARM, and so rounds otherwise than GCC.
BASE_FLAGS = -std=c11 -D_GNU_SOURCE -Isrc -fPIC -fvisibility=hidden -fno-math-errno -pthread \
  -ffp-contract=off $(WARNINGS) $(patsubst -I%,-isystem %,$(LUA_CFLAGS) $(LIB_CFLAGS))
COMPILE = $(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP

# A file named *_simd.c is compiled once for each instruction set; cpu.h picks one at run time.
ISAS = portable $(if $(findstring x86_64,$(TARGET)),avx2 avx512) \
  $(if $(findstring aarch64,$(TARGET))$(findstring arm64,$(TARGET)),neon)
FLAGS_neon = -DVG_NEON
FLAGS_avx2 = -mavx2 -mfma -mbmi -mbmi2 -mpopcnt
FLAGS_avx512 = $(FLAGS_avx2) -mavx512f -mavx512bw -mavx512dq -mavx512vl

# Each of these, src/bind/system/NAME.c, is a module of its own, built where its library is found.
MAY_BE_BUILT = http mpi
OPTIONAL ?= $(FOUND_OPTIONAL)
optional_flags = $(patsubst -I%,-isystem %,$(call look_up,cflags $(1)))

ALL_SOURCES = $(wildcard src/*/*.c src/*/*/*.c src/*/*/*/*.c)
KERNELS = $(filter %_simd.c,$(ALL_SOURCES))
SOURCES = $(filter-out $(KERNELS) $(MAY_BE_BUILT:%=src/bind/system/%.c),$(ALL_SOURCES))
OBJECTS = $(SOURCES:src/%.c=$(BUILD)/obj/%.o) \
  $(foreach isa,$(ISAS),$(KERNELS:src/%.c=$(BUILD)/obj/%.$(isa).o))

.DELETE_ON_ERROR:
.PHONY: all run test bench reference types lint format clean install uninstall dist rockspec rock
all: $(BUILD)/lib/vagary.so $(BUILD)/vagary $(OPTIONAL:%=$(BUILD)/lib/vagary/core/%.so)

$(BUILD)/lib/vagary.so: $(OBJECTS)
	@mkdir -p $(@D)
	@$(CHECK_LIBRARIES)
	$(CC) $(MODULE_FLAGS) -pthread $(CFLAGS) $(LDFLAGS) -o $@ $(OBJECTS) $(LIBS) $(SYSTEM_LIBS) -lm

# A missing library is named before anything is compiled, and again before linking.
$(OBJECTS): | $(BUILD)/obj/checked
$(BUILD)/obj/checked:
	@$(CHECK_LIBRARIES)
	@mkdir -p $(@D) && touch $@

$(BUILD)/lib/vagary/core/%.so: src/bind/system/%.c $(BUILD)/obj/bind/bind.o
	@mkdir -p $(@D)
	$(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) $(call optional_flags,$*) $(MODULE_FLAGS) $(LDFLAGS) \
	  -o $@ $^ $(call look_up,libs $*)

$(BUILD)/obj/%.o: src/%.c
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

define kernel_rule
$$(BUILD)/obj/%.$(1).o: src/%.c
	@mkdir -p $$(@D)
	$$(COMPILE) -ffp-contract=fast $$(FLAGS_$(1)) -DVG_ISA=$(1) -c -o $$@ $$<
endef
$(foreach isa,$(ISAS),$(eval $(call kernel_rule,$(isa))))

# The command, given the way from it to the root, and from there to the Lua files, the C modules and
# the folder that holds the experiments.
command = sed -e 's|@LUA@|$(LUA)|; s|@ROOT@|$(1)|; s|@LUADIR@|$(2)|g; s|@LIBDIR@|$(3)|' \
  -e 's|@HOME@|$(4)|' src/command/vagary.sh

$(BUILD)/vagary: src/command/vagary.sh
	@mkdir -p $(@D)
	ln -sfn "$$PWD/lua" $(BUILD)/lua
	ln -sfn "$$PWD/experiments" $(BUILD)/experiments
	$(call command,.,/lua,/lib,) > $@.tmp && chmod +x $@.tmp && mv $@.tmp $@

-include $(OBJECTS:.o=.d)

JOBS = -j$(shell getconf _NPROCESSORS_ONLN)
IN_BUILD = LUA_PATH='$(BUILD)/lua/?.lua;$(BUILD)/lua/?/init.lua;;' \
  LUA_CPATH='$(BUILD)/lib/?.so;;' VAGARY_BUILD='$(BUILD)' OPENBLAS_NUM_THREADS=1

run:
	@.ci/packages build interactive
	@$(MAKE) -s $(JOBS) all
	$(BUILD)/vagary run delenox

test:
	@.ci/packages build interactive test
	@$(MAKE) -s $(JOBS) all
	$(IN_BUILD) $(LUA) tests/support/busted.lua $(SPECS)

# Where taskset is to be had, both sides run on one core, since cores need not be equally fast.
CORE ?= $(shell taskset -pc $$$$ 2>/dev/null | sed 's/.*[ ,-]//')

bench:
	@.ci/packages build bench
	@$(MAKE) -s $(JOBS) all
	@$(IN_BUILD) $(if $(CORE),taskset -c $(CORE)) $(LUA) tests/bench/main.lua $(ROWS)

reference: all
	@$(IN_BUILD) $(LUA) tests/support/write_reference.lua

PREFIX ?= /usr/local
LUA_SUBDIR ?= share/lua/5.4
LIB_SUBDIR ?= lib/lua/5.4
# LuaRocks sets these three to a staging place, and then moves the files to the places above.
BINDIR = $(PREFIX)/bin
LUADIR = $(PREFIX)/$(LUA_SUBDIR)
LIBDIR = $(PREFIX)/$(LIB_SUBDIR)
target = '$(subst ','\'',$(DESTDIR)$(1))'
TO_BIN = $(call target,$(BINDIR))
TO_LUA = $(call target,$(LUADIR))
TO_LIB = $(call target,$(LIBDIR))
REMOVE = rm -rf $(TO_BIN)/vagary $(TO_LUA)/vagary $(TO_LUA)/vagary-command $(TO_LIB)/vagary \
  $(TO_LIB)/vagary.so

install: all
	$(REMOVE)
	umask 022 && mkdir -p $(TO_BIN) $(TO_LUA)/vagary-command $(TO_LIB)/$(if $(strip $(OPTIONAL)),vagary/core)
	cp -R lua/vagary $(TO_LUA)/
	cp -R experiments $(TO_LUA)/vagary-command/
	chmod -R u=rwX,go=rX $(TO_LUA)/vagary $(TO_LUA)/vagary-command
	for module in vagary $(OPTIONAL:%=vagary/core/%); do \
	  install -m 755 $(BUILD)/lib/$$module.so $(TO_LIB)/$$module.so || exit; done
	$(call command,..,/$(LUA_SUBDIR),/$(LIB_SUBDIR),/$(LUA_SUBDIR)/vagary-command) > $(TO_BIN)/vagary
	chmod 755 $(TO_BIN)/vagary

uninstall:
	$(REMOVE)

RELEASE = vagary-$(shell sed -n 's/^return "\(.*\)"/\1/p' lua/vagary/version.lua)
DIST_FILES = $(wildcard Makefile README.md LICENSE *.rockspec src lua experiments tests docs .ci \
  .busted .clang-format .clang-tidy .gitignore .luacheckrc .luarc.json .stylua.toml)
URL = git+file://$(CURDIR)

# GNU's tar and BSD's share no way to rename files or to sort them, nor to leave out their owner.
NO_OWNER = $(if $(findstring GNU,$(shell tar --version)),--owner=0 --group=0,--uid 0 --gid 0)

dist:
	rm -rf $(BUILD)/dist && mkdir -p $(BUILD)/dist/$(RELEASE)
	cp -pPR $(DIST_FILES) $(BUILD)/dist/$(RELEASE)
	cd $(BUILD)/dist && find $(RELEASE) \( -name __pycache__ -o -name node_modules \) -prune \
	  -o ! -type d -print | LC_ALL=C sort | \
	  COPYFILE_DISABLE=1 tar -czf ../$(RELEASE).tar.gz --format=ustar $(NO_OWNER) -T -
	rm -rf $(BUILD)/dist

rockspec:
	@mkdir -p $(BUILD)
	sed 's|^source = .*|source = { url = "$(URL)" }|' $(RELEASE)-1.rockspec \
	  > $(BUILD)/$(RELEASE)-1.rockspec

# LuaRocks packs only from an absolute URL.
rock: URL = file://$(abspath $(BUILD))/$(RELEASE).tar.gz
rock: dist rockspec
	cd $(BUILD) && luarocks pack $(RELEASE)-1.rockspec

C_FILES = $(shell find src tests -name '*.[ch]')
JS_FILES = $(shell find lua tests -name '*.js' -o -name '*.mjs' -o -name '*.css')
LUA_FOLDERS = lua experiments tests docs/love
TIDY ?= $(filter %.c,$(C_FILES))
NODE_BIN = build/tools/node_modules/.bin

types:
	@.ci/packages types
	.ci/types

lint: types
	@.ci/packages build lint
	clang-format --dry-run --Werror $(C_FILES)
	$(NODE_BIN)/stylua --check $(LUA_FOLDERS)
	luacheck --quiet $(LUA_FOLDERS)
	@$(MAKE) -s $(JOBS) BUILD=build/strict CFLAGS='-O2 -Werror' all
	$(NODE_BIN)/tsc --checkJs -p lua/vagary/command/serve/page/jsconfig.json
	$(NODE_BIN)/prettier --log-level warn --print-width 100 --check $(JS_FILES)
	printf '%s\n' $(TIDY) | xargs -P 2 -I {} clang-tidy --quiet {} -- $(BASE_FLAGS) \
	  -DVG_ISA=portable $(foreach name,$(OPTIONAL),$(call optional_flags,$(name)))

format:
	@.ci/packages lint
	clang-format -i $(C_FILES)
	$(NODE_BIN)/stylua $(LUA_FOLDERS)
	$(NODE_BIN)/prettier --log-level warn --print-width 100 --write $(JS_FILES)

clean:
	rm -rf $(BUILD)
