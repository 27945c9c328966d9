#!/bin/sh
# The vagary command. It finds the library from its own place, so it works from any folder, through
# a link, and after the whole tree has moved. The Makefile fills in the places.
self=$0
while [ -L "$self" ]; do # Older versions of macOS have no readlink -f.
  target=$(readlink "$self")
  case $target in
  /*) self=$target ;;
  *) self=$(dirname "$self")/$target ;;
  esac
done
VAGARY_ROOT=$(CDPATH='' cd -P -- "$(dirname "$self")/@ROOT@" && pwd -P) || exit
VAGARY_HOME=$VAGARY_ROOT@HOME@
export VAGARY_ROOT VAGARY_HOME

# Vagary splits its own work. Left alone, OpenBLAS would take a thread and a buffer for each core as
# it loads, and OpenMP might bind this process and all its workers to one core. The user's values of
# these variables are put back once the core has loaded.
export VAGARY_OMP_NUM_THREADS="${OMP_NUM_THREADS-}" VAGARY_OMP_PROC_BIND="${OMP_PROC_BIND-}"
export VAGARY_OPENBLAS_NUM_THREADS="${OPENBLAS_NUM_THREADS-}"
export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 OMP_PROC_BIND=false
start='
  local root = os.getenv("VAGARY_ROOT")
  package.path = root .. "@LUADIR@/?.lua;" .. root .. "@LUADIR@/?/init.lua;" .. package.path
  package.cpath = root .. "@LIBDIR@/?.so;" .. package.cpath
  require("vagary.core.system").restore_environment()
'

# The OpenMP build still maps one buffer as it loads, and if there is no room it tries for ever. So
# under a limit on memory, the core is first loaded in a process that is killed if it spins.
# shellcheck disable=SC3045
if [ "$(ulimit -v && ulimit -d)" != "unlimited
unlimited" ]; then
  status=$(exec 2>/dev/null; ulimit -t 2; "@LUA@" -e "$start" </dev/null >&2; echo $?)
  if [ "$status" -gt 128 ]; then
    echo "vagary: not enough memory to load OpenBLAS; raise ulimit -v or -d by 128 MiB" >&2
    exit 1
  fi
fi
exec "@LUA@" -e "$start" -- "$VAGARY_ROOT@LUADIR@/vagary/command/main.lua" "$@"
