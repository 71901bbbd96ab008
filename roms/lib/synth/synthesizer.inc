; The delayed-playback synthesizer for the MTU-130: all of it but the instruments, which
; `tone65 synth` writes after this file as calls of the generator macros. Define CHANNELS first.
;
; Bank 0    0000-0037  the registers below
;           0038-00FF  the voice that is being computed
;           0400-0CFF  the block of samples, the send bus and the packer's tables
;           0D00-BDFF  this program, then the instruments
;           C000-CFFF  the ring of sectors
; Bank 2    0200-09FF  quarter squares
;           0A00-19FF  the deck of commands (sequencer.inc)
;           1A00-FEFF  voices, functions, envelopes and delay lines, where the deck puts them
;
; Bank 2 is the data bank, so every (zp),Y operand lies there.

        .include "mtu130.inc"

SAMPLES_LOW     = $0400
SAMPLES_HIGH    = $0500
SAMPLES_WRAPS   = $0600         ; how often each sum has overflowed, up less down
SENT_LOW        = $0700
SENT_HIGH       = $0800
SCALE_TABLES    = $0900
CODE_START      = $0D00
CODE_END        = $BE00
RING_SLOTS      = 4

STORE_BANK      = 2
SQUARES         = $0200
DECK            = $0A00
VOICE_LIST      = $1A00         ; points at the first voice
HEAP            = VOICE_LIST + 2
HEAP_END        = $FF00

.struct Registers
blockPointer    .word
writerPointer   .word
squarePointers  .res 16
product         .res 3
crossTerms      .res 4
multiplier      .word
total           .dword
operand         .byte
tableLow        .word
tableHigh       .word
position        .dword
earlier         .word
pointer         .word
partialsLeft    .byte
deck            .word
voice           .word
previousVoice   .word
stopIndex       .byte
.endstruct

BLOCK_POINTER   = Registers::blockPointer
WRITER_POINTER  = Registers::writerPointer
squarePointers  = Registers::squarePointers
product         = Registers::product
crossTerms      = Registers::crossTerms
multiplier      = Registers::multiplier
total           = Registers::total
operand         = Registers::operand
tableLow        = Registers::tableLow
tableHigh       = Registers::tableHigh
position        = Registers::position
earlier         = Registers::earlier
pointer         = Registers::pointer
partialsLeft    = Registers::partialsLeft
deck            = Registers::deck
voice           = Registers::voice
previousVoice   = Registers::previousVoice
stopIndex       = Registers::stopIndex

; ---- A voice. The inputs, outputs and state of its generators follow this header ----
.struct VoiceHeader             ; the host fills it in by these names
next            .addr           ; 0 ends the list
size            .byte           ; of the whole voice
code            .addr
sampleIndex     .byte           ; in the block
blocksLeft      .res 3          ; after this one
lastStop        .byte           ; the index at which its last block ends
.endstruct
VOICE_HEADER_SIZE = .sizeof(VoiceHeader)

VOICE           = $38
nextVoice       = VOICE + VoiceHeader::next
voiceSize       = VOICE + VoiceHeader::size
voiceCode       = VOICE + VoiceHeader::code
sampleIndex     = VOICE + VoiceHeader::sampleIndex
blocksLeft      = VOICE + VoiceHeader::blocksLeft
lastStop        = VOICE + VoiceHeader::lastStop
PACK_ZP         = VOICE         ; no voice is there while a block is packed

        .assert .sizeof(Registers) <= VOICE, error, "the registers run into the voice"

        .org CODE_START
        .include "sound_writer.inc"
        .include "sound_block.inc"
        .include "arithmetic.inc"
        .include "sequencer.inc"
        .include "oscillators.inc"
        .include "envelopes.inc"
        .include "filters.inc"
        .include "mixing.inc"
