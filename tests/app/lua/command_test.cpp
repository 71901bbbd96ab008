#include <nlohmann/json.hpp>

#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

constexpr const char* kDoubler =
    "double: asl a\n        bcs big\n        rts\nbig:    lda #255\n        rts\n";

constexpr const char* kDoublerTests = R"(local function check(m, a, wanted)
  expect_eq(m:call("double", {a = a}).a, wanted)
end
test("doubles", function() check(machine("bare"):load("double.s"), 21, 42) end)
test("<odd> \1\255 é", function()
  check(machine("bare"):load("double.s"), 1, 3)
end)
test("later", function() skip("not yet") end)
)";

TEST(TestCommand, ShowsTheLuaLineAndTheLastInstructions) {
  Sandbox box;
  box.write("t/double.s", kDoubler);
  box.write("t/a.lua", kDoublerTests);
  Outcome outcome = box.run("tone65 test t");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.out, "ok    t/a.lua: doubles\n"));
  EXPECT_TRUE(contains(outcome.out, "1 passed, 1 failed, 1 skipped\n"));
  for (const char* part : {"t/a.lua:2:3: error: expected 3, got 2\n", "t/a.lua:6: note: called",
                           "0200  double: asl a", "0203  rts", "t/double.s:3\n"}) {
    EXPECT_TRUE(contains(outcome.err, part));
  }
  EXPECT_EQ(box.run("tone65 test t/a.lua --filter doubles").status, 0);
  EXPECT_EQ(box.run("tone65 test t/a.lua --filter doubles --limit 9").status, 1);
  EXPECT_EQ(box.run("tone65 test t/a.lua --filter nothing").status, 1);
}

TEST(TestCommand, WritesJunitCoverageAndJson) {
  Sandbox box;
  box.write("double.s", kDoubler);
  box.write("a.lua", std::string(kDoublerTests) + "print('noise')");
  Outcome outcome = box.run("tone65 test a.lua --junit r.xml --coverage c.info --json");
  auto json = nlohmann::json::parse(outcome.out);
  EXPECT_EQ(json["tests"][1]["name"], "<odd> \\x01\\xFF é");
  EXPECT_EQ(json["coverage"][0]["run"], 3);
  EXPECT_EQ(box.text("c.info"),
            "SF:double.s\nDA:1,2\nDA:2,2\nDA:3,2\nDA:4,0\nDA:5,0\nLF:5\nLH:3\nend_of_record\n");
  for (const char* part :
       {R"(tests="3" failures="1" errors="0" skipped="1")", R"(name="&#60;odd&#62; \x01\xFF é")",
        R"(<skipped message="not yet")", R"(<failure message="expected 3, got 2">a.lua:2:3)"}) {
    EXPECT_TRUE(contains(box.text("r.xml"), part));
  }
  EXPECT_TRUE(contains(box.run("tone65 test a.lua --coverage c.info").out, "not run: 4-5"));
  EXPECT_EQ(box.run("tone65 test --coverage a.lua a.lua").status, 2);
}

TEST(TestCommand, FailsOnABadFile) {
  struct Case {
    const char *source, *report;
  };
  Sandbox box;
  box.write("bad.s", "nop\n lda nowhere\n");
  for (Case one : std::initializer_list<Case>{
           {"\nx = = 1", "a.lua:2:1: error: unexpected symbol"},
           {"local x", "no test(name, function)"},
           {"test('t', function()\nreturn nil + 1 end)", "a.lua:2:1: error: attempt to perform"},
           {"test('t', function() machine():load('bad.s') end)", "bad.s:2:6: error:"},
           {"test('t', function() os.exit(0) end)", "os.exit is not available"},
           {"local function f() return 1 + f() end test('t', f)", "stack overflow"},
           {"test('t', function() local m = machine('bare'):assemble('f: rts')\n"
            "m:on('f', function()\nfail('inner') end) m:call('f') end)",
            "a.lua:3:1: error: inner"}}) {
    box.write("a.lua", one.source);
    Outcome outcome = box.run("tone65 test a.lua");
    EXPECT_EQ(outcome.status, 1) << one.source;
    EXPECT_TRUE(contains(outcome.err, one.report));
  }
  box.write("a.lua",
            "test('t', function() repeat pcall(function() repeat until x end) until x end)");
  EXPECT_TRUE(contains(box.run("tone65 test a.lua --timeout 0.1").err, "(--timeout)"));
}

}  // namespace
}  // namespace tone65::test
