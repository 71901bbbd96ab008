; Four-voice music on an Apple II with a DAC card in slot 2
;
; 0000-00B6  oscillators and note table       0800-17FF  up to 16 waveforms
; 1800-18E5  sequencer                        1900-      start-up and song table
; 1A00-1A27  retuning
;
; The KIM-1's player (lib/table_scan.inc), tuned for this clock. Start at `start`. It takes the
; monitor's part of page zero, so it ends by starting the monitor afresh.

        .include "apple2.inc"
        .include "sine.inc"

DAC     = SLOT_IO + 16 * DAC_SLOT
CLOCK   = APPLE_CLOCK
PLAYER_ZP = $00
PLAYER_CODE = $1800
RETUNE_CODE = $1A00
WAVES   = $0800
TEMPO   = 112

        .include "table_scan.inc"

        .org $1900

start:  cld
        jmp play

finished:
        jmp OLDRST

SONG:   .byte 16, $32, 0, 0, 0          ; a chord of C major, built up from middle C
        .byte 16, $32, $3A, 0, 0
        .byte 16, $32, $3A, $40, 0
        .byte 48, $32, $3A, $40, $4A
        .byte 0

        .org WAVES
        sineTable 32, 31
