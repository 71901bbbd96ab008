; Part of perform.inc: the life of one note or chord: its length, ties, ornament and breath.

GRACE_TICKS = MS_WHOLE_TICKS / 32
QUICK_TICKS = MS_WHOLE_TICKS / 32       ; the notes of an ornament, at most
BREATH_TICKS = MS_WHOLE_TICKS / 64      ; the silence at the end of a note, at most

UNTIED  = 1                             ; states of a note
TIED    = 2                             ; or 3: they take turns, to tell one chord's ties from the next's

; A whole note, by timing.
.define PERFORM_WHOLES MS_WHOLE_TICKS, MS_WHOLE_TICKS * 2 / 3, MS_WHOLE_TICKS * 4 / 5
wholesLow:      .lobytes PERFORM_WHOLES
wholesHigh:     .hibytes PERFORM_WHOLES

; A note is played as a figure of moves. The first three are quick notes.
BELOW   = <-1
MAIN    = 0
ABOVE   = 1
HOLD    = 2                             ; the main note, up to the breath
BREATHE = 3
AGAIN   = 4                             ; back two moves, while there is time

moves:
trill:          .byte MAIN, ABOVE, AGAIN
unadorned:      .byte HOLD, BREATHE
turn:           .byte ABOVE
mordent:        .byte MAIN, BELOW, HOLD, BREATHE
shake:          .byte MAIN, ABOVE, HOLD, BREATHE

; From the highest bit of `ornaments` down.
figureStarts:   .byte turn - moves, shake - moves, mordent - moves, trill - moves, unadorned - moves

; Starts the note, chord or rest at voice X's cursor.
.proc   strikeChord
        jsr loadCursor
        jsr fetch
        jsr measureNote
        ldy staff
        lda levels,y
        clc
        adc figures,x
        bcc :+
        lda #LOUDEST
:       sta loudness
        lda tieStates,x
        ora #TIED
        sta awaited
        lda third
        and #MS_TIMING
        cmp #MS_GRACE
        beq :+                          ; a tie reaches past grace notes
        lda tieStates,x
        eor #1
        sta tieStates,x
:       lda #SOUNDING
        sta states,x
        lda #0
        sta topKey
        performSpend 640

:       jsr strikeNote
        jsr fetchChordNote
        bcs :-
        ldx voice
        jsr saveCursor
        lda tieStates,x
        eor #TIED | 1
        jsr dropNotes

        ldy #4
        lda topKey
        beq figure                      ; a rest takes no ornament
        ldy #$FF
        lda ornaments,x
        ora #1 << (MS_TRILL - 1)
:       iny
        asl a
        bcc :-
figure: lda figureStarts,y
        sta figures,x
.endproc

; Makes the next move in the figure of `voice`, which is in X too.
.proc   makeMove
        performSpend 320
        ldy figures,x
        inc figures,x
        lda moves,y
        cmp #HOLD
        beq hold
        cmp #BREATHE
        beq breathe
        cmp #AGAIN
        beq again

        ldy tops,x
        ora #0
        beq main
        jsr keyOfNeighbour
        ldy note
        jsr bendNote
        performSpend 256
        jmp quick
main:   jsr bendBack
quick:  ldx voice
        lda quickTicks,x
        sta waitsLow,x
        lda #0
        sta waitsHigh,x
        jmp takeWait

again:  lda restsHigh,x                 ; is there time for two more and the main note?
        lsr a
        bne :+
        lda restsLow,x
        ror a
        cmp quickTicks,x
        bcc makeMove
        beq makeMove
:       dey
        dey
        tya
        sta figures,x
        jmp makeMove

breathe:
        jsr lastNote
        bcc rest
:       lda noteStates,y
        cmp #UNTIED
        bne :+
        jsr muteNote
:       jsr previousNote
        bcs :--
rest:   lda #0
        sta span
        sta span+1
        beq allBut

hold:   cpy #unadorned - moves
        bne :+
        lda ornaments,x
        and #1 << MS_TRILL
        beq held
:       jsr bendBack
held:   jsr findBreath
allBut: ldx voice                       ; waits until only `span` is left
        sec
        lda restsLow,x
        sbc span
        sta waitsLow,x
        lda restsHigh,x
        sbc span+1
        sta waitsHigh,x
takeWait:
        sec
        lda restsLow,x
        sbc waitsLow,x
        sta restsLow,x
        lda restsHigh,x
        sbc waitsHigh,x
        sta restsHigh,x
        rts
