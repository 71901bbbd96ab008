; The KIM-1's ports, monitor variables and monitor entry points, by the names that its literature
; uses. They hold for the built-in monitor and for the original ROMs.
; docs/machines/kim-monitor.md gives each routine's inputs and results.

.ifndef KIM1_INC
KIM1_INC = 1

; ---- The user's 6530 ----
PAD     = $1700         ; port A
PADDR   = $1701         ; its direction: 1 is output
PBD     = $1702         ; port B
PBDDR   = $1703
TIMER1  = $1704         ; write: count down every cycle; add 8 to any of these for an interrupt
TIMER8  = $1705         ; every 8 cycles
TIMER64 = $1706
TIMER1K = $1707         ; every 1024
TIMERRD = $1706         ; read: the count
TIMERUP = $1707         ; read: bit 7 is set when the time is up

DAC     = PAD           ; the K-1002 follows port A: unsigned, $80 in the middle
DACDIR  = PADDR         ; write $FF here first

; ---- The monitor's 6530 ----
SAD     = $1740         ; bits 0-6: segments a-g, or key columns; bit 7: teletype in
PADD    = $1741         ; its direction
SBD     = $1742         ; bit 0: teletype out; 1-4: row or digit; 5: tape input off; 7: tape
PBDD    = $1743
CLK1T   = $1744         ; its timer, as above
CLK8T   = $1745
CLK64T  = $1746
CLKKT   = $1747
CLKRDT  = $1746
CLKRDI  = $1747

; ---- Monitor variables in page zero ----
PCL     = $EF           ; the registers of the stopped program
PCH     = $F0
PREG    = $F1
SPUSER  = $F2
ACC     = $F3
YREG    = $F4
XREG    = $F5
CHKHI   = $F6           ; paper-tape checksum, high byte first
CHKSUM  = $F7
INL     = $F8           ; the last four hex digits typed
INH     = $F9           ; also the two right-hand digits of the display
POINTL  = $FA           ; the open address, and the four left-hand digits
POINTH  = $FB
TEMP    = $FC
TMPX    = $FD
CHAR    = $FE           ; the teletype character under way
MODE    = $FF           ; keypad: 0 enters data, anything else an address

; ---- Monitor variables in the 6530's RAM; $1780-$17E6 is free ----
CHKL    = $17E7         ; cassette checksum
CHKH    = $17E8
SAVX    = $17E9         ; 3 bytes of cassette scratch
VEB     = $17EC         ; 6 bytes of code that fetch or store the next cassette byte
CNTL30  = $17F2         ; teletype bit time: 64 + 14 * this word, in cycles
CNTH30  = $17F3
TIMH    = $17F4
SAL     = $17F5         ; first address to save
SAH     = $17F6
EAL     = $17F7         ; last address to save, plus 1
EAH     = $17F8
ID      = $17F9         ; cassette file number
NMIV    = $17FA         ; where ST and single step go
RSTV    = $17FC
IRQV    = $17FE         ; where IRQ and BRK go

; ---- Cassette ----
DUMPT   = $1800         ; save SAL..EAL-1 as file ID
DISPZ   = $185C         ; to the monitor, showing 0000
LOADT   = $1873         ; load file ID
LOADTV  = $188C         ; the same, with the caller's own code in VEB
LOAD12  = $190F         ; where that code goes on after each byte
LOADT8  = $1925         ; to the monitor, showing 0000
LOADT9  = $1929         ; to the monitor, showing FFFF
INTVEB  = $1932
CHKT    = $194C
OUTBTC  = $195E
OUTBT   = $1961
HEXOUT  = $196F
OUTCHT  = $197A
ONE     = $199E
ZRO     = $19C4
INCVEB  = $19EA
RDBYT   = $19F3
PACKT   = $1A00
RDCHT   = $1A24
RDBIT   = $1A41
PLLCAL  = $1A6B

; ---- Ways into the monitor ----
SAVE    = $1C00         ; from an interrupt or BRK, keeping the registers
SAVE1   = $1C05         ; from a JSR
NMIT    = $1C1C
IRQT    = $1C1F
RST     = $1C22         ; cold: measures the teletype's speed again
START   = $1C4F         ; warm
CLEAR   = $1C64         ; warm, printing nothing
LOAD    = $1CE7         ; read a paper tape
DUMP    = $1D42         ; punch one
SHOW    = $1DAC         ; print the open cell on a new line
SHOW1   = $1DAF         ; on this line
GOEXEC  = $1DC8         ; run from the open address

; ---- Teletype ----
PRTPNT  = $1E1E         ; print the open address
CRLF    = $1E2F
PRTST   = $1E31
PRTBYT  = $1E3B         ; print A in hex
HEXTA   = $1E4C         ; print its low digit
GETCH   = $1E5A         ; wait for a character
INITS   = $1E88
INIT1   = $1E8C
OUTSP   = $1E9E
OUTCH   = $1EA0         ; print the character in A
DELAY   = $1ED4
DEHALF  = $1EEB

; ---- Keypad and display ----
AK      = $1EFE         ; is any key down?
ONEKEY  = $1F02
SCAND   = $1F19         ; show the open address and its contents
SCANDS  = $1F1F         ; show POINTH, POINTL and INH
SCANDX  = $1F3D         ; select X (to turn the digits off), then KEYIN
KEYIN   = $1F40         ; make port A an input, then AK
CONVD   = $1F48         ; light digit X with the hex digit in A
CONVX   = $1F4E         ; with the segments in A
INCPT   = $1F63
GETKEY  = $1F6A         ; which key is down?
CHK     = $1F91
GETBYT  = $1F9D
PACK    = $1FAC
OPEN    = $1FCC
TOP     = $1FD5         ; the text that PRTST prints
TABLE   = $1FE7         ; segments of the 16 hex digits

; What GETKEY returns beyond the hex digits, with decimal mode off.
KEY_AD   = $10
KEY_DA   = $11
KEY_PLUS = $12
KEY_GO   = $13
KEY_PC   = $14
KEY_NONE = $15

.endif
