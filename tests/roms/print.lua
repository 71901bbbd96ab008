-- lib/print.inc

-- `put` gathers the characters at `printed`.
local function printer(body)
  return machine("bare"):assemble([[
        .include "print.inc"
number  = $10
pointer = $14
count   = $16
printed = $1000
put:    ldx count
        sta printed,x
        inc count
        rts
]] .. body)
end

local function output(m, routine)
  m:write("count", 0)
  local result = m:call(routine)
  return m:read_string("printed", m:read("count")), result
end

test("decimalPrinter prints numbers of one to four bytes", function()
  for size = 1, 4 do
    local m = printer("show: decimalPrinter number, " .. size .. ", put")
    local top = (1 << 8 * size) - 1
    for _, value in ipairs{0, 9, 10, 99, 100, top // 10 * 10, top, top // 7, 2560 & top} do
      m:write("number", string.pack("<I" .. size, value))
      expect_eq(output(m, "show"), tostring(value))
    end
  end
end)

test("stackFigures gives the figures of every byte", function()
  local m = printer([[
show:   lda number
        stackFigures
        stx pointer
:       pla
        ora #'0'
        jsr put
        dec pointer
        bne :-
        rts]])
  for value = 0, 255 do
    m:write("number", value)
    expect_eq(output(m, "show"), tostring(value))
  end
end)

test("quotientPrinter prints a word with its user's division", function()
  local m = printer([[
show:   quotientPrinter number, divide
        jmp put
divide: sta pointer
        lda #0
        ldy #16
next:   asl number
        rol number+1
        rol a
        cmp pointer
        bcc less
        sbc pointer
        inc number
less:   dey
        bne next
        rts]])
  for _, value in ipairs{0, 9, 10, 255, 256, 2560, 10000, 65535} do
    m:write_word("number", value)
    expect_eq(output(m, "show"), tostring(value))
  end
end)

test("stringPrinter prints from an address or through a pointer, and counts", function()
  local m = printer([[
direct: stringPrinter words, put
through: stringPrinter (pointer), put
words:  .asciiz "crab canon"]])
  m:write_word("pointer", m:symbol("words") + 5)
  for routine, expected in pairs{direct = "crab canon", through = "canon"} do
    local text, result = output(m, routine)
    expect_eq({text, result.y}, {expected, #expected})
  end
end)

test("a routine takes the text after its call, and returns past it", function()
  local m = printer([[
say:    pullTextAddress pointer
next:   inc pointer
        bne :+
        inc pointer+1
:       ldy #0
        lda (pointer),y
        beq done
        jsr put
        jmp next
done:   returnPastText pointer
both:   callWithText say, "one, "
        callWithText say, "two"
        rts]])
  expect_eq(output(m, "both"), "one, two")
end)
