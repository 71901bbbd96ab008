; The sequence that the Apple II's speaker, ALF and Mountain sequencers play, and the macros that read
; it. Include this after defining:
;   sequenceZp      5 bytes of page zero
;
; Every entry is four bytes: a code, a value (low byte first) and a count. Codes below SEQUENCE_RAMP
; are the device's own. The entries lie in a ring, which a long piece goes round many times.
;
; On a card, each channel has a level of 16 bits and a slope. After an entry come `count` passes, each
; of which adds every slope to its level and sends the level to the card.

        .include "apple2.inc"
        .include "pad.inc"

SEQUENCE     = $8000
SEQUENCE_END = $C000

SEQUENCE_RAMP = $40             ; + channel: the value is its slope
SEQUENCE_REST = $50             ; only waits
SEQUENCE_HUSH = $60             ; + channel: likewise, but its level first drops to 0
SEQUENCE_STOP = $80

.scope  sequence
page    = sequenceZp            ; 2 bytes; Y counts through it
low     = sequenceZp+2
high    = sequenceZp+3
count   = sequenceZp+4

; The ramps take RAMP_BYTES of page zero. SEQUENCE_REST sets the slope of a channel that is not there.
CHANNELS    = SEQUENCE_REST - SEQUENCE_RAMP + 1
SLOPES_LOW  = 0
SLOPES_HIGH = CHANNELS
FRACTIONS   = 2 * CHANNELS
LEVELS      = 3 * CHANNELS
RAMP_BYTES  = 4 * CHANNELS
.endscope

; An entry, for a sequence in source form.
.macro  sequenceEntry code, value, count
        .byte code, <(value), >(value), count
.endmacro

; Out: Y = 0, at the first entry. Destroys A.
.macro  rewindSequence
        lda #>SEQUENCE
        sta sequence::page+1
        ldy #0
        sty sequence::page
.endmacro

; Out: X = the next entry's code, and `low`, `high` and `count` the rest. Moves Y on, and destroys A.
READ_ENTRY_CYCLES = 51
.macro  readEntry
        .samepage
        lda (sequence::page),y
        tax
    .repeat 3, i
        iny
        .samepage
        lda (sequence::page),y
        sta sequence::low+i
    .endrepeat
        cpy #$FF
        iny
        lda sequence::page+1
        adc #0
        and #>(SEQUENCE_END - 1)
        sta sequence::page+1
.endmacro

; Silences the ramps at RAMPS. Destroys A and X.
.macro  clearRamps ramps
        .local next
        lda #0
        ldx #sequence::RAMP_BYTES - 1
next:   sta ramps,x
        dex
        bpl next
.endmacro

; Carries out the entry whose code, from SEQUENCE_RAMP up, is in X, or leaves for STOP.
; Destroys A and X.
.macro  setRamp ramps, stop
        .local hush, slope
        txa
        .exit
        bmi stop
        cpx #SEQUENCE_HUSH
        and #SEQUENCE_HUSH - SEQUENCE_RAMP - 1
        tax
        bcs hush
        pad 8
        bcc slope
hush:   lda #0
        sta ramps+sequence::FRACTIONS,x
        sta ramps+sequence::LEVELS,x
slope:  lda sequence::low
        sta ramps+sequence::SLOPES_LOW,x
        lda sequence::high
        sta ramps+sequence::SLOPES_HIGH,x
.endmacro

; Moves a channel's level on by its slope. Out: A = the level's high byte.
.macro  stepRamp ramps, channel
        clc
        lda ramps+sequence::FRACTIONS+channel
        adc ramps+sequence::SLOPES_LOW+channel
        sta ramps+sequence::FRACTIONS+channel
        lda ramps+sequence::LEVELS+channel
        adc ramps+sequence::SLOPES_HIGH+channel
        sta ramps+sequence::LEVELS+channel
.endmacro

; Ends a pass, of which X are left, and goes to PASS or ENTRY. The way out takes a cycle more than the
; way round, which makes up for the branch that was not taken on the way in.
.macro  endPass pass, entry
        .local over
        dex
        .exit
        beq over
        jmp pass
        .endtimed
over:   jmp entry
        .assert >over = >(over - 3), error, "the way out of a pass must not cross a page"
.endmacro
