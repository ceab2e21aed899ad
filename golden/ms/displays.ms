.pl 36
.LP
.DS
indented
	tab
.DE
.DS L
left
.DE
.DS C
centred
each line
.DE
.DS B
a block
centred as one
.DE
.DS I 3
by three
.DE
.KF
.sp 14
A floating figure
.KE
The carriage of a printing terminal travels considerably further than anybody imagines, because every underlined character is approached twice. Hyphenation, justification and pagination are the responsibility of the formatter; the mechanism merely obeys.
.KS
.LP
The carriage of a printing terminal travels considerably further than anybody imagines, because every underlined character is approached twice. Hyphenation, justification and pagination are the responsibility of the formatter; the mechanism merely obeys.
.KE
.ID
not kept
.DE
.CD
centred
.DE
.EQ L (1)
x sup 2
.EN
.EQ I (2)
a over b
.EN
.EQ (3)
y = 1
.EN
.TS H
box;
l n.
Heading	N
_
.TH
row	1
row	2
row	3
row	4
row	5
row	6
row	7
row	8
row	9
row	10
row	11
row	12
row	13
row	14
row	15
row	16
row	17
row	18
row	19
row	20
row	21
row	22
row	23
row	24
.TE
