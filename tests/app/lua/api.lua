-- The Lua API, tested with itself. Cycle counts are from the MOS programming manual.

local function bare(source)
  return machine("bare"):assemble((source:gsub("|", "\n")))
end

test("calls a routine with registers and flags", function()
  local m = bare("add: adc #$15|rts")
  local r = m:call("add", {a = 0x27, c = true, d = true, x = -1})
  expect_eq({r.a, r.x, r.c, r.d, r.s, r.cycles}, {0x43, 255, false, true, 0xFF, 8})
  m.d, m.c, m.a = false, 0, 0x7F
  expect_eq(m:call("add").v, true)
  expect_eq(m.a, 0x94)
end)

test("puts a limit on a call, and can go on afterwards", function()
  local m = bare("spin: jmp spin|quick: nop|rts|skew: pla|tay|pla|pha|pha|tya|pha|rts")
  expect_error(function() m:call("spin") end, "within the limit of 10000000 cycles")
  expect_error(function() m:call("quick", {limit = 7}) end, "quick did not return")
  expect_eq(m:call("quick", {limit = 8}).s, 0xFF)
  expect_error(function() m:call("skew") end, "S at $FE, not $FF")
end)

test("stops a CPU that goes astray", function()
  expect_error(function() bare("f: nop"):call("f") end, "ran into $0201")
  expect_error(function() bare("f: .byte 2"):call("f") end, "JAM opcode $02 at $0200")
  expect_eq(bare("f: lda #$60|sta $3000|jmp $3000"):call("f").cycles, 15)
end)

test("reads and writes memory by symbol", function()
  local m = bare("BIG = 100000|.proc p|rts|data: .byte 1, 2, 3, 4|.endproc")
  expect_eq({m:read("data"), m:read("p::data+2"), m:read_word("data")}, {1, 3, 0x0201})
  m:write("data", "AB")
  m:write_word("data+2", "p")
  expect_eq(m:read("data", 4), {65, 66, 0, 2})
  m:fill("$201", 3, 0x2A)
  expect_eq(m:read_string(0x201, 4), "***\2")
  expect_eq(m:symbol("BIG"), 100000)
  m:assemble(".org $300\nBIG = 5\nnop")
  expect_eq({m:symbol("BIG"), m:symbol("p")}, {5, 0x200})
end)

test("says what is wrong with its arguments", function()
  local m = bare("double: rts")
  for cause, work in pairs({
    ["did you mean 'double'"] = function() m:call("duble") end,
    ["no symbol is named 'add'"] = function() m:call("add") end,
    ["a must be a whole number"] = function() m:call("double", {a = 256}) end,
    ["did you mean 'limit'"] = function() m:call("double", {limt = 5}) end,
    ["did you mean 'call'"] = function() m:cal("double") end,
    ["with a colon"] = function() m.call("double") end,
    ["run past $FFFF"] = function() m:write(0xFFFF, {1, 2}) end,
    ["without gaps"] = function() m:write(0, {[0] = 1, 2}) end,
    ["{seconds = ...}"] = function() m:run() end,
    ["has no keyboard"] = function() m:type("A") end,
    ["makes no sound"] = function() m:record({seconds = 1}) end,
    ["no RAM or device at $1C00"] = function() machine("kim1"):write(0x1C00, 0) end,
    ["kim1"] = function() machine("kim") end,
  }) do
    expect_error(work, cause)
  end
end)

test("has expectations that can fail", function()
  expect_error(function() expect_eq({1, {a = 2}}, {1, {a = 16}}) end, "16 ($10) at [2].a, got 2")
  expect_error(function() expect_eq({1, 2}, {1}, "list") end, "list: expected nil at [2]")
  expect_error(function() expect_ne({1}, {1}) end, "anything but")
  expect_error(function() expect_near(0 / 0, 0, 1) end, "within")
  expect_error(function() expect_between(5, 1, 4) end, "1 to 4")
  expect_error(function() expect_contains("abc", ".") end, "in \"abc\"")
  expect_error(function() expect(nil) end, "got nil")
  expect(not pcall(expect_error, function() end))
end)

test("runs, steps and calls back", function()
  local m = bare("start: ldx #0|loop: inx|jmp loop")
  local passes = 0
  local remove = m:on("loop", function() passes = passes + 1 end)
  expect_eq(m:run({cycles = 51}).x, 10)
  remove()
  expect_eq(m:step(2).cycles, 5)
  expect_eq(passes, 11)
  expect_eq(m:run_until("loop+1").x, 12)
  m:run_until(function() return m.cycles > 5000 end)
  expect_between(m.cycles, 5000, 6010)
  m:on("loop", function() m:step() end)
  expect_error(function() m:run({cycles = 10}) end, "in a callback")
end)

local HANDLERS = "count = $10|start: cli|wait: nop|jmp wait|slow: ldy #20|:dey|bne :-|rts|"
  .. "irq: inc count|rti|nmi: dec count|rti|.org $FFFA|.word nmi, start, irq"

