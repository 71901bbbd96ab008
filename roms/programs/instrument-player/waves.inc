; Do::WAVES, SCALE and BOOST: sets of waves by additive synthesis, and louder or softer copies.

; Reads a first page, a number of waves, and envelopes up to a 0. An envelope is a harmonic's number
; (or NOISE + the lowest of a band, and then its highest), pairs of wave and amplitude, and
; LAST_POINT. Amplitude 255 fills the range; a sum beyond it wraps round.
.proc   buildWaves
recipe  = work                          ; 2 bytes
count   = work+2
wave    = work+3
kind    = work+4                        ; the envelope's first byte
harmonic = work+5
highest = work+6
angle   = work+7
random  = work+8
amplitude = work+9
fromWave = work+10                      ; the envelope's last corner
fromAmplitude = work+11
toWave  = work+12
toAmplitude = work+13
SPREAD  = 54                            ; harmonic N starts at SPREAD * N * N, which keeps peaks low

        jsr next
        pha
        jsr next
        sta count
        tax
        pla
        jsr claim
        lda command
        sta recipe
        lda command+1
        sta recipe+1
        lda #0
        sta wave
        lda #1
        sta random

; The sums have 9 bits to spare. Their high bytes are kept in the wave's own page, and their
; low bytes are left at 0.
eachWave:
        lda recipe
        sta command
        lda recipe+1
        sta command+1
        ldy #0
        lda #2*WAVE_MIDDLE+1            ; the 1 rounds
clear:  sta (page),y
        iny
        bne clear

eachEnvelope:
        jsr next
        beq halve
        sta kind
        and #<~NOISE
        sta harmonic
        bit kind
        bpl :+
        jsr next
:       sta highest
        jsr followEnvelope
        lda amplitude
        beq eachEnvelope
        jsr tabulate
eachHarmonic:
        jsr choosePhase
        jsr addHarmonic
        lda harmonic
        inc harmonic
        cmp highest
        bcc eachHarmonic
        bcs eachEnvelope

halve:  lda (page),y
        lsr a
        sta (page),y
        lda #0
        sta sumsLow,y
        iny
        bne halve
        inc page+1
        inc wave
        dec count
        bne eachWave
        rts

; Reads an envelope's points. Out: `amplitude` = its height at `wave`.
followEnvelope:
        ldx #0
        stx amplitude
        dex
        stx fromWave
corner: jsr next
        cmp #LAST_POINT
        bne :+
        rts
:       sta toWave
        jsr next
        sta toAmplitude
        ldx wave
        cpx toWave
        beq found
        bcs onward
        cpx fromWave
        bcc onward
        jsr interpolate
found:  sta amplitude
onward: lda toWave
        sta fromWave
        lda toAmplitude
        sta fromAmplitude
        jmp corner

; Out: A = the mean of the two corners, each weighted by the distance to the other, rounded.
interpolate:
        lda toWave
        sec
        sbc wave
        ldx fromAmplitude
        jsr multiply8
        sta operand+1
        lda product
        sta operand
        lda wave
        sec
        sbc fromWave
        ldx toAmplitude
        jsr multiply8
        lda toWave
        sec
        sbc fromWave
        sta multiplicand                ; now the divisor
        lsr a
        clc
        adc operand
        sta operand
        bcc :+
        inc operand+1
        clc
:       adc product
        sta operand
        lda product+1
        adc operand+1
        ldx #8
divide: asl operand
        rol a
        bcs :+
        cmp multiplicand
        bcc :++
:       sbc multiplicand
        inc operand
:       dex
        bne divide
        lda operand
        rts

; Fills the products with `amplitude` * (X - 128), so that no sample needs a multiplication.
tabulate:
        lda amplitude
        lsr a
        sta operand
        lda #0
        ror a
        sta productsLow                 ; 0 or $80, and so its own negative
        cmp #$80
        lda operand
        adc #0
        eor #$FF
        tax
        inx
        stx productsHigh
        ldx #0
:       lda productsLow,x
        clc
        adc amplitude
        sta productsLow+1,x
        lda productsHigh,x
        adc #0
        sta productsHigh+1,x
        inx
        cpx #255
        bne :-
        rts

choosePhase:
        bit kind
        bmi shuffle
        lda harmonic
        tax
        jsr multiply8
        lda product
        ldx #SPREAD
        jsr multiply8
        lda product
        sta angle
        rts
shuffle:                                ; eight turns of a shift register of period 255
        lda random
        ldx #8
turn:   asl a
        bcc :+
        eor #$1D
:       dex
        bne turn
        sta random
        sta angle
        rts

addHarmonic:
        ldy #0
point:  ldx angle
        txa
        clc
        adc harmonic
        sta angle
        lda sines,x
        tax
        lda sumsLow,y
        clc
        adc productsLow,x
        sta sumsLow,y
        lda (page),y
        adc productsHigh,x
        sta (page),y
        iny
        bne point
        rts
.endproc

; Reads the first page to copy, the first to fill (it may be the same), a number of waves, and a
; factor in 128ths. Peaks beyond the range are clipped.
.proc   scaleWaves
count   = work
factor  = work+1
limit   = work+2
scaled  = productsLow                   ; what each sample value becomes

        lda #WAVE_MIDDLE-1
upTo:   sta limit
        jsr next
        sta source+1
        jsr next
        pha
        jsr next
        sta count
        tax
        pla
        jsr claim
        jsr next
        sta factor

        ldy #WAVE_MIDDLE                ; the distance from the middle
distance:
        tya
        asl a
        ldx factor
        jsr multiply8
        asl product
        adc #0
        cmp limit
        bcc :+
        lda limit
:       clc
        adc #WAVE_MIDDLE
        sta scaled+WAVE_MIDDLE,y
        sta operand
        tya
        eor #$FF
        tax                             ; 255 - Y
        lda #2*WAVE_MIDDLE
        sec
        sbc operand
        sta scaled+WAVE_MIDDLE-255,x
        dey
        bpl distance

        iny
copy:   lda (source),y
        tax
        lda scaled,x
        sta (page),y
        iny
        bne copy
        inc source+1
        inc page+1
        dec count
        bne copy
        rts
.endproc

; As scaleWaves, but the copies may fill the DAC's whole range. Their samples wrap round below 0,
; and come back when the other voices are added.
.proc   boostWaves
        lda #DAC_MIDDLE-1
        jmp scaleWaves::upTo
.endproc
