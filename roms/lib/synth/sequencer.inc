; The synthesizer's main program. It obeys a deck of commands, and makes the sound a block at a
; time: each voice in turn is copied to page zero, adds its samples to the block, and is copied back.
;
; A command is its number and its operands, low byte first.

.enum DeckCommand
NEXT_DECK       ;                       this one has run out; at `wantDeck` the host loads the next
STORE           ; address count bytes   stores 1 to 255 bytes
CLEAR           ; address count         clears 1 to 255 bytes
START_VOICE     ; address               puts the voice that is there at the head of the list
COMPUTE         ; count                 computes 1 to 255 blocks
END_SOUND       ; filling               so many samples of the last block do not count
.endenum

blocksDone:     .dword 0
clipped:        .dword 0        ; samples
blocksToDo:     .byte 0
isUntidy:       .byte 1         ; not 0 if the block has wraps, or something was sent in it

.macro  useDataBank bank
        lda #CONTROL_USUAL ^ (bank * DATA_BANK)
        sta CONTROL
.endmacro

start:  useDataBank 0
        lda #$7F
        sta CONTROL_DIR
        lda #RING_SLOTS
        sta slots
        jsr writerOpen
        useDataBank STORE_BANK
        jsr prepareArithmetic
        jsr rewindVoices
        lda #0
        ldy #1
        sta (previousVoice),y
wantDeck:
        lda #<DECK
        sta deck
        lda #>DECK
        sta deck+1

; Obeys the commands from `deck` on, and leaves by `wantDeck` or `finished`. Destroys A, X and Y.
.proc obey
        .assert DeckCommand::NEXT_DECK = 0 && DeckCommand::STORE = 1, error, "see TAX and DEX"
        jsr readDeck
        tax
        beq wantDeck
        jsr readDeck
        cpx #DeckCommand::COMPUTE
        beq compute
        bcs end
        sta pointer
        jsr readDeck
        sta pointer+1
        cpx #DeckCommand::START_VOICE
        beq link
        jsr readDeck
        sta operand
        dex
        bne clear

store:  lda (deck),y
        sta (pointer),y
        iny
        cpy operand
        bne store
        tya
        clc
        adc deck
        sta deck
        bcc obey
        inc deck+1
        bcs obey

clear:  tya
:       sta (pointer),y
        iny
        cpy operand
        bne :-
        beq obey

link:   jsr rewindVoices
:       lda (previousVoice),y
        sta (pointer),y
        lda a:pointer,y
        sta (previousVoice),y
        iny
        cpy #2
        bne :-
        beq obey

compute:
        sta blocksToDo
:       jsr makeBlock
        dec blocksToDo
        bne :-
        jmp obey

end:    pha
        useDataBank 0
        pla
        jsr writerClose
.endproc
finished:
        jmp finished

; Out: A = the deck's next byte, and Y = 0. Keeps X.
.proc readDeck
        ldy #0
        lda (deck),y
        inc deck
        bne :+
        inc deck+1
:       rts
.endproc

; Destroys A.
.proc rewindVoices
        lda #<VOICE_LIST
        sta previousVoice
        lda #>VOICE_LIST
        sta previousVoice+1
        rts
.endproc

.macro  clearPair row
        sta row - 1,x
        sta row - 1 + BLOCK_SAMPLES / 2,x
.endmacro

; Destroys A and X.
.proc tidyUp
        lda #0
        sta isUntidy
        ldx #BLOCK_SAMPLES / 2
:       clearPair SENT_LOW
        clearPair SENT_HIGH
        clearPair SAMPLES_WRAPS
        dex
        bne :-
        rts
.endproc

; Computes a block and sends it to the disk. Destroys A, X and Y.
.proc makeBlock
        lda #0
        ldx #BLOCK_SAMPLES / 2
clear:  clearPair SAMPLES_LOW
        clearPair SAMPLES_HIGH
        dex
        bne clear
        lda isUntidy
        beq :+
        jsr tidyUp
:
        jsr playVoices

        lda isUntidy
        beq pack
        ldy #BLOCK_SAMPLES
check:  lda SAMPLES_WRAPS-1,y
        bne clip
next:   dey
        bne check

pack:   useDataBank 0
        jsr writerClaim
        jsr packBlock
        jsr writerCommit
        jsr writerTend
        useDataBank STORE_BANK
        tally blocksDone
        rts

clip:   eor #$80
        jsr saturate
        sta SAMPLES_HIGH-1,y
        txa
        sta SAMPLES_LOW-1,y
        tally clipped
        jmp next
.endproc

; Lets every voice add to the block, and drops those that end in it. Destroys A, X and Y.
.proc playVoices
        jsr rewindVoices
next:   ldy #1
        lda (previousVoice),y
        bne :+
        rts
:       sta voice+1
        dey
        lda (previousVoice),y
        sta voice
        ldy #voiceSize - VOICE
        lda (voice),y
        tay
fetch:  dey
        lda (voice),y
        sta a:VOICE,y
        tya
        bne fetch

        lda blocksLeft
        ora blocksLeft+1
        ora blocksLeft+2
        beq last
        lda #BLOCK_SAMPLES
        jsr play
        countDown blocksLeft
        lda #0
        sta sampleIndex
        ldy voiceSize
keep:   dey
        lda a:VOICE,y
        sta (voice),y
        tya
        bne keep
        copyBytes 2, previousVoice, voice
        jmp next

last:   lda lastStop
        jsr play
        ldy #0
        lda nextVoice
        sta (previousVoice),y
        iny
        lda nextVoice+1
        sta (previousVoice),y
        jmp next

play:   sta stopIndex
        jmp (voiceCode)
.endproc

; Ends an instrument: goes round again from `first`, or returns once the block is full.
.macro  nextSample first
        .local full
        ldx sampleIndex
    .repeat ::CHANNELS
        inx
    .endrepeat
        cpx stopIndex
        beq full
        stx sampleIndex
        jmp first
full:   rts
.endmacro
