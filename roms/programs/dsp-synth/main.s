; The 6502's half of the 7720 synthesizer: it builds the waves and sequences five voices.
;
; For a KIM-1 with RAM expansion or an MTU-130, with --board dsp. The 7720 makes every sample and
; ramp; this program tells it the pitch and wave of each note, and each ramp's target and rate.
;
; Memory: page zero from $00; $2000-$2EFF program; ENVELOPES, one page; SONG up to SONG_END.
;
; ENVELOPES holds ramps of three words: the target and rate at full velocity, and the milliseconds
; until the next ramp follows, or 0 to stay. A ramp is named by its offset in the page.
;
; SONG begins with the waves, each a count of harmonics and their amplitudes in 256ths; they are
; numbered from 1, and a count of 0 ends them. Any number of these may follow:
;
;   $50 WAVE SIZE                  add noise to a wave; its peak is 8 times the word SIZE
;
; Then come the commands, with a voice in the low digit:
;
;   $00                            the end
;   $10 MS                         wait
;   $2v KEY VELOCITY WAVE RAMP     start a note: MIDI key and velocity
;   $3v RAMP                       go on to another ramp, as for a release
;   $40                            go on from SONG, where a host has put more commands at `more`
;
; These set a voice's controls (dsp_board.inc) outright, and are much quicker than a note:
;
;   $6v STEP_LOW STEP_HIGH         its pitch, as two words
;   $7v RATE TARGET                a ramp, as two words
;   $8v WAVE                       its wave
;   $9v STEP                       a pitch for noise: a word of 256ths of an entry, to which up to
;                                  WANDER is added by chance each millisecond, so nothing repeats

        .include "dsp_board.inc"

ORIGIN    = $2000
ENVELOPES = $2F00
SONG      = $3000
SONG_END  = $BE00
SHOW_IO   = $FFFE               ; on an MTU-130; a KIM-1 has ROM here

END_SONG  = $00
WAIT      = $10
NOTE      = $20
RAMP      = $30
MORE      = $40
ADD_NOISE = $50
SET_STEP  = $60
SET_RAMP  = $70
SET_WAVE  = $80
SET_NOISE = $90
RAMP_SIZE = 6
WANDER    = $3F
STEADY    = $FF                 ; in noiseHigh

        .zeropage
song:       .res 2
clock:      .res 1              ; the millisecond that has been dealt with
lateness:   .res 1              ; the most milliseconds by which a command has been behind its time
voice:      .res 1
gainLow:    .res DSP_VOICES
gainHigh:   .res DSP_VOICES
ramp:       .res DSP_VOICES
leftLow:    .res DSP_VOICES     ; milliseconds to the next ramp; 0 if none will come
leftHigh:   .res DSP_VOICES
noiseLow:   .res DSP_VOICES     ; the least step of a voice whose pitch wanders
noiseHigh:  .res DSP_VOICES
factor:     .res 2
product:    .res 2

        .code
        .org ORIGIN
.proc   start
        sta SHOW_IO
        jsr rewind
        jsr silence
        jsr buildWaves
        jsr addNoises
        lda #DSP_RUN
        sta DSP_CONTROL
        lda DSP_CLOCK
        sta clock
        jsr awaitMillisecond    ; the 7720 clears its RAM meanwhile
.endproc

.proc   play
next:   jsr nextByte
        cmp #SET_STEP
        bcs setControls
        tay
        and #$0F
        sta voice
        tya
        and #$F0
        beq finished
        cmp #WAIT
        bne :+
        jsr wait
        jmp next
:       cmp #MORE
        beq more
        cmp #NOTE
        bne :+
        jsr startNote
:       jsr nextByte
        ldx voice
        jsr startRamp
        jmp next
.endproc

more:   jsr rewind
        jmp play::next

finished:
        jmp finished

; copyWord: moves the song's word at Y to the board, and steps Y over it.
.macro  copyWord
    .repeat 2, high
        lda (song),y
        sta DSP_WORD + high
        iny
    .endrepeat
.endmacro

; aim CONTROL: points the board at that control of the voice whose number is half of `voice`.
.macro  aim control
        lda voice
        ora #control
        sta DSP_ADDRESS
.endmacro

; Obeys a command from SET_STEP up, and goes on playing. In: A = its first byte; Y = 0.
.proc   setControls
        sty DSP_ADDRESS+1
        pha
        and #$0F
        tax
        asl a
        sta voice
        pla
        cmp #SET_RAMP
        bcc step
        cmp #SET_WAVE
        bcs other
        aim VOICE_RATE
        copyWord
        aim VOICE_TARGET
last:   copyWord
done:   tya
        clc
        adc song
        sta song
        bcc :+
        inc song+1
:       jmp play::next

step:   lda #STEADY
        sta noiseHigh,x
        aim VOICE_STEP_LOW
        copyWord
        aim VOICE_STEP_HIGH
        jmp last

other:  cmp #SET_NOISE
        bcs noise
        aim VOICE_WAVE
        sty DSP_WORD
        lda (song),y
        asl a
        asl a
        sta DSP_WORD+1
        iny
        jmp done

noise:  lda (song),y
        sta noiseLow,x
        iny
        lda (song),y
        sta noiseHigh,x
        iny
        jsr wander
        jmp done
.endproc

.proc   rewind
        lda #<SONG
        sta song
        lda #>SONG
        sta song+1
        rts
.endproc

; Out: A = the song's next byte, with N and Z. Keeps X; Y = 0.
.proc   nextByte
        ldy #0
        lda (song),y
        inc song
        bne :+
        inc song+1
