; The shape of a sound disk, and what the programs that use one tell their operator.
; docs/formats/sound-disks.md describes the format.

.ifndef SOUND_FORMAT_INC
SOUND_FORMAT_INC = 1

CYLINDERS       = 77
TRACK_SECTORS   = 8             ; numbered from 0
SIZE_1024       = 3
SECTOR_GAP      = $35           ; for reading and writing
FORMAT_GAP      = $74
SECTOR_BLOCKS   = 4             ; a block is one page
BLOCK_SAMPLES   = 170

; ---- A block's first byte ----
VOLUME_BITS     = $F0           ; 0 ends the sound
FIRST_VOLUME    = $10
GAIN_BITS       = $0F

; ---- The ring buffer: all the whole sectors that DMA can reach ----
RING            = $C000
MOST_SLOTS      = 15

; ---- Complaints ----
NO_DISK         = 1
WRONG_VOLUME    = 2
DISK_PROTECTED  = 3
WRITE_FAILED    = 4
FOREIGN_BLOCK   = 5             ; in the midst of a volume; it ended the sound

.endif
