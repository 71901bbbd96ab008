; One voice with bends and vibrato on an Apple II's speaker
;
; 0050-0055  variables       0800-08FF  code       8000-BFFF  sequence (lib/sequence.inc)
;
; Start at `start`. It returns to its caller. An entry is `count` half waves, each of which lasts
; FLIP_CYCLES and as many more as the value says.

sequenceZp = $50
switch  = $55                   ; the entry's code, which is an offset from KBD
        .include "sequence.inc"

SEQUENCE_SILENT = 0
SEQUENCE_SOUND  = SPKR - KBD

FLIP_CYCLES  = 122
DELAY_CYCLES = 23
LONGEST_DELAY = $7FFF           ; of the values

        .org $0800
start:  cld
play:   rewindSequence
        jmp entry

flip:   .timed FLIP_CYCLES, FLIP_CYCLES + 7
        ldx switch
        .index SEQUENCE_SILENT, SEQUENCE_SOUND
        lda KBD,x
        lda sequence::low
        lsr a
        bcs *+2
    .repeat 2, place
        lsr a
        bcc :+
        pad (2 << place) + 1
:
    .endrepeat
        .takes DELAY_CYCLES
        jsr delay
        dec sequence::count
        beq entry
        pad READ_ENTRY_CYCLES + 8
        jmp flip
entry:  readEntry
        txa
        .exit
        bmi finished
        sta switch
        jmp flip
        .endtimed
finished:
        rts

; Takes 8 cycles for each of A, 256 for each of the value's high byte, and DELAY_CYCLES more.
; Destroys A and X.
.proc   delay
        tax
short:  .timed 8
        bit 0
        dex
        bpl short
        .endtimed
        ldx sequence::high
long:   .timed 256
        dex
        .exit
        bmi done
        lda #48
        sec
:       sbc #1
        .loop 48
        bne :-
        pad 6
        jmp long
        .endtimed
done:   rts
.endproc
        .assert >delay::done = >flip, error, "the delay loops must lie within one page"

; Until it is given another sequence: a C.
        .org SEQUENCE
    .repeat 3
        sequenceEntry SEQUENCE_SOUND, 975 - FLIP_CYCLES, 250
    .endrepeat
        sequenceEntry SEQUENCE_STOP, 0, 0
