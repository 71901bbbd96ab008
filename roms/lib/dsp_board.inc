; The 7720 synthesizer board, as both of its processors see it.
; docs/machines/dsp-synthesizer.md describes it.

.ifndef DSP_BOARD_INC
DSP_BOARD_INC = 1

; ---- The 6502's registers ----
.ifndef DSP_BOARD
DSP_BOARD   = $BE80
.endif
DSP_ADDRESS = DSP_BOARD         ; two bytes: a word of the board's RAM
DSP_WORD    = DSP_BOARD + 2     ; two bytes; the high one moves the word and steps the address
DSP_CONTROL = DSP_BOARD + 4
DSP_CLOCK   = DSP_BOARD + 5     ; counts milliseconds
DSP_DATA    = DSP_BOARD + 6
DSP_STATUS  = DSP_BOARD + 7
DSP_RUN     = $80               ; in DSP_CONTROL

DSP_RATE    = 32000
DSP_VOICES  = 5
WAVE_WORDS  = 1024              ; a wave starts at any multiple of this but 0

; ---- A voice's controls in the board's RAM: add twice the voice's number ----
VOICE_STEP_LOW  = $00           ; table entries for each sample, in 65536ths
VOICE_STEP_HIGH = $10
VOICE_WAVE      = $20           ; the address of its table
VOICE_TARGET    = $30           ; the level at which its ramp stops
VOICE_RATE      = $40           ; how far the level moves in five samples, in 256ths

FULL_LEVEL  = 32767 / 5         ; the voices' levels must not add up to more

.endif
