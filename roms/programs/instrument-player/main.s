; Four voices with changing timbre, after Covitz and Ashcraft, on a 32K KIM-1 with a K-1002 DAC
;
; 0000-0048  variables        0200-03FF  products, while waves are built
; 0090-00DC  oscillators      2000-2FFF  code and tables
; 0100-0102  see sound.inc    3000 up    command and note strings, then waves and instruments
;
; Start at 2000 to obey the command string at 3000. The player leaves to the monitor, showing address
; 0000 and its fault, or 00 for none; 0001-0002 then point to the last command.
; lib/instrument_player.inc names the codes.
;
; A wave is a page of samples from 0 to 127. An instrument is two pages. The first has the ticks
; that one step lasts, then a wave's page number for each step; a 0 there is followed by the step to
; go on from, or by another 0 to fall silent. The second has, for each step, the one before the step
; at which a release from there begins.

        .include "instrument_player.inc"
        .include "k1002.inc"
        .include "notes.inc"
        .include "pad.inc"
        .include "sine.inc"

CLOCK   = 1000000
PERIOD  = 114
VOICES  = 4
MODES   = 3
USUAL_TEMPO = 44                        ; a tick of 5 ms
QUICKEST_TEMPO = 24                     ; a tick's own work takes up to 22 samples
WAVE_MIDDLE = DAC_MIDDLE / 2
LOWEST_KEY = 12                         ; C0
HIGHEST_KEY = 108                       ; C8
LAST_STEP = 253                         ; an instrument page ends with two zeros

productsLow  = $0200
productsHigh = $0300
voiceCode = $2600                       ; a page for each voice
sines   = $2A00
changeCode = $2B00
keysLow = $2C00                         ; the phase step of each key
keysHigh = $2D00
MUTE    = $2E00                         ; an instrument of zeros, whose second page is also...
SILENCE = $2F00                         ; ...the silent wave
sumsLow = MUTE                          ; borrowed while a wave is built

        .org $0000
fault:  .res 1
current: .res 2                         ; the command being obeyed
command: .res 2                         ; the next byte of the command string
ceiling: .res 1                         ; the first page above RAM
voices: .res 1
tempo:  .res 1                          ; samples in a tick
key:    .res 1                          ; semitones by which all voices are transposed
octaves: .res VOICES                    ; and each voice further, also in semitones
shifts: .res VOICES                     ; the sums of the two
modes:  .res VOICES * MODES             ; instruments
mode:   .res VOICES                     ; Note::MODE1 to MODE3
steps:  .res VOICES * 2                 ; pointers into instruments
paces:  .res VOICES                     ; ticks in a step
waits:  .res VOICES                     ; ticks to the next step
ticks:  .res 1                          ; left of the event
operand: .res 2
page:   .res 2                          ; the page being built; the low byte stays 0
source: .res 2                          ; a page being read; likewise
product: .res 2
multiplicand: .res 1
work:   .res 14                         ; each builder names its own

        .org $2000
        .include "commands.inc"
        .include "pages.inc"
        .include "waves.inc"
        .include "multiply.inc"
scale:  noteSteps 0, HIGHEST_KEY - LOWEST_KEY + 1, PERIOD, CLOCK

        .include "sound.inc"

        .org sines
        sineTable 128, 127

        .org COMMANDS
        .include "piece.inc"
