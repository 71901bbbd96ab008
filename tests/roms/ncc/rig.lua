-- NCC on an Apple II, and a reader of the scores it writes (docs/formats/manuscript-format.md).

local rig = {AUTO = 255}

rig.forms = {"round", "crab", "inversion", "table", "transposition", "augmentation", "diminution",
             "permutation"}

local LETTERS = {[0] = 0, 2, 4, 5, 7, 9, 11}
local MIDDLE_STEPS = {[0] = 34, 22}
local SIGNS = {1, -1, 0, 2, -2}

local function keyAlteration(letter, sharps)
  local order = ("FCGDAEB"):find(("CDEFGAB"):sub(letter + 1, letter + 1))
  return order <= sharps and 1 or 8 - order <= -sharps and -1 or 0
end

-- Gives the written notes their pitches in order of time, since accidentals hold for a whole staff.
local function sound(written, staves, voices)
  for index, note in ipairs(written) do note.index = index end
  table.sort(written, function(a, b) return a.at < b.at or a.at == b.at and a.index < b.index end)
  local altered = {}
  for _, note in ipairs(written) do
    local voice, staff = voices[note.voice], staves[note.voice // 4]
    local last = voice[#voice]
    if last and last.tied then
      expect_eq(last.at + last.length, note.at, "a tie's end")
      expect_eq(last.position, note.position, "a tie's position")
      last.length, last.tied = last.length + note.length, note.tied
    else
      local place = note.voice // 4 * 64 + note.position
      altered[place] = SIGNS[note.sign] or altered[place]
      local step = note.position - 32 + MIDDLE_STEPS[staff.clef]
      note.pitch = 12 + step // 7 * 12 + LETTERS[step % 7]
                   + (altered[place] or keyAlteration(step % 7, staff.sharps))
      voice[#voice + 1] = note
    end
  end
end

-- Gives a list of voices, each a list of {at, length, pitch} in 64th notes; with `ticks` in a measure,
-- `measures`, `signs` (the accidentals written) and `chords` (the name over each measure).
function rig.read(bytes)
  expect_eq(bytes:sub(1, 5), "MSCR\1")
  local piece = {measures = 0, signs = 0, chords = {}}
  local staves, voices, written, words = {[0] = {}, {}, {}, {}}, {}, {}, ""
  local voice, now
  local function endVoice()
    if voice then expect_eq(now, (piece.measures + 1) * piece.ticks, "the end of a measure") end
    voice = nil
  end
  for at = 65, #bytes - 3, 3 do
    local kind, second, third = bytes:byte(at, at + 2)
    if kind >= 128 then
      local length = (64 >> (kind & 7)) * (kind & 8 ~= 0 and 3 or 2) // 2
      if second > 1 then
        written[#written + 1] = {voice = voice, at = now, length = length, position = second,
                                 sign = third & 31, tied = kind & 32 ~= 0}
        if third & 31 ~= 0 then piece.signs = piece.signs + 1 end
      end
      now = now + length
    elseif kind == 1 then
      endVoice()
      sound(written, staves, voices)
      piece.measures = piece.measures + 1
      piece.chords[piece.measures] = words ~= "" and words or piece.chords[piece.measures - 1]
      written, words = {}, ""
    elseif kind == 2 then
      endVoice()
      voice, now = second, piece.measures * piece.ticks
      if not voices[voice] then
        voices[voice] = {}
        piece[#piece + 1] = voices[voice]
      end
    elseif kind == 3 then staves[second].clef = third
    elseif kind == 4 then staves[second].sharps = (third ~ 128) - 128
    elseif kind == 5 then piece.ticks = second * (64 >> third)
    elseif kind == 14 then words = words .. string.char(second, third):gsub("\0", "")
    else fail("a record of kind " .. kind)
    end
  end
  expect_eq(bytes:sub(-3), "\0\0\0")
  return piece
end

function rig.score(m)
  local at = m:symbol("MS_SCORE")
  return m:read_string(at, m:read_word(at + 6))
end

local shared, defaults

-- Composes from the defaults and these settings, by their names in settings.inc. Gives the piece and
-- the machine, or nil and the reason.
function rig.compose(settings)
  if not shared then
    shared = machine("apple2"):load("ncc")
    shared:trace(false)
    defaults = shared:read_string("form", shared:symbol("compose") - shared:symbol("form"))
  end
  local m = shared
  m:write("form", defaults)
  for name, value in pairs(settings) do
    if name == "form" then
      for index, form in ipairs(rig.forms) do
        if form == value then m:write("form", index - 1) end
      end
    elseif name == "seed" then m:write("seed", string.pack("<I4", value))
    else m:write(name, type(value) == "number" and value & 255 or value)
    end
  end
  if m:call("compose", {limit = 100000000}).c then
    local reason = m:read_string(m:read_word("complaint"), 120):match("^[^\0]*")
    return nil, (reason:gsub("\1", m:read_string("culprit", 12):match("^[^\0]*")))
  end
  return rig.read(rig.score(m)), m
end

-- The 24 rows of the text screen, as one string.
function rig.screen(m)
  local rows = {}
  for row = 0, 23 do
    local bytes = m:read_string(0x400 + row % 8 * 0x80 + row // 8 * 40, 40)
    rows[row + 1] = bytes:gsub(".", function(c) return string.char((c:byte() & 63 ~ 32) + 32) end)
  end
  return table.concat(rows, "\n")
end

return rig
