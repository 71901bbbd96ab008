; Spelling pitches, and writing names and numbers into `label`.
;
; A spelling is a place on the line of fifths: 0 is F double flat, 7 F flat, 14 F, 15 C, 21 F sharp.

        .include "print.inc"

SPELT_C = 15
NATURAL = 2                     ; as an alteration, which runs from 0 (double flat) to 4

letters:
        .byte "FCGDAEB"

; In: A, signed fifths from C. Out: A, that pitch class. The same turns pitch classes into fifths.
.proc   timesSeven
        lsr a
        bcc :+
        adc #3 - 1
        sec
:       rol a
        clc
        adc #24
        jmp pitchClass
.endproc

; Sets tonic from the key signature, and localShift to 0.
.proc   findTonic
        lda #0
        sta localShift
        lda sharps
        jsr timesSeven
        sta tonic
        rts
.endproc

; Spells pitch A as the key at localShift would, from its flat third to its sharp fifth.
; Out: X, the index into `letters`; Y, the alteration.
.proc   spell
        jsr pitchClass
        jsr timesSeven
        pha
        lda localShift
        beq home
        clc
        adc tonic
        jsr timesSeven
        cmp #7
        bcc window
        sbc #12
        jmp window
home:   lda sharps
window: clc
        adc #SPELT_C - 3
        sta temp
        pla
        clc
        adc #SPELT_C - 12
:       cmp temp
        bcs splitSpelling
        adc #12
        bne :-
.endproc

; In: A, a spelling. Out: X and Y, as from spell.
.proc   splitSpelling
        ldy #$FF
        sec
:       iny
        sbc #7
        bcs :-
        adc #7
        tax
        rts
.endproc

; In: A, a pitch; Y, its alteration. Out: A, its written octave.
.proc   octaveOf
        sty temp
        clc
        adc #NATURAL
        sec
        sbc temp
        ldy #<-2
:       iny
        sbc #12
        bcs :-
        tya
        rts
.endproc

; Empties the label. Keeps X and Y.
.proc   clearLabel
        pha
        lda #0
        sta labelEnd
        sta label
        pla
        rts
.endproc

; Adds character A to the label. Keeps X and Y.
.proc   addToLabel
        stx temp
        ldx labelEnd
        sta label,x
        lda #0
        sta label+1,x
        inc labelEnd
        ldx temp
        rts
.endproc

; Makes the label the letter and accidentals of X and Y, from spell. Keeps Y.
.proc   nameSpelling
        jsr clearLabel
        lda letters,x
        jsr addToLabel
        tya
        tax
next:   cpx #NATURAL
        beq done
        lda #'b'
        inx
        bcc :+
        lda #'#'
        dex
        dex
:       jsr addToLabel
        jmp next
done:   rts
.endproc

; Makes the label the name of the chord in mask.
.proc   nameMask
        jsr identify
        ; falls through
.endproc

; Makes the label the name of the chord of type X on pitch class A.
.proc   nameChord
        tay
        txa
        pha
        tya
        jsr spell
        jsr nameSpelling
        pla
        tax
        jsr typeOffset
:       lda chordTypes+2,x
        beq :+
        jsr addToLabel
        inx
        bne :-
:       rts
.endproc

; Makes the label the seed.
.proc   nameSeed
        ldx #3
:       lda seed,x
        sta number,x
        dex
        bpl :-
        bmi nameNumber
.endproc

; Makes the label A, in decimal.
.proc   nameByte
        jsr setNumber
        ; falls through
.endproc

; Makes the label `number`, in decimal, and clears that.
.proc   nameNumber
        jsr clearLabel
        decimalPrinter number, 4, addToLabel
.endproc

; Makes `number` A. Keeps X and Y.
.proc   setNumber
        sta number
        lda #0
        sta number+1
        sta number+2
        sta number+3
        rts
.endproc

FORM_NAME_SIZE = 14
.macro  formName name
        .byte name
        .res FORM_NAME_SIZE - .strlen(name), 0
.endmacro
formNames:
        formName "round"
        formName "crab"
        formName "inversion"
        formName "table"
        formName "transposition"
        formName "augmentation"
        formName "diminution"
        formName "permutation"

; Out: X, the offset of the form's name in formNames.
.proc   findFormName
        lda form
        asl a
        asl a
        asl a
        sec
        sbc form
        asl a
        tax
        rts
        .assert FORM_NAME_SIZE = 14, error, "findFormName multiplies by 14"
.endproc
