kind: c
source: arx.c
init: setup(s, KEY, IV)
fill: salsa(s, OUT)
blockBytes: 64
keyBytes: 32
ivBytes: 8
