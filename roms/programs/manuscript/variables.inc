; The editor's measurements, variables and messages.

        .include "print.inc"

penX    = draw::penX
penY    = draw::penY
at      = draw::at

; Below the paper are a strip of commands and a page of the menu.
STRIP_TOP    = draw::TOP + draw::PAGE_ROWS
STRIP_MIDDLE = STRIP_TOP + 4
MENU_TOP     = STRIP_TOP + 9
MENU_MIDDLE  = MENU_TOP + 10
BOTTOM       = draw::TOP + draw::ROWS

FIRST_RECORD = MS_SCORE + MS_HEADER_SIZE
scoreLength  = MS_SCORE + MS_LENGTH

nextFree .set MS_PROGRAM_ZP
        allot spot, 2           ; where the score is changed
        allot record, 3         ; what is put there
        allot source, 2         ; for moving memory
        allot destination, 2
        allot limit, 2
        allot cell, 2           ; in a menu's table
        allot text, 2
        allot action, 1
        allot argument, 1
        allot cursorX, 1
        allot cursorY, 1
        allot position, 1       ; what the cursor is on
        allot staff, 1
        allot system, 1
        allot voice, 1          ; the one being changed, with its staff
        allot measureAt, 2
        allot cellX, 1
        allot cellWidth, 1
        allot cellY, 1
        allot index, 1
        allot scratch, 2
        .assert nextFree <= MS_PERFORM_ZP, error, "the editor takes too much of page zero"

MOST_TYPED = MS_TITLE_SIZE

nextFree .set $0300
        allot typed, MOST_TYPED + 1
        allot fileName, DOS_NAME_SIZE + 1       ; of the score, if it has been saved or loaded

tool:   .byte NOTE, MS_QUARTER
menuPage: .byte 1
unsaved: .byte 0
modal:  .byte 0                 ; $FF while a question or a list has the screen
message: .word 0                ; the last one
messageTime: .byte 0            ; how much longer it covers the strip

; The settings.
timing: .byte 0
fret:   .byte 0
chosenVoice: .byte 1
sharps: .byte 7                 ; plus 7
beats:  .byte 4
beatValue: .byte MS_QUARTER
speed:  .byte 120
staves: .byte 1
beamed: .byte 1
spaced: .byte 1
checking: .byte 1
naming: .byte 1
sounding: .byte 1
voicing: .byte 1
device: .byte perform::SPEAKER

; Shows a message in place of the strip, for a while.
.macro  say words
        callWithText sayInline, {words}
.endmacro

; Shows one, takes back the change that is being made, and returns to the main loop.
.macro  refuse words
        callWithText refuseInline, {words}
.endmacro

; Asks a question, and returns to the main loop unless the answer is yes.
.macro  confirm words
        say words
        jsr awaitYes
.endmacro
