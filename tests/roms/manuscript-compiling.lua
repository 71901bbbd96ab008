-- What MANUSCRIPT's compiler makes of each sign. The expectations are worked out from the notation.

local rig = require "playing.rig"
local score = require "playing.notation"

local m
local QUARTER = 0.5 / rig.TICK
local NAMES = {"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"}

-- Compiles without playing. Times are in quarter notes at 120 a minute.
local function compile(text, options)
  m = rig.machine()
  m:write("perform::runPlayer", 0x60)
  rig.put(m, score(text, options))
  local notes, ticks = rig.notes(m, function()
    expect_eq(rig.play(m, options and options.device or rig.MOUNTAIN).c, false)
  end)
  for _, note in ipairs(notes) do note.from, note.to = note.from / QUARTER, note.to / QUARTER end
  return notes, ticks / QUARTER
end

local function each(notes, field)
  local values = {}
  for i, note in ipairs(notes) do values[i] = note[field] end
  return values
end

local function expect_names(notes, expected)
  local names = {}
  for i, note in ipairs(notes) do names[i] = NAMES[note.key % 12 + 1] .. note.key // 12 - 1 end
  expect_eq(table.concat(names, " "), expected)
end

local function expect_times(notes, field, expected)
  expect_eq(#notes, #expected)
  for i, time in ipairs(expected) do expect_near(notes[i][field], time, 0.01, field .. " " .. i) end
end

test("clefs, keys and octave signs", function()
  expect_names(compile [[v0 q0 | clef0=1 v0 q0 | clef0=2 v0 q-4 | clef0=3 v0 q-2 | clef0=4 v0 q0 |
                         clef0=5 v0 q2 | clef0=6 v0 q0]], "B4 D3 C4 C4 C4 C4 B3")
  local scale = " v0 q-6 q-5 q-4 q-3 q-2 q-1 q0 | "
  expect_names(compile("key0=3" .. scale .. "key0=-4" .. scale .. "key0=7" .. scale .. "key0=-7" .. scale),
               "C#4 D4 E4 F#4 G#4 A4 B4 C4 C#4 D#4 F4 G4 G#4 A#4 " ..
               "C#4 D#4 F4 F#4 G#4 A#4 C5 B3 C#4 D#4 E4 F#4 G#4 A#4")
  expect_names(compile "v0 oct=1 q0 oct=2 q0 oct=-1 q0 | v0 q0 oct=-2 q0 oct=0 q0", "B5 B6 B3 B3 B2 B4")
  expect_names(compile "clef1=1 key1=2 v0 q1 qr v4 qr q-1", "C5 C#3")
end)

test("an accidental holds for its position, in every voice, from its moment to the bar line", function()
  expect_names(compile "key0=1 v0 q4 q4n q4 q-3 | v0 q4 q4## q0bb q0", "F#5 F5 F5 F#4 F#5 G5 A4 A4")
  expect_names(compile "v0 q1 q1 q1 v1 qr q1# v4 hr qr q1", "C5 C#5 C#5 C#5 C5")
  expect_names(compile "v0 q1# v1 q1n", "C5 C#5")
end)

test("tablature", function()
  expect_names(compile("key0=3 v0 q0f0 q5f3 q1f1+2f0+4f3 | v4 q0f2 q3f12", {lines = {6, 4, 5, 5}}),
               "E4 G2 C3 G3 C4 E4 D4")
end)

test("values, dots, rests and tuplets", function()
  local notes, length = compile "v0 w0 | v0 h.0 q..0 s0 | v0 er t0 x0 x0 3e0 3e0 3q0 5q0"
  expect_times(notes, "from", {0, 4, 7, 8.75, 9.5, 9.625, 9.6875, 9.75, 10.083, 10.417, 11.083})
  expect_near(length, 11.883, 0.01)
end)

test("a measure lasts as long as its longest voice, or its meter if it is empty", function()
  local notes, length = compile "meter=3/3 v0 q0 | v4 q1 v0 h2 | | meter=0/3 | v1 q0 | clef0=1"
  expect_times(notes, "from", {0, 1, 1, 8.5})
  expect_near(length, 9.5, 0.01)
  expect_near(select(2, compile("meter=99/0 |", {tempo = 20})), 99 * 4 * 6, 0.2)
  expect_eq(select(2, compile ""), 0)
end)

test("tempo and fermata", function()
  local notes, length = compile("v0 q0 | speed=240 v0 q0 fermata q0 q0 v4 hr q1", {tempo = 60})
  expect_times(notes, "from", {0, 2, 2.5, 3.5, 3.5})
  expect_near(length, 4, 0.01)
end)

test("a tie keeps its pitch over the bar line, and ends if nothing takes it up", function()
  local notes = compile "v0 h1#~+3 | v0 q1~+3 q1 q1 q2~ q3 q4~ | v4 h0"
  expect_names(notes, "C#5 E5 E5 C5 D5 E5 F5 B4")
  expect_times(notes, "from", {0, 0, 2, 4, 5, 6, 7, 8})
  expect_times(notes, "to", {3.9375, 1.9375, 2.9375, 4.9375, 6, 6.9375, 8, 9.9375})
  expect_names(compile("v0 q1~ q1#~ q1# | v4 q0f2~ q0f2~ q0f0", {lines = {5, 6, 5, 5}}), "C5 C#5 F#4 E4")
end)

test("a tie reaches another spelling of its pitch, and past a grace note", function()
  expect_names(compile "v0 q1#~ q2b q0~ ge1n q0", "C#5 B4 C5")
end)

test("articulation", function()
  expect_times(compile "v0 q0 staccato q0 tenuto q0 ( q0 la q1 ( ) q2 ) q3 s0", "to",
               {0.9375, 1.5, 2.984, 4, 5, 6, 6.9375, 7.219})
end)

test("ornaments follow the key, and grace notes borrow from the next note", function()
  local notes = compile "key0=2 v0 mordent q2 shake q0 turn q2 trill q0+-2 ge2 ge1 q0 mordent s0"
  expect_names(notes, "D5 C#5 D5 B4 C#5 B4 E5 D5 C#5 D5 G4 B4 C#5 B4 C#5 B4 C#5 B4 D5 C#5 B4 B4 A4 B4")
  expect_times(notes, "from", {0, 0.125, 0.25, 1, 1.125, 1.25, 2, 2.125, 2.25, 2.375, 3, 3, 3.125, 3.25, 3.375,
                               3.5, 3.625, 3.75, 4, 4.125, 4.25, 5, 5.0625, 5.125})
end)

test("dynamics hold for the staff, 3 dB apart", function()
  expect_eq(each(compile "v0 q0 ppp q0 fff q0 p q0 sfz q0 accent q0 q0", "loudness"),
            {219, 171, 255, 195, 227, 211, 195})
  expect_eq(each(compile "v0 q0 v1 f q1 v4 q2", "loudness"), {231, 231, 219})
  expect_eq(each(compile "v0 p < q0 q0 q0 q0 | v0 mp q0 > q0 q0 ! q0 q0", "loudness"),
            {195, 201, 207, 207, 207, 207, 201, 195, 195})
end)

test("each staff has its instrument", function()
  expect_eq(each(compile("v0 q0 v4 q1 v8 q2 v15 q3", {programs = {0, 73, 19, 56}}), "instrument"), {4, 1, 0, 7})
end)

-- In these, the measure "A" holds the note A, and so on.
local function order(plan, expected)
  local positions = {C = -6, D = -5, E = -4, F = -3, G = -2, A = -1, B = 0}
  local notes = compile((plan:gsub("%f[%w](%u)%f[%W]", function(letter) return "v0 q" .. positions[letter] end)))
  expect_names(notes, (expected:gsub("%u", "%04")))
end

test("repeats and endings", function()
  order("C | D :| E :| F | |: G :| A", "C D C D E E F G G A")
  order("C | |: D | ending=1 E | F :| ending=2 G || A :| B", "C D E F D G A A B")
  order("C | ending=3 D :| ending=4 E | |: F | ending=1 G :| ending=2 A |.", "C D C D C E F G F A")
  order("C | ending=1 D :| ending=2 E :| ending=4 F |.", "C D C E C F")
  order("C | ending=1 D :| E :| F", "C D C E E F")
  order("C | ending=1 D :| ending=2 |: E || F :| G", "C D C E F E F G")
  order("C | ending=1 D :| ending=2 E | ending=1 F :| ending=2 G |.", "C D C E F G")
end)

test("da capo, dal segno, coda and fine", function()
  order("C :| D ||FINE E :|DC", "C C D E D E C D")
  order("C | segno D |TC E ||DS F | coda G |.", "C D E D G")
  order("C | ending=1 D :| ending=2 E ||FINE |: F | ending=1 G :| ending=2 A ||DC", "C D C E F G F A C E")
  order("C | ending=3 D :| ending=4 E | F ||DC G", "C D C D C E F C E F G")
  order("C |TC D ||DC E", "C D C D E")
  order("C | segno D ||DS E ||DC", "C D D E C D E")
  order("C |TC D ||DC coda |: E | ending=1 F :| ending=2 G |.", "C D C E F E G")
  order("C |FINE D |.DC E :|", "C D C E E")
  order("C |FINE D |DC E |.", "C D C")
end)

test("a jump finds the clef, key, dynamic and tempo that are written there", function()
  local notes, length = compile "v0 q0 | clef0=1 key0=-2 speed=60 v0 p oct=1 q1 :|"
  expect_names(notes, "B4 D#4 B4 D#4")
  expect_eq(each(notes, "loudness"), {219, 195, 219, 195})
  expect_near(length, 6, 0.01)
  expect_names(compile "v0 q0 |TC key0=-1 v0 q1 ||DC coda v0 q0", "B4 C5 B4 A#4")
end)

test("a device keeps the notes that matter most, moved into its range", function()
  local chords = "v0 q1+3+5 q8+-20 v4 h-1+-6+-4"
  expect_names(compile(chords, {device = rig.SPEAKER}), "G5 C6")
  expect_names(compile("v0 q1+3+5 v4 q-1+-6+-4", {device = rig.DAC}), "C4 C5 E5 G5")
  expect_names(compile("v0 oct=2 q31 oct=0 q10 | clef0=1 v0 oct=-2 q-30", {device = rig.DAC}), "E5 E5 B2")
  expect_eq(#compile "v0 q0+1+2+3+4+5+6+7+8+9 v4 q0+1+2+3+4+5+6", 15)
end)

test("random records are played to an end, within the memory allowed", function()
  m = rig.machine()
  m:write("perform::runPlayer", 0x60)
  local code = m:read_string(0x0800, 0x8A00)
  for round = 1, 20 do
    local bytes = {}
    for i = 1, 180, 3 do
      bytes[i] = math.random(2) == 1 and math.random(1, 14) or math.random(128, 255)
      bytes[i + 1] = math.random(0, round % 2 == 0 and 255 or 4)
      bytes[i + 2] = math.random(0, round % 2 == 0 and 255 or 4)
    end
    rig.put(m, score(""):sub(1, 64) .. string.char(table.unpack(bytes)) .. "\0\0\0")
    expect_eq(rig.play(m, round % 4).c, false)
  end
  expect(m:read_string(0x0800, 0x8A00) == code, "the program and the picture are untouched")
end)
