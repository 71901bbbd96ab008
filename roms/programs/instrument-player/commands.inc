; Start-up, and the interpreter of the command string. The sound pauses while a command is obeyed.

start:  lda #<COMMANDS
        sta command
        lda #>COMMANDS
        sta command+1
        ldx #$FF
        txs
        cld
        jsr initialise
        jsr spreadScale
        jsr findCeiling
        wakeDac
obey:   lda command
        sta current
        lda command+1
        sta current+1
        jsr next
        cmp #Do::COUNT
        bcs badCommand
        jsr dispatch
        jmp obey

dispatch:
        asl a
        tax
        lda handlers+1,x
        pha
        lda handlers,x
        pha
        rts

handlers:
        .word finished-1, setVoices-1, setTempo-1, assign-1, setOctave-1, setKey-1, transpose-1
        .word playSegment-1, callUser-1, scaleWaves-1, buildInstrument-1, buildWaves-1
        .word boostWaves-1
        .assert * - handlers = 2 * Do::COUNT, error, "each command needs a handler"

badCommand:
        lda #Fault::COMMAND
        bne fail
badOperand:
        lda #Fault::OPERAND
fail:   sta fault
finished:
        lda #<fault
        sta POINTL
        lda #>fault
        sta POINTH
        jmp START

; Out: A = the next byte of the command string, with its flags. Keeps X; Y = 0.
.proc   next
        ldy #0
        lda (command),y
        inc command
        bne :+
        inc command+1
:       ora #0
        rts
.endproc

; In: A = the largest value allowed. Out: A = the next byte less 1; the byte must be at least 1.
.proc   nextOrdinal
        sta operand
        jsr next
        sec
        sbc #1
        cmp operand
        bcs badOperand
        rts
.endproc

.proc   setVoices
        lda #VOICES
        jsr nextOrdinal
        tax
        inx
        stx voices
hush:   cpx #VOICES
        beq done
        lda #1
        sta waits,x
        txa
        asl a
        tay
        lda #LAST_STEP
        sta steps,y
        inx
        bne hush
done:   rts
.endproc

.proc   setTempo
        jsr next
        cmp #QUICKEST_TEMPO
        bcc badOperand
        sta tempo
        rts
.endproc

.proc   assign
        lda #VOICES
        jsr nextOrdinal
        sta work
        lda #MODES
        jsr nextOrdinal
        adc work                        ; the carry is clear
        adc work
        adc work
        tax
        jsr next
        sta modes,x
        rts
.endproc

.proc   setOctave
        lda #VOICES
        jsr nextOrdinal
        sta work
        jsr next
        ldx #12
        jsr multiply8                   ; the low byte is right for a signed number too
        lda product
        ldx work
        sta octaves,x
        rts
.endproc

setKey: lda #0
        sta key
.proc   transpose
        jsr next
        clc
        adc key
        sta key
        rts
.endproc

.proc   playSegment
        ldx #VOICES-1
:       lda key
        clc
        adc octaves,x
        sta shifts,x
        dex
        bpl :-
        jsr next
        sta z:song
        jsr next
        sta z:song+1
        jmp play
.endproc

.proc   callUser
        jsr next
        sta operand
        jsr next
        sta operand+1
        jmp (operand)
.endproc

; Four silent voices at the usual tempo.
.proc   initialise
        lda #0
        sta fault
        ldx #work - key
:       sta key,x
        dex
        bpl :-
        tax
fill:   lda #0
        sta MUTE,x
        lda #WAVE_MIDDLE
        sta SILENCE,x
        inx
        bne fill
        lda #>MUTE
        ldx #VOICES * MODES - 1
:       sta modes,x
        dex
        bpl :-
    .repeat ::VOICES, voice
        sta steps+2*voice+1
    .endrepeat
        lda #Note::MODE1
    .repeat ::VOICES, voice
        sta mode+voice
    .endrepeat
        lda #VOICES
        sta voices
        lda #USUAL_TEMPO
        sta tempo
        ldx #0
        jmp setVoices::hush
.endproc

; Gives every byte a pitch, so that a note transposed off the keyboard comes back by octaves.
.proc   spreadScale
NEGATIVE = 184                          ; bytes from here up count as below 0
        ldx #0
entry:  txa
        cmp #NEGATIVE
        bcc lower
:       clc
        adc #12
        bcc :-
lower:  cmp #HIGHEST_KEY+1
        bcc raise
        sbc #12
        bcs lower
raise:  cmp #LOWEST_KEY
        bcs :+
        adc #12
:       asl a
        tay
        lda scale-2*LOWEST_KEY,y
        sta keysHigh,x
        lda scale-2*LOWEST_KEY+1,y
        sta keysLow,x
        inx
        bne entry
        rts
.endproc

; Finds where RAM ends, and changes none of it. An echo of page zero, where `fault` would change, is
; no RAM either.
.proc   findCeiling
        ldy #0
        lda #>COMMANDS
        sta page+1
probe:  lda (page),y
        tax
        eor #$FF
        sta (page),y
        eor (page),y
        ora fault
        pha
        txa
        sta (page),y
        pla
        bne found
        inc page+1
        lda page+1
        cmp #$FF
        bne probe
found:  lda page+1
        sta ceiling
        rts
.endproc

; In: A = a first page, X = how many. They must be RAM, above the command string.
; Out: `page` points to the first. Destroys A.
.proc   claim
        sta page+1
        cmp command+1
        bcc full
        beq full
        txa
        bne :+
        jmp badOperand
:       clc
        adc page+1
        bcs full
        cmp ceiling
        bcc done
        bne full
done:   rts
full:   lda #Fault::MEMORY
        jmp fail
.endproc
