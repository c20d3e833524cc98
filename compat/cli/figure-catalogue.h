// SPDX-License-Identifier: GPL-2.0-only

#include "study/figure-catalogue.h"

namespace ns3::policing::cli
{
using policing::FigureSource;
using policing::FigureSources;
} // namespace ns3::policing::cli
