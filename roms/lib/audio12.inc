; The 12-bit audio board. docs/machines/audio12.md describes it.
; Define AUDIO12 first if it is not at BF00.

.ifndef AUDIO12_INC
AUDIO12_INC = 1

.ifndef AUDIO12
AUDIO12         = $BF00
.endif

SAMPLE_LOW      = AUDIO12 + 0   ; a sample's low four bits, in bits 7-4
SAMPLE_LOW_RIGHT = AUDIO12 + 1  ; the same in bits 3-0
SAMPLE_HIGH     = AUDIO12 + 2   ; its high eight; the sample enters or leaves the FIFO
SAMPLE_GAIN     = AUDIO12 + 3   ; write: 0 is full scale, and each step is 3 dB less
FIFO_FILL       = AUDIO12 + 3   ; read: 0 to 15 sixteenths
FIFO_CONTROL    = AUDIO12 + 4   ; write
FIFO_STATUS     = AUDIO12 + 4   ; read
DIVIDER_LOW     = AUDIO12 + 5   ; of CRYSTAL; in stereo, each tick serves one channel
DIVIDER_HIGH    = AUDIO12 + 6

CRYSTAL         = 12000000

; ---- In FIFO_CONTROL ----
MODE_MONO       = 0
MODE_STEREO     = 1
MODE_ADC        = 2
FIFO_CLEAR      = $40
CLOCK_RUN       = $80

; ---- In FIFO_STATUS ----
FIFO_FULL       = $20
FIFO_EMPTY      = $40
FIFO_MISSED     = $80           ; an underrun or overrun since FIFO_CONTROL was written

; ---- The first generation, on two parallel ports ----
BOX_LOW         = AUDIO12 + 0   ; a sample's low four bits above its gain; as inputs, the fill
BOX_HIGH        = AUDIO12 + 1   ; its high eight; a write strobes both ports into the box
BOX_LOW_DIR     = AUDIO12 + 2
BOX_HIGH_DIR    = AUDIO12 + 3
BOX_COMMAND     = $08           ; in BOX_LOW, plus 4, 5 or 6: BOX_HIGH goes to that register above

.endif
