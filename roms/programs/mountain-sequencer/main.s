; Bends, swells and drums on an Apple II with a Mountain Computer MusicSystem in slots 4 and 5
;
; 0050-00AE  variables       0800-0DFF  code and sines       8000-BFFF  sequence (lib/sequence.inc)
;                            0E00-7FFF  waveforms, built at the start
;
; Start at `start`. It returns to its caller. A channel is an oscillator, and its level the amplitude.
;
; The card cannot set or tell an oscillator's phase. But an entry and a pass each take a whole number
; of samples, so whoever writes the sequence knows every phase, and can have oscillators play in step.

        .include "sine.inc"

sequenceZp = $50
product = $55                   ; 2 bytes
multiplicand = $57
additiveZp = $58
ramps   = $6B
        .include "sequence.inc"

SEQUENCE_TUNE = $00             ; + 2 * oscillator: the value is its step
SEQUENCE_WAVE = $20             ; + 2 * oscillator: the value is its waveform's page

; The card leaves the processor every second cycle, and only those are counted here.
SAMPLE_CYCLES = 16
ENTRY_CYCLES  = 7 * SAMPLE_CYCLES
PASS_CYCLES   = 25 * SAMPLE_CYCLES

OSCILLATORS = 16
VOLUME     = SLOT_PAGE + 256 * MOUNTAIN_SLOT
REGISTERS  = VOLUME + $100
AMPLITUDES = REGISTERS + $21
DMA_OFF    = SLOT_IO + 16 * (MOUNTAIN_SLOT + 1)
DMA_ON     = DMA_OFF + 1

; Each wave is built from the spectrum (additive.inc) in the page above it.
WAVES   = $0E00
SPECTRA = WAVES + $100
MOST_WAVES = >(SEQUENCE - SPECTRA)

        .org $0800
sines:  sineTable 128, 127

stop:   sta DMA_OFF
finished:
        rts

entry:  .timed ENTRY_CYCLES
        readEntry
        cpx #SEQUENCE_RAMP
        bcc card
        setRamp ramps, stop
        pad 11
        jmp wait
card:   cpx #SEQUENCE_WAVE
        bcs store
        lda sequence::high
        sta REGISTERS,x
        dex
        txa
        and #2 * OSCILLATORS - 1
        tax
        jmp stored
store:  pad 18
stored: lda sequence::low
        sta REGISTERS,x
        pad 19
wait:   ldx sequence::count
        beq entry
        .endtimed

pass:   .timed PASS_CYCLES
    .repeat OSCILLATORS, oscillator
        stepRamp ramps, oscillator
        sta AMPLITUDES+2*oscillator
    .endrepeat
        pad 9
        endPass pass, entry

        .include "multiply.inc"
        .include "additive.inc"

start:  cld
        lda #0
        sta additive::spectrum
        lda #>WAVES
build:  tax
        inx
        stx additive::spectrum+1
        ldx #255
        jsr additive::build
        lda additive::spectrum+1
        cmp wavesEnd
        bne build

play:   clearRamps ramps
        ldx #4 * OSCILLATORS - 1
:       sta REGISTERS,x
        dex
        bpl :-
        lda volume
        sta VOLUME
        sta DMA_ON
        sta DMA_ON              ; the card is said to need it twice
        rewindSequence
        jmp entry

volume:   .byte 255
wavesEnd: .byte >WAVES + 1      ; the page after the last wave

        .assert * <= WAVES, error, "the code runs into the waveforms"

        .org SPECTRA
        .byte 1, 255, 0,  2, 60, 0,  0

; Until it is given another sequence: a C that swells and fades.
        .org SEQUENCE
        sequenceEntry SEQUENCE_WAVE, >WAVES, 0
        sequenceEntry SEQUENCE_TUNE, 1075, 0
        sequenceEntry SEQUENCE_RAMP, 256, 255
        sequenceEntry SEQUENCE_RAMP, 0, 255
        sequenceEntry SEQUENCE_RAMP, $10000 - 256, 255
        sequenceEntry SEQUENCE_STOP, 0, 0
