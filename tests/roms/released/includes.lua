-- What each bundled include defined in release 0.1.0, leaving out the insides of procedures. Users'
-- programs rely on these names, so add to this list and take nothing out.
--
-- `user` is a bundled program that includes the file. A word that ends in :: is the scope of the
-- symbols after it.
return {
  {file = "7720/biquad.inc", user = "dsp-biquad",
   macros = [[biquadCoarse biquadFine biquad resonator peak biquadRoutine]],
   symbols = [[BIQUAD_7720_INC BIQUAD_CYCLES BIQUAD_FINE]]},
  {file = "7720/chip.inc", user = "dsp-biquad",
   macros = [[clearRam]],
   symbols = [[CHIP_7720_INC SR_P0 SR_P1 SR_EI SR_SIC SR_SOC SR_DRC SR_DMA SR_USF0 SR_USF1
     INTERRUPT_VECTOR INTERRUPT_CYCLES CYCLES_PER_SECOND RAM_ROW]]},
  {file = "additive.inc", user = "wave-builder",
   symbols = [[additive:: spectrum wave peak point sum lowest range rest result build evaluate
     compare record takeLowest scale double divide]]},
  {file = "alf_player.inc", user = "alf-player",
   symbols = [[alf:: LOWEST HIGHEST VOICES CHIPS DIVIDER_RATE ATTENUATOR SILENT DECAY RELEASE_RATE
     SHARE SHARES attenuations limits rates credit stop play entry release jumped wait tick voice
     hush fade spendShares idle chips latches strike find dividersLow dividersHigh]]},
  {file = "apple2.inc", user = "alf-player",
   macros = [[appleText]],
   symbols = [[APPLE2_INC APPLE_CLOCK KBD KBDSTRB SPKR TXTCLR TXTSET MIXCLR MIXSET LOWSCR HISCR
     LORES HIRES BUTN0 BUTN1 PADDL0 PADDL1 PTRIG LCRAM LCWRITE LCROM LCBOTH SLOT_IO SLOT_PAGE
     DAC_SLOT ALF_SLOT MOUNTAIN_SLOT DISK_SLOT IN BRKV SOFTEV PWREDUP USRADR NMILOC IRQLOC TEXT1
     MSLOT TEXT2 HIRES1 HIRES2 WNDLFT WNDWDTH WNDTOP WNDBTM CH CV GBASL GBASH BASL BASH BAS2L
     BAS2H H2 V2 MASK LENGTH COLOR MODE INVFLG PROMPT YSAV YSAV1 CSWL CSWH KSWL KSWH PCL PCH A1L
     A1H A2L A2H A3L A3H A4L A4H ACC XREG YREG STATUS SPNT RNDL RNDH PLOT PLOT1 HLINE VLINE CLRSCR
     CLRTOP GBASCALC NXTCOL SETCOL SCRN INIT SETTXT SETGR SETWND TABV APPLEII BASCALC STORADV
     ADVANCE VIDOUT BS UP VTAB VTABZ CLREOP HOME CR LF SCROLL CLREOL CLEOLZ SETINV SETNORM PRNTYX
     PRNTAX PRNTX PRBLNK PRBL2 CROUT1 CROUT PRA1 PRBYTE PRHEX COUT COUT1 COUTZ SETVID OUTPORT
     PRERR BELL PREAD RDKEY KEYIN RDCHAR GETLNZ GETLN GETLN1 NXTCHAR SETKBD INPORT INSDS2 REGDSP
     SETPWRC BELL1 BELL2 WAIT NXTA4 NXTA1 MOVE VERIFY IOREST IOSAVE IORTS GETNUM ZMODE OLDBRK
     RESET PWRUP SLOOP OLDRST MON MONZ]]},
  {file = "audio12.inc", user = "delayed-player",
   symbols = [[AUDIO12_INC AUDIO12 SAMPLE_LOW SAMPLE_LOW_RIGHT SAMPLE_HIGH SAMPLE_GAIN FIFO_FILL
     FIFO_CONTROL FIFO_STATUS DIVIDER_LOW DIVIDER_HIGH CRYSTAL MODE_MONO MODE_STEREO MODE_ADC
     FIFO_CLEAR CLOCK_RUN FIFO_FULL FIFO_EMPTY FIFO_MISSED BOX_LOW BOX_HIGH BOX_LOW_DIR
     BOX_HIGH_DIR BOX_COMMAND]]},
  {file = "dac_player.inc", user = "manuscript",
   symbols = [[dac:: LOWEST HIGHEST VOICES LEVELS PORT PERIOD SAMPLES pointers steps fractions
     samplesLeft play waited entry strike stop wait sample tick same over pages scale]]},
  {file = "delayed_player.inc", user = "delayed-player",
   macros = [[setRegister readFill]],
   symbols = [[block READER_POINTER offset gain SILENCE IO_ENABLE BURST_PAIRS TAIL_BURSTS
     FIFO_SIZE PAIR_CYCLES TOO_FULL start divider mode play nextSector nextBlock ending finished
     startClock rolling running burst]]},
  {file = "disk2.inc", user = "manuscript",
   macros = [[diskNibble diskIsNibble diskJoinBits]],
   symbols = [[DISK2_INC DISK_PHASE_OFF DISK_PHASE_ON DISK_MOTOR_OFF DISK_MOTOR_ON DISK_DRIVE
     DISK_SHIFT DISK_LOAD DISK_READING DISK_WRITING FIELD_MARK_1 FIELD_MARK_2 ADDRESS_MARK
     DATA_MARK LOW_NIBBLES]]},
  {file = "disk2_read.inc", user = "manuscript",
   macros = [[inOnePage]],
   symbols = [[disk:: pointer page track sector scratch tries field seenSector seenTrack halfTrack
     lows nibbles values TRACKS TRIES slot drive open close seek locate readAddress findMark
     read]]},
  {file = "disk2_write.inc", user = "manuscript",
   macros = [[diskPut]],
   symbols = [[diskWrite]]},
  {file = "dos33.inc", user = "manuscript",
   symbols = [[DOS_PROTECTED DOS_NOT_FOUND DOS_IO_ERROR DOS_DISK_FULL DOS_LOCKED DOS_BAD_NAME
     DOS_WRONG_TYPE DOS_TOO_LARGE DOS_BINARY DOS_LOCKED_BIT DOS_NAME_SIZE DISK_TABLES dos:: memory
     left lastByte firstByte pair HEADER_SIZE name address length origin type sectors setName
     first next nextFile find free require notFound requireUnlocked requireBinary passed delete
     measure extent nextPage load checkName checkRoom fill save commit]]},
  {file = "dos33_messages.inc", user = "manuscript",
   symbols = [[dosMessage]]},
  {file = "dos33_volume.inc", user = "manuscript",
   symbols = [[dos:: buffer vtoc list VTOC_TRACK DOS_TRACKS VTOC_SECTORS VTOC_MAP LINK FIRST_ENTRY
     ENTRY_TRACK ENTRY_SECTOR ENTRY_TYPE ENTRY_NAME ENTRY_SIZE ENTRY_BYTES DELETED LIST_OFFSET
     FIRST_PAIR LIST_PAIRS LONGEST_CHAIN stack links entry hereTrack hereSector placeEntry
     placeTrack placeSector oldTrack oldSector newTrack newSector physical begin succeed ioError
     fail leave checkPlace aim readBuffer readSector writeVtoc writeSector readVtoc follow
     clearPage rewind advance search describe mapBit countFree allocate release openList readList
     takePair readData startList writeList writeData]]},
  {file = "dsp_board.inc", user = "dsp-synth",
   symbols = [[DSP_BOARD_INC DSP_BOARD DSP_ADDRESS DSP_WORD DSP_CONTROL DSP_CLOCK DSP_DATA
     DSP_STATUS DSP_RUN DSP_RATE DSP_VOICES WAVE_WORDS VOICE_STEP_LOW VOICE_STEP_HIGH VOICE_WAVE
     VOICE_TARGET VOICE_RATE FULL_LEVEL]]},
  {file = "fanfare.inc", user = "alf-player"},
  {file = "floppy.inc", user = "delayed-player",
   symbols = [[FORMAT_MFM UNLOAD_240_MS LOAD_36_MS ST0_DRIVE ST0_NOT_READY ST1_NOT_FOUND
     ST2_NO_DATA ST3_TWO_SIDED ST3_TRACK_0 ST3_READY ST3_PROTECTED stepTime fdcResult fdcSend
     fdcReceive fdcSpecify fdcRecalibrate fdcSeek fdcSenseDrive fdcSenseInterrupt fdcAim
     fdcVerdict]]},
  {file = "instrument_player.inc", user = "instrument-player",
   symbols = [[INSTRUMENT_PLAYER_INC COMMANDS NOISE LAST_POINT Do:: STOP VOICES TEMPO ASSIGN
     OCTAVE KEY TRANSPOSE PLAY CALL SCALE INSTRUMENT WAVES COUNT Event:: END JUMP ASSIGN SHORTEST
     Fault:: NONE COMMAND OPERAND MEMORY STEPS Note:: REST HOLD RELEASE MODE1 MODE2 MODE3 LOWEST]]},
  {file = "k1002.inc", user = "table-scan",
   macros = [[wakeDac]],
   symbols = [[K1002_INC DAC_MIDDLE]]},
  {file = "k1013.inc", user = "delayed-player",
   symbols = [[K1013_INC DISK_STATUS DISK_CONTROL DISK_TO_RAM DISK_PROTECT DISK_IRQ DMA_ADDRESS
     DMA_BASE FDC_STATUS FDC_BUSY FDC_SEEKING FDC_DATA SPECIFY SENSE_DRIVE RECALIBRATE
     SENSE_INTERRUPT SEEK WRITE_MFM READ_MFM SIZE_256 READ_GAP ST1_ERRORS END_OF_CYLINDER]]},
  {file = "kim1.inc", user = "table-scan",
   symbols = [[KIM1_INC PAD PADDR PBD PBDDR TIMER1 TIMER8 TIMER64 TIMER1K TIMERRD TIMERUP DAC
     DACDIR SAD PADD SBD PBDD CLK1T CLK8T CLK64T CLKKT CLKRDT CLKRDI PCL PCH PREG SPUSER ACC YREG
     XREG CHKHI CHKSUM INL INH POINTL POINTH TEMP TMPX CHAR MODE CHKL CHKH SAVX VEB CNTL30 CNTH30
     TIMH SAL SAH EAL EAH ID NMIV RSTV IRQV DUMPT DISPZ LOADT LOADTV LOAD12 LOADT8 LOADT9 INTVEB
     CHKT OUTBTC OUTBT HEXOUT OUTCHT ONE ZRO INCVEB RDBYT PACKT RDCHT RDBIT PLLCAL SAVE SAVE1 NMIT
     IRQT RST START CLEAR LOAD DUMP SHOW SHOW1 GOEXEC PRTPNT CRLF PRTST PRTBYT HEXTA GETCH INITS
     INIT1 OUTSP OUTCH DELAY DEHALF AK ONEKEY SCAND SCANDS SCANDX KEYIN CONVD CONVX INCPT GETKEY
     CHK GETBYT PACK OPEN TOP TABLE KEY_AD KEY_DA KEY_PLUS KEY_GO KEY_PC KEY_NONE]]},
  {file = "manuscript/curves.inc", user = "manuscript",
   symbols = [[draw:: slope straight plotLine hasLength curve]]},
  {file = "manuscript/draw.inc", user = "manuscript",
   symbols = [[draw:: show page nextPage again allSystems revisit recallPlace placeIndex planPage
     placeStaves title]]},
  {file = "manuscript/font.inc", user = "manuscript",
   symbols = [[draw:: FONT_ROWS font]]},
  {file = "manuscript/format.inc", user = "manuscript",
   macros = [[msClefSteps msHeader]],
   symbols = [[MS_FORMAT_INC MS_FORMAT_VERSION MS_MAGIC MS_VERSION MS_OPTIONS MS_LENGTH MS_STAVES
     MS_SYSTEMS MS_LINES MS_PROGRAMS MS_TUNING4 MS_TUNING6 MS_TEMPO MS_TITLE MS_TITLE_SIZE
     MS_HEADER_SIZE MS_BEAMED MS_SPACED MS_RECORD_SIZE MS_END MS_BAR MS_VOICE MS_CLEF MS_KEY
     MS_METER MS_SPEED MS_SIGN MS_ENDING MS_DYNAMIC MS_OCTAVE MS_ORNAMENT MS_SLUR MS_LYRIC
     MS_WORDS MS_KINDS MS_NOTE MS_CHORD MS_TIE MS_DOTS MS_DOT MS_VALUE MS_WHOLE MS_HALF MS_QUARTER
     MS_8TH MS_16TH MS_32ND MS_64TH MS_REST MS_GAP MS_STRING MS_MIDDLE MS_HIGHEST MS_NO_BEAM
     MS_TIMING MS_TRIPLET MS_QUINTUPLET MS_GRACE MS_ACCIDENTAL MS_PLAIN MS_SHARP MS_FLAT
     MS_NATURAL MS_DOUBLE_SHARP MS_DOUBLE_FLAT MS_WHOLE_TICKS MS_SINGLE MS_DOUBLE MS_FINAL
     MS_REPEAT MS_NO_JUMP MS_DA_CAPO MS_DAL_SEGNO MS_TO_CODA MS_FINE MS_REPEAT_START MS_SEGNO
     MS_CODA MS_TREBLE MS_BASS MS_SOPRANO MS_MEZZO MS_ALTO MS_TENOR MS_TREBLE_8 MS_CLEFS MS_PPP
     MS_PP MS_P MS_MP MS_MF MS_F MS_FF MS_FFF MS_SFZ MS_CRESCENDO MS_DIMINUENDO MS_HAIRPIN_END
     MS_STACCATO MS_ACCENT MS_TENUTO MS_FERMATA MS_TRILL MS_MORDENT MS_SHAKE MS_TURN
     MS_ORNAMENTS]]},
  {file = "manuscript/heading.inc", user = "manuscript",
   symbols = [[draw:: readHeading isContinued heading onEachStaff clef drawClef noSign key meter
     fraction barLine systemLine through staffTop repeatDots aboveSystem signs metronome passes]]},
  {file = "manuscript/heads.inc", user = "manuscript",
   symbols = [[draw:: drawEvent placeRest drawDots rest ledgerLines heads frets grace tuplet]]},
  {file = "manuscript/layout.inc", user = "manuscript",
   symbols = [[draw:: EVEN_WIDTH EMPTY_WIDTH WRITING_ROOM BAR_ROOM layOut gather isEarly
     endColumns clearColumn findColumn makeColumn upperVoice dodge widen signRoom]]},
  {file = "manuscript/macros.inc", user = "manuscript",
   macros = [[setByte setWord copyPair comparePair setSum atLeast atMost allot]],
   symbols = [[MS_MACROS_INC]]},
  {file = "manuscript/marks.inc", user = "manuscript",
   symbols = [[draw:: ties headSide endTies marks stack clearStaff ornament slurPoint slur endSlur
     dynamicsRow dynamic spellDynamic endHairpin octave startOctave spellOctave octaveRow
     endOctave lyric words]]},
  {file = "manuscript/memory.inc", user = "manuscript",
   symbols = [[MS_MEMORY_INC MS_DISK_ZP MS_DRAW_ZP MS_PROGRAM_ZP MS_PERFORM_ZP MS_PERFORM
     MS_PERFORM_LIMIT MS_DRAW MS_PROGRAM MS_DISK MS_WORK MS_WORK_SIZE MS_SCORE MS_SCORE_LIMIT]]},
  {file = "manuscript/pen.inc", user = "manuscript",
   macros = [[pointAtRow]],
   symbols = [[draw:: rowLow rowHigh byteOf bitOf dotMasks fromMasks toMasks clear clearRows
     useInverse useBlack setMode paint stamp advance shape blit restore strip letter print number
     numeral across rubOut dot upright]]},
  {file = "manuscript/perform.inc", user = "manuscript",
   macros = [[performNewPage]],
   symbols = [[PERFORM_DYNAMIC KEY_STOPS NOTES_REFILL noteListZp stopButtons speakerZp alfZp dacZp
     mountainZp dacWaves mountainVoices noteListRefill mountainInstruments performSines perform::
     SPEAKER DAC_CARD MOUNTAIN ALF BEEP_TICKS channelCounts lowestKeys highestKeys play sound
     runPlayer prepareDevice awaitButtons findEnd compileAhead refill rewind performInstruments::
     ORGAN FLUTE REED STRING PIANO BELL_WAVE]]},
  {file = "manuscript/perform_list.inc", user = "manuscript",
   symbols = [[perform:: families startNote lowestBut findChannel muteNote bendNote foldKey
     putEntry closeList putWait putNews addTime SLOWEST_RATE LEAST_TEMPO setTempo]]},
  {file = "manuscript/perform_marks.inc", user = "manuscript",
   symbols = [[perform:: DYNAMIC_STEP LOUDEST SOFTEST USUAL_LEVEL ACCENT_STRESS SFZ_STRESS
     HAIRPIN_STEP HAIRPIN_TICKS HAIRPIN_REACH SLURRED SLUR_STARTS bits obeyMark obeyDynamic
     levelOf nextLevel backToMark markRecord followHairpins]]},
  {file = "manuscript/perform_measures.inc", user = "manuscript",
   symbols = [[perform:: STRAIGHT IN_ENDING AFTER_SKIP SKIPPING SEEKING_CODA IDLE SOUNDING READY
     WANTING beginScore startRepeat savePlace goBack crossBar seekCoda startMeasure openMeasure
     obeyHeading obeyEnding saveCursor loadCursor]]},
  {file = "manuscript/perform_notes.inc", user = "manuscript",
   symbols = [[perform:: GRACE_TICKS QUICK_TICKS BREATH_TICKS UNTIED TIED wholesLow wholesHigh
     BELOW MAIN ABOVE HOLD BREATHE AGAIN moves trill unadorned turn mordent shake figureStarts
     strikeChord makeMove bendBack findBreath measureNote strikeNote freeNote]]},
  {file = "manuscript/perform_pitch.inc", user = "manuscript",
   symbols = [[perform:: clefSteps semitones sharpOrder shifts isTablature findAccidental
     noteAccidental keyOfPosition timesTwelve keyOfNote keyOfNeighbour]]},
  {file = "manuscript/perform_state.inc", user = "manuscript",
   macros = [[performVariable performSpend]],
   symbols = [[perform:: STAVES VOICES CHORD CHANNELS ACCIDENTALS KEY_BIAS FIRST_RECORD ZP_START
     ZP_END RAM_START PLACE_SIZE BEGINNING SEGNO REPEAT RAM_END RAM_PAGES moment clearState spend
     fetch takeVoice]]},
  {file = "manuscript/perform_voices.inc", user = "manuscript",
   macros = [[performEachVoice]],
   symbols = [[perform:: MOMENT_CYCLES compileMoment findSpan lengthOf moveOn dropNotes lastNote
     previousNote readMarks fetchChordNote]]},
  {file = "manuscript/perform_waves.inc", user = "manuscript",
   symbols = [[performWaves:: ORGAN FLUTE REED STRING HARMONICS NONE wave angle harmonic halvings
     spectra plain forMountain forDac build]]},
  {file = "manuscript/reader.inc", user = "manuscript",
   symbols = [[draw:: skip peek nextVoice useStaff readEvent findNote hasSecond firstMark nextMark
     peekMark spellMarks textWidth yOf halfHeight unitLength]]},
  {file = "manuscript/shapes.inc", user = "manuscript",
   macros = [[newShape dotRows]]},
  {file = "manuscript/signs.inc", user = "manuscript",
   macros = [[shapeTable]],
   symbols = [[draw:: shapeLow shapeHigh]]},
  {file = "manuscript/spacing.inc", user = "manuscript",
   symbols = [[draw:: fit idealWidth justify place]]},
  {file = "manuscript/stems.inc", user = "manuscript",
   symbols = [[draw:: STEM BEAM_PITCH drawVoice isBeamable firstBeat eventX addMember planStems
     stemX beam stem flags]]},
  {file = "manuscript/system.inc", user = "manuscript",
   symbols = [[draw:: drawSystem openMeasure staffLines emptyStaves nextBar closeMeasure
     resumeSpans breakSpans]]},
  {file = "manuscript/variables.inc", user = "manuscript",
   symbols = [[draw:: MARGIN TOP ROWS PAGE_ROWS LEFT RIGHT SPACE TAB_SPACE HEAD SIGN_WIDTH
     GRACE_WIDTH MAX_COLUMNS MAX_MEASURES MAX_GROUP VOICES product multiplicand tieX slurX octaveX
     hairpinX paper poll pageNumber wantedPage staves systems pageStaves usedSystems systemNumber
     finished middles state firstMeasure from clefs keys beats beatValue PLACE_SIZE inEnding
     octaves hairpins tiedLow tiedHigh tieSides slurs STATE_SIZE pageState nextState places
     staffBits]]},
  {file = "mountain_instruments.inc", user = "mountain-player",
   symbols = [[mountainInstruments]]},
  {file = "mountain_player.inc", user = "mountain-player",
   macros = [[mountainInstrument]],
   symbols = [[mountain:: LOWEST HIGHEST VOICES TIMER_OFF TIMER_ON DMA_OFF DMA_ON VOLUME STEPS
     WAVES AMPLITUDES FAINTEST WAVE ATTACK DECAY DROP RELEASE ticksDue levels fractions peaks
     floors fallsLow fallsHigh instruments savedVector savedFlags play yield open claim find
     interrupt obey release setFall tune tick shape steps amplitudes]]},
  {file = "mtu130.inc", user = "synthesizer",
   symbols = [[MTU130_INC IO_ON IO_OFF NMI_JUMP IRQ_JUMP WARM_START BOOT_DISK USER_VIA SYSTEM_VIA1
     SYSTEM_VIA2 VIA_PORT_B VIA_PORT_A VIA_DIR_B VIA_DIR_A VIA_T1_LOW VIA_T1_HIGH VIA_LATCH_LOW
     VIA_LATCH_HIGH VIA_T2_LOW VIA_T2_HIGH VIA_SHIFT VIA_ACR VIA_PCR VIA_FLAGS VIA_ENABLES
     VIA_FLAG_CA2 VIA_FLAG_CA1 VIA_FLAG_SHIFT VIA_FLAG_CB2 VIA_FLAG_CB1 VIA_FLAG_T2 VIA_FLAG_T1
     VIA_ENABLE VIA_T1_REPEATS CONTROL CONTROL_DIR CONTROL_USUAL DATA_BANK PROGRAM_BANK
     GREY_PICTURE NO_PICTURE ROM_SOCKETS PROTECT_RAM VIDEO_BANK VIDEO VIDEO_ROW_BYTES VIDEO_ROWS
     BLANK_FLAGS PEN_STATUS PEN_HIT PEN_LOW PEN_HIGH KEY_ROWS KEY_MOD KEY_RESTART KEY_PCR
     KEY_STEPPING BREAK_FLAGS AUDIO AUDIO_DIR SERIAL_DATA SERIAL_STATUS SERIAL_RECEIVED
     SERIAL_READY SERIAL_COMMAND SERIAL_CONTROL ID_DIGIT]]},
  {file = "multiply.inc", user = "wave-builder",
   symbols = [[multiply8]]},
  {file = "note_list.inc", user = "alf-player",
   macros = [[ifStopped playNote notePeriods]],
   symbols = [[TICK_CYCLES NOTES_STOP NOTES_JUMP NOTES_WAIT NOTES_RELEASE STOP_CYCLES noteList::
     pointer kind first second read]]},
  {file = "note_list_program.inc", user = "alf-player",
   symbols = [[noteListZp playerZp KEY_STOPS SONG SONG_END start play finished]]},
  {file = "notes.inc", user = "table-scan",
   macros = [[noteSteps]],
   symbols = [[NOTES_INC]]},
  {file = "pad.inc", user = "table-scan",
   macros = [[pad]],
   symbols = [[PAD_INC]]},
  {file = "sine.inc", user = "table-scan",
   macros = [[sine sineTable]],
   symbols = [[SINE_INC SINE_ONE]]},
  {file = "sound_block.inc", user = "synthesizer",
   macros = [[eachFactor factorBytes limitBytes originBytes fill]],
   symbols = [[packBlock packer:: GAINS HALF_STEP LOUDEST ofLowLow ofLowHigh ofHighLow ofHighHigh
     sum addend nibble peak gain origins factors limits pack measure positive compare larger
     smaller choose chosen pair scale tabulate]]},
  {file = "sound_disk.inc", user = "delayed-player",
   symbols = [[SOUND_BUSY SOUND_READY SOUND_DONE SOUND_FAILED volumeNumber complaint volumeId
     soundDrive soundCommand soundSelect soundCylinder soundSide soundSector soundOpen soundPoll
     soundBegin soundNext soundReject slots nextSlot transport:: IN_PLACE TO_STEP TO_CHANGE
     TO_MOUNT TRANSFERRING BACK_STEPS state lastSide settling headAt spent open rewind poll busy
     result failed done ready news between step arrive change mount empty complain usable begin
     next moved reject]]},
  {file = "sound_format.inc", user = "delayed-player",
   symbols = [[SOUND_FORMAT_INC CYLINDERS TRACK_SECTORS SIZE_1024 SECTOR_GAP FORMAT_GAP
     SECTOR_BLOCKS BLOCK_SAMPLES VOLUME_BITS FIRST_VOLUME GAIN_BITS RING MOST_SLOTS NO_DISK
     WRONG_VOLUME DISK_PROTECTED WRITE_FAILED FOREIGN_BLOCK]]},
  {file = "sound_reader.inc", user = "delayed-player",
   symbols = [[queued readerEnded unhurried retries lostSectors readerOpen readerTend readerOldest
     readerRelease reader:: QUEUE_SIZE MOST_RETRIES TURN_TICKS SPARE_SECTORS LATE_CYLINDER queue
     oldest freeSlot standIn checkedId triesLeft reserve open divide tend return check block
     accept append foreign last failed enough retry lose front release]]},
  {file = "sound_writer.inc", user = "delayed-recorder",
   symbols = [[writerOpen writerClaim writerCommit writerTend writerClose writer:: MOST_TRIES
     pending fillSlot filled drainSlot triesLeft open return written tend stamp claim commit
     advance close flush]]},
  {file = "speaker_player.inc", user = "speaker-player",
   macros = [[charge]],
   symbols = [[speaker:: LOWEST HIGHEST SPEND_CYCLES FLIP_CYCLES ENTRY_CYCLES credit delay switch
     stop play entry sound jumped rest wait flip quit spend delaysLow delaysHigh]]},
  {file = "synth/arithmetic.inc", user = "synthesizer",
   macros = [[quarterSquares loadSignal storeSignal copyBytes addBytes tally countDown limitSignal
     addSignal rawProduct multiplyBy scaleSignal]],
   symbols = [[SUMS_LOW SUMS_HIGH GAPS_LOW GAPS_HIGH SQUARE_PAGES lowSumLow lowSumHigh lowGapLow
     lowGapHigh highSumLow highSumHigh highGapLow highGapHigh overloads squareImage
     prepareArithmetic overload saturate multiply attenuate multiplyRaw addProduct interpolate
     drawRandom]]},
  {file = "synth/envelopes.inc", user = "synthesizer",
   macros = [[LINES CURVES TRACK stepInterleaved PARTIALS]],
   symbols = [[SEGMENT_LENGTH SEGMENT_SIZE ENVELOPE_NEXT ENVELOPE_SIZE nextSegment PARTIAL_PHASE
     PARTIAL_SIZE sumPartials]]},
  {file = "synth/filters.inc", user = "synthesizer",
   macros = [[readLine writeLine turnLine tapAt DELAY VDELAY feedBack COMB ALLPASS STRING addTerm
     BIQUAD]],
   symbols = [[LINE_OLDEST LINE_START LINE_END tapLine quadrupleTotal]]},
  {file = "synth/mixing.inc", user = "synthesizer",
   macros = [[combine G3 G4 G5 SUBTRACT COPY MULTIPLY AMPLIFY mixInto G1 STEREO SEND RECEIVE]]},
  {file = "synth/oscillators.inc", user = "synthesizer",
   macros = [[lookUp unlessMoved G2 G2I ONCE PM SHAPE NOISE RAND BURST]],
   symbols = [[lookBetween RAND_FROM RAND_TO RAND_VALUE RAND_STEP RAND_DRAWN]]},
  {file = "synth/sequencer.inc", user = "synthesizer",
   macros = [[useDataBank clearPair nextSample]],
   symbols = [[blocksDone clipped blocksToDo isUntidy start wantDeck obey finished readDeck
     rewindVoices tidyUp makeBlock playVoices]]},
  {file = "synth/synthesizer.inc", user = "synthesizer",
   symbols = [[SAMPLES_LOW SAMPLES_HIGH SAMPLES_WRAPS SENT_LOW SENT_HIGH SCALE_TABLES CODE_START
     CODE_END RING_SLOTS STORE_BANK SQUARES DECK VOICE_LIST HEAP HEAP_END BLOCK_POINTER
     WRITER_POINTER squarePointers product crossTerms multiplier total operand tableLow tableHigh
     position earlier pointer partialsLeft deck voice previousVoice stopIndex VOICE nextVoice
     voiceSize voiceCode sampleIndex blocksLeft lastStop PACK_ZP Registers:: blockPointer
     writerPointer squarePointers product crossTerms multiplier total operand tableLow tableHigh
     position earlier pointer partialsLeft deck voice previousVoice stopIndex]]},
  {file = "table_scan.inc", user = "table-scan",
   macros = [[state readNote changeWave]],
   symbols = [[PERIOD VOICES SHORTEST_EVENT RETURN WAVE_CHANGE fetch song sample tables phases
     samePage wavePages stepsLow stepsHigh tempo first target notes command jump noCall return
     stop play entry voice1 voice2 voice3 voice4 unit hold early wave1 wave2 wave3 wave4]]},
}
