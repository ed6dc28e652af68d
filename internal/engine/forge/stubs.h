// ALL_STUBS repeats STUB(i) for each i below MaxEntries.
#define STUB4(i) STUB(4*(i)); STUB(4*(i)+1); STUB(4*(i)+2); STUB(4*(i)+3)
#define STUB16(i) STUB4(4*(i)); STUB4(4*(i)+1); STUB4(4*(i)+2); STUB4(4*(i)+3)
#define STUB64(i) STUB16(4*(i)); STUB16(4*(i)+1); STUB16(4*(i)+2); STUB16(4*(i)+3)
#define STUB256(i) STUB64(4*(i)); STUB64(4*(i)+1); STUB64(4*(i)+2); STUB64(4*(i)+3)
#define STUB1024(i) STUB256(4*(i)); STUB256(4*(i)+1); STUB256(4*(i)+2); STUB256(4*(i)+3)
#define ALL_STUBS STUB1024(0); STUB1024(1); STUB1024(2); STUB1024(3)
