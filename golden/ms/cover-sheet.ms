.TM 79-1000-1 12345 12345-6
.TL
On the Wear of Ribbons
.AU "MH 2A-111" 1234
A. Writer
.AU "MH 2B-222" 5678
B. Reader
.OK
ink
.AB
Ribbons wear out.
.FS
Slowly.
.FE
.AE
.CS 1 2 3 4 5 6
.2C
.PP
The signature moves with the column.
.SG MH-1
