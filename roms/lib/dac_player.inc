; Plays a note list on an Apple II's DAC card: four voices from C2 (key 36) to C6 (84), at four levels
; of loudness. The instrument is ignored. The sound stands still for about a sample at each entry, and
; at most 60 entries may come between waits.
;
; Include this with its first 200 bytes in one page, after note_list.inc and after defining:
;   dacZp           25 bytes of page zero
;   dacWaves        four pages of samples from 0 to 63, each 4 dB softer than the last
; Call dac::play with noteList::pointer set. It returns at the stop, and destroys A, X and Y.

        .include "four_voices.inc"
        .include "notes.inc"

.scope  dac

LOWEST  = 36
HIGHEST = 84
VOICES  = 4
LEVELS  = 4

PORT    = SLOT_IO + 16 * DAC_SLOT
PERIOD  = 128
SAMPLES = TICK_CYCLES / PERIOD  ; in a tick

pointers  = dacZp               ; 2 bytes for each voice: into its wave
steps     = dacZp + 2 * VOICES  ; 2 for each, high byte first
fractions = dacZp + 4 * VOICES  ; 2 apart
samplesLeft = dacZp + 6 * VOICES        ; in the next tick; each entry takes the time of one

play:   ldx #2 * (VOICES - 1)
:       lda #0
        sta pointers,x
        sta steps,x
        sta steps+1,x
        lda #>dacWaves
        sta pointers+1,x
        dex
        dex
        bpl :-

waited: lda #SAMPLES
        sta samplesLeft
entry:  .timed PERIOD - 48, PERIOD + 32
        dec samplesLeft
        jsr noteList::read
        .exit
        beq stop
        cmp #NOTES_WAIT
        bcc entry
        .exit
        beq wait
        asl a
        tay
        lda noteList::first
        and #VOICES - 1
        asl a
        tax
        cpy #2 * NOTES_RELEASE
        bne strike
        lda #0                  ; the phase stands still, so there is no click
        sta steps,x
        sta steps+1,x
        beq entry
strike: lda scale-2*LOWEST,y
        sta steps,x
        lda scale-2*LOWEST+1,y
        sta steps+1,x
        lda noteList::second
    .repeat 4
        lsr a
    .endrepeat
        tay
        lda pages,y
        sta pointers+1,x
        jmp entry
        .endtimed
stop:   rts

wait:   ldx samplesLeft
        ldy #0
        lda noteList::first
        beq sample
        inc noteList::second    ; each byte is now counted down to 0

sample: .timed PERIOD
        fourVoiceSample PORT, pointers, fractions, steps+1, steps
        dex
        beq tick
        ifStopped stop
        pad 23 - ::STOP_CYCLES
        jmp sample
tick:   ldx #SAMPLES
        dec noteList::first
        bne same
        dec noteList::second
        .exit
        beq over
        pad 6
        jmp sample
same:   pad 12
        jmp sample
        .endtimed
over:   jmp waited

; By the loudness's high four bits.
pages:
    .repeat 16, level
        .byte >dacWaves + .max(0, .min(LEVELS - 1, 14 - level))
    .endrepeat

scale:  noteSteps 2, HIGHEST - LOWEST + 1, PERIOD, ::APPLE_CLOCK

.endscope
