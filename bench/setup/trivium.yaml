kind: c
source: trivium.c
function: next
init: setup(s, KEY, IV)
keyBytes: 10
ivBytes: 10
