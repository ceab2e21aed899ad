.nr VS 12p
.TL
Title
.AU
Me
.AB
One
.br
Two
.AE
.LP
One
.br
Two
.DS
Three
Four
.DE
.KS
Five
.br
Six
.KE
.nr VS 39
.LP
Seven
.br
Eight
.nr VS 1v
.nr VS 40
.LP
Nine
.br
Ten
.AB
Late
.br
abstract
.AE
Eleven
.br
Twelve
