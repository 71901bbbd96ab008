; Noise for drums: a wave is filled with it, and then read at a pace that never stays the same.

NOISE_TAPS = 9
FEEDBACK   = $B400              ; for a shift register that repeats after 65,535 steps

        .pushseg
        .zeropage
chance:     .res 2              ; the shift register
recent:     .res 2              ; its last bits, as the filter sees them
        .popseg

; Obeys the song's ADD_NOISE commands. In: `song` after the waves. Out: `song` at the first command.
.proc   addNoises
        lda #1
        sta chance
        sta chance+1
        sta recent
next:   ldy #0
        lda (song),y
        cmp #ADD_NOISE
        beq :+
        rts
:       jsr nextByte
        jsr nextByte
        asl a
        asl a
        sta wave
        jsr nextByte
        sta factor
        jsr nextByte
        sta factor+1
        jsr addNoise
        jmp next
.endproc

; Adds noise, in steps of `factor`, to each word of `wave`. Destroys A, X and Y.
.proc   addNoise
        lda #0
        sta entry
        sta entry+1
next:   lda entry
        sta DSP_ADDRESS
        lda entry+1
        ora wave
        sta DSP_ADDRESS+1
        lda DSP_WORD
        sta sum
        lda DSP_WORD+1
        sta sum+1
        jsr filteredNoise
        tay
        beq store
        bpl add
take:   sec
    .repeat 2, high
        lda sum + high
        sbc factor + high
        sta sum + high
    .endrepeat
        iny
        bne take
        beq store
add:    clc
    .repeat 2, high
        lda sum + high
        adc factor + high
        sta sum + high
    .endrepeat
        dey
        bne add
store:  jsr buildWave::store
        inc entry
        bne next
        inc entry+1
        lda entry+1
        cmp #>WAVE_WORDS
        bne next
        rts
.endproc

; Out: A = the next sample, from -8 to 8, of a band of noise round a seventh of a turn for each
; sample. Destroys X.
.proc   filteredNoise
        jsr toss
        lda recent
        rol a
        sta recent
        sta recent+1
        lda #0                  ; the carry is the oldest of the nine bits
        ldx #NOISE_TAPS - 1
next:   bcc :+
        clc
        adc taps,x
:       asl recent+1
        dex
        bpl next
        rts

taps:   .byte 1, 2, 1, <-2, <-4, <-2, 1, 2, 1
.endproc

; Out: a random bit in the carry, and a byte in A. Keeps X and Y.
.proc   toss
        lsr chance+1
        ror chance
        lda chance+1
        bcc :+
        eor #>FEEDBACK
        sta chance+1
:       eor chance
        rts
.endproc

; Gives voice X a new step for its noise. Keeps X and Y.
.proc   wander
        txa
        asl a
        sta DSP_ADDRESS         ; VOICE_STEP_LOW
        sta DSP_WORD            ; too little to matter, but not left to the last write
        pha
        jsr toss
        and #WANDER
        clc
        adc noiseLow,x
        sta DSP_WORD+1
        pla
        ora #VOICE_STEP_HIGH
        sta DSP_ADDRESS
        lda noiseHigh,x
        adc #0
        sta DSP_WORD
        lda #0
        sta DSP_WORD+1
        rts
.endproc