test("raises interrupts", function()
  local m = bare(HANDLERS)
  m:write("count", 0)
  expect_eq(m:interrupt("irq").cycles, 7 + 5 + 6)
  expect_eq(m:read("count"), 1)
  m:interrupt("nmi", {i = true})
  expect_eq(m:read("count"), 0)

  m:irq({after = 30})
  expect_eq(m:call("slow", {i = true}).cycles, 107)
  expect_eq(m:call("slow", {i = false}).cycles, 107 + 18)
  m:nmi({after = 30})
  expect_eq(m:call("slow").cycles, 107 + 18)
  expect_eq(m:read("count"), 0)

  m:hold_irq(true)
  m:run({cycles = 180})
  expect_eq(m:read("count"), 10)
end)

-- A square wave with 500 cycles to each half.
local SQUARE = [[
start:  lda #$FF
        sta $1701
        lda #$40
        .timed 500
half:   sta $1700
        eor #$80
        ldx #98
:       dex
        bne :-
        jmp half
        .endtimed
]]

test("measures sound", function()
  local m = machine("kim1"):assemble(SQUARE)
  m:run({seconds = 0.1})
  local square = m:record({seconds = 0.25, filter = false})
  expect_pitch(square, 1000, 0.01)
  expect_near(square:cents("B5"), 1200 * math.log(1000 / 987.767, 2), 0.01)
  expect_near(square:level(3000) - square:level(1000), 20 * math.log(1 / 3, 10), 0.05)
  expect_gaps(square, 500)
  expect_eq(#square:between(0.1, 0.2):writes().values, 200)
  expect_snr(square:between(0.02, 0.22), 80)
  square:save(scratch("square.wav"))
  expect_near(sound(scratch("square.wav")):level(), square:level(), 0.01)

  expect_error(function() expect_pitch(square, "B5") end, "21.31 cents sharp")
  expect_error(function() expect_gaps(square, 499) end, "got 500 to 500")
  expect_error(function() expect_level(square, -90, -80) end, "expected a level")
  expect_error(function() expect_snr(square, 300) end, "above the noise")
end)

test("works the KIM-1's keypad and teletype", function()
  local m = machine("kim1")
  m:run({seconds = 0.1})
  m:write(0x234, 0x5A)
  for _, key in ipairs({"AD", "0", "2", "3", "4"}) do m:press(key) end
  expect_eq(m:display():gsub(" ", ""), "02345A")
  m:screenshot(scratch("digits.png"))
  expect_eq(io.open(scratch("digits.png"), "rb"):read(4), "\137PNG")
  m:save_state(scratch("kim.state"))
  expect_eq(machine({state = scratch("kim.state")}):read(0x234), 0x5A)

  m = machine("kim1", {tty = true})
  m:run({seconds = 0.1})
  m:write(0x234, 0x5A)
  m:type("0234 ")
  m:run_until(function() return m:terminal():find("0234 5A") end)
end)

test("turns the Apple II's paddles and sees its screen", function()
  local m = machine("apple2"):assemble('.include "apple2.inc"\n.org $800\npaddle: jmp PREAD')
  m:point(0.2, 0.8, 2)
  expect_eq(m:call("paddle", {x = 1}).y, 204)
  expect_eq(m:call("paddle", {x = 0}).y, 51)
  expect_eq({m:read("BUTN0") >> 7, m:read("BUTN1") >> 7}, {0, 1})

  m:fill(0x400, 0x400, 0xA0)
  m:write(0x400, 0x20) -- an inverse space
  local screen = m:screen()
  expect_ne(screen.pixel(3, 3), 0)
  expect_eq(screen.pixel(screen.width - 1, screen.height - 1), 0)
end)

test("feeds the ADC", function()
  local m = machine("kim1", {boards = "audio12@4000"}):assemble([[
start:  jmp start
read:   lda #$42
        sta $4004
        lda #<1200
        sta $4005
        lda #>1200
        sta $4006
        lda #$82
        sta $4004
        ldx #50                 ; for the filter to settle
wait:   bit $4004
        bvs wait
        lda $4002
taken:  dex
        bne wait
        rts
]])
  local function sample(signal)
    m:input(signal)
    m:run({seconds = 0.02})
    return (m:call("read").a ~ 0x80) - 0x80
  end
  expect_near(sample(0.5), 64, 2)
  expect_near(sample(function(t) return t < 0.01 and 0 or -0.25 end), -32, 2)
  local square = machine("kim1"):assemble(SQUARE):record({seconds = 0.1})
  square:save(scratch("in.wav"))
  for _, source in ipairs({square, scratch("in.wav")}) do
    local heard = {}
    m:input(source)
    m:run({seconds = 0.02})
    local remove = m:on("taken", function() heard[#heard + 1] = math.abs((m.a ~ 0x80) - 0x80) end)
    m:call("read")
    remove()
    local peak = 128 * 10 ^ (square:between(0.02):peak() / 20)
    expect_near(math.max(table.unpack(heard, 20)), peak, 0.15 * peak)
  end
  expect_error(function() sample(function() return "loud" end) end, "the input's level")
end)
