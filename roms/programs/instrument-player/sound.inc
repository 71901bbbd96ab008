; The oscillators, and the reader of note strings.
;
; Each period of 114 cycles writes the DAC twice, 57 cycles apart: the sum of voices 1 and 2, then of
; 3 and 4. The filter mixes the two, so that each voice has 7 bits and not 6. A sample takes 100
; cycles; all else is done in the other 14, a little at a time, in states that each start with a
; sample. Y is the number of samples made and not yet charged to a tick.
;
; If ONE_WRITE is defined, each period writes the sum of all four voices once. That has only 8 bits,
; but any one voice can fill the DAC's range.
;
; A note string is a list of events: a duration in ticks, then for each active voice a key, or
; Note::REST, HOLD or RELEASE. Note::MODE1 to MODE3 may come before a voice's byte.

; Opens a block in which every path, up to the start of the next, takes so many periods.
.macro  state periods
        .timed periods*PERIOD
        .chained
        clc
        jsr sample
.endmacro

.macro  nextState periods
        .endtimed
        state periods
.endmacro

; Ends a state that has used so many of its 14 cycles.
.macro  goTo target, used
        pad 11 - (used)
        jmp target
.endmacro

; ---- Events ----

play:   ldy #0
event:  state 2
        jsr fetch
        stx ticks
        cpx #Event::SHORTEST
        bcc control
        goTo voiceCode, 7
control:
        dex
        .exit
        bmi segmentEnd
        nop

        nextState 2                     ; Event::JUMP and Event::ASSIGN have two bytes each
        jsr fetch
        stx operand
        pad 11

        nextState 2
        jsr fetch
        dec ticks
        bne reassign
        stx z:song+1
        ldx a:operand

        nextState 1
        stx z:song
        goTo event, 3
reassign:
        stx ticks
        ldx operand

        nextState 1
        cpx #Slot::SWITCH
        bcs otherSlot
        lda ticks
        .index 0, VOICES*MODES-1
        sta modes,x
        jmp event
otherSlot:
        goTo changeNote, 5
        .endtimed

segmentEnd:
        rts

; Waits for the end of the tick.
early:  jmp linger
linger: state 1
        tya
        sec
        sbc a:tempo
        bcc early
        tay
        nop

        nextState 1
        dec ticks
        beq over
        goTo tick0, 7
over:   goTo event, 8
        .endtimed

        .assert * <= voiceCode, error, "the code runs into the voices' pages"

; ---- A page for each voice ----

; Reads the voice's part of an event, and goes on at `onward`.
.macro  readNote voice, phase, onward
        .local active, read, control, other, rest, release, hasten
        state 1
        lda voices
        cmp #voice+1
        bcs active
        goTo tick0, 7
active: pad 6
        .endtimed

read:   state 2
        jsr fetch
        cpx #Note::LOWEST
        bcc control
        txa
        clc
        adc a:shifts+voice
        tax

        nextState 1
        lda keysLow,x
        sta z:phase+3
        lda keysHigh,x
        sta z:phase+9

        nextState 1
        ldx mode+voice
        lda modes+MODES*voice-Note::MODE1,x
        sta steps+2*voice+1
        ldx #0
        nop

        nextState 1
        stx steps+2*voice
        lda (steps+2*voice,x)
        sta paces+voice
        nop
        .endtimed

hasten: state 1                         ; the next step is taken at once
        lda #1
        sta waits+voice
        goTo onward, 5

control:
        cpx #Note::HOLD
        bne other
        goTo onward, 9
other:  pad 4

        nextState 1
        cpx #Note::RELEASE
        bcc rest
        beq release
        stx mode+voice
        goTo read, 9
rest:   lda #LAST_STEP
        sta a:steps+2*voice
        goTo hasten, 11
release:
        ldx #0
        inc steps+2*voice+1

        nextState 1
        lda (steps+2*voice,x)
        sta steps+2*voice
        dec steps+2*voice+1

        nextState 1
        goTo hasten, 0
        .endtimed
.endmacro

; Counts a tick, takes the voice's next step if that is due, and goes on at `onward`.
.macro  countTick voice, phase, wave, onward
        .local take, notYet, turn, silent
        state 1
        dec waits+voice
        bne notYet
        lda paces+voice
        sta a:waits+voice

        nextState 1
        inc steps+2*voice
        ldx #0
        pad 7
        .endtimed

take:   state 1
        lda (steps+2*voice,x)
        beq turn
        sta z:wave+2
        goTo onward, 11
