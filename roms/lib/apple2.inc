; The Apple II's switches, monitor variables and monitor entry points, by the names that its
; literature uses. They hold for the built-in monitor and for the original ROMs.
; docs/machines/apple2.md gives each routine's inputs and results.

.ifndef APPLE2_INC
APPLE2_INC = 1

APPLE_CLOCK = 1020484   ; cycles a second, on average

; ---- Switches: any access works them ----
KBD     = $C000         ; read: the last key, with bit 7 set until KBDSTRB is touched
KBDSTRB = $C010
SPKR    = $C030         ; flips the speaker
TXTCLR  = $C050         ; graphics
TXTSET  = $C051
MIXCLR  = $C052
MIXSET  = $C053         ; four lines of text below the graphics
LOWSCR  = $C054         ; page 1
HISCR   = $C055         ; page 2
LORES   = $C056
HIRES   = $C057
BUTN0   = $C061         ; read: bit 7 is set while the button is down
BUTN1   = $C062
PADDL0  = $C064         ; read: bit 7 is set while the paddle's timer runs
PADDL1  = $C065
PTRIG   = $C070         ; starts the timers that are not running

; ---- The language card; add 8 for bank 1 of D000-DFFF ----
LCRAM   = $C080         ; read RAM
LCWRITE = $C081         ; read ROM; read this twice to write RAM
LCROM   = $C082         ; read ROM
LCBOTH  = $C083         ; read RAM; read this twice to write it

; ---- Slots ----
SLOT_IO   = $C080       ; + 16 * slot
SLOT_PAGE = $C000       ; + 256 * slot
DAC_SLOT      = 2       ; where the cards usually are
ALF_SLOT      = 3
MOUNTAIN_SLOT = 4       ; and the next
DISK_SLOT     = 6

; ---- Memory ----
IN      = $0200         ; the line that GETLN reads
BRKV    = $03F0         ; address of the BRK handler
SOFTEV  = $03F2         ; where reset goes, if PWREDUP is its high byte EOR $A5
PWREDUP = $03F4
USRADR  = $03F8         ; a jump, for the monitor's Ctrl-Y
NMILOC  = $03FB         ; a jump, for NMI
IRQLOC  = $03FE         ; address of the IRQ handler, which finds the interrupted A in ACC
TEXT1   = $0400
MSLOT   = $07F8         ; the page of the slot whose ROM is running
TEXT2   = $0800
HIRES1  = $2000
HIRES2  = $4000

; ---- Monitor variables in page zero ----
WNDLFT  = $20           ; the text window
WNDWDTH = $21
WNDTOP  = $22
WNDBTM  = $23           ; the row below it
CH      = $24           ; the cursor's column within the window
CV      = $25           ; its row on the screen
GBASL   = $26           ; address of the low-resolution row
GBASH   = $27
BASL    = $28           ; address of the cursor's line
BASH    = $29
BAS2L   = $2A           ; scratch for scrolling
BAS2H   = $2B
H2      = $2C           ; where HLINE ends
V2      = $2D           ; where VLINE ends
MASK    = $2E
LENGTH  = $2F           ; of an instruction, less 1
COLOR   = $30           ; in both halves of the byte
MODE    = $31           ; the monitor's pending command
INVFLG  = $32           ; $FF normal, $7F flashing, $3F inverse
PROMPT  = $33
YSAV    = $34
YSAV1   = $35
CSWL    = $36           ; address of the output routine
CSWH    = $37
KSWL    = $38           ; address of the input routine
KSWH    = $39
PCL     = $3A
PCH     = $3B
A1L     = $3C           ; the first address of a range
A1H     = $3D
A2L     = $3E           ; the last
A2H     = $3F
A3L     = $40           ; where the next byte is stored
A3H     = $41
A4L     = $42           ; the destination
A4H     = $43
ACC     = $45           ; the registers of the stopped program
XREG    = $46
YREG    = $47
STATUS  = $48
SPNT    = $49
RNDL    = $4E           ; counts while KEYIN waits
RNDH    = $4F

; ---- Low-resolution graphics ----
PLOT    = $F800
PLOT1   = $F80E
HLINE   = $F819
VLINE   = $F828
CLRSCR  = $F832
CLRTOP  = $F836
GBASCALC = $F847
NXTCOL  = $F85F
SETCOL  = $F864
SCRN    = $F871

; ---- The text screen ----
INIT    = $FB2F
SETTXT  = $FB39
SETGR   = $FB40
SETWND  = $FB4B
TABV    = $FB5B
APPLEII = $FB60
BASCALC = $FBC1
STORADV = $FBF0
ADVANCE = $FBF4
VIDOUT  = $FBFD
BS      = $FC10
UP      = $FC1A
VTAB    = $FC22
VTABZ   = $FC24
CLREOP  = $FC42
HOME    = $FC58
CR      = $FC62
LF      = $FC66
SCROLL  = $FC70
CLREOL  = $FC9C
CLEOLZ  = $FC9E
SETINV  = $FE80
SETNORM = $FE84

; ---- Output; characters have bit 7 set ----
PRNTYX  = $F940
PRNTAX  = $F941
PRNTX   = $F944
PRBLNK  = $F948
PRBL2   = $F94A
CROUT1  = $FD8B
CROUT   = $FD8E
PRA1    = $FD92
PRBYTE  = $FDDA
PRHEX   = $FDE3
COUT    = $FDED
COUT1   = $FDF0
COUTZ   = $FDF6
SETVID  = $FE93
OUTPORT = $FE95
PRERR   = $FF2D
BELL    = $FF3A

; ---- Input ----
PREAD   = $FB1E
RDKEY   = $FD0C
KEYIN   = $FD1B
RDCHAR  = $FD35
GETLNZ  = $FD67
GETLN   = $FD6A
GETLN1  = $FD6F
NXTCHAR = $FD75
SETKBD  = $FE89
INPORT  = $FE8B

; ---- Odds and ends ----
INSDS2  = $F88E
REGDSP  = $FAD7
SETPWRC = $FB6F
BELL1   = $FBDD
BELL2   = $FBE4
WAIT    = $FCA8
NXTA4   = $FCB4
NXTA1   = $FCBA
MOVE    = $FE2C
VERIFY  = $FE36
IOREST  = $FF3F
IOSAVE  = $FF4A
IORTS   = $FF58
GETNUM  = $FFA7
ZMODE   = $FFC7

; ---- Ways into the monitor ----
OLDBRK  = $FA59
RESET   = $FA62
PWRUP   = $FAA6
SLOOP   = $FABA
OLDRST  = $FF59
MON     = $FF65
MONZ    = $FF69

; appleText "TEXT": its characters with bit 7 set, as the screen and COUT want them.
.macro  appleText text
    .repeat .strlen(text), i
        .byte .strat(text, i) | $80
    .endrepeat
.endmacro

.endif
