; Four-voice music on an unexpanded KIM-1 with a K-1002 DAC
;
; 0000-00B6  oscillators and note table       0200-02FF  song table
; 0100-01E5  sequencer; the stack is above    0300-03FF  waveform
; 1780-17E5  start-up, and retuning
;
; Start at 1780. For another song, store its address at `song` and set `tempo`. lib/table_scan.inc
; describes the song table. With more memory, wave-builder fills the pages from 0300 up with others.

        .include "k1002.inc"
        .include "sine.inc"

CLOCK   = 1000000
PLAYER_ZP = $00
PLAYER_CODE = $0100
STARTUP = $1780
RETUNE_CODE = $17BE
SONG    = $0200
SONG_END = $0300
WAVES   = $0300
TEMPO   = 96

        .include "table_scan.inc"

        .org STARTUP

start:  cld
        wakeDac
        jmp play

finished:
        jmp START

; Entries for a song of one voice or two, which make the wave 3 or 1.5 times as large. The song must
; be in the last voices, and the others must be pointed at a zero.
solo:   ldx #0
:       lda WAVES,x
        asl a
        adc #21                 ; so that the middle will be the DAC's
        jsr enlarge
        bne :-
        beq start

duet:   ldx #0
:       lda WAVES,x
        clc
        adc #11
        jsr enlarge
        bne :-
        beq start

; Stores 1.5 times A at point X of the wave, and steps X.
.proc   enlarge
        sta WAVES,x
        lsr a
        adc WAVES,x
        sta WAVES,x
        inx
        rts
.endproc

        .assert * <= RETUNE_CODE, error, "the start-up runs into the retuning"

        .org SONG
        .include "song.inc"
        .assert * <= SONG_END, error, "the song is too long"

; An organ tone of four harmonics: the most that C6 can carry below half the sample rate.
        .org WAVES
    .repeat 256, angle
        sine harmonic1, angle
        sine harmonic2, 2 * angle
        sine harmonic3, 3 * angle
        sine harmonic4, 4 * angle
mix     .set 22 * harmonic1 + 10 * harmonic2 + 5 * harmonic3 + 3 * harmonic4
        .assert mix < 32 * SINE_ONE && mix >= -32 * SINE_ONE, error, "the wave is too loud"
        .byte (mix + 32 * SINE_ONE) / SINE_ONE
    .endrepeat
