#!/bin/sh
# The vagary command. It finds the library from its own place, so it works from any folder, through
# a link, and after the whole tree has moved. The Makefile fills in the places.
VAGARY_ROOT=$(readlink -f "$(dirname "$(readlink -f "$0")")/@ROOT@")
VAGARY_HOME=$VAGARY_ROOT@HOME@
# Vagary splits its own work; left alone, OpenBLAS would start a pool of idle threads.
OPENBLAS_NUM_THREADS=1
export VAGARY_ROOT VAGARY_HOME OPENBLAS_NUM_THREADS
exec "@LUA@" -e '
  local root = os.getenv("VAGARY_ROOT")
  package.path = root .. "@LUADIR@/?.lua;" .. root .. "@LUADIR@/?/init.lua;" .. package.path
  package.cpath = root .. "@LIBDIR@/?.so;" .. package.cpath
' -- "$VAGARY_ROOT@LUADIR@/vagary/command/main.lua" "$@"
