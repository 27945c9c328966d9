#!/bin/sh
# The vagary command. It finds the library beside itself, so it works from any folder.
VAGARY_HOME=$(dirname "$(readlink -f "$0")")
# Vagary splits its own work; left alone, OpenBLAS would start a pool of idle threads.
OPENBLAS_NUM_THREADS=1
export VAGARY_HOME OPENBLAS_NUM_THREADS
exec @LUA@ -e '
  local home = os.getenv("VAGARY_HOME")
  package.path = home .. "/lua/?.lua;" .. home .. "/lua/?/init.lua;" .. package.path
  package.cpath = home .. "/lib/?.so;" .. package.cpath
' -- "$VAGARY_HOME/lua/vagary/command/main.lua" "$@"
