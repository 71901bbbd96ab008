; The timed loops: D, P, B and L. All destroy A, X, Y.

; The cycles that a sample takes. The host reads these to choose a rate.
FASTEST_PERIOD = 43                     ; at rate index 0
FIRST_PERIOD = 48                       ; at index 1
PERIOD_STEP = 7                         ; more at each index after that
SLOWEST_PERIOD = FIRST_PERIOD + PERIOD_STEP * 254

        .assert samples = $4000 && SAMPLES = $4000, error, "bit 6 of a page must mark the buffer"

; The only part of a loop whose time varies. As each turn is proved at 7 cycles, a loop that is proved
; at both ends of its range is proved at every index.
.macro  pace
        .local wait, done
        ldx rateIndex
        beq done
        .timed PERIOD_STEP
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
        .timed FASTEST_PERIOD, SLOWEST_PERIOD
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

        .timed FASTEST_PERIOD, SLOWEST_PERIOD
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
        .timed FASTEST_PERIOD, SLOWEST_PERIOD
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
        .timed FASTEST_PERIOD, SLOWEST_PERIOD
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
