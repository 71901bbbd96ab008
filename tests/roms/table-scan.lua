local C4, E4, G4, A4, C5 = 50, 58, 64, 68, 74
local STOP, CALL, RETURN = 0, 2, 3

-- With a sine in its wave page, so that each voice is one partial.
local function playing(song)
  local m = machine("kim1"):load("table-scan")
  for point = 0, 255 do
    m:write(m:symbol("WAVES") + point, math.floor(32 + 31.49 * math.sin(point * math.pi / 128)))
  end
  m:write("SONG", song)
  m:write("tempo", 100)
  m:run_until("play")
  return m:record(function() m:run_until("finished") end)
end

test("plays A4 in tune, and as cleanly as six bits allow", function()
  local sound = playing({60, A4, 0, 0, 0, STOP}):between(0.15, 0.65)
  expect_pitch(sound, "A4", 0.5)
  expect_snr(sound, 33)
end)

test("plays four notes at once", function()
  local sound = playing({60, C4, E4, G4, C5, STOP}):between(0.15, 0.65)
  for _, note in ipairs({"C4", "E4", "G4", "C5"}) do
    expect_near(sound:partial(note).cents, 0, 1, note)
    expect_near(sound:level(note), sound:level("C4"), 1.5, note)
  end
end)

test("keeps its period through events and refrains", function()
  local sound = playing({CALL, 12, 2, 10, E4, 0, 0, 0, CALL, 12, 2, STOP, 10, C4, 0, 0, 0, RETURN})
  expect_gaps(sound, 114)
  expect_near(sound:gaps().writes, 3 * 10 * 100, 20)
  local event = 10 * 100 * 114e-6
  for index, note in ipairs({"C4", "E4", "C4"}) do
    expect_pitch(sound:between((index - 0.8) * event, (index - 0.1) * event), note, 2)
  end
end)

test("retunes a note for the events that follow, within its period", function()
  local step = math.floor(452 * 114e-6 * 65536 + 0.5)
  local sound = playing({30, A4, 0, 0, 0, 1, A4, 0xFF, step // 256, step % 256,
                         30, A4, 0, 0, 0, STOP})
  expect_gaps(sound, 114)
  expect_pitch(sound:between(0.1, 0.33), "A4", 0.5)
  expect_pitch(sound:between(0.36, 0.66), 452, 0.5)
end)
