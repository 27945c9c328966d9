rockspec_format = "3.0"
package = "vagary"
version = "0.1.0-1"

-- What `make dist` writes. `make rock` and `make rockspec` write copies with an absolute URL.
source = { url = "build/vagary-0.1.0.tar.gz" }

description = {
  summary = "Searches for game content that is both valid and varied",
  detailed = [[
Constrained novelty search, DeLeNoX and quality-diversity methods, with domains for spaceships,
tile maps, strategy maps, platform levels and terrain. The core is C; experiments are Lua scripts.]],
  license = "MIT",
}

supported_platforms = { "linux", "macosx" }

dependencies = {
  "lua >= 5.4, < 5.5",
  "argparse >= 0.6",
  "dkjson >= 2.6",
  "luaexpat >= 1.3",
  "luafilesystem >= 1.8",
}

-- Headers are left to pkg-config, since LuaRocks does not look in multiarch folders for them.
external_dependencies = {
  OPENBLAS = { library = "openblas" },
  PNG = { library = "png" },
}

build = {
  type = "make",
  variables = {
    BUILD = "build/rock",
    LUA = "$(LUA)",
    LUA_CFLAGS = "-I$(LUA_INCDIR)",
    CFLAGS = "$(CFLAGS)",
    LDFLAGS = "-L$(OPENBLAS_LIBDIR) -L$(PNG_LIBDIR)",
  },
  install_variables = { BINDIR = "$(BINDIR)", LUADIR = "$(LUADIR)", LIBDIR = "$(LIBDIR)" },
  copy_directories = { "docs" },
}