.endproc

; Puts voice X's ornamented note back to its own key.
.proc   bendBack
        ldy tops,x
        lda noteKeys,y
        jmp bendNote
.endproc

; Out: `span` = how much of what is left of the note of `voice` is silent.
.proc   findBreath
        ldx voice
        lda restsHigh,x
        lsr a
        sta span+1
        lda restsLow,x
        ror a
        sta span
        lda ornaments,x
        .assert MS_STACCATO = 0, error
        lsr a
        bcs done
        lda slurs,x
        bne none
        lda noteCounts,x
        beq none
        lda span+1
        bne most
        lda span
        lsr a
        lsr a
        cmp #BREATH_TICKS
        bcc :+
most:   lda #BREATH_TICKS
:       tay
        lda ornaments,x
        and #1 << MS_TENUTO
        cmp #1
        tya
        bcc set
        lsr a
        lsr a
        bpl set
none:   lda #0
set:    sta span
        lda #0
        sta span+1
done:   rts
.endproc

; Gives voice X the length of the note just read. A grace note's comes out of the notes after it.
; Keeps X.
.proc   measureNote
        lda third
        and #MS_TIMING
        cmp #MS_GRACE
        bne timed
        inc graces,x
        lda #GRACE_TICKS
        sta span
        lda #0
        sta span+1
        beq store

timed:  asl a
        asl a
        rol a
        rol a
        tay
        lda kind
        jsr lengthOf
        lda span
        sta temp
        lda span+1
        sta temp+1
        lda kind
        and #MS_DOTS
        beq repay
dot:    tay
        lsr temp+1
        ror temp
        clc
        lda span
        adc temp
        sta span
        lda span+1
        adc temp+1
        sta span+1
        tya
        sbc #MS_DOT - 1
        bne dot

repay:  lda graces,x
        beq store
        lda span
        cmp #GRACE_TICKS + GRACE_TICKS / 2
        lda span+1
        sbc #0
        bcc store
        dec graces,x
        lda span
        sbc #GRACE_TICKS
        sta span
        bcs repay
        dec span+1
        bcc repay

store:  lda span+1
        sta restsHigh,x
        lsr a
        tay
        lda span
        sta restsLow,x
        ror a
        lsr a                           ; a quarter of it, if it is short
        cpy #0
        bne :+
        cmp #QUICK_TICKS
        bcc :++
:       lda #QUICK_TICKS
:       sta quickTicks,x
        rts
.endproc

; Starts the note just read, or carries on one that is tied to it: one on its line or space, unless
; its own accidental says that it is another, or else one of its key. Destroys A, X and Y.
.proc   strikeNote
        lda second
        cmp #MS_STRING
        bcs :+
        rts
:       jsr keyOfNote
        sta key
        jsr lastNote
        bcc new
seek:   lda noteStates,y
        cmp awaited
        bne :+
        lda notePositions,y
        cmp second
        bne :+
        lda noteKeys,y
        cmp key
        beq found
        sty note
        jsr isTablature
        bne byKey
        ldy note
        lda third
        and #MS_ACCIDENTAL
        beq found
        lda #0                          ; its line is taken
        sta notePositions,y
:       jsr previousNote
        bcs seek

byKey:  jsr lastNote
:       lda noteStates,y
        cmp awaited
        bne :+
        lda noteKeys,y
        cmp key
        beq found
:       jsr previousNote
        bcs :--

new:    jsr freeNote
        bcs done
        sty note
        lda key
        sta noteKeys,y
        jsr startNote
        performSpend 480
        ldy note
        ldx voice

found:  lda second
        sta notePositions,y
        lda kind
        and #MS_TIE
        beq :+
        lda tieStates,x
        ora #TIED
        bne :++
:       lda #UNTIED
:       sta noteStates,y
        lda noteKeys,y
        cmp topKey
        bcc done
        sta topKey
        tya
        sta tops,x
done:   rts
.endproc

; Out: Y = a free note of `voice`, or the carry is set. Destroys A and X.
.proc   freeNote
        jsr lastNote
        bcc grow
:       lda noteStates,y
        beq found
        jsr previousNote
        bcs :-
grow:   lda noteCounts,x
        cmp #CHORD
        bcs done
        inc noteCounts,x
        jsr lastNote
found:  clc
done:   rts
.endproc
