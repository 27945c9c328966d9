/* A host whose one state moves between threads. It runs its first argument on a thread that then
 * ends, and its second on the main thread. */
#include <lauxlib.h>
#include <lualib.h>
#include <pthread.h>

static void *run(void *L) {
  lua_call(L, 0, 0);
  return NULL;
}

int main(int count, char **arguments) {
  lua_State *L = luaL_newstate();
  luaL_openlibs(L);
  pthread_t thread;
  if (count != 3 || luaL_loadstring(L, arguments[2]) || luaL_loadstring(L, arguments[1])) return 2;
  if (pthread_create(&thread, NULL, run, L) || pthread_join(thread, NULL)) return 2;
  run(L);
  lua_close(L);
  return 0;
}
