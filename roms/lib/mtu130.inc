; The MTU-130's memory and registers. docs/machines/mtu130.md describes them.

.ifndef MTU130_INC
MTU130_INC = 1

; ---- Any write to these shows the I/O at $BE00-$BFFF, or the RAM beneath it ----
IO_ON           = $FFFE
IO_OFF          = $FFFF

; ---- Where the boot PROM leads: put a JMP at each ----
NMI_JUMP        = $02FA         ; the INT key
IRQ_JUMP        = $02FD
WARM_START      = $0300         ; RESET without MOD
BOOT_DISK       = $FF0E         ; jump here to boot drive 0

; ---- The three 6522s, and their registers as offsets ----
USER_VIA        = $BFD0         ; its CB2 can be heard
SYSTEM_VIA1     = $BFE0
SYSTEM_VIA2     = $BFF0

VIA_PORT_B      = $0
VIA_PORT_A      = $1
VIA_DIR_B       = $2            ; 1 is output
VIA_DIR_A       = $3
VIA_T1_LOW      = $4
VIA_T1_HIGH     = $5            ; a write starts it; the period is the count plus 2
VIA_LATCH_LOW   = $6
VIA_LATCH_HIGH  = $7
VIA_T2_LOW      = $8
VIA_T2_HIGH     = $9
VIA_SHIFT       = $A
VIA_ACR         = $B
VIA_PCR         = $C
VIA_FLAGS       = $D
VIA_ENABLES     = $E

VIA_FLAG_CA2    = $01
VIA_FLAG_CA1    = $02
VIA_FLAG_SHIFT  = $04
VIA_FLAG_CB2    = $08
VIA_FLAG_CB1    = $10
VIA_FLAG_T2     = $20
VIA_FLAG_T1     = $40
VIA_ENABLE      = $80           ; with flags, in VIA_ENABLES
VIA_T1_REPEATS  = $40           ; in VIA_ACR

; ---- The control port. Write CONTROL_USUAL with the bits to change flipped ----
CONTROL         = SYSTEM_VIA1 + VIA_PORT_B
CONTROL_DIR     = SYSTEM_VIA1 + VIA_DIR_B
CONTROL_USUAL   = $FF           ; bank 0, black and white
DATA_BANK       = $01           ; times the bank of (zp,X) and (zp),Y operands
PROGRAM_BANK    = $04           ; times the bank of all else
GREY_PICTURE    = $10
NO_PICTURE      = $20
ROM_SOCKETS     = $40           ; at $C000-$FFFF
PROTECT_RAM     = $80           ; $8000-$BFFF

; ---- The picture ----
VIDEO_BANK      = 1
VIDEO           = $C000
VIDEO_ROW_BYTES = 60            ; bit 7 is on the left
VIDEO_ROWS      = 256
BLANK_FLAGS     = SYSTEM_VIA2 + VIA_FLAGS       ; VIA_FLAG_CA2 is set once a frame

PEN_STATUS      = $BFC0         ; a write clears PEN_HIT
PEN_HIT         = $08
PEN_LOW         = $BFC1
PEN_HIGH        = $BFC2

; ---- The keyboard ----
KEY_ROWS        = SYSTEM_VIA1 + VIA_PORT_A      ; bits 2-7 are 0 for a key that is down
KEY_MOD         = $01                           ; in KEY_ROWS: 1 while MOD is down
KEY_RESTART     = $BFC5                         ; a write picks column 0
KEY_PCR         = SYSTEM_VIA1 + VIA_PCR
KEY_STEPPING    = $0B                           ; in KEY_PCR: each read picks the next column
BREAK_FLAGS     = SYSTEM_VIA1 + VIA_FLAGS       ; VIA_FLAG_CA1 is set by BREAK

; ---- The DAC: unsigned, $80 in the middle ----
AUDIO           = SYSTEM_VIA2 + VIA_PORT_A
AUDIO_DIR       = SYSTEM_VIA2 + VIA_DIR_A       ; write $FF here first

; ---- The 6551 ----
SERIAL_DATA     = $BFC8
SERIAL_STATUS   = $BFC9
SERIAL_RECEIVED = $08
SERIAL_READY    = $10
SERIAL_COMMAND  = $BFCA         ; $0B: on, no parity, no interrupts
SERIAL_CONTROL  = $BFCB         ; $1E: 9600 baud, 8 bits

; ---- The machine's numbers: a write restarts them, and each read gives the next digit ----
ID_DIGIT        = $BFC3

.endif
