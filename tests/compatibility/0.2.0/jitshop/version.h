/* The release of jitshop that these headers belong to. */
#ifndef JITSHOP_VERSION_H
#define JITSHOP_VERSION_H

#define JITSHOP_VERSION "0.1.0"

#endif
