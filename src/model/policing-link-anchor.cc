// SPDX-License-Identifier: GPL-2.0-only

#include "policing-link-anchor.h"

namespace ns3::policing
{

int
LinkAnchor()
{
    return 0;
}

} // namespace ns3::policing
