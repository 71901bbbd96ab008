local rig = require("analyzer.rig")
local command, text = rig.command, rig.text

local function periodOf(index) return index == 0 and 43 or 48 + 7 * (index - 1) end
local function ramp(n) return n * 7 % 251 end

test("the ADC converts in four cycles, and clips", function()
  local m = machine("kim1", {boards = "adc8"}):assemble("convert: sta $1600\n lda $1600\n rts")
  for level, code in pairs{[0] = 128, [0.5] = 192, [-0.25] = 96, [1] = 255, [-1] = 0} do
    m:input(level)
    expect_eq(m:call("convert").a, code)
  end
  m:input(1)
  m:write(0x1600, 0)
  expect_eq(m:read(0x1600), 0)
  m = machine("kim1", {boards = "adc8@BE00,gain=20"}):assemble("convert: sta $BE00\n lda $BE00\n rts")
  m:input(0.05)
  expect_eq(m:call("convert").a, 192)
end)

test("D waits for the threshold, and samples evenly from that sample on", function()
  for _, index in ipairs{0, 1, 2, 12} do
    local m, period, times = rig.start(), periodOf(index), {}
    m:input(function(seconds)
      times[#times + 1] = math.floor(seconds * 1e6 + 0.5)
      if #times <= 600 then return (#times % 2 * 40 - 20) / 128 end
      return #times == 601 and -21 / 128 or (ramp(#times) - 128) / 128
    end)
    command(m, index .. "N 20T D")
    expect_eq(#times, 600 + 16384)
    for i, time in ipairs(times) do
      if time ~= (i - 1) * period then fail(("conversion %d is at %d"):format(i, time)) end
    end
    expect_eq(m:read("samples", 16384), rig.list(16384, function(n) return n == 0 and 107 or ramp(601 + n) end))
  end
end)

test("each D hears the signal from its start, and Escape ends a wait for silence", function()
  local m = rig.start()
  m:input(function(seconds) return seconds < 0.1 and 0.5 or 0 end)
  command(m, "D")
  m:write("samples", 0)
  command(m, "D")
  expect_eq(m:read("samples"), 192)
  m:input(0)
  m:type("D")
  m:run{seconds = 1.5}
  expect_contains(text(m, "MESSAGE_ROW"), "WAITING")
  command(m, "\27")
  expect_contains(text(m, "MESSAGE_ROW"), "NO SOUND")
  expect_eq(m:read("samples"), 192)
end)

test("P and B play the buffer each way at the rate", function()
  local m = rig.start()
  m:write("samples", rig.list(16384, ramp))
  for keys, index in pairs{["0NP"] = 0, ["1NB"] = 1, ["3NP"] = 3} do
    local writes = m:record(function() command(m, keys) end):writes()
    expect_eq(#writes.values, 16384 + 1)
    for i = 1, 16384 do
      local right = writes.values[i] == ramp(index == 1 and 16384 - i or i - 1)
      if not right or writes.cycles[i] - writes.cycles[1] ~= (i - 1) * periodOf(index) then fail(keys .. i) end
    end
  end
end)

test("L sounds a multiple of the fundamental until a key is struck", function()
  local m = rig.start()
  for _, case in ipairs{{"0N5L", 0, 5}, {"4NL", 4, 5}, {"255N100L", 255, 100}} do
    m:type(case[1])
    m:run{seconds = 0.3}
    local tone = m:record{seconds = 0.3}
    expect_gaps(tone, periodOf(case[2]))
    expect(tone:partial(case[3] * 1e6 / periodOf(case[2]) / 256).level > -12)
    expect_near(tone:partial(case[3] * 1e6 / periodOf(case[2]) / 256).cents, 0, 1)
    command(m, "X")
    expect_eq(text(m, "MESSAGE_ROW"), "")
  end
end)

test("W, M, C and S move over the waveform and report where they are", function()
  local m = rig.start()
  m:write(m:symbol("samples") + 1456, 128 - 70)
  command(m, "1200w 96c")
  expect_eq(text(m, "STATUS_ROW"), "SCALE=1 FIRST SAMPLE=1200 LAST SAMPLE=1519")
  expect_eq(text(m, "CURSOR_ROW"), "SAMPLE NUMBER UNDER CURSOR=1456 VALUE=-70")
  expect_eq(text(m, "LABEL_ROW"), "INDEX=1 FUNDAMENTAL=81.3HZ VOX THRESHOLD=16 G=1")
  command(m, "-200M -319C")
  local screen = m:screen()
  expect_eq({screen.pixel(100, 75), screen.pixel(100, 110), screen.pixel(0, 20)}, {0xFFFFFF, 0, 0xFFFFFF})
  command(m, "2S +9C")
  expect_eq(text(m, "STATUS_ROW"), "SCALE=4 FIRST SAMPLE=1000 LAST SAMPLE=1079")
  expect_eq(text(m, "CURSOR_ROW"), "SAMPLE NUMBER UNDER CURSOR=1002 VALUE=0")
  command(m, "-6S -5000M")
  expect_eq(text(m, "STATUS_ROW"), "SCALE=1/64 FIRST SAMPLE=0 LAST SAMPLE=16383")
  expect_eq(m:screen().pixel(23, 110), 0xFFFFFF)
  command(m, "0S 16064W 9M 0N")
  expect_eq(text(m, "STATUS_ROW"), "SCALE=1 FIRST SAMPLE=16064 LAST SAMPLE=16383")
  expect_contains(text(m, "LABEL_ROW"), "FUNDAMENTAL=90.8HZ")
end)

test("a wrong command changes nothing, and X leaves to the monitor", function()
  local m = rig.start()
  for keys, message in pairs{
    ["256N"] = "FROM 0 TO 255", ["-7S"] = "FROM -6 TO 6", ["30001W"] = "FROM 0 TO 16064",
    ["65537N"] = "FROM 0 TO 255", Q = "NO SUCH COMMAND", F = "NO SEGMENTS",
  } do
    command(m, keys)
    expect_contains(text(m, "MESSAGE_ROW"), message)
  end
  command(m, "9\127N")
  expect_eq({m:read_word("rateIndex"), m:read_word("zoom"), m:read_word("firstSample")}, {1, 0, 0})
  m:type("X")
  m:run{seconds = 0.3}
  expect_contains(m:terminal(), "KIM")
end)

test("F multiplies by 1 + n/256, and clips", function()
  local m = rig.start()
  m:write("segments", {2, 0, 160, 1, 160, 255, 0})
  for keys, peak in pairs{F = 80, ["-128F"] = 40, ["64F"] = 100, ["255F"] = 127} do
    command(m, keys)
    expect_near(math.max(table.unpack(m:read("samples", 256))), 128 + peak, 1, keys)
    expect_eq(m:read(m:symbol("samples") + 512, 256), rig.list(256, function() return 128 end))
  end
end)

test("points are entered, refused, reset, aborted and kept", function()
  local m = rig.start()
  command(m, "I E 10> 200U E")
  expect_eq(text(m, "CURSOR_ROW"), "SLICE=10 AMPLITUDE=200")
  expect_eq(m:screen().pixel(32 + 20, 139 - 50), 0xFFFFFF)
  command(m, "E")
  expect_contains(text(m, "MESSAGE_ROW"), "RIGHT OF THE LAST")
  command(m, "\21\21\21\8\11DDE\r")
  expect_eq(text(m, "TITLE_ROW"), "HARMONIC 2 AGAINST TIME")
  command(m, "E>E A  5>E\r")
  expect_eq(text(m, "TITLE_ROW"), "HARMONIC 3 AGAINST TIME")
  command(m, "9>E>E R <DE 63>>255UUE\r E>E\27")
  expect_eq(m:read("segments", 15), {1, 0, 0, 10, 200, 12, 198, 255, 3, 0, 0, 63, 255, 255, 0})
  expect_eq(text(m, "MESSAGE_ROW"), "BYTES OF SEGMENTS=15")
end)

test("the entry stops by itself after the 79th harmonic", function()
  local m = rig.start()
  command(m, "I")
  m:write("harmonic", 78)
  command(m, "A")
  expect_eq(text(m, "TITLE_ROW"), "HARMONIC 79 AGAINST TIME")
  command(m, "A")
  expect_contains(text(m, "TITLE_ROW"), "AUDIO ANALYSIS PROGRAM")
end)

test("LINSEG's lines are the least-squares ones", function()
  local m = rig.start()
  for _ = 1, 40 do
    local n, s1, s2 = math.random(2, 64), 0, 0
    local curve = rig.list(n, function() return math.random(0, 255) end)
    for k = 0, n - 1 do s1, s2 = s1 + curve[k + 1], s2 + k * curve[k + 1] end
    local a0 = ((4 * n - 2) * s1 - 6 * s2) / (n * (n + 1))
    local a1 = 6 * (2 * s2 / (n - 1) - s1) / (n * (n + 1))
    m:write("curve", curve)
    m:write("fitCurve::first", 0)
    m:write("fitCurve::count", n)
    m:call("fitLine")
    local function height(name) return string.unpack("<i2", m:read_string(name, 2)) / 64 end
    expect_near(height("fitCurve::head"), a0, 0.15)
    expect_near(height("fitCurve::tail"), a0 + a1 * (n - 1), 0.15)
  end
end)

test("F fits one harmonic, and L the rest within their bytes", function()
  local m, curves = rig.start(), {}
  curves[1] = function(slice) return 3 + 2 * slice end
  for harmonic = 2, 12 do
    local peak, pace = math.random(60, 250), 0.05 + 0.1 * math.random()
    curves[harmonic] = function(slice) return peak * math.sin(pace * slice) ^ 2 end
  end
  for harmonic, curve in ipairs(curves) do rig.setCurve(m, harmonic, curve) end
  command(m, "I 1F\r 150L")
  local fitted, size = rig.segments(m)
  expect_eq(fitted[1], {{0, 3}, {63, 129}})
  expect_between(size - 6, 100, 150)
  for harmonic, curve in ipairs(curves) do
    for slice = 0, 63 do
      expect_near(rig.heightAt(fitted[harmonic], slice), curve(slice), 2 * m:read("tolerance") + 1)
    end
  end
end)

test("a group gathers the power round each multiple", function()
  local m = rig.start()
  for harmonic, amplitude in pairs{[7] = 30, [8] = 120, [9] = 40, [10] = 200} do
    rig.setCurve(m, harmonic, function() return amplitude end)
  end
  command(m, "4G I L")
  expect_eq(rig.segments(m), {[2] = {{0, 130}, {63, 130}}})
end)

test("a flat spectrum that cannot fit keeps its lowest harmonics", function()
  local m = rig.start()
  m:fill("amplitudes", 128, 100)
  command(m, "I 20L")
  expect_eq(m:read("segments", 19), {1, 0, 100, 1, 0, 255, 2, 0, 100, 1, 0, 255, 3, 0, 100, 1, 0, 255, 0})
end)
