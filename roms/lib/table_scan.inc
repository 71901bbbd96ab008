; The four-voice table-scan player, for any 6502 with an 8-bit DAC.
;
; It writes the DAC every 114 cycles from the first note to the last. Making a sample takes 96 of
; them, and the song is read in the other 18, a little at a time, so there is no pause between
; events. Every `state` below starts with a sample and lasts a whole number of periods.
;
; Define before including:
;   DAC             the converter's address
;   CLOCK           the processor's rate in Hz
;   PLAYER_ZP       183 bytes of page zero
;   PLAYER_CODE     230 bytes within one page
;   WAVES           the page of wave 0, as an address; N is N pages on. Samples run from 0 to 63.
;   SONG, TEMPO     the first values of `song` and `tempo`
;   finished        where to go when the song stops
;   RETUNE_CODE     optional: 40 bytes within one page, for the command that retunes a note
; Enter at `play`, with decimal mode off.
;
; The song table (addresses have their low byte first):
;   4-255, 4 notes  an event, lasting that many times `tempo` samples
;   0               stop
;   1, address      jump
;   2, address      call a refrain
;   3               return from it
;   1, note, $FF, high, low
;                   with RETUNE_CODE: that note has this phase step in the events that follow
; A note is 0 for a rest, or 2 for C2, 4 for C#2 and so on up to $62 for C6. Before a note, $80 + N
; gives that voice wave N.

        .include "four_voices.inc"
        .include "notes.inc"
        .include "pad.inc"

PERIOD  = 114
VOICES  = 4
SHORTEST_EVENT = 4
RETURN  = 3
WAVE_CHANGE = $80

; ---- Page zero: the oscillators, which keep their state in their own operands ----
        .org PLAYER_ZP

; Reads the song while making a sample. With its JSR it takes one whole period.
; Out: X = the next byte; Y counts the sample. Destroys A.
fetch:
        .patched
        ldx a:SONG
song    = fetch+1
        inc z:song
        bne samePage
        inc z:song+1
        nop

; Writes one sample and advances the voices: 96 cycles with its JSR. Y counts it. Destroys A.
sample: fourVoiceSample DAC, tables+1, phases+1, stepsLow, stepsHigh, WAVES
tables  := sample+1                     ; the instructions that add up the waves, 3 bytes each
phases  := *-12*VOICES                  ; those that advance the voices, 12 bytes for each
        iny
        rts

samePage:
        pad 3
        jmp sample

wavePages = tables+2                    ; 3 bytes apart
stepsLow  = phases+3                    ; 12 apart
stepsHigh = phases+9

tempo:  .byte TEMPO                     ; samples in one unit of duration
first:  .byte 0                         ; of the entry being read: its duration or command
target: .byte 0                         ; the low byte of a command's address

notes:  .dbyt 0
        noteSteps 2, 49, PERIOD, CLOCK

; ---- The sequencer. Y is the number of samples made and not yet charged to a duration. ----
        .org PLAYER_CODE

; Opens a block in which every path, up to the start of the next, takes so many periods.
.macro  state periods
        .timed periods*PERIOD
        .chained
.endmacro

.macro  readNote voice, change
        state 2
        jsr sample
        jsr fetch
        txa
        bmi change
        lda z:notes,x
        sta z:stepsHigh+12*voice
        lda z:notes+1,x
        sta z:stepsLow+12*voice
        .endtimed
.endmacro

.macro  changeWave voice, again
        clc
        adc #<(>WAVES - WAVE_CHANGE)
        sta z:wavePages+3*voice
        pad 3
        jmp again
.endmacro

command:
        cpx #RETURN
        beq return
        txa
        .exit
        beq stop
        nop

        state 2
        jsr sample
        jsr fetch
        stx target
        dec first                       ; now 0 for a jump and 1 for a call
        pad 10
        .endtimed

        state 2
        jsr sample
        jsr fetch
        lda a:first
        beq noCall
        lda z:song+1
        pha
        lda z:song
        pha
        .endtimed

; Goes on from the address in X and `target`.
jump:   state 1
        jsr sample
        stx z:song+1
        lda target
        sta z:song
        pad 6
        jmp entry
        .endtimed

    .ifdef RETUNE_CODE
noCall: jmp jumpOrRetune
    .else
noCall: pad 8
        jmp jump
    .endif

return: pad 5
        state 1
        jsr sample
        pla
        sta target
        pla
        tax
        pad 2
        jmp jump
        .endtimed

stop:   jmp finished

play:   ldy #0
entry:  state 2
        jsr sample
        jsr fetch
        stx first
        cpx #SHORTEST_EVENT
        bcc command
        pad 11
        .endtimed

voice1: readNote 0, wave1
voice2: readNote 1, wave2
voice3: readNote 2, wave3
voice4: readNote 3, wave4

        state 1
        jsr sample
        ldx first
        pad 13
unit:   nop
        .endtimed

; Counts X units off. The samples made while reading the event belong to its first units.
hold:   state 1
        jsr sample
        tya
        sec
        sbc tempo
        bcc early
        tay
        dex
        bne unit
        jmp entry
early:  pad 5
        jmp hold
        .endtimed

wave1:  changeWave 0, voice1
wave2:  changeWave 1, voice2
wave3:  changeWave 2, voice3
wave4:  changeWave 3, voice4

        .assert >* = >PLAYER_CODE, error, "the sequencer must lie within one page"

    .ifdef RETUNE_CODE
RETUNE  = $FF                           ; in place of a jump's high byte, where there is only ROM
TOP_NOTE = $62

        .org RETUNE_CODE

jumpOrRetune:
        cpx #RETUNE
        bne noRetune
        pad 4

        state 2
        jsr sample
        jsr fetch
        txa
        ldx target
        .index 2, TOP_NOTE
        sta z:notes,x
        pad 9
        .endtimed

        state 2
        jsr sample
        jsr fetch
        txa
        ldx target
        .index 2, TOP_NOTE
        sta z:notes+1,x
        pad 6
        jmp entry
        .endtimed

noRetune:
        jmp jump
    .endif
