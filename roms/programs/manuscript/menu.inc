; Draws the strip and the menu, finds the cell under the cursor, and shows messages.

.proc   openMenuPage
        sta menuPage
.endproc                        ; runs on

.proc   showMenu
        jsr showStrip
.endproc                        ; runs on

.proc   showCells
        jsr clearCells
        jsr firstCell
:       jsr drawCell
        jsr nextCell
        bne :-
        jsr firstCell
        jmp shadeCells
.endproc

.proc   clearCells
        ldx #MENU_TOP - draw::TOP
        lda #draw::ROWS
.endproc                        ; runs on

; Clears from row X to just before row A, and rules the first.
.proc   clearBand
        stx penY
        jsr draw::clearRows
        setSum penY, penY, #draw::TOP
        setByte penX, #0
        lda #draw::RIGHT
        jmp draw::across
.endproc

; Leaves the pen where the strip's text starts.
.proc   clearStrip
        ldx #STRIP_TOP - draw::TOP
        lda #MENU_TOP - draw::TOP
        jsr clearBand
        setByte penY, #STRIP_MIDDLE - 2
        rts
.endproc

.proc   dropMessage
        lda messageTime
        bne showStrip
        rts
.endproc

.proc   showStrip
        setByte messageTime, #0
        jsr clearStrip
        jsr firstInStrip
:       jsr drawCell
        jsr nextCell
        bne :-
        jsr firstInStrip
        jsr shadeCells
.endproc                        ; runs on

; Shows the page's number, and leaves the pen where a note's name goes. Out: Z clear if a message is
; in the way.
.proc   showStatus
        lda messageTime
        bne done
        setByte penX, #STATUS_X
        ldx #STRIP_TOP + 1
:       stx penY
        lda #draw::RIGHT
        jsr draw::rubOut
        inx
        cpx #MENU_TOP
        bne :-
        setByte penY, #STRIP_MIDDLE - 2
        lda #'p'
        jsr draw::letter
        ldx draw::pageNumber
        inx
        txa
        jsr draw::number
        setByte penX, #STATUS_X + 21
        lda #0
done:   rts
.endproc

.proc   firstInStrip
        setWord cell, strip
        lda #STRIP_MIDDLE
        bne openCells
.endproc

.proc   firstCell
        lda menuPage
        asl a
        tax
        setByte cell, {menuPages,x}
        setByte cell+1, {menuPages+1,x}
        lda #MENU_MIDDLE
.endproc                        ; runs on

.proc   openCells
        sta cellY
        ldy #0
        sty cellX
        beq readCell
.endproc

; Out: Z set after the last.
.proc   nextCell
        setSum cellX, cellX, cellWidth
        ldy #2
:       iny
        lda (cell),y
        bne :-
        tya
        sec
        adc cell
        sta cell
        bcc readCell
        inc cell+1
.endproc                        ; runs on

.proc   readCell
        ldy #0
        lda (cell),y
        sta cellWidth
        rts
.endproc

; Out: A = the cell's action and X = its argument.
.proc   cellAction
        ldy #2
        lda (cell),y
        tax
        dey
        lda (cell),y
        rts
.endproc

; Out: carry set if the cursor is on a cell, which is then in `cell`, `action` and `argument`.
.proc   findCell
        jsr firstInStrip
        lda cursorY
        cmp #MENU_TOP
        bcc next
        jsr firstCell
next:   lda cursorX
        sec
        sbc cellX
        cmp cellWidth
        bcc found
        beq edge
more:   jsr nextCell
        bne next
        clc
        rts
edge:   ldx cursorX             ; the right margin belongs to the last cell
        inx
        bne more
found:  jsr cellAction
        sta action
        stx argument
        sec
        rts
.endproc

; Inverts the cells of all that is chosen. A second call puts them back.
.proc   shadeMenu
        jsr firstInStrip
        jsr shadeCells
        jsr firstCell
.endproc                        ; runs on

.proc   shadeCells
        jsr draw::useInverse
next:   jsr cellAction
        ldy menuPage
        cmp #PAGE
        beq compare
        ldy timing
        cmp #TIMING
        beq compare
        ldy fret
        cmp #FRET
        beq compare
        ldy tool+1
        cmp tool
        bne pass
compare:
        sty scratch
        cpx scratch
        bne pass
        ldx #STRIP_TOP + 1
        ldy #MENU_TOP - STRIP_TOP - 1
        lda cellY
        cmp #MENU_TOP
        bcc :+
        ldx #MENU_TOP + 1
        ldy #BOTTOM - MENU_TOP - 1
:       setByte penX, cellX
:       stx penY
        lda cellX
        clc
        adc cellWidth
        sec
        sbc #1
        jsr draw::across
        inx
        dey
        bne :-
pass:   jsr nextCell
        bne next
        jmp draw::useBlack
.endproc

