"""Plays a score to standard output, as raw stereo samples:

python3 play.py song.mid mountain | aplay -f FLOAT_LE -c 2 -r 48000
"""

import sys
from ctypes import CDLL, c_char_p, c_float, c_int, c_size_t, c_void_p
from pathlib import Path

lib: CDLL = CDLL("libtone65.so.0")
lib.t65_open_score.argtypes = [c_char_p, c_size_t, c_char_p, c_int]
lib.t65_open_score.restype = c_void_p
lib.t65_render.argtypes = [c_void_p, c_void_p, c_size_t]
lib.t65_render.restype = c_size_t
lib.t65_messages.argtypes = lib.t65_close.argtypes = [c_void_p]
lib.t65_messages.restype = lib.t65_last_error.restype = c_char_p

score: bytes = Path(sys.argv[1]).read_bytes()
player: bytes | None = sys.argv[2].encode() if len(sys.argv) > 2 else None
if engine := lib.t65_open_score(score, len(score), player, 48000):
    sys.stderr.buffer.write(lib.t65_messages(engine))
    block = (c_float * (2 * 512))()
    while frames := lib.t65_render(engine, block, 512):
        sys.stdout.buffer.write(memoryview(block)[: 2 * frames])
error: bytes = lib.t65_last_error()
lib.t65_close(engine)
sys.exit(error.decode(errors="replace") or None)
