-- Programs that were written for an earlier release still assemble.
local released = require("released.includes")

local function userOf(entry)
  if entry.user == "synthesizer" then return 'CHANNELS = 1\n.include "synth/synthesizer.inc"\n' end
  return ('.include "programs/%s/main.s"\n'):format(entry.user)
end

local function macroChecks(entry)
  return (entry.macros or ""):gsub("(%S+)%s*", '.assert .definedmacro(%1), error, "%1 is gone"\n')
end

local function assembled(user, source)
  return machine(user == "dsp-biquad" and "7720" or "bare"):assemble(source)
end

test("every released include is found by its name", function()
  for _, entry in ipairs(released) do
    local m = machine("bare"):assemble(('first: .incbin "%s", 0, 1'):format(entry.file))
    expect_eq(m:read_string("first", 1), ";", entry.file .. " starts with its header")
  end
  expect_error(function() machine("bare"):assemble('.incbin "no_such.inc"') end, "no_such.inc")
end)

test("every released macro and symbol is defined", function()
  local sources, machines = {}, {}
  for _, entry in ipairs(released) do
    sources[entry.user] = (sources[entry.user] or userOf(entry)) .. macroChecks(entry)
  end
  for user, source in pairs(sources) do machines[user] = assembled(user, source) end

  for _, entry in ipairs(released) do
    local m, scope = machines[entry.user], ""
    for word in (entry.symbols or ""):gmatch("%S+") do
      if word:find("::$") then
        scope = word
      else
        expect(pcall(m.symbol, m, scope .. word), entry.file .. " has lost " .. scope .. word)
      end
    end
  end
end)

test("table_scan.inc needs no more than its header asked for", function()
  local m = machine("bare"):assemble([[
DAC     = $D000
CLOCK   = 1000000
PLAYER_ZP = $00
PLAYER_CODE = $0200
WAVES   = $0400
TEMPO   = 100
        .include "table_scan.inc"
finished: rts
SONG:   .byte 4, 50, 0, 0, 0, 0]])
  m:fill("WAVES", 256, 11)
  m:call("play")
  expect_eq(m:read("DAC"), 4 * 11)
end)
