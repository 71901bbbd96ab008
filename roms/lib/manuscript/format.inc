; A MANUSCRIPT score, version 1: the same bytes in a file and in memory. It holds no addresses.
; docs/formats/manuscript-format.md says what each part means.

.ifndef MS_FORMAT_INC
MS_FORMAT_INC = 1

MS_FORMAT_VERSION = 1

; ---- The header ----
MS_MAGIC    = 0                 ; "MSCR"
MS_VERSION  = 4
MS_OPTIONS  = 5
MS_LENGTH   = 6                 ; 2 bytes: of the whole score, header and end included
MS_STAVES   = 8                 ; in a system: 1 to 4
MS_SYSTEMS  = 9                 ; on a page, at most; 0 for as many as fit
MS_LINES    = 10                ; for each of 4 staves: 5, or 4 or 6 for tablature
MS_PROGRAMS = 14                ; for each of 4 staves: a General MIDI program
MS_TUNING4  = 18                ; the keys of 4 open strings, top line first
MS_TUNING6  = 22                ; and of 6
MS_TEMPO    = 28                ; quarter notes a minute
MS_TITLE    = 32                ; ASCII, padded with zeros
MS_TITLE_SIZE = 32
MS_HEADER_SIZE = 64

MS_BEAMED   = $01               ; options: what the postprocessor does
MS_SPACED   = $02

; ---- Records: a kind and two more bytes ----
MS_RECORD_SIZE = 3

MS_END      = 0                 ; -, -
MS_BAR      = 1                 ; style, jump
MS_VOICE    = 2                 ; 4 * staff + voice, -
; Before a measure's first MS_VOICE:
MS_CLEF     = 3                 ; staff, clef
MS_KEY      = 4                 ; staff, sharps (negative for flats)
MS_METER    = 5                 ; beats, the value of one
MS_SPEED    = 6                 ; quarter notes a minute, -
MS_SIGN     = 7                 ; sign, -
MS_ENDING   = 8                 ; passes (bit 0 is the first), -
; Before the note, chord or rest that they belong to:
MS_DYNAMIC  = 9                 ; dynamic, -
MS_OCTAVE   = 10                ; octaves up (negative for down; 0 ends it), -
MS_ORNAMENT = 11                ; ornament, -
MS_SLUR     = 12                ; 1 from this note, 0 to it, -
MS_LYRIC    = 13                ; two characters
MS_WORDS    = 14                ; two characters
MS_KINDS    = 15

; A note or a rest. First byte:
MS_NOTE     = $80
MS_CHORD    = $40               ; sounds with the note before
MS_TIE      = $20               ; tied to the voice's next note at this position
MS_DOTS     = $18               ; 0, 1 or 2 times MS_DOT
MS_DOT      = $08
MS_VALUE    = $07
.enum
        MS_WHOLE
        MS_HALF
        MS_QUARTER
        MS_8TH
        MS_16TH
        MS_32ND
        MS_64TH
.endenum
; Second byte: a position in lines and spaces, rising; in tablature, MS_STRING + the line from the top.
MS_REST     = 0
MS_GAP      = 1                 ; a rest that is not drawn
MS_STRING   = 2
MS_MIDDLE   = 32                ; the middle line
MS_HIGHEST  = 63
; Third byte:
MS_NO_BEAM  = $80               ; no beam joins it to the note before
MS_TIMING   = $60
MS_TRIPLET  = $20               ; 2/3 as long
MS_QUINTUPLET = $40             ; 4/5 as long
MS_GRACE    = $60               ; takes no time
MS_ACCIDENTAL = $1F             ; in tablature, the fret
.enum
        MS_PLAIN
        MS_SHARP
        MS_FLAT
        MS_NATURAL
        MS_DOUBLE_SHARP
        MS_DOUBLE_FLAT
.endenum

MS_WHOLE_TICKS = 3840

.enum                           ; styles of bar line
        MS_SINGLE
        MS_DOUBLE
        MS_FINAL
        MS_REPEAT
.endenum
.enum                           ; jumps
        MS_NO_JUMP
        MS_DA_CAPO
        MS_DAL_SEGNO
        MS_TO_CODA
        MS_FINE
.endenum
.enum                           ; signs
        MS_REPEAT_START
        MS_SEGNO
        MS_CODA
.endenum
.enum                           ; clefs
        MS_TREBLE
        MS_BASS
        MS_SOPRANO
        MS_MEZZO
        MS_ALTO
        MS_TENOR
        MS_TREBLE_8             ; sounds an octave lower
        MS_CLEFS
.endenum
.enum                           ; dynamics
        MS_PPP
        MS_PP
        MS_P
        MS_MP
        MS_MF
        MS_F
        MS_FF
        MS_FFF
        MS_SFZ
        MS_CRESCENDO
        MS_DIMINUENDO
        MS_HAIRPIN_END
.endenum
.enum                           ; ornaments
        MS_STACCATO
        MS_ACCENT
        MS_TENUTO
        MS_FERMATA
        MS_TRILL
        MS_MORDENT              ; with the note below
        MS_SHAKE                ; with the note above
        MS_TURN
        MS_ORNAMENTS
.endenum

; For each clef, the step of its middle line. A step is 7 * octave + letter, with C as 0: middle C is 28.
.macro  msClefSteps
        .byte 34, 22, 32, 30, 28, 26, 27
.endmacro

; The header of a score in source form.
.macro  msHeader length, staves, tempo, title
        .byte "MSCR", MS_FORMAT_VERSION, MS_BEAMED | MS_SPACED
        .word length
        .byte staves, 0
        .byte 5, 5, 5, 5
        .byte 0, 0, 0, 0
        .byte 62, 59, 55, 50                    ; a banjo in G
        .byte 64, 59, 55, 50, 45, 40            ; a guitar
        .byte tempo, 0, 0, 0
        .byte title
        .res ::MS_TITLE_SIZE - .strlen(title), 0
.endmacro

.endif
