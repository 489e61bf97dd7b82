# Writes # over the first a, and x over the symbol before it unless that is c.
blank 0
alphabet a b c
states s t u h
input c a b
start s
accept h
s b c -> s R
s a t "#" L
t !c -> u x R
t c -> u ~ R
u ~ -> h S
