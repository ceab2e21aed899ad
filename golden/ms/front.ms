.ND May 8, 1978
.TL
A Title*
.FS
* Noted.
.FE
.EQ
delim $$
.EN
.AU "MH 2C-501" 1234
A. Author
.AU "MH 2C-502" 5678
B. Author
.AI
.MH
.AB
The carriage of a printing terminal travels considerably further than anybody imagines, because every underlined character is approached twice. Hyphenation, justification and pagination are the responsibility of the formatter; the mechanism merely obeys.
.AE
.OK
Keyword
.CS 1 2 3 4 5 6
.SH
First
.PP
The body.
.SG ab-cd
