-- Each harmonic is {number, amplitude, phase}.
local function expectWave(m, page, peak, harmonics)
  local sums = {}
  for point = 0, 255 do
    local sum = 0
    for _, h in ipairs(harmonics) do
      sum = sum + h[2] * math.sin((h[1] * point + h[3]) * math.pi / 128)
    end
    sums[point + 1] = sum
  end
  local lowest, highest = math.min(table.unpack(sums)), math.max(table.unpack(sums))
  local wave = m:read(page * 256, 256)
  expect_eq({math.min(table.unpack(wave)), math.max(table.unpack(wave))}, {0, peak})
  for point, sum in ipairs(sums) do
    expect_near(wave[point], (sum - lowest) / (highest - lowest) * peak, 0.5 + peak / 127, point)
  end
end

test("builds the sum of the harmonics, scaled to the peak", function()
  local m = machine("kim1"):load("wave-builder")
  for _, peak in ipairs({1, 63, 255}) do
    local harmonics, bytes = {}, ""
    for number = 1, 4 do
      harmonics[number] = {2 * number - 1, math.random(40, 255), math.random(0, 255)}
      bytes = bytes .. string.char(table.unpack(harmonics[number]))
    end
    m:write(0x4000, bytes .. "\0")
    m:write_word("additive::spectrum", 0x4000)
    expect_eq(m:call("additive::build", {a = 0x50, x = peak}).y, 13)
    expectWave(m, 0x50, peak, harmonics)
  end
end)

test("follows its recipes and leaves through sequel", function()
  local m = machine("kim1"):load("wave-builder")
  m:write("recipes", {3, 63, 1, 255, 0, 0, 4, 40, 1, 200, 64, 2, 100, 0, 0, 0})
  m:write_word("sequel", 0x200)
  m:run_until(0x200)
  expectWave(m, 3, 63, {{1, 255, 0}})
  expectWave(m, 4, 40, {{1, 200, 64}, {2, 100, 0}})
end)

test("copies a wave at other sizes, the last time onto itself", function()
  local m = machine("kim1"):load("wave-builder")
  m:write("recipes", {4, 255, 1, 255, 0, 0, 3, 200, 0, 4, 188, 4, 10, 0, 4, 27, 0})
  m:write_word("sequel", 0x200)
  m:run_until(0x200)
  for point = 0, 255 do
    local height = (1 + math.sin(point * math.pi / 128)) / 2
    expect_near((m:read(0x300 + point) - 188) % 256, 200 * height, 1.5, point)
    expect_near(m:read(0x400 + point), 27 + 10 * height, 1, point)
  end
end)
