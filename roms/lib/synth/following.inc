; Lets the notes of any instrument follow a score's bends, vibrato and swells. `tone65 synth` adds
; these macros to the instruments that need them; oscillators.inc gives the conventions.
;
; All that moves here moves along a straight line. Between two blocks, the deck may store a new
; line in its place, so a note takes the same memory however much it moves. The host fills the
; structures in by their names.

        .include "sine.inc"

STEER_SAMPLES   = 16            ; the pitch is set once in so many

.struct PitchFollower           ; in the voice
wait            .byte           ; samples until the pitch is next set
vibrato         .addr           ; or 0, for a steady note
.endstruct
PITCH_FOLLOWER_SIZE = .sizeof(PitchFollower)

.struct Vibrato                 ; in the data bank; a list of PitchTargets follows it
phase           .word
step            .word
.endstruct
VIBRATO_SIZE    = .sizeof(Vibrato)

.struct PitchTarget             ; an increment or a delay that depends on the pitch
spacing         .byte           ; of its four bytes; 0 ends the list
place           .addr           ; in page zero, or else in the data bank
value           .dword
slope           .dword
depth           .dword          ; of its vibrato
.endstruct
PITCH_TARGET_SIZE = .sizeof(PitchTarget)

.struct LevelFollower           ; in the voice
isMoving        .byte
value           .dword          ; a fraction
slope           .dword
.endstruct
LEVEL_FOLLOWER_SIZE = .sizeof(LevelFollower)

vibratoSines:
        sineTable 0, 127

; Reads a field of the structure at `pointer`. Destroys Y.
.macro  loadField offset
        ldy #offset
        lda (pointer),y
.endmacro

; Sets each of a voice's PitchTargets, and moves it on.
; In: X = the address of its PitchFollower. Destroys A, X and Y.
.proc steerPitch
        lda PitchFollower::vibrato+1,x
        bne moving
        lda #$7F
        sta PitchFollower::wait,x
        rts

moving: sta pointer+1
        lda PitchFollower::vibrato,x
        sta pointer
        lda #STEER_SAMPLES - 1
        sta PitchFollower::wait,x
        clc
    .repeat 2, byte
        loadField Vibrato::step + byte
        ldy #Vibrato::phase + byte
        adc (pointer),y
        sta (pointer),y
    .endrepeat
        tax
        lda vibratoSines,x
        sta swing
        lda #VIBRATO_SIZE

next:   clc
        adc pointer
        sta pointer
        bcc :+
        inc pointer+1
:       loadField PitchTarget::spacing
        bne target
        rts

target: sta spacing
        clc
    .repeat 4, byte
        loadField PitchTarget::value + byte
        sta total+byte
        ldy #PitchTarget::slope + byte
        adc (pointer),y
        ldy #PitchTarget::value + byte
        sta (pointer),y
        loadField PitchTarget::depth + byte
        sta position+byte
    .endrepeat
    .repeat 3, byte
        ora position+byte
    .endrepeat
        beq :+
        ldx #0
        lda swing
        ldy #position
        jsr addProduct
:       jsr putTotal
        lda #PITCH_TARGET_SIZE
        jmp next

putTotal:
        loadField PitchTarget::place
        sta earlier
        ldx #0
        loadField PitchTarget::place + 1
        beq inVoice
        sta earlier+1
        ldy #0
:       lda total,x
        sta (earlier),y
        jsr nextByte
        bne :-
        rts
inVoice:
        ldy earlier
:       lda total,x
        sta a:0,y
        jsr nextByte
        bne :-
        rts

nextByte:
        tya
        clc
        adc spacing
        tay
        inx
        cpx #4
        rts

swing:  .byte 0                 ; where the vibrato is, as the high byte of a fraction
spacing:
        .byte 0
.endproc

.macro  FOLLOW_PITCH follower
        .local waiting
        dec follower + PitchFollower::wait
        bpl waiting
        ldx #follower
        jsr steerPitch
waiting:
.endmacro

; Scales XA by a LevelFollower, and moves that on. In: Y = its address. Destroys Y.
.proc steerLevel
        pha
        clc
    .repeat 4, byte
        lda a:LevelFollower::value + byte,y
      .if byte >= 2
        sta multiplier + byte - 2
      .endif
        adc a:LevelFollower::slope + byte,y
        sta a:LevelFollower::value + byte,y
    .endrepeat
        pla
        jmp multiply
.endproc

.macro  FOLLOW_LEVEL width, out, input, follower
        .local steady
        loadSignal input
        ldy follower + LevelFollower::isMoving
        beq steady
        ldy #follower
        jsr steerLevel
steady: storeSignal out
.endmacro
