#ifndef SLIPFEM_VERSION_H
#define SLIPFEM_VERSION_H

#define SF_VERSION "0.1.0"

#endif