notYet: goTo onward, 8
turn:   inc steps+2*voice

        nextState 1
        lda (steps+2*voice,x)
        sta steps+2*voice
        beq silent
        goTo take, 11
silent: nop

        nextState 1
        stx z:phase+3
        stx z:phase+9
        lda #>SILENCE
        sta z:wave+2
        pad 3

        nextState 1
        lda #LAST_STEP
        sta steps+2*voice
        goTo onward, 5
        .endtimed
.endmacro

        .org voiceCode
        readNote 0, phase0, voiceCode+$100
tick0:  countTick 0, phase0, wave0, tick1
        .org voiceCode+$100
        readNote 1, phase1, voiceCode+$200
tick1:  countTick 1, phase1, wave1, tick2
        .org voiceCode+$200
        readNote 2, phase2, voiceCode+$300
tick2:  countTick 2, phase2, wave2, tick3
        .org voiceCode+$300
        readNote 3, phase3, tick0
tick3:  countTick 3, phase3, wave3, linger

; ---- Changes in the course of a note ----

; Ends a state that has used so many cycles, and then changes both bytes of a voice's phase step
; between two samples. In: `ticks` = the low byte, and `operand`+1 = the high one.
.macro  bendVoice phase, used
    .if used = 10
        ldx a:operand+1
    .else
        ldx operand+1
        pad 11 - (used)
    .endif
        nextState 1
        lda ticks
        sta z:phase+3
        stx z:phase+9
        goTo event, 9
.endmacro

; In: X = `operand` = a Slot, and `ticks` = the byte after it.
        .org changeCode
changeNote:
        state 1
        cpx #Slot::BEND
        bcs readStep
        txa
        asl a
        tax
        pad 4

        nextState 1
        lda ticks
        .index 2*Slot::SWITCH, 2*(Slot::SWITCH+VOICES-1)
        sta steps+1-2*Slot::SWITCH,x
        goTo event, 7
readStep:
        pad 9

        nextState 2
        jsr fetch
        stx operand+1
        ldx operand
        bmi tune
        pad 6

        nextState 1
        cpx #Slot::BEND+1
        bcc bend0
        beq bend1
        cpx #Slot::BEND+3
        bcc bend2
        bendVoice phase3, 10
bend2:  bendVoice phase2, 11
bend1:  bendVoice phase1, 7
bend0:  bendVoice phase0, 5
tune:   pad 5

        nextState 1
        lda ticks
        .index Slot::TUNE, 255
        sta keysLow-Slot::TUNE,x
        pad 6

        nextState 1
        lda operand+1
        .index Slot::TUNE, 255
        sta keysHigh-Slot::TUNE,x
        goTo event, 8
        .endtimed

        .assert * <= keysLow, error, "the code runs into the keys"

; ---- Page zero: the oscillators, which keep their state in their own operands ----

; No carry is cleared between voices. What spills over is one part in 65,536 of a neighbour's
; frequency, and one step of the DAC for half a sample in each turn of voice 3.
.macro  advance phase, wave
        lda #0                          ; the fraction of the phase
        adc #0                          ; the step's low byte
        sta z:phase+1
        lda z:wave+1           ; the whole part, which indexes the wave
        adc #0                          ; the step's high byte
        sta z:wave+1
.endmacro

.macro  writePair
        lda SILENCE
        adc SILENCE
        sta DAC
.endmacro

        .org $0090

; Reads the note string while making a sample. With its JSR it takes one whole period.
; Out: X = the next byte; Y counts the sample. Destroys A.
fetch:
        .patched
        ldx a:COMMANDS
song    = fetch+1
        inc z:song
        bne samePage
        inc z:song+1

; Makes one sample: 98 cycles with its JSR. Y counts it. Destroys A.
sample:
    .ifdef ONE_WRITE
wave0:  lda SILENCE
        adc SILENCE
wave2:  adc SILENCE
        adc SILENCE
        eor #DAC_MIDDLE                 ; the four middles add up to 0
        sta DAC
        clc
    .else
wave0:  writePair
    .endif
phase0: advance phase0, wave0
phase1: advance phase1, wave1
phase2: advance phase2, wave2
    .ifndef ONE_WRITE
wave2:  writePair
    .endif
phase3: advance phase3, wave3
        iny
        rts

wave1   = wave0+3
wave3   = wave2+3

; The branch to here crosses a page, which makes up the one cycle that no instruction could.
        .org $0100
samePage:
        jmp sample
