.ds LH left
.ds RF right
.DA July 4, 1976
.NH
Numbered
.PP
The carriage of a printing terminal travels considerably further than anybody imagines, because every underlined character is approached twice. Hyphenation, justification and pagination are the responsibility of the formatter; the mechanism merely obeys.
.NH 2
Deeper
.LP
.I italic ,
.B bold .
.I
Both
.B
ways
.R
.SM
SMALL
.LG
.NL
.UL under
.BX boxed
.UX ,
.UX
\*'e \*`a \*:u \*^o \*~n \*Cc \*,c \*(DY
.NH 0
Again from one
.IP (a)
A label.
.IP "a long label" 8
The carriage of a printing terminal travels considerably further than anybody imagines, because every underlined character is approached twice. Hyphenation, justification and pagination are the responsibility of the formatter; the mechanism merely obeys.
.RS
.IP \(bu 2
Nested.*
.FS
* The footnote.
.FE
.RE
.QP
The carriage of a printing terminal travels considerably further than anybody imagines, because every underlined character is approached twice. Hyphenation, justification and pagination are the responsibility of the formatter; the mechanism merely obeys.
.SH
Unnumbered
.LP
.nr PI 2n
.nr PD 0
.nr LL 5i
.PP
The carriage of a printing terminal travels considerably further than anybody imagines, because every underlined character is approached twice. Hyphenation, justification and pagination are the responsibility of the formatter; the mechanism merely obeys.
.QS
Quoted.
.QE
.TA 4 9
a	b	c
.B1
A box around this.
.B2
.SG
