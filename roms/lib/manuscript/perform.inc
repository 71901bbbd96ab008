; Plays the score at MS_SCORE on the speaker, a DAC card, a Mountain MusicSystem or an ALF card.
; docs/music/manuscript-playing.md says how each sign is played.
;
; Include this at the start of a page. Its entries are perform::play and perform::sound. They use
; MS_PERFORM_ZP, MS_WORK and the memory above the score, and keep nothing there between calls.
;
; The score is compiled to a note list (note_list.inc) for the device's player. As much as fits above
; the score is compiled beforehand, and the rest a moment at a time, as the player asks for it.

        .include "manuscript/format.inc"
        .include "manuscript/memory.inc"
        .include "sine.inc"

.ifndef PERFORM_DYNAMIC
PERFORM_DYNAMIC = MS_MF                 ; until a staff has one of its own
.endif

KEY_STOPS    = 1
NOTES_REFILL = 1

noteListZp  = MS_PERFORM_ZP
stopButtons = noteListZp + 5
speakerZp   = stopButtons + 1           ; the players share 28 bytes
alfZp       = speakerZp
dacZp       = speakerZp
mountainZp  = speakerZp

dacWaves       = MS_WORK                ; four pages, which the Mountain has for its waves too
mountainVoices = MS_WORK + $400

; The players' timed loops must not cross pages, so small things fill the room between them.
.macro  performNewPage
        .res <-*, 0
.endmacro

        .include "note_list.inc"
        .include "manuscript/perform_waves.inc"
        performNewPage
        .include "speaker_player.inc"
        performNewPage
        .include "alf_player.inc"
        performNewPage
        .include "dac_player.inc"
        .include "mountain_player.inc"

.scope  perform

.enum                                   ; devices
        SPEAKER
        DAC_CARD
        MOUNTAIN
        ALF
.endenum

        .include "manuscript/perform_state.inc"
        .include "manuscript/perform_list.inc"
        .include "manuscript/perform_pitch.inc"
        .include "manuscript/perform_marks.inc"
        .include "manuscript/perform_measures.inc"
        .include "manuscript/perform_notes.inc"
        .include "manuscript/perform_voices.inc"

BEEP_TICKS = 16

channelCounts:  .byte 1, dac::VOICES, mountain::VOICES, alf::VOICES
lowestKeys:     .byte speaker::LOWEST, dac::LOWEST, mountain::LOWEST, alf::LOWEST
highestKeys:    .byte speaker::HIGHEST, dac::HIGHEST, mountain::HIGHEST, alf::HIGHEST

; Plays the whole score, or until a key (which is left unread) or a paddle's button is pressed.
; In:  A = the device.
; Out: carry set if its card is missing, or the score has no end. Destroys A, X and Y.
.proc   play
        pha
        jsr clearState
        pla
        and #3
        sta device
        jsr prepareDevice
        bcs done
        jsr findEnd
        bcs done
        jsr compileAhead
        jsr awaitButtons
        jsr runPlayer
        bit stopButtons
        bpl :+
        jsr awaitButtons
:       clc
done:   rts
.endproc

; Sounds MIDI key A on the speaker for an eighth of a second. Destroys A, X and Y.
.proc   sound
        ldx #SPEAKER
        stx device
        stx stopButtons
        clc
        adc #KEY_BIAS
        jsr foldKey
        sta moment
        lda #NOTES_WAIT
        sta moment+3
        sta ended
        lda #BEEP_TICKS
        sta moment+4
        lda #0
        sta moment+5
        sta moment+6
        jsr rewind
.endproc

.proc   runPlayer
        ldx device
        bne :+
        jmp speaker::play
:       dex
        bne :+
        jmp dac::play
:       dex
        bne :+
        jmp mountain::play
:       jmp alf::play
.endproc

; Out: carry set if the card is missing. A DAC card cannot be told from an empty slot.
.proc   prepareDevice
        tax
        lda channelCounts,x
        sta channelCount
        clc
        dex
        bmi done
        bne :+
        jmp performWaves::forDac
:       dex
        beq :+
        jmp alf::find
:       jsr performWaves::forMountain
        jmp mountain::find
done:   rts
.endproc

; Waits for the buttons to come up. One that stays down for a second is stuck, as they all are when no
; paddles are plugged in, and then they are ignored.
.proc   awaitButtons
        ldx #0
        stx stopButtons
        ldy #0
poll:   .timed 15, 22                   ; 65,536 times at most
        lda BUTN0
        ora BUTN1
        .exit
        bpl up
        dex
        bne poll
        dey
        bne poll
        .endtimed
        rts
up:     dec stopButtons
        rts
.endproc

; Out: `record` is just after the score, or the carry is set.
.proc   findEnd
        lda #<FIRST_RECORD
        sta record
        lda #>FIRST_RECORD
        sta record+1
next:   lda record
        cmp #<(MS_SCORE_LIMIT - MS_RECORD_SIZE + 1)
        lda record+1
        sbc #>(MS_SCORE_LIMIT - MS_RECORD_SIZE + 1)
        bcs done
        jsr fetch
        bne next
        clc
done:   rts
.endproc

; Compiles into the memory from `record` up, to within a page of its end.
.proc   compileAhead
        lda record
        sta out
        sta noteList::pointer
        lda record+1
        sta out+1
        sta noteList::pointer+1
        jsr beginScore
        lda out+1
        cmp #>MS_SCORE_LIMIT - 1
        bcs refill
next:   jsr compileMoment
        lda ended
        bne full
        lda out+1
        cmp #>MS_SCORE_LIMIT - 1
        bcc next
full:   jmp closeList
.endproc

; Compiles up to the next moment at which something is heard. The time that this takes comes off the
; wait before that moment, except on the Mountain, whose timer goes on counting.
; Out: carry set if the piece is over.
.proc   refill
        lda ended
        cmp #1
        bcs done
        jsr rewind
        sta out+1
        stx out
        lda #0
        sta effort
        sta effort+1
        lda device
        eor #MOUNTAIN
        sta hurrying
next:   jsr compileMoment
        lda ended
        bne :+
        lda out
        cmp #<moment
        beq next
:       jsr closeList
        clc
done:   rts
.endproc

; Points the player at `moment`. Out: its address in X and A.
.proc   rewind
        ldx #<moment
        stx noteList::pointer
        lda #>moment
        sta noteList::pointer+1
        rts
.endproc

.endscope

noteListRefill = perform::refill

.scope  performInstruments
ORGAN   = performWaves::ORGAN
FLUTE   = performWaves::FLUTE
REED    = performWaves::REED
STRING  = performWaves::STRING
PIANO   = STRING
BELL_WAVE = ORGAN
        .include "mountain_instruments.inc"
.endscope
mountainInstruments = performInstruments::mountainInstruments

performSines:
        sineTable 128, 127

        .assert * <= MS_PERFORM_LIMIT || * > MS_DRAW, error, "the performing code runs into the picture"
