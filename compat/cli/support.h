// SPDX-License-Identifier: GPL-2.0-only

#include "cli/warnings.h"
#include "host/data-folder.h"
#include "host/process.h"

namespace ns3::policing::cli
{
using policing::DataFolder;
using policing::Execute;
using policing::ExecutePlotter;
} // namespace ns3::policing::cli