.proc   drawCell
        jsr watchButtons
        jsr cellAction
        cmp #SETTING
        jeq drawSetting
        lda cellY
.endproc                        ; runs on

; Centres the cell's icon across it, about y = A.
.proc   centreIcon
        ldx #<drawIcon
        ldy #>drawIcon
.endproc                        ; runs on

; The same for what the routine at X (low) and Y (high) draws: once to measure it, once in earnest.
.proc   centre
        sta iconY
        stx call+1
        sty call+2
        lda #0
        sta draw::clip
        jsr from
        setByte draw::clip, #draw::ROWS
        lda cellWidth
        sec
        sbc penX
        bcs :+
        lda #0
:       adc #0
        lsr a
        clc
        adc cellX
from:   sta penX
call:   jmp $FFFF
.endproc

iconY:  .byte 0

.proc   drawIcon
        ldy #3
next:   sty index
        setByte penY, iconY
        lda (cell),y
        beq done
        jsr part
        ldy index
        iny
        bne next
done:   rts

part:   cmp #' '
        bcc special
        cmp #SHAPE
        bcs :+
        dec penY
        dec penY
        jmp draw::letter
:       and #SHAPE - 1
        cmp #draw::GRACE_NOTE
        bne :+
        ldy #MENU_MIDDLE + 4
        sty penY
:       cmp #draw::C_CLEF
        beq :+
        cmp #draw::TAB_CLEF
        bne :++
:       jsr draw::stamp
        dec penX
        dec penX
        rts
:       jmp draw::stamp

special:
        asl a
        tax
        lda icons-1,x
        pha
        lda icons-2,x
        pha
        ldy #2
        lda (cell),y
        tay
        rts

icons:  .word noteIcon-1, restIcon-1, draw::spellDynamic-1, keyIcon-1, meterIcon-1, numberIcon-1
        .word voiceIcon-1
.endproc

.proc   noteIcon
        setByte penY, #MENU_MIDDLE + 5
        tya
        atMost #MS_QUARTER
        clc
        adc #draw::WHOLE_HEAD
        jsr draw::stamp
        dec penX
        tya
        beq done
        lda #MENU_TOP + 2
        jsr draw::upright
        setByte penY, #MENU_TOP + 2
        setByte draw::down, #0
        dey
        dey
        beq done
        bmi done
        jsr draw::flags
        lda #4
        jsr draw::advance
done:   inc penX
        rts
.endproc

.proc   restIcon
        lda penX
        pha
        cpy #MS_64TH
        bne :+
        inc penX
        dec penY
        dec penY
:       jsr draw::rest
        pla
        sta penX
        lda #8
        jmp draw::advance
.endproc

.proc   keyIcon
        lda sharps
        sec
        sbc #7
        beq natural
        ldx #draw::SHARP
        bcs :+
        eor #$FF
        adc #1
        ldx #draw::FLAT
:       stx scratch
        tay
        jsr numberIcon
        setByte penY, iconY
        lda scratch
        jmp draw::stamp
natural:
        lda #draw::NATURAL
        jmp draw::stamp
.endproc

.proc   meterIcon
        ldx beatValue
        lda draw::dotMasks,x
        ldx beats
        jmp draw::fraction
.endproc

.proc   voiceIcon
        dec penY
        dec penY
        lda #'v'
        jsr draw::letter
        lda chosenVoice
        jmp draw::number
.endproc

.proc   numberIcon
        dec penY
        dec penY
        tya
        jmp draw::number
.endproc

.proc   sayInline
        pullTextAddress text
        jsr sayNext
        tya
        sec
        adc text
        tax
        lda text+1
        adc #0
        pha
        txa
        pha
        rts
.endproc

; Says the text after the address in `text`.
.proc   sayNext
        ldx text
        ldy text+1
        inx
        bne :+
        iny
:       txa
.endproc                        ; runs on

; Says the text at A (low) and Y (high). Out: Y = its length.
.proc   sayText
        sta message
        sty message+1
        setByte messageTime, #$FF
        jsr clearStrip
        lda message
        ldy message+1
        jmp draw::print
.endproc

.proc   refuseInline
        pullTextAddress text
        jsr sayNext
.endproc                        ; runs on

.proc   abandon
        jsr cancelChange
        jsr buzz
        jmp mainLoop
.endproc

.proc   awaitYes
        lda menuPage
        pha
        setByte menuPage, #YES_OR_NO
        sta modal
        jsr showCells
:       jsr awaitInput
        bcs :+
        lda cursorY
        cmp #MENU_TOP
        bcc :-
        jsr findCell
        bcc :-
        txa
:       tax
        pla
        sta menuPage
        cpx #'Y'
        beq endModal
.endproc                        ; runs on

.proc   leaveModal
        jsr endModal
        jmp mainLoop
.endproc

.proc   endModal
        setByte modal, #0
        jmp showMenu
.endproc
