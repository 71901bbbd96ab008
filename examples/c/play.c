/* Plays a score to standard output, as raw stereo samples:
 *   cc play.c -o play $(pkg-config --cflags --libs tone65)
 *   ./play song.mid mountain | aplay -f FLOAT_LE -c 2 -r 48000 */
#include <stdio.h>
#include <tone65.h>

int main(int argc, char** argv) {
  static char score[1 << 24];
  FILE* file = argc > 1 ? fopen(argv[1], "rb") : NULL;
  if (!file) return fputs("usage: play SCORE [PLAYER]\n", stderr), 2;
  size_t size = fread(score, 1, sizeof score, file);
  fclose(file);

  t65_engine* engine = t65_open_score(score, size, argc > 2 ? argv[2] : NULL, 48000);
  if (!engine) return fprintf(stderr, "%s\n", t65_last_error()), 1;
  fputs(t65_messages(engine), stderr);
  float block[2 * 512];
  size_t frames = 0;
  while ((frames = t65_render(engine, block, 512)) > 0) {
    fwrite(block, 2 * sizeof(float), frames, stdout);
  }
  int failed = *t65_last_error() != '\0';
  if (failed) fprintf(stderr, "%s\n", t65_last_error());
  t65_close(engine);
  return failed;
}
