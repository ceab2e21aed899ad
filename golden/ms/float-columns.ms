.2C
.PP
The keep floats to the second column, with its space.
.sp 44
.KF
.PP
.nf
1
2
3
4
5
6
7
8
9
10
.KE
.PP
after
.sp 20
.PP
end
