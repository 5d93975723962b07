# SPDX-License-Identifier: GPL-2.0-only
# Turns a fixed-width BDF font of up to 8 columns into initialisers of struct builtin_glyph.

$1 == "ENCODING" { code = $2 }
$1 == "ENDCHAR" { if (code > 0) { print "{ " code ", {" rows " } },"; count++ }; in_bitmap = 0 }
in_bitmap { rows = rows " 0x" $1 "," }
$1 == "BITMAP" { in_bitmap = 1; rows = "" }
END { exit !count }
