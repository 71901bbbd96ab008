/* tone65's C interface. Build with `pkg-config --cflags --libs tone65`.
 *
 * An engine is an emulated machine with a program in it. It runs only inside t65_render, as fast as
 * it can, so the caller sets the pace. One thread at a time may use an engine; different engines
 * share nothing. The library never prints, exits or throws. It waits only for a disk image that
 * another writer holds, for up to 5 seconds, and then fails.
 *
 * A function that fails returns NULL or -1, and t65_last_error says why. Text is UTF-8. What a
 * function returns by pointer is the engine's, and lasts until that function is next called on it.
 */
#ifndef TONE65_H
#define TONE65_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct t65_engine t65_engine;

/* Such as "0.1.0". */
const char* t65_version(void);

/* Why this thread's last call failed, or "" if it did not. */
const char* t65_last_error(void);

/* The names of the "players", "machines", "boards", "programs", "songs", "pieces" or "instruments",
 * one on each line. The text is this thread's, until its next call of t65_list. */
const char* t65_list(const char* what);

/* --- Opening and closing
 *
 * `rate` is that of the sound, from 8000 to 192000 Hz. The bytes, at most 64 MB, are not needed
 * after the call.
 *
 * `settings` is NULL, or a list of "key=value" that ends with NULL. The keys are those of the
 * command line's options. board, disk, disk-ro, instrument, solo and mute may be repeated.
 *   for all    board, filter (on or off), seconds
 *   a score    seed, player, instrument, orchestra, sample-rate, stereo, gain, buffer,
 *              level, solo, mute, transpose, tempo, from, measures, tuning, temperament
 *   a program  seed, disk, disk-ro, tty, baud, machine, start, until
 *   a machine  seed, disk, disk-ro, tty, baud
 *   a state    disk, disk-ro
 */

/* A MIDI, MusicXML, MANUSCRIPT or NOTRAN file, or a piece for the synthesizer. With NULL for
 * `player` it is "table-scan", or "delayed" for a piece. That player computes its whole sound here,
 * which takes a while. */
t65_engine* t65_open_score(const void* bytes, size_t size, const char* player, int rate);

/* The same with settings. `name` is the file's, for messages and for finding the files that it
 * includes. If `bytes` is NULL, it names a file to read, or a bundled song or piece. */
t65_engine* t65_open_score_with(const void* bytes, size_t size, const char* name,
                                const char* const* settings, int rate);

/* Source, a tape or hex file, or raw bytes, whose `name` ends with their address: "tone.bin@200".
 * If `bytes` is NULL, it names a file to read, or a bundled program. */
t65_engine* t65_open_program(const void* bytes, size_t size, const char* name,
                             const char* const* settings, int rate);

/* A machine that boots its firmware: "kim1", "mtu130" or "apple2". The others have none. */
t65_engine* t65_open_machine(const char* machine, const char* const* settings, int rate);

/* From t65_save_state, or from the command line's --save-state. A state holds no symbols, limits or
 * figures of the score. It is joined again to its disk images and its ADC's input, unless `disk`
 * names others. If one has gone, has changed or is in use, t65_messages says so, and names the file
 * that takes the disk's changes instead. Here, `board` only allows one of the state's own boards to
 * write its out= file. */
t65_engine* t65_open_state(const void* bytes, size_t size, const char* const* settings, int rate);

/* Writes changed disks back to their files; if that fails, t65_last_error says so. NULL is fine. */
void t65_close(t65_engine* engine);

/* --- Running */

/* Fills `stereo` with left and right samples in turn, and returns the number of frames. Full scale
 * is -1 to 1, and a filter that rings can pass it. There are fewer frames at the end, and then
 * none; if the end was a failure, t65_last_error says so. The samples do not depend on the size of
 * the blocks. With NULL for `stereo`, the machine runs just the same. */
size_t t65_render(t65_engine* engine, float* stereo, size_t frames);

/* The score's length in seconds, or -1 if the engine was not opened with one. */
double t65_length(t65_engine* engine);

/* --- Input
 *
 * `when` is in seconds from the engine's first frame. The machine runs up to 30 ms ahead of the
 * last frame rendered, and a time that it has passed, such as 0, is at once. Each returns 0 or -1,
 * and fails after the end. An input that fails when its time comes is a warning in t65_messages.
 */

/* The machine takes the text at the pace that its program can read. A line end is Return. */
int t65_type(t65_engine* engine, double when, const char* text);

/* Holds a key down or lets it go, by its legend, such as "7", "GO" or "SHIFT". */
int t65_press(t65_engine* engine, double when, const char* key, int down);

/* The light pen or paddles. x and y run from 0 to 1 across the screen from its top left, and bit 0
 * of `buttons` is the first. */
int t65_point(t65_engine* engine, double when, double x, double y, unsigned buttons);

int t65_reset(t65_engine* engine, double when);

/* Puts a disk image in a drive, counted from 0. With NULL for `path`, the drive is emptied. Changes
 * go back to the file, inside t65_render, within an emulated second of the last write. */
int t65_insert_disk(t65_engine* engine, int drive, const char* path, int write_protected);

/* --- Looking inside */

/* The screen, as 0xRRGGBB, row by row from the top left. */
const uint32_t* t65_picture(t65_engine* engine, int* width, int* height);

/* What the KIM-1's six digits show. */
const char* t65_digits(t65_engine* engine);

/* What the teletype has printed since the last call. */
const char* t65_printed(t65_engine* engine);

/* The value of one of the program's symbols. */
int t65_symbol(t65_engine* engine, const char* name);

/* A cell of the processor's data memory: a byte, or on the 7720 a word. */
int t65_peek(t65_engine* engine, int address);
int t65_poke(t65_engine* engine, int address, int value);

/* --- Results */

/* The notes and warnings since the last call, one on each line, such as how many of a score's notes
 * the player has no voice for. */
const char* t65_messages(t65_engine* engine);

/* One JSON object, with the keys of the command line's --json. */
const char* t65_report(t65_engine* engine);

/* The machine, the inputs that wait, the rest of the song, and the place in the sound. */
const void* t65_save_state(t65_engine* engine, size_t* size);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
