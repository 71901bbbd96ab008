; For music written by hand for the instrument player: the codes of its command and note
; strings. docs/music/instrument-player.md gives the operands of each.

.ifndef INSTRUMENT_PLAYER_INC
INSTRUMENT_PLAYER_INC = 1

COMMANDS = $3000                ; the command string; waves and instruments go on pages above it

.enum   Do                      ; the command string
        STOP
        VOICES
        TEMPO
        ASSIGN
        OCTAVE
        KEY
        TRANSPOSE
        PLAY
        CALL
        SCALE
        INSTRUMENT
        WAVES
        BOOST
        COUNT                   ; of the commands
.endenum

NOISE   = $80                   ; added to the lowest harmonic of a band of noise
LAST_POINT = $FF                ; ends an envelope

.enum   Event                   ; in a note string, in place of a duration
        END
        JUMP
        ASSIGN
        SHORTEST                ; of the durations
.endenum

.enum   Slot                    ; after Event::ASSIGN; those below these are the voices' modes
        SWITCH = 12             ; + voice - 1, page: the note goes on in that instrument
        BEND = 16               ; + voice - 1, step: the note goes on at that pitch
        TUNE = 128              ; + key, step: the key's later notes have that pitch
.endenum

.enum   Note                    ; in place of a MIDI key number
        REST
        HOLD
        RELEASE
        MODE1
        MODE2
        MODE3
        LOWEST                  ; of the keys
.endenum

.enum   Fault                   ; what the display shows when the player stops
        NONE
        COMMAND                 ; there is no such command
        OPERAND                 ; a number is out of range
        MEMORY                  ; the pages asked for are not free RAM
        STEPS                   ; an instrument has more steps than its page holds
.endenum

.endif
