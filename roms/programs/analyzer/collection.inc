; The first phase: taking a sound in, hearing it and looking at it. Commands destroy A, X, Y.

LAST_WINDOW = SAMPLES - WIDTH

collectionCommands:
        command 'N', showSettings, 0, 255, rateIndex
        command 'T', showSettings, 0, 255, threshold
        command 'G', showSettings, 1, 127, group
        command 'L', listenToTone, 0, 255, tonePeriods
        command 'D', takeSound
        command 'P', playForwards
        command 'B', playBackwards
        command 'W', showWaveform, 0, LAST_WINDOW, firstSample
        command 'M', moveWindow, -LAST_WINDOW, LAST_WINDOW
        command 'C', moveWaveCursor, 1 - WIDTH, WIDTH - 1
        command 'S', showWaveform, -6, 6, zoom
        command 'F', resynthesize, -255, 255
        command 'R', chooseRectangle
        command 'H', chooseHamming
        command 'A', analyze, 0, 9, scale
        command 'I', interpret
        command 'X', leave
        command RETURN, ignore, 0, TOO_LARGE
        command BACKSPACE, ignore, 0, TOO_LARGE
        command ESCAPE, ignore, 0, TOO_LARGE
        .byte 0

; In the order of `settings`.
usualSettings:
        .word 1, 16, 1, 0, 0, 1, 1, 2, 200, WIDTH / 2, 1
        .assert * - usualSettings = SETTINGS_SIZE, error, "a setting has no usual value"

.proc   begin
        cld
        ldx #$FF
        txs
        wakeDac
        ldx #SETTINGS_SIZE - 1
:       lda usualSettings,x
        sta settings,x
        dex
        bpl :-
        lda #0
        sta flipping
        jsr collect
        jmp commandLoop
.endproc

.proc   collect
        setWord commands, collectionCommands
        jsr clearScreen
        jsr say
        .byte Put::LINE, HELP_ROW, "N RATE  L TONE  T VOX  D DIGITIZE  P B PLAY  X EXIT"
        .byte Put::LINE, MORE_HELP_ROW, "W M C S WAVE  R H WINDOW  A ANALYZE  F SYNTHESIZE", Put::END
        jmp showWaveform
.endproc

.proc   leave
        jmp START
.endproc

.proc   chooseRectangle
        lda #0
        sta hamming
        beq showSettings
.endproc

.proc   chooseHamming
        lda #1
        sta hamming
.endproc

.proc   showSettings
period  = work                          ; 2 bytes
rest    = work+2                        ; 2 bytes
hertz   = work+4
tenths  = work+5
TENTHS_AT_ONE_CYCLE = 10000000 / 256

        setWord period, QUICKEST
        lda rateIndex
        beq :+
        ldx #PACE_STEP
        jsr multiply8
        setWord period, FIRST_PACED - PACE_STEP
        addWords period, period, product
:       setWord rest, TENTHS_AT_ONE_CYCLE
        ldx #0
whole:  ldy #0
tenth:  subtractWords rest, rest, period
        bcc divided
        iny
        cpy #10
        bne tenth
        inx
        bne whole
divided:
        stx hertz
        sty tenths
        jsr say
        .byte Put::LINE, TITLE_ROW, "AUDIO ANALYSIS PROGRAM", Put::AT, 108, "WINDOW=", Put::END
        jsr sayWindow
        jsr say
        .byte Put::LINE, LABEL_ROW, "INDEX=", Put::BYTE, rateIndex
        .byte " FUNDAMENTAL=", Put::BYTE, hertz, ".", Put::BYTE, tenths, "HZ"
        .byte " VOX THRESHOLD=", Put::BYTE, threshold, " G=", Put::BYTE, group, Put::END
.endproc
ignore: rts

.proc   sayWindow
        lda hamming
        beq :+
        jsr say
        .byte "HAMMING", Put::END
        rts
:       jsr say
        .byte "RECT", Put::END
        rts
.endproc

.proc   takeSound
        message "WAITING FOR SOUND; ESCAPE GIVES UP"
        lda threshold
        bpl :+
        lda #127
:       sta digitize::quietCount
        lda #DAC_MIDDLE
        sec
        sbc digitize::quietCount
        sta digitize::quietLowest
        sec
        rol digitize::quietCount
        lda samples
        pha
        jsr digitize
        pla
        bcs gaveUp
        message "DIGITIZED"
        jmp showWaveform
gaveUp: sta samples
        jsr skipKey
        message "NO SOUND PASSED THE THRESHOLD"
        rts
.endproc

.proc   listenToTone
        message "ANY KEY ENDS THE TONE"
        jsr clearSums
        setWord operand, 127 * SUM_UNIT
        lda tonePeriods
        ldx #0
        jsr addSine
        setWord sample, waveLow
        jsr storeSums
        jsr playTone
        jsr skipKey
        jmp commandLoop::clearMessage
.endproc

.proc   resynthesize
        lda segments
        bne :+
        message "THERE ARE NO SEGMENTS YET"
        rts
:       message "SYNTHESIZING"
        jsr synthesize
        message "SYNTHESIZED"
        jmp showWaveform
.endproc
