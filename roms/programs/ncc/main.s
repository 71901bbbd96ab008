; NCC, the canon composer, on an Apple II
;
; After Michael Keith's program of 1981; docs/music/ncc.md is the manual. Memory is shared out as in
; lib/manuscript/memory.inc, but the screens take the start of the score's room:
;
; 6C00-91FF  the disk code, the composer and its settings
; 9A00-A7FF  the screens
; A800-BFFF  the score
;
; `start` shows the settings screen. `unattended` composes from the settings in memory, and reaches
; `composed`, or `refused` with the reason at `complaint`; it then plays, and reaches `finished`.

SCREENS  = $9A00
MS_SCORE = $A800

        .include "apple2.inc"
        .include "manuscript/format.inc"
        .include "manuscript/memory.inc"

PERFORM_DYNAMIC = MS_FFF        ; a canon has no dynamics to leave room for
        .org MS_PERFORM
        .include "manuscript/perform.inc"
        .org MS_DRAW
        .include "manuscript/draw.inc"
        .assert * <= MS_PROGRAM, error, "the drawing code is too long"

        .org MS_PROGRAM
diskZp = MS_DISK_ZP
DISK_BUFFERS = MS_WORK
        .include "dos33.inc"
        .include "dos33_messages.inc"
        .include "variables.inc"

start:  cld
        ldx #$FF
        txs
        setWord SOFTEV, start   ; Reset comes back here
        jsr SETPWRC
        jsr SETVID
        jsr SETKBD
        jsr INIT
        lda #0
        sta complaint+1
:       jsr editSettings
        jsr view
        jmp :-

unattended:
        cld
        jsr compose
        bcs refused
composed:
        lda device
        jsr perform::play
        bcs noCard
finished:
        jmp finished
noCard: jmp noCard
refused:
        jmp refused

        .include "chords.inc"
        .include "settings.inc"
        .include "compose.inc"
        .include "random.inc"
        .include "names.inc"
        .include "forms.inc"
        .include "walk.inc"
        .include "rhythm.inc"
        .include "melody.inc"
        .include "judge.inc"
        .include "notate.inc"
        .include "terminal.inc"
        .assert * <= MS_WORK, error, "the composer is too long"

        .org SCREENS
        .include "menus.inc"
        .include "lists.inc"
        .include "viewer.inc"
        .assert * <= MS_SCORE, error, "the screens are too long"
