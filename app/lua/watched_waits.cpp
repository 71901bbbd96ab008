// Waiting for standard input or for another program: io.read, io.popen and os.execute.
#include <fcntl.h>
#include <fmt/core.h>
#include <lua.hpp>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <fstream>

#include "app/lua/watchdog.hpp"

namespace tone65::lua {
namespace {

constexpr int kMillisecondsBetweenChecks = 20;

// A shell stays in our process group, so that it can use the terminal. Its children are
// therefore sought out one by one.
void killWithChildren(pid_t process) {
  kill(process, SIGSTOP);
  std::ifstream children(fmt::format("/proc/{0}/task/{0}/children", process));
  for (pid_t child = 0; children >> child;) killWithChildren(child);
  kill(process, SIGKILL);
}

// One end of a pipe, or a terminal, behind a FILE.
struct Channel {
  int descriptor = -1;
  Watchdog* watchdog = nullptr;
  pid_t process = 0;  // at the other end, if we started it

  bool awaits(short event) const {
    pollfd wanted{descriptor, event, 0};
    while (!watchdog->mustStop()) {
      if (poll(&wanted, 1, kMillisecondsBetweenChecks) > 0) return true;
    }
    if (process != 0) killWithChildren(process);
    return false;
  }

  std::FILE* open(const char* mode) {
    auto receive = [](void* self, char* bytes, std::size_t size) -> ssize_t {
      const auto& channel = *static_cast<Channel*>(self);
      return channel.awaits(POLLIN) ? read(channel.descriptor, bytes, size) : -1;
    };
    auto send = [](void* self, const char* bytes, std::size_t size) -> ssize_t {
      const auto& channel = *static_cast<Channel*>(self);
      std::size_t done = 0;
      while (done < size && channel.awaits(POLLOUT)) {
        // No more than a pipe that is ready takes without blocking.
        const ssize_t count =
            write(channel.descriptor, bytes + done, std::min<std::size_t>(size - done, PIPE_BUF));
        if (count < 0) break;
        done += count;
      }
      return static_cast<ssize_t>(done);
    };
    return fopencookie(this, mode, {receive, send, nullptr, nullptr});
  }
};

// What io.popen gives. Lua's file methods see its first member.
struct Command {
  luaL_Stream stream;
  Channel channel;
};

// With `from` as its descriptor `to`, if one is given. Sets errno and gives 0 on failure.
pid_t startShell(const char* line, int from = -1, int to = -1) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (from >= 0) posix_spawn_file_actions_adddup2(&actions, from, to);
  const std::array<const char*, 4> words = {"sh", "-c", line, nullptr};
  pid_t process = 0;
  const int failure = posix_spawn(&process, "/bin/sh", &actions, nullptr,
                                  const_cast<char* const*>(words.data()), environ);
  posix_spawn_file_actions_destroy(&actions);
  errno = failure;
  return failure == 0 ? process : 0;
}

int awaitExit(lua_State* lua, pid_t process) {
  int status = -1;
  for (int pause = 1; waitpid(process, &status, WNOHANG) == 0; ++pause) {
    if (Watchdog::of(lua).mustStop()) killWithChildren(process);
    poll(nullptr, 0, std::min(pause, kMillisecondsBetweenChecks));
  }
  if (status != -1) errno = 0;
  return luaL_execresult(lua, status);
}

int executeCommand(lua_State* lua) {
  if (lua_isnoneornil(lua, 1)) return callOriginal(lua);
  const pid_t process = startShell(luaL_checkstring(lua, 1));
  return process == 0 ? luaL_execresult(lua, -1) : awaitExit(lua, process);
}

int closeCommand(lua_State* lua) {
  const auto& command = *static_cast<Command*>(lua_touserdata(lua, 1));
  std::fclose(command.stream.f);
  close(command.channel.descriptor);
  return awaitExit(lua, command.channel.process);
}

int openCommand(lua_State* lua) {
  const char* line = luaL_checkstring(lua, 1);
  const std::string_view mode = luaL_optstring(lua, 2, "r");
  luaL_argcheck(lua, mode == "r" || mode == "w", 2, "invalid mode");
  auto* command = new (lua_newuserdatauv(lua, sizeof(Command), 0)) Command{};
  luaL_setmetatable(lua, LUA_FILEHANDLE);

  std::array<int, 2> ends{};  // in the order of standard input and output
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return luaL_fileresult(lua, 0, line);
  const int theirs = mode == "r" ? STDOUT_FILENO : STDIN_FILENO;
  std::fflush(nullptr);
  command->channel = {ends[1 - theirs], &Watchdog::of(lua), startShell(line, ends[theirs], theirs)};
  close(ends[theirs]);
  if (command->channel.process == 0) {
    close(command->channel.descriptor);
    return luaL_fileresult(lua, 0, line);
  }
  command->stream = {command->channel.open(mode.data()), closeCommand};
  return 1;
}

// One FILE serves each Lua state in turn, so that what it has read ahead is not lost.
void watchStandardInput(lua_State* lua) {
  const bool isFile = lseek(STDIN_FILENO, 0, SEEK_CUR) >= 0;
  if (isFile) return;
  static Channel channel{STDIN_FILENO};
  static std::FILE* const kFile = channel.open("r");
  channel.watchdog = &Watchdog::of(lua);
  lua_getglobal(lua, "io");
  lua_getfield(lua, -1, "stdin");
  static_cast<luaL_Stream*>(lua_touserdata(lua, -1))->f = kFile;
  lua_pop(lua, 2);
}

}  // namespace

void watchWaits(lua_State* lua) {
  replace(lua, "os", "execute", executeCommand);
  replace(lua, "io", "popen", openCommand);
  watchStandardInput(lua);
}

}  // namespace tone65::lua
