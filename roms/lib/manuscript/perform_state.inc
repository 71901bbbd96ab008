; Part of perform.inc: the compiler's variables, and its reader of records.

STAVES   = 4
VOICES   = 16                           ; 4 * staff + voice
CHORD    = 8                            ; notes that one voice can hold
CHANNELS = 16                           ; a device's voices, at most
ACCIDENTALS = 48                        ; positions that can have one in a measure

KEY_BIAS = 36                           ; added to keys, so that none is negative
FIRST_RECORD = MS_SCORE + MS_HEADER_SIZE

.macro  performVariable name, size
name    = unused
unused  .set unused + (size)
.endmacro

unused  .set ::speakerZp + 28
ZP_START = unused
        performVariable record, 2       ; the next one to read
        performVariable kind, 1         ; the three bytes of the last
        performVariable second, 1
        performVariable third, 1
        performVariable out, 2          ; the end of the note list
        performVariable due, 4          ; signed: time not yet in it, in 65,536ths of the player's ticks
        performVariable effort, 2       ; time spent on compiling, in 256ths of them
        performVariable voice, 1        ; the one in hand
        performVariable staff, 1        ; its staff
        performVariable voiceEnd, 1     ; no voice from here up has been met
        performVariable span, 2         ; a length of time, in the score's ticks
        performVariable key, 1
        performVariable note, 1         ; an index into the tables of notes
        performVariable temp, 4
        performVariable changed, 1      ; not 0 if any channel has news
        performVariable playing, 1      ; not 0 if any voice has not reached the bar line
        performVariable channelCount, 1
        performVariable device, 1
ZP_END  = unused
        .assert ZP_END <= MS_PERFORM_ZP + 64, error, "too many variables in page zero"

unused  .set ::mountainVoices + 115
RAM_START = unused

; What is in force at a place in the score. A jump backwards puts it all back.
        performVariable measure, 2      ; the address of its first record
        performVariable clefs, STAVES   ; the step of the middle line
        performVariable sharps, STAVES
        performVariable octaves, STAVES ; in semitones
        performVariable levels, STAVES  ; a note list's loudness
        performVariable goals, STAVES   ; where a hairpin is taking it
        performVariable beats, 1
        performVariable beatValue, 1
        performVariable rate, 2         ; what one of the score's ticks adds to `due`
        performVariable bracket, 1      ; the passes of the ending that it lies under, or 0
        performVariable ending, 1       ; the same, but 0 under a later ending that starts a repeat
PLACE_SIZE = unused - measure
        performVariable places, 4 * PLACE_SIZE
SEGNO   = PLACE_SIZE - 1                ; the offsets of their last bytes
BEGINNING = 2 * PLACE_SIZE - 1
REPEAT  = 4 * PLACE_SIZE - 1            ; it is twice the size, to hold the segno that was then in force
repeatMeasure = places + 2 * PLACE_SIZE

        performVariable following, 2    ; the address of the next measure
        performVariable bar, 3          ; the record that closes this one
        performVariable pass, 1         ; one bit, as in MS_ENDING
        performVariable course, 1       ; see perform_measures.inc
        performVariable lastJump, 2     ; `following` at the last da capo or dal segno; 0 before any
        performVariable jumpBar, 1      ; the kind of its bar line
        performVariable returning, 1    ; $80 while it leads through music already heard
        performVariable spent, 1        ; AFTER_SKIP once the repeat's bar has been passed over, or 0
        performVariable opensRepeat, 1  ; not 0 if the measure's heading has the sign
        performVariable newEnding, 1    ; the passes that its heading names, or 0
        performVariable emptyBeats, 1   ; still to come, in a measure with no notes
        performVariable hairpinTime, 2
        performVariable hurrying, 1     ; not 0 if `effort` is to be made up for
        performVariable ended, 1
        performVariable loudness, 1     ; of the chord in hand
        performVariable topKey, 1       ; its highest
        performVariable awaited, 1      ; the state of the notes that are tied to it

        performVariable accidentalCount, 1
accidentalPlaces = IN + $80             ; 4 * position + staff; well past `moment`
accidentalShifts = accidentalPlaces + ACCIDENTALS

; For each voice:
        performVariable states, VOICES
        performVariable cursorsLow, VOICES
        performVariable cursorsHigh, VOICES
        performVariable waitsLow, VOICES        ; ticks until its next move
        performVariable waitsHigh, VOICES
        performVariable restsLow, VOICES        ; what will then be left of its note
        performVariable restsHigh, VOICES
        performVariable ornaments, VOICES       ; a bit for each
        performVariable slurs, VOICES           ; not 0 under one
        performVariable figures, VOICES         ; an index into `moves`; until the strike, its stress
        performVariable quickTicks, VOICES      ; the length of an ornament's notes
        performVariable tops, VOICES            ; the note that takes the ornament
        performVariable graces, VOICES          ; grace notes whose time is still to be made up
        performVariable tieStates, VOICES       ; what the present chord's tied notes have in `noteStates`
        performVariable noteCounts, VOICES      ; its notes from this one up are free

; For each note, of which a voice has CHORD in a row:
        performVariable noteStates, VOICES * CHORD      ; 0 if free
        performVariable noteKeys, VOICES * CHORD
        performVariable notePositions, VOICES * CHORD

; For each channel:
        performVariable owners, CHANNELS        ; its note + 1, or 0 if free
        performVariable channelKeys, CHANNELS
        performVariable channelLevels, CHANNELS ; 0 if silent
        performVariable news, CHANNELS          ; not 0 if the player is yet to be told
RAM_END = unused
RAM_PAGES = (RAM_END - RAM_START) / 256
        .assert RAM_END <= MS_WORK + MS_WORK_SIZE, error, "too many variables"

moment  = IN                            ; the note list of one moment: a wait, the channels, a stop

; Destroys A, X and Y.
.proc   clearState
        lda #0
        ldx #ZP_END - ZP_START - 1
:       sta ZP_START,x
        dex
        bpl :-
        tax
:   .repeat perform::RAM_PAGES, page
        sta RAM_START+256*page,x
    .endrepeat
        sta RAM_END-256,x
        inx
        bne :-
        rts
.endproc

; performSpend CYCLES: notes that the work here takes about so long. Destroys A.
.macro  performSpend cycles
        lda #((cycles) + 16) / 32
        jsr spend
.endmacro

.proc   spend
        clc
        adc effort
        sta effort
        bcc :+
        inc effort+1
:       rts
.endproc

; Reads a record. Out: A = its kind, with N set for a note and Z for the end. Destroys Y.
.proc   fetch
        ldy #2
        lda (record),y
        sta third
        dey
        lda (record),y
        sta second
        dey
        lda (record),y
        sta kind
        clc
        lda record
        adc #MS_RECORD_SIZE
        sta record
        bcc :+
        inc record+1
:       performSpend 128
        lda kind
        rts
.endproc

; Takes voice X in hand. Keeps X and Y.
.proc   takeVoice
        stx voice
        txa
        lsr a
        lsr a
        sta staff
        rts
.endproc
