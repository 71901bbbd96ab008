-- NCC's composer over many seeds. Everything is judged from the score that it writes.

local rig = require "ncc.rig"

local MAJOR, MINOR, SEVENTH = 14, 12, 24 -- types of chord, from 0
local METERS = {{4, 4}, {3, 4}, {6, 8}, {2, 2}, {5, 4}, {2, 4}, {7, 8}, {9, 16}, {12, 8}}

local function composed(settings)
  local piece, reason = rig.compose(settings)
  expect(piece, piece and "" or reason)
  return piece, reason
end

-- What docs/music/ncc.md says that voice v (from 0) makes of the theme.
local function transform(piece, s, v)
  local ticks, form, odd = piece.ticks, s.form, v % 2 == 1
  local length = s.measures * ticks
  local paired = form == "crab" or form == "table" or form == "permutation"
  local entry = (paired and v // 2 or v) * s.delay * ticks
  local mirror = (2 * 7 * s.sharps + 4) % 12
  while mirror < 60 + 77 - 18 do mirror = mirror + 12 end
  local notes = {}
  for _, note in ipairs(piece[1]) do
    local at, long, pitch = note.at, note.length, note.pitch
    if form == "transposition" then pitch = pitch + v * s.interval
    elseif odd and (form == "inversion" or form == "table") then pitch = mirror - pitch
    elseif odd then pitch = pitch - 12
    end
    if odd and (form == "crab" or form == "table") then at = length - at - long end
    if odd and form == "augmentation" then at, long = 2 * at, 2 * long end
    if odd and form == "diminution" then at, long = at // 2, long // 2 end
    if odd and form == "permutation" then
      local i = at // ticks
      at = (i + s.step * i) % s.measures * ticks + at % ticks
    end
    at = at + entry
    if form == "augmentation" then long = math.min(long, piece.measures * ticks - at) end
    if long > 0 then notes[#notes + 1] = {at, long, pitch} end
  end
  table.sort(notes, function(a, b) return a[1] < b[1] end)
  return notes
end

local function plain(voice)
  local notes = {}
  for i, note in ipairs(voice) do notes[i] = {note.at, note.length, note.pitch} end
  return notes
end

local function classesByMeasure(piece)
  local sets = {}
  for measure = 0, piece.measures - 1 do sets[measure] = 0 end
  for _, voice in ipairs(piece) do
    for _, note in ipairs(voice) do
      for measure = note.at // piece.ticks, (note.at + note.length - 1) // piece.ticks do
        sets[measure] = sets[measure] | 1 << note.pitch % 12
      end
    end
  end
  return sets
end

local function clashes(set) return set & (set << 1 | set >> 11) ~= 0 end

local function varied(form, seed)
  local meter = METERS[seed % #METERS + 1]
  local measures = ({8, 7, 5, 11})[seed % 4 + 1]
  return {form = form, seed = seed, voices = 2 + seed % 3, measures = measures,
          beats = meter[1], beatValue = meter[2], sharps = seed * 4 % 15 - 7,
          delay = 1 + seed // 3 % 2, interval = ({-5, 7, -3, 2, -7})[seed % 5 + 1], step = 2,
          countermelody = seed // 2 % 2}
end

for _, form in ipairs(rig.forms) do
  test(form .. ": each voice is the stated transform of the first", function()
    for seed = 1, 12 do
      local s = varied(form, seed)
      s.perturbation, s.accidentals = 60, seed % 2
      local piece = composed(s)
      expect_eq(#piece, s.voices + s.countermelody)
      local last = piece[1][#piece[1]]
      expect_eq(last.at + last.length, s.measures * piece.ticks, "the theme's length")
      for v = 1, s.voices - 1 do
        expect_eq(plain(piece[v + 1]), transform(piece, s, v), ("seed %d, voice %d"):format(seed, v + 1))
      end
    end
  end)

  test(form .. ": with no perturbation, no two notes of a measure are a semitone apart", function()
    for seed = 101, 112 do
      local s = varied(form, seed)
      s.perturbation = 0
      for measure, set in pairs(classesByMeasure(composed(s))) do
        expect(not clashes(set), ("seed %d, measure %d"):format(seed, measure + 1))
      end
    end
  end)
end

test("the 30 chord types are the sets without a clash, up to transposition", function()
  local function least(set)
    local best = set
    for _ = 1, 11 do
      set = (set << 1 | set >> 11) & 0xFFF
      best = math.min(best, set)
    end
    return best
  end
  local all, listed = {}, {}
  for set = 1, 0xFFF do
    if not clashes(set) then all[least(set)] = true end
  end
  local _, m = composed {}
  for type = 0, 29 do listed[least(m:read_word(m:symbol("chordTypes") + 7 * type))] = true end
  expect_eq(listed, all)
end)

test("every type of chord can be walked to and sung", function()
  for type = 0, 29 do
    local root = type * 5 % 12
    local piece, m = composed {form = "crab", measures = 3, perturbation = 0, seed = type,
                               moveCount = 1, moves = {0, MAJOR, root, type, 1}}
    local chord = m:read_word(m:symbol("chordTypes") + 7 * type) << root
    expect_eq(classesByMeasure(piece)[1] & ~(chord | chord >> 12), 0)
  end
end)

test("chord moves follow the given probabilities", function()
  local names = {C = {0, MAJOR}, G7 = {7, SEVENTH}, Am = {9, MINOR}}
  local graph = {C = {G7 = 0.6, Am = 0.3, C = 0.1}, G7 = {C = 0.8, Am = 0.2}, Am = {G7 = 1}}
  local moves, counts = {}, {}
  for _, from in ipairs {"C", "G7", "Am"} do
    counts[from] = {all = 0}
    for _, to in ipairs {"C", "G7", "Am"} do
      local weight = math.floor((graph[from][to] or 0) * 100 + 0.5)
      table.move({names[from][1], names[from][2], names[to][1], names[to][2], weight}, 1, 5, #moves + 1, moves)
    end
  end
  for seed = 1, 80 do
    -- In a crab the first half is drawn. One whole note a measure keeps it quick.
    local piece = composed {form = "crab", measures = 24, seed = seed, moveCount = 9, moves = moves,
                            ownPatterns = 1, patternCount = 1, patternWeights = 1, patterns = {32, 0}}
    expect_eq(piece.chords[1], "C")
    for i = 1, 11 do
      local from, to = counts[piece.chords[i]], piece.chords[i + 1]
      from[to], from.all = (from[to] or 0) + 1, from.all + 1
    end
  end
  for from, seen in pairs(counts) do
    for to in pairs(names) do
      local p = graph[from][to] or 0
      expect_near((seen[to] or 0) / seen.all, p, 3.5 * math.sqrt(p * (1 - p) / seen.all), from .. " to " .. to)
    end
  end
end)

test("patterns follow their weights, and may hold rests", function()
  local patterns = {16, 16, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 8, 128 + 8, 8, 8, 0}
  local halves, all = 0, 0
  for seed = 1, 20 do
    local piece = composed {measures = 21, seed = seed, ownPatterns = 1, patternCount = 2,
                            patternWeights = {1, 3}, patterns = patterns}
    for _, note in ipairs(piece[1]) do
      expect_ne(note.at % 64, 16)
      if note.at % 64 == 0 and note.at < 20 * 64 then
        all, halves = all + 1, halves + (note.length == 32 and 1 or 0)
      end
    end
  end
  expect_near(halves / all, 0.25, 0.07)
end)

test("the pitch distribution decides the range, the leaps and the notes outside the chords", function()
  local function strays(settings)
    local outside, signs, all = 0, 0, 0
    for seed = 1, 6 do
      settings.seed, settings.delay, settings.lowest, settings.highest = seed, 1, 67, 79
      local piece = composed(settings)
      for _, note in ipairs(piece[1]) do
        expect_between(note.pitch, 67, 79)
        all = all + 1
        if 0x91 >> note.pitch % 12 & 1 == 0 then outside = outside + 1 end
      end
      signs = signs + piece.signs
    end
    return outside / all, signs
  end
  expect_eq({strays {perturbation = 0}}, {0, 0})
  local few = strays {perturbation = 20}
  local many, signs = strays {perturbation = 100}
  expect_between(few, 0.03, 0.2)
  expect_between(many, 0.3, 0.8)
  expect_eq(signs, 0)
  expect_between(select(2, strays {perturbation = 100, accidentals = 1, shifts = {0, 0, 1, 0, 0, 0}}), 20, 400)

  local theme = composed {delay = 1, perturbation = 0, leaps = {0, 0, 0, 9, 9, 9, 0, 0, 0, 0, 0, 0, 0}}[1]
  for i = 2, #theme - 1 do expect_between(math.abs(theme[i].pitch - theme[i - 1].pitch), 3, 5) end
end)

test("a seed repeats its piece, and another seed gives another", function()
  local seen = {}
  for _, seed in ipairs {0, 1, 2, 256, 65536, 1 << 24, 0xFFFFFFFF} do
    local _, m = composed {seed = seed, countermelody = 1}
    local score = rig.score(m)
    composed {form = "table", voices = 4}
    composed {seed = seed, countermelody = 1}
    expect_eq(rig.score(m), score)
    expect_eq(seen[score:sub(65)], nil)
    seen[score:sub(65)] = true
  end
end)

test("with the defaults, canons move mostly by small intervals, agree, and end on the keynote", function()
  local small, leaps, sweet, pairs = 0, 0, 0, 0
  for _, form in ipairs {"round", "crab", "inversion", "table", "diminution"} do
    for seed = 1, 6 do
      local theme, second = table.unpack((composed {form = form, seed = seed}))
      expect_eq(second[#second].pitch % 12, 0, form)
      for i, note in ipairs(theme) do
        leaps = leaps + 1
        if math.abs(note.pitch - theme[math.max(i - 1, 1)].pitch) <= 4 then small = small + 1 end
        for _, other in ipairs(second) do
          if note.at % 16 == 0 and other.at <= note.at and note.at < other.at + other.length then
            pairs = pairs + 1
            sweet = sweet + (0x399 >> math.abs(note.pitch - other.pitch) % 12 & 1)
          end
        end
      end
    end
  end
  expect_between(small / leaps, 0.7, 1, "steps and thirds")
  expect_between(sweet / pairs, 0.8, 1, "consonances on the beat")
end)

test("impossible settings say why", function()
  for _, case in ipairs {
    {{form = "permutation", step = 3}, "no common factor"},
    {{form = "permutation", step = 8}, "no measure moves"},
    {{form = "permutation", measures = 2}, "three measures"},
    {{delay = 8}, "shorter than the theme"},
    {{delay = 0}, "only double"},
    {{form = "diminution", voices = 3, delay = 7}, "silent"},
    {{form = "transposition", delay = 0, interval = 1}, "clashes with its own copies"},
    {{form = "transposition", voices = 4, interval = 12}, "above C8"},
    {{highest = 65}, "one to three octaves"},
    {{beats = 5, beatValue = 2}, "two whole notes"},
    {{beatValue = 3}, "2, 4, 8 or 16"},
    {{ownPatterns = 1, patternCount = 1, patternWeights = 1, patterns = {24, 0}}, "pattern 1 does not fill"},
    {{ownPatterns = 1}, "no rhythm pattern"},
    {{form = "crab", moveCount = 1, moves = {0, MAJOR, 10, SEVENTH, 1}}, "leads on from Bb7 "},
    {{measures = 64, voices = 4, beats = 12, beatValue = 8, countermelody = 1}, "does not fit"},
  } do
    local piece, reason = rig.compose(case[1])
    expect_eq(piece, nil, case[2])
    expect_contains(reason, case[2])
  end
end)

test("automatic delays and the automatic p", function()
  for _, case in ipairs {{"round", 3, 1}, {"round", 12, 3}, {"inversion", 40, 4}, {"crab", 13, 6},
                         {"transposition", 15, 5}, {"diminution", 9, 3}} do
    local _, m = composed {form = case[1], measures = case[2], voices = 3}
    expect_eq(m:read("delayUsed"), case[3], case[1])
  end
  for measures, p in pairs {[5] = 1, [6] = 4, [8] = 2} do
    expect_eq(select(2, composed {form = "permutation", measures = measures}):read("stepUsed"), p)
  end
end)
