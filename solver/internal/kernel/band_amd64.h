// The edges of a Band do not fit in registers. Four copies of each lie on the stack, at R14.
#define UPPER0 0(R14)
#define UPPER1 32(R14)
#define LOWER0 64(R14)
#define LOWER1 96(R14)

#define SPREAD(field, slot) \
	VBROADCASTSD field(AX), Y0; \
	VMOVUPD      Y0, slot

// SPREAD_SCALES fills four registers with the scales of the Band at AX.
#define SPREAD_SCALES(value0, value1, weight0, weight1) \
	VBROADCASTSD Band_ValueScale(AX), value0;   \
	VBROADCASTSD Band_ValueScale+8(AX), value1; \
	VBROADCASTSD Band_WeightScale(AX), weight0; \
	VBROADCASTSD Band_WeightScale+8(AX), weight1

// SPREAD_BAND also stores its edges. Aligning R14 takes up to 31 bytes of the frame.
#define SPREAD_BAND(value0, value1, weight0, weight1) \
	LEAQ 31(SP), R14;             \
	ANDQ $-32, R14;               \
	SPREAD(Band_Upper, UPPER0);   \
	SPREAD(Band_Upper+8, UPPER1); \
	SPREAD(Band_Lower, LOWER0);   \
	SPREAD(Band_Lower+8, LOWER1); \
	SPREAD_SCALES(value0, value1, weight0, weight1)
