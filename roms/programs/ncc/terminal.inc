; Printing on the text screen, and reading numbers, notes and chords from a typed line.

        .include "print.inc"

SCREEN_WIDTH = 40
MESSAGE_ROW  = 20
PROMPT_ROW   = 22
RETURN = $8D
ESCAPE = $9B

; say "TEXT": prints it. Keeps X.
.macro  say words
        callWithText printInline, {words}
.endmacro

.proc   printInline
        pullTextAddress text
        jsr nextText
        jsr printText
        returnPastText text
.endproc

.proc   nextText
        inc text
        bne :+
        inc text+1
:       rts
.endproc

; Prints from `text` up to a 0, where it leaves `text`, and breaks lines between words. Keeps X.
.proc   printText
next:   ldy #0
        lda (text),y
        beq done
        cmp #NAMED
        bne plain
:       lda culprit,y
        beq printed
        jsr printCharacter
        iny
        bne :-
plain:  cmp #' '
        bne put
:       iny
        lda (text),y
        cmp #' ' + 1
        bcs :-
        tya
        adc CH
        cmp #SCREEN_WIDTH
        lda #' '
        bcc put
        lda #END_OF_LINE
put:    jsr printCharacter
printed:
        jsr nextText
        jmp next
done:   rts
.endproc

; Prints A as a capital. Keeps X and Y.
.proc   printCharacter
        cmp #'a'
        bcc :+
        sbc #'a' - 'A'
:       ora #$80
        jmp COUT
.endproc

; Keeps X and Y.
.proc   printSpace
        lda #' '
        bne printCharacter
.endproc

; Prints A in decimal. Keeps X.
.proc   printByte
        stx cursor
        jsr nameByte
        ldx cursor
        ; falls through
.endproc

; Keeps X.
.proc   printLabel
        stringPrinter label, printCharacter
.endproc

; Clears the screen, and starts a heading in inverse letters.
.proc   newScreen
        jsr SETTXT
        jsr HOME
        jmp SETINV
.endproc

.proc   endHeading
        jsr SETNORM
        jsr CROUT
        jmp CROUT
.endproc

; Goes to the start of row A.
.proc   goToRow
        ldy #0
        sty CH
        jmp TABV
.endproc

; Prints the complaint, if there is one, and forgets it.
.proc   printComplaint
        lda complaint+1
        beq done
        lda #MESSAGE_ROW
        jsr goToRow
        jsr CLREOP
        copyPair text, complaint
        jsr SETINV
        jsr printText
        jsr SETNORM
        lda #0
        sta complaint+1
done:   rts
.endproc

; Waits for a key. Out: A, with bit 7 set, and a letter as a capital.
.proc   awaitKey
        lda KBD
        bpl awaitKey
        bit KBDSTRB
        ; falls through
.endproc

.proc   capital
        cmp #'a' | $80
        bcc :+
        sbc #'a' - 'A'
:       rts
.endproc

; Reads a line at the cursor. Out: as from peekWord.
.proc   readLine
        lda #':' | $80
        sta PROMPT
        jsr GETLN
        lda #0
        sta cursor
        ; falls through
.endproc

; Skips spaces and commas. Out: as from peek.
.proc   peekWord
        dec cursor
:       inc cursor
        jsr peek
        cmp #' '
        beq :-
        cmp #','
        beq :-
        ; falls through
.endproc

; Out: A, the typed character at the cursor, with bit 7 clear; Z set at the line's end. Keeps X.
.proc   peek
        ldy cursor
        lda IN,y
        jsr capital
        and #$7F
        cmp #END_OF_LINE
        rts
.endproc

; Takes character A, if it is next. Out: Z set if it was. Keeps X.
.proc   accept
        sta temp
        jsr peek
        cmp temp
        bne :+
        inc cursor
        lda #0
:       rts
.endproc

.proc   expectEnd
        jsr peekWord
        bne :+
        rts
:       refuseWith "there is too much on that line"
.endproc

; Reads decimal digits into `number`. Keeps X.
.proc   readNumber
        lda #0
        jsr setNumber
        jsr peekWord
        jsr digit
        bcs missing
next:   inc cursor
        sta draught             ; the carry into each byte, as the number is multiplied by ten
        ldy #0
byte:   lda #10
        sta temp
        lda #0
        sta draught+1
times:  lda draught
        clc
        adc number,y
        sta draught
        bcc :+
        inc draught+1
:       dec temp
        bne times
        sta number,y
        lda draught+1
        sta draught
        iny
        cpy #4
        bne byte
        tay
        bne large
        jsr peek
        jsr digit
        bcc next
        rts
digit:  eor #'0'
        cmp #10
        rts
missing:
        refuseWith "a number is needed"
large:  refuseWith "that number is too large"
.endproc

; Reads a number from `least` to A. Out: A. Keeps X.
.proc   readByte
        sta top
        jsr readNumber
        lda number+1
        ora number+2
        ora number+3
        bne large
        lda top
        cmp number
        bcc large
        lda number
        cmp least
        bcc small
        rts
large:  lda top
        jsr nameByte
        refuseWith "the most is ", NAMED
small:  lda least
        jsr nameByte
        refuseWith "the least is ", NAMED
.endproc

; Reads a number from 0 to A. Out: A. Keeps X.
.proc   readUpTo
        ldy #0
        sty least
        beq readByte
.endproc

; Reads a letter and perhaps # or B. Out: A, signed fifths from C; X, the semitones added.
.proc   readSpelling
        jsr peekWord
        ldx #6
:       cmp letters,x
        beq found
        dex
        bpl :-
        refuseWith "a note is a letter from A to G, and perhaps # or B"
found:  inc cursor
        dex
        stx position
        lda #'#'
        jsr accept
        bne :+
        ldx #1
        lda #7
        bne add
:       ldx #0
        lda #'B'
        jsr accept
        php
        txa
        plp
        bne add
        dex
        lda #<-7
add:    clc
        adc position
        rts
.endproc

; Reads a chord's name. Out: A, its root in semitones above the keynote; X, its type.
.proc   readChord
        jsr readSpelling
        jsr timesSeven
        clc
        adc #12
        sec
        sbc tonic
        jsr pitchClass
        pha
        lda #':'
        jsr accept
        bne named
        lda #1
        sta least
        lda #CHORD_TYPES
        jsr readByte
        tax
        dex
        pla
        rts

named:  lda cursor
        sta onset
        lda #CHORD_TYPES
        sta member
next:   lda onset
        sta cursor
        dec member
        bmi unknown
        ldx member
        jsr typeOffset
:       lda chordTypes+2,x
        beq matched
        inx
        ora #$80
        jsr capital
        and #$7F
        jsr accept
        beq :-
        bne next
matched:
        jsr peek
        cmp #'0'
        bcs next
        ldx member
        pla
        rts
unknown:
        refuseWith "a chord is like C, AM, G7, BDIM, or C:17 for type 17"
.endproc
