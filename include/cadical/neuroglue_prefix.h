/* Which of the three prefixes for CaDiCaL's programs these headers are in. Installing sets it.
 *
 * 0 follows release 3.0, under symbols of its own, so that a real CaDiCaL may be linked as well.
 * 21 and 30 take the place of release 2.1 or 3.0. */

#ifndef NEUROGLUE_REPLACES_CADICAL
#define NEUROGLUE_REPLACES_CADICAL 0
#endif

#ifndef NEUROGLUE_OPEN_CADICAL
#if NEUROGLUE_REPLACES_CADICAL
#define NEUROGLUE_OPEN_CADICAL namespace CaDiCaL {
#define NEUROGLUE_CLOSE_CADICAL }
#else
#define NEUROGLUE_OPEN_CADICAL namespace CaDiCaL { inline namespace NeuroGlue {
#define NEUROGLUE_CLOSE_CADICAL } }
#endif
#endif
