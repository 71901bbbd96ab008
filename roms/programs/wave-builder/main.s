; Builds waveforms for the table-scan player by additive synthesis, on an expanded KIM-1
;
; 00C0-00D7  variables       2000-22FF  code and sine table       2300-26FF  recipes
;
; Start at 2000. Each recipe is the page to fill, the wave's peak value, and a spectrum as
; lib/additive.inc describes; a page of 0 ends the list. It leaves through `sequel`, which is the
; monitor until it is changed.
;
; In place of a spectrum, the three bytes 0, PAGE, FLOOR copy a wave whose peak is 255 from that
; page, which may be the same. The copy runs from FLOOR to FLOOR + the peak, modulo 256.

        .include "kim1.inc"
        .include "sine.inc"

ORIGIN  = $2000
RECIPES_END = ORIGIN + $700

product = $C0                   ; 2 bytes
multiplicand = $C2
additiveZp = $C3
original = $D6                  ; 2 bytes

        .org ORIGIN

start:  jmp buildAll
sequel: .word START

        .include "multiply.inc"
        .include "additive.inc"

.proc   buildAll
        cld
        lda #<recipes
        sta additive::spectrum
        lda #>recipes
        sta additive::spectrum+1
recipe: ldy #0
        lda (additive::spectrum),y
        beq done
        pha
        iny
        lda (additive::spectrum),y
        tax
        iny
        jsr advance
        ldy #0
        lda (additive::spectrum),y
        beq copy
        pla
        jsr additive::build
built:  jsr advance
        jmp recipe
copy:   pla
        jsr copyWave
        jmp built
done:   jmp (sequel)
.endproc

; In: A = the page to fill; X = the peak, below 255; `spectrum` points to 0, PAGE, FLOOR; Y = 0.
; Out: Y = 3. Destroys A and X.
.proc   copyWave
floor   = additive::result
        sty additive::wave
        sta additive::wave+1
        sty original
        iny
        lda (additive::spectrum),y
        sta original+1
        iny
        lda (additive::spectrum),y
        sta floor
        inx
        ldy #0
next:   lda (original),y
        jsr multiply8
        clc
        adc floor
        sta (additive::wave),y
        iny
        bne next
        ldy #3
        rts
.endproc

; Moves on by Y bytes in the recipes. Destroys A.
.proc   advance
        tya
        clc
        adc additive::spectrum
        sta additive::spectrum
        bcc :+
        inc additive::spectrum+1
:       rts
.endproc

        .assert * <= ORIGIN + $200, error, "the code runs into the sine table"
        .org ORIGIN + $200
sines:  sineTable 128, 127

recipes:
        .byte $03, 63           ; a clarinet-like wave, in place of the player's own
        .byte 1, 255, 0
        .byte 3, 100, 0
        .byte 0
        .byte 0
