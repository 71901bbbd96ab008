-- The part of the API that is plain Lua. It is built into tone65 and run before each file.
local folder, seed, printsToErrors = ...

package.path = folder .. "/?.lua;" .. package.path
math.randomseed(seed)

-- It would end the process with no report and no files written.
function os.exit()
  error("os.exit is not available; use fail, skip or stop", 0)
end

if printsToErrors then
  io.output(io.stderr)
  function print(...)
    local parts = table.pack(...)
    for i = 1, parts.n do parts[i] = tostring(parts[i]) end
    io.stderr:write(table.concat(parts, "\t"), "\n")
  end
end

local function show(value)
  if math.type(value) == "integer" and value > 9 then
    return string.format(value > 0xFF and "%d ($%04X)" or "%d ($%02X)", value, value)
  elseif type(value) == "string" then
    return (string.format("%q", value):gsub("\\\n", "\\n"):gsub("\\0?13", "\\r"))
  end
  return type(value) == "table" and "a table of " .. #value or tostring(value)
end

local function complain(label, format, ...)
  error((label and tostring(label) .. ": " or "") .. string.format(format, ...), 0)
end

local function sortedKeys(one, other)
  local keys = {}
  for key in pairs(one) do keys[#keys + 1] = key end
  for key in pairs(other) do
    if one[key] == nil then keys[#keys + 1] = key end
  end
  table.sort(keys, function(a, b)
    if type(a) ~= type(b) then return type(a) < type(b) end
    if type(a) == "number" then return a < b end
    return tostring(a) < tostring(b)
  end)
  return keys
end

-- The path to the first difference and the two values there; nothing if they are equal.
local function difference(actual, expected, depth)
  if actual == expected then return end
  if type(actual) ~= "table" or type(expected) ~= "table" then return "", actual, expected end
  if depth > 50 then error("the tables are nested more than 50 deep", 0) end
  for _, key in ipairs(sortedKeys(expected, actual)) do
    local path, got, wanted = difference(actual[key], expected[key], depth + 1)
    if path then
      local step = type(key) == "string" and "." .. key or "[" .. tostring(key) .. "]"
      return step .. path, got, wanted
    end
  end
end

function fail(message)
  error(message or "failed", 0)
end

function expect(condition, message)
  if not condition then fail(message or "expected a true value, got " .. show(condition)) end
end

function expect_eq(actual, expected, label)
  if actual == expected then return end
  local path, got, wanted = difference(actual, expected, 0)
  if not path then return end
  complain(label, "expected %s%s, got %s", show(wanted), path == "" and "" or " at " .. path,
           show(got))
end

function expect_ne(actual, other, label)
  if not difference(actual, other, 0) then
    complain(label, "expected anything but %s", show(other))
  end
end

function expect_between(actual, least, most, label)
  if type(actual) == "number" and actual >= least and actual <= most then return end
  complain(label, "expected %s to %s, got %s", least, most, show(actual))
end

function expect_near(actual, expected, tolerance, label)
  if type(actual) == "number" and math.abs(actual - expected) <= tolerance then return end
  complain(label, "expected %s within %s, got %s", expected, tolerance, show(actual))
end

function expect_contains(text, part, label)
  if type(text) == "string" and text:find(part, 1, true) then return end
  complain(label, "expected %s in %s", show(part), show(text))
end

function expect_error(work, part)
  if type(work) ~= "function" then fail("expect_error takes a function, not " .. show(work)) end
  local succeeded, message = pcall(work)
  if succeeded then fail("expected an error, but there was none") end
  expect_contains(tostring(message), part or "", "the error")
end

function expect_pitch(sound, note, cents)
  cents = cents or 5
  local found = sound:cents(note)
  if found and math.abs(found) <= cents then return end
  local heard = found and string.format("%.2f Hz, %.2f cents %s", sound:pitch(), math.abs(found),
                                        found > 0 and "sharp" or "flat")
  complain(nil, "expected %s (%.2f Hz) within %s cents, got %s", note, hertz(note), cents,
           heard or "no pitch")
end

function expect_gaps(sound, least, most)
  most = most or least
  local gaps = sound:gaps()
  if gaps.writes < 2 then complain(nil, "expected DAC writes, got %d", gaps.writes) end
  if gaps.shortest >= least and gaps.longest <= most then return end
  local cycles = sound:writes().cycles
  for i = 2, #cycles do
    local gap = cycles[i] - cycles[i - 1]
    if gap < least or gap > most then
      complain(nil, "expected DAC writes %s cycles apart, got %d to %d; the first wrong gap, of %d, "
               .. "ends at cycle %d", least == most and least or least .. " to " .. most,
               gaps.shortest, gaps.longest, gap, cycles[i])
    end
  end
end

function expect_level(sound, least, most)
  local level = sound:level()
  if level >= least and level <= (most or math.huge) then return end
  complain(nil, "expected a level of %s dB %s, got %.2f dB", least,
           most and "to " .. most .. " dB" or "or more", level)
end

function expect_snr(sound, least, note)
  local ratio = sound:snr(note)
  if ratio and ratio >= least then return end
  complain(nil, "expected a signal %s dB or more above the noise, got %s", least,
           ratio and string.format("%.2f dB", ratio) or "no tone")
end
