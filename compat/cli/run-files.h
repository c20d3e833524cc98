// SPDX-License-Identifier: GPL-2.0-only

#include "engine/engine.h"
#include "result/run-files.h"

namespace ns3::policing::cli
{
using policing::RunFiles;
} // namespace ns3::policing::cli
