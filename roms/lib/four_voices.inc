; The sample loop of the four-voice players, table_scan.inc and dac_player.inc.
;
; A voice has a wave of 256 samples from 0 to 63, a 16-bit phase whose whole part indexes that wave,
; and a 16-bit step. A step of 0 freezes the phase, so that notes stop and start without a click. No
; carry is cleared between voices; what spills over is less than half a cent.

.if !.definedmacro(fourVoiceSample)

; fourVoiceSample PORT, POINTERS, FRACTIONS, STEPS_LOW, STEPS_HIGH[, WAVE]
; Writes the sum of the voices to PORT, and advances them. Destroys A.
;
; The four addresses are the first voice's, in page zero. A pointer is the phase's whole part and then
; the wave's page. The voices are kept in one of two ways:
;
;   without WAVE    in variables, each 2 bytes on from the last voice's. 98 cycles; Y must be 0.
;   with WAVE       in this code's own operands, so it must lie in page zero. Pointers are 3 bytes
;                   apart, and the rest 12. 82 cycles. Every voice starts silent, on that wave.
.macro  fourVoiceSample port, pointers, fractions, stepsLow, stepsHigh, wave
        .local pointerStride, stride
    .ifblank wave
pointerStride = 2
stride  = 2
    .else
pointerStride = 3
stride  = 12
    .endif
        clc
        onVoiceWave lda, pointers, wave
    .repeat 3, voice
        onVoiceWave adc, pointers+pointerStride*(voice+1), wave
    .endrepeat
        sta port
    .repeat 4, voice
        onVoiceByte lda, fractions+stride*voice, wave
        onVoiceByte adc, stepsLow+stride*voice, wave
        sta z:fractions+stride*voice
        lda z:pointers+pointerStride*voice
        onVoiceByte adc, stepsHigh+stride*voice, wave
        sta z:pointers+pointerStride*voice
    .endrepeat
.endmacro

; An instruction on the sample that a voice points at.
.macro  onVoiceWave instruction, pointer, wave
    .ifblank wave
        .index 0
        instruction (pointer),y
    .else
        .assert pointer = * + 1, error, "a voice's pointer must be this operand"
        instruction wave
    .endif
.endmacro

; An instruction on a byte of a voice's phase or step.
.macro  onVoiceByte instruction, address, wave
    .ifblank wave
        instruction address
    .else
        .assert address = * + 1, error, "a voice's byte must be this operand"
        instruction #0
    .endif
.endmacro

.endif
