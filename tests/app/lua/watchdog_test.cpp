#include <nlohmann/json.hpp>

#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

constexpr const char* kEndlessTests = R"lua(local function spin() while true do end end
local a, p = ("a"):rep(40), ("a*"):rep(30) .. "b"
test("find", function() a:find(p) end)
test("match", function() a:match(p) end)
test("gmatch", function() for _ in a:gmatch(p) do end end)
test("gsub", function() a:gsub(p, "") end)
test("balance", function() ("("):rep(1e6):find("%b()") end)
test("handler", function() xpcall(spin, spin) end)
test("handler of an error", function() xpcall(error, spin) end)
test("pcall", function() while true do pcall(spin) end end)
test("last pcall", function() pcall(spin) end)
test("coroutine", function() coroutine.resume(coroutine.create(spin)) end)
test("close", function() local x <close> = setmetatable({}, {__close = spin}) spin() end)
test("close in a coroutine", function()
  coroutine.wrap(function() local x <close> = setmetatable({}, {__close = spin}) spin() end)()
end)
test("finalizer", function() setmetatable({}, {__gc = spin}) collectgarbage() end)
test("no hook", function() debug.sethook() spin() end)
test("own hook", function() debug.sethook(function() end, "c") coroutine.wrap(spin)() end)
test("sort", function()
  local vast = {__len = function() return 1 << 30 end, __index = rawlen, __newindex = rawequal}
  table.sort(setmetatable({}, vast))
end)
test("move", function() while true do table.move({}, 1, 1e6, 2) end end)
test("long instructions", function() local s = ("x"):rep(1e6) while true do local t = s .. s end end)
test("execute", function() os.execute("sleep 600; true") end)
test("popen", function() io.popen("sleep 600; true"):read() end)
test("popen for writing", function() io.popen("sleep 600; true", "w"):write(("x"):rep(1e6)) end)
test("read", function() io.read() end)
)lua";

// The FIFO is an input that never speaks.
TEST(Watchdog, StopsEveryKindOfEndlessTestAndGoesOn) {
  Sandbox box;
  box.write("a.lua", kEndlessTests);
  const Outcome outcome =
      box.run("mkfifo in && tone65 test a.lua --timeout 0.1 --json --junit a.xml <>in");
  EXPECT_EQ(outcome.status, 1);
  const nlohmann::json tests = nlohmann::json::parse(outcome.out)["tests"];
  ASSERT_GE(tests.size(), 22U) << outcome.err;
  for (const nlohmann::json& test : tests)
    EXPECT_TRUE(contains(test["message"].get<std::string>(), "(--timeout)")) << test["name"];
  EXPECT_TRUE(contains(outcome.err, "a.lua:3:1: error: the test has run"));
  EXPECT_TRUE(box.has("a.xml"));
}

TEST(Watchdog, StopsAFinalizerAtTheEndOfTheFile) {
  Sandbox box;
  box.write("a.lua", R"(test("endless", function() repeat until false end)
test("keeps", function() kept = setmetatable({}, {__gc = function() repeat until false end}) end))");
  const Outcome outcome = box.run("tone65 test a.lua --timeout 0.2");
  EXPECT_TRUE(contains(outcome.out, "ok    a.lua: keeps\nFAIL  a.lua: (the file's finalizers)\n"));
}

TEST(Watchdog, ASignalEndsAScript) {
  for (const std::string endless :
       {R"(string.find(("a"):rep(40), ("a*"):rep(30) .. "b"))", "os.execute('sleep 600; true')"}) {
    Sandbox box;
    box.write("a.lua", "os.execute('(sleep 0.1; kill $PPID) &') " + endless);
    EXPECT_TRUE(contains(box.run("tone65 run --script a.lua --json").out, "interrupted"));
  }
}

TEST(Watchdog, TheWatchedFunctionsAreStillLuas) {
  Sandbox box;
  box.write("a.lua", R"lua(
test("patterns", function()
  expect_eq({("key = 12"):find("(%a+)%s*=%s*()(%d+)$")}, {1, 8, "key", 7, "12"})
  expect_eq({("a.b"):find(".", -2, true)}, {2, 2})
  expect_eq(("f(a(b))c"):match("%b()"), "(a(b))")
  expect_eq(("x 'q' y"):match("(['\"]).-%1"), "'")
  expect_eq(("a-]b"):match("[]-]+"), "-]")
  expect_eq({("THE (quick) fox"):gsub("%f[%w]%w+", "<%0>", 2)}, {"<THE> (<quick>) fox", 2})
  expect_eq({("abc"):gsub("%w*", "x")}, {"x", 1})
  expect_eq({("aab"):gsub("^a", "")}, {"ab", 1})
  expect_eq(("abc"):gsub(".", {a = 1, b = false}), "1bc")
  expect_eq(("ab"):gsub("(a)(b)", function(a, b) return b .. a end), "ba")
  local fields = {}
  for field in ("a,,b"):gmatch("[^,]*") do fields[#fields + 1] = field end
  expect_eq(fields, {"a", "", "b"})
  expect_error(function() ("a"):find("[a") end, "missing ']'")
  expect_error(function() ("a"):gsub("a", "%2") end, "invalid capture index %2")
end)
test("loops", function()
  local list = {3, 1, 2}
  table.sort(list)
  table.insert(list, 1, table.remove(list, 3))
  expect_eq(table.concat(list), "312")
  expect_eq((""):rep(math.maxinteger), "")
  expect_error(function() table.move({}, 1, 1 << 50, 2) end, "over the limit")
end)
test("finalizers", function()
  local order = {}
  local noting = {__gc = function(self) order[#order + 1] = self[1] end}
  local all = {setmetatable({1}, noting), setmetatable({2}, noting)}
  collectgarbage()
  expect_eq(order, {})
  all = nil
  collectgarbage()
  expect_eq(order, {2, 1})
end)
test("programs and input", function()
  expect_eq({os.execute("exit 3")}, {nil, "exit", 3})
  local echo = io.popen("echo hello")
  expect_eq({echo:read(), echo:close()}, {"hello", true, "exit", 0})
  expect_eq({io.read("n", "a")}, {5, " more"})
end))lua");
  const Outcome outcome = box.run("printf '5 more' | tone65 test a.lua");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

}  // namespace
}  // namespace tone65::test
