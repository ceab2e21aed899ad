.\" A short paper: a cover sheet, a boxed table, equations and a footnote.
.RP
.ND January 10, 1979
.TL
How Long Does a Page Take?
.AU
The Developers of Platen
.AI
The Typing Pool
.AB
A printing terminal is rated in characters a second,
but a page is more than its characters.
We count the returns of the carriage too,
and find that underlining costs more than one would think.
.AE
.EQ
delim $$
.EN
.NH
The model
.PP
Let a machine strike $r$ characters a second,
and let its carriage need $tau$ seconds to come home.*
.FS
* A character sent any sooner is typed in flight,
somewhere in the middle of the line.
.FE
A page of $n$ lines, of which line $i$ holds $c sub i$ characters, then takes
.EQ (1)
T ~=~ sum from i=1 to n left ( c sub i over r ~+~ tau right )
.EN
An
.I underlined
letter is three characters: the rule, a backspace, and the letter.
If a fraction $phi$ of the letters is underlined, the page is slower by
.EQ (2)
DELTA T ~=~ {2 phi} over r ~ sum from i=1 to n c sub i
.EN
.NH
Some machines
.PP
The table gives $T$ for 54 lines of 60 characters,
with $tau = 0.25$ throughout.
.TS
center box;
c | c | c
l | n | n.
Machine	Chars/s	Minutes
_
Teletype 33	10	5.6
Teletype 37	15	3.8
DASI 300	30	2.0
Diablo 1620	45	1.4
.TE
Even the fastest leaves time for a cup of tea.
