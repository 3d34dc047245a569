kind: c
source: arx.c
init: setup(s, KEY, IV)
fill: chacha(s, OUT)
blockBytes: 64
keyBytes: 32
ivBytes: 8
