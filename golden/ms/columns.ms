.pl 30
.TL
Two Columns
.AU
A. Author
.AI
.MH
.AB no
An abstract with no heading.
.AE
.2C
.PP
The carriage of a printing terminal travels considerably further than anybody imagines, because every underlined character is approached twice. Hyphenation, justification and pagination are the responsibility of the formatter; the mechanism merely obeys.*
.FS
* In the column.
.FE
The carriage of a printing terminal travels considerably further than anybody imagines, because every underlined character is approached twice. Hyphenation, justification and pagination are the responsibility of the formatter; the mechanism merely obeys.
.1C
.PP
One again.
.MC 1.5i
.PP
The carriage of a printing terminal travels considerably further than anybody imagines, because every underlined character is approached twice. Hyphenation, justification and pagination are the responsibility of the formatter; the mechanism merely obeys.
The carriage of a printing terminal travels considerably further than anybody imagines, because every underlined character is approached twice. Hyphenation, justification and pagination are the responsibility of the formatter; the mechanism merely obeys.
