.bp
.TL
A first page that is ejected
.AB
A long abstract on
.UX
.sp 42
.nf
1
2
3
4
5
6
.AE
.PP
Its footnote stays on its page.
.XD
a display
.DE
