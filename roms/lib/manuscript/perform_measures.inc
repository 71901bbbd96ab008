; Part of perform.inc: takes the measures in the order of playing.
; score/notation/playing_order.cpp has the same rules, and a test holds the two together.

.enum                                   ; courses; from SKIPPING up, measures are read but not played
        STRAIGHT
        IN_ENDING
        AFTER_SKIP                      ; see `spent`
        SKIPPING                        ; under another pass's ending
        SEEKING_CODA
        AFTER_FINE                      ; up to the measure after the jump
.endenum

.enum                                   ; states of a voice
        IDLE                            ; at the bar line, or absent
        SOUNDING
        READY                           ; its marks are read, and its cursor is at a note
        WANTING = $80                   ; its last note is over
.endenum

; Sets up what is in force at the beginning, as if a bar line had just been reached.
.proc   beginScore
        ldx #STAVES - 1
:       lda clefSteps+MS_TREBLE
        sta clefs,x
        lda #USUAL_LEVEL
        sta levels,x
        sta goals,x
        dex
        bpl :-
        lda MS_SCORE+MS_TEMPO
        jsr setTempo
        lda #$80                        ; half a tick, which rounds every wait
        sta due+1
        lda #MS_BAR
        sta bar
        lda #<FIRST_RECORD
        sta following
        sta measure
        lda #>FIRST_RECORD
        sta following+1
        sta measure+1
        ldx #BEGINNING
        jsr savePlace
        ldx #SEGNO
        jsr savePlace
.endproc

; Makes this measure the one that the next repeat goes back to. Destroys A, X and Y.
.proc   startRepeat
        ldx #1
        stx pass
        dex
        stx spent
        performSpend 416
        ldx #REPEAT
        ldy #2 * PLACE_SIZE - 1
        bne saveFromY
.endproc

; In: X = SEGNO or BEGINNING. Destroys A, X and Y.
.proc   savePlace
        ldy #PLACE_SIZE - 1
.endproc

; Copies the bytes from `measure` + Y down, to `places` + X down. Destroys A, X and Y.
.proc   saveFromY
next:   lda measure,y
        sta places,x
        dex
        dey
        bpl next
        performSpend 448
        rts
.endproc

; In: X = SEGNO or BEGINNING. Out: carry clear. Destroys A, X and Y.
.proc   goBack
        ldy #PLACE_SIZE - 1
next:   lda places,x
        sta measure,y
        dex
        dey
        bpl next
        performSpend 448
        clc
        rts
.endproc

; Crosses the bar line, to the measure that is played next. Out: carry set if there is none.
.proc   crossBar
        lda bar
        bne :+
stop:   sec
        rts
:       lda following
        sta measure
        lda following+1
        sta measure+1
        lda #0
        ldx bar+1
        beq :+
        sta bracket
        sta ending
:       cpx #MS_REPEAT
        bne plain
        ldy course
        cpy #SKIPPING
        bcc :+
        lda #AFTER_SKIP
        sta spent
done:   clc
        rts

:       bit returning
        bmi finished
        ldx pass
        dex
        beq repeat
        cpy #IN_ENDING
        bne finished
repeat: sta spent
        asl pass
        performSpend 416
        ldx #REPEAT
        ldy #2 * PLACE_SIZE - 1
        bne goBack::next
finished:
        jsr startRepeat

plain:  lda course
        cmp #SKIPPING
        bcs done
        ldy bar+2
        beq done
        cpy #MS_TO_CODA
        bcc back
        bit returning
        bpl done
        cpy #MS_FINE
        bne seekCoda
        lda jumpBar                     ; what follows is more music only if a bar line sets it apart
        beq stop
        lda #AFTER_FINE
        bne setCourse

back:   jsr isPastJump                  ; each is taken once: only those further on are left
        bcc done
        beq done
        lda measure
        sta lastJump
        lda measure+1
        sta lastJump+1
        lda bar+1
        sta jumpBar
        lda #$80
        sta returning
        ldx #BEGINNING
        dey
        beq :+
        ldx #SEGNO
:       jmp goBack
.endproc

; Heads for the coda sign, if there is one further on. Out: carry clear.
.proc   seekCoda
        jsr startMeasure
next:   jsr fetch
        beq done
        cmp #MS_SIGN
        bne next
        lda second
        cmp #MS_CODA
        bne next
        lda #SEEKING_CODA
set:    sta course
done:   clc
        rts
.endproc

setCourse = seekCoda::set               ; to A

; Out: carry set if `measure` lies after the last jump, and Z too if it is the first that does.
; Keeps X and Y.
.proc   isPastJump
        lda measure+1
        cmp lastJump+1
        bne :+
        lda measure
        cmp lastJump
:       rts
.endproc

.proc   startMeasure
        lda measure
        sta record
        lda measure+1
        sta record+1
        rts
