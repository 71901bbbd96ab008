; The FFT sound analyzer of Covitz and Ashcraft, on a 32K KIM-1 with a K-1002, a K-1008 and an ADC
;
; 0000-007F  variables                    3B00-3FFF  line segments
; 0100-017F  the bar graph's scratch      4000-7FFF  samples, with 128 for silence
; 0200-03FF  the slice or curve in hand   8000-9FFF  64 slices of harmonics 1 to 128
; 2000-3AFF  code and tables              C000-DFFF  the screen
;
; Start at 2000, and type at the teletype: a number if need be, then a letter.
; docs/music/analyzer.md lists the commands.
;
; The segments are in the instrument player's form: a harmonic's number, pairs of slice and
; amplitude, and LAST_POINT; then the next harmonic, or 0.

        .include "k1002.inc"
        .include "pad.inc"
        .include "sine.inc"

ADC8    = $1600                         ; a write starts a conversion; read it 4 cycles later
SCREEN  = $C000
SLICES  = 64
HARMONICS = 128
SAMPLES = SLICES * 256
LAST_POINT = $FF
ROOM    = $0500                         ; for segments

barTops = $0100
valuesLow = $0200                       ; 256 signed words: a transform, or a wave being summed
valuesHigh = $0300
curve   = $0200                         ; one harmonic's amplitude in each slice
pointSlices = curve + SLICES            ; the corners chosen for it
pointLevels = pointSlices + SLICES
waveLow = $3A00                         ; half a turn of a sine, at some amplitude; or a whole tone
waveHigh = waveLow - 129
segments = $3B00
samples = $4000
amplitudes = $8000

        .org $0000
; What the commands remember. Each is a word, as numbers are.
settings:
rateIndex: .res 2
threshold: .res 2
tonePeriods: .res 2
firstSample: .res 2
zoom:   .res 2                          ; a sample is 2^zoom dots wide
scale:  .res 2                          ; amplitudes are in ADC steps times 2^scale
group:  .res 2                          ; periods of the note in a slice
tolerance: .res 2
budget: .res 2                          ; bytes for LINSEG
waveCursor: .res 2
hamming: .res 2                         ; 0 for the rectangular window
SETTINGS_SIZE = * - settings

commands: .res 2                        ; the table of the present phase
number: .res 2                          ; typed before the command; 0 if none was
sample: .res 2                          ; a pointer into the samples
spectrum: .res 2                        ; into the amplitudes
segment: .res 2                         ; into the segments
size:   .res 2                          ; of the segments, with their final 0
limit:  .res 2                          ; the most that `size` may become
slice:  .res 1
harmonic: .res 1
points: .res 1
cursorSlice: .res 1
cursorLevel: .res 1

dot:    .res 2                          ; a pointer to a row of the screen
column: .res 2
flipping: .res 1                        ; $FF makes strokes invert the dots; 0 lights them
text:   .res 2
textRow: .res 1
pen:    .res 6                          ; each drawing routine names its own

operand: .res 2
result: .res 2
product: .res 2
multiplicand: .res 1
dividend: .res 3
power:  .res 2
fromX:  .res 1                          ; a straight line
fromY:  .res 1
toX:    .res 1
toY:    .res 1
scratch: .res 2                         ; arithmetic's own
work:   .res 24                         ; each command names its own

        .include "words.inc"
        .include "layout.inc"

        .org $2000
start:  jmp begin
        .include "sampling.inc"         ; first, where none of its branches crosses a page
        .include "keyboard.inc"
        .include "collection.inc"
        .include "waveform.inc"
        .include "synthesis.inc"
        .include "fft.inc"
        .include "spectra.inc"
        .include "interpretation.inc"
        .include "linseg.inc"
        .include "arithmetic.inc"
        .include "multiply.inc"
        .include "graphics.inc"
        .include "text.inc"
        .include "font.inc"
        .assert * <= waveHigh, error, "the code has run into its tables"

        .org segments
        .byte 0
