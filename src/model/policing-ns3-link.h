// SPDX-License-Identifier: GPL-2.0-only

#ifndef POLICING_NS3_LINK_H
#define POLICING_NS3_LINK_H

#include "policing-ns3-compat.h"

/// The variable `link`, for the calls that take one from 3.37 on.
#ifdef POLICING_HAS_LINKS
#define POLICING_LINK link
#define POLICING_AND_LINK , link
#else
#define POLICING_LINK
#define POLICING_AND_LINK
#endif

#endif // POLICING_NS3_LINK_H