.endproc

; Reads the measure through: obeys its heading, and finds its voices and its bar line.
.proc   openMeasure
        jsr startMeasure
        lda #0
        sta accidentalCount
        sta opensRepeat
        sta newEnding
        performSpend 352
heading:
        jsr markRecord
        jsr fetch
        cmp #MS_CLEF
        bcc body
        jsr obeyHeading
        jmp heading

body:   jsr backToMark
        jsr chooseCourse
        jsr fetch
        ldx beats
        bne :+
        lda #MS_QUARTER
        sta beatValue
        ldx #4
:       stx emptyBeats
        lda kind
        bpl look

sounds: lda #0
        sta emptyBeats
next:   jsr fetch
        bmi sounds
look:   cmp #MS_VOICE
        bcc close
        beq part
        lda course
        cmp #SKIPPING
        bcc next
        jsr obeyMark
        jmp next

part:   lda second
        and #VOICES - 1
        tax
        jsr takeVoice
        lda course
        cmp #SKIPPING
        bcs next
        jsr saveCursor
        lda #WANTING
        sta states,x
        lda #0
        sta graces,x
        performSpend 96
        cpx voiceEnd
        bcc next
        inx
        stx voiceEnd
        bne next

close:  ldx #MS_RECORD_SIZE - 1
:       lda kind,x
        sta bar,x
        dex
        bpl :-
        ldx record
        stx following
        ldx record+1
        stx following+1
        tax
        beq timeless
        lda course
        cmp #SKIPPING
        bcc done
timeless:
        lda #0
        sta emptyBeats
done:   rts
.endproc

; Obeys the record just read, which comes before the voices. Destroys A, X and Y.
.proc   obeyHeading
        ldx second
        txa
        and #STAVES - 1
        tay
        lda kind
        cmp #MS_KEY
        bcc clef
        beq signature
        cmp #MS_SPEED
        bcc meter
        beq speed
        cmp #MS_ENDING
        bcc sign
        bne done
        stx newEnding
done:   rts

clef:   ldx third
        cpx #MS_CLEFS
        bcs done
        lda clefSteps,x
        sta clefs,y
        rts
signature:
        lda third
        sta sharps,y
        rts
meter:  stx beats
        lda third
        sta beatValue
        rts
speed:  txa
        jmp setTempo

sign:   cpx #MS_SEGNO
        beq segno
        bcs coda
        sta opensRepeat
        rts
segno:  ldx #SEGNO
        jmp savePlace
coda:   lda course
        eor #SEEKING_CODA
        bne done
        .assert STRAIGHT = 0, error
        sta course
        rts
.endproc

; Decides, after its heading, whether the measure is played. Keeps `record`. Destroys A, X and Y.
.proc   chooseCourse
        ldy opensRepeat
        lda newEnding
        bne :+
        cpy #0
        beq known
:       cmp bracket
        beq known
        sta bracket
        sta ending
known:  lda ending
        lsr a
        bcs :+
        tya
        beq :+
        lda #0                          ; a later ending that starts a repeat is always played
        sta ending

:       ldx course
        cpx #SEEKING_CODA
        bcc arrive
        beq done
        jsr isPastJump
        bcs arrive
done:   rts

arrive: lda ending
        beq :+
        lsr a
        bcc obeyEnding                  ; a later ending belongs to what went before
:       bit returning
        bpl :+
        jsr isPastJump
        bcc obeyEnding
        asl returning
        beq open
:       lda spent
        bne open
        tya
        beq obeyEnding
        lda measure                     ; coming back to it starts nothing new
        cmp repeatMeasure
        bne open
        lda measure+1
        cmp repeatMeasure+1
        beq obeyEnding
open:   jsr startRepeat
.endproc

; Plays the measure unless it lies under another pass's ending. Keeps `record`.
.proc   obeyEnding
        ldx #STRAIGHT
        lda ending
        beq set
        ldx #IN_ENDING
        bit returning
        bmi onlyLast
        and pass
        bne set
skip:   ldx #SKIPPING
set:    stx course
        rts

; It is the last if the next ending is a first one, or there is none.
onlyLast:
        lsr a
        bcs skip
:       jsr fetch
        beq :+
        cmp #MS_ENDING
        bne :-
        lda second
        cmp bracket
        beq :-
        eor #1
:       jsr backToMark
        lsr a
        bcs skip
        bcc set
.endproc

; Makes `record` the cursor of voice X. Destroys A.
.proc   saveCursor
        lda record
        sta cursorsLow,x
        lda record+1
        sta cursorsHigh,x
        rts
.endproc

; Takes voice X in hand, and reads on from its cursor. Destroys A.
.proc   loadCursor
        lda cursorsLow,x
        sta record
        lda cursorsHigh,x
        sta record+1
        jmp takeVoice
.endproc
