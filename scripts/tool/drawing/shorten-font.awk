# SPDX-License-Identifier: GPL-2.0-only
# Turns X.Org's BDF font 6x10 into a font of 6x8 pixels, by leaving two rows out of each glyph.
#
# A glyph has eight rows above the baseline and two below. Normally one row is removed at each end.
# A small letter with a high accent loses the gap below the accent, which is row 3. A capital with an
# accent has no row to spare, so it loses its two blank bottom rows, and stands one pixel lower.

function is_blank(at) {
	return row[at] "" == "00"
}

# Returns the row nearest to the outermost that only repeats its neighbour, or else the outermost.
function repeated_row(outermost, step,    at) {
	for (at = outermost; (at + step) in row; at += step)
		if (row[at] "" == row[at + step] "" && !is_blank(at) && at != upper)
			return at
	return outermost
}

function choose_rows_to_remove() {
	upper = 0
	if (is_blank(1))
		upper = 1
	else if (is_blank(3) && code < FIRST_SYMBOL)
		upper = 3
	else if (is_blank(9) && is_blank(10) && code < FIRST_SYMBOL)
		upper = 9
	else
		upper = repeated_row(1, 1)

	lower = is_blank(10) ? 10 : repeated_row(10, -1)
}

BEGIN {
	FIRST_SYMBOL = 8192

	# The font draws . : ; with small crosses, which would touch the next line. Use squares.
	redrawn[46] = "00 00 00 00 00 00 30 30 00 00"
	redrawn[58] = "00 00 00 30 30 00 30 30 00 00"
	redrawn[59] = "00 00 00 30 30 00 30 30 20 00"

	# The font's A with a ring is the same as its A with a circumflex.
	redrawn[197] = "20 50 20 70 88 F8 88 88 00 00"
}

$1 == "ENCODING" { code = $2 }
$1 == "FONTBOUNDINGBOX" || $1 == "BBX" { $3 = 8; $5 = -1 }
$1 == "FONT_ASCENT" || $1 == "FONT_DESCENT" { $2-- }
$1 == "ENDCHAR" {
	if (code in redrawn)
		split(redrawn[code], row)
	choose_rows_to_remove()
	for (i = 1; i <= 10; i++)
		if (i != upper && i != lower)
			print row[i]
	in_bitmap = 0
}
in_bitmap { row[++rows] = $1; next }
$1 == "BITMAP" { in_bitmap = 1; rows = 0 }
{ print }
