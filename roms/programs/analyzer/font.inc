; The glyphs that text.inc draws.

font:   .include "font5x7.inc"
