; Shapes, lines and text at (penX, penY). Unless they say otherwise, these keep X, Y and the pen, and
; destroy A.

        .include "print.inc"

rowLow:
    .repeat 192, y_
        .byte (y_ & 8) * 16 + y_ / 64 * 40
    .endrepeat
rowHigh:
    .repeat 192, y_
        .byte >HIRES1 + (y_ & 7) * 4 + (y_ / 16 & 3)
    .endrepeat
byteOf:
    .repeat 256, x_
        .byte (x_ + MARGIN) / 7
    .endrepeat
bitOf:
    .repeat 256, x_
        .byte (x_ + MARGIN) .mod 7
    .endrepeat
dotMasks:  .byte $01, $02, $04, $08, $10, $20, $40
fromMasks: .byte $7F, $7E, $7C, $78, $70, $60, $40
toMasks:   .byte $01, $03, $07, $0F, $1F, $3F, $7F

.macro  pointAtRow
        lda rowLow,x
        sta row
        lda rowHigh,x
        sta row+1
.endmacro

; Destroys X and Y.
.proc   clear
        ldx #0
        lda #ROWS
        sta clip
.endproc                        ; runs on

; Whitens from row X to just before row A. Destroys X and Y.
.proc   clearRows
        sta temp
next:   pointAtRow
        lda #$7F
        ldy #39
:   .repeat 8
        sta (row),y
        dey
    .endrepeat
        bpl :-
        jsr poll
        inx
        cpx temp
        bne next
        rts
.endproc

; From now on the pen inverts the picture, so that drawing a thing again removes it; or it draws black.
.proc   useInverse
        lda #$B1                ; LDA (zp),Y
        bne setMode
.endproc

.proc   useBlack
        lda #$11                ; ORA (zp),Y
.endproc                        ; runs on

.proc   setMode
        sta paint+2
        rts
.endproc

; Draws the dots in A on byte Y of `row`.
.proc   paint
        sta bits
        ora (row),y
        eor bits
        sta (row),y
        rts
.endproc

; Draws shape A, and moves the pen past it.
.proc   stamp
        pha
        jsr shape
        pla
        stx keptX
        tax
        lda shapeAdvance,x
        ldx keptX
.endproc                        ; runs on

; Moves the pen A to the right, as far as the margin.
.proc   advance
        clc
        adc penX
        bcc :+
        lda #RIGHT
:       sta penX
        rts
.endproc

; Draws shape A.
.proc   shape
        stx keptX
        sty keptY
        tax
        lda clip
        beq restore
        lda shapeLow,x
        sta art
        lda shapeHigh,x
        sta art+1
        lda shapeLow+1,x
        sec
        sbc art
        sta artSize
        lda shapeStride,x
        sta stride
        setSum artRow, penY, {shapeY,x}
        lda penX
        clc
        adc shapeX,x
.endproc                        ; runs on

; Draws `art` with its corner at x = A, in row `artRow`: a strip seven dots wide at a time.
.proc   blit
        tax
        lda bitOf,x
        sta shift
        lda byteOf,x
        sta screenByte
        ldy #0
        jsr strip
        ldy stride
        dey
        beq restore
        inc screenByte
        jsr strip
.endproc                        ; runs on

.proc   restore
        ldx keptX
        ldy keptY
        rts
.endproc

.proc   strip
        ldx artRow
next:   sty artIndex
        cpx clip
        bcs skip
        pointAtRow
        lda (art),y
        beq skip
        ldy #0
        sty spill
        asl a
        ldy shift
        beq placed
:       asl a
        rol spill
        dey
        bne :-
placed: lsr a
        ldy screenByte
        jsr paint
        lda spill
        beq skip
        iny
        jsr paint
skip:   inx
        lda artIndex
        clc
        adc stride
        tay
        cpy artSize
        bcc next
        rts
.endproc

; Draws ASCII character A with the top of a capital at penY, and moves the pen past it. Control
; characters do nothing.
.proc   letter
        stx keptX
        sty keptY
        and #$7F
        sec
        sbc #' '
        bcc done
        sta temp
        adc #' ' - 1
        sta lastLetter
        lda temp
        ldx #0
        stx art+1
    .repeat 3
        asl a
        rol art+1
    .endrepeat
        sec
        sbc temp
        bcs :+
        dec art+1
:       clc
        adc #<font
        sta art
        lda art+1
        adc #>font
        sta art+1
        ldy #FONT_ROWS
        sty artSize
        dey
        lda #1
        sta stride
:       ora (art),y
        dey
        bpl :-
:       inx
        lsr a
        bne :-
        ldy temp
        bne :+
        inx                     ; a space
:       lda penY
        sec
        sbc #TOP
        sta artRow
        ldy penX
        inx
        txa
        jsr advance
        bcs done
        lda clip
        beq done
        tya
        jmp blit
done:   jmp restore
.endproc

; Prints the text at A (low) and Y (high), up to a zero. Destroys Y.
.proc   print
        sta string
        sty string+1
        stringPrinter (string), letter
.endproc

; Prints A in decimal; `numeral` does so with the ten shapes from X. They destroy X and Y.
.proc   number
        ldx #0
.endproc                        ; runs on

.proc   numeral
        stx string
        stackFigures
next:   pla
        ldy string
        bne shaped
        ora #'0'
        jsr letter
        jmp :+
shaped: clc
        adc string
        jsr stamp
:       dex
        bne next
        rts
.endproc

; A line from the pen to x = A, if that is not to its left.
.proc   across
        stx keptX
        sty keptY
        cmp penX
        bcc done
        tay
        lda penY
        sec
        sbc #TOP
        cmp clip
        bcs done
        tax
        pointAtRow
        lda byteOf,y
        sta screenByte
        ldx bitOf,y
        lda toMasks,x
        sta spill
        ldx penX
        ldy bitOf,x
        lda fromMasks,y
        ldy byteOf,x
        bne test
whole:  jsr paint
        iny
        lda #$7F
test:   cpy screenByte
        bne whole
        and spill
        jsr paint
done:   jmp restore
.endproc

; The same, in white.
.proc   rubOut
        pha
        jsr across
        jsr useInverse
        pla
        jsr across
        jmp useBlack
.endproc

.proc   dot
        lda penY
.endproc                        ; runs on

; A line from the pen to y = A, above it or below. It is always black.
.proc   upright
        stx keptX
        ldx clip
        bne :+
        ldx keptX
        rts
:       sty keptY
        ldx penY
        cmp penY
        bcs :+
        tax
        lda penY
:       sta artSize
        ldy penX
        lda byteOf,y
        sta screenByte
        lda bitOf,y
        tay
        lda dotMasks,y
        eor #$FF
        sta spill
        ldy screenByte
        txa
        sec
        sbc #TOP
        pha
        txa
        eor #$FF
        sec
        adc artSize
        sta artSize
        inc artSize
        pla
        tax
next:   cpx clip
        bcs :+
        pointAtRow
        lda spill
        and (row),y
        sta (row),y
:       inx
        dec artSize
        bne next
        jmp restore
.endproc
