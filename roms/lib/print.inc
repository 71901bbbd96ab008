; Printing text and numbers, on any device. PUT is your routine that prints the character in A.
;
; Each macro is the body of a routine, or a part of one, and goes in a .proc of its own: some define
; labels. They differ in what they need to make decimal figures:
;
;   stackFigures        a byte in A                   no memory; the quickest
;   decimalPrinter      a variable of any size        nothing else
;   quotientPrinter     a word                        your own division; the shortest

.if !.definedmacro(callWithText)

; ---- Text ----

; callWithText ROUTINE, "TEXT": calls a routine with the text, and a 0, after the JSR.
.macro  callWithText routine, words
        jsr routine
        .byte words, 0
.endmacro

; pullTextAddress POINTER: starts such a routine.
; Out: POINTER = the address of the byte before the text. Destroys A.
.macro  pullTextAddress pointer
        pla
        sta pointer
        pla
        sta pointer+1
.endmacro

; returnPastText POINTER: ends it. In: POINTER = the address of the text's last byte. Destroys A.
.macro  returnPastText pointer
        lda pointer+1
        pha
        lda pointer
        pha
        rts
.endmacro

; stringPrinter TEXT, PUT: prints up to a 0, and returns. TEXT is an address or (pointer), and PUT
; must keep Y. Out: Y = the length. Destroys A.
.macro  stringPrinter text, put
        ldy #0
:       lda text,y
        beq :+
        jsr put
        iny
        bne :-
:       rts
.endmacro

; ---- Unsigned numbers, without leading zeros ----

; stackFigures: pushes the figures of A as values from 0 to 9, so that the first is pulled first.
; Out: X = how many. Destroys A and Y.
.macro  stackFigures
        ldx #0
divide: ldy #0
:       cmp #10
        bcc :+
        sbc #10
        iny
        bne :-
:       pha
        inx
        tya
        bne divide
.endmacro

; decimalPrinter NUMBER, SIZE, PUT: prints a variable of SIZE bytes, low byte first, and returns.
; Out: NUMBER = 0. Destroys A and X.
.macro  decimalPrinter number, size, put
        lda #0                          ; the figures come last first, and are stacked on this
        pha
digit:  ldx #8 * (size)
        lda #0
nextBit:
        asl number
    .repeat (size) - 1, higher
        rol number+1+higher
    .endrepeat
        rol a
        cmp #10
        bcc :+
        sbc #10
        inc number
:       dex
        bne nextBit
        ora #'0'
        pha
        lda number
    .repeat (size) - 1, higher
        ora number+1+higher
    .endrepeat
        bne digit
:       pla
        beq :+
        jsr put
        jmp :-
:       rts
.endmacro

; quotientPrinter WORD, DIVIDE: prints a word, and runs on into PUT, which must come next. DIVIDE is
; your routine that divides WORD by A and leaves the remainder in A. Out: WORD = 0. Destroys A.
.macro  quotientPrinter word, divide
:       lda #10
        jsr divide
        pha
        lda word
        ora word+1
        beq :+
        jsr :-                          ; the figures before this one
:       pla
        ora #'0'
.endmacro

.endif