:       ora #0
        rts
.endproc

; Stops the 7720, zeros the controls, and leaves the board's address at the first wave.
.proc   silence
        lda #0
        sta DSP_CONTROL
        sta DSP_ADDRESS
        sta DSP_ADDRESS+1
        sta DSP_WORD
        sta lateness
        ldx #DSP_VOICES - 1
:       lda #STEADY
        sta noiseHigh,x
        lda #0
        sta leftLow,x
        sta leftHigh,x
        sta gainLow,x
        sta gainHigh,x
        dex
        bpl :-
        ldy #>WAVE_WORDS
:       sta DSP_WORD+1
        ldx DSP_ADDRESS
        bne :-
        dey
        bne :-
        rts
.endproc

; Waits for as many milliseconds as the song says, and keeps the envelopes going. Time lost on a
; chord is made up, since each millisecond of the board's clock is counted.
.proc   wait
        lda DSP_CLOCK
        sec
        sbc clock
        cmp lateness
        bcc :+
        sta lateness
:       jsr nextByte
tick:   pha
        jsr awaitMillisecond
        ldx #DSP_VOICES - 1
each:   lda noiseHigh,x
        bmi :+
        jsr wander
:       lda leftLow,x
        bne count
        lda leftHigh,x
        beq done
        dec leftHigh,x
count:  dec leftLow,x
        bne done
        lda leftHigh,x
        bne done
        lda ramp,x
        clc
        adc #RAMP_SIZE
        jsr startRamp
done:   dex
        bpl each
        pla
        sec
        sbc #1
        bne tick
        rts
.endproc

.proc   awaitMillisecond
        lda clock
:       cmp DSP_CLOCK
        beq :-
        inc clock
        rts
.endproc

; Points the board at a control. In: A = VOICE_...; X = the voice. Keeps X and Y.
.proc   address
        stx product
        clc
        adc product
        adc product
        sta DSP_ADDRESS
        lda #0
        sta DSP_ADDRESS+1
        rts
.endproc

; Takes a note's key, velocity and wave from the song, for `voice`.
.proc   startNote
        ldx voice
        lda #STEADY
        sta noiseHigh,x
        jsr nextByte
        asl a
        tay
    .repeat 2, high
        lda #VOICE_STEP_LOW + high * (VOICE_STEP_HIGH - VOICE_STEP_LOW)
        jsr address
        lda steps + high * $100,y
        sta DSP_WORD
        lda steps + high * $100 + 1,y
        sta DSP_WORD+1
    .endrepeat
        jsr nextByte
        asl a
        tay
        lda gains,y
        sta gainLow,x
        lda gains+1,y
        sta gainHigh,x
        lda #VOICE_WAVE
        jsr address
        sta DSP_WORD
        jsr nextByte
        asl a
        asl a
        sta DSP_WORD+1
        rts
.endproc

; In: A = a ramp; X = the voice. Keeps X.
.proc   startRamp
        sta ramp,x
        tay
        lda ENVELOPES+4,y
        sta leftLow,x
        lda ENVELOPES+5,y
        sta leftHigh,x
        lda #VOICE_RATE
        jsr address
        iny
        iny
        jsr scale
        inc product             ; a rate of 0 would never arrive
        bne :+
        inc product+1
:       jsr send
        lda #VOICE_TARGET
        jsr address
        ldy ramp,x
        jsr scale
send:   lda product
        sta DSP_WORD
        lda product+1
        sta DSP_WORD+1
        rts
.endproc

; product = the word at ENVELOPES + Y, times the gain of voice X, over 65536. Keeps X.
.proc   scale
        lda ENVELOPES,y
        sta factor
        lda ENVELOPES+1,y
        sta factor+1
        lda #0
        sta product
        ldy #16
next:   lsr factor+1
        ror factor
        bcc :+
        pha
        clc
        lda product
        adc gainLow,x
        sta product
        pla
        adc gainHigh,x
:       ror a
        ror product
        dey
        bne next
        sta product+1
        rts
.endproc

        .include "waves.inc"
        .include "noise.inc"

; ---- Tables ----

; Each MIDI key's step through a wave, in 65536ths of an entry: the low words, then the high.
TOP_C = 8372018 * WAVE_WORDS * 65536 / 1000 / DSP_RATE        ; key 120 is 8372.018 Hz
steps:
    .repeat 2, high
        .repeat 128, key
            .if key .mod 12 = 0
step    .set TOP_C
            .else
step    .set step * 1059463094 / 1000000000                     ; the twelfth root of 2
            .endif
        .word .loword(step >> (10 - key / 12) >> (16 * high))
        .endrepeat
    .endrepeat

; The level goes with the square of the velocity.
gains:
    .repeat 128, velocity
        .word $FFFF * velocity * velocity / (127 * 127)
    .endrepeat
        .assert * <= ENVELOPES, error, "the program runs into the envelopes"

; ---- What plays when no host has loaded a song: a ninth chord, spread out ----

        .org ENVELOPES
strike: .word FULL_LEVEL / DSP_VOICES, 10000, 6
        .word 0, 25, 0

        .org SONG
        .byte 4, 150, 70, 40, 20
        .byte 0
    .repeat DSP_VOICES, n
        .byte NOTE + n, 60 + (n * 7 + 1) / 2, 110, 1, <strike, WAIT, 200
    .endrepeat
    .repeat 8
        .byte WAIT, 250
    .endrepeat
        .byte END_SONG
