; The timed loops: D, P, B and L. A sample takes 43 cycles at rate index 0, and 48 + 7(n - 1) at n.
; All destroy A, X, Y.

QUICKEST = 43
FIRST_PACED = 48
PACE_STEP = 7
SLOWEST = FIRST_PACED + PACE_STEP * 254

        .assert samples = $4000 && SAMPLES = $4000, error, "bit 6 of a page must mark the buffer"

; The only part of a loop whose time varies. As each turn is proved at 7 cycles, a loop that is proved
; at both ends of its range is proved at every index.
.macro  pace
        .local wait, done
        ldx rateIndex
        beq done
        .timed PACE_STEP
wait:   nop
        dex
        .loop 1, 255
        bne wait
        .endtimed
done:
.endmacro

; Fills the buffer, from the first sample that is more than the threshold away from silence.
; In: `quietLowest`, and `quietCount` values from there on, do not start it.
; Out: C is set if a key ended the wait.
.proc   digitize
quietLowest = work
quietCount = work+1

        setWord sample, samples
        .timed QUICKEST, SLOWEST
        .chained
listen: sta ADC8
        pace
        lda ADC8
        sta samples
        sec
        sbc quietLowest
        cmp quietCount
        bcs heard
        iny
        beq glance
        pad 8
        jmp listen
glance: pad 3                           ; seldom, so that keys typed ahead are not taken
        bit SAD
        bmi listen
        .exit
        sec
        rts
heard:  ldy #1
        pad 12
        .endtimed

        .timed QUICKEST, SLOWEST
        .chained
take:   sta ADC8
        pace
        lda ADC8
        sta (sample),y
        iny
        beq turn
        pad 16
        jmp take
turn:   pad 7
        inc sample+1
        bit sample+1
        bvs take
        .exit
        clc
        .endtimed
        rts
.endproc

; Plays every page from `firstPage`, each from `firstByte`.
.macro  playLoop firstPage, firstByte, stepByte, stepPage
        .local next, turn
        setWord sample, firstPage
        ldy #firstByte
        .timed QUICKEST, SLOWEST
        .samepage
next:   lda (sample),y
        sta DAC
        pace
        stepByte
        cpy #firstByte
        beq turn
        pad 19
        jmp next
turn:   pad 10
        stepPage sample+1
        bit sample+1
        bvs next
        .endtimed
        jmp hush
.endmacro

.proc   playForwards
        playLoop samples, 0, iny, inc
.endproc

.proc   playBackwards
        playLoop samples + SAMPLES - 256, 255, dey, dec
.endproc

; Plays the page `waveLow` round and round, until a key is struck.
.proc   playTone
        ldy #0
        .timed QUICKEST, SLOWEST
next:   lda waveLow,y
        sta DAC
        pace
        iny
        pad 20
        bit SAD
        bmi next
        .endtimed
.endproc

.proc   hush
        lda #DAC_MIDDLE
        sta DAC
        rts
.endproc
