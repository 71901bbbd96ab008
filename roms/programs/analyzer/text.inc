; Text on the K-1008, 53 characters to a line.

        .include "print.inc"

GLYPH_WIDTH = 6
GLYPH_HEIGHT = 7
GLYPHS_ACROSS = 16

; Prints the text that follows the JSR; layout.inc has its codes. Destroys A, X, Y and `dividend`.
.proc   say
        pullTextAddress text
next:   jsr fetch
        beq done
        cmp #' '
        bcc code
        jsr putCharacter
        jmp next
done:   returnPastText text

code:   tax
        jsr fetch
        cpx #Put::AT
        bcc line
        beq tab
        cpx #Put::WORD
        tax
        lda 0,x
        sta dividend
        lda #0
        sta dividend+2
        bcc :+
        lda 1,x
:       sta dividend+1
        bpl :+
        ldx #dividend
        jsr negate
        lda #'-'
        jsr putCharacter
:       jsr putNumber
        jmp next

line:   sta textRow
        ldx #GLYPH_HEIGHT
        jsr clearRows
        lda #0
tab:    asl a
        sta column
        lda #0
        rol a
        sta column+1
        jmp next

fetch:  incrementWord text
        ldy #0
        lda (text),y
        rts
.endproc

; Prints `dividend` in decimal. Destroys it, A, X, Y.
.proc   putNumber
        quotientPrinter dividend, divide
.endproc                        ; runs on

; Prints the character A at `column` of `textRow`, and moves on. Destroys A, X, Y.
.proc   putCharacter
glyph   = pen                           ; 2 bytes
place   = pen+2
shift   = pen+3
spill   = pen+4
line    = pen+5

        tay
        and #3 * GLYPHS_ACROSS
        lsr a
        lsr a
        lsr a
        lsr a
        tax
        tya
        and #GLYPHS_ACROSS - 1
        clc
        adc bandsLow,x
        sta glyph
        lda bandsHigh,x
        adc #0
        sta glyph+1
        lda textRow
        jsr locate
        sty place
        stx shift
        lda #0
eachLine:
        sta line
        tay
        lda (glyph),y
        beq blank
        ldy #0
        sty spill
        ldx shift
        beq placed
:       lsr a
        ror spill
        dex
        bne :-
placed: ldy place
        ora (dot),y
        sta (dot),y
        iny
        lda spill
        ora (dot),y
        sta (dot),y
blank:  nextRow
        lda line
        clc
        adc #GLYPHS_ACROSS
        cmp #GLYPHS_ACROSS * GLYPH_HEIGHT
        bne eachLine
        lda column
        clc
        adc #GLYPH_WIDTH
        sta column
        bcc :+
        inc column+1
:       rts

bandsLow:
    .repeat 4, band
        .byte <(font + band * GLYPHS_ACROSS * GLYPH_HEIGHT)
    .endrepeat
bandsHigh:
    .repeat 4, band
        .byte >(font + band * GLYPHS_ACROSS * GLYPH_HEIGHT)
    .endrepeat
.endproc
