; Bends, swells and drums on an Apple II with an ALF MC1 in slot 3
;
; 0050-0099  variables       0800-0AFF  code       8000-BFFF  sequence (lib/sequence.inc)
;
; Start at `start`. It returns to its caller. Each chip has four channels, of which the last is its
; noise. The top four bits of a level count steps of 2 dB, and 0 is silence.

sequenceZp = $50
idling  = $55
ramps   = $56
        .include "sequence.inc"

SEQUENCE_SEND = $00             ; + chip: the value is two bytes for it

ENTRY_CYCLES = 112
PASS_CYCLES  = 2048

CHIPS   = SLOT_IO + 16 * ALF_SLOT
CHANNELS = 12
SILENCE = $9F                   ; for a chip's first channel

        .org $0800
finished:
        rts

entry:  .timed ENTRY_CYCLES
        readEntry
        cpx #SEQUENCE_RAMP
        bcc send
        setRamp ramps, finished
        pad 11
        jmp wait
send:   lda sequence::low
        sta CHIPS,x
        pad 17                  ; a chip needs 16 cycles between bytes
        lda sequence::high
        sta CHIPS,x
        pad 17
wait:   ldx sequence::count
        beq entry
        .endtimed

pass:   .timed PASS_CYCLES
    .repeat CHANNELS, channel
        stepRamp ramps, channel
      .repeat 4
        lsr a
      .endrepeat
        eor #SILENCE + $20 * (channel .mod 4)
        sta CHIPS + channel / 4
    .endrepeat
        stx idling
        ldx #232
:       nop
        dex
        bne :-
        ldx idling
        nop
        endPass pass, entry

start:  cld
play:   clearRamps ramps
        rewindSequence
        jmp entry

; Until it is given another sequence: a C that swells and fades.
        .org SEQUENCE
        sequenceEntry SEQUENCE_SEND + 1, $078A, 0
        sequenceEntry SEQUENCE_RAMP + 4, 256, 255
        sequenceEntry SEQUENCE_RAMP + 4, $10000 - 256, 255
        sequenceEntry SEQUENCE_STOP, 0, 0
